//! Rows, columns and areas of the screen, all counted from zero.

use std::ops::{Add, Range, Sub};

use crate::picture::PixelSize;

macro_rules! axis {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub usize);

        impl Add<usize> for $name {
            type Output = Self;
            fn add(self, count: usize) -> Self {
                Self(self.0 + count)
            }
        }

        /// Stops at zero, as a cursor does.
        impl Sub<usize> for $name {
            type Output = Self;
            fn sub(self, count: usize) -> Self {
                Self(self.0.saturating_sub(count))
            }
        }
    };
}

axis!(Row);
axis!(Col);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub row: Row,
    pub col: Col,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub cols: usize,
    pub rows: usize,
}

impl Size {
    /// The cells that `pixels` reach into.
    pub fn covering(pixels: PixelSize, cell: PixelSize) -> Self {
        Self { cols: pixels.width.div_ceil(cell.width), rows: pixels.height.div_ceil(cell.height) }
    }

    pub const STANDARD: Self = Self { cols: 80, rows: 24 };
    pub const MAX_SIDE: usize = 1000;

    pub fn new(cols: usize, rows: usize) -> Self {
        Self { cols: cols.clamp(1, Self::MAX_SIDE), rows: rows.clamp(1, Self::MAX_SIDE) }
    }

    pub fn last_row(self) -> Row {
        Row(self.rows - 1)
    }

    pub fn last_col(self) -> Col {
        Col(self.cols - 1)
    }

    pub fn area(self) -> Area {
        Area { top: Row(0), left: Col(0), bottom: self.last_row(), right: self.last_col() }
    }
}

/// A rectangle that includes its edges, as DEC's sequences name them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub top: Row,
    pub left: Col,
    pub bottom: Row,
    pub right: Col,
}

impl Area {
    pub fn rows(self) -> impl DoubleEndedIterator<Item = Row> {
        (self.top.0..self.bottom.0 + 1).map(Row)
    }

    pub fn cols(self) -> Range<Col> {
        self.left..self.right + 1
    }

    pub fn height(self) -> usize {
        self.bottom.0 + 1 - self.top.0
    }

    pub fn has_row(self, row: Row) -> bool {
        (self.top..=self.bottom).contains(&row)
    }

    pub fn has_col(self, col: Col) -> bool {
        self.cols().contains(&col)
    }

    pub fn contains(self, position: Position) -> bool {
        self.has_row(position.row) && self.has_col(position.col)
    }
}
