//! Vectors and points.

use super::{Brush, Finish, Rasterizer};
use crate::picture::canvas::FULL;
use crate::picture::stroke::{Dashing, Segment, snap};
use crate::picture::{Dash, Operation, Point};

/// A straight run of this many pixels is an axis or a tick, not a step of a curve.
const MIN_SNAPPED_LENGTH: f32 = 3.0;
/// Without antialiasing, a thinner line is evenest as a chain of single pixels.
pub const MIN_THICK_WIDTH: f32 = 1.5;

impl Rasterizer {
    #[inline]
    pub(super) fn line(&mut self, from: Point, to: Point, brush: &Brush) {
        self.note_sample(from, to, brush);
        let segment = self.segment(from, to, brush.width);
        let travelled =
            self.trail.filter(|&(end, _)| end == from).map_or(0.0, |(_, travelled)| travelled);
        if brush.pen.dash == Dash::SOLID {
            self.trail = Some((to, 0.0));
            return self.stroke(segment, brush.width, Dashing::SOLID, brush);
        }
        // A VT340 counts a pattern in pixels, whatever their direction.
        let (across, down) = (segment.to.0 - segment.from.0, segment.to.1 - segment.from.1);
        let length =
            if self.is_exact { across.abs().max(down.abs()).round() } else { segment.length() };
        self.trail = Some((to, (travelled + length) % (16.0 * brush.step)));
        let dashing = Dashing { dash: self.dash_of(brush), step: brush.step, travelled };
        if brush.pen.operation == Operation::Overwrite {
            let eraser = brush.for_gaps();
            self.stroke(
                segment,
                brush.width,
                Dashing { dash: Dash(!dashing.dash.0), ..dashing },
                &eraser,
            );
        }
        self.stroke(segment, brush.width, dashing, brush);
    }

    /// In braille a sparse pattern falls apart. Where colour tells the curves apart anyway, no gap
    /// is left longer than a dot.
    pub(super) fn dash_of(&self, brush: &Brush) -> Dash {
        let [red, green, blue] = brush.color.channels();
        let is_colored = red.max(green).max(blue) - red.min(green).min(blue) > 64;
        if self.finish == Finish::Dots && is_colored && brush.pen.operation == Operation::Draw {
            brush.pen.dash.with_short_gaps()
        } else {
            brush.pen.dash
        }
    }

    #[inline(always)]
    pub(super) fn segment(&self, from: Point, to: Point, width: f32) -> Segment {
        let mut segment =
            Segment { from: self.viewport.to_pixels(from), to: self.viewport.to_pixels(to) };
        // Snapping makes axes crisp, but would make a curve wobble.
        if (from.x == to.x || from.y == to.y)
            && (from == to || segment.length() >= MIN_SNAPPED_LENGTH)
        {
            segment = Segment {
                from: self.snapped(segment.from, width),
                to: self.snapped(segment.to, width),
            };
        }
        segment
    }

    pub(super) fn dot(&mut self, at: Point, brush: &Brush) {
        let adds_light = self.finish == Finish::Smooth && brush.pen.operation == Operation::Draw;
        if adds_light && self.halftone.is_on() {
            return self.soft_dot(at, brush);
        }
        let centre = self.snapped(self.viewport.to_pixels(at), brush.width);
        self.stroke(Segment { from: centre, to: centre }, brush.dot_width(), Dashing::SOLID, brush);
    }

    #[inline]
    pub(super) fn stroke(&mut self, segment: Segment, width: f32, dashing: Dashing, brush: &Brush) {
        let (clip, finish) = (self.canvas.size(), self.finish);
        let dashing = if self.is_exact { dashing.by_pixels_of(segment) } else { dashing };
        let mut touch = |x, y, coverage| self.touch(x, y, coverage, brush);
        match finish {
            Finish::Smooth => segment.smooth(width, dashing, clip, touch),
            Finish::Sharp if width >= MIN_THICK_WIDTH => {
                segment.smooth(width, dashing, clip, |x, y, coverage| {
                    if coverage > FULL / 2 {
                        touch(x, y, FULL);
                    }
                })
            }
            Finish::Sharp | Finish::Dots => segment.dotted(dashing, clip, touch),
        }
    }

    fn snapped(&self, (x, y): (f32, f32), width: f32) -> (f32, f32) {
        match self.finish {
            Finish::Smooth | Finish::Sharp => (snap(x, width), snap(y, width)),
            Finish::Dots => (x, y),
        }
    }
}
