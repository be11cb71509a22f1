//! Very many solid lines of one ink. Such strokes combine by their greatest coverage, in any
//! order, so they can be gathered on several threads and put on the canvas once.

use std::num::NonZero;
use std::thread;

use super::{Brush, Finish, Raster};
use crate::picture::stroke::{Capsule, coverage};
use crate::picture::{Dash, Element, Operation, PixelSize};

/// So many pixels of a row are computed at once, which the compiler turns into vector code.
const LANES: usize = 4;
const MAX_THREADS: usize = 4;
/// Each thread needs four bytes for each pixel.
const MAX_AREA: usize = 4 << 20;
/// With fewer lines than one for so many pixels, the passes over the whole picture cost too much.
const PIXELS_PER_LINE: usize = 32;

impl Raster {
    /// Draws the lines that `elements` start with if there are enough, and returns their number.
    pub(super) fn lines_in_bulk(&mut self, elements: &[Element], brush: &Brush) -> usize {
        let size = self.canvas.size();
        let is_plain = brush.pen.dash == Dash::SOLID
            && matches!(brush.pen.operation, Operation::Draw | Operation::Overwrite);
        let count =
            elements.iter().take_while(|element| matches!(element, Element::Line(..))).count();
        if !is_plain
            || self.finish != Finish::Smooth
            || size.area() > MAX_AREA
            || count <= size.area() / PIXELS_PER_LINE
        {
            return 0;
        }
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        let raster = &*self;
        let planes: Vec<Vec<f32>> = thread::scope(|scope| {
            let start = |part| {
                (
                    part,
                    thread::Builder::new()
                        .spawn_scoped(scope, move || raster.depths(part, brush.width, size)),
                )
            };
            let workers: Vec<_> =
                elements[..count].chunks(count.div_ceil(threads)).map(start).collect();
            let finished = workers
                .into_iter()
                .map(|(part, worker)| (part, worker.ok().and_then(|worker| worker.join().ok())));
            finished
                .map(|(part, plane)| {
                    plane.unwrap_or_else(|| raster.depths(part, brush.width, size))
                })
                .collect()
        });
        for (x, y) in (0..size.height).flat_map(|y| (0..size.width).map(move |x| (x, y))) {
            let depth =
                planes.iter().map(|plane| plane[y * (size.width + LANES) + x]).fold(0.0, f32::max);
            if coverage(depth) > 0 {
                self.canvas.paint(x, y, brush.color, coverage(depth));
            }
        }
        if let Element::Line(_, end) = elements[count - 1] {
            self.trail = Some((end, 0.0));
        }
        count
    }

    /// How deep each pixel lies in the stroke that covers it most. Rows are padded by `LANES`.
    fn depths(&self, lines: &[Element], width: f32, size: PixelSize) -> Vec<f32> {
        let stride = size.width + LANES;
        let mut plane = vec![0.0; stride * size.height];
        for &line in lines {
            let Element::Line(from, to) = line else { continue };
            let capsule = Capsule::around(self.segment(from, to, width), width);
            for (y, columns) in capsule.spans(size) {
                let mut x = columns.start;
                while x < columns.end
                    && let Some(pixels) = plane[y * stride + x..].first_chunk_mut::<LANES>()
                {
                    for (pixel, lane) in pixels.iter_mut().zip([0.0, 1.0, 2.0, 3.0]) {
                        let (depth, _) = capsule.depth_at(x as i32 as f32 + lane, y as i32 as f32);
                        *pixel = if depth > *pixel { depth } else { *pixel };
                    }
                    x += LANES;
                }
            }
        }
        plane
    }
}
