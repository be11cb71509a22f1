//! Moving the cursor. Every move ends a pending wrap.

use super::{SavedCursor, Screen};
use crate::vt::index::Area;
use crate::vt::{Col, Mode, Position, Row};

impl Screen {
    #[inline]
    pub fn place_cursor(&mut self, row: Row, col: Col) {
        self.cursor.at = self.clamped(Position { row, col });
        self.cursor.pending_wrap = false;
    }

    /// Where addresses count from and where they stop.
    pub(super) fn addressable(&self) -> Area {
        if self.is_set(Mode::Origin) { self.margins } else { self.size.area() }
    }

    /// How far relative moves go: to a margin, unless the cursor is already beyond it.
    #[inline]
    pub(super) fn reach(&self) -> Area {
        let (at, margins) = (self.cursor.at, self.margins);
        Area {
            top: if at.row >= margins.top { margins.top } else { Row(0) },
            left: if at.col >= margins.left { margins.left } else { Col(0) },
            bottom: if at.row <= margins.bottom { margins.bottom } else { self.size.last_row() },
            right: if at.col <= margins.right { margins.right } else { self.size.last_col() },
        }
    }

    pub(super) fn move_to(&mut self, row: Option<Row>, col: Option<Col>) {
        let (at, area) = (self.cursor.at, self.addressable());
        self.place_cursor(
            row.map_or(at.row, |row| area.top + row.0).min(area.bottom),
            col.map_or(at.col, |col| area.left + col.0).min(area.right),
        );
    }

    pub(super) fn home(&mut self) {
        self.move_to(Some(Row(0)), Some(Col(0)));
    }

    pub(super) fn move_by(&mut self, rows: usize, cols: usize) {
        let (at, area) = (self.cursor.at, self.addressable());
        self.place_cursor((at.row + rows).min(area.bottom), (at.col + cols).min(area.right));
    }

    pub(super) fn move_up(&mut self, count: usize) {
        self.place_cursor((self.cursor.at.row - count).max(self.reach().top), self.cursor.at.col);
    }

    pub(super) fn move_down(&mut self, count: usize) {
        self.place_cursor(
            (self.cursor.at.row + count).min(self.reach().bottom),
            self.cursor.at.col,
        );
    }

    pub(super) fn move_right(&mut self, count: usize) {
        self.place_cursor(self.cursor.at.row, (self.cursor.at.col + count).min(self.reach().right));
    }

    /// CUB and BS. With reverse wrap on, a pending wrap counts as a column of its own.
    pub(super) fn move_left(&mut self, count: usize) {
        let anywhere = self.is_set(Mode::ReverseWrapAnywhere);
        let wraps = self.is_set(Mode::AutoWrap) && (anywhere || self.is_set(Mode::ReverseWrap));
        let Area { top, left, bottom, .. } = self.reach();
        let Position { mut row, mut col } = self.cursor.at;
        let mut count = count - usize::from(wraps && self.cursor.pending_wrap);
        while wraps && count > col.0 - left.0 {
            row = match row == top {
                true if anywhere => bottom,
                false if anywhere || self.shown.grid[row - 1].wrapped => row - 1,
                _ => break,
            };
            count -= col.0 - left.0 + 1;
            col = self.margins.right;
        }
        self.place_cursor(row, (col - count).max(left));
    }

    #[inline]
    pub(super) fn carriage_return(&mut self) {
        let left = if self.is_set(Mode::Origin) { self.margins.left } else { self.reach().left };
        self.place_cursor(self.cursor.at.row, left);
    }

    /// DECSC. Each of the two screens has its own saved cursor.
    pub(super) fn save_cursor(&mut self) {
        self.shown.saved =
            SavedCursor { cursor: self.cursor, origin_mode: self.is_set(Mode::Origin) };
    }

    /// DECRC. With nothing saved, the cursor goes home and loses its attributes.
    pub(super) fn restore_cursor(&mut self) {
        let SavedCursor { cursor, origin_mode } = self.shown.saved;
        self.modes.set(Mode::Origin, origin_mode);
        self.cursor = cursor;
        let area = self.addressable();
        self.place_cursor(cursor.at.row.min(area.bottom), cursor.at.col.min(area.right));
        self.cursor.pending_wrap = cursor.pending_wrap && self.cursor.at.col == self.right_limit();
    }

    /// The last column that printing can reach from the cursor.
    #[inline]
    pub(super) fn right_limit(&self) -> Col {
        self.reach().right.min(self.last_col_of(self.cursor.at.row))
    }
}
