//! The Kitty protocol's Unicode placeholders: cells of text that stand for cells of an image. They
//! scroll and are erased like any text, also inside tmux.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::kitty::ImageId;
use crate::picture::Rgb;
use crate::vt::{Cell, Color, Content, Style};

const PLACEHOLDER: char = '\u{10eeee}';
/// An image of more rows or columns cannot be addressed.
pub const MAX_CELLS: usize = 297;

/// The combining marks that number rows and columns, in order.
#[rustfmt::skip]
const DIACRITICS: &[RangeInclusive<u32>] = &[
    0x305..=0x305, 0x30d..=0x30e, 0x310..=0x310, 0x312..=0x312, 0x33d..=0x33f, 0x346..=0x346,
    0x34a..=0x34c, 0x350..=0x352, 0x357..=0x357, 0x35b..=0x35b, 0x363..=0x36f, 0x483..=0x487,
    0x592..=0x595, 0x597..=0x599, 0x59c..=0x5a1, 0x5a8..=0x5a9, 0x5ab..=0x5ac, 0x5af..=0x5af,
    0x5c4..=0x5c4, 0x610..=0x617, 0x657..=0x65b, 0x65d..=0x65e, 0x6d6..=0x6dc, 0x6df..=0x6e2,
    0x6e4..=0x6e4, 0x6e7..=0x6e8, 0x6eb..=0x6ec, 0x730..=0x730, 0x732..=0x733, 0x735..=0x736,
    0x73a..=0x73a, 0x73d..=0x73d, 0x73f..=0x741, 0x743..=0x743, 0x745..=0x745, 0x747..=0x747,
    0x749..=0x74a, 0x7eb..=0x7f1, 0x7f3..=0x7f3, 0x816..=0x819, 0x81b..=0x823, 0x825..=0x827,
    0x829..=0x82d, 0x951..=0x951, 0x953..=0x954, 0xf82..=0xf83, 0xf86..=0xf87, 0x135d..=0x135f,
    0x17dd..=0x17dd, 0x193a..=0x193a, 0x1a17..=0x1a17, 0x1a75..=0x1a7c, 0x1b6b..=0x1b6b,
    0x1b6d..=0x1b73, 0x1cd0..=0x1cd2, 0x1cda..=0x1cdb, 0x1ce0..=0x1ce0, 0x1dc0..=0x1dc1,
    0x1dc3..=0x1dc9, 0x1dcb..=0x1dcc, 0x1dd1..=0x1de6, 0x1dfe..=0x1dfe, 0x20d0..=0x20d1,
    0x20d4..=0x20d7, 0x20db..=0x20dc, 0x20e1..=0x20e1, 0x20e7..=0x20e7, 0x20e9..=0x20e9,
    0x20f0..=0x20f0, 0x2cef..=0x2cf1, 0x2de0..=0x2dff, 0xa66f..=0xa66f, 0xa67c..=0xa67d,
    0xa6f0..=0xa6f1, 0xa8e0..=0xa8f1, 0xaab0..=0xaab0, 0xaab2..=0xaab3,
    0xaab7..=0xaab8, 0xaabe..=0xaabf, 0xaac1..=0xaac1, 0xfe20..=0xfe26, 0x10a0f..=0x10a0f,
    0x10a38..=0x10a38, 0x1d185..=0x1d189, 0x1d1aa..=0x1d1ad, 0x1d242..=0x1d244,
];

static MARKS: LazyLock<Vec<char>> =
    LazyLock::new(|| DIACRITICS.iter().cloned().flatten().filter_map(char::from_u32).collect());

/// The id's low three bytes are the colour, and its top byte is a third mark.
pub fn cell(image: ImageId, row: usize, col: usize) -> Cell {
    let [top, red, green, blue] = image.0.to_be_bytes();
    let foreground = if (red, green) == (0, 0) {
        Color::indexed(blue)
    } else {
        Color::direct(Rgb(red, green, blue))
    };
    let content = Content::private(u32::from(top) << 18 | (row as u32) << 9 | col as u32);
    Cell { content, style: Style { foreground, ..Style::PLAIN } }
}

/// The image of each placeholder among `cells`.
pub fn images_in(cells: &[Cell]) -> impl Iterator<Item = ImageId> {
    cells.iter().copied().filter_map(image_of)
}

fn image_of(cell: Cell) -> Option<ImageId> {
    let color = cell.style.foreground;
    Some(ImageId(
        (cell.content.private_number()? >> 18) << 24
            | color.index().map(u32::from).or(color.rgb().map(Rgb::hex))?,
    ))
}

pub fn write(number: u32, out: &mut Vec<u8>) {
    let (row, col, top) = (number >> 9 & 0x1ff, number & 0x1ff, number >> 18);
    let marks =
        [row, col].into_iter().chain((top != 0).then_some(top)).map(|index| MARKS[index as usize]);
    for character in std::iter::once(PLACEHOLDER).chain(marks) {
        out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_protocols_own_example_comes_out() {
        let (placeholder, mut out) = (cell(ImageId(42 + (2 << 24)), 1, 0), Vec::new());
        write(placeholder.content.private_number().unwrap(), &mut out);
        assert_eq!(String::from_utf8(out).unwrap(), "\u{10eeee}\u{30d}\u{305}\u{30e}");
        assert_eq!(
            (placeholder.style.foreground, image_of(placeholder)),
            (Color::indexed(42), Some(ImageId(42 + (2 << 24))))
        );
        assert_eq!(MARKS.len(), MAX_CELLS);
    }
}
