//! A VT420's six pages. The one that the cursor is on takes the screen's own grid.

use std::collections::BTreeMap;

use super::Screen;
use crate::vt::command::PageMove;
use crate::vt::grid::Grid;
use crate::vt::{Cell, Col, Line, Mode};

const PAGES: usize = 6;

#[derive(Clone, Default)]
pub struct PageMemory {
    /// From zero. They differ only while DECPCCM is reset.
    pub with_cursor: usize,
    pub displayed: usize,
    /// Those without the cursor that have been used.
    others: BTreeMap<usize, Grid>,
}

impl PageMemory {
    pub fn other_lines(&self) -> impl Iterator<Item = &Line> {
        self.others.values().flat_map(|grid| &grid.lines)
    }
}

impl Screen {
    #[inline]
    pub(super) fn displayed_page(&self) -> &Grid {
        match self.pages.displayed == self.pages.with_cursor {
            true => &self.shown.grid,
            false => &self.pages.others[&self.pages.displayed],
        }
    }

    /// NP and PP, which also home the cursor, and PPA, PPR and PPB.
    pub(super) fn move_to_page(&mut self, movement: PageMove, homes: bool) {
        if self.setup.model.level() < 3 {
            return;
        }
        let page = match movement {
            PageMove::To(page) => page,
            PageMove::By(pages) => self.pages.with_cursor.saturating_add_signed(pages),
        };
        self.turn_to(page);
        self.couple_display();
        if homes { self.home() } else { self.place_cursor(self.cursor.at.row, self.cursor.at.col) }
    }

    pub(super) fn couple_display(&mut self) {
        if self.is_set(Mode::PageCoupling) {
            self.show_cursors_page();
        }
    }

    /// The other pages are blank afterwards.
    pub(super) fn keep_only_one_page(&mut self) {
        self.turn_to(self.pages.displayed);
        self.pages = PageMemory::default();
    }

    /// Does `work` on another page, if one is named.
    pub(super) fn on_page<T>(&mut self, page: Option<u8>, work: impl FnOnce(&mut Self) -> T) -> T {
        let own = self.pages.with_cursor;
        self.turn_to(page.filter(|_| self.setup.model.level() >= 3).map_or(own, usize::from));
        let result = work(self);
        self.turn_to(own);
        result
    }

    pub(super) fn show_cursors_page(&mut self) {
        let left = std::mem::replace(&mut self.pages.displayed, self.pages.with_cursor);
        // What the host showed before we started cannot be shown again.
        for line in self.pages.others.get_mut(&left).into_iter().flat_map(|grid| &mut grid.lines) {
            for col in (0..line.cells().len()).rev().map(Col) {
                if line.cell(col) == Cell::INHERITED {
                    line.fill(col..col + 1, Cell::BLANK);
                }
            }
        }
    }

    fn turn_to(&mut self, page: usize) {
        let page = page.min(PAGES - 1);
        if page != self.pages.with_cursor {
            let mut grid = self.pages.others.remove(&page).unwrap_or_default();
            grid.lines.resize(self.size.rows, Line::default());
            grid.lines.iter_mut().for_each(|line| line.truncate(self.size.cols));
            let left = std::mem::replace(&mut self.shown.grid, grid);
            self.pages.others.insert(std::mem::replace(&mut self.pages.with_cursor, page), left);
            (self.may_have_drawn_cells, self.may_have_placeholders) = (true, true);
        }
    }
}
