//! A page as it looks at one moment, with what shows on it and is not part of it.

use crate::picture::{Bitmap, Label, Pixel, PixelSize, Rasterizer, Rgb, Theme, Viewport};
use crate::terminal::Marker;

pub struct RenderedPage {
    pub viewport: Viewport,
    pub bitmap: Bitmap,
    pub paper: Rgb,
    pub labels: Vec<Label>,
}

impl RenderedPage {
    pub(super) fn add(&mut self, layer: &Rasterizer) {
        let (bitmap, paper) = (layer.to_bitmap(), Pixel::opaque(self.paper));
        for y in 0..bitmap.size().height {
            let marks = self
                .bitmap
                .row_mut(y)
                .iter_mut()
                .zip(bitmap.row(y))
                .filter(|(_, over)| **over != paper);
            marks.for_each(|(under, over)| *under = *over);
        }
        self.labels.extend_from_slice(layer.labels());
    }

    pub(super) fn mark(&mut self, marker: Marker, colors: Theme) {
        let size = self.bitmap.size();
        let mut rule = |(left, top): (f32, f32), (right, bottom): (f32, f32), color: Rgb| {
            let span = |from: f32, to: f32| {
                ((to.floor() + 1.0).max(0.0) as usize).saturating_sub(from as usize)
            };
            self.bitmap.fill(
                left as usize,
                top as usize,
                PixelSize::new(span(left, right), span(top, bottom)),
                Pixel::opaque(color),
            );
        };
        match marker {
            Marker::Crosshair(at) => {
                // A colour of its own, or it would be taken for an axis.
                let color = Rgb::from_hex(if colors.paper.is_dark() { 0xffb020 } else { 0xe05a00 });
                let (x, y) = self.viewport.to_pixels(at);
                rule((x, 0.0), (x, size.height as f32), color);
                rule((0.0, y), (size.width as f32, y), color);
            }
            Marker::Cursor(low, high) => {
                let ((left, bottom), (right, top)) =
                    (self.viewport.to_pixels(low), self.viewport.to_pixels(high));
                let sides = [
                    ((left, top), (right, top)),
                    ((left, bottom), (right, bottom)),
                    ((left, top), (left, bottom)),
                    ((right, top), (right, bottom)),
                ];
                sides.into_iter().for_each(|(from, to)| rule(from, to, colors.ink));
            }
        }
    }
}
