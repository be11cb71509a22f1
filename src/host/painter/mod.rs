//! Makes the host show a scene, by sending what differs from our copy of the host's screen.
//!
//! The lines that scrolled off since the last frame and the screen form one document, which is
//! painted from top to bottom while the host scrolls. So each line reaches its history once.

mod alternate;
mod document;
mod framing;
mod modes;
mod resizing;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::collections::VecDeque;

use super::backends::{self, Backend, Visible};
use super::screen::{HostScreen, ShownLine};
use super::{Capabilities, Overlay};
use crate::scene::{Budget, Compositor, Scene};
use crate::terminal::Painted;
use crate::vt::ColorSlot;
use crate::vt::{Content, Effect, Position, Row, Screen, ScrollbackChange, Size, Stamp};
use alternate::Parked;
use framing::Framing;
use modes::HostModes;

/// A frame this small is drawn at once anyway, and is mostly the echo of a key.
const SMALL_FRAME: usize = 128;

/// Why a frame is painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// The child has paused.
    Settled,
    /// The main screen's lines cannot wait, even if something covers them.
    Flush,
    /// No other may follow, so there must be no drafts.
    Last,
    /// The scene's main screen is not to reach the host's. Only the overlay's cover is painted.
    CoverOnly,
}

pub struct Painter {
    host: HostScreen,
    backend: Box<dyn Backend>,
    compositor: Compositor,
    framing: Framing,
    modes: HostModes,
    parked: Option<Parked>,
    is_covered: bool,
    /// The window has changed, and it is not yet known where the main screen's pictures lie.
    pictures_wait: bool,
    /// For the lines that stay on the screen in this frame.
    budget: Budget,
    refresh_count: u64,
}

impl Painter {
    pub fn new(size: Size, capabilities: Capabilities) -> Self {
        let mut painter = Self {
            host: HostScreen::new(size, capabilities),
            backend: backends::choose(capabilities),
            compositor: Compositor::new(capabilities.theme),
            framing: Framing::new(size),
            modes: HostModes::default(),
            parked: None,
            is_covered: false,
            pictures_wait: false,
            budget: Budget::Brief,
            refresh_count: 0,
        };
        painter.set_capabilities(capabilities);
        painter
    }

    pub fn capabilities(&self) -> Capabilities {
        self.host.capabilities
    }

    /// The pictures on the screen are drawn again if they would look different.
    pub fn set_capabilities(&mut self, capabilities: Capabilities) {
        self.framing.has_double_lines = capabilities.has_double_lines;
        self.host.writer.fit_to(capabilities);
        let old = std::mem::replace(&mut self.host.capabilities, capabilities);
        if (old.graphics, old.transport) != (capabilities.graphics, capabilities.transport) {
            self.backend = backends::choose(capabilities);
        }
        if !old.draws_like(capabilities) {
            self.forget_pictures();
        }
    }

    pub fn forget_pictures(&mut self) {
        self.compositor = Compositor::new(self.host.capabilities.theme);
        self.rows_of_both_screens().for_each(ShownLine::forget_picture_size);
    }

    pub fn distrust(&mut self) {
        self.rows_of_both_screens().for_each(ShownLine::distrust_own);
    }

    pub fn is_on_alternate_screen(&self) -> bool {
        self.parked.is_some()
    }

    /// Whether a picture is unfinished, and more frames should follow.
    pub fn has_drafts(&self) -> bool {
        self.host.shown.iter().filter_map(|line| line.picture.as_ref()).any(|shown| shown.is_draft)
    }

    /// Where the host should say that its cursor is. `None` on the alternate screen.
    pub fn host_cursor_row(&self) -> Option<Row> {
        let cursor = self.host.writer.host_cursor();
        self.parked.is_none().then(|| cursor.top + cursor.row.0)
    }

    pub fn has_set_color(&self, slot: ColorSlot) -> bool {
        self.modes.has_set_color(slot)
    }

    pub fn has_pictures(&self) -> bool {
        self.host.has_pictures()
    }

    pub fn owes_pixels(&self) -> bool {
        self.backend.owes_pixels()
    }

    /// What to add to the host's column and row to get the screen's.
    pub fn screen_offset(&self) -> (isize, isize) {
        let pan = if self.is_covered { Position::default() } else { self.framing.pan() };
        let top = self.host.writer.host_cursor().top;
        (pan.col.0 as isize, pan.row.0 as isize - top.0 as isize)
    }

