//! Shows a screen on a terminal that we know nothing about, not even its size: each row that has
//! changed is written whole, at its own address.

use std::io::Write;

use super::protocols::sixel;
use super::screen::sgr;
use super::{Capabilities, Graphics, text_art};
use crate::picture::Indexed;
use crate::scene::{Budget, Compositor, PixelGrid, Scene, Strip, StripRule, Version};
use crate::vt::{Cell, Content, Line, LineSize, Position, Style, Symbols};

pub struct Mirror {
    capabilities: Capabilities,
    compositor: Compositor,
    /// Each row's cells without its picture, and what that picture was.
    shown: Vec<(Vec<Cell>, LineSize, Option<Version>)>,
    /// The rows whose pictures there was no time to finish.
    drafts: Vec<usize>,
    cursor: Option<Position>,
}

impl Mirror {
    /// The alternate screen, with no wrapping, so that a narrower terminal only crops.
    pub const GREETING: &[u8] = b"\x1b[?1049h\x1b[?7l\x1b[m\x1b[H\x1b[2J\x1b[?25l";
    pub const FAREWELL: &[u8] = b"\x18\x1b[m\x1b[?1l\x1b[?7h\x1b[?25h\x1b[?1049l";

    pub fn new(graphics: Graphics) -> Self {
        let capabilities = Capabilities::unknown(graphics);
        Self {
            capabilities,
            compositor: Compositor::new(capabilities.theme),
            shown: Vec::new(),
            drafts: Vec::new(),
            cursor: None,
        }
    }

    /// The next frame is of another terminal, and is written whole.
    pub fn start_over(&mut self) {
        *self = Self::new(self.capabilities.graphics);
    }

    /// Whether a picture is unfinished, and more frames should follow.
    pub fn has_drafts(&self) -> bool {
        !self.drafts.is_empty()
    }

    /// `lines` may refer to the scene's pictures and symbols.
    pub fn frame(
        &mut self,
        lines: &[Line],
        cursor: Option<Position>,
        cols: usize,
        scene: &Scene,
    ) -> Vec<u8> {
        let mut out = Vec::new();
        if (lines.len(), cols) != (self.shown.len(), self.capabilities.cols) {
            self.shown = vec![Default::default(); lines.len()];
            self.drafts.clear();
            self.capabilities.cols = cols;
            out.extend_from_slice(b"\x1b[2J");
        }
        self.compositor.begin_frame();
        self.compositor.set_budget(Budget::Brief);
        if self.has_drafts() && self.compositor.refine(scene) {
            self.drafts.drain(..).for_each(|row| self.shown[row].2 = None);
        }
        let look = |line: &Line| {
            let version = line.slices.as_ref().map(|slices| Version::of(slices, scene));
            (line.used_cells().to_vec(), line.size, version)
        };
        let rule = StripRule::new(PixelGrid::pixels(self.capabilities.cell, cols));
        for (rows, strip) in rule.walk(lines) {
            let looks: Vec<_> = lines[rows.clone()].iter().map(look).collect();
            if self.shown[rows.clone()] != looks[..] {
                let strip = strip.filter(|strip| strip.width() > 0);
                self.write_rows(rows.start, &lines[rows.clone()], strip, scene, &mut out);
                self.drafts.retain(|row| !rows.contains(row));
                if self.compositor.take_draft_flag() {
                    self.drafts.extend(rows.clone());
                }
                self.shown.splice(rows, looks);
            }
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
        scene: &Scene,
        out: &mut Vec<u8>,
    ) {
        let is_sixel = self.capabilities.graphics == Graphics::Sixel;
        let art = strip.as_ref().filter(|_| !is_sixel).map(|strip| {
            (strip, text_art::draw(strip, scene, &mut self.compositor, self.capabilities))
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
                scene.screen.symbols(),
                out,
            );
        }
        if let Some(mut strip) = strip.filter(|_| is_sixel) {
            // An image in the last row would scroll the screen.
            strip.lines.truncate(self.shown.len() - 1 - top);
            if !strip.lines.is_empty() {
                let _ = write!(out, "\x1b[{};{}H", top + 1, strip.cols.start.0 + 1);
                let mut bitmap = self.compositor.compose(&strip, scene, self.capabilities.grid());
                strip.make_way_for_text(lines, self.capabilities.cell, &mut bitmap);
                bitmap.harden(self.capabilities.paper());
                sixel::encode(&bitmap, Indexed::MAX_COLORS, out);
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
