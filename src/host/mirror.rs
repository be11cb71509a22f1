//! Shows a screen on a terminal that we know nothing about, not even its size: each row that has
//! changed is written whole, at its own address.

use std::io::Write;

use super::graphics::{Graphics, Outlet, sixel, text_art};
use super::painter::sgr;
use crate::picture::Indexed;
use crate::terminal::{Compositor, Strip, Terminal, Version};
use crate::vt::{Cell, Content, Line, LineSize, Position, Style, Symbols};

pub struct Mirror {
    outlet: Outlet,
    compositor: Compositor,
    /// Each row's cells without its picture, and what that picture was.
    shown: Vec<(Vec<Cell>, LineSize, Option<Version>)>,
    cursor: Option<Position>,
}

impl Mirror {
    /// The alternate screen, with no wrapping, so that a narrower terminal only crops.
    pub const GREETING: &[u8] = b"\x1b[?1049h\x1b[?7l\x1b[m\x1b[H\x1b[2J\x1b[?25l";
    pub const FAREWELL: &[u8] = b"\x18\x1b[m\x1b[?1l\x1b[?7h\x1b[?25h\x1b[?1049l";

    pub fn new(graphics: Graphics) -> Self {
        let outlet = Outlet::unknown(graphics);
        Self { outlet, compositor: Compositor::new(outlet.theme), shown: Vec::new(), cursor: None }
    }

    /// The next frame is of another terminal, and is written whole.
    pub fn start_over(&mut self) {
        *self = Self::new(self.outlet.graphics);
    }

    /// `lines` may refer to `terminal`'s pages and symbols.
    pub fn frame(
        &mut self,
        lines: &[Line],
        cursor: Option<Position>,
        cols: usize,
        terminal: &Terminal,
    ) -> Vec<u8> {
        let mut out = Vec::new();
        if (lines.len(), cols) != (self.shown.len(), self.outlet.cols) {
            (self.shown, self.outlet.cols) = (vec![Default::default(); lines.len()], cols);
            out.extend_from_slice(b"\x1b[2J");
        }
        let mut row = 0;
        while row < lines.len() {
            let strip =
                Strip::leading(lines[row..].iter().map(|line| line.picture.as_deref()), cols);
            let rows = row..row + strip.as_ref().map_or(1, |strip| strip.lines.len());
            let look = |line: &Line| {
                (
                    line.used_cells().to_vec(),
                    line.size,
                    line.picture.as_ref().map(|picture| Version::of(picture, terminal)),
                )
            };
            let looks: Vec<_> = lines[rows.clone()].iter().map(look).collect();
            if self.shown[rows.clone()] != looks[..] {
                self.write_rows(
                    row,
                    &lines[rows.clone()],
                    strip.filter(|strip| strip.width() > 0),
                    terminal,
                    &mut out,
                );
                self.shown.splice(rows.clone(), looks);
            }
            row = rows.end;
        }
        if std::mem::replace(&mut self.cursor, cursor) != cursor || !out.is_empty() {
            out.splice(..0, *b"\x1b[?25l");
            cursor
                .into_iter()
                .for_each(|at| _ = write!(out, "\x1b[{};{}H\x1b[?25h", at.row.0 + 1, at.col.0 + 1));
        }
        out
    }

    fn write_rows(
        &mut self,
        top: usize,
        lines: &[Line],
        strip: Option<Strip>,
        terminal: &Terminal,
        out: &mut Vec<u8>,
    ) {
        let is_sixel = self.outlet.graphics == Graphics::Sixel;
        let art = strip.as_ref().filter(|_| !is_sixel).map(|strip| {
            (strip, text_art::draw(strip, terminal, &mut self.compositor, self.outlet))
        });
        for (index, line) in lines.iter().enumerate() {
            let _ = write!(out, "\x1b[{}H\x1b[2K", top + index + 1);
            if line.size != LineSize::Single || self.shown[top + index].1 != LineSize::Single {
                out.extend_from_slice(line.size.sequence());
            }
            let overlaid = art.as_ref().map(|(strip, art)| {
                text_art::lay_over(line, strip.lines[index], strip.cols.start, &art[index])
            });
            write_cells(
                overlaid.as_ref().unwrap_or(line).used_cells(),
                terminal.screen().symbols(),
                out,
            );
        }
        if let Some(mut strip) = strip.filter(|_| is_sixel) {
            // An image in the last row would scroll the screen.
            strip.lines.truncate(self.shown.len() - 1 - top);
            if !strip.lines.is_empty() {
                let _ = write!(out, "\x1b[{};{}H", top + 1, strip.cols.start.0 + 1);
                sixel::encode(
                    &self.compositor.compose(&strip, terminal, self.outlet.lattice()),
                    Indexed::MAX_COLORS,
                    out,
                );
            }
        }
    }
}

/// Writes `cells` as text and SGR, from the plain style and back to it.
pub fn write_cells(cells: &[Cell], symbols: &Symbols, out: &mut Vec<u8>) {
    let (mut pen, mut text) = (Style::PLAIN, String::new());
    for cell in cells.iter().filter(|cell| cell.content != Content::WIDE_TAIL) {
        if cell.style != pen {
            sgr::change(std::mem::replace(&mut pen, cell.style), cell.style, symbols, false, out);
        }
        text.clear();
        symbols.push_text(cell.content, &mut text);
        out.extend_from_slice(if text.is_empty() { b" " } else { text.as_bytes() });
    }
    if pen != Style::PLAIN {
        sgr::reset(pen, out);
    }
}
