//! Sixel for the terminal around a tmux that knows nothing of it.
//!
//! tmux gets the picture as characters, which stay in its history and come back when it redraws.
//! The pixels are laid over those a moment later, when tmux has drawn them.

use std::io::Write;

use super::characters::Characters;
use super::{Backend, StripJob, Visible};
use crate::host::protocols::sixel;
use crate::host::screen::{Change, HostScreen, runs};
use crate::host::{Capabilities, tmux};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::scene::{Compositor, PixelGrid, Scene, Strip, StripRule};
use crate::vt::{Cell, Col, Position, Row, Size, Symbols};

/// Keeps a piece under the megabyte that tmux takes in one string.
const MAX_PIECE_AREA: usize = 300_000;

#[derive(Default)]
pub struct OverTmux {
    owes_pixels: bool,
    /// The characters under the pixels show an earlier state of the picture.
    has_outdated_characters: bool,
    /// The top left part of the screen that may hold pixels, however it has scrolled.
    area_with_pixels: Option<Size>,
}

impl Backend for OverTmux {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        self.owes_pixels |= job.change != Change::None;
        // Characters that changed would wipe the pixels over them, and an animation would flicker.
        if job.change == Change::Pixels {
            self.has_outdated_characters = true;
            job.change = Change::None;
        }
        let written = host.writer.out.len();
        Characters.paint_strip(job, host);
        self.owes_pixels |= host.writer.out.len() > written && job.strip.reaches_beneath_text();
    }

    fn begin_frame(&mut self, host: &mut HostScreen, is_final: bool) {
        if is_final && std::mem::take(&mut self.has_outdated_characters) {
            host.outdate_pictures();
        }
    }

    fn vacate_row(&mut self, _: Row, _: &mut HostScreen, _: &Symbols) {
        self.screen_replaced();
    }

    /// Pixels may be left where no picture is any more.
    fn screen_replaced(&mut self) {
        self.owes_pixels |= self.area_with_pixels.is_some();
    }

    /// tmux may move rows by drawing its characters again.
    fn pictures_moved(&mut self) {
        self.owes_pixels = true;
    }

    fn owes_pixels(&self) -> bool {
        self.owes_pixels
    }

    fn send_late_pixels(
        &mut self,
        visible: &Visible,
        scene: &Scene,
        compositor: &mut Compositor,
        host: &HostScreen,
    ) -> Vec<u8> {
        let mut out = Vec::new();
        if !std::mem::take(&mut self.owes_pixels) {
            return out;
        }
        let pane = tmux::Pane::ask();
        if pane.as_ref().is_some_and(|pane| !pane.is_active) {
            return out;
        }
        let top = host.writer.host_cursor().top.0;
        let corner =
            pane.and_then(|pane| pane.corner).map(|at| Position { row: at.row + top, ..at });
        let mut aim = Aim { corner, cursor: visible.cursor, has_saved_cursor: false };
        self.rub_out(visible, host.size.cols, &mut aim, &mut out);
        let (cell, limits) = (host.capabilities.cell, host.capabilities.sixel_limits);
        let grid = PixelGrid::pixels(cell, host.size.cols);
        for (rows, strip) in StripRule::new(grid).walk(&visible.lines) {
            let Some(strip) = strip else { continue };
            let mut bitmap = paper_under(&strip, host.capabilities);
            bitmap.overlay(0, 0, &compositor.compose(&strip, scene, grid));
            strip.make_way_for_text(&visible.lines[rows.clone()], cell, &mut bitmap);
            let height = limits.area.height.min(MAX_PIECE_AREA / bitmap.size().width.max(1));
            for (x, y, piece) in bitmap.tiles(PixelSize::new(limits.area.width, height), cell) {
                let mut bytes =
                    aim.at(rows.start + y / cell.height, strip.cols.start.0 + x / cell.width);
                sixel::encode(&piece, limits.registers, &mut bytes);
                pass_through(bytes, &mut out);
            }
            let cols = self.area_with_pixels.map_or(0, |area| area.cols).max(strip.cols.end.0);
            self.area_with_pixels = Some(Size { cols, rows: rows.end });
        }
        out
    }
}

impl OverTmux {
    /// tmux blanks a cell by EL, after which xterm only hides its pixels. A space removes them.
    fn rub_out(&mut self, visible: &Visible, screen_cols: usize, aim: &mut Aim, out: &mut Vec<u8>) {
        let Some(area) = self.area_with_pixels.take() else { return };
        let mut bytes = Vec::new();
        for (row, line) in visible.lines.iter().enumerate().take(area.rows) {
            let is_bare = |col| {
                line.cell(col) == Cell::BLANK
                    && !line.slices.as_ref().is_some_and(|slices| slices.covers(col))
            };
            let bare: Vec<_> = (0..area.cols.min(screen_cols)).map(Col).map(is_bare).collect();
            for cols in runs(&bare) {
                bytes.extend(aim.at(row, cols.start));
                let _ = write!(bytes, "\x1b[m{:1$}", "", cols.len());
            }
        }
        if !bytes.is_empty() {
            pass_through(bytes, out);
        }
    }
}

/// The characters must not show through.
fn paper_under(strip: &Strip, capabilities: Capabilities) -> Bitmap {
    let (cell, paper) = (capabilities.cell, Pixel::opaque(capabilities.paper()));
    let size = PixelSize::new(strip.width() * cell.width, strip.lines.len() * cell.height);
    let mut bitmap = Bitmap::filled(size, Pixel::CLEAR);
    for (row, line) in strip.lines.iter().enumerate() {
        for col in (0..strip.width()).filter(|&col| line.covers(strip.cols.start + col)) {
            bitmap.fill(col * cell.width, row * cell.height, cell, paper);
        }
    }
    bitmap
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