    /// The bytes of the next frame. Under a cover, lines that have departed wait for a flush.
    pub fn paint(
        &mut self,
        scene: &Scene,
        overlay: &Overlay,
        effects: &[Effect],
        urgency: Urgency,
    ) -> (Vec<u8>, Painted) {
        let (screen, none) = (scene.screen, Overlay::default());
        self.begin_frame(scene, overlay, urgency);
        let uses_alternate = screen.is_alternate() || self.is_covered;
        let main_can_wait = match urgency {
            _ if !self.is_covered => screen.scrollback_changes().is_empty(),
            Urgency::Settled | Urgency::CoverOnly => true,
            Urgency::Flush | Urgency::Last => self.has_parked_up_to_date(screen),
        };
        if !uses_alternate || !main_can_wait {
            self.leave_alternate_screen();
        }
        let paints_main = self.parked.is_none() && urgency != Urgency::CoverOnly;
        if paints_main {
            self.paint_main_screen(scene, if uses_alternate { &none } else { overlay });
        }
        if uses_alternate {
            self.paint_alternate_screen(scene, overlay);
        }
        if paints_main {
            self.host.marks_sent = Stamp::fresh();
        }
        if self.has_drafts() && self.compositor.refine(scene) {
            self.outdate_drafts();
        }
        let painted = Painted { departed_lines: paints_main, pictures: !self.has_drafts() };
        (self.finish_frame(screen, overlay, effects), painted)
    }

    /// The bytes that [`Self::owes_pixels`] has announced.
    pub fn send_late_pixels(&mut self, scene: &Scene, overlay: &Overlay) -> Vec<u8> {
        let mut visible = self.visible_lines(scene.screen, overlay);
        // The last row is left to the characters, for pixels there would scroll the terminal.
        visible.lines.truncate(self.framing.host.rows - 1 - self.host.writer.host_cursor().top.0);
        self.compositor.begin_frame();
        self.compositor.set_budget(self.budget);
        let bytes =
            self.backend.send_late_pixels(&visible, scene, &mut self.compositor, &self.host);
        if self.compositor.take_draft_flag() {
            let rows = self.host.size.rows;
            self.host.pictures_mut(Row(0), rows).for_each(|shown| shown.is_draft = true);
        }
        bytes
    }

    /// After a line that was written to its end, the next program must find the wrap pending.
    pub fn hand_over(&mut self, screen: &Screen) -> Vec<u8> {
        let at = screen.cursor();
        let is_pending = screen.is_wrap_pending() && screen.size() == self.host.size;
        if let Some(line) = screen.lines().nth(at.row.0).filter(|_| is_pending) {
            let start = at.col - usize::from(line.cell(at.col).content == Content::WIDE_TAIL);
            let cells = line.excerpt(start..at.col + 1);
            self.host.writer.put_cells(at.row, start, &cells, screen.symbols());
        }
        std::mem::take(&mut self.host.writer.out)
    }

    /// The bytes that put the host's modes back.
    pub fn restore(&mut self) -> Vec<u8> {
        self.leave_alternate_screen();
        let mut bytes = self.end_backends_frame();
        self.modes.restore(&mut self.host.writer.out);
        bytes.append(&mut self.host.writer.out);
        bytes
    }

    /// What would put the modes and the main screen back. Nothing changes here.
    pub fn undo(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.modes.clone().restore(&mut out);
        if self.is_on_alternate_screen() {
            out.extend_from_slice(b"\x1b[?1049l");
        }
        out
    }

    fn begin_frame(&mut self, scene: &Scene, overlay: &Overlay, urgency: Urgency) {
        let is_last = urgency == Urgency::Last;
        self.is_covered = overlay.cover.is_some();
        self.pictures_wait &= !is_last;
        self.framing.needs_black = scene.is_dos && !self.host.capabilities.theme.paper.is_dark();
        self.budget = if is_last { Budget::Unlimited } else { Budget::Brief };
        self.compositor.begin_frame();
        let is_final = is_last || !scene.screen.scrollback_changes().is_empty();
        self.backend.begin_frame(&mut self.host, is_final);
    }

