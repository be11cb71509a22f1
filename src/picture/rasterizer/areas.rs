//! Filled rectangles, panels and images.

use std::ops::Range;

use tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};

use super::{Brush, Rasterizer};
use crate::picture::canvas::FULL;
use crate::picture::{Bitmap, Drawing, Operation, Pattern, Point};

impl Rasterizer {
    pub(super) fn rectangle(&mut self, low: Point, high: Point, brush: &Brush) {
        let ((left, bottom), (right, top)) =
            (self.viewport.to_pixels(low), self.viewport.to_pixels(high));
        let (columns, rows) = self.pixels_within(
            (left.floor(), top.floor()),
            (right.floor() + 1.0, bottom.floor() + 1.0),
        );
        self.fill_where(columns, rows, |_, _| FULL, brush);
        if !brush.pen.works_on_planes() && brush.pen.fill == Pattern::SOLID {
            self.cover_labels(low, high);
        }
    }

    /// Not antialiased: panels tile the plane in shaded plots, and soft edges would show as seams.
    pub(super) fn panel(&mut self, outlines: &[Vec<Point>], brush: &Brush) {
        let Some(path) = self.path_of(outlines) else { return };

        let bounds = path.bounds();
        let (columns, rows) = self.pixels_within(
            (bounds.left() - 1.0, bounds.top() - 1.0),
            (bounds.right() + 1.0, bounds.bottom() + 1.0),
        );
        let Some(mut mask) = Mask::new(columns.len() as u32, rows.len() as u32) else { return };
        let to_mask = Transform::from_translate(-(columns.start as f32), -(rows.start as f32));
        mask.fill_path(&path, FillRule::EvenOdd, false, to_mask);
        let (inside, width) = (mask.data(), columns.len());
        self.fill_where(columns, rows, |col, row| inside[row * width + col].min(FULL), brush);
    }

    pub(super) fn path_of(&self, outlines: &[Vec<Point>]) -> Option<Path> {
        let mut builder = PathBuilder::new();
        for outline in outlines {
            for (index, (x, y)) in
                outline.iter().map(|&point| self.viewport.to_pixels(point)).enumerate()
            {
                if index == 0 { builder.move_to(x, y) } else { builder.line_to(x, y) }
            }
            builder.close();
        }
        builder.finish()
    }

    pub(super) fn image(&mut self, left: usize, top: usize, bitmap: &Bitmap, drawing: &Drawing) {
        let (size, view) = (bitmap.size(), self.viewport);
        let from = view.dot_to_pixels(left as i32, top as i32);
        let to = view.dot_to_pixels((left + size.width) as i32, (top + size.height) as i32);
        let source = |pixel: usize, from: f32, to: f32, count: usize| {
            (((pixel as f32 + 0.5 - from) / (to - from) * count as f32) as usize).min(count - 1)
        };
        let (columns, rows) = self.pixels_within(from, to);
        for y in rows {
            let row = bitmap.row(source(y, from.1, to.1, size.height));
            for x in columns.clone() {
                if let Some(color) = drawing.color_of(row[source(x, from.0, to.0, size.width)]) {
                    self.canvas.set(x, y, color);
                }
            }
        }
    }

    /// The columns and rows of the pixels whose centres lie between two corners.
    pub(super) fn pixels_within(
        &self,
        from: (f32, f32),
        to: (f32, f32),
    ) -> (Range<usize>, Range<usize>) {
        let size = self.canvas.size();
        let span = |from: f32, to: f32, count: usize| {
            from.round() as usize..(to.round() as usize).min(count)
        };
        (span(from.0, to.0, size.width), span(from.1, to.1, size.height))
    }

    /// `coverage_at` counts from the first column and row. Patterns are locked to the page's top left
    /// corner, so neighbouring fills join up.
    pub(super) fn fill_where(
        &mut self,
        columns: Range<usize>,
        rows: Range<usize>,
        coverage_at: impl Fn(usize, usize) -> u8,
        brush: &Brush,
    ) {
        let dot = |pixel: usize, origin: f32, side: f32| {
            ((pixel as f32 + 0.01 - origin) / side).floor() as i32
        };
        let (origin, side) = (brush.tile_origin, brush.tile_dot);
        let dots: Vec<_> = columns.clone().map(|x| dot(x, origin.0, side.0)).collect();
        for (row, y) in rows.enumerate() {
            let dot_row = dot(y, origin.1, side.1);
            for (col, &dot_col) in dots.iter().enumerate() {
                let (x, coverage) = (columns.start + col, coverage_at(col, row));
                match (brush.pen.fill.is_on(dot_col, dot_row), brush.pen.operation) {
                    _ if coverage == 0 => {}
                    (true, Operation::Xor) if self.planes.is_none() => {
                        self.canvas.toggle(x, y, brush.color, FULL)
                    }
                    (true, _) => self.touch(x, y, coverage, brush),
                    (false, Operation::Overwrite) => self.touch(x, y, coverage, &brush.for_gaps()),
                    (false, _) => {}
                }
            }
        }
    }
}
