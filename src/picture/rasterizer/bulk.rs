//! Very many solid lines of one ink. Such strokes combine by their greatest coverage, in any
//! order, so they can be gathered on several threads and put on the canvas once.
//!
//! Most lines of a dense page are short, and few short lines differ in more than their place. Each
//! shape is therefore computed once, like the glyph of a font, and then stamped.

use std::num::NonZero;
use std::thread;

use super::lines::MIN_THICK_WIDTH;
use super::{Brush, Finish, Rasterizer};
use crate::picture::stroke::{Capsule, Dashing, Segment, coverage};
use crate::picture::{Dash, Element, Operation, PixelSize};

/// So many pixels of a row are computed at once, which the compiler turns into vector code.
const LANES: usize = 4;
const MAX_THREADS: usize = 4;
/// Each thread needs a byte for each pixel.
const MAX_AREA: usize = 16 << 20;
/// With fewer lines than one for so many pixels, the passes over the whole picture cost too much.
const PIXELS_PER_LINE: usize = 32;
/// A stamp's row is one vector register.
const STAMP_SIDE: usize = 16;
const STAMP_SLOT_BITS: u32 = 14;
/// The ends of a stamped line are rounded to this fraction of a pixel.
const SUBPIXELS: i32 = 4;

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
            || count <= (size.area() / PIXELS_PER_LINE).max(1 << STAMP_SLOT_BITS)
        {
            return 0;
        }
        let plane = self.gather_on_threads(&elements[..count], brush.width);
        for (y, row) in plane.levels.chunks(plane.stride).take(size.height).enumerate() {
            for (x, &level) in row[..size.width].iter().enumerate().filter(|(_, level)| **level > 0)
            {
                self.canvas.paint(x, y, brush.color, level);
            }
        }
        if let Element::Line(_, end) = elements[count - 1] {
            self.trail = Some((end, 0.0));
        }
        count
    }

    fn gather_on_threads(&self, lines: &[Element], width: f32) -> Plane {
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        let (own, others) = lines.split_at(lines.len().div_ceil(threads));
        thread::scope(|scope| {
            let start = |part| {
                (part, thread::Builder::new().spawn_scoped(scope, move || self.gather(part, width)))
            };
            let workers: Vec<_> = others.chunks(own.len()).map(start).collect();
            let mut plane = self.gather(own, width);
            for (part, worker) in workers {
                let gathered = worker.ok().and_then(|worker| worker.join().ok());
                let gathered = gathered.unwrap_or_else(|| self.gather(part, width));
                raise(&mut plane.levels, &gathered.levels);
            }
            plane
        })
    }

    fn gather(&self, lines: &[Element], width: f32) -> Plane {
        let (mut plane, mut stamps) = (Plane::new(self.canvas.size()), Stamps::new(width));
        for &line in lines {
            let Element::Line(from, to) = line else { continue };
            let segment = self.segment(from, to, width);
            if self.is_exact {
                segment.dotted(Dashing::SOLID, plane.size, |x, y, level| {
                    plane.levels[y * plane.stride + x] = level
                });
            } else if !stamps.press(segment, &mut plane) {
                add_stroke(&mut plane.levels, plane.stride, plane.size, segment, width);
            }
        }
        plane
    }
}

/// The coverage of each pixel, with room for a stamp to overhang on the right and below.
struct Plane {
    size: PixelSize,
    stride: usize,
    levels: Vec<u8>,
}

impl Plane {
    fn new(size: PixelSize) -> Self {
        let stride = size.width + STAMP_SIDE;
        Self { size, stride, levels: vec![0; stride * (size.height + STAMP_SIDE)] }
    }
}

/// The shapes that were used lately, each in the slot that its ends hash to.
struct Stamps {
    width: f32,
    /// The pixels that a stroke may touch beyond its ends.
    margin: i32,
    /// The ends in subpixels from the stamp's corner, a byte each. The margin keeps them from zero.
    shapes: Vec<u32>,
    levels: Vec<u8>,
}

impl Stamps {
    const AREA: usize = STAMP_SIDE * STAMP_SIDE;

    fn new(width: f32) -> Self {
        Self {
            width,
            margin: (width / 2.0).ceil() as i32,
            shapes: vec![0; 1 << STAMP_SLOT_BITS],
            levels: vec![0; Self::AREA << STAMP_SLOT_BITS],
        }
    }

    /// Returns false for a line that is too long, or at the edge.
    #[inline]
    fn press(&mut self, Segment { from, to }: Segment, plane: &mut Plane) -> bool {
        let ends = [from.0, from.1, to.0, to.1].map(|end| (end * SUBPIXELS as f32 + 0.5) as i32);
        let span = |one: i32, other: i32| {
            let first = one.min(other) / SUBPIXELS - self.margin;
            (first as usize, (one.max(other) / SUBPIXELS + self.margin + 1 - first) as usize)
        };
        let ((left, columns), (top, rows)) = (span(ends[0], ends[2]), span(ends[1], ends[3]));
        if columns.max(rows) > STAMP_SIDE || left >= plane.size.width || top >= plane.size.height {
            return false;
        }
        let corner = [left, top, left, top].map(|pixel| pixel as i32 * SUBPIXELS);
        let stamp = self.find(std::array::from_fn(|index| (ends[index] - corner[index]) as u8));
        for (y, row) in stamp.as_chunks::<STAMP_SIDE>().0[..rows].iter().enumerate() {
            raise(&mut plane.levels[(top + y) * plane.stride + left..][..STAMP_SIDE], row);
        }
        true
    }

    #[inline]
    fn find(&mut self, ends: [u8; 4]) -> &[u8] {
        let shape = u32::from_le_bytes(ends);
        let slot = (shape.wrapping_mul(0x9e37_79b1) >> (32 - STAMP_SLOT_BITS)) as usize;
        let stamp = &mut self.levels[slot * Self::AREA..][..Self::AREA];
        if std::mem::replace(&mut self.shapes[slot], shape) != shape {
            let [x0, y0, x1, y1] = ends.map(|end| f32::from(end) / SUBPIXELS as f32);
            let (size, segment) =
                (PixelSize::new(STAMP_SIDE, STAMP_SIDE), Segment { from: (x0, y0), to: (x1, y1) });
            let mut padded = [0; Self::AREA + LANES];
            add_stroke(&mut padded, STAMP_SIDE, size, segment, self.width);
            stamp.copy_from_slice(&padded[..Self::AREA]);
        }
        stamp
    }
}

#[inline]
fn raise(levels: &mut [u8], others: &[u8]) {
    levels.iter_mut().zip(others).for_each(|(level, &other)| *level = other.max(*level));
}

/// The last group of lanes of a row may run past `clip`.
#[inline(never)]
fn add_stroke(levels: &mut [u8], stride: usize, clip: PixelSize, segment: Segment, width: f32) {
    let capsule = Capsule::around(segment, width);
    for (y, columns) in capsule.spans(clip) {
        let mut x = columns.start;
        while x < columns.end {
            let level =
                |lane| coverage(capsule.depth_at(x as i32 as f32 + lane, y as i32 as f32).0);
            raise(&mut levels[y * stride + x..][..LANES], &[0.0, 1.0, 2.0, 3.0].map(level));
            x += LANES;
        }
    }
}
