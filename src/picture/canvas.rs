//! The pixels that the rasteriser draws on.
//!
//! Each keeps its latest ink apart from what lies beneath. Strokes of one ink then combine by
//! their greatest coverage, so the joints of a curve made of tiny vectors do not turn into beads,
//! and XOR can take an antialiased stroke away without a trace.

use super::{Bitmap, Pixel, PixelSize, Rgb};
use crate::sys::memory;

/// Full coverage. Sixteen levels look smooth and keep a plot within a palette of 256 colours.
pub const FULL: u8 = 15;
/// So many pixels in a row get their spots together.
const STRETCH: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Coat {
    Stroked,
    /// The ink was XORed on, so its colour depends on what is under it.
    Toggled,
    /// Dots have added up. The coverage goes up to 255.
    Stippled,
}

#[derive(Clone, Copy)]
#[repr(C, align(8))]
struct Spot {
    under: Rgb,
    ink: Rgb,
    coverage: u8,
    coat: Coat,
}

impl Spot {
    #[inline]
    fn key(self) -> u64 {
        let Self { under, ink, coverage, coat } = self;
        u64::from_le_bytes([under.0, under.1, under.2, ink.0, ink.1, ink.2, coverage, coat as u8])
    }

    fn plain(color: Rgb) -> Self {
        Self { under: color, ink: color, coverage: 0, coat: Coat::Stroked }
    }
}

pub struct Canvas {
    size: PixelSize,
    paper: Rgb,
    /// For each stretch of pixels, its place in `stretches` plus one, or zero while it is all paper.
    places: Vec<u32>,
    stretches: Vec<[Spot; STRETCH]>,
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
            places: vec![0; size.area().div_ceil(STRETCH)],
            stretches: Vec::with_capacity(size.area().div_ceil(STRETCH)),
            opacity: std::array::from_fn(opacity),
        }
    }

    pub fn size(&self) -> PixelSize {
        self.size
    }

    pub fn paper(&self) -> Rgb {
        self.paper
    }

    /// Where the pixel's spot is. Most of a plot stays paper, and so has none until this is called.
    #[inline(always)]
    fn index_of(&mut self, x: usize, y: usize) -> usize {
        let pixel = y * self.size.width + x;
        let place = match self.places[pixel / STRETCH] {
            0 => self.add_stretch(pixel / STRETCH),
            place => place,
        };
        (place as usize - 1) * STRETCH + pixel % STRETCH
    }

    fn add_stretch(&mut self, number: usize) -> u32 {
        self.stretches.push([Spot::plain(self.paper); STRETCH]);
        self.places[number] = self.stretches.len() as u32;
        self.places[number]
    }

    #[inline]
    fn spot(&mut self, index: usize) -> &mut Spot {
        &mut self.stretches.as_flattened_mut()[index]
    }

    /// Paints each pixel of row `y` whose coverage is not zero.
    pub fn paint_row(&mut self, y: usize, ink: Rgb, coverages: &[u8]) {
        let (paper, mut x) = (self.paper, 0);
        while x < coverages.len() {
            let first = y * self.size.width + x;
            let part = &coverages[x..coverages.len().min(x + STRETCH - first % STRETCH)];
            let is_fresh = self.places[first / STRETCH] == 0 && ink != paper;
            if !is_fresh {
                let painted = (x..).zip(part).filter(|(_, coverage)| **coverage > 0);
                painted.for_each(|(x, &coverage)| self.paint(x, y, ink, coverage));
            } else if part.iter().any(|&coverage| coverage > 0) {
                let start = self.index_of(x, y);
                for (spot, &coverage) in
                    self.stretches.as_flattened_mut()[start..].iter_mut().zip(part)
                {
                    let inked = Spot { under: paper, ink, coverage, coat: Coat::Stroked };
                    *spot = std::hint::select_unpredictable(coverage > 0, inked, *spot);
                }
            }
            x += part.len();
        }
    }

    #[inline]
    pub fn paint(&mut self, x: usize, y: usize, ink: Rgb, coverage: u8) {
        let index = self.index_of(x, y);
        let spot = *self.spot(index);
        if ink == spot.ink && spot.coat == Coat::Stroked {
            self.spot(index).coverage = spot.coverage.max(coverage);
        } else if ink == spot.under && spot.coat == Coat::Stroked && coverage >= spot.coverage {
            // A line that is drawn again in the colour beneath it leaves no fringe.
            *self.spot(index) = Spot::plain(ink);
        } else {
            *self.spot(index) =
                Spot { under: self.blend(spot), ink, coverage, coat: Coat::Stroked };
        }
    }

    /// Adds `amount` 255ths of coverage to that of earlier dots, and averages their inks.
    #[inline]
    pub fn stipple(&mut self, x: usize, y: usize, ink: Rgb, amount: u8) {
        let index = self.index_of(x, y);
        let spot = *self.spot(index);
        *self.spot(index) = if spot.coat == Coat::Stippled {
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
        let index = self.index_of(x, y);
        *self.spot(index) = Spot::plain(color);
    }

    pub fn toggle(&mut self, x: usize, y: usize, ink: Rgb, coverage: u8) {
        let index = self.index_of(x, y);
        let spot = *self.spot(index);
        let is_same_coat =
            spot.coat == Coat::Toggled || spot.coat == Coat::Stroked && spot.coverage > 0;
        if ink == spot.ink && is_same_coat {
            self.spot(index).coverage ^= coverage;
        } else {
            *self.spot(index) =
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
        let mut pixels = memory::filled(Pixel::opaque(self.paper), self.size.area());
        // A plot has few kinds of spot, and looking one up is quicker than blending it.
        let mut recent = [(u64::MAX, Pixel::CLEAR); 1 << 10];
        for (pixels, &place) in
            pixels.chunks_mut(STRETCH).zip(&self.places).filter(|(_, place)| **place > 0)
        {
            for (pixel, &spot) in pixels.iter_mut().zip(&self.stretches[place as usize - 1]) {
                let key = spot.key();
                let known = &mut recent[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as usize];
                if known.0 != key {
                    *known = (key, Pixel::opaque(self.blend(spot)));
                }
                *pixel = known.1;
            }
        }
        Bitmap::from_pixels(self.size, pixels)
    }
}
