//! Painting the text of one line.

use std::ops::Range;

use super::marks::{UNKNOWN, can_rewrite, can_rewrite_all, is_plain_padding, is_void, trimmed};
use super::row::Trust;
use super::writer::{Writer, is_complex_letter};
use super::{HostScreen, runs};
use crate::host::Narrowing;
use crate::vt::{Cell, Col, Content, Line, LineSize, Row, Style, Symbols};

/// Writing this many unchanged cells again is no longer than moving past them.
const MAX_REWRITTEN_GAP: usize = 5;
const WIDE_SPACE: char = '\u{3000}';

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
        self.paint_cells(row, line.cells(), line.tabs(), wraps, symbols);
        if line.size != LineSize::Single {
            self.writer.forget_column();
        }
    }

    /// The whole of a flood's work: a line that is written to a blank row and scrolls away within
    /// the frame, so that no copy of it is needed. Returns false if the line is not that simple.
    #[inline]
    pub fn paint_passing_line(&mut self, row: Row, line: &Line, symbols: &Symbols) -> bool {
        let (cells, shown) = (trimmed(line.cells()), &self.shown[row.0]);
        let is_plain = !line.wrapped
            && line.size == LineSize::Single
            && line.marks.is_empty()
            && line.tabs().is_empty();
        if !is_plain || !shown.is_blank() || cells.is_empty() {
            return false;
        }
        if !self.writer.try_plain_ascii(row, cells) {
            if !can_rewrite_all(cells) {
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
            self.paint_cells(row, so_far.cells(), &[], self.shown[row.0].wrapped, symbols);
            self.writer.move_to(row, col);
            self.writer.raw(format!("\x1b]{}\x07", mark.text).as_bytes());
        }
    }

    /// Returns whether the row was erased first, which also erases a Sixel image on it.
    pub fn paint_cells(
        &mut self,
        row: Row,
        cells: &[Cell],
        tabs: &[Col],
        wraps: bool,
        symbols: &Symbols,
    ) -> bool {
        let (cells, shown) = (trimmed(cells), &self.shown[row.0]);
        let loses_wrap = shown.wrapped && !wraps;
        if shown.trust != Trust::Unknown
            && !loses_wrap
            && shown.cells == cells
            && shown.tabs == tabs
        {
            return false;
        }
        // Erasing is also the only way to make the host forget a wrap.
        let starts_over = loses_wrap || shown.trust != Trust::Known;
        if starts_over {
            self.start_over(row);
        }
        if !self.capabilities.has_known_letters {
            self.erase_from_complex_letter(row, cells, symbols);
        }

        // A host would wrap spaces at the end of a row, and so pull a picture's rows apart.
        let voids = match self.capabilities.narrowing {
            Narrowing::Rewraps => cells.iter().rev().take_while(|&&cell| is_void(cell)).count(),
            Narrowing::Cuts | Narrowing::Unknown => 0,
        };
        let text = &cells[..cells.len() - voids];
        let shown = &mut self.shown[row.0];
        shown.outdate_tabs_other_than(tabs);
        let (old, mut next) = (&shown.cells, Col(0));
        // A host that rewraps drops the blanks that were never written, where they come to end a row.
        let writes_blanks = shown.picture.is_none() && self.writer.is_on_main_screen();
        let unwritten = |end: Col| if writes_blanks { Col(old.len())..end } else { Col(0)..Col(0) };
        for &tab in tabs {
            let stop = Line::tab_span(tab).end;
            put_changes(&mut self.writer, row, old, text, next..stop, unwritten(tab), symbols);
            if !shown.tabs.contains(&tab) {
                self.writer.tab(row, tab);
            }
            next = stop;
        }
        put_changes(
            &mut self.writer,
            row,
            old,
            text,
            next..Col(text.len()),
            unwritten(Col(text.len())),
            symbols,
        );

        let differs = |index: usize| cells[index] != old[index];
        let is_left_over = |index: usize| old[index] != Cell::BLANK && differs(index);
        let left_over: Vec<_> =
            (text.len()..cells.len().min(old.len())).map(is_left_over).collect();
        for run in runs(&left_over) {
            self.writer.erase_cells(row, Col(text.len() + run.start), run.len());
        }
        if old.len() > cells.len() {
            self.writer.erase_to_end(row, Col(cells.len()));
            shown.wrapped = false;
            self.has_erased_whole_row |= cells.is_empty();
        }
        shown.cells.clear();
        shown.cells.extend_from_slice(cells);
        shown.tabs.clear();
        shown.tabs.extend_from_slice(tabs);
        starts_over
    }

    /// After such a letter the host's columns may not be ours, so the row cannot be patched there.
    #[inline]
    fn erase_from_complex_letter(&mut self, row: Row, cells: &[Cell], symbols: &Symbols) {
        let shown = &mut self.shown[row.0];
        let is_complex = |cell: &Cell| match symbols.cluster(cell.content) {
            Some(text) => text.chars().any(is_complex_letter),
            None => cell.content.character().is_some_and(is_complex_letter),
        };
        if let Some(first) = shown.cells.iter().position(is_complex)
            && shown.picture.is_none()
            && cells.get(first..) != Some(&shown.cells[first..])
        {
            self.writer.erase_to_end(row, Col(first));
            shown.cells.truncate(first);
            shown.tabs.retain(|&tab| tab < Col(first));
            shown.wrapped = false;
        }
    }

    pub fn start_over(&mut self, row: Row) {
        self.writer.erase_to_end(row, Col(0));
        let shown = &mut self.shown[row.0];
        self.has_erased_whole_row = true;
        if shown.wrapped && self.capabilities.keeps_erased_wraps {
            self.writer.break_line(row);
        }
        shown.cells.clear();
        shown.tabs.clear();
        shown.wrapped = false;
        shown.trust = Trust::Known;
    }

    /// tmux forgets the wrap into a row that is erased whole. `line` has just been painted on `row`.
    pub fn restore_wrap_into(&mut self, row: Row, above: &Line, line: &Line, symbols: &Symbols) {
        if self.shown[row.0 - 1].wrapped && self.can_wrap(above, line) {
            self.wrap_into(row - 1, above, line, symbols);
            self.paint_cells(row, line.cells(), line.tabs(), self.shown[row.0].wrapped, symbols);
        }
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
        if !self.writer.is_predictable(first[0], symbols) {
            first[0].content =
                if first.len() == 2 { Content::new(WIDE_SPACE, true) } else { Content::SPACE };
        }
        // A line that scrolls in would be filled with this cell's colours.
        if scrolls {
            first.iter_mut().for_each(|cell| cell.style = Style::PLAIN);
        }
        let start = last_col - usize::from(line.cell(last_col).content == Content::WIDE_TAIL);
        let last = line.excerpt(start..Col(self.size.cols));
        // Blanks make the wrap for a character that may not reach the edge, which then replaces them.
        let is_put_off = !self.writer.is_predictable(last[0], symbols);
        if is_plain_padding(line.cell(last_col)) && first.len() == 2 {
            // A host would not copy a space there that was never written.
            if line.cell(last_col - 1) == Cell::BLANK {
                self.writer.put_cells(row, last_col - 1, &[Cell::BLANK], symbols);
            }
            self.writer.move_to(row, last_col);
        } else if !self.writer.is_wrap_pending_in(row) {
            let blanks = &[Cell::BLANK; 2][..last.len()];
            self.writer.put_cells(row, start, if is_put_off { blanks } else { &last }, symbols);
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
        if is_put_off {
            self.writer.put_cells(below - 1, start, &last, symbols);
        }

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

/// Writes those of `cells` in `cols` that differ from `old` or are `unwritten`.
#[inline]
fn put_changes(
    writer: &mut Writer,
    row: Row,
    old: &[Cell],
    cells: &[Cell],
    cols: Range<Col>,
    unwritten: Range<Col>,
    symbols: &Symbols,
) {
    let cells = &cells[..cells.len().min(cols.end.0)];
    let differs = |index: usize| {
        cells[index] != old.get(index).copied().unwrap_or(Cell::BLANK)
            || unwritten.contains(&Col(index)) && can_rewrite(cells[index])
    };
    let mut next = cols.start.0;
    while let Some(first) = (next..cells.len()).find(|&index| differs(index)) {
        let start = first - usize::from(cells[first].content == Content::WIDE_TAIL);
        let mut end = first + 1;
        for (index, &cell) in cells.iter().enumerate().skip(end) {
            if differs(index) || index == end && cell.content == Content::WIDE_TAIL {
                end = index + 1;
            } else if index >= end + MAX_REWRITTEN_GAP || !can_rewrite(cell) {
                break;
            }
        }
        writer.put_cells(row, Col(start), &cells[start..end], symbols);
        next = end;
    }
}
