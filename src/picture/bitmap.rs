//! Pictures made of pixels.

use super::{PixelSize, Rgb, reserve_gently};

/// An opaque colour, a colour register that is looked up later, or nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pixel(u32);

impl Pixel {
    /// Lets through whatever lies beneath.
    pub const CLEAR: Self = Self(0);
    const OPAQUE: u32 = 0xff00_0000;
    const REGISTER: u32 = 0x0100_0000;

    pub const fn opaque(color: Rgb) -> Self {
        Self(Self::OPAQUE | color.hex())
    }

    pub const fn register(number: u16) -> Self {
        Self(Self::REGISTER | number as u32)
    }

    pub fn register_number(self) -> Option<u16> {
        (self.0 & Self::OPAQUE == Self::REGISTER).then_some(self.0 as u16)
    }

    pub fn resolved(self, palette: &[Rgb]) -> Self {
        let color = |number| palette.get(usize::from(number)).copied().unwrap_or_default();
        self.register_number().map_or(self, |number| Self::opaque(color(number)))
    }

    pub fn is_clear(self) -> bool {
        self == Self::CLEAR
    }

    pub fn color(self) -> Option<Rgb> {
        (!self.is_clear()).then_some(Rgb::from_hex(self.0))
    }

    pub fn over(self, paper: Rgb) -> Rgb {
        self.color().unwrap_or(paper)
    }

    pub fn rgba(self) -> [u8; 4] {
        self.0.rotate_left(8).to_be_bytes()
    }

    pub(super) fn bits(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bitmap {
    size: PixelSize,
    pixels: Vec<Pixel>,
}

impl Bitmap {
    pub fn filled(size: PixelSize, pixel: Pixel) -> Self {
        Self { size, pixels: vec![pixel; size.area()] }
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

    /// Crops or pads in place, and puts `background` behind the clear pixels.
    pub fn reframe(&mut self, size: PixelSize, background: Pixel) {
        let (old, kept) = (
            self.size.width,
            PixelSize::new(size.width.min(self.size.width), size.height.min(self.size.height)),
        );
        for y in (1..kept.height).filter(|_| kept.width < old) {
            self.pixels.copy_within(y * old..y * old + kept.width, y * kept.width);
        }
        self.pixels.truncate(kept.area());
        self.size = kept;
        self.grow(size);
        self.pixels.shrink_to_fit();
        self.pixels
            .iter_mut()
            .for_each(|pixel| *pixel = if pixel.is_clear() { background } else { *pixel });
    }

    /// Lays `pixels` over row `y` from `x` on. Clear pixels and those that fall outside are skipped.
    pub fn overlay_row(&mut self, x: usize, y: usize, pixels: &[Pixel]) {
        if y < self.size.height && x < self.size.width {
            for (under, over) in self.row_mut(y)[x..].iter_mut().zip(pixels) {
                *under = if over.is_clear() { *under } else { *over };
            }
        }
    }

    pub fn overlay(&mut self, x: usize, y: usize, other: &Self) {
        for row in 0..other.size.height {
            self.overlay_row(x, y + row, other.row(row));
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

    /// Puts `paper` behind the clear pixels.
    pub fn flatten(&mut self, paper: Rgb) {
        self.pixels.iter_mut().for_each(|pixel| *pixel = Pixel::opaque(pixel.over(paper)));
    }

    /// Paints a rectangle, as much of it as lies inside.
    pub fn fill(&mut self, x: usize, y: usize, size: PixelSize, pixel: Pixel) {
        let columns = x.min(self.size.width)..(x + size.width).min(self.size.width);
        for row in y..(y + size.height).min(self.size.height) {
            self.row_mut(row)[columns.clone()].fill(pixel);
        }
    }

    /// As large as fits into `size` with its proportions kept, centred on clear pixels.
    pub fn fitted(&self, size: PixelSize) -> Self {
        let own = self.size;
        let width = (own.width * size.height / own.height).clamp(1, size.width);
        let height = (own.height * size.width / own.width).clamp(1, size.height);
        let mut fitted = Self::filled(size, Pixel::CLEAR);
        fitted.overlay(
            (size.width - width) / 2,
            (size.height - height) / 2,
            &self.scaled(PixelSize::new(width, height)),
        );
        fitted
    }

    /// Resamples by averaging the pixels under each new one, which is clear if most of them are.
    pub fn scaled(&self, size: PixelSize) -> Self {
        let span = |index: usize, new: usize, old: usize| {
            let start = index * old / new;
            start..((index + 1) * old / new).max(start + 1).min(old)
        };
        let mut pixels = Vec::with_capacity(size.area());
        for y in 0..size.height {
            let rows = span(y, size.height, self.size.height);
            for x in 0..size.width {
                let columns = span(x, size.width, self.size.width);
                let mut mean = Mean::default();
                for row in rows.clone() {
                    mean.extend(self.row(row)[columns.clone()].iter().filter_map(|p| p.color()));
                }
                let mostly_opaque = 2 * mean.count >= (rows.len() * columns.len()) as u64;
                let color = mean.color().filter(|_| mostly_opaque);
                pixels.push(color.map_or(Pixel::CLEAR, Pixel::opaque));
            }
        }
        Self { size, pixels }
    }
}

/// A running average of colours.
#[derive(Clone, Copy, Default)]
pub struct Mean {
    sums: [u64; 3],
    count: u64,
}

impl Mean {
    pub fn add(&mut self, color: Rgb, weight: u64) {
        for (sum, channel) in self.sums.iter_mut().zip(color.channels()) {
            *sum += u64::from(channel) * weight;
        }
        self.count += weight;
    }

    pub fn extend(&mut self, colors: impl Iterator<Item = Rgb>) {
        colors.for_each(|color| self.add(color, 1));
    }

    pub fn color(&self) -> Option<Rgb> {
        let average = |sum: u64| ((sum + self.count / 2) / self.count) as u8;
        let [red, green, blue] = (self.count > 0).then(|| self.sums.map(average))?;
        Some(Rgb(red, green, blue))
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

    #[test]
    fn shrinking_averages() {
        let pixels = vec![Pixel::opaque(Rgb::BLACK), Pixel::opaque(Rgb(200, 100, 0))];
        let small = Bitmap::from_pixels(PixelSize::new(2, 1), pixels).scaled(PixelSize::new(1, 1));
        assert_eq!(small.get(0, 0).color(), Some(Rgb(100, 50, 0)));
    }
}
