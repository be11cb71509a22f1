//! Pictures that are made of many close points, such as photographs.
//!
//! A point is normally moved to the nearest pixel, which keeps it crisp. In a grid of points that
//! makes the gaps uneven, and the picture shows as plaid. There each point is spread over the pixels
//! around its true place instead, and the points add up.

use super::{Brush, Rasterizer};
use crate::picture::brush::HAIRLINE_PAGE_HEIGHT;
use crate::picture::{Drawing, Element, Point, Viewport};

/// A point within this many pixels of the one before is part of a tone, and not seen by itself.
const CLOSE: f32 = 7.0;
const CLOSE_DOTS_IN_A_HALFTONE: usize = 200;

/// A lone point must still show.
const MOST_THINNING: f32 = 0.5;

#[derive(Default)]
pub struct Halftone {
    close_dots: usize,
    last_dot: Option<Point>,
    /// How many of the drawing's elements have been looked at.
    counted: usize,
}

impl Halftone {
    pub fn is_on(&self) -> bool {
        self.close_dots >= CLOSE_DOTS_IN_A_HALFTONE
    }

    pub fn counted(&self) -> usize {
        self.counted
    }

    /// Looks at the elements that `drawing` has gained.
    pub fn count_dots(&mut self, drawing: &Drawing, viewport: Viewport) {
        let first = std::mem::replace(&mut self.counted, drawing.len());
        let reach = (CLOSE / viewport.scale.0) as u16;
        for element in drawing.runs_from(first).flat_map(|(_, run)| run) {
            let Element::Dot(at) = *element else { continue };
            if self.is_on() {
                return;
            }
            let distance = |last: Point| last.x.abs_diff(at.x).max(last.y.abs_diff(at.y));
            let is_close = self.last_dot.replace(at).is_some_and(|last| distance(last) <= reach);
            self.close_dots += usize::from(is_close);
        }
    }
}

impl Rasterizer {
    pub(super) fn soft_dot(&mut self, at: Point, brush: &Brush) {
        let (x, y) = self.viewport.to_pixels(at);
        let (radius, spread) = (brush.dot_width() / 2.0, brush.width);
        // As much ink as a crisp point has. On a small page a point is too large for its gaps, and
        // the light tones would all run together.
        let height = self.viewport.scale.1 * f32::from(Point::PAGE_HEIGHT);
        let thinning = (height / HAIRLINE_PAGE_HEIGHT).powi(2).clamp(MOST_THINNING, 1.0);
        let amount = 255.0 * std::f32::consts::PI * (radius / spread).powi(2) * thinning;
        let (columns, rows) = self.pixels_within(
            (x - 2.0 * spread, y - 2.0 * spread),
            (x + 2.0 * spread, y + 2.0 * spread),
        );

        let weight = |pixel: usize, centre: f32| bell((pixel as f32 + 0.5 - centre) / spread);
        for row in rows {
            let in_row = amount * weight(row, y);
            for column in columns.clone() {
                let share = (in_row * weight(column, x) + 0.5) as u8;
                if share > 0 {
                    self.canvas.stipple(column, row, brush.color, share);
                }
            }
        }
    }
}

/// The cubic B-spline. Its values at whole steps add up to one, wherever the steps start.
fn bell(distance: f32) -> f32 {
    let cubed = |value: f32| value.max(0.0).powi(3);
    (cubed(2.0 - distance.abs()) - 4.0 * cubed(1.0 - distance.abs())) / 6.0
}
