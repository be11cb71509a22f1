//! Makes the host show the emulated screen, by sending what differs from a copy of the host's.
//!
//! The lines that scrolled off since the last frame and the screen form one document, which is
//! painted from top to bottom while the host scrolls. So each line reaches its history once.

mod alternate;
mod framing;
mod images;
mod in_tmux;
mod lines;
mod modes;
mod over_tmux;
mod pictures;
mod resizing;
pub(super) mod sgr;
#[cfg(test)]
mod tests;
mod writer;

use std::borrow::Cow;
use std::collections::VecDeque;

use super::graphics::kitty::{ImageId, Kitty, Placement};
use super::graphics::{Method, Outlet, Route};
use super::{Overlay, Urgency};
use crate::terminal::{Compositor, Emulation, Terminal};
use crate::vt::{Col, Content, Departure, Effect, Line, Position, Row, Screen, Size, Stamp};
use alternate::Parked;
use framing::{Framing, Window};
use images::SentImage;
use lines::ShownLine;
use modes::HostModes;
use writer::Writer;

/// A frame this small is drawn at once anyway, and is mostly the echo of a key.
const SMALL_FRAME: usize = 128;

pub struct Painter {
    /// The part of the host that we paint, which on its main screen may have fewer rows.
    size: Size,
    framing: Framing,
    outlet: Outlet,
    writer: Writer,
    shown: VecDeque<ShownLine>,
    parked: Option<Parked>,
    is_covered: bool,
    /// The window has changed, and it is not yet known where the main screen's pictures lie.
    pictures_wait: bool,
    modes: HostModes,
    refresh_count: u64,
    /// Marks older than this have been sent.
    marks_sent: Stamp,
    compositor: Compositor,
    sent: Option<SentImage>,
    kitty: Kitty,
    /// Kitty placements to delete once their successors show.
    stale: Vec<Placement>,
    /// The images for placeholders that have not reached the host's history.
    freeable: Vec<ImageId>,
    /// Kitty images for the terminal around tmux. They go before the frame, because tmux drops what
    /// it should pass on while a pane waits to be redrawn, as after scrolling.
    uploads: Vec<u8>,
    images_sent: usize,
    /// Over tmux: pixels are still to be laid, and the characters under them are out of date.
    owes_pixels: bool,
    art_lags: bool,
    /// Over tmux: the top left part of the screen that may hold pixels, however it has scrolled.
    laid: Option<Size>,
}

impl Painter {
    pub fn new(size: Size, outlet: Outlet) -> Self {
        let mut painter = Self {
            size,
            framing: Framing::new(size),
            outlet,
            writer: Writer::new(size),
            shown: blank_lines(size),
            parked: None,
            is_covered: false,
            pictures_wait: false,
            modes: HostModes::default(),
            refresh_count: 0,
            marks_sent: Stamp::fresh(),
            compositor: Compositor::new(outlet.theme),
            sent: None,
            kitty: Kitty::default(),
            stale: Vec::new(),
            freeable: Vec::new(),
            uploads: Vec::new(),
            images_sent: 0,
            owes_pixels: false,
            art_lags: false,
            laid: None,
        };
        painter.set_outlet(outlet);
        painter
    }

    pub fn outlet(&self) -> Outlet {
        self.outlet
    }

    /// The pictures on the screen are drawn again if they would look different.
    pub fn set_outlet(&mut self, outlet: Outlet) {
        self.kitty.through_tmux = outlet.route == Route::PlaceholdersThroughTmux;
        self.framing.has_double_lines = outlet.has_double_lines;
        self.writer.limit_pen(outlet.depth, outlet.has_underline_styles);
        if !std::mem::replace(&mut self.outlet, outlet).draws_like(outlet) {
            self.forget_pictures();
        }
    }

    pub fn forget_pictures(&mut self) {
        self.compositor = Compositor::new(self.outlet.theme);
        let parked = self.parked.iter_mut().flat_map(|parked| &mut parked.shown);
        self.shown.iter_mut().chain(parked).for_each(ShownLine::outdate_picture);
    }

    pub fn distrust(&mut self) {
        let parked = self.parked.iter_mut().flat_map(|parked| &mut parked.shown);
        self.shown.iter_mut().chain(parked).for_each(ShownLine::distrust_own);
    }

    pub fn is_on_alternate_screen(&self) -> bool {
        self.parked.is_some()
    }

