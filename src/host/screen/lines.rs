//! Painting the text of one line.

use super::marks::{UNKNOWN, can_rewrite, is_plain_padding, is_void, trimmed};
use super::row::Trust;
use super::{HostScreen, runs};
use crate::host::Narrowing;
use crate::vt::{Cell, Col, Content, Line, LineSize, Row, Style, Symbols};

/// Writing this many unchanged cells again is no longer than moving past them.
const MAX_REWRITTEN_GAP: usize = 5;

impl HostScreen {
    #[inline]
    pub fn paint_text_line(&mut self, row: Row, line: &Line, wraps: bool, symbols: &Symbols) {
        if let Some(picture) = self.shown[row.0].picture.take() {
            self.retired.extend(picture.placements);
        }
        self.set_line_size(row, line.size);
        if !line.marks.is_empty() {
            self.send_marks(row, line, symbols);
        }
        self.paint_cells(row, line.cells(), wraps, symbols);
        if line.size != LineSize::Single {
            self.writer.forget_column();
        }
    }

    /// The whole of a flood's work: a line that is written to a blank row and scrolls away within
    /// the frame, so that no copy of it is needed. Returns false if the line is not that simple.
    #[inline]
    pub fn paint_passing_line(&mut self, row: Row, line: &Line, symbols: &Symbols) -> bool {
        let (cells, shown) = (trimmed(line.cells()), &self.shown[row.0]);
        let is_plain = !line.wrapped && line.size == LineSize::Single && line.marks.is_empty();
        if !is_plain || !shown.is_blank() || cells.is_empty() {
            return false;
        }
        if !self.writer.try_plain_ascii(row, cells) {
            if !cells.iter().all(|&cell| can_rewrite(cell)) {
                return false;
            }
            self.writer.put_cells(row, Col(0), cells, symbols);
        }
        self.shown[row.0].trust = Trust::Unknown;
        true
    }

    #[inline]
    pub fn set_line_size(&mut self, row: Row, size: LineSize) {
        if self.shown[row.0].size != size {
            self.start_over(row);
            self.shown[row.0].size = size;
            self.writer.raw(size.sequence());
        }
    }

    /// Hosts take a mark to apply to the text written after it, so each is sent in its turn.
    fn send_marks(&mut self, row: Row, line: &Line, symbols: &Symbols) {
        let sent = self.marks_sent;
        for mark in line.marks.iter().filter(|mark| mark.stamp > sent) {
            let mut so_far = Line::from_cells(self.shown[row.0].cells.clone());
            so_far.truncate(self.size.cols);
            let col = mark.col.min(self.size.last_col());
            so_far.write(Col(0), line.excerpt(Col(0)..col).into_iter());
            self.paint_cells(row, so_far.cells(), self.shown[row.0].wrapped, symbols);
            self.writer.move_to(row, col);
            self.writer.raw(format!("\x1b]133;{}\x07", mark.text).as_bytes());
        }
    }

