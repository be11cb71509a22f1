//! Makes the host show the emulated screen, by sending what differs from a copy of the host's.
//!
//! The lines that scrolled off since the last frame and the screen form one document, which is
//! painted from top to bottom while the host scrolls. So each line reaches its history once.

mod images;
mod lines;
mod modes;
mod pictures;
mod sgr;
#[cfg(test)]
mod tests;
mod writer;

use std::collections::VecDeque;

use super::graphics::Outlet;
use super::graphics::kitty::{Kitty, Placement};
use super::{Overlay, Urgency};
use crate::terminal::{Compositor, Strip, Terminal};
use crate::vt::{Col, Content, Departure, Effect, Line, Row, Screen, Size};
use images::SentImage;
use lines::ShownLine;
use modes::HostModes;
use writer::Writer;

/// A frame this small is drawn at once anyway, and is mostly the echo of a key.
const SMALL_FRAME: usize = 128;

/// What the host's main screen holds while its alternate screen shows.
struct Parked {
    shown: VecDeque<ShownLine>,
    cursor_row: Row,
    reached: Row,
    /// xterm forgets its oldest images, also for those of the other screen.
    may_have_lost_images: bool,
}

impl Parked {
    /// Whether the text of the main screen is still what was painted.
    fn shows(&self, screen: &Screen) -> bool {
        let (lines, cursor) = screen.main();
        let is_same = |(line, shown): (&Line, &ShownLine)| shown.shows_text_of(line);
        screen.departures().is_empty()
            && cursor.row == self.cursor_row
            && lines.zip(&self.shown).all(is_same)
    }
}

pub struct Painter {
    size: Size,
    outlet: Outlet,
    writer: Writer,
    shown: VecDeque<ShownLine>,
    parked: Option<Parked>,
    modes: HostModes,
    refresh_count: u64,
    compositor: Compositor,
    sent: Option<SentImage>,
    kitty: Kitty,
    /// Kitty placements to delete once their successors show.
    stale: Vec<Placement>,
}

impl Painter {
    pub fn new(size: Size, outlet: Outlet) -> Self {
        Self {
            size,
            outlet,
            writer: Writer::new(size),
            shown: blank_lines(size),
            parked: None,
            modes: HostModes::default(),
            refresh_count: 0,
            compositor: Compositor::new(outlet.theme),
            sent: None,
            kitty: Kitty::default(),
            stale: Vec::new(),
        }
    }

    pub fn outlet(&self) -> Outlet {
        self.outlet
    }

    /// The pictures on the screen are drawn again in the new way.
    pub fn set_outlet(&mut self, outlet: Outlet) {
        let old = std::mem::replace(&mut self.outlet, outlet);
        if (Outlet { pixel_mouse: outlet.pixel_mouse, ..old }) != outlet {
            self.compositor = Compositor::new(outlet.theme);
            let parked = self.parked.iter_mut().flat_map(|parked| &mut parked.shown);
            self.shown.iter_mut().chain(parked).for_each(ShownLine::outdate_picture);
        }
    }

    /// Takes the host's main screen to hold what ours does, with the cursor in the same row. That
    /// is so at the start, and roughly so after both have rewrapped for a new size. Nothing is
    /// sent for a line until it changes, so a host that rewraps differently loses nothing.
    pub fn adopt(&mut self, screen: &Screen) {
        self.size = screen.size();
        let main = self.parked.as_mut().map_or(&mut self.shown, |parked| &mut parked.shown);
        let mut old = std::mem::take(main);
        let (lines, cursor) = screen.main();
        *main = lines.map(|line| ShownLine::presumed(line, &mut old)).collect();
        self.writer.assume(self.size, cursor.row, cursor.row);
        if let Some(parked) = &mut self.parked {
            (parked.cursor_row, parked.reached) = (cursor.row, cursor.row);
            self.shown.resize_with(self.size.rows, ShownLine::default);
            self.shown.iter_mut().for_each(ShownLine::distrust);
        }
    }

    pub fn is_on_alternate_screen(&self) -> bool {
        self.parked.is_some()
    }

    /// The bytes of the next frame. Under a cover, lines that have departed wait for a flush.
    pub fn paint(
        &mut self,
        terminal: &mut Terminal,
        overlay: &Overlay,
        effects: &[Effect],
        urgency: Urgency,
    ) -> Vec<u8> {
        let screen = terminal.screen();
        let uses_alternate = screen.is_alternate() || overlay.cover.is_some();
        let main_can_wait = match overlay.cover {
            Some(_) => {
                urgency == Urgency::Settled
                    || self.parked.as_ref().is_some_and(|parked| parked.shows(screen))
            }
            None => screen.departures().is_empty(),
        };
        if !uses_alternate || !main_can_wait {
            self.leave_alternate_screen();
        }
        let (paints_main, none) = (self.parked.is_none(), Overlay::default());
        if paints_main {
            self.paint_main_screen(terminal, if uses_alternate { &none } else { overlay });
        }
        if uses_alternate {
            self.enter_alternate_screen();
            if std::mem::replace(&mut self.refresh_count, screen.refresh_count())
                != screen.refresh_count()
            {
                self.shown.iter_mut().for_each(ShownLine::distrust);
            }
            let document: Vec<_> = match &overlay.cover {
                Some(cover) => cover.iter().collect(),
                None => overlay.with_notice(screen.lines()).collect(),
            };
            self.paint_document(&document, terminal);
            self.writer.move_to(screen.cursor().row, screen.cursor().col);
        }
        self.writer.reset_pen();
        let frame = self.finish_frame(screen, overlay, effects);
        if paints_main {
            terminal.screen_mut().clear_departures();
        }
        frame
    }

