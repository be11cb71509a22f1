//! Margins, and moving lines within them.

use super::{Screen, ScrollbackChange};
use crate::vt::index::Area;
use crate::vt::{Col, Line, Mode, Row};

impl Screen {
    /// DECSTBM. A region of less than two lines is refused.
    pub(super) fn set_top_and_bottom(&mut self, top: Row, bottom: Option<Row>) {
        let bottom = bottom.unwrap_or(self.size.last_row()).min(self.size.last_row());
        if top < bottom {
            self.margins.top = top;
            self.margins.bottom = bottom;
            self.home();
        }
    }

    /// DECSLRM. A region of less than two columns is refused.
    pub(super) fn set_left_and_right(&mut self, left: Col, right: Option<Col>) {
        let right = right.unwrap_or(self.size.last_col()).min(self.size.last_col());
        if left < right {
            self.margins.left = left;
            self.margins.right = right;
            self.home();
        }
    }

    /// LF, VT, FF.
    #[inline]
    pub(super) fn line_feed(&mut self) {
        if self.autoprint {
            self.print_line(self.cursor.at.row);
        }
        self.index();
        if self.host.line_feed_ends_wrap && self.cursor.at.row > Row(0) {
            self.shown.grid[self.cursor.at.row - 1].wrapped = false;
        }
        if self.is_set(Mode::NewLine) {
            self.carriage_return();
        }
    }

    /// IND. At the bottom margin it scrolls, unless the cursor is outside the side margins.
    #[inline]
    pub(super) fn index(&mut self) {
        let at = self.cursor.at;
        if at.row == self.margins.bottom && self.margins.has_col(at.col) {
            self.scroll_up(1);
            self.count_smooth_scroll(true);
        }
        self.move_down(1);
    }

    /// RI, the mirror image of IND.
    pub(super) fn reverse_index(&mut self) {
        let at = self.cursor.at;
        if at.row == self.margins.top && self.margins.has_col(at.col) {
            self.scroll_area_down(self.margins, 1);
            self.count_smooth_scroll(false);
        }
        self.move_up(1);
    }

    /// IL. It acts only inside the margins, and leaves the cursor at the left one.
    pub(super) fn insert_lines(&mut self, count: usize) {
        if let Some(area) = self.margins_from_cursor_down() {
            self.keeping_placements(|_| true, |screen| screen.move_lines_down(area, count));
            self.carriage_return();
        }
    }

    /// DL, the mirror image of IL. Deleted lines do not reach the scrollback.
    pub(super) fn delete_lines(&mut self, count: usize) {
        if let Some(area) = self.margins_from_cursor_down() {
            self.keeping_placements(|_| true, |screen| screen.move_lines_up(area, count, false));
            self.carriage_return();
        }
    }

    /// SU. Whole lines that leave the top of the main screen go to the scrollback.
    #[inline]
    pub(super) fn scroll_up(&mut self, count: usize) {
        let (area, keep) = (
            self.margins,
            self.margins.top == Row(0)
                && !self.is_alternate()
                && self.pages.displayed == self.pages.with_cursor,
        );
        if area.height() == self.size.rows {
            self.move_lines_up(area, count, keep);
        } else {
            self.keeping_placements(
                |row| row < area.top || row > area.bottom,
                |screen| screen.move_lines_up(area, count, keep),
            );
        }
    }

    pub(super) fn scroll_area_down(&mut self, area: Area, count: usize) {
        self.keeping_placements(
            |row| row < area.top || row > area.bottom,
            |screen| screen.move_lines_down(area, count),
        );
    }

    #[inline]
    fn move_lines_up(&mut self, area: Area, count: usize, keep: bool) {
        let count = count.min(area.height());
        self.tally.scrolls += count as u64;
        if self.has_side_margins() {
            let source = |row: Row| Some(row + count).filter(|&source| source <= area.bottom);
            return area.rows().for_each(|row| self.move_within_margins(source(row), row));
        }
        for _ in 0..count {
            let new = self.new_line();
            let old = self.shown.grid.rotate(area.top, area.bottom, new);
            if keep {
                self.change_scrollback(ScrollbackChange::Scrolled(old))
            } else {
                self.spare_lines.push(old)
            }
        }
        self.clamp_cursor();
    }

    fn move_lines_down(&mut self, area: Area, count: usize) {
        let count = count.min(area.height());
        self.tally.scrolls += count as u64;
        if self.has_side_margins() {
            let source = |row: Row| (row >= area.top + count).then(|| row - count);
            return area.rows().rev().for_each(|row| self.move_within_margins(source(row), row));
        }
        for _ in 0..count {
            let new = self.new_line();
            let old = self.shown.grid.rotate(area.bottom, area.top, new);
            self.spare_lines.push(old);
        }
        self.clamp_cursor();
    }

    /// A line of double size may have moved under the cursor.
    #[inline]
    fn clamp_cursor(&mut self) {
        self.cursor.at = self.clamped(self.cursor.at);
    }

    fn margins_from_cursor_down(&self) -> Option<Area> {
        let at = self.cursor.at;
        self.margins.contains(at).then_some(Area { top: at.row, ..self.margins })
    }

    #[inline]
    fn new_line(&mut self) -> Line {
        let mut line = self.spare_lines.pop().unwrap_or_default();
        line.reset(self.size.cols, self.blank());
        line
    }

    /// Copies the part of `source` between the side margins to `row`, or blanks that part.
    fn move_within_margins(&mut self, source: Option<Row>, row: Row) {
        let (cols, blank) = (self.margins.cols(), self.blank());
        match source.map(|source| self.copy_cells(source, cols.clone())) {
            Some(clipping) => self.paste_cells(row, cols.start, clipping),
            None => self.shown.grid[row].fill(cols, blank),
        }
    }
}
