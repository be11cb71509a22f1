//! Sending pixels: a whole strip, or only the cells that changed since it was last sent.

use std::ops::Range;

use super::Painter;
use super::lines::ShownLine;
use crate::host::graphics::kitty::{ImageId, Placement};
use crate::host::graphics::{Graphics, Method, Route, iterm2, placeholders, sixel};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::terminal::{Strip, Terminal};
use crate::vt::{Cell, Col, Row, Stamp};

/// xterm remembers sixteen images, and must not forget the one under the patches.
const MAX_PATCHES: usize = 12;
const MAX_KITTY_PATCHES: usize = 96;

/// The strip that was sent last.
pub struct SentImage {
    shapes: Vec<Stamp>,
    cols: Range<Col>,
    bitmap: Bitmap,
    patches: usize,
    /// The whole image that placeholders show.
    id: Option<ImageId>,
}

/// A rectangle of a strip's cells.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Patch {
    cols: Range<usize>,
    rows: Range<usize>,
}

impl Painter {
    /// `is_intact` says that the host still shows what was last sent for these lines.
    pub(super) fn show_image(
        &mut self,
        top: Row,
        strip: &Strip,
        terminal: &Terminal,
        is_intact: bool,
    ) {
        let (cell, method) = (self.outlet.cell, self.outlet.method());
        let bitmap = self.compositor.compose(strip, terminal, self.outlet.lattice());
        let shapes: Vec<_> = strip.lines.iter().map(|line| line.shape()).collect();
        let earlier = self
            .sent
            .take()
            .filter(|sent| is_intact && sent.shapes == shapes && sent.cols == strip.cols);
        let most_patches = match method {
            Method::Placements => MAX_KITTY_PATCHES,
            // tmux has room for few images, and would pad each patch with paper.
            Method::InCells if self.outlet.route == Route::InTmux => 0,
            // Sending the whole again would be felt while the user aims the crosshair.
            Method::InCells if terminal.crosshair().is_none() => MAX_PATCHES,
            _ => usize::MAX,
        };
        let (mut layer, mut id) =
            earlier.as_ref().map_or((0, None), |sent| (sent.patches, sent.id));
        let patches =
            earlier.map(|sent| changed_cells(&sent.bitmap, &bitmap, cell)).filter(|patches| {
                let cells: usize =
                    patches.iter().map(|patch| patch.cols.len() * patch.rows.len()).sum();
                layer + patches.len() <= most_patches
                    && 3 * cells <= strip.width() * strip.lines.len()
            });
        self.writer.reset_pen();
        if let Some(patches) = patches {
            for Patch { cols, rows } in patches {
                let size = PixelSize::new(cols.len() * cell.width, rows.len() * cell.height);
                let pixels = bitmap.crop(cols.start * cell.width, rows.start * cell.height, size);
                layer += 1;
                self.send(top + rows.start, strip.cols.start + cols.start, &pixels, layer, None);
            }
        } else {
            (layer, id) = (0, self.send(top, strip.cols.start, &bitmap, 0, id));
        }
        // While it has patches, this strip sees to its own renewal.
        let pictures = self
            .shown
            .range_mut(top.0..top.0 + strip.lines.len())
            .filter_map(|line| line.picture.as_mut());
        pictures.for_each(|picture| picture.sent_at = self.images_sent);
        if let Some(parked) = &mut self.parked {
            parked.images_came_between = true;
        }
        self.sent =
            Some(SentImage { shapes, cols: strip.cols.clone(), bitmap, patches: layer, id });
    }

    /// Mends what images on the alternate screen have done to those of the main one.
    pub(super) fn recover_images(&mut self) {
        match self.outlet.method() {
            // xterm forgets its oldest images, whichever screen they are on.
            Method::InCells => self.shown.iter_mut().for_each(ShownLine::outdate_picture),
            // kitty 0.26 goes on using the other screen's layout until a placement changes.
            Method::Placements => {
                let image = self.kitty.transmit(
                    &Bitmap::filled(self.outlet.cell, Pixel::CLEAR),
                    &mut self.writer.out,
                );
                let placement = Placement { image, line: 0 };
                placement.place(1, self.outlet.cell, 0, &mut self.writer.out);
                placement.delete(&mut self.writer.out);
            }
            _ => {}
        }
    }