    /// What to add to the host's column and row to get the screen's.
    pub fn screen_offset(&self) -> (isize, isize) {
        let pan = if self.is_covered { Position::default() } else { self.framing.pan() };
        (pan.col.0 as isize, pan.row.0 as isize - self.writer.whereabouts().top.0 as isize)
    }

    /// The bytes of the next frame. Under a cover, lines that have departed wait for a flush.
    pub fn paint(
        &mut self,
        terminal: &mut Terminal,
        overlay: &Overlay,
        effects: &[Effect],
        urgency: Urgency,
    ) -> Vec<u8> {
        let (screen, none) = (terminal.screen(), Overlay::default());
        self.is_covered = overlay.cover.is_some();
        self.pictures_wait &= urgency != Urgency::Last;
        self.framing.needs_black =
            terminal.emulation() == Emulation::Ansi && !self.outlet.theme.paper.is_dark();
        let uses_alternate = screen.is_alternate() || self.is_covered;
        self.refresh_old_images();
        if (urgency == Urgency::Last || !screen.departures().is_empty())
            && std::mem::take(&mut self.art_lags)
        {
            self.shown.iter_mut().for_each(ShownLine::outdate_picture);
        }
        let main_can_wait = match self.is_covered {
            true => urgency == Urgency::Settled || self.has_parked_up_to_date(screen),
            false => screen.departures().is_empty(),
        };
        if !uses_alternate || !main_can_wait {
            self.leave_alternate_screen();
        }
        let paints_main = self.parked.is_none();
        if paints_main {
            self.paint_main_screen(terminal, if uses_alternate { &none } else { overlay });
        }
        if uses_alternate {
            self.paint_alternate_screen(terminal, overlay);
        }
        self.writer.reset_pen();
        self.free_unused_images();
        let frame = self.finish_frame(screen, overlay, effects);
        if paints_main {
            terminal.screen_mut().clear_departures();
            self.marks_sent = Stamp::fresh();
        }
        frame
    }