    /// After a line that was written to its end, the next program must find the wrap pending.
    pub fn hand_over(&mut self, screen: &Screen) -> Vec<u8> {
        let at = screen.cursor();
        if let Some(line) = screen.lines().nth(at.row.0).filter(|_| screen.is_wrap_pending()) {
            let start = at.col - usize::from(line.cell(at.col).content == Content::WIDE_TAIL);
            self.writer.put_cells(
                at.row,
                start,
                &line.excerpt(start..at.col + 1),
                screen.symbols(),
            );
        }
        std::mem::take(&mut self.writer.out)
    }

    /// The bytes that put the host's modes back.
    pub fn restore(&mut self) -> Vec<u8> {
        self.leave_alternate_screen();
        self.writer.reset_pen();
        self.modes.restore(&mut self.writer.out);
        std::mem::take(&mut self.writer.out)
    }

    fn finish_frame(&mut self, screen: &Screen, overlay: &Overlay, effects: &[Effect]) -> Vec<u8> {
        let mut frame = std::mem::take(&mut self.writer.out);
        let is_large = frame.len() > SMALL_FRAME;
        if is_large {
            let hide_cursor = if self.modes.hide_cursor() { "\x1b[?25l" } else { "" };
            frame.splice(..0, ["\x1b[?2026h", hide_cursor].concat().bytes());
        }
        self.modes.mirror(screen, overlay, self.outlet.pixel_mouse, &mut frame);
        if is_large {
            frame.extend_from_slice(b"\x1b[?2026l");
        }
        effects.iter().for_each(|effect| self.modes.perform(effect, &mut frame));
        frame
    }

    fn paint_main_screen(&mut self, terminal: &Terminal, overlay: &Overlay) {
        let mut document = Vec::new();
        for departure in terminal.screen().departures() {
            match departure {
                Departure::Scrolled(line) => document.push(line),
                Departure::Cleared(lines) => {
                    document.extend(lines);
                    self.paint_document(&std::mem::take(&mut document), terminal);
                    self.writer.clear_screen();
                    self.shown = blank_lines(self.size);
                }
                Departure::HistoryErased => {
                    // Lines that scrolled off just before belong to that history.
                    for _ in document.drain(..).take(self.size.rows) {
                        self.writer.scroll();
                        self.scroll_shown();
                    }
                    self.writer.raw(b"\x1b[3J");
                }
            }
        }
        let (lines, cursor) = terminal.screen().main();
        document.extend(overlay.with_notice(lines));
        self.paint_document(&document, terminal);
        self.writer.move_to(cursor.row, cursor.col);
    }

    /// Paints `document`, whose first line is the host's top row and whose last will be its bottom.
    fn paint_document(&mut self, document: &[&Line], terminal: &Terminal) {
        let (rows, symbols) = (self.size.rows, terminal.screen().symbols());
        let scrolls = document.len() - rows;
        let (mut index, mut top) = (0, 0);
        while let Some(line) = document.get(index) {
            let pictures = document[index..]
                .iter()
                .take(self.tallest_strip())
                .map(|line| line.picture.as_deref());
            let strip =
                line.picture.as_ref().and_then(|_| Strip::leading(pictures, self.size.cols));
            let height = strip.as_ref().map_or(1, |strip| strip.lines.len());
            let needed = height + usize::from(strip.is_some() && self.images_avoid_last_row());
            while index + needed > top + rows && top < scrolls.min(index) {
                self.writer.scroll();
                self.scroll_shown();
                top += 1;
            }
            let row = Row(index - top);
            if let Some(strip) = strip {
                self.paint_strip(row, strip, &document[index..index + height], terminal);
            } else {
                let next = document.get(index + 1).filter(|next| self.can_wrap(line, next));
                self.paint_text_line(row, line, next.is_some(), symbols);
                if let Some(next) = next.filter(|_| !self.shown[row.0].wrapped) {
                    top += usize::from(self.wrap_into(row, line, next, symbols));
                }
            }
            index += height;
        }
        self.stale.drain(..).for_each(|placement| placement.delete(&mut self.writer.out));
    }

    #[inline]
    fn scroll_shown(&mut self) {
        self.shown.rotate_left(1);
        self.shown[self.size.rows - 1].clear();
    }

    fn enter_alternate_screen(&mut self) {
        if self.parked.is_none() {
            let shown = std::mem::replace(&mut self.shown, blank_lines(self.size));
            self.parked = Some(Parked {
                shown,
                cursor_row: self.writer.row(),
                reached: self.writer.reached(),
                may_have_lost_images: false,
            });
            self.writer.reset_pen();
            self.writer.raw(b"\x1b[?1049h");
            self.writer.clear_screen();
            self.writer.use_absolute_moves(true);
        }
    }

    fn leave_alternate_screen(&mut self) {
        if let Some(parked) = self.parked.take() {
            let placements = std::mem::replace(&mut self.shown, parked.shown)
                .into_iter()
                .filter_map(|line| line.picture)
                .flat_map(|picture| picture.placements);
            placements.for_each(|placement| placement.delete(&mut self.writer.out));
            self.writer.reset_pen();
            self.writer.raw(b"\x1b[?1049l");
            self.writer.use_absolute_moves(false);
            if parked.may_have_lost_images {
                self.shown.iter_mut().for_each(ShownLine::outdate_picture);
            }
            self.writer.assume(self.size, parked.cursor_row, parked.reached);
        }
    }

    fn end_of_line(&self) -> Col {
        Col(self.size.cols)
    }
}

fn blank_lines(size: Size) -> VecDeque<ShownLine> {
    std::iter::repeat_with(ShownLine::default).take(size.rows).collect()
}
