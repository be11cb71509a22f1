//! Painting the text of one line.

use std::collections::VecDeque;

use super::Painter;
use super::images::runs;
use super::pictures::ShownPicture;
use crate::host::graphics::Narrowing;
use crate::vt::{Attributes, Cell, Col, Content, Line, LineSize, Row, Style, Symbols};

/// Writing this many unchanged cells again is no longer than moving past them.
const MAX_REWRITTEN_GAP: usize = 5;

/// What one of the host's rows holds.
#[derive(Default)]
pub struct ShownLine {
    pub cells: Vec<Cell>,
    /// The host knows that this row runs on into the next.
    pub wrapped: bool,
    pub picture: Option<ShownPicture>,
    size: LineSize,
    trust: Trust,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Trust {
    #[default]
    Known,
    /// Good enough to leave alone, but not to patch.
    Presumed,
    Unknown,
}

impl ShownLine {
    /// The row as the host presumably has it. Its picture, if it had one among `old`, is redrawn.
    pub fn presumed(line: &Line, old: &mut VecDeque<Self>) -> Self {
        let shape = line.picture.as_ref().map(|picture| picture.shape());
        let picture =
            old.iter_mut().find_map(|old| old.picture.take_if(|shown| Some(shown.shape) == shape));
        let is_hosts_own = line.is_empty() && line.cells().contains(&Cell::INHERITED);
        let trust = if is_hosts_own { Trust::Known } else { Trust::Presumed };
        let mut shown = Self {
            cells: trimmed(line.cells()).to_vec(),
            wrapped: line.wrapped,
            picture,
            size: line.size,
            trust,
        };
        if shape.is_some() {
            shown.distrust();
        }
        shown
    }

    pub fn shows_text_of(&self, line: &Line) -> bool {
        line.picture.is_some() || self.awaits_rubbing_out() || self.cells == trimmed(line.cells())
    }

    #[inline]
    fn is_blank(&self) -> bool {
        self.cells.is_empty()
            && !self.wrapped
            && self.picture.is_none()
            && self.size == LineSize::Single
            && self.trust == Trust::Known
    }

    pub fn unknown() -> Self {
        Self { trust: Trust::Unknown, ..Self::default() }
    }

    /// Leaves alone a row that holds only what the host showed before.
    pub fn distrust_own(&mut self) {
        if self.cells.is_empty() || self.cells.iter().any(|&cell| cell != Cell::INHERITED) {
            self.distrust();
        }
    }

    /// Has our cells written again, and leaves those that the host showed before.
    pub fn repaint_own_cells(&mut self) {
        let own = self.cells.iter_mut().filter(|cell| **cell != Cell::INHERITED);
        own.for_each(|cell| *cell = Cell::UNKNOWN);
        self.wrapped = false;
        self.outdate_picture();
    }

    pub fn distrust(&mut self) {
        self.trust = Trust::Unknown;
        self.outdate_picture();
    }

    /// Has the row rubbed out, in case pixels lie on it.
    pub fn doubt_pixels(&mut self, cols: usize) {
        if self.trust == Trust::Unknown {
            self.cells = vec![Cell::UNKNOWN; cols];
        }
    }

    #[inline]
    pub fn may_have_pixels(&self) -> bool {
        self.picture.is_some() || self.awaits_rubbing_out()
    }

    #[inline]
    fn awaits_rubbing_out(&self) -> bool {
        self.trust == Trust::Unknown && self.cells.first() == Some(&Cell::UNKNOWN)
    }

    pub fn note_width(&mut self) {
        if let Some(picture) = &mut self.picture {
            let last = self.cells.iter().rposition(|&cell| is_text(cell));
            picture.width = last.map_or(0, |last| last + 1);
        }
    }

