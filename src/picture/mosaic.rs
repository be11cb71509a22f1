//! The characters that divide a cell into two columns of blocks.

use super::PixelSize;

/// A pattern has a bit for each block, row by row from the upper left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mosaic {
    Quadrants,
    Sextants,
    Octants,
}

const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

// Unicode lists each set in the order of its patterns, without those that it has elsewhere.
const FIRST_SEXTANT: u32 = 0x1fb00;
const OTHER_SEXTANTS: [(u8, char); 4] = [(0, ' '), (0x15, '▌'), (0x2a, '▐'), (0x3f, '█')];
const FIRST_OCTANT: u32 = 0x1cd00;
#[rustfmt::skip]
const OTHER_OCTANTS: [(u8, char); 26] = [
    (0x00, ' '), (0x01, '\u{1cea8}'), (0x02, '\u{1ceab}'), (0x03, '\u{1fb82}'), (0x05, '▘'),
    (0x0a, '▝'), (0x0f, '▀'), (0x14, '\u{1fbe6}'), (0x28, '\u{1fbe7}'), (0x3f, '\u{1fb85}'),
    (0x40, '\u{1cea3}'), (0x50, '▖'), (0x55, '▌'), (0x5a, '▞'), (0x5f, '▛'), (0x80, '\u{1cea0}'),
    (0xa0, '▗'), (0xa5, '▚'), (0xaa, '▐'), (0xaf, '▜'), (0xc0, '▂'), (0xf0, '▄'), (0xf5, '▙'),
    (0xfa, '▟'), (0xfc, '▆'), (0xff, '█'),
];

impl Mosaic {
    pub fn blocks(self) -> PixelSize {
        match self {
            Self::Quadrants => PixelSize::new(2, 2),
            Self::Sextants => PixelSize::new(2, 3),
            Self::Octants => PixelSize::new(2, 4),
        }
    }

    /// The pattern with every block.
    pub fn full(self) -> u8 {
        u8::MAX >> (8 - self.blocks().area())
    }

    pub fn character(self, pattern: u8) -> char {
        let (first, others) = match self {
            Self::Quadrants => return QUADRANTS[usize::from(pattern & self.full())],
            Self::Sextants => (FIRST_SEXTANT, &OTHER_SEXTANTS[..]),
            Self::Octants => (FIRST_OCTANT, &OTHER_OCTANTS[..]),
        };
        match others.binary_search_by_key(&pattern, |&(other, _)| other) {
            Ok(index) => others[index].1,
            Err(left_out) => {
                char::from_u32(first + u32::from(pattern) - left_out as u32).unwrap_or(' ')
            }
        }
    }

    /// The reverse of [`Self::character`].
    pub fn of(character: char) -> Option<(Self, u8)> {
        let kinds = match character {
            ' ' | '▀'..='▟' => &[Self::Quadrants][..],
            '\u{1cd00}'..='\u{1fbe7}' => &[Self::Sextants, Self::Octants],
            _ => &[],
        };
        kinds.iter().find_map(|&mosaic| {
            Some((mosaic, (0..=mosaic.full()).find(|&bits| mosaic.character(bits) == character)?))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A name lists the blocks, which are numbered from 1.
    #[test]
    fn characters_have_the_blocks_that_their_unicode_names_list() {
        for (mosaic, name, character) in [
            (Mosaic::Sextants, "1", '\u{1fb00}'),
            (Mosaic::Sextants, "235", '\u{1fb14}'),
            (Mosaic::Sextants, "23456", '\u{1fb3b}'),
            (Mosaic::Octants, "3", '\u{1cd00}'),
            (Mosaic::Octants, "123", '\u{1cd02}'),
            (Mosaic::Octants, "2345678", '\u{1cde5}'),
        ] {
            let pattern = name.bytes().map(|digit| 1 << (digit - b'1')).sum();
            assert_eq!(mosaic.character(pattern), character);
            assert_eq!(Mosaic::of(character), Some((mosaic, pattern)));
        }
    }
}
