//! The pixels that the rasteriser draws on.
//!
//! Each keeps its latest ink apart from what lies beneath. Strokes of one ink then combine by
//! their greatest coverage, so the joints of a curve made of tiny vectors do not turn into beads,
//! and XOR can take an antialiased stroke away without a trace.

use super::{Bitmap, Pixel, PixelSize, Rgb};

/// Full coverage. Sixteen levels look smooth and keep a plot within a palette of 256 colours.
pub const FULL: u8 = 15;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Coat {
    Stroked,
    /// The ink was XORed on, so its colour depends on what is under it.
    Toggled,
    /// Dots have added up. The coverage goes up to 255.
    Stippled,
}

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Spot {
    under: Rgb,
    ink: Rgb,
    coverage: u8,
    coat: Coat,
}

impl Spot {
    fn plain(color: Rgb) -> Self {
        Self { under: color, ink: color, coverage: 0, coat: Coat::Stroked }
    }
}

pub struct Canvas {
    size: PixelSize,
    paper: Rgb,
    spots: Vec<Spot>,
    /// For each 255th of coverage.
    opacity: [u8; 256],
}

impl Canvas {
    pub fn new(size: PixelSize, paper: Rgb) -> Self {
        // Screens are not linear: without this curve, light lines on dark paper look like rope.
        let gamma = if paper.is_dark() { 0.7 } else { 0.95 };
        let opacity = |level| ((level as f32 / 255.0).powf(gamma) * 255.0).round() as u8;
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
        if ink == spot.ink && spot.coat == Coat::Stroked {
            self.spots[index].coverage = spot.coverage.max(coverage);
        } else if ink == spot.under && spot.coat == Coat::Stroked && coverage >= spot.coverage {
            // A line that is drawn again in the colour beneath it leaves no fringe.
            self.spots[index] = Spot::plain(ink);
        } else {
            self.spots[index] =
                Spot { under: self.blend(spot), ink, coverage, coat: Coat::Stroked };
        }
    }

    /// Adds `amount` 255ths of coverage to that of earlier dots, and averages their inks.
    #[inline]
    pub fn stipple(&mut self, x: usize, y: usize, ink: Rgb, amount: u8) {
        let index = y * self.size.width + x;
        let spot = self.spots[index];
        self.spots[index] = if spot.coat == Coat::Stippled {
            let share = 255 * u32::from(amount) / (u32::from(spot.coverage) + u32::from(amount));
            let ink = spot.ink.mix(ink, share as u8);
            Spot { ink, coverage: spot.coverage.saturating_add(amount), ..spot }
        } else {
            Spot { under: self.blend(spot), ink, coverage: amount, coat: Coat::Stippled }
        };
    }

    /// Colours a pixel whole, so that erasing leaves no fringe.
    #[inline]
    pub fn set(&mut self, x: usize, y: usize, color: Rgb) {
        self.spots[y * self.size.width + x] = Spot::plain(color);
    }

    pub fn toggle(&mut self, x: usize, y: usize, ink: Rgb, coverage: u8) {
        let index = y * self.size.width + x;
        let spot = self.spots[index];
        let is_same_coat =
            spot.coat == Coat::Toggled || spot.coat == Coat::Stroked && spot.coverage > 0;
        if ink == spot.ink && is_same_coat {
            self.spots[index].coverage ^= coverage;
        } else {
            self.spots[index] =
                Spot { under: self.blend(spot), ink, coverage, coat: Coat::Toggled };
        }
    }

    #[inline]
    fn blend(&self, spot: Spot) -> Rgb {
        if spot.coverage == 0 {
            return spot.under;
        }
        let (ink, coverage) = match spot.coat {
            Coat::Stroked => (spot.ink, spot.coverage * (u8::MAX / FULL)),
            Coat::Stippled => (spot.ink, spot.coverage),
            Coat::Toggled => {
                let ink = Rgb::from_hex(spot.ink.hex() ^ spot.under.hex() ^ self.paper.hex());
                (ink, spot.coverage * (u8::MAX / FULL))
            }
        };
        spot.under.mix(ink, self.opacity[usize::from(coverage)])
    }

    pub fn to_bitmap(&self) -> Bitmap {
        Bitmap::from_pixels(
            self.size,
            self.spots.iter().map(|&spot| Pixel::opaque(self.blend(spot))).collect(),
        )
    }
}
