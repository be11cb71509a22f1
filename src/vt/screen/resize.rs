//! The screen's size: following the host's window, and the changes that the child asks for.

use super::{Screen, ScrollbackChange};
use crate::picture::PixelSize;
use crate::vt::grid::{Grid, reflow};
use crate::vt::{Col, Line, Mode, Model, Position, Row, Size};

/// Beyond the room, the child can ask for this much. The memory for pictures grows with the screen.
const MAX_CHOSEN: Size = Size { cols: 255, rows: 144 };

/// What becomes of the lines that a smaller screen has no room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    /// The host has rewrapped its own screen and moved them to its history already.
    HostKeeps,
    Scrolls,
}

impl Screen {
    /// The room that the host gives, or the fixed size.
    pub fn room(&self) -> Size {
        self.room
    }

    /// The main screen is rewrapped; the alternate one is cut, since its program will redraw it.
    pub fn resize(&mut self, room: Size, overflow: Overflow) {
        if std::mem::replace(&mut self.room, room) != room {
            self.chosen_cols = None;
            self.chosen_rows = None;
            self.modes.set(Mode::WideScreen, false);
            self.reshape(true, overflow);
            self.keep_images_in_view();
        }
    }

    /// DECCOLM.
    pub(super) fn switch_columns(&mut self, cols: usize) {
        if !self.is_set(Mode::KeepOnResize) {
            self.clear();
        }
        self.choose_size(Some(cols), None);
        self.margins = self.size.area();
        self.home();
    }

    /// DECSCPP, DECSNLS, DECSLPP.
    pub(super) fn choose_size(&mut self, cols: Option<usize>, rows: Option<usize>) {
        if self.is_set(Mode::AllowResize) || self.setup.has_fixed_size {
            self.chosen_cols =
                cols.map(|cols| cols.min(MAX_CHOSEN.cols.max(self.room.cols))).or(self.chosen_cols);
            self.chosen_rows =
                rows.map(|rows| rows.min(MAX_CHOSEN.rows.max(self.room.rows))).or(self.chosen_rows);
            self.fit();
        }
    }

    /// XTWINOPS 4 and 8. DOS has no such sequence, and its art has as many rows as it draws on.
    pub(super) fn resize_window(
        &mut self,
        height: Option<u32>,
        width: Option<u32>,
        in_pixels: bool,
    ) {
        if self.setup.model == Model::Dos {
            return;
        }
        let unit = if in_pixels { self.cell_size } else { PixelSize::new(1, 1) };
        let cells = |side: Option<u32>, unit: usize, room: usize| {
            side.map(|side| if side == 0 { room } else { side as usize / unit.max(1) })
        };
        self.choose_size(
            cells(width, unit.width, self.room.cols),
            cells(height, unit.height, self.rows_of_room()),
        );
    }

    /// A child that gives up resizing at 80 columns has finished with it.
    pub(super) fn follow_host_again(&mut self) {
        if !self.setup.has_fixed_size && !self.is_set(Mode::WideScreen) {
            self.chosen_cols = None;
            self.chosen_rows = None;
            self.fit();
        }
    }

    /// Takes the size that the room, the child's choices and the status line come to.
    pub(super) fn fit(&mut self) {
        self.reshape(false, Overflow::Scrolls);
    }

    fn rows_of_room(&self) -> usize {
        self.room.rows - usize::from(self.has_status_row() && !self.setup.has_fixed_size)
    }

