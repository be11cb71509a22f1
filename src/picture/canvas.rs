//! The pixels that the rasteriser draws on.
//!
//! Each keeps its latest ink apart from what lies beneath. Strokes of one ink then combine by
//! their greatest coverage, so the joints of a curve made of tiny vectors do not turn into beads.

use std::ops::Range;

use super::{Bitmap, Pixel, PixelSize, Rgb};

/// Full coverage. Sixteen levels look smooth and keep a plot within a palette of 256 colours.
pub const FULL: u8 = 15;

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Spot {
    under: Rgb,
    ink: Rgb,
    coverage: u8,
}

pub struct Canvas {
    size: PixelSize,
    paper: Rgb,
    spots: Vec<Spot>,
    opacity: [u8; FULL as usize + 1],
}

impl Canvas {
    pub fn new(size: PixelSize, paper: Rgb) -> Self {
        // Screens are not linear: without this curve, light lines on dark paper look like rope.
        let gamma = if paper.is_dark() { 0.7 } else { 0.95 };
        let opacity = |level| ((level as f32 / f32::from(FULL)).powf(gamma) * 255.0).round() as u8;
        let spots = vec![Spot { under: paper, ink: paper, coverage: 0 }; size.area()];
        Self { size, paper, spots, opacity: std::array::from_fn(opacity) }
    }

    pub fn size(&self) -> PixelSize {
        self.size
    }

    pub fn paper(&self) -> Rgb {
        self.paper
    }

    /// Inks a pixel. The paper's own colour wipes it whole, so that erasing leaves no fringe.
    #[inline]
    pub fn paint(&mut self, x: usize, y: usize, ink: Rgb, coverage: u8) {
        let index = y * self.size.width + x;
        let spot = self.spots[index];
        self.spots[index] = if ink == self.paper {
            Spot { under: ink, ink, coverage: 0 }
        } else if ink == spot.ink {
            Spot { coverage: spot.coverage.max(coverage), ..spot }
        } else {
            Spot { under: self.blend(spot), ink, coverage }
        };
    }

    #[inline]
    fn blend(&self, spot: Spot) -> Rgb {
        match spot.coverage {
            0 => spot.under,
            level => spot.under.mix(spot.ink, self.opacity[usize::from(level)]),
        }
    }

    pub fn to_bitmap(&self, rows: Range<usize>) -> Bitmap {
        let spots = &self.spots[rows.start * self.size.width..rows.end * self.size.width];
        let pixels = spots.iter().map(|&spot| Pixel::opaque(self.blend(spot))).collect();
        Bitmap::from_pixels(PixelSize::new(self.size.width, rows.len()), pixels)
    }
}