    pub fn outdate_picture(&mut self) {
        if let Some(picture) = &mut self.picture {
            picture.version = None;
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.cells.clear();
        (self.wrapped, self.picture, self.size, self.trust) =
            (false, None, LineSize::Single, Trust::Known);
    }
}

impl Painter {
    #[inline]
    pub(super) fn paint_text_line(
        &mut self,
        row: Row,
        line: &Line,
        wraps: bool,
        symbols: &Symbols,
    ) {
        if let Some(picture) = self.shown[row.0].picture.take() {
            self.stale.extend(picture.placements);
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
    pub(super) fn paint_passing_line(&mut self, row: Row, line: &Line, symbols: &Symbols) -> bool {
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
    pub(super) fn set_line_size(&mut self, row: Row, size: LineSize) {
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
    pub(super) fn paint_cells(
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
        let voids = match self.outlet.narrowing {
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
        for run in runs(&left_over, |&left_over| left_over) {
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

    pub(super) fn start_over(&mut self, row: Row) {
        self.writer.erase_to_end(row, Col(0));
        let shown = &mut self.shown[row.0];
        shown.cells.clear();
        (shown.wrapped, shown.trust) = (false, Trust::Known);
    }

    /// Whether the host can be made to wrap from `line` into `next`, which takes writing in both.
    #[inline]
    pub(super) fn can_wrap(&self, line: &Line, next: &Line) -> bool {
        line.wrapped
            && self.size.rows > 1
            && self.size.cols > 2
            && next.picture.is_none()
            && (line.size, next.size) == (LineSize::Single, LineSize::Single)
            && line.cell(self.size.last_col()) != Cell::INHERITED
            && next.cell(Col(0)) != Cell::INHERITED
    }

    /// Writes across the end of `row`, so that the host joins the two lines when it copies or
    /// rewraps them. Returns whether that scrolled.
    pub(super) fn wrap_into(
        &mut self,
        row: Row,
        line: &Line,
        next: &Line,
        symbols: &Symbols,
    ) -> bool {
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
        if line.cell(last_col) == PLAIN_PADDING && first.len() == 2 {
            self.writer.move_to(row, last_col);
        } else if !self.writer.is_wrap_pending_in(row) {
            let start = last_col - usize::from(line.cell(last_col).content == Content::WIDE_TAIL);
            self.writer.put_cells(row, start, &line.excerpt(start..self.end_of_line()), symbols);
            if !self.writer.is_wrap_pending_in(row) {
                return false;
            }
        }
        self.shown[row.0].wrapped = true;
        if scrolls {
            self.scroll_shown();
        }
        self.writer.expect_wrap();
        let below = self.writer.whereabouts().row;
        self.writer.put_cells(below, Col(0), &first, symbols);

        let cells = &mut self.shown[below.0].cells;
        cells.resize(cells.len().max(first.len()), Cell::BLANK);
        cells[..first.len()].copy_from_slice(&first);
        if let Some(orphan) =
            cells.get_mut(first.len()).filter(|cell| cell.content == Content::WIDE_TAIL)
        {
            *orphan = Cell::UNKNOWN;
        }
        cells.truncate(trimmed(cells).len());
        scrolls
    }
}

const PLAIN_PADDING: Cell = Cell { content: Content::WRAP_PADDING, ..Cell::BLANK };

#[inline]
fn trimmed(cells: &[Cell]) -> &[Cell] {
    let blanks = cells
        .iter()
        .rev()
        .take_while(|&&cell| cell == Cell::BLANK || cell == PLAIN_PADDING)
        .count();
    &cells[..cells.len() - blanks]
}

/// Whether `cell` would be written as a plain space.
#[inline]
fn is_void(mut cell: Cell) -> bool {
    cell.style.attributes.remove(Attributes::UNDER_IMAGE);
    cell == Cell::BLANK || cell == Cell::INHERITED
}

/// Whether `cell` is ours, not blank, and not under an image.
pub(super) fn is_text(cell: Cell) -> bool {
    cell != Cell::BLANK && can_rewrite(cell)
}

#[inline]
fn can_rewrite(cell: Cell) -> bool {
    cell != Cell::INHERITED && !cell.style.attributes.contains(Attributes::UNDER_IMAGE)
}
