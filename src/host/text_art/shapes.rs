//! A photograph as blocks: each cell gets the shape and the two colours that are closest to it.

use crate::picture::{Bitmap, Mosaic, Pixel, PixelSize, Rgb, Texture};

/// By how many eighths of the cell they fill, from the foot and from the left.
const RISING: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
const WIDENING: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];

pub struct Shape {
    pub character: char,
    pub ink: Pixel,
    pub paper: Pixel,
}

/// One picture, scaled so that a pixel is a part of a cell, for each way of dividing one.
pub struct Shaper {
    mosaic: Option<Mosaic>,
    blocks: Bitmap,
    rows: Bitmap,
    columns: Bitmap,
}

/// Of the colours of some parts of a cell.
#[derive(Clone, Copy, Default)]
struct Sum {
    channels: [f32; 3],
    count: f32,
}

/// A cell cut in two.
struct Cut {
    character: char,
    ink: Sum,
    paper: Sum,
}

impl Shaper {
    /// With no `mosaic` there are only half blocks, which every console font has.
    pub fn new(bitmap: &Bitmap, cells: PixelSize, mosaic: Option<Mosaic>) -> Self {
        let scaled = |parts: PixelSize| scaled_to_parts(bitmap, cells, parts);
        let eighths = |parts| mosaic.map_or_else(Bitmap::default, |_| scaled(parts));
        Self {
            mosaic,
            blocks: scaled(mosaic.map_or(PixelSize::new(1, 2), Mosaic::blocks)),
            rows: eighths(PixelSize::new(1, 8)),
            columns: eighths(PixelSize::new(8, 1)),
        }
    }

    pub fn shape(&self, col: usize, row: usize) -> Shape {
        let Some(mosaic) = self.mosaic else {
            return halves(self.blocks.get(col, 2 * row), self.blocks.get(col, 2 * row + 1));
        };
        let down = mosaic.blocks().height;
        let block = |index: usize| self.blocks.get(2 * col + index % 2, down * row + index / 2);
        let blocks: Vec<Pixel> = (0..2 * down).map(block).collect();
        let whole = Sum::of(&blocks);
        let opaque =
            (0..blocks.len()).map(|index| u8::from(!blocks[index].is_clear()) << index).sum();
        if opaque != mosaic.full() {
            return Shape {
                character: mosaic.character(opaque),
                ink: whole.mean(),
                paper: Pixel::CLEAR,
            };
        }
        let rows = std::array::from_fn(|index| self.rows.get(col, 8 * row + 7 - index));
        let columns = std::array::from_fn(|index| self.columns.get(8 * col + index, row));
        let cuts = [cut_eighths(rows, RISING), cut_eighths(columns, WIDENING)];
        let best = cuts.into_iter().flatten().fold(cut_blocks(&blocks, mosaic), |best, cut| {
            if cut.gain() > best.gain() { cut } else { best }
        });
        let (ink, paper) = (best.ink.mean(), best.paper.mean());
        Shape { character: if ink == paper { ' ' } else { best.character }, ink, paper }
    }
}

pub fn scaled_to_parts(bitmap: &Bitmap, cells: PixelSize, parts: PixelSize) -> Bitmap {
    let size = PixelSize::new(cells.width * parts.width, cells.height * parts.height);
    let mut scaled = Texture::from(bitmap).scaled(size);
    scaled.round_alpha();
    scaled
}

fn halves(upper: Pixel, lower: Pixel) -> Shape {
    match (upper.is_clear(), upper == lower) {
        (_, true) => Shape { character: ' ', ink: Pixel::CLEAR, paper: lower },
        (true, _) => Shape { character: '▄', ink: lower, paper: upper },
        (false, _) => Shape { character: '▀', ink: upper, paper: lower },
    }
}

