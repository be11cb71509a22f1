//! Reads a DECDLD string, and works out the cell that its glyphs were made for.

use super::{CODES, Glyph};
use crate::picture::PixelSize;
use crate::vt::Sequence;
use crate::vt::charset::SetName;

const BAND: usize = 6;
const VT220_MATRIX: PixelSize = PixelSize::new(8, 10);
/// The cells of a VT220, VT320, VT420, VT340 and VT382 at 80 and at 132 columns, and how far from
/// the left their letters start.
const CELLS: [([usize; 2], usize, usize); 5] =
    [([10, 6], 10, 0), ([15, 9], 12, 2), ([10, 6], 16, 1), ([10, 6], 20, 1), ([12, 7], 30, 1)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Erase {
    Font,
    Sent,
    AllFonts,
}

#[derive(Clone, Debug)]
pub struct Load {
    pub name: SetName,
    pub(super) buffer: usize,
    pub(super) erase: Erase,
    pub(super) is_for_132_columns: bool,
    /// The code of the first glyph, less 20h.
    first: usize,
    /// As the header has it. A side that it leaves out is zero.
    matrix: PixelSize,
    /// What the glyphs need, and how many bands of sixels the tallest has.
    extent: PixelSize,
    bands: usize,
    is_full_cell: bool,
    /// From the top, with the low bit on the left.
    rows: Vec<Vec<u16>>,
}

impl Load {
    /// `None` if any value is invalid.
    pub fn parse(header: &Sequence, data: &[u8]) -> Option<Self> {
        let [
            buffer @ 0..=2,
            first @ 0..CODES,
            erase @ 0..=2,
            width @ (0 | 2..=16),
            page @ 0..=22,
            usage @ 0..=2,
            height @ 0..=32,
            size @ 0..=1,
        ] = std::array::from_fn(|index| header.selector(index) as usize)
        else {
            return None;
        };
        let data: Vec<u8> =
            data.iter().copied().filter(|byte| (b' '..=b'~').contains(byte)).collect();
        let (name, data) = data.split_at(data.iter().position(|&byte| byte >= b'0')? + 1);
        let mut load = Self {
            name: SetName::new(name, size == 1).filter(|_| page % 10 <= 2)?,
            buffer: buffer / 2,
            erase: [Erase::Font, Erase::Sent, Erase::AllFonts][erase],
            is_for_132_columns: page % 10 == 2,
            first,
            matrix: if (2..=4).contains(&width) {
                PixelSize::new(0, 10)
            } else {
                PixelSize::new(width, height)
            },
            extent: PixelSize::new(0, 0),
            bands: 0,
            is_full_cell: usage == 2,
            rows: Vec::new(),
        };
        let mut glyphs: Vec<_> = data.split(|&byte| byte == b';').take(CODES - first + 1).collect();
        glyphs.pop_if(|last| !last.iter().any(is_sixel));
        glyphs.into_iter().take(CODES - first).for_each(|glyph| load.read_glyph(glyph));
        Some(load)
    }

    pub(super) fn cell(&self) -> PixelSize {
        let mut standard = self.standard_cells().map(|(cell, _)| cell);
        match standard.find(|&cell| self.suits(cell)) {
            Some(cell) => cell,
            None => {
                let side = |given: usize, used: usize| if given > 0 { given } else { used.max(1) };
                PixelSize::new(
                    side(self.matrix.width, self.extent.width),
                    side(self.matrix.height, self.extent.height),
                )
            }
        }
    }

    /// Whether these glyphs could belong to a font with that cell.
    pub(super) fn suits(&self, cell: PixelSize) -> bool {
        let is_wide_enough = match self.matrix.width {
            0 => self.extent.width <= cell.width,
            width if self.is_full_cell => width == cell.width,
            width => width <= cell.width,
        };
        let is_high_enough = match self.matrix.height {
            0 => self.extent.height <= cell.height && self.bands <= cell.height.div_ceil(BAND),
            height if self.is_full_cell => height == cell.height,
            height => height <= cell.height,
        };
        is_wide_enough && is_high_enough
    }

    /// Each with its code less 20h.
    pub(super) fn glyphs(&self, cell: PixelSize) -> impl Iterator<Item = (usize, Glyph)> {
        let width = if self.matrix.width > 0 { self.matrix.width } else { self.extent.width };
        let inset = match self.standard_cells().find(|&(standard, _)| standard == cell) {
            Some((_, inset)) if !self.is_full_cell => inset.min(cell.width.saturating_sub(width)),
            _ => 0,
        };
        // A VT220 repeats its last column to the edge of the cell.
        let is_vt220s =
            cell == PixelSize::new(10, 10) && self.matrix.width == 0 && width <= VT220_MATRIX.width;
        let place = move |&row: &u16| {
            let row = row & u16::MAX >> (16 - width.clamp(1, 16));
            if is_vt220s && row >> (VT220_MATRIX.width - 1) == 1 {
                row | u16::MAX << VT220_MATRIX.width
            } else {
                row << inset
            }
        };
        let is_in_set =
            |&(index, _): &(usize, _)| self.name.has_96 || (1..CODES - 1).contains(&index);
        let glyphs = (self.first..).zip(&self.rows).filter(is_in_set);
        glyphs.map(move |(index, rows)| (index, Glyph::new(cell, rows.iter().map(place).collect())))
    }

    fn standard_cells(&self) -> impl Iterator<Item = (PixelSize, usize)> {
        let page = usize::from(self.is_for_132_columns);
        CELLS
            .into_iter()
            .map(move |(widths, height, inset)| (PixelSize::new(widths[page], height), inset))
    }

    fn read_glyph(&mut self, data: &[u8]) {
        let (largest, mut rows) = (Glyph::LARGEST, vec![0; Glyph::LARGEST.height]);
        for (band, sixels) in
            data.split(|&byte| byte == b'/').take(largest.height.div_ceil(BAND)).enumerate()
        {
            for (x, sixel) in
                sixels.iter().filter(|byte| is_sixel(byte)).take(largest.width).enumerate()
            {
                self.extent.width = self.extent.width.max(x + 1);
                self.bands = self.bands.max(band + 1);
                for (bit, row) in rows.iter_mut().skip(band * BAND).take(BAND).enumerate() {
                    *row |= u16::from((sixel - b'?') >> bit & 1) << x;
                }
            }
        }
        let used = if self.matrix.height > 0 { self.matrix.height } else { largest.height };
        rows.truncate(rows[..used].iter().rposition(|&row| row != 0).map_or(0, |last| last + 1));
        self.extent.height = self.extent.height.max(rows.len());
        self.rows.push(rows);
    }
}

fn is_sixel(byte: &u8) -> bool {
    *byte >= b'?'
}
