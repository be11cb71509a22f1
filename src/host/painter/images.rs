//! Sending pixels: a whole strip, or only the cells that changed since it was last sent.

use std::ops::Range;

use super::Painter;
use super::lines::ShownLine;
use crate::host::graphics::kitty::Placement;
use crate::host::graphics::{Graphics, iterm2, sixel};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::terminal::Strip;
use crate::vt::{Col, Row, Stamp};

/// xterm remembers sixteen images, and must not forget the one under the patches.
const MAX_PATCHES: usize = 12;
const MAX_KITTY_PATCHES: usize = 96;

/// The strip that was sent last.
pub struct SentImage {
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

impl Painter {
    /// `is_intact` says that the host still shows what was last sent for these lines. While the
    /// user `is_aiming` the crosshair, the whole is not sent again, for that would be felt.
    pub(super) fn show_image(
        &mut self,
        top: Row,
        strip: &Strip,
        bitmap: Bitmap,
        is_intact: bool,
        is_aiming: bool,
    ) {
        let (cell, is_kitty) = (self.outlet.cell, self.outlet.graphics == Graphics::Kitty);
        let shapes: Vec<_> = strip.lines.iter().map(|line| line.shape()).collect();
        let earlier = self
            .sent
            .take()
            .filter(|sent| is_intact && sent.shapes == shapes && sent.cols == strip.cols);
        let patching = earlier
            .map(|sent| (sent.patches, changed_cells(&sent.bitmap, &bitmap, cell)))
            .filter(|(before, patches)| {
                let cells: usize =
                    patches.iter().map(|patch| patch.cols.len() * patch.rows.len()).sum();
                let most = if is_kitty {
                    MAX_KITTY_PATCHES
                } else if is_aiming {
                    usize::MAX
                } else {
                    MAX_PATCHES
                };
                before + patches.len() <= most && 3 * cells <= strip.width() * strip.lines.len()
            });
        let (mut layer, is_patching) =
            (patching.as_ref().map_or(0, |&(before, _)| before), patching.is_some());
        let whole = || vec![Patch { cols: 0..strip.width(), rows: 0..strip.lines.len() }];
        self.writer.reset_pen();
        for patch in patching.map_or_else(whole, |(_, patches)| patches) {
            layer += usize::from(is_patching);
            let size =
                PixelSize::new(patch.cols.len() * cell.width, patch.rows.len() * cell.height);
            let cropped = is_patching.then(|| {
                bitmap.crop(patch.cols.start * cell.width, patch.rows.start * cell.height, size)
            });
            let (row, col, pixels) = (
                top + patch.rows.start,
                strip.cols.start + patch.cols.start,
                cropped.as_ref().unwrap_or(&bitmap),
            );
            if is_kitty {
                self.show_with_kitty(row, col, pixels, layer)
            } else {
                self.show_in_cells(row, col, pixels)
            }
        }
        if let Some(parked) = &mut self.parked {
            parked.images_came_between = true;
        }
        self.sent = Some(SentImage { shapes, cols: strip.cols.clone(), bitmap, patches: layer });
    }

    /// Mends what images on the alternate screen have done to those of the main one.
    pub(super) fn recover_images(&mut self) {
        if self.outlet.graphics != Graphics::Kitty {
            // xterm forgets its oldest images, whichever screen they are on.
            return self.shown.iter_mut().for_each(ShownLine::outdate_picture);
        }
        // kitty 0.26 goes on using the other screen's layout until a placement changes.
        let image = self
            .kitty
            .transmit(&Bitmap::filled(self.outlet.cell, Pixel::CLEAR), &mut self.writer.out);
        let placement = Placement { image, line: 0 };
        placement.place(1, self.outlet.cell, 0, &mut self.writer.out);
        placement.delete(&mut self.writer.out);
    }

    /// Layer zero replaces what the lines showed; the others lie over it.
    fn show_with_kitty(&mut self, top: Row, left: Col, bitmap: &Bitmap, layer: usize) {
        let (image, cell) = (self.kitty.transmit(bitmap, &mut self.writer.out), self.outlet.cell);
        for line in 0..bitmap.size().height / cell.height {
            let placement = Placement { image, line };
            self.writer.move_to(top + line, left);
            placement.place(bitmap.size().width / cell.width, cell, layer, &mut self.writer.out);
            if let Some(shown) = &mut self.shown[top.0 + line].picture {
                if layer == 0 {
                    self.stale.append(&mut shown.placements);
                }
                shown.placements.push(placement);
            }
        }
    }

    /// Sends as few images as the host's limits allow.
    fn show_in_cells(&mut self, top: Row, left: Col, bitmap: &Bitmap) {
        let (cell, limits, size) = (self.outlet.cell, self.outlet.sixel_limits, bitmap.size());
        let whole_cells = |limit: usize, cell: usize| (limit / cell).max(1) * cell;
        let tile = match self.outlet.graphics {
            Graphics::Sixel => PixelSize::new(
                whole_cells(limits.area.width, cell.width),
                whole_cells(limits.area.height, cell.height),
            ),
            _ => size,
        };
        for y in (0..size.height).step_by(tile.height) {
            for x in (0..size.width).step_by(tile.width) {
                let part = bitmap.crop(
                    x,
                    y,
                    PixelSize::new(
                        tile.width.min(size.width - x),
                        tile.height.min(size.height - y),
                    ),
                );
                // The row below must exist too, or a host that moves there would scroll.
                self.writer.reach(top + (y + part.size().height) / cell.height);
                self.writer.move_to(top + y / cell.height, left + x / cell.width);
                // Hosts differ in where an image leaves the cursor.
                self.writer.raw(b"\x1b7");
                match self.outlet.graphics {
                    Graphics::Sixel => sixel::encode(&part, limits.registers, &mut self.writer.out),
                    _ => iterm2::encode(&part, cell, &mut self.writer.out),
                }
                self.writer.raw(b"\x1b8");
            }
        }
    }
}

/// A few rectangles that hold every cell that differs. Columns that changed for most of their
/// height come first, so that a moving crosshair takes thin strips and not one large box.
fn changed_cells(old: &Bitmap, new: &Bitmap, cell: PixelSize) -> Vec<Patch> {
    let (cols, rows) = (new.size().width / cell.width, new.size().height / cell.height);
    let mut changed = vec![vec![false; cols]; rows];
    for y in (0..new.size().height).filter(|&y| old.row(y) != new.row(y)) {
        let pairs = old.row(y).chunks(cell.width).zip(new.row(y).chunks(cell.width));
        changed[y / cell.height]
            .iter_mut()
            .zip(pairs)
            .for_each(|(changed, (old, new))| *changed |= old != new);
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
    let columns = runs(&is_tall, |&tall| tall).map(|cols| Patch { cols, rows: 0..rows });
    let lines = runs(&spans, Option::is_some).filter_map(|rows| {
        let cols = spans[rows.clone()]
            .iter()
            .flatten()
            .cloned()
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?;
        Some(Patch { cols, rows })
    });
    columns.chain(lines).collect()
}

/// The ranges of consecutive items for which `holds` is true.
fn runs<T>(items: &[T], holds: fn(&T) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    items.chunk_by(move |a, b| holds(a) == holds(b)).filter_map(move |run| {
        end += run.len();
        holds(&run[0]).then_some(end - run.len()..end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Rgb;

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
