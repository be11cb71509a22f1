//! Where the thumbnails lie in the overview.

use std::ops::Range;

use crate::vt::{Col, Position, Row, Size};

const MAX_ACROSS: usize = 4;
const MAX_DOWN: usize = 3;
/// A tile is a thumbnail, a gap at its right and a caption below it.
const SMALLEST_TILE: Size = Size { cols: 18, rows: 6 };
const GAP: usize = 2;

/// One screenful of tiles. The overview turns by whole screenfuls.
#[derive(Clone, Copy)]
pub struct Tiling {
    pub across: usize,
    down: usize,
    tile: Size,
}

impl Tiling {
    /// A few pictures get larger tiles.
    pub fn new(room: Size, count: usize) -> Self {
        let most_down = (room.rows / SMALLEST_TILE.rows).clamp(1, MAX_DOWN);
        let most_across = (room.cols / SMALLEST_TILE.cols).clamp(1, MAX_ACROSS);
        let across = (2..MAX_ACROSS)
            .find(|across| across * most_down.min(*across) >= count)
            .unwrap_or(MAX_ACROSS)
            .min(most_across);
        let down = count.div_ceil(across).max(2).min(most_down);
        Self { across, down, tile: Size::new(room.cols / across, room.rows / down) }
    }

    pub fn capacity(self) -> usize {
        self.across * self.down
    }

    /// The pictures that are on the screen together with picture `index`, of `count`.
    pub fn screenful(self, index: usize, count: usize) -> Range<usize> {
        let first = index - index % self.capacity();
        first..(first + self.capacity()).min(count)
    }

    pub fn thumbnail_size(self) -> Size {
        Size::new(self.tile.cols.saturating_sub(GAP), self.tile.rows - 1)
    }

    pub fn corner(self, index: usize) -> Position {
        let slot = index % self.capacity();
        let margin = (self.tile.cols - self.thumbnail_size().cols) / 2;
        Position {
            row: Row(slot / self.across * self.tile.rows),
            col: Col(slot % self.across * self.tile.cols + margin),
        }
    }

    /// Which of the screenful's tiles is at a position in cells.
    pub fn slot_at(self, (col, row): (f32, f32)) -> Option<usize> {
        let (across, down) = (col as usize / self.tile.cols, row as usize / self.tile.rows);
        (across < self.across && down < self.down).then_some(down * self.across + across)
    }
}
