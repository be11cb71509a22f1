//! Tab stops.

use super::Screen;
use crate::vt::Line;
use crate::vt::{Col, Mode, Size};

/// Covers the widest screen, so that resizing loses none.
#[derive(Clone)]
pub struct TabStops(Vec<bool>);

impl Default for TabStops {
    fn default() -> Self {
        Self((0..Size::MAX_SIDE).map(|col| col > 0 && col % 8 == 0).collect())
    }
}

impl TabStops {
    pub fn set(&mut self, col: Col, on: bool) {
        self.0[col.0] = on;
    }

    pub fn clear(&mut self) {
        self.0.fill(false);
    }

    pub fn within(&self, from: Col, to: Col) -> impl DoubleEndedIterator<Item = Col> {
        (from.0..to.0).filter(|&col| self.0[col]).map(Col)
    }
}

impl Screen {
    /// HT, CHT. A tab stops at the right margin, and there leaves a pending wrap pending.
    pub(super) fn tab(&mut self, count: usize) {
        if self.is_set(Mode::TabAfterWrap) {
            self.wrap_if_pending();
        }
        let limit = self.right_limit();
        let stop = self.tab_stops.within(self.cursor.at.col + 1, limit).nth(count - 1);
        let from = std::mem::replace(&mut self.cursor.at.col, stop.unwrap_or(limit));
        if self.host.copies_tabs
            && !self.is_alternate()
            && Line::tab_span(from).end == self.cursor.at.col
        {
            self.line_mut().add_tab(from);
        }
    }

    /// CBT. Only origin mode makes the left margin stop it.
    pub(super) fn back_tab(&mut self, count: usize) {
        let (at, left) = (self.cursor.at, self.addressable().left);
        let stop = self.tab_stops.within(left, at.col).nth_back(count - 1);
        self.place_cursor(at.row, stop.unwrap_or(left));
    }
}