    fn reshape(&mut self, rewraps: bool, overflow: Overflow) {
        let rows = self.rows_of_room();
        let size =
            Size::new(self.chosen_cols.unwrap_or(self.room.cols), self.chosen_rows.unwrap_or(rows));
        if size == self.size {
            return;
        }
        self.show_cursors_page();
        self.size = size;
        self.margins = size.area();
        if let Some(status) = &mut self.status.screen {
            status.room.cols = size.cols;
            status.reshape(false, Overflow::HostKeeps);
        }
        let (was_alternate, kept) = (self.is_alternate(), self.first_unwrapped_row());
        let (main, alternate, mut cursor) = match was_alternate {
            true => (&mut self.hidden, &mut self.shown, self.main_cursor),
            false => (&mut self.shown, &mut self.hidden, self.cursor.at),
        };
        alternate.grid.lines.resize(size.rows, Line::default());
        for line in &mut alternate.grid.lines {
            line.truncate(size.cols);
            line.wrapped = false;
        }

        let saved_at_cursor = main.saved.cursor.at == cursor;
        let mut lines: Vec<_> = main.grid.lines.drain(..).collect();
        if rewraps {
            cursor.col = cursor.col + usize::from(self.cursor.pending_wrap && !was_alternate);
            lines = reflow(lines, size.cols, &mut cursor, kept);
        }
        lines.iter_mut().for_each(|line| line.truncate(size.cols));
        while lines.len() > size.rows.max(cursor.row.0 + 1)
            && lines.last().is_some_and(Line::is_empty)
        {
            lines.pop();
        }
        let excess = lines.len().saturating_sub(size.rows).min(cursor.row.0);
        main.grid = Grid { lines: lines.drain(excess..).collect() };
        main.grid.lines.resize(size.rows, Line::default());

        let pending_wrap = rewraps && cursor.col > size.last_col();
        let cursor = Position { row: cursor.row - excess, col: cursor.col.min(size.last_col()) };
        if saved_at_cursor {
            main.saved.cursor.at = cursor;
        }
        self.main_cursor = cursor;
        self.cursor.at = self.clamped(if was_alternate { self.cursor.at } else { cursor });
        self.cursor.pending_wrap = pending_wrap && !was_alternate;
        for line in lines {
            match overflow {
                Overflow::Scrolls => self.change_scrollback(ScrollbackChange::Scrolled(line)),
                Overflow::HostKeeps => _ = self.history.push(line, self.setup.history),
            }
        }
    }

    /// Moves the main screen's contents so that the line at `from` is at `to`, where the host
    /// says it is. What comes into view is the host's, unless the host `keeps_rows`
    /// as they were, so that our history tells what it has brought back.
    pub fn realign(&mut self, from: Row, to: Row, keeps_rows: bool) {
        let (to, last, inherited) =
            (to.min(self.size.last_row()), self.size.last_row(), self.inherited_line());
        let is_alternate = self.is_alternate();
        let main = if is_alternate { &mut self.hidden } else { &mut self.shown };
        for _ in from.0..to.0 {
            let mut line = keeps_rows
                .then(|| self.history.take_back())
                .flatten()
                .unwrap_or_else(|| inherited.clone());
            line.truncate(self.size.cols);
            main.grid.rotate(last, Row(0), line);
        }
        for _ in to.0..from.0 {
            let line = main.grid.rotate(Row(0), last, inherited.clone());
            self.history.push(line, self.setup.history);
        }
        let shift = |at: &mut Position| at.row = (at.row + to.0 - from.0).min(last);
        shift(&mut main.saved.cursor.at);
        shift(if is_alternate { &mut self.main_cursor } else { &mut self.cursor.at });
        self.cursor.at = self.clamped(self.cursor.at);
    }

    /// Takes over a host's main screen as it is, with its cursor at `cursor`.
    pub fn inherit(&mut self, cursor: Position) {
        self.doubt_history();
        let (inherited, cursor) = (self.inherited_line(), self.clamped(cursor));
        let is_alternate = self.is_alternate();
        let main = if is_alternate { &mut self.hidden } else { &mut self.shown };
        main.grid = Grid::filled(self.size.rows, inherited);
        main.saved.cursor.at = if is_alternate { cursor } else { Position::default() };
        *(if is_alternate { &mut self.main_cursor } else { &mut self.cursor.at }) = cursor;
        self.cursor.pending_wrap = false;
    }

    /// Puts a line that was taken from the cursor's row back there, with the cursor's column.
    pub fn restore_cursor_line(&mut self, mut line: Line, col: Col) {
        line.truncate(self.size.cols);
        *self.line_mut() = line;
        self.place_cursor(self.cursor.at.row, col);
    }
}
