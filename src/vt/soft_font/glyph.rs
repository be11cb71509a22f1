//! One soft character: its pixels at any size, and the text that is most like it.

use crate::picture::{Bitmap, Pixel, PixelSize, Theme};

/// With the quarters that each fills: bit 0 is the top left one, and bit 3 the bottom right.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
/// The bit of each of braille's dots, row by row.
const BRAILLE_BITS: [u16; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
/// A block may differ from a glyph in this share of the glyph's ink.
const BLOCK_TOLERANCE: f32 = 0.2;
/// Few enough for Sixel's registers, whatever the colours of the text.
const SHADES: f32 = 8.0;

/// A character that stands for a glyph, in nine bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StandIn(pub(in crate::vt) u16);

impl StandIn {
    const FIRST_BLOCK: u16 = 0x100;
    /// For a glyph that has not been loaded.
    pub const ERROR: Self = Self(0x1ff);

    pub fn character(self) -> char {
        let character = match self.0.checked_sub(Self::FIRST_BLOCK) {
            Some(quarters) => QUADRANTS.get(usize::from(quarters)).copied(),
            None => char::from_u32(0x2800 + u32::from(self.0)),
        };
        character.unwrap_or('␦')
    }
}

/// It fills its cell, so that neighbours join.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Glyph {
    cell: PixelSize,
    /// From the top, with the low bit on the left.
    rows: Vec<u16>,
    stand_in: StandIn,
}

impl Glyph {
    pub const LARGEST: PixelSize = PixelSize::new(16, 32);

    pub(super) fn new(cell: PixelSize, mut rows: Vec<u16>) -> Self {
        rows.resize(cell.height, 0);
        let glyph = Self { cell, rows, stand_in: StandIn::ERROR };
        Self { stand_in: glyph.nearest_character(), ..glyph }
    }

    pub fn cell(&self) -> PixelSize {
        self.cell
    }

    pub fn stand_in(&self) -> StandIn {
        self.stand_in
    }

    pub fn draw(&self, size: PixelSize, colors: Theme) -> Bitmap {
        let pixel = |share: f32| {
            let strength = (share * SHADES).round() / SHADES * 255.0;
            Pixel::opaque(colors.paper.mix(colors.ink, strength as u8))
        };
        Bitmap::from_pixels(size, self.coverage(size).into_iter().map(pixel).collect())
    }

    /// The share of ink in each of `size` equal parts, row by row.
    fn coverage(&self, size: PixelSize) -> Vec<f32> {
        // Lengths are in units that divide both a part and a pixel.
        let overlaps = |part: usize, parts: usize, pixels: usize| {
            let (start, end) = (part * pixels, (part + 1) * pixels);
            (start / parts..end.div_ceil(parts))
                .map(move |pixel| (pixel, end.min((pixel + 1) * parts) - start.max(pixel * parts)))
        };
        let share = |index: usize| {
            let ink_in = |(y, height): (usize, usize)| {
                let columns = overlaps(index % size.width, size.width, self.cell.width);
                let inked = columns.filter(|(x, _)| self.rows[y] >> x & 1 == 1);
                height * inked.map(|(_, width)| width).sum::<usize>()
            };
            let rows = overlaps(index / size.width, size.height, self.cell.height);
            rows.map(ink_in).sum::<usize>() as f32 / self.cell.area() as f32
        };
        (0..size.area()).map(share).collect()
    }

    fn nearest_character(&self) -> StandIn {
        let quarters = self.coverage(PixelSize::new(2, 2));
        let error: f32 = quarters.iter().map(|share| share.min(1.0 - share)).sum();
        if error <= BLOCK_TOLERANCE * quarters.iter().sum::<f32>() {
            let filled = (0..4).filter(|&quarter| quarters[quarter] > 0.5);
            return StandIn(StandIn::FIRST_BLOCK + filled.map(|quarter| 1 << quarter).sum::<u16>());
        }
        // Thin strokes cover little of any dot, so the darkest one sets the scale.
        let dots = self.coverage(PixelSize::new(2, 4));
        let threshold = dots.iter().copied().fold(0.0, f32::max) / 2.0;
        let raised = dots.iter().zip(BRAILLE_BITS).filter(|&(&share, _)| share >= threshold);
        StandIn(raised.map(|(_, bit)| bit).sum())
    }
}
