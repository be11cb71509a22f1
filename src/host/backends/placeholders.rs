//! Kitty images that characters stand for, so that they scroll and are erased like text.

use std::collections::VecDeque;

use super::patches::{Patcher, Piece};
use super::placements::Placements;
use super::{Backend, StripJob};
use crate::export::{Effort, encode_png};
use crate::host::protocols::kitty::{ImageId, Kitty};
use crate::host::protocols::placeholders::{self, MAX_CELLS};
use crate::host::screen::{Change, HostScreen, ShownLine};
use crate::picture::{Bitmap, PixelSize};
use crate::vt::{Cell, Size};

pub struct Placeholders {
    patcher: Patcher,
    images: Images,
    /// For what placeholders cannot show as it is. tmux would not move these with the text.
    placements: Option<Placements>,
}

/// The images that the host holds for us.
struct Images {
    kitty: Kitty,
    /// Those that have not reached the host's history.
    freeable: Vec<ImageId>,
    /// The whole strip that was sent last. An animation sends its next frame under the same id, so
    /// that the text need not be written again.
    latest: Option<ImageId>,
    /// For the terminal around tmux. They go before the frame, because tmux drops what it should
    /// pass on while a pane waits to be redrawn, as after scrolling.
    uploads: Vec<u8>,
}

impl Placeholders {
    pub fn direct() -> Self {
        Self { placements: Some(Placements::default()), ..Self::with(Kitty::default()) }
    }

    pub fn through_tmux() -> Self {
        let mut kitty = Kitty::default();
        kitty.through_tmux = true;
        Self::with(kitty)
    }

    fn with(kitty: Kitty) -> Self {
        let images = Images { kitty, freeable: Vec::new(), latest: None, uploads: Vec::new() };
        Self { patcher: Patcher::default(), images, placements: None }
    }
}

impl Backend for Placeholders {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        self.images.spare_history(host);
        let (original, count) = (job.original(host), job.strip.lines.len());
        let whole_cells = original.filter(|original| {
            original.is_whole_cells(host.capabilities.cell) && job.strip.width() <= MAX_CELLS
        });
        let needs_placements =
            job.strip.reaches_beneath_text() || original.is_some() && whole_cells.is_none();
        // What the rows show stays as it is, though scrolling may have made the strip another.
        let placed_rows =
            host.pictures_mut(job.top, count).filter(|shown| !shown.placements.is_empty()).count();
        let is_placed = match job.change {
            Change::None if placed_rows == 0 || placed_rows == count => placed_rows > 0,
            _ => needs_placements,
        };
        if placed_rows != if is_placed { count } else { 0 } && job.strip.width() > 0 {
            job.change = Change::Everything;
        }
        if let Some(placements) = self.placements.as_mut().filter(|_| is_placed) {
            host.pictures_mut(job.top, count).for_each(|shown| shown.art.clear());
            return placements.paint_strip(job, host);
        }
        host.retire_placements(job.top, count);
        job.choose_tints(host);
        if job.change != Change::None && !self.patcher.continues(job) {
            self.images.latest = None;
        }
        match whole_cells.filter(|_| job.change != Change::None) {
            Some(original) => {
                self.patcher.bypass(host);
                let (image, bitmap) = (self.images.new_image(), &job.compose(host));
                let piece = Piece { top: job.top, left: job.strip.cols.start, bitmap, layer: 0 };
                self.images.transmit(image, original.file, piece, host);
            }
            None => self
                .patcher
                .update(job, host, usize::MAX, |piece, host| self.images.show(piece, host)),
        }
        for (row, line, slices) in job.rows() {
            host.paint_with_art(row, line, slices, job.symbols());
        }
    }

    /// Frees the images that no placeholder shows any more.
    fn end_frame(&mut self, host: &mut HostScreen, parked: &VecDeque<ShownLine>) -> Vec<u8> {
        let images = &mut self.images;
        images.spare_history(host);
        if !images.freeable.is_empty() {
            let rows = host.shown.iter().chain(parked).filter(|line| line.picture.is_some());
            let mut used: Vec<_> =
                rows.flat_map(|line| placeholders::images_in(&line.cells)).collect();
            used.dedup();
            for image in images.freeable.extract_if(.., |image| !used.contains(image)) {
                images.kitty.free(image, &mut host.writer.out);
            }
        }
        std::mem::take(&mut images.uploads)
    }
}

impl Images {
    fn spare_history(&mut self, host: &HostScreen) {
        self.freeable.retain(|image| !host.images_in_history.contains(image));
    }

    fn show(&mut self, piece: Piece, host: &mut HostScreen) {
        let cell = host.capabilities.cell;
        let limit = PixelSize::new(MAX_CELLS * cell.width, piece.bitmap.size().height);
        for (x, _, tile) in piece.bitmap.tiles(limit, cell) {
            let is_latest = piece.is_whole() && x == 0;
            let reused = self.latest.filter(|image| is_latest && self.freeable.contains(image));
            let image = reused.unwrap_or_else(|| self.new_image());
            if is_latest {
                self.latest = Some(image);
            }
            let piece = Piece { left: piece.left + x / cell.width, bitmap: &tile, ..piece };
            self.transmit(image, &encode_png(&tile, Effort::Quick), piece, host);
        }
    }

    /// `file` holds the pixels of `piece`.
    fn transmit(&mut self, image: ImageId, file: &[u8], piece: Piece, host: &mut HostScreen) {
        let (size, cell) = (piece.bitmap.size(), host.capabilities.cell);
        let (start, cells) =
            (piece.left.0, Size::new(size.width / cell.width, size.height / cell.height));
        let out = if self.kitty.through_tmux { &mut self.uploads } else { &mut host.writer.out };
        self.kitty.transmit_for_placeholders(image, file, cells, out);
        for (row, picture) in host.pictures_mut(piece.top, cells.rows).enumerate() {
            picture.art.resize(picture.art.len().max(start + cells.cols), Cell::BLANK);
            for (col, art) in picture.art[start..start + cells.cols].iter_mut().enumerate() {
                // A cell cannot hold both, so text stays where the picture has nothing.
                *art = match is_clear(piece.bitmap, row, col, cell) {
                    true => Cell::BLANK,
                    false => placeholders::cell(image, row, col),
                };
            }
        }
    }

    fn new_image(&mut self) -> ImageId {
        let image = self.kitty.new_id();
        self.freeable.push(image);
        image
    }
}

pub(super) fn is_clear(bitmap: &Bitmap, row: usize, col: usize, cell: PixelSize) -> bool {
    let rows = (0..cell.height).map(|y| bitmap.row(row * cell.height + y));
    rows.flat_map(|row| &row[col * cell.width..][..cell.width]).all(|pixel| pixel.is_clear())
}
