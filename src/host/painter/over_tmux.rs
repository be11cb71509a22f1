//! Sixel for the terminal around a tmux that knows nothing of it.
//!
//! tmux gets the picture as characters, which stay in its history and come back when it redraws.
//! The pixels are laid over those a moment later, when tmux has drawn them.

use std::borrow::Cow;
use std::io::Write;

use super::Painter;
use super::images::runs;
use crate::host::graphics::sixel;
use crate::host::{Overlay, tmux};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::terminal::{Lattice, Strip, Terminal};
use crate::vt::{Cell, Col, Line, Position, Size};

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
        let window = self.visible_window(screen, overlay);
        let mut aim = Aim {
            corner: pane
                .and_then(|pane| pane.corner)
                .map(|at| Position { row: at.row + top, ..at }),
            cursor: window.cursor,
            has_saved_cursor: false,
        };
        let (cell, limits, mut row) = (self.outlet.cell, self.outlet.sixel_limits, 0);
        // The last row is left to the characters, for pixels there would scroll the terminal.
        let lines = &window.lines[..window.lines.len().min(self.framing.host.rows - 1 - top)];
        self.rub_out_laid_pixels(lines, &mut aim, &mut out);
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
                let mut bytes = aim.at(row + y / cell.height, strip.cols.start.0 + x / cell.width);
                sixel::encode(&piece, limits.registers, &mut bytes);
                pass_through(bytes, &mut out);
            }
            row += strip.lines.len();
            let cols = self.laid.map_or(0, |laid| laid.cols).max(strip.cols.end.0);
            self.laid = Some(Size { cols, rows: row });
        }
        out
    }

    /// Pixels may be left where no picture is any more.
    pub(super) fn doubt_laid_pixels(&mut self) {
        self.owes_pixels |= self.laid.is_some();
    }

    /// tmux blanks a cell by EL, after which xterm only hides its pixels. A space removes them.
    fn rub_out_laid_pixels(&mut self, lines: &[Cow<Line>], aim: &mut Aim, out: &mut Vec<u8>) {
        let Some(laid) = self.laid.take() else { return };
        let mut bytes = Vec::new();
        for (row, line) in lines.iter().enumerate().take(laid.rows) {
            let is_bare = |col| {
                line.cell(col) == Cell::BLANK
                    && !line.picture.as_ref().is_some_and(|picture| picture.covers(col))
            };
            let bare: Vec<_> = (0..laid.cols.min(self.size.cols)).map(Col).map(is_bare).collect();
            for cols in runs(&bare, |&bare| bare) {
                bytes.extend(aim.at(row, cols.start));
                let _ = write!(bytes, "\x1b[m{:1$}", "", cols.len());
            }
        }
        if !bytes.is_empty() {
            pass_through(bytes, out);
        }
    }

    /// The characters must not show through.
    fn paper_under(&self, strip: &Strip) -> Bitmap {
        let (cell, paper) = (self.outlet.cell, self.outlet.paper());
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

/// Moves the cursor of the terminal around tmux.
struct Aim {
    /// Where our first cell is on that terminal, if tmux could be asked.
    corner: Option<Position>,
    /// Ours, which is where tmux should have put the terminal's by now.
    cursor: Position,
    has_saved_cursor: bool,
}

impl Aim {
    fn at(&mut self, row: usize, col: usize) -> Vec<u8> {
        // tmux sends the cursor home after each string, so only the first can save it.
        let is_saved = std::mem::replace(&mut self.has_saved_cursor, true);
        let mut bytes = if is_saved { b"\x1b8" } else { b"\x1b7" }.to_vec();
        if let Some(corner) = self.corner {
            let _ = write!(bytes, "\x1b[{};{}H", corner.row.0 + row + 1, corner.col.0 + col + 1);
        } else {
            step(self.cursor.row.0, row, ['A', 'B'], &mut bytes);
            step(self.cursor.col.0, col, ['D', 'C'], &mut bytes);
        }
        bytes
    }
}

fn pass_through(mut bytes: Vec<u8>, out: &mut Vec<u8>) {
    bytes.extend_from_slice(b"\x1b8");
    out.extend(tmux::wrap(&bytes));
}

fn step(from: usize, to: usize, [back, forward]: [char; 2], out: &mut Vec<u8>) {
    if from != to {
        let _ = write!(out, "\x1b[{}{}", from.abs_diff(to), if to < from { back } else { forward });
    }
}
