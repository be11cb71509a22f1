//! Pictures made of pixels.

use super::growth::reserve_gently;
use super::{Pixel, PixelSize, Rgb};
use crate::sys::memory;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bitmap {
    size: PixelSize,
    pixels: Vec<Pixel>,
}

impl Bitmap {
    pub fn filled(size: PixelSize, pixel: Pixel) -> Self {
        Self { size, pixels: memory::filled(pixel, size.area()) }
    }

    pub fn from_pixels(size: PixelSize, pixels: Vec<Pixel>) -> Self {
        assert_eq!(pixels.len(), size.area());
        Self { size, pixels }
    }

    pub fn size(&self) -> PixelSize {
        self.size
    }

    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    pub fn row(&self, y: usize) -> &[Pixel] {
        &self.pixels[y * self.size.width..][..self.size.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [Pixel] {
        &mut self.pixels[y * self.size.width..][..self.size.width]
    }

    /// Clear outside the bitmap.
    pub fn get(&self, x: usize, y: usize) -> Pixel {
        if x < self.size.width && y < self.size.height { self.row(y)[x] } else { Pixel::CLEAR }
    }

    /// Grows, never shrinks, keeping the picture at the top left.
    pub fn grow(&mut self, at_least: PixelSize) {
        let (old, width) = (self.size.width, at_least.width.max(self.size.width));
        let height = at_least.height.max(self.size.height);

        reserve_gently(&mut self.pixels, width * height - self.size.area(), usize::MAX);

        self.pixels.resize(width * height, Pixel::CLEAR);
        if width > old {
            for y in (0..self.size.height).rev() {
                self.pixels.copy_within(y * old..(y + 1) * old, y * width);
                self.pixels[y * width + old..(y + 1) * width].fill(Pixel::CLEAR);
            }
        }
        self.size = PixelSize::new(width, height);
    }

    /// Keeps no more than `size` at the top left, and frees the rest of the memory.
    pub fn shrink_to(&mut self, size: PixelSize) {
        let old = self.size.width;
        let kept = PixelSize::new(size.width.min(old), size.height.min(self.size.height));
        for y in (1..kept.height).filter(|_| kept.width < old) {
            self.pixels.copy_within(y * old..y * old + kept.width, y * kept.width);
        }
        self.pixels.truncate(kept.area());
        self.pixels.shrink_to_fit();
        self.size = kept;
    }

    /// Lays `pixels` over row `y` from `x` on. Those that fall outside are skipped.
    pub fn overlay_row(&mut self, x: usize, y: usize, pixels: &[Pixel]) {
        if y < self.size.height && x < self.size.width {
            for (under, over) in self.row_mut(y)[x..].iter_mut().zip(pixels) {
                *under = over.laid_on(*under);
            }
        }
    }

    pub fn overlay(&mut self, x: usize, y: usize, other: &Self) {
        for row in 0..other.size.height {
            self.overlay_row(x, y + row, other.row(row));
        }
    }

    /// Like [`Self::overlay`] on opaque pixels, but it mixes light as kitty does, and not its codes.
    pub fn overlay_in_linear_light(&mut self, x: usize, y: usize, other: &Self) {
        for row in 0..other.size.height.min(self.size.height.saturating_sub(y)) {
            for (under, &over) in self.row_mut(y + row).iter_mut().skip(x).zip(other.row(row)) {
                *under = match over.color().filter(|_| over.is_translucent()) {
                    Some(color) => {
                        Pixel::opaque(under.over(Rgb::BLACK).mix_light(color, over.alpha()))
                    }
                    None => over.laid_on(*under),
                };
            }
        }
    }

    /// The part of `size` whose top left corner is at `x`, `y`, clear where it overhangs.
    pub fn crop(&self, x: usize, y: usize, size: PixelSize) -> Self {
        let mut part = Self::filled(size, Pixel::CLEAR);
        for row in 0..size.height.min(self.size.height.saturating_sub(y)) {
            part.overlay_row(0, row, self.row(y + row).get(x..).unwrap_or_default());
        }
        part
    }

    /// Pieces of whole cells, each at most `limit`, with their positions.
    pub fn tiles(
        &self,
        limit: PixelSize,
        cell: PixelSize,
    ) -> impl Iterator<Item = (usize, usize, Self)> {
        let whole_cells = |limit: usize, cell: usize| (limit / cell).max(1) * cell;
        let (size, tile) = (
            self.size,
            PixelSize::new(
                whole_cells(limit.width, cell.width),
                whole_cells(limit.height, cell.height),
            ),
        );
        let corners = (0..size.height)
            .step_by(tile.height)
            .flat_map(move |y| (0..size.width).step_by(tile.width).map(move |x| (x, y)));
        corners.map(move |(x, y)| {
            (
                x,
                y,
                self.crop(
                    x,
                    y,
                    PixelSize::new(
                        tile.width.min(size.width - x),
                        tile.height.min(size.height - y),
                    ),
                ),
            )
        })
    }

    /// Looks up the pixels that are registers.
    pub fn resolve(&mut self, palette: &[Rgb]) {
        self.pixels.iter_mut().for_each(|pixel| *pixel = pixel.resolved(palette));
    }

    /// For an output whose pixels are opaque or clear. Those in between get `paper` behind them,
    /// unless they are so faint that they would show as a fringe of it.
    pub fn harden(&mut self, paper: Rgb) {
        const FAINT: u8 = 16;
        for pixel in self.pixels.iter_mut().filter(|pixel| pixel.is_translucent()) {
            *pixel =
                if pixel.alpha() < FAINT { Pixel::CLEAR } else { Pixel::opaque(pixel.over(paper)) };
        }
    }

    /// Makes each translucent pixel opaque or clear, whichever it is nearer to.
    pub fn round_alpha(&mut self) {
        for pixel in self.pixels.iter_mut().filter(|pixel| pixel.is_translucent()) {
            *pixel =
                pixel.color().filter(|_| pixel.alpha() >= 128).map_or(Pixel::CLEAR, Pixel::opaque);
        }
    }

    /// Puts `background` behind the pixels that are not opaque.
    pub fn put_on(&mut self, background: Pixel) {
        self.pixels.iter_mut().for_each(|pixel| *pixel = pixel.laid_on(background));
    }

    /// Each channel becomes the brighter of its own and that of `light`, which has the same size.
    pub fn lighten(&mut self, light: &Self) {
        for (pixel, light) in self.pixels.iter_mut().zip(&light.pixels) {
            let (own, light) = (pixel.over(Rgb::BLACK), light.over(Rgb::BLACK));
            *pixel = Pixel::opaque(Rgb(own.0.max(light.0), own.1.max(light.1), own.2.max(light.2)));
        }
    }

    pub fn flatten(&mut self, paper: Rgb) {
        if self.pixels.iter().fold(u8::MAX, |least, pixel| least & pixel.alpha()) == u8::MAX {
            return;
        }
        self.put_on(Pixel::opaque(paper));
    }

    /// Paints a rectangle, as much of it as lies inside.
    pub fn fill(&mut self, x: usize, y: usize, size: PixelSize, pixel: Pixel) {
        let columns = x.min(self.size.width)..(x + size.width).min(self.size.width);
        for row in y..(y + size.height).min(self.size.height) {
            self.row_mut(row)[columns.clone()].fill(pixel);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RED: Pixel = Pixel::opaque(Rgb(255, 0, 0));

    #[test]
    fn growing_keeps_pixels_in_place_and_adds_clear_ones() {
        let mut bitmap = Bitmap::filled(PixelSize::new(2, 2), RED);
        bitmap.grow(PixelSize::new(3, 3));
        let clear = Pixel::CLEAR;
        assert_eq!(bitmap.pixels(), [RED, RED, clear, RED, RED, clear, clear, clear, clear]);
    }
}
