//! What only a ReGIS page has: bit planes, and areas that include their edges.

use tiny_skia::{FillRule, LineCap, Mask, Stroke, Transform};

use super::{Finish, Rasterizer};
use crate::picture::brush::Brush;
use crate::picture::canvas::{Canvas, FULL};
use crate::picture::color::Rgb;
use crate::picture::drawing::Drawing;
use crate::picture::geometry::{PixelSize, Point};
use crate::picture::pen::{Ink, Operation, Pen};
use crate::picture::regis_page;
use crate::picture::stroke::{Dashing, Segment};
use crate::picture::theme::Theme;

/// The entry that most of each pixel has.
pub struct Planes {
    width: usize,
    entries: Vec<u8>,
    colors: [Rgb; 16],
    /// For each pixel, the latest stroke that has complemented it.
    complemented_by: Vec<u32>,
    stroke: u32,
}

impl Planes {
    pub fn new(drawing: &Drawing, size: PixelSize, theme: Theme) -> Self {
        Self {
            width: size.width,
            entries: vec![drawing.background().map_or(0, entry_of); size.area()],
            colors: std::array::from_fn(|entry| theme.color(drawing, Ink::Entry(entry as u8))),
            complemented_by: Vec::new(),
            stroke: 1,
        }
    }

    /// Returns false if the pen has a colour of its own, which is then still to be painted.
    #[inline]
    pub fn write(
        &mut self,
        (x, y): (usize, usize),
        coverage: u8,
        pen: &Pen,
        canvas: &mut Canvas,
    ) -> bool {
        let index = y * self.width + x;
        let old = self.entries[index];
        let written =
            entry_of(if pen.operation == Operation::Erase { pen.eraser } else { pen.ink });
        let new = match pen.operation {
            _ if coverage <= FULL / 2 => old,
            Operation::Xor if self.is_complemented_again(index) => old,
            Operation::Xor => old ^ pen.planes,
            _ => old & !pen.planes | written & pen.planes,
        };
        self.entries[index] = new;
        if pen.works_on_planes() && new != old {
            canvas.set(x, y, self.colors[usize::from(new) % 16]);
        }
        pen.works_on_planes()
    }

    fn is_complemented_again(&mut self, index: usize) -> bool {
        self.complemented_by.resize(self.entries.len(), 0);
        std::mem::replace(&mut self.complemented_by[index], self.stroke) == self.stroke
    }
}

fn entry_of(ink: Ink) -> u8 {
    if let Ink::Entry(entry) = ink { entry } else { 0 }
}

impl Rasterizer {
    pub(super) fn begin_stroke(&mut self) {
        self.trail = None;
        if let Some(planes) = &mut self.planes {
            planes.stroke += 1;
        }
    }

    /// The outlines run through the middles of the page's pixels, which all belong to the area.
    pub(super) fn panel_with_edges(&mut self, outlines: &[Vec<Point>], brush: &Brush) {
        let Some(path) = self.path_of(outlines) else { return };
        let (bounds, (_, (pixel, _))) = (path.bounds(), regis_page::lattice(self.viewport));
        let margin = pixel + 1.0;
        let (columns, rows) = self.pixels_within(
            (bounds.left() - margin, bounds.top() - margin),
            (bounds.right() + margin, bounds.bottom() + margin),
        );
        let Some(mut mask) = Mask::new(columns.len() as u32, rows.len() as u32) else { return };
        let (left, top, size) =
            (columns.start as f32, rows.start as f32, PixelSize::new(columns.len(), rows.len()));
        let to_mask = Transform::from_translate(-left, -top);
        let is_smooth = self.finish == Finish::Smooth && brush.pen.operation == Operation::Draw;
        mask.fill_path(&path, FillRule::EvenOdd, is_smooth, to_mask);

        if self.is_exact || !is_smooth && pixel <= 1.0 {
            let place = |point: &Point| {
                let (x, y) = self.viewport.to_pixels(*point);
                (x - left, y - top)
            };
            for outline in outlines {
                for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
                    let edge = Segment { from: place(from), to: place(to) };
                    edge.dotted(Dashing::SOLID, size, |x, y, _| {
                        mask.data_mut()[y * size.width + x] = u8::MAX
                    });
                }
            }
        } else {
            let pen = Stroke {
                width: pixel.max(1.0),
                miter_limit: 1.5,
                line_cap: LineCap::Square,
                ..Stroke::default()
            };
            if let Some(edges) = path.stroke(&pen, 1.0) {
                mask.fill_path(&edges, FillRule::Winding, is_smooth, to_mask);
            }
        }
        let inside = mask.data();
        self.fill_where(
            columns,
            rows,
            |col, row| inside[row * size.width + col] / (u8::MAX / FULL),
            brush,
        );
    }
}
