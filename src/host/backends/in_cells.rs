//! Sixel and iTerm2 images, whose pixels become part of the cells, and which text erases.

use std::ops::Range;

use super::patches::{Patcher, Piece};
use super::{Backend, StripJob};
use crate::host::Graphics;
use crate::host::protocols::{iterm2, sixel};
use crate::host::screen::{Change, HostScreen, UNKNOWN, is_text, is_under_image, runs};
use crate::vt::{Cell, Col, Content, Row, Slices, Symbols};

/// xterm remembers sixteen images, and must not forget the one under the patches.
const MAX_PATCHES: usize = 12;
const REMEMBERED_IMAGES: usize = 14;

#[derive(Default)]
pub struct InCells {
    patcher: Patcher,
    images: CellImages,
}

impl Backend for InCells {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        job.choose_tints(host);
        let mut is_erased = false;
        for (row, line, slices) in job.rows() {
            uncover(row, slices, host, job.symbols());
            is_erased |= host.paint_under_image(row, line, slices, job.symbols());
        }
        if is_erased && job.strip.width() > 0 {
            job.change = Change::Everything;
        }
        let takes_png =
            host.capabilities.graphics == Graphics::Iterm2 && job.change != Change::None;
        if let Some(original) =
            takes_png.then(|| job.original(host)).flatten().filter(|original| original.is_all)
        {
            self.patcher.bypass(host);
            let mut bytes = Vec::new();
            iterm2::send_png(original.file, original.size, host.capabilities.cell, &mut bytes);
            self.images.put(
                job.top..job.top + job.strip.lines.len(),
                job.strip.cols.start,
                &bytes,
                host,
            );
        } else {
            // Sending the whole again would be felt while the user aims the crosshair.
            let most_patches = if job.scene.has_crosshair() { usize::MAX } else { MAX_PATCHES };
            self.patcher
                .update(job, host, most_patches, |piece, host| send(piece, &mut self.images, host));
        }
        self.images.finish_strip(job, host);
    }

    fn draws_into_cells(&self) -> bool {
        true
    }

    fn begin_frame(&mut self, host: &mut HostScreen, _: bool) {
        if host.capabilities.graphics == Graphics::Sixel {
            self.images.renew_old(REMEMBERED_IMAGES, host);
        }
    }

    fn vacate_row(&mut self, row: Row, host: &mut HostScreen, symbols: &Symbols) {
        rub_out(row, None, host, symbols);
    }

    /// xterm forgets its oldest images, whichever screen they are on.
    fn recover_pictures(&mut self, host: &mut HostScreen) {
        host.outdate_pictures();
    }
}

/// As few images as the host's limits allow.
fn send(piece: Piece, images: &mut CellImages, host: &mut HostScreen) {
    let (cell, limits) = (host.capabilities.cell, host.capabilities.sixel_limits);
    let is_sixel = host.capabilities.graphics == Graphics::Sixel;
    let largest = if is_sixel { limits.area } else { piece.bitmap.size() };
    for (x, y, mut tile) in piece.bitmap.tiles(largest, cell) {
        let (top, mut bytes) = (piece.top + y / cell.height, Vec::new());
        // A translucent pixel that was sent again would build up.
        tile.harden(host.capabilities.paper());
        if is_sixel {
            sixel::encode(&tile, limits.registers, &mut bytes);
        } else {
            iterm2::encode(&tile, cell, &mut bytes);
        }
        let rows = top..top + tile.size().height / cell.height;
        images.put(rows, piece.left + x / cell.width, &bytes, host);
    }
}

/// Counts the images in a host's cells, of which it remembers only so many.
#[derive(Default)]
pub struct CellImages {
    sent: usize,
}

impl CellImages {
    pub fn put(&mut self, rows: Range<Row>, left: Col, image: &[u8], host: &mut HostScreen) {
        // The row below must exist too, or a host that moves there would scroll.
        host.writer.reach(rows.end);
        host.writer.move_to(rows.start, left);
        // Hosts differ in where an image leaves the cursor.
        for bytes in [b"\x1b7", image, b"\x1b8"] {
            host.writer.raw(bytes);
        }
        self.sent += 1;
    }

    /// To be called after the strip's pixels have been sent, if it had changed.
    pub fn finish_strip(&self, job: &StripJob, host: &mut HostScreen) {
        if job.change != Change::None {
            for picture in host.pictures_mut(job.top, job.strip.lines.len()) {
                picture.sent_at = self.sent;
            }
            rewrite_text_in_holes(job, host);
        }
    }

    /// Has pictures sent again that the host is about to forget, unless there are so many that
    /// sending them would only push each other out.
    pub fn renew_old(&self, remembered: usize, host: &mut HostScreen) {
        let age = |sent_at: usize| self.sent.saturating_sub(sent_at);
        let pictures = host.shown.iter().filter_map(|line| line.picture.as_ref());
        let mut ages: Vec<_> = pictures.map(|picture| age(picture.sent_at)).collect();
        ages.dedup();
        if ages.len() <= remembered / 2 {
            let pictures = host.shown.iter_mut().filter_map(|line| line.picture.as_mut());
            for picture in pictures.filter(|picture| age(picture.sent_at) >= remembered) {
                picture.version = None;
            }
        }
    }
}

/// Rubs out those of the row's pixels that drawing `slices` may not replace.
pub fn uncover(row: Row, slices: &Slices, host: &mut HostScreen, symbols: &Symbols) {
    let shown = &mut host.shown[row.0];
    let was_resized =
        shown.picture.as_mut().is_some_and(|picture| std::mem::take(&mut picture.may_have_shrunk));
    // A frame fills its cells with paper, whatever its size.
    if was_resized && slices.list().iter().any(|slice| slice.placement.frame().is_none()) {
        let end = slices.extent().end.0.min(host.size.cols);
        shown.cells.resize(shown.cells.len().max(end), Cell::BLANK);
        for col in (0..end).filter(|&col| slices.covers(Col(col))) {
            shown.cells[col] = UNKNOWN;
        }
        rub_out(row, None, host, symbols);
    } else {
        rub_out(row, Some(slices), host, symbols);
    }
}

/// Writes spaces over the pixels that `row` shows and `successor` does not cover. After an EL
/// xterm would only hide them until it next draws those cells.
pub fn rub_out(row: Row, successor: Option<&Slices>, host: &mut HostScreen, symbols: &Symbols) {
    let cells = &mut host.shown[row.0].cells;
    let is_stale = |(col, &cell): (usize, &Cell)| {
        (is_under_image(cell) || cell == UNKNOWN)
            && !successor.is_some_and(|slices| slices.covers(Col(col)))
    };
    let stale: Vec<_> = cells.iter().enumerate().map(is_stale).collect();
    for cols in runs(&stale) {
        host.writer.put_cells(row, Col(cols.start), &vec![Cell::BLANK; cols.len()], symbols);
        cells[cols].fill(UNKNOWN);
    }
}

/// Some hosts wipe the text under an image's transparent parts.
fn rewrite_text_in_holes(job: &StripJob, host: &mut HostScreen) {
    for (row, ..) in job.rows() {
        let cells = &host.shown[row.0].cells;
        for col in job.strip.cols.start.0..job.strip.cols.end.0.min(cells.len()) {
            let cell = cells[col];
            if is_text(cell) && cell.content != Content::WIDE_TAIL {
                let end = col + 1 + usize::from(cell.content.is_wide());
                host.writer.put_cells(row, Col(col), &cells[col..end], job.symbols());
            }
        }
    }
}
