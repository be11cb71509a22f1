//! Values that cells have only in our copy of the host's screen.

use crate::vt::{Attributes, Cell, Content, Style};

/// Equal to no cell of a screen. Its number is beyond those of the placeholders.
pub const UNKNOWN: Cell = Cell { content: Content::tagged(1 << 28), style: Style::PLAIN };

/// An image covers the cell.
pub const UNDER_IMAGE: Attributes = Attributes::from_bits_retain(1 << 15);
const _: () = assert!(!Attributes::all().intersects(UNDER_IMAGE));

const PLAIN_PADDING: Cell = Cell { content: Content::WRAP_PADDING, ..Cell::BLANK };

#[inline]
pub fn is_under_image(cell: Cell) -> bool {
    cell.style.attributes.contains(UNDER_IMAGE)
}

/// Whether `cell` is ours, not blank, and not under an image.
pub fn is_text(cell: Cell) -> bool {
    cell != Cell::BLANK && can_rewrite(cell)
}

#[inline]
pub fn can_rewrite(cell: Cell) -> bool {
    cell != Cell::INHERITED && !is_under_image(cell)
}

/// It has no branches, and so becomes vector code.
#[inline]
pub fn can_rewrite_all(cells: &[Cell]) -> bool {
    !cells.iter().fold(false, |found, &cell| {
        found | (cell.content == Content::INHERITED) | is_under_image(cell)
    })
}

/// Whether `cell` would be written as a plain space.
#[inline]
pub fn is_void(mut cell: Cell) -> bool {
    cell.style.attributes.remove(UNDER_IMAGE);
    cell == Cell::BLANK || cell == Cell::INHERITED
}

pub fn is_plain_padding(cell: Cell) -> bool {
    cell == PLAIN_PADDING
}

/// Without the cells at the end that need no writing.
#[inline]
pub fn trimmed(cells: &[Cell]) -> &[Cell] {
    let is_blank = |cell: &&Cell| **cell == Cell::BLANK || **cell == PLAIN_PADDING;
    &cells[..cells.len() - cells.iter().rev().take_while(is_blank).count()]
}
