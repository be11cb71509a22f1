//! Sixel for a tmux that has it, and so keeps the images and draws them itself.
//!
//! tmux drops a whole image when text touches one of its cells, or one of its rows is erased. It
//! has room for few images and would pad a patch with paper, so strips are always sent whole.

use std::ops::Range;

use super::in_cells::{CellImages, rub_out, uncover};
use super::{Backend, StripJob};
use crate::host::protocols::sixel;
use crate::host::screen::{Change, HostScreen, is_text, runs};
use crate::host::tmux;
use crate::picture::{Bitmap, PixelSize};
use crate::vt::{Col, Row, Symbols};

/// tmux remembers nine.
const REMEMBERED_IMAGES: usize = 7;

#[derive(Default)]
pub struct InTmux {
    images: CellImages,
}

impl Backend for InTmux {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        job.choose_tints(host);
        let mut is_dropped = false;
        for (row, line, slices) in job.rows() {
            let written = host.writer.out.len();
            uncover(row, slices, host, job.symbols());
            is_dropped |= host.paint_under_image(row, line, slices, job.symbols());
            is_dropped |= host.writer.out.len() > written && is_free(row, &job.strip.cols, host);
        }
        if is_dropped && job.strip.width() > 0 {
            job.change = Change::Everything;
        }
        if job.change != Change::None {
            let mut bitmap = job.compose(host);
            bitmap.harden(host.capabilities.paper());
            host.writer.reset_pen();
            host.pixel_updates += 1;
            self.show(job.top, &job.strip.cols, &bitmap, host);
        }
        self.images.finish_strip(job, host);
    }

    fn draws_into_cells(&self) -> bool {
        true
    }

    fn begin_frame(&mut self, host: &mut HostScreen, _: bool) {
        self.images.renew_old(REMEMBERED_IMAGES, host);
    }

    fn vacate_row(&mut self, row: Row, host: &mut HostScreen, symbols: &Symbols) {
        rub_out(row, None, host, symbols);
    }

    fn recover_pictures(&mut self, host: &mut HostScreen) {
        host.outdate_pictures();
    }
}

impl InTmux {
    /// Rows that have text among their pixels get none.
    fn show(&mut self, top: Row, cols: &Range<Col>, bitmap: &Bitmap, host: &mut HostScreen) {
        let cell = host.capabilities.cell;
        let rows = 0..bitmap.size().height / cell.height;
        let free: Vec<_> = rows.map(|row| is_free(top + row, cols, host)).collect();
        for rows in runs(&free) {
            let band = rows_of(bitmap, rows.clone(), cell);
            for (x, y, tile) in band.tiles(host.capabilities.sixel_limits.area, cell) {
                self.send(
                    top + rows.start + y / cell.height,
                    cols.start + x / cell.width,
                    &tile,
                    host,
                );
            }
        }
    }

    fn send(&mut self, top: Row, left: Col, bitmap: &Bitmap, host: &mut HostScreen) {
        let (size, capabilities, mut bytes) = (bitmap.size(), host.capabilities, Vec::new());
        // tmux rounds the height up to whole sixels, which would reach into the text below.
        let height = size.height - size.height % sixel::BAND;
        let cropped = bitmap.crop(0, 0, PixelSize { height, ..size });
        sixel::encode_on(
            capabilities.paper(),
            &cropped,
            capabilities.sixel_limits.registers,
            &mut bytes,
        );
        let rows = size.height / capabilities.cell.height;
        if bytes.len() <= tmux::MAX_STRING || rows == 1 {
            return self.images.put(top..top + rows, left, &bytes, host);
        }
        // Six rows are whole sixels, and leave no seam.
        let half = if rows > sixel::BAND { (rows / 2).next_multiple_of(sixel::BAND) } else { 1 };
        for rows in [0..half, half..rows] {
            self.send(top + rows.start, left, &rows_of(bitmap, rows, capabilities.cell), host);
        }
    }
}

fn is_free(row: Row, cols: &Range<Col>, host: &HostScreen) -> bool {
    let cells = host.shown[row.0].cells.iter().take(cols.end.0).skip(cols.start.0);
    !cells.copied().any(is_text)
}

fn rows_of(bitmap: &Bitmap, rows: Range<usize>, cell: PixelSize) -> Bitmap {
    let size = PixelSize::new(bitmap.size().width, rows.len() * cell.height);
    bitmap.crop(0, rows.start * cell.height, size)
}
