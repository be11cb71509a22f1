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

    /// Stretched so that each pixel of a chain along `segment` counts as one.
    pub fn by_pixels_of(self, segment: Segment) -> Self {
        let Segment { from, to } = segment;
        let stride = (segment.length() / (to.0 - from.0).abs().max((to.1 - from.1).abs())).max(1.0);
        Self { step: self.step * stride, travelled: self.travelled * stride, ..self }
    }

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
        let capsule = Capsule::around(self, width);
        for (y, columns) in capsule.spans(clip) {
            for x in columns {
                let (depth, along) = capsule.depth_at(x as f32, y as f32);
                if coverage(depth) > 0 && dashing.is_on(along) {
                    paint(x, y, coverage(depth));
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

/// All that a round pen touches along a segment.
#[derive(Clone, Copy)]
pub struct Capsule {
    segment: Segment,
    length: f32,
    direction: (f32, f32),
    /// How far from the segment a pixel's centre can be.
    reach: f32,
}

impl Capsule {
    #[inline]
    pub fn around(segment: Segment, width: f32) -> Self {
        let (Segment { from, to }, length) = (segment, segment.length());
        let direction = if length < 1e-4 {
            (1.0, 0.0)
        } else {
            ((to.0 - from.0) / length, (to.1 - from.1) / length)
        };
        Self { segment, length, direction, reach: width / 2.0 + 0.5 }
    }

    /// Each row that it may touch, with the columns.
    #[inline]
    pub fn spans(self, clip: PixelSize) -> impl Iterator<Item = (usize, Range<usize>)> {
        let Self { segment: Segment { from, to }, direction: (ux, uy), reach, .. } = self;
        let (left, right) = (least(from.0, to.0) - reach, greatest(from.0, to.0) + reach);
        let (slope, half_span) =
            if uy.abs() < 1e-4 { (0.0, f32::INFINITY) } else { (ux / uy, reach / uy.abs()) };
        centres(least(from.1, to.1) - reach, greatest(from.1, to.1) + reach, clip.height).map(
            move |y| {
                let middle = from.0 + (y as i32 as f32 + 0.5 - from.1) * slope;
                (
                    y,
                    centres(
                        greatest(middle - half_span, left),
                        least(middle + half_span, right),
                        clip.width,
                    ),
                )
            },
        )
    }

    /// How far inside it the pixel with this corner lies, and how far along.
    #[inline]
    pub fn depth_at(self, x: f32, y: f32) -> (f32, f32) {
        let (from, (ux, uy)) = (self.segment.from, self.direction);
        let (dx, dy) = (x + 0.5 - from.0, y + 0.5 - from.1);
        let (along, across) = (dx * ux + dy * uy, dx * uy - dy * ux);
        let nearest = least(greatest(along, 0.0), self.length);
        (self.reach - (across * across + (along - nearest) * (along - nearest)).sqrt(), nearest)
    }
}

#[inline]
pub fn coverage(depth: f32) -> u8 {
    /// Adding this leaves the nearest whole number in the low bits. A cast would not be vector code.
    const ROUNDER: f32 = (1 << 23) as f32;
    (least(greatest(depth, 0.0), 1.0) * f32::from(FULL) + ROUNDER).to_bits() as u8
}

/// One instruction, where `f32::min` takes several for the sake of NaN.
#[inline]
pub fn least(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

#[inline]
pub fn greatest(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// The pixels, of `count`, whose centres lie between `low` and `high`.
#[inline]
pub fn centres(low: f32, high: f32, count: usize) -> Range<usize> {
    (low + 0.5) as u32 as usize..((high + 0.5) as u32 as usize).min(count)
}

/// Moves a coordinate so that a line `width` pixels across covers whole pixels.
pub fn snap(coordinate: f32, width: f32) -> f32 {
    if width.round() as u32 % 2 == 1 { coordinate.floor() + 0.5 } else { coordinate.round() }
}