    /// After a line that was written to its end, the next program must find the wrap pending.
    pub fn hand_over(&mut self, screen: &Screen) -> Vec<u8> {
        let at = screen.cursor();
        if let Some(line) = screen
            .lines()
            .nth(at.row.0)
            .filter(|_| screen.is_wrap_pending() && screen.size() == self.size)
        {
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
        self.free_unused_images();
        self.modes.restore(&mut self.writer.out);
        std::mem::take(&mut self.writer.out)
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

    fn finish_frame(&mut self, screen: &Screen, overlay: &Overlay, effects: &[Effect]) -> Vec<u8> {
        let mut frame = std::mem::take(&mut self.writer.out);
        let is_large = frame.len() > SMALL_FRAME;
        if is_large {
            let hide_cursor = if self.modes.hide_cursor() { "\x1b[?25l" } else { "" };
            frame.splice(..0, ["\x1b[?2026h", hide_cursor].concat().bytes());
        }
        self.modes.mirror(screen, overlay, self.outlet, &mut frame);
        if is_large {
            frame.extend_from_slice(b"\x1b[?2026l");
        }
        effects.iter().for_each(|effect| self.modes.perform(effect, &mut frame));
        frame.splice(..0, std::mem::take(&mut self.uploads));
        frame
    }

    fn main_window<'a>(&mut self, screen: &'a Screen, overlay: &'a Overlay) -> Window<'a> {
        let (lines, cursor) = screen.main();
        self.framing.window(screen, lines.collect(), cursor, overlay)
    }

    fn visible_window<'a>(&mut self, screen: &'a Screen, overlay: &'a Overlay) -> Window<'a> {
        match &overlay.cover {
            Some(cover) => Window {
                lines: cover.iter().map(|line| self.framing.cover_line(line)).collect(),
                cursor: Position::default(),
            },
            None => self.framing.window(screen, screen.lines().collect(), screen.cursor(), overlay),
        }
    }

    /// Whether the text of the main screen is still what was painted.
    fn has_parked_up_to_date(&mut self, screen: &Screen) -> bool {
        let none = Overlay::default();
        let Window { lines, cursor } = self.main_window(screen, &none);
        self.parked.as_ref().is_some_and(|parked| {
            let is_same = lines
                .iter()
                .zip(&parked.shown)
                .take(screen.size().rows)
                .all(|(line, shown)| shown.shows_text_of(line));
            is_same && screen.departures().is_empty() && cursor.row == parked.whereabouts.row
        })
    }

    fn paint_main_screen(&mut self, terminal: &Terminal, overlay: &Overlay) {
        let (screen, mut document) = (terminal.screen(), Vec::new());
        let (cols, Window { lines, cursor }) =
            (screen.size().cols, self.main_window(screen, overlay));
        self.set_rows(lines.len());
        for departure in screen.departures() {
            match departure {
                Departure::Scrolled(line) => document.push(self.framing.line(line, cols)),
                Departure::Cleared(lines) => {
                    document.extend(self.framing.cleared(lines, cols, self.size.rows));
                    self.paint_document(&std::mem::take(&mut document), terminal);
                    self.writer.clear_screen();
                    self.shown = blank_lines(self.size);
                    self.doubt_laid_pixels();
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
        document.extend(lines);
        self.paint_document(&document, terminal);
        self.writer.move_to(cursor.row, cursor.col);
    }

    fn paint_alternate_screen(&mut self, terminal: &Terminal, overlay: &Overlay) {
        let screen = terminal.screen();
        self.enter_alternate_screen();
        if std::mem::replace(&mut self.refresh_count, screen.refresh_count())
            != screen.refresh_count()
        {
            self.shown.iter_mut().for_each(ShownLine::distrust);
        }
        let Window { mut lines, cursor } = self.visible_window(screen, overlay);
        lines.resize_with(self.size.rows, Cow::default);
        self.paint_document(&lines, terminal);
        self.writer.move_to(cursor.row, cursor.col);
    }

    /// Rows that are given up are erased, and new ones are not trusted to be blank.
    fn set_rows(&mut self, rows: usize) {
        for row in (rows..self.shown.len().min(self.writer.whereabouts().reached.0 + 1)).map(Row) {
            self.start_over(row);
        }
        if self.writer.whereabouts().row >= Row(rows) {
            self.writer.move_to(Row(rows - 1), Col(0));
        }
        self.shown.resize_with(rows, ShownLine::unknown);
        self.size = Size { cols: self.framing.host.cols, rows };
        self.writer.set_size(self.size);
    }

    /// Paints `document`, whose first line is the host's top row and whose last will be its bottom.
    fn paint_document(&mut self, document: &[Cow<Line>], terminal: &Terminal) {
        let (rows, symbols) = (self.size.rows, terminal.screen().symbols());
        let scrolls = document.len() - rows;
        let (mut index, mut top) = (0, 0);
        while let Some(line) = document.get(index) {
            let strip = line.picture.as_ref().and_then(|_| self.strip_of(&document[index..]));
            let height = strip.as_ref().map_or(1, |strip| strip.lines.len());
            let needed = height + usize::from(strip.is_some() && self.images_avoid_last_row());
            while index + needed > top + rows && top < scrolls.min(index) {
                self.writer.scroll();
                self.scroll_shown();
                top += 1;
            }
            let row = Row(index - top);
            if let Some(strip) = strip {
                if !self.waits_for_its_place(row, &strip) {
                    self.paint_strip(row, strip, &document[index..index + height], terminal);
                }
            } else if index >= scrolls || !self.paint_passing_line(row, line, symbols) {
                if self.shown[row.0].may_have_pixels() {
                    self.rub_out_pixels(row, None, symbols);
                    self.doubt_laid_pixels();
                }
                let next = document.get(index + 1).filter(|next| self.can_wrap(line, next));
                self.paint_text_line(row, line, next.is_some(), symbols);
                if let Some(next) = next.filter(|_| !self.shown[row.0].wrapped) {
                    top += usize::from(self.wrap_into(row, line, next, symbols));
                }
            }
            index += height;
        }
        // tmux may scroll by drawing its characters again.
        self.owes_pixels |= scrolls > 0
            && self.outlet.method() == Method::OverTmux
            && self.shown.iter().any(|line| line.picture.is_some());
        self.stale.drain(..).for_each(|placement| placement.delete(&mut self.writer.out));
    }

    #[inline]
    fn scroll_shown(&mut self) {
        if let Some(picture) = self.shown[0].picture.take() {
            self.keep_images_of(&picture.art);
        }
        self.shown.rotate_left(1);
        self.shown[self.size.rows - 1].clear();
    }

    fn end_of_line(&self) -> Col {
        Col(self.size.cols)
    }
}

fn blank_lines(size: Size) -> VecDeque<ShownLine> {
    std::iter::repeat_with(ShownLine::default).take(size.rows).collect()
}
