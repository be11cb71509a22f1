//! Fits the emulated screen to a host of another size, or one without lines of double size.

use std::borrow::Cow;

use crate::host::Overlay;
use crate::host::backends::Visible;
use crate::vt::{Cell, Col, Content, Line, LineSize, Position, Row, Screen, Size};

pub struct Framing {
    pub host: Size,
    pub has_double_lines: bool,
    /// DOS leaves black what a light host would leave white.
    pub needs_black: bool,
    /// The screen's position at the window's top left corner. It follows the cursor.
    pan: Position,
}

impl Framing {
    pub fn new(host: Size) -> Self {
        Self { host, has_double_lines: false, needs_black: false, pan: Position::default() }
    }

    pub fn pan(&self) -> Position {
        self.pan
    }

    /// `lines` and `cursor` are of the main or the alternate screen.
    pub fn visible<'a>(
        &mut self,
        screen: &Screen,
        lines: Vec<&'a Line>,
        cursor: Position,
        overlay: &'a Overlay,
    ) -> Visible<'a> {
        let (size, status) = (screen.size(), self.status_row(screen, overlay));
        let rows = size.rows.min(self.host.rows - usize::from(status.is_some()));
        let is_spaced = lines[cursor.row.0].size != LineSize::Single && !self.has_double_lines;
        let col = screen.status_cursor().unwrap_or(Col(cursor.col.0 << usize::from(is_spaced)));
        self.pan.row =
            self.pan.row.clamp(cursor.row + 1 - rows, cursor.row).min(Row(size.rows - rows));
        // Sideways it jumps, or every character typed would redraw the screen.
        if col < self.pan.col || col >= self.pan.col + self.host.cols {
            self.pan.col = col - self.host.cols / 2;
        }
        self.pan.col = self.pan.col.min(Col(size.cols) - self.host.cols);

        // The rows that DOS has not reached stay the host's, for the shell that comes after.
        let reached = lines
            .iter()
            .rposition(|line| !line.is_empty())
            .map_or(cursor.row, |last| Row(last).max(cursor.row));
        let lines =
            overlay.with_notice(lines.into_iter()).enumerate().skip(self.pan.row.0).take(rows);
        let frame = |(row, line)| {
            if Row(row) > reached {
                self.fitted(line, size.cols)
            } else {
                self.line(line, size.cols)
            }
        };
        let mut lines: Vec<_> = lines.map(frame).collect();
        let row = if screen.status_cursor().is_some() && status.is_some() {
            Row(rows)
        } else {
            cursor.row - self.pan.row.0
        };
        lines.extend(status.map(|line| Cow::Owned(self.line(&line, size.cols).into_owned())));
        Visible {
            lines,
            cursor: Position { row, col: (col - self.pan.col.0).min(self.host.last_col()) },
        }
    }

    /// A screen that was cleared, which may have had another size, as `rows` lines.
    pub fn cleared<'a>(
        &self,
        lines: &'a [Line],
        cols: usize,
        rows: usize,
    ) -> impl Iterator<Item = Cow<'a, Line>> {
        let shown = lines.iter().skip(self.pan.row.0).map(move |line| self.line(line, cols));
        shown.chain(std::iter::repeat_with(Cow::default)).take(rows)
    }

    /// `cols` is the width of the line's screen.
    #[inline]
    pub fn line<'a>(&self, line: &'a Line, cols: usize) -> Cow<'a, Line> {
        match self.needs_black {
            true => Cow::Owned(self.fitted(&line.on_dos_black(cols), cols).into_owned()),
            false => self.fitted(line, cols),
        }
    }

    #[inline]
    fn fitted<'a>(&self, line: &'a Line, cols: usize) -> Cow<'a, Line> {
        let room = cols >> usize::from(line.size != LineSize::Single);
        let fits = cols == self.host.cols && line.cells().len() <= room;
        let is_native =
            line.size == LineSize::Single || self.has_double_lines && line.slices.is_none();
        if fits && is_native {
            return Cow::Borrowed(line);
        }
        let whole = if is_native { Cow::Borrowed(line) } else { Cow::Owned(spaced(line)) };
        let halving = usize::from(whole.size != LineSize::Single);
        let (left, width) = (self.pan.col.0 >> halving, self.host.cols >> halving);
        let mut part = Line::from_cells(
            whole.excerpt(Col(left)..Col(whole.cells().len().clamp(left, left + width))),
        );
        part.size = whole.size;
        part.marks = whole.marks.clone();
        part.slices = line.slices.clone().filter(|_| left == 0);
        Cow::Owned(part)
    }

    /// A cover is made for the host's size, and never pans.
    pub fn cover_line<'a>(&self, line: &'a Line) -> Cow<'a, Line> {
        Self { has_double_lines: self.has_double_lines, ..Self::new(self.host) }
            .line(line, self.host.cols)
    }

    fn status_row(&self, screen: &Screen, overlay: &Overlay) -> Option<Line> {
        let line =
            || screen.status_line().or_else(|| overlay.mode_line.clone()).unwrap_or_default();
        (screen.has_status_row() && self.host.rows > 1).then(line)
    }
}

/// A line of double size with a gap after each character. The lower half of a tall one keeps only
/// its colours and its upright rules, or the text would read twice.
fn spaced(line: &Line) -> Line {
    let mut cells = Vec::new();
    for &cell in line.cells().iter().filter(|cell| cell.content != Content::WIDE_TAIL) {
        let character = cell.content.character().unwrap_or(' ');
        let plain = |character| Cell { content: Content::narrow(character), ..cell };
        let width = 1 + usize::from(cell.content.is_wide());
        if line.size == LineSize::DoubleHeightBottom {
            cells.push(plain(if "│┌┐├┤┬┼".contains(character) {
                '│'
            } else {
                ' '
            }));
            cells.resize(cells.len() + 2 * width - 1, plain(' '));
        } else {
            cells.extend(
                [cell, Cell { content: Content::WIDE_TAIL, ..cell }].into_iter().take(width),
            );
            cells.resize(
                cells.len() + width,
                plain(if "─┌└├┬┴┼".contains(character) { '─' } else { ' ' }),
            );
        }
    }
    Line::from_cells(cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_line_from_a_wider_window_is_cut_so_that_the_host_does_not_wrap_it() {
        let framing = Framing { has_double_lines: true, ..Framing::new(Size::new(10, 4)) };
        let letter = Cell { content: Content::narrow('x'), ..Cell::BLANK };
        let mut line = Line::from_cells(vec![letter; 8]);
        line.size = LineSize::DoubleWidth;
        assert_eq!(framing.line(&line, 10).cells(), [letter; 5]);
    }
}
