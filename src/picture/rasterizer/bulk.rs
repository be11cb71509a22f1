//! Very many solid lines of one ink. Such strokes combine by their greatest coverage, in any
//! order, so they can be gathered on several threads and put on the canvas once.
//!
//! For each pixel only the nearest line counts. Its distance is kept squared, so that the loop over
//! the lines takes no root and is a few vector instructions for four pixels.

use std::num::NonZero;
use std::ops::Range;
use std::thread;

use super::lines::MIN_THICK_WIDTH;
use super::{Brush, Finish, Rasterizer};
use crate::picture::canvas::FULL;
use crate::picture::stroke::{Capsule, Dashing, Segment, centres, coverage, greatest, least};
use crate::picture::{Dash, Element, Operation, PixelSize};
use crate::sys::memory;

/// So many pixels of a row are computed at once, which the compiler turns into vector code.
const LANES: usize = 4;
const MAX_THREADS: usize = 4;
/// Of all threads together, each of which needs four bytes for each pixel.
const MAX_AREA: usize = 16 << 20;
/// With fewer lines than one for so many pixels, the passes over the whole picture cost too much.
const PIXELS_PER_LINE: usize = 32;
const MIN_LINES: usize = 1 << 14;
/// A line whose box is wider and higher than this is followed row by row.
const MAX_BOX_SIDE: usize = 20;

type Lanes = [f32; LANES];

impl Rasterizer {
    /// Draws the lines that `elements` start with if there are enough, and returns their number.
    pub(super) fn lines_in_bulk(&mut self, elements: &[Element], brush: &Brush) -> usize {
        let size = self.canvas.size();
        let is_plain = brush.pen.dash == Dash::SOLID
            && matches!(brush.pen.operation, Operation::Draw | Operation::Overwrite);
        let count =
            elements.iter().take_while(|element| matches!(element, Element::Line(..))).count();
        if !is_plain
            || self.planes.is_some()
            || !(self.finish == Finish::Smooth || self.is_exact && brush.width < MIN_THICK_WIDTH)
            || size.area() > MAX_AREA
            || count <= (size.area() / PIXELS_PER_LINE).max(MIN_LINES)
        {
            return 0;
        }
        let field = self.gather_on_threads(&elements[..count], brush.width);
        let mut levels = vec![0; field.stride * LANES];
        for (y, row) in field.nearness.chunks(field.stride).enumerate() {
            let pairs = levels.iter_mut().zip(row.as_flattened());
            if self.is_exact {
                pairs.for_each(|(level, &nearness)| *level = nearness as u8);
            } else {
                pairs.for_each(|(level, &nearness)| *level = field.coverage(nearness));
            }
            self.canvas.paint_row(y, brush.color, &levels[..size.width]);
        }
        if let Element::Line(_, end) = elements[count - 1] {
            self.trail = Some((end, 0.0));
        }
        count
    }

    fn gather_on_threads(&self, lines: &[Element], width: f32) -> Field {
        let most = MAX_THREADS.min(MAX_AREA / self.canvas.size().area().max(1));
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(most);
        let (own, others) = lines.split_at(lines.len().div_ceil(threads));
        thread::scope(|scope| {
            let start = |part| {
                (part, thread::Builder::new().spawn_scoped(scope, move || self.gather(part, width)))
            };
            let workers: Vec<_> = others.chunks(own.len()).map(start).collect();
            let mut field = self.gather(own, width);
            for (part, worker) in workers {
                let gathered = worker.ok().and_then(|worker| worker.join().ok());
                let gathered = gathered.unwrap_or_else(|| self.gather(part, width));
                field
                    .nearness
                    .iter_mut()
                    .zip(gathered.nearness)
                    .for_each(|(own, other)| raise(own, other));
            }
            field
        })
    }

    fn gather(&self, lines: &[Element], width: f32) -> Field {
        let mut field = Field::new(self.canvas.size(), width);
        for &line in lines {
            let Element::Line(from, to) = line else { continue };
            let segment = self.segment(from, to, width);
            if self.is_exact {
                segment.dotted(Dashing::SOLID, field.size, |x, y, _| {
                    field.nearness[y * field.stride + x / LANES][x % LANES] = FULL.into()
                });
            } else {
                field.add(segment);
            }
        }
        field
    }
}

struct Field {
    size: PixelSize,
    width: f32,
    /// How far from a line a pixel's centre can be.
    reach: f32,
    /// The groups of lanes in a row.
    stride: usize,
    /// By how much the square of `reach` exceeds that of the distance, or zero.
    nearness: Vec<Lanes>,
}

impl Field {
    fn new(size: PixelSize, width: f32) -> Self {
        // Rows that lay a multiple of 4 KB apart would compete for the same few places in the cache.
        let stride = size.width.div_ceil(LANES).next_multiple_of(8) + 4;
        let nearness = memory::filled([0.0; LANES], stride * size.height);
        Self { size, width, reach: width / 2.0 + 0.5, stride, nearness }
    }

    #[inline]
    fn coverage(&self, nearness: f32) -> u8 {
        coverage(self.reach - greatest(self.reach * self.reach - nearness, 0.0).sqrt())
    }

    #[inline]
    fn add(&mut self, segment: Segment) {
        let (Segment { from, to }, reach) = (segment, self.reach);
        let span = |one, other, count| {
            centres(least(one, other) - reach, greatest(one, other) + reach, count)
        };
        let (columns, rows) =
            (span(from.0, to.0, self.size.width), span(from.1, to.1, self.size.height));
        let line = Line::new(segment, reach);
        if columns.len().min(rows.len()) <= MAX_BOX_SIDE {
            return self.add_box(&line, columns, rows);
        }
        for (y, columns) in Capsule::around(segment, self.width).spans(self.size) {
            self.add_box(&line, columns, y..y + 1);
        }
    }

    #[inline(always)]
    fn add_box(&mut self, line: &Line, columns: Range<usize>, rows: Range<usize>) {
        for group in columns.start / LANES..columns.end.div_ceil(LANES) {
            let left = (group * LANES) as i32 as f32 - line.start.0;
            let across = [0.5, 1.5, 2.5, 3.5].map(|lane| left + lane);
            let mut down = rows.start as i32 as f32 + 0.5 - line.start.1;
            for y in rows.clone() {
                raise(
                    &mut self.nearness[y * self.stride + group],
                    across.map(|across| line.nearness(across, down)),
                );
                down += 1.0;
            }
        }
    }
}

struct Line {
    start: (f32, f32),
    run: (f32, f32),
    /// The run over the square of its length.
    share: (f32, f32),
    squared_reach: f32,
}

impl Line {
    #[inline]
    fn new(Segment { from, to }: Segment, reach: f32) -> Self {
        let run = (to.0 - from.0, to.1 - from.1);
        let inverse = 1.0 / greatest(run.0 * run.0 + run.1 * run.1, 1e-8);
        Self {
            start: from,
            run,
            share: (run.0 * inverse, run.1 * inverse),
            squared_reach: reach * reach,
        }
    }

    /// Of the point that lies so far from its start.
    #[inline]
    fn nearness(&self, across: f32, down: f32) -> f32 {
        let along = least(greatest(across * self.share.0 + down * self.share.1, 0.0), 1.0);
        let (x, y) = (across - along * self.run.0, down - along * self.run.1);
        self.squared_reach - x * x - y * y
    }
}

#[inline]
fn raise(own: &mut Lanes, other: Lanes) {
    *own = std::array::from_fn(|lane| greatest(own[lane], other[lane]));
}
