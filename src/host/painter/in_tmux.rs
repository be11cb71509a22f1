//! Sixel for a tmux that has it, and so keeps the images and draws them itself.
//!
//! tmux drops a whole image when text touches one of its cells, or one of its rows is erased.

use std::ops::Range;

use super::Painter;
use super::images::runs;
use super::lines::is_text;
use crate::host::graphics::sixel;
use crate::host::tmux;
use crate::picture::{Bitmap, PixelSize};
use crate::vt::{Col, Row};

impl Painter {
    /// Rows that have text among their pixels get none.
    pub(super) fn show_in_tmux(&mut self, top: Row, left: Col, bitmap: &Bitmap) {
        let (cell, size) = (self.outlet.cell, bitmap.size());
        let cols = left..left + size.width / cell.width;
        let is_free: Vec<_> =
            (0..size.height / cell.height).map(|row| self.is_free(top + row, &cols)).collect();
        for rows in runs(&is_free, |&is_free| is_free) {
            let band = self.rows_of(bitmap, rows.clone());
            for (x, y, tile) in band.tiles(self.outlet.sixel_limits.area, cell) {
                self.send_to_tmux(top + rows.start + y / cell.height, left + x / cell.width, &tile);
            }
        }
    }

    pub(super) fn is_free(&self, row: Row, cols: &Range<Col>) -> bool {
        let cells = self.shown[row.0].cells.iter().take(cols.end.0).skip(cols.start.0);
        !cells.copied().any(is_text)
    }

    fn send_to_tmux(&mut self, top: Row, left: Col, bitmap: &Bitmap) {
        let (size, mut bytes) = (bitmap.size(), Vec::new());
        // tmux rounds the height up to whole sixels, which would reach into the text below.
        let height = size.height - size.height % sixel::BAND;
        let cropped = bitmap.crop(0, 0, PixelSize { height, ..size });
        let registers = self.outlet.sixel_limits.registers;
        sixel::encode_on(self.outlet.paper(), &cropped, registers, &mut bytes);
        let rows = size.height / self.outlet.cell.height;
        if bytes.len() <= tmux::MAX_STRING || rows == 1 {
            return self.put_image(top..top + rows, left, &bytes);
        }
        // Six rows are whole sixels, and leave no seam.
        let half = if rows > sixel::BAND { (rows / 2).next_multiple_of(sixel::BAND) } else { 1 };
        for rows in [0..half, half..rows] {
            self.send_to_tmux(top + rows.start, left, &self.rows_of(bitmap, rows));
        }
    }

    fn rows_of(&self, bitmap: &Bitmap, rows: Range<usize>) -> Bitmap {
        let height = self.outlet.cell.height;
        bitmap.crop(
            0,
            rows.start * height,
            PixelSize::new(bitmap.size().width, rows.len() * height),
        )
    }
}
