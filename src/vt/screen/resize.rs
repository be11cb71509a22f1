//! Following the host's window.
//!
//! The host rewraps its own main screen and moves lines to and from its own scrollback. So lines
//! that no longer fit do not depart here: they would reach the scrollback twice.

use super::Screen;
use crate::vt::grid::{Grid, reflow};
use crate::vt::{Line, Position, Row, Size};

impl Screen {
    /// The main screen is rewrapped; the alternate one is cut, since its program will redraw it.
    pub fn resize(&mut self, size: Size) {
        if size == self.size {
            return;
        }
        (self.size, self.margins) = (size, size.area());
        let was_alternate = self.is_alternate();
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
        cursor.col = cursor.col + usize::from(self.cursor.pending_wrap && !was_alternate);
        let mut lines = reflow(main.grid.lines.drain(..), size.cols, &mut cursor);
        while lines.len() > size.rows.max(cursor.row.0 + 1)
            && lines.last().is_some_and(Line::is_empty)
        {
            lines.pop();
        }
        let excess = lines.len().saturating_sub(size.rows).min(cursor.row.0);
        main.grid = Grid { lines: lines.drain(excess..).collect() };
        main.grid.lines.resize(size.rows, Line::default());

        let pending_wrap = cursor.col > size.last_col();
        let cursor = Position { row: cursor.row - excess, col: cursor.col.min(size.last_col()) };
        if saved_at_cursor {
            main.saved.cursor.at = cursor;
        }
        self.main_cursor = cursor;
        self.cursor.at = self.clamped(if was_alternate { self.cursor.at } else { cursor });
        self.cursor.pending_wrap = pending_wrap && !was_alternate;
    }

    /// Moves the main screen's contents so that the line at `from` is at `to`, where the host
    /// says it is. What comes into view is the host's.
    pub fn realign(&mut self, from: Row, to: Row) {
        let (to, last, inherited) =
            (to.min(self.size.last_row()), self.size.last_row(), self.inherited_line());
        let is_alternate = self.is_alternate();
        let main = if is_alternate { &mut self.hidden } else { &mut self.shown };
        let (leaving, entering) = if to > from { (last, Row(0)) } else { (Row(0), last) };
        for _ in 0..to.0.abs_diff(from.0) {
            main.grid.rotate(leaving, entering, inherited.clone());
        }
        let shift = |at: &mut Position| at.row = (at.row + to.0 - from.0).min(last);
        shift(&mut main.saved.cursor.at);
        shift(if is_alternate { &mut self.main_cursor } else { &mut self.cursor.at });
        self.cursor.at = self.clamped(self.cursor.at);
    }
}
