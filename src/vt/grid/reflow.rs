//! Wraps lines again for a new width.

use super::line::Mark;
use super::{Cell, Content, Line, LineSize};
use crate::vt::{Col, Position, Row};

/// Returns the lines as they wrap in `cols` columns, and moves `cursor` with its cell. The
/// cursor may end up one past the last column, where it stands for a pending wrap. The rows from
/// `kept` on are only cut.
pub fn reflow(
    lines: impl IntoIterator<Item = Line>,
    cols: usize,
    cursor: &mut Position,
    kept: Option<Row>,
) -> Vec<Line> {
    let old_cursor = *cursor;
    let mut output = Vec::new();
    let mut paragraph = Paragraph::default();
    for (row, mut line) in lines.into_iter().enumerate() {
        let cursor_col = (Row(row) == old_cursor.row).then_some(old_cursor.col);
        let is_inherited = line.is_empty() && line.cells().contains(&Cell::INHERITED);
        if line.slices.is_some()
            || line.size != LineSize::Single
            || kept.is_some_and(|kept| Row(row) >= kept)
            || is_inherited && cursor_col.is_none()
        {
            paragraph.wrap_into(&mut output, cols, cursor);
            if let Some(col) = cursor_col {
                *cursor = Position { row: Row(output.len()), col: col.min(Col(cols - 1)) };
            }
            if is_inherited {
                line.fill(Col(0)..Col(cols), Cell::INHERITED);
            }
            line.truncate(cols);
            line.wrapped = false;
            output.push(line);
            continue;
        }
        paragraph.append(&line, cursor_col);
        if !line.wrapped {
            paragraph.wrap_into(&mut output, cols, cursor);
        }
    }
    paragraph.wrap_into(&mut output, cols, cursor);
    output
}

/// Lines that soft wraps joined.
#[derive(Default)]
struct Paragraph {
    cells: Vec<Cell>,
    cursor: Option<usize>,
    started: bool,
    marks: Vec<Mark>,
}

impl Paragraph {
    fn append(&mut self, line: &Line, cursor: Option<Col>) {
        let start = self.cells.len();
        let cells = if line.wrapped { line.unpadded_cells() } else { line.used_cells() };
        self.cells.extend_from_slice(cells);
        if let Some(col) = cursor {
            self.cursor = Some(start + col.0);
            self.cells.resize(self.cells.len().max(start + col.0), Cell::BLANK);
        }
        self.started = true;
        self.marks.extend_from_slice(&line.marks);
    }

    fn wrap_into(&mut self, output: &mut Vec<Line>, cols: usize, cursor: &mut Position) {
        let Self { cells, cursor: cursor_index, started, marks } = std::mem::take(self);
        if !started {
            return;
        }
        let (first, mut current) = (output.len(), Vec::new());
        for index in 0..=cells.len() {
            let mut cell = cells.get(index).copied();
            let mut width = cell.map_or(0, |cell| 1 + usize::from(cell.content.is_wide()));
            if let Some(cell) = cell.as_mut().filter(|_| width > cols) {
                cell.content = Content::SPACE;
                width = 1;
            }
            let is_tail = cell.is_some_and(|cell| cell.content == Content::WIDE_TAIL);
            if !is_tail && current.len() + width > cols {
                current.resize(cols, Cell { content: Content::WRAP_PADDING, ..Cell::BLANK });
                let mut line = Line::from_cells(std::mem::take(&mut current));
                line.wrapped = true;
                output.push(line);
            }
            if cursor_index == Some(index) {
                *cursor = Position { row: Row(output.len()), col: Col(current.len()) };
            }
            current.extend(cell.filter(|_| !is_tail || cols > 1));
        }
        output.push(Line::from_cells(current));
        output[first].marks = marks;
    }
}
