//! The pixels that the rasteriser draws on.
//!
//! Each keeps its latest ink apart from what lies beneath. Strokes of one ink then combine by
//! their greatest coverage, so the joints of a curve made of tiny vectors do not turn into beads,
//! and XOR can take an antialiased stroke away without a trace.

use super::{Bitmap, Pixel, PixelSize, Rgb};

/// Full coverage. Sixteen levels look smooth and keep a plot within a palette of 256 colours.
pub const FULL: u8 = 15;

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Spot {
    under: Rgb,
    ink: Rgb,
    coverage: u8,
    /// The ink was XORed on, so its colour depends on what is under it.
    toggled: bool,
}

impl Spot {
    fn plain(color: Rgb) -> Self {
        Self { under: color, ink: color, coverage: 0, toggled: false }
    }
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
        Self {
            size,
            paper,
            spots: vec![Spot::plain(paper); size.area()],
            opacity: std::array::from_fn(opacity),
        }
    }

    pub fn size(&self) -> PixelSize {
        self.size
    }

    pub fn paper(&self) -> Rgb {
        self.paper
    }

    #[inline]
    pub fn paint(&mut self, x: usize, y: usize, ink: Rgb, coverage: u8) {
        let index = y * self.size.width + x;
        let spot = self.spots[index];
        if ink == spot.ink && !spot.toggled {
            self.spots[index].coverage = spot.coverage.max(coverage);
        } else {
            self.spots[index] = Spot { under: self.blend(spot), ink, coverage, toggled: false };
        }
    }

    /// Colours a pixel whole, so that erasing leaves no fringe.
    #[inline]
    pub fn set(&mut self, x: usize, y: usize, color: Rgb) {
        self.spots[y * self.size.width + x] = Spot::plain(color);
    }

    pub fn toggle(&mut self, x: usize, y: usize, ink: Rgb, coverage: u8) {
        let index = y * self.size.width + x;
        let spot = self.spots[index];
        if ink == spot.ink && (spot.coverage > 0 || spot.toggled) {
            self.spots[index].coverage ^= coverage;
        } else {
            self.spots[index] = Spot { under: self.blend(spot), ink, coverage, toggled: true };
        }
    }

    #[inline]
    fn blend(&self, spot: Spot) -> Rgb {
        let ink = match (spot.coverage, spot.toggled) {
            (0, _) => return spot.under,
            (_, false) => spot.ink,
            (_, true) => Rgb::from_hex(spot.ink.hex() ^ spot.under.hex() ^ self.paper.hex()),
        };
        spot.under.mix(ink, self.opacity[usize::from(spot.coverage)])
    }

    pub fn to_bitmap(&self) -> Bitmap {
        Bitmap::from_pixels(
            self.size,
            self.spots.iter().map(|&spot| Pixel::opaque(self.blend(spot))).collect(),
        )
    }
}