    fn finish_frame(&mut self, screen: &Screen, overlay: &Overlay, effects: &[Effect]) -> Vec<u8> {
        let uploads = self.end_backends_frame();
        let mut frame = std::mem::take(&mut self.host.writer.out);
        let is_large = frame.len() > SMALL_FRAME;
        if is_large {
            let hide_cursor = if self.modes.hide_cursor() { "\x1b[?25l" } else { "" };
            frame.splice(..0, ["\x1b[?2026h", hide_cursor].concat().bytes());
        }
        self.modes.mirror(screen, overlay, self.host.capabilities, &mut frame);
        if is_large {
            frame.extend_from_slice(b"\x1b[?2026l");
        }
        for effect in effects {
            self.modes.perform(effect, &mut frame);
        }
        frame.splice(..0, uploads);
        frame
    }

    fn end_backends_frame(&mut self) -> Vec<u8> {
        self.host.writer.reset_pen();
        let none = VecDeque::new();
        let parked = self.parked.as_ref().map_or(&none, |parked| &parked.shown);
        let uploads = self.backend.end_frame(&mut self.host, parked);
        self.host.images_in_history.clear();
        uploads
    }

    fn outdate_drafts(&mut self) {
        let pictures = self.host.shown.iter_mut().filter_map(|line| line.picture.as_mut());
        pictures.filter(|shown| shown.is_draft).for_each(|shown| shown.version = None);
    }

    fn rows_of_both_screens(&mut self) -> impl Iterator<Item = &mut ShownLine> {
        let parked = self.parked.iter_mut().flat_map(|parked| &mut parked.shown);
        self.host.shown.iter_mut().chain(parked)
    }

    fn main_lines<'a>(&mut self, screen: &'a Screen, overlay: &'a Overlay) -> Visible<'a> {
        let (lines, cursor) = screen.main();
        self.framing.visible(screen, lines.collect(), cursor, overlay)
    }

    fn visible_lines<'a>(&mut self, screen: &'a Screen, overlay: &'a Overlay) -> Visible<'a> {
        match &overlay.cover {
            Some(cover) => Visible {
                lines: cover.iter().map(|line| self.framing.cover_line(line)).collect(),
                cursor: Position::default(),
            },
            None => {
                self.framing.visible(screen, screen.lines().collect(), screen.cursor(), overlay)
            }
        }
    }

    /// Whether the text of the main screen is still what was painted.
    fn has_parked_up_to_date(&mut self, screen: &Screen) -> bool {
        let none = Overlay::default();
        let Visible { lines, cursor } = self.main_lines(screen, &none);
        self.parked.as_ref().is_some_and(|parked| {
            let mut rows = lines.iter().zip(&parked.shown).take(screen.size().rows);
            rows.all(|(line, shown)| shown.shows_text_of(line))
                && screen.scrollback_changes().is_empty()
                && cursor.row == parked.host_cursor.row
        })
    }

    fn paint_main_screen(&mut self, scene: &Scene, overlay: &Overlay) {
        let (screen, mut document) = (scene.screen, Vec::new());
        let (cols, Visible { lines, cursor }) =
            (screen.size().cols, self.main_lines(screen, overlay));
        self.set_rows(lines.len());
        for change in screen.scrollback_changes() {
            match change {
                ScrollbackChange::Scrolled(line) => document.push(self.framing.line(line, cols)),
                ScrollbackChange::Cleared(lines) => {
                    document.extend(self.framing.cleared(lines, cols, self.host.size.rows));
                    self.paint_document(&std::mem::take(&mut document), scene);
                    self.host.clear();
                    self.backend.screen_replaced();
                }
                ScrollbackChange::HistoryErased => {
                    // Lines that scrolled off just before belong to that history.
                    for _ in document.drain(..).take(self.host.size.rows) {
                        self.host.scroll();
                    }
                    self.host.writer.raw(b"\x1b[3J");
                }
            }
        }
        document.extend(lines);
        self.paint_document(&document, scene);
        self.host.writer.move_to(cursor.row, cursor.col);
    }

    fn paint_alternate_screen(&mut self, scene: &Scene, overlay: &Overlay) {
        self.enter_alternate_screen();
        let refresh_count = scene.screen.refresh_count();
        if std::mem::replace(&mut self.refresh_count, refresh_count) != refresh_count {
            self.host.shown.iter_mut().for_each(ShownLine::distrust);
        }
        let Visible { mut lines, cursor } = self.visible_lines(scene.screen, overlay);
        lines.resize_with(self.host.size.rows, Cow::default);
        self.paint_document(&lines, scene);
        self.host.writer.move_to(cursor.row, cursor.col);
    }

    fn set_rows(&mut self, rows: usize) {
        self.host.set_size(Size { cols: self.framing.host.cols, rows });
    }
}
