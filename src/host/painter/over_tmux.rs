//! Sixel for the terminal around a tmux that knows nothing of it.
//!
//! tmux gets the picture as characters, which stay in its history and come back when it redraws.
//! The pixels are laid over those a moment later, when tmux has drawn them.

use std::io::Write;

use super::Painter;
use crate::host::graphics::sixel;
use crate::host::{Overlay, tmux};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::terminal::{Lattice, Strip, Terminal};

/// Keeps a piece under the megabyte that tmux takes in one string.
const MAX_PIECE_AREA: usize = 300_000;

impl Painter {
    pub fn owes_pixels(&self) -> bool {
        self.owes_pixels
    }

    pub fn lay_pixels_over_tmux(&mut self, terminal: &Terminal, overlay: &Overlay) -> Vec<u8> {
        let (screen, mut out) = (terminal.screen(), Vec::new());
        if !std::mem::take(&mut self.owes_pixels) {
            return out;
        }
        let pane = tmux::Pane::ask();
        if pane.as_ref().is_some_and(|pane| !pane.is_active) {
            return out;
        }
        let top = self.writer.whereabouts().top.0;
        let corner = pane.and_then(|pane| pane.corner);
        let window = self.visible_window(screen, overlay);
        let (cell, limits, mut row) = (self.outlet.cell, self.outlet.sixel_limits, 0);
        // The last row is left to the characters, for pixels there would scroll the terminal.
        let lines = &window.lines[..window.lines.len().min(self.framing.host.rows - 1 - top)];
        while row < lines.len() {
            let Some(strip) = Strip::leading(
                lines[row..].iter().map(|line| line.picture.as_deref()),
                self.size.cols,
            ) else {
                row += 1;
                continue;
            };
            let picture =
                self.compositor.compose(&strip, terminal, Lattice::pixels(cell, self.size.cols));
            let mut bitmap = self.paper_under(&strip);
            bitmap.overlay(0, 0, &picture);
            let height = limits.area.height.min(MAX_PIECE_AREA / bitmap.size().width.max(1));
            for (x, y, piece) in bitmap.tiles(PixelSize::new(limits.area.width, height), cell) {
                let (down, across) = (row + y / cell.height, strip.cols.start.0 + x / cell.width);
                // tmux sends the cursor home after each piece, so only the first can save it.
                let mut bytes = if out.is_empty() { b"\x1b7" } else { b"\x1b8" }.to_vec();
                if let Some(corner) = corner {
                    let (line, col) = (corner.row.0 + top + down, corner.col.0 + across);
                    let _ = write!(bytes, "\x1b[{};{}H", line + 1, col + 1);
                } else {
                    // By now tmux should have put the terminal's cursor where ours is.
                    step(window.cursor.row.0, down, ['A', 'B'], &mut bytes);
                    step(window.cursor.col.0, across, ['D', 'C'], &mut bytes);
                }
                sixel::encode(&piece, limits.registers, &mut bytes);
                bytes.extend_from_slice(b"\x1b8");
                out.extend(tmux::wrap(&bytes));
            }
            row += strip.lines.len();
        }
        out
    }

    /// The characters must not show through.
    fn paper_under(&self, strip: &Strip) -> Bitmap {
        let (cell, paper) =
            (self.outlet.cell, self.outlet.host_colors.unwrap_or(self.outlet.theme).paper);
        let mut bitmap = Bitmap::filled(
            PixelSize::new(strip.width() * cell.width, strip.lines.len() * cell.height),
            Pixel::CLEAR,
        );
        for (row, line) in strip.lines.iter().enumerate() {
            for col in (0..strip.width()).filter(|&col| line.covers(strip.cols.start + col)) {
                bitmap.fill(col * cell.width, row * cell.height, cell, Pixel::opaque(paper));
            }
        }
        bitmap
    }
}

fn step(from: usize, to: usize, [back, forward]: [char; 2], out: &mut Vec<u8>) {
    if from != to {
        let _ = write!(out, "\x1b[{}{}", from.abs_diff(to), if to < from { back } else { forward });
    }
}