    /// Frees the images that no placeholder shows any more.
    pub(super) fn free_unused_images(&mut self) {
        if self.freeable.is_empty() {
            return;
        }
        let parked = self.parked.iter().flat_map(|parked| &parked.shown);
        let mut used: Vec<_> = self.shown.iter().chain(parked).flat_map(images_in).collect();
        used.dedup();
        for image in self.freeable.extract_if(.., |image| !used.contains(image)) {
            self.kitty.free(image, &mut self.writer.out);
        }
    }

    /// An image that is partly in the host's history must stay.
    pub(super) fn keep_images_of(&mut self, cells: &[Cell]) {
        for image in placeholders::images_in(cells) {
            self.freeable.retain(|&freeable| freeable != image);
        }
    }

    /// Returns the id that placeholders show the image by. An animation passes that as `reused`
    /// for its next frame, so that the text need not be written again.
    fn send(
        &mut self,
        top: Row,
        left: Col,
        bitmap: &Bitmap,
        layer: usize,
        reused: Option<ImageId>,
    ) -> Option<ImageId> {
        match self.outlet.method() {
            Method::Placeholders => return self.show_with_placeholders(top, left, bitmap, reused),
            Method::Placements => self.show_with_kitty(top, left, bitmap, layer),
            _ if self.outlet.route == Route::InTmux => self.show_in_tmux(top, left, bitmap),
            _ => self.show_in_cells(top, left, bitmap),
        }
        None
    }

    fn show_with_placeholders(
        &mut self,
        top: Row,
        left: Col,
        bitmap: &Bitmap,
        mut reused: Option<ImageId>,
    ) -> Option<ImageId> {
        let (cell, mut first) = (self.outlet.cell, None);
        let limit = PixelSize::new(placeholders::MAX_CELLS * cell.width, bitmap.size().height);
        for (x, _, tile) in bitmap.tiles(limit, cell) {
            let image =
                reused.take().filter(|image| self.freeable.contains(image)).unwrap_or_else(|| {
                    self.freeable.push(self.kitty.new_id());
                    self.freeable[self.freeable.len() - 1]
                });
            first.get_or_insert(image);
            let out =
                if self.kitty.through_tmux { &mut self.uploads } else { &mut self.writer.out };
            self.kitty.transmit_for_placeholders(image, &tile, cell, out);
            let (start, cols) = (left.0 + x / cell.width, tile.size().width / cell.width);
            let lines = self.shown.range_mut(top.0..top.0 + tile.size().height / cell.height);
            for (row, picture) in lines.filter_map(|line| line.picture.as_mut()).enumerate() {
                picture.art.resize(picture.art.len().max(start + cols), Cell::BLANK);
                for (col, art) in picture.art[start..start + cols].iter_mut().enumerate() {
                    // A cell cannot hold both, so text stays where the picture has nothing.
                    let mut pixels = (0..cell.height).flat_map(|y| {
                        &tile.row(row * cell.height + y)[col * cell.width..][..cell.width]
                    });
                    *art = if pixels.all(|pixel| pixel.is_clear()) {
                        Cell::BLANK
                    } else {
                        placeholders::cell(image, row, col)
                    };
                }
            }
        }
        first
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
        let (cell, limits, is_sixel) =
            (self.outlet.cell, self.outlet.sixel_limits, self.outlet.graphics == Graphics::Sixel);
        for (x, y, tile) in bitmap.tiles(if is_sixel { limits.area } else { bitmap.size() }, cell) {
            let (top, mut bytes) = (top + y / cell.height, Vec::new());
            if is_sixel {
                sixel::encode(&tile, limits.registers, &mut bytes)
            } else {
                iterm2::encode(&tile, cell, &mut bytes)
            }
            self.put_image(
                top..top + tile.size().height / cell.height,
                left + x / cell.width,
                &bytes,
            );
        }
    }

    pub(super) fn put_image(&mut self, rows: Range<Row>, left: Col, image: &[u8]) {
        // The row below must exist too, or a host that moves there would scroll.
        self.writer.reach(rows.end);
        self.writer.move_to(rows.start, left);
        // Hosts differ in where an image leaves the cursor.
        for bytes in [b"\x1b7", image, b"\x1b8"] {
            self.writer.raw(bytes);
        }
        self.images_sent += 1;
    }
}

fn images_in(line: &ShownLine) -> impl Iterator<Item = ImageId> {
    line.picture.iter().flat_map(|_| placeholders::images_in(&line.cells))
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
pub(super) fn runs<T>(items: &[T], holds: fn(&T) -> bool) -> impl Iterator<Item = Range<usize>> {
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
