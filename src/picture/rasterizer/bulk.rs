//! Very many solid lines of one ink. Such strokes combine by their greatest coverage, in any
//! order, so they can be gathered on several threads and put on the canvas once.
//!
//! For each pixel only the nearest line counts. Its distance is kept squared, so that the loop over
//! the lines takes no root and is a few vector instructions for eight pixels.

use std::num::NonZero;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::lines::MIN_THICK_WIDTH;
use super::{Brush, Finish, Rasterizer};

use crate::picture::stroke::{Capsule, Dashing, Segment, centres, coverage, greatest, least};
use crate::picture::{Dash, Element, Operation, PixelSize, Point};
use crate::sys::cpu;

/// So many pixels of a row are computed at once, which the compiler turns into vector code.
const LANES: usize = 8;
const MAX_THREADS: usize = 4;
/// The picture is made in bands of so many pixels, which fit a processor's cache.
const BAND_AREA: usize = 48 << 10;
const MIN_BAND_HEIGHT: usize = 32;
/// So many lines in a row mostly lie near each other, and a band passes over them together.
const BLOCK: usize = 16;
/// With fewer lines than one for so many pixels, the passes over the whole picture cost too much.
const PIXELS_PER_LINE: usize = 32;
const MIN_LINES: usize = 1 << 14;
/// A line whose box is wider and higher than this is followed row by row.
const MAX_BOX_SIDE: usize = 20;

type Lanes = [f32; LANES];

impl Rasterizer {
    /// Draws `elements`, which are of one kind, if they are lines and enough. Returns whether it did.
    pub(super) fn lines_in_bulk(&mut self, elements: &[Element], brush: &Brush) -> bool {
        let size = self.canvas.size();
        let is_plain = brush.pen.dash == Dash::SOLID
            && matches!(brush.pen.operation, Operation::Draw | Operation::Overwrite);
        let Some(&Element::Line(_, end)) = elements.last() else { return false };
        if !is_plain
            || self.planes.is_some()
            || !(self.finish == Finish::Smooth || self.is_exact && brush.width < MIN_THICK_WIDTH)
            || size.area() == 0
            || elements.len() <= (size.area() / PIXELS_PER_LINE).max(MIN_LINES)
        {
            return false;
        }
        for (top, levels) in self.gather_on_threads(elements, brush.width) {
            for (y, row) in (top..).zip(levels.chunks(size.width)) {
                self.canvas.paint_row(y, brush.color, row);
            }
        }
        self.trail = Some((end, 0.0));
        true
    }

    /// The top row of each band, and the coverage of its pixels.
    fn gather_on_threads(&self, lines: &[Element], width: f32) -> Vec<(usize, Vec<u8>)> {
        let size = self.canvas.size();
        let blocks: Vec<_> =
            lines.chunks(BLOCK).map(|block| (self.rows_of(block, width), block)).collect();
        let (height, next_top) =
            ((BAND_AREA / size.width).max(MIN_BAND_HEIGHT), AtomicUsize::new(0));
        let work = || -> Vec<_> {
            let mut field = Field::new(PixelSize::new(size.width, height), width);
            let tops = std::iter::repeat_with(|| next_top.fetch_add(height, Ordering::Relaxed));
            let band = |top: usize| {
                let rows = top..size.height.min(top + height);
                (
                    top,
                    cpu::with_wide_vectors(
                        #[inline(always)]
                        || self.gather(&blocks, rows, &mut field),
                    ),
                )
            };
            tops.take_while(|&top| top < size.height).map(band).collect()
        };
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        thread::scope(|scope| {
            let workers: Vec<_> = (1..threads)
                .flat_map(|_| thread::Builder::new().spawn_scoped(scope, work))
                .collect();
            let mut bands = work();
            for worker in workers {
                bands
                    .extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            bands
        })
    }

    /// Those that `lines` may touch, with a pixel to spare for snapping.
    #[inline]
    fn rows_of(&self, lines: &[Element], width: f32) -> Range<f32> {
        let (lowest, highest) = lines.iter().fold((u16::MAX, 0), |(low, high), line| match line {
            Element::Line(from, to) => (low.min(from.y).min(to.y), high.max(from.y).max(to.y)),
            _ => (low, high),
        });
        let [top, bottom] = [highest, lowest].map(|y| self.viewport.to_pixels(Point::new(0, y)).1);
        top - width - 2.0..bottom + width + 2.0
    }

    /// `field` comes empty, and is left so.
    #[inline(always)]
    fn gather(
        &self,
        blocks: &[(Range<f32>, &[Element])],
        rows: Range<usize>,
        field: &mut Field,
    ) -> Vec<u8> {
        let (top, bottom) = (rows.start as f32, rows.end as f32);
        let touches = |own: &Range<f32>| own.start < bottom && own.end > top;
        let mut levels = vec![0; field.size.width * rows.len()];
        for (_, block) in blocks.iter().filter(|(own, _)| touches(own)) {
            for &line in *block {
                let Element::Line(from, to) = line else { continue };
                if !touches(&self.rows_of(&[line], field.width)) {
                    continue;
                }
                let segment @ Segment { from, to } = self.segment(from, to, field.width);
                if self.is_exact {
                    segment.dotted(Dashing::SOLID, self.canvas.size(), |x, y, level| {
                        if rows.contains(&y) {
                            levels[(y - rows.start) * field.size.width + x] = level;
                        }
                    });
                } else {
                    field.add(Segment { from: (from.0, from.1 - top), to: (to.0, to.1 - top) });
                }
            }
        }
        if !self.is_exact {
            field.drain_into(&mut levels);
        }
        levels
    }
}

/// One band of the picture.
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
        let stride = size.width.div_ceil(LANES).next_multiple_of(4) + 2;
        let nearness = vec![[0.0; LANES]; stride * size.height];
        Self { size, width, reach: width / 2.0 + 0.5, stride, nearness }
    }

    #[inline(always)]
    fn drain_into(&mut self, levels: &mut [u8]) {
        let reach = self.reach;
        for (levels, row) in
            levels.chunks_mut(self.size.width).zip(self.nearness.chunks(self.stride))
        {
            for (level, nearness) in levels.iter_mut().zip(row.as_flattened()) {
                *level = coverage(reach - greatest(reach * reach - nearness, 0.0).sqrt());
            }
        }
        self.nearness.fill([0.0; LANES]);
    }

    #[inline(always)]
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
            let across = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5].map(|lane| left + lane);
            let mut down = rows.start as i32 as f32 + 0.5 - line.start.1;
            for y in rows.clone() {
                let own = &mut self.nearness[y * self.stride + group];
                for (own, across) in own.iter_mut().zip(across) {
                    *own = greatest(*own, line.nearness(across, down));
                }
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
