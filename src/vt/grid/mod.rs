//! What the screen is made of: cells, lines and the pictures that lie on them.

mod cell;
mod large;
mod line;
mod placement;
mod reflow;
mod slices;
mod symbols;

pub use cell::{Attributes, Cell, Color, Content, Style, Underline};
pub use large::{Part, Share};
pub use line::{Line, LineSize};
pub use placement::{Fit, Frame, Hold, Level, Pin, Placement, Stamp};
pub use reflow::reflow;
pub use slices::{Slice, Slices};
pub use symbols::{Extras, Symbols};

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use super::Row;

/// The lines of one screen, in a ring so that scrolling moves none of them.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub lines: VecDeque<Line>,
}

impl Grid {
    pub fn filled(rows: usize, line: Line) -> Self {
        Self { lines: vec![line; rows].into() }
    }

    /// Takes out the line at `from`, and puts `new` at `to`. The lines between move up or down.
    #[inline]
    pub fn rotate(&mut self, from: Row, to: Row, new: Line) -> Line {
        let old = if from.0 == 0 { self.lines.pop_front() } else { self.lines.remove(from.0) };
        if to.0 == self.lines.len() {
            self.lines.push_back(new);
        } else {
            self.lines.insert(to.0, new);
        }
        old.unwrap_or_default()
    }
}

impl Index<Row> for Grid {
    type Output = Line;
    #[inline]
    fn index(&self, row: Row) -> &Line {
        &self.lines[row.0]
    }
}

impl IndexMut<Row> for Grid {
    #[inline]
    fn index_mut(&mut self, row: Row) -> &mut Line {
        &mut self.lines[row.0]
    }
}