/// A pattern and its inverse are the same cut, so the last block is always paper.
fn cut_blocks(blocks: &[Pixel], mosaic: Mosaic) -> Cut {
    let (whole, mut sums, mut best) = (Sum::of(blocks), [Sum::default(); 128], (1, 0.0));
    for pattern in 1..=usize::from(mosaic.full() >> 1) {
        let lowest = blocks[pattern.trailing_zeros() as usize];
        sums[pattern] = sums[pattern & (pattern - 1)].plus(lowest);
        let gain = Cut::new(' ', sums[pattern], whole).gain();
        if gain > best.1 {
            best = (pattern, gain);
        }
    }
    Cut::new(mosaic.character(best.0 as u8), sums[best.0], whole)
}

fn cut_eighths(parts: [Pixel; 8], characters: [char; 7]) -> Option<Cut> {
    let whole = Some(Sum::of(&parts)).filter(|whole| whole.count == 8.0)?;
    let cuts = (1..)
        .zip(characters)
        .map(|(count, character)| Cut::new(character, Sum::of(&parts[..count]), whole));
    cuts.max_by(|one, other| one.gain().total_cmp(&other.gain()))
}

impl Cut {
    fn new(character: char, ink: Sum, whole: Sum) -> Self {
        let channels = std::array::from_fn(|index| whole.channels[index] - ink.channels[index]);
        Self { character, ink, paper: Sum { channels, count: whole.count - ink.count } }
    }

    /// By how much it lessens the squared error of a cell of one colour.
    fn gain(&self) -> f32 {
        let (ink, paper) = (self.ink, self.paper);
        let difference =
            |index: usize| ink.channels[index] * paper.count - paper.channels[index] * ink.count;
        let squares: f32 = (0..3).map(|index| difference(index).powi(2)).sum();
        squares / (ink.count * paper.count * (ink.count + paper.count).powi(2))
    }
}

impl Sum {
    fn of(pixels: &[Pixel]) -> Self {
        pixels.iter().fold(Self::default(), |sum, &pixel| sum.plus(pixel))
    }

    fn plus(self, pixel: Pixel) -> Self {
        let Some(color) = pixel.color() else { return self };
        let channels =
            std::array::from_fn(|index| self.channels[index] + f32::from(color.channels()[index]));
        Self { channels, count: self.count + 1.0 }
    }

    fn mean(self) -> Pixel {
        let [red, green, blue] = self.channels.map(|sum| (sum / self.count).round() as u8);
        if self.count == 0.0 { Pixel::CLEAR } else { Pixel::opaque(Rgb(red, green, blue)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RED: Pixel = Pixel::opaque(Rgb(200, 0, 0));
    const BLUE: Pixel = Pixel::opaque(Rgb(0, 0, 200));

    fn character(mosaic: Mosaic, other: Pixel, is_red: fn(usize, usize) -> bool) -> char {
        let pixel = |index: usize| if is_red(index % 24, index / 24) { RED } else { other };
        let bitmap = Bitmap::from_pixels(PixelSize::new(24, 48), (0..24 * 48).map(pixel).collect());
        Shaper::new(&bitmap, PixelSize::new(1, 1), Some(mosaic)).shape(0, 0).character
    }

    #[test]
    fn an_edge_gets_the_character_that_has_it() {
        assert_eq!(character(Mosaic::Quadrants, BLUE, |x, _| x < 9), '▍');
        assert_eq!(character(Mosaic::Octants, BLUE, |_, y| y >= 42), '▁');
        assert_eq!(character(Mosaic::Sextants, BLUE, |x, y| x < 12 && y < 16), '\u{1fb00}');
        assert_eq!(character(Mosaic::Octants, BLUE, |x, y| x < 12 && y / 12 == 1), '\u{1cd00}');
        assert_eq!(character(Mosaic::Octants, BLUE, |_, _| true), ' ');
    }

    #[test]
    fn what_is_clear_stays_the_cells_background() {
        assert_eq!(character(Mosaic::Octants, Pixel::CLEAR, |x, y| x >= 12 && y >= 24), '▗');
    }
}
