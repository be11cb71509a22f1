//! The Kitty protocol's Unicode placeholders: cells of text that stand for cells of an image. They
//! scroll and are erased like any text, also inside tmux.

use super::kitty::ImageId;
use crate::picture::Rgb;
use crate::vt::placeholder::{MARKS, PLACEHOLDER};
use crate::vt::{Attributes, Cell, Col, Color, Content, Style};

/// An image of more rows or columns cannot be addressed.
pub const MAX_CELLS: usize = 297;

/// In a cell's number: it is written with no marks.
const UNMARKED: u32 = 1 << 26;

/// The id's low three bytes are the colour, and its top byte is a third mark.
pub fn cell(image: ImageId, row: usize, col: usize) -> Cell {
    let [top, red, green, blue] = image.0.to_be_bytes();
    let foreground = if (red, green) == (0, 0) {
        Color::indexed(blue)
    } else {
        Color::direct(Rgb(red, green, blue))
    };
    let content = Content::tagged(u32::from(top) << 18 | (row as u32) << 9 | col as u32);
    Cell { content, style: Style { foreground, ..Style::PLAIN } }
}

/// One that shows as nothing in a terminal that does not know it.
pub fn concealed_cell(image: ImageId, row: usize, col: usize) -> Cell {
    let mut cell = cell(image, row, col);
    cell.style.attributes |= Attributes::HIDDEN;
    cell
}

/// Leaves marks only on the first of each run of cells that `shows`. screen corrupts a picture with
/// more, and tmux sends a cell again for each.
pub fn drop_spare_marks(art: &mut [Cell], shows: impl Fn(Col) -> bool) {
    let mut follows_one = false;
    for (col, cell) in art.iter_mut().enumerate() {
        if let Some(number) = cell.content.tag() {
            cell.content =
                Content::tagged(if follows_one { number | UNMARKED } else { number & !UNMARKED });
        }
        follows_one = cell.content.tag().is_some() && shows(Col(col));
    }
}

/// The image of each placeholder among `cells`.
pub fn images_in(cells: &[Cell]) -> impl Iterator<Item = ImageId> {
    cells.iter().copied().filter_map(image_of)
}

fn image_of(cell: Cell) -> Option<ImageId> {
    Some(ImageId((cell.content.tag()? >> 18 & 0xff) << 24 | cell.style.foreground.number()?))
}

pub fn write(number: u32, out: &mut Vec<u8>) {
    let (row, col, top) = (number >> 9 & 0x1ff, number & 0x1ff, number >> 18 & 0xff);
    let marks =
        [row, col].into_iter().chain((top != 0).then_some(top)).map(|index| MARKS[index as usize]);
    for character in std::iter::once(PLACEHOLDER).chain(marks.filter(|_| number & UNMARKED == 0)) {
        out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_protocols_own_example_comes_out() {
        let (placeholder, mut out) = (cell(ImageId(42 + (2 << 24)), 1, 0), Vec::new());
        write(placeholder.content.tag().unwrap(), &mut out);
        assert_eq!(String::from_utf8(out).unwrap(), "\u{10eeee}\u{30d}\u{305}\u{30e}");
        assert_eq!(
            (placeholder.style.foreground, image_of(placeholder)),
            (Color::indexed(42), Some(ImageId(42 + (2 << 24))))
        );
        assert_eq!(MARKS.len(), MAX_CELLS);
    }
}
