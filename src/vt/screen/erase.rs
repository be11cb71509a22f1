//! Erasing, inserting and deleting within lines. Blanks take the current background colour.

use std::ops::Range;

use super::{Screen, ScrollbackChange};
use crate::vt::command::{Erasure, Extent};
use crate::vt::{Attributes, Cell, Col, Content, Hold, Line, LineSize, Mode, Position, Row, Style};

impl Screen {
    pub(super) fn erase_in_line(&mut self, extent: Extent, erasure: Erasure) {
        let (at, end) = (self.cursor.at, Col(self.size.cols));
        let cols = match extent {
            Extent::FromCursor => at.col..end,
            Extent::ToCursor => Col(0)..at.col + 1,
            Extent::All => Col(0)..end,
        };
        self.erase(at.row, cols, erasure);
    }

    /// ED. Lines that are erased whole go back to single size.
    pub(super) fn erase_in_display(&mut self, extent: Extent, erasure: Erasure) {
        let at = self.cursor.at;
        let is_whole = extent == Extent::All
            || extent == Extent::FromCursor
                && at == Position::default()
                && self.history.wants_every_clearing;
        let rows = match extent {
            _ if is_whole && self.spared_by(erasure).is_empty() => return self.clear(),
            Extent::FromCursor => at.row.0 + usize::from(at.col.0 > 0)..self.size.rows,
            Extent::ToCursor => 0..at.row.0,

            Extent::All => 0..self.size.rows,
        };
        self.erase_in_line(extent, erasure);
        for row in rows.map(Row) {
            self.erase(row, Col(0)..Col(self.size.cols), erasure);
            if erasure == Erasure::Ordinary {
                self.shown.grid[row].size = LineSize::Single;
            }
        }
    }

    pub(super) fn clear(&mut self) {
        let mut blank = Line::default();
        blank.reset(self.size.cols, self.blank());
        let old = std::mem::replace(&mut self.shown.grid.lines, vec![blank; self.size.rows].into());
        self.cursor.pending_wrap = false;
        self.shown.clear_count += 1;
        if self.is_alternate() {
            self.refresh_count += 1;
        } else {
            self.change_scrollback(ScrollbackChange::Cleared(old.into()));
        }
    }

    /// ECH, which ignores the margins.
    pub(super) fn erase_characters(&mut self, count: usize) {
        let at = self.cursor.at;
        self.erase(at.row, at.col..(at.col + count).min(Col(self.size.cols)), Erasure::Ordinary);
    }

    /// ICH. It does nothing outside the side margins.
    pub(super) fn insert_characters(&mut self, count: usize) {
        self.shift_rest_of_line(count, Line::shift_right);
    }

    /// DCH. It does nothing outside the side margins.
    pub(super) fn delete_characters(&mut self, count: usize) {
        self.shift_rest_of_line(count, Line::shift_left);
    }

    fn shift_rest_of_line(&mut self, count: usize, shift: fn(&mut Line, Range<Col>, usize, Cell)) {
        if self.margins.has_col(self.cursor.at.col) {
            self.tally.inserts_and_deletes += 1;
            let (cols, blank) = (self.cursor.at.col..self.right_limit() + 1, self.blank());
            shift(self.line_mut(), cols, count, blank);
            self.cursor.pending_wrap = false;
        }
    }

    /// DECALN: a screen full of E, with no margins and the cursor at home.
    pub(super) fn alignment_pattern(&mut self) {
        let letter = Cell { content: Content::narrow('E'), style: Style::PLAIN };
        self.shown.grid.lines.iter_mut().for_each(|line| line.reset(self.size.cols, letter));
        self.margins = self.size.area();
        self.modes.set(Mode::Origin, false);
        self.home();
    }

    /// A guarded area is safe from both kinds of erasing, unless ERM is set.
    fn spared_by(&self, erasure: Erasure) -> Attributes {
        let mut spared = Attributes::empty();
        spared.set(Attributes::PROTECTED, erasure == Erasure::Selective);
        spared.set(Attributes::GUARDED, self.has_guarded_cells && !self.is_set(Mode::EraseGuarded));
        spared
    }

    fn erase(&mut self, row: Row, cols: Range<Col>, erasure: Erasure) {
        let (blank, end, spared) = (self.blank(), Col(self.size.cols), self.spared_by(erasure));
        let line = &mut self.shown.grid[row];
        line.wrapped &= cols.end < end;
        // A picture may be wider than a window that has shrunk.
        if cols == (Col(0)..end) {
            line.remove_slices(|slice| slice.placement.hold == Hold::Cells);
        }
        if spared.is_empty() {
            line.fill(cols, blank)
        } else {
            line.fill_except(cols, blank, |style| style.attributes.intersects(spared))
        }
        self.cursor.pending_wrap = false;
    }
}
