//! Sends a whole strip, or only the cells that changed since it was last sent.

use std::ops::Range;

use super::StripJob;
use crate::host::screen::{Change, HostScreen, runs};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::vt::{Col, Row, Stamp};

/// Pixels for a whole number of the host's cells.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub top: Row,
    pub left: Col,
    pub bitmap: &'a Bitmap,
    /// Zero for the whole strip, which replaces what the rows showed. Patches count up from there.
    pub layer: usize,
}

impl Piece<'_> {
    pub fn is_whole(self) -> bool {
        self.layer == 0
    }
}

#[derive(Default)]
pub struct Patcher {
    sent: Option<SentStrip>,
}

/// The strip that was sent last.
struct SentStrip {
    shapes: Vec<Stamp>,
    cols: Range<Col>,
    bitmap: Bitmap,
    patches: usize,
}

/// A rectangle of a strip's cells.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Patch {
    cols: Range<usize>,
    rows: Range<usize>,
}

impl Patch {
    fn around(self, other: Self) -> Self {
        Self { cols: hull(self.cols, other.cols), rows: hull(self.rows, other.rows) }
    }
}

fn hull(one: Range<usize>, other: Range<usize>) -> Range<usize> {
    one.start.min(other.start)..one.end.max(other.end)
}

impl Patcher {
    /// Whether `job` is a later state of the strip that was sent last, which the host still shows.
    pub fn continues(&self, job: &StripJob) -> bool {
        let shapes = job.strip.lines.iter().map(|line| line.shape());
        job.change == Change::Pixels
            && self.sent.as_ref().is_some_and(|sent| {
                sent.cols == job.strip.cols && shapes.eq(sent.shapes.iter().copied())
            })
    }

    /// The strip is about to be sent in another way, and so cannot be patched afterwards.
    pub fn bypass(&mut self, host: &mut HostScreen) {
        self.sent = None;
        host.writer.reset_pen();
        host.pixel_updates += 1;
    }

    /// Has `send` bring the strip's pixels up to date, with at most `most_patches` on top of them.
    pub fn update(
        &mut self,
        job: &mut StripJob,
        host: &mut HostScreen,
        most_patches: usize,
        mut send: impl FnMut(Piece, &mut HostScreen),
    ) {
        if job.change == Change::None {
            return;
        }
        let (bitmap, cell) = (job.compose(host), host.capabilities.cell);
        let continues = self.continues(job);
        let earlier = self.sent.take().filter(|_| continues);
        let mut layer = earlier.as_ref().map_or(0, |sent| sent.patches);
        let (top, left) = (job.top, job.strip.cols.start);
        let changes = |sent: SentStrip| {
            let patches = changed_cells(&sent.bitmap, &bitmap, cell);
            if host.capabilities.questions_images {
                Vec::from_iter(patches.into_iter().reduce(Patch::around))
            } else {
                patches
            }
        };
        let patches = earlier.map(changes).filter(|patches| {
            let cells: usize =
                patches.iter().map(|patch| patch.cols.len() * patch.rows.len()).sum();
            let is_small = 3 * cells <= job.strip.width() * job.strip.lines.len();
            // What lies beneath would show through a patch.
            let is_translucent = || bitmap.pixels().iter().any(|pixel| pixel.is_translucent());
            layer + patches.len() <= most_patches && is_small && (cells == 0 || !is_translucent())
        });
        host.writer.reset_pen();
        host.pixel_updates += 1;
        if let Some(patches) = patches {
            for Patch { cols, rows } in patches {
                let size = PixelSize::new(cols.len() * cell.width, rows.len() * cell.height);
                let bitmap = &bitmap.crop(cols.start * cell.width, rows.start * cell.height, size);
                layer += 1;
                send(Piece { top: top + rows.start, left: left + cols.start, bitmap, layer }, host);
            }
        } else {
            layer = 0;
            send(Piece { top, left, bitmap: &bitmap, layer }, host);
        }
        let shapes = job.strip.lines.iter().map(|line| line.shape()).collect();
        self.sent =
            Some(SentStrip { shapes, cols: job.strip.cols.clone(), bitmap, patches: layer });
    }
}

/// A few rectangles that hold every cell that differs. Columns that changed for most of their
/// height come first, so that a moving crosshair takes thin strips and not one large box.
fn changed_cells(old: &Bitmap, new: &Bitmap, cell: PixelSize) -> Vec<Patch> {
    let (cols, rows) = (new.size().width / cell.width, new.size().height / cell.height);
    let mut changed = vec![vec![false; cols]; rows];
    // With no early way out, this becomes vector code.
    let differ = |old: &[Pixel], new: &[Pixel]| {
        old.iter().zip(new).fold(false, |found, (old, new)| found | (old != new))
    };
    for y in (0..new.size().height).filter(|&y| differ(old.row(y), new.row(y))) {
        let pairs = old.row(y).chunks(cell.width).zip(new.row(y).chunks(cell.width));
        changed[y / cell.height]
            .iter_mut()
            .zip(pairs)
            .for_each(|(changed, (old, new))| *changed = *changed || differ(old, new));
    }
    let is_tall: Vec<_> =
        (0..cols).map(|col| 2 * changed.iter().filter(|row| row[col]).count() > rows).collect();
    let spans: Vec<_> = changed
        .iter()
        .map(|row| {
            let mut rest = (0..cols).filter(|&col| row[col] && !is_tall[col]);
            rest.next().map(|first| first..rest.next_back().unwrap_or(first) + 1)
        })
        .collect();
    let columns = runs(&is_tall).map(|cols| Patch { cols, rows: 0..rows });
    let has_span: Vec<_> = spans.iter().map(Option::is_some).collect();
    let lines = runs(&has_span).filter_map(|rows| {
        let cols = spans[rows.clone()].iter().flatten().cloned().reduce(hull)?;
        Some(Patch { cols, rows })
    });
    columns.chain(lines).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{Pixel, Rgb};

    #[test]
    fn a_crosshair_that_moves_changes_four_thin_strips() {
        let (size, ink) = (PixelSize::new(100, 100), Pixel::opaque(Rgb::WHITE));
        let [old, new] = [(15, 25), (75, 85)].map(|(x, y)| {
            let mut bitmap = Bitmap::filled(size, Pixel::CLEAR);
            bitmap.fill(x, 0, PixelSize::new(1, 100), ink);
            bitmap.fill(0, y, PixelSize::new(100, 1), ink);
            bitmap
        });
        let patches = [(1..2, 0..10), (7..8, 0..10), (0..10, 2..3), (0..10, 8..9)]
            .map(|(cols, rows)| Patch { cols, rows });
        assert_eq!(changed_cells(&old, &new, PixelSize::new(10, 10)), patches);
    }
}
