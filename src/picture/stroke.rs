//! Which pixels a line segment covers.

use std::ops::Range;

use super::canvas::FULL;
use super::{Dash, PixelSize};

/// A segment in pixel coordinates, where whole numbers are the corners of pixels.
#[derive(Clone, Copy)]
pub struct Segment {
    pub from: (f32, f32),
    pub to: (f32, f32),
}

/// A line pattern scaled to pixels.
#[derive(Clone, Copy)]
pub struct Dashing {
    pub dash: Dash,
    pub step: f32,
    /// How far along its polyline the segment starts, so that the pattern runs through joints.
    pub travelled: f32,
}

impl Dashing {
    pub const SOLID: Self = Self { dash: Dash::SOLID, step: 1.0, travelled: 0.0 };

    #[inline]
    fn is_on(&self, along: f32) -> bool {
        self.dash == Dash::SOLID
            || self.dash.is_on(((self.travelled + along + 0.5) / self.step) as u32)
    }
}

impl Segment {
    pub fn length(self) -> f32 {
        let (dx, dy) = (self.to.0 - self.from.0, self.to.1 - self.from.1);
        (dx * dx + dy * dy).sqrt()
    }

    /// Calls `paint(x, y, coverage)` for the pixels under a round pen `width` pixels across.
    #[inline]
    pub fn smooth(
        self,
        width: f32,
        dashing: Dashing,
        clip: PixelSize,
        mut paint: impl FnMut(usize, usize, u8),
    ) {
        let Self { from, to } = self;
        let length = self.length();
        let (ux, uy) = match length {
            ..1e-4 => (1.0, 0.0),
            _ => ((to.0 - from.0) / length, (to.1 - from.1) / length),
        };
        let reach = width / 2.0 + 0.5;
        let (left, right) = (from.0.min(to.0) - reach, from.0.max(to.0) + reach);
        let (slope, half_span) = (ux / uy, reach / uy.abs());
        for y in centres(from.1.min(to.1) - reach, from.1.max(to.1) + reach, clip.height) {
            let dy = y as f32 + 0.5 - from.1;
            let columns = if uy.abs() < 1e-4 {
                centres(left, right, clip.width)
            } else {
                let middle = from.0 + dy * slope;
                centres((middle - half_span).max(left), (middle + half_span).min(right), clip.width)
            };
            for x in columns {
                let dx = x as f32 + 0.5 - from.0;
                let (along, across) = (dx * ux + dy * uy, dx * uy - dy * ux);
                let nearest = along.clamp(0.0, length);
                let distance = (across * across + (along - nearest) * (along - nearest)).sqrt();
                let coverage = ((reach - distance).min(1.0) * f32::from(FULL) + 0.5) as u8;
                if coverage > 0 && dashing.is_on(nearest) {
                    paint(x, y, coverage);
                }
            }
        }
    }

    /// Calls `paint(x, y, FULL)` for a chain of single pixels along the segment.
    pub fn dotted(
        self,
        dashing: Dashing,
        clip: PixelSize,
        mut paint: impl FnMut(usize, usize, u8),
    ) {
        let centre = |(x, y): (f32, f32)| (x.floor() + 0.5, y.floor() + 0.5);
        let (from, to) = (centre(self.from), centre(self.to));
        let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs()).max(1.0);
        let (dx, dy) = ((to.0 - from.0) / steps, (to.1 - from.1) / steps);
        // Only the steps that are inside along the longer axis are walked, however far the zoom.
        let (start, direction, extent) = match dx.abs() >= dy.abs() {
            true => (from.0, dx, clip.width as f32),
            false => (from.1, dy, clip.height as f32),
        };
        let first = if direction < 0.0 { start - extent } else { -start }.max(0.0);
        let stride = self.length() / steps;
        for step in first as u32..=steps.min(first + extent + 1.0) as u32 {
            let (x, y) = (from.0 + dx * step as f32, from.1 + dy * step as f32);
            let inside = x >= 0.0 && y >= 0.0 && x < clip.width as f32 && y < clip.height as f32;
            if inside && dashing.is_on(step as f32 * stride) {
                paint(x as usize, y as usize, FULL);
            }
        }
    }
}

/// The pixels, of `count`, whose centres lie between `low` and `high`.
#[inline]
fn centres(low: f32, high: f32, count: usize) -> Range<usize> {
    (low + 0.5) as u32 as usize..((high + 0.5) as u32 as usize).min(count)
}

/// Moves a coordinate so that a line `width` pixels across covers whole pixels.
pub fn snap(coordinate: f32, width: f32) -> f32 {
    if width.round() as u32 % 2 == 1 { coordinate.floor() + 0.5 } else { coordinate.round() }
}