    /// Returns whether the row was erased first, which also erases a Sixel image on it.
    pub fn paint_cells(
        &mut self,
        row: Row,
        cells: &[Cell],
        wraps: bool,
        symbols: &Symbols,
    ) -> bool {
        let (cells, shown) = (trimmed(cells), &self.shown[row.0]);
        let loses_wrap = shown.wrapped && !wraps;
        if shown.trust != Trust::Unknown && !loses_wrap && shown.cells == cells {
            return false;
        }
        // Erasing is also the only way to make the host forget a wrap.
        let starts_over = loses_wrap || shown.trust != Trust::Known;
        if starts_over {
            self.start_over(row);
        }
        let shown = &mut self.shown[row.0];
        let old = &shown.cells;
        let differs = |index: usize| cells[index] != old.get(index).copied().unwrap_or(Cell::BLANK);
        // A host would wrap spaces at the end of a row, and so pull a picture's rows apart.
        let voids = match self.capabilities.narrowing {
            Narrowing::Rewraps => cells.iter().rev().take_while(|&&cell| is_void(cell)).count(),
            Narrowing::Cuts | Narrowing::Unknown => 0,
        };
        let text = &cells[..cells.len() - voids];
        let mut next = 0;
        while let Some(first) = (next..text.len()).find(|&index| differs(index)) {
            let start = first - usize::from(cells[first].content == Content::WIDE_TAIL);
            let mut end = first + 1;
            for (index, &cell) in text.iter().enumerate().skip(end) {
                if differs(index) || index == end && cell.content == Content::WIDE_TAIL {
                    end = index + 1;
                } else if index >= end + MAX_REWRITTEN_GAP || !can_rewrite(cell) {
                    break;
                }
            }
            self.writer.put_cells(row, Col(start), &cells[start..end], symbols);
            next = end;
        }
        let is_left_over = |index: usize| old[index] != Cell::BLANK && differs(index);
        let left_over: Vec<_> =
            (text.len()..cells.len().min(old.len())).map(is_left_over).collect();
        for run in runs(&left_over) {
            self.writer.erase_cells(row, Col(text.len() + run.start), run.len());
        }
        if old.len() > cells.len() {
            self.writer.erase_to_end(row, Col(cells.len()));
            shown.wrapped = false;
        }
        shown.cells.clear();
        shown.cells.extend_from_slice(cells);
        starts_over
    }

    pub fn start_over(&mut self, row: Row) {
        self.writer.erase_to_end(row, Col(0));
        let shown = &mut self.shown[row.0];
        shown.cells.clear();
        shown.wrapped = false;
        shown.trust = Trust::Known;
    }

    /// Whether the host can be made to wrap from `line` into `next`, which takes writing in both.
    #[inline]
    pub fn can_wrap(&self, line: &Line, next: &Line) -> bool {
        line.wrapped
            && self.size.rows > 1
            && self.size.cols > 2
            && next.slices.is_none()
            && (line.size, next.size) == (LineSize::Single, LineSize::Single)
            && line.cell(self.size.last_col()) != Cell::INHERITED
            && next.cell(Col(0)) != Cell::INHERITED
    }

    /// Writes across the end of `row`, so that the host joins the two lines when it copies or
    /// rewraps them. Returns whether that scrolled.
    pub fn wrap_into(&mut self, row: Row, line: &Line, next: &Line, symbols: &Symbols) -> bool {
        let (last_col, scrolls) = (self.size.last_col(), row == self.size.last_row());
        // Erasing the row below afterwards would make some hosts forget the wrap.
        if !scrolls {
            self.set_line_size(row + 1, LineSize::Single);
            if self.shown[row.0 + 1].trust != Trust::Known {
                self.start_over(row + 1);
            }
        }
        let mut first =
            next.excerpt(Col(0)..Col(1 + usize::from(next.cell(Col(0)).content.is_wide())));
        // A line that scrolls in would be filled with this cell's colours.
        if scrolls && first[0].style != Style::PLAIN
            || !self.writer.is_predictable(first[0], symbols)
        {
            first = vec![Cell::BLANK];
        }
        if is_plain_padding(line.cell(last_col)) && first.len() == 2 {
            self.writer.move_to(row, last_col);
        } else if !self.writer.is_wrap_pending_in(row) {
            let start = last_col - usize::from(line.cell(last_col).content == Content::WIDE_TAIL);
            self.writer.put_cells(row, start, &line.excerpt(start..Col(self.size.cols)), symbols);
            if !self.writer.is_wrap_pending_in(row) {
                return false;
            }
        }
        self.shown[row.0].wrapped = true;
        if scrolls {
            self.note_scroll();
        }
        self.writer.expect_wrap();
        let below = self.writer.host_cursor().row;
        self.writer.put_cells(below, Col(0), &first, symbols);

        let cells = &mut self.shown[below.0].cells;
        cells.resize(cells.len().max(first.len()), Cell::BLANK);
        cells[..first.len()].copy_from_slice(&first);
        if let Some(orphan) =
            cells.get_mut(first.len()).filter(|cell| cell.content == Content::WIDE_TAIL)
        {
            *orphan = UNKNOWN;
        }
        cells.truncate(trimmed(cells).len());
        scrolls
    }
}
