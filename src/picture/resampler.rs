//! Shows pixels at another size.
//!
//! Each new pixel is the average of the area that it covers. So a thin line fades but never
//! vanishes, and an enlarged pixel stays a crisp square. Only the visible part is computed, from
//! the source as it is stored, which may be far too large to copy.

use std::ops::Range;

use super::{Bitmap, Pixel, PixelSize, Rect, Rgb};

/// So many source pixels take a few milliseconds.
const PORTION: usize = 1 << 20;

/// Pixels to be read, with what gives them their colours.
#[derive(Clone, Copy)]
pub struct Texture<'a> {
    pub bitmap: &'a Bitmap,
    /// Where in the bitmap it starts.
    pub corner: (usize, usize),
    /// May be more or less than the bitmap has.
    pub size: PixelSize,
    /// What shows where the bitmap is clear, and beyond it.
    pub background: Pixel,
    /// If it is empty, registers stay registers where they are only copied.
    pub palette: &'a [Rgb],
}

impl<'a> From<&'a Bitmap> for Texture<'a> {
    fn from(bitmap: &'a Bitmap) -> Self {
        Self { bitmap, corner: (0, 0), size: bitmap.size(), background: Pixel::CLEAR, palette: &[] }
    }
}

impl Texture<'_> {
    pub fn scaled(self, size: PixelSize) -> Bitmap {
        self.stretched(size.into(), size)
    }

    /// A bitmap of `size` in which the texture fills `rect`. The rest is clear.
    pub fn stretched(self, rect: Rect, size: PixelSize) -> Bitmap {
        let mut resampler = Resampler::new(self.size, rect, size);
        while !resampler.advance(self) {}
        resampler.bitmap
    }

    /// As large as fits into `size` with its proportions kept, centred on clear pixels.
    pub fn fitted(self, size: PixelSize) -> Bitmap {
        self.stretched(self.size.centred_in(size), size)
    }

    /// Whether nothing shows through anywhere.
    pub fn is_opaque(self) -> bool {
        let is_solid = |pixel: &Pixel| !pixel.is_clear() && !pixel.is_translucent();
        is_solid(&self.background)
            || self.bitmap.size() == self.size && self.bitmap.pixels().iter().all(is_solid)
    }

    /// Fills `out` from row `y`, starting at column `x`.
    fn read(self, x: usize, y: usize, out: &mut [Pixel]) {
        let (x, y) = (self.corner.0 + x, self.corner.1 + y);
        let row = if y < self.bitmap.size().height { self.bitmap.row(y) } else { &[] };
        let stored = row.get(x..).unwrap_or_default();
        let (inside, beyond) = out.split_at_mut(stored.len().min(out.len()));
        for (out, &pixel) in inside.iter_mut().zip(stored) {
            *out = if pixel.is_clear() { self.background } else { pixel };
        }
        beyond.fill(self.background);
        if !self.palette.is_empty() {
            out.iter_mut().for_each(|pixel| *pixel = pixel.resolved(self.palette));
        }
    }
}

/// The source pixels that one new pixel covers along an axis. The outer two count only in part.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    last: usize,
    first_share: f32,
    last_share: f32,
}

impl Span {
    fn shares(self) -> impl Iterator<Item = (usize, f32)> {
        (self.first..self.last + 1).map(move |index| match index {
            _ if index == self.first => (index, self.first_share),
            _ if index == self.last => (index, self.last_share),
            _ => (index, 1.0),
        })
    }
}

/// The new pixels along one axis that show any of the source.
struct Axis {
    start: usize,
    spans: Vec<Span>,
}

impl Axis {
    /// `source` pixels are stretched over `length` from `offset` on, of which `0..room` is seen.
    fn new(source: usize, offset: isize, length: usize, room: usize) -> Self {
        let start = offset.clamp(0, room as isize);
        let end = if source == 0 {
            start
        } else {
            (offset + length as isize).clamp(start, room as isize)
        };
        let span = |pixel: isize| {
            // In `length`ths of a source pixel, so that there is no rounding.
            let from = (pixel - offset) as usize * source;
            let to = from + source;
            let (first, last) = (from / length, (to - 1) / length);
            Span {
                first,
                last,
                first_share: (to.min((first + 1) * length) - from) as f32 / length as f32,
                last_share: (to - last * length) as f32 / length as f32,
            }
        };
        Self { start: start as usize, spans: (start..end).map(span).collect() }
    }

    fn source_range(&self) -> Range<usize> {
        self.spans
            .first()
            .zip(self.spans.last())
            .map_or(0..0, |(low, high)| low.first..high.last + 1)
    }
}

/// One scaling, which can be done a portion at a time.
pub struct Resampler {
    across: Axis,
    down: Axis,
    is_same_size: bool,
    /// The source pixels that a new one covers, which may be a fraction.
    coverage: f32,
    rows_done: usize,
    bitmap: Bitmap,
}

impl Resampler {
    /// For a texture of `source` pixels that is to fill `rect` in a bitmap of `size`.
    pub fn new(source: PixelSize, rect: Rect, size: PixelSize) -> Self {
        Self {
            across: Axis::new(source.width, rect.left, rect.size.width, size.width),
            down: Axis::new(source.height, rect.top, rect.size.height, size.height),
            is_same_size: source == rect.size,
            coverage: source.area() as f32 / (rect.size.width as f32 * rect.size.height as f32),
            rows_done: 0,
            bitmap: Bitmap::filled(size, Pixel::CLEAR),
        }
    }

    /// Does a few milliseconds' work. Returns whether all is done.
    pub fn advance(&mut self, texture: Texture) -> bool {
        let columns = self.across.source_range();
        let (mut pixels, mut sums) = (vec![Pixel::CLEAR; columns.len()], Vec::new());
        let mut work = 0;
        while work < PORTION
            && let Some(&span) = self.down.spans.get(self.rows_done)
        {
            let out = &mut self.bitmap.row_mut(self.down.start + self.rows_done)
                [self.across.start..][..self.across.spans.len()];
            if self.is_same_size {
                texture.read(columns.start, span.first, out);
            } else {
                sums.clear();
                sums.resize(columns.len(), [0.0; 4]);
                for (y, share) in span.shares() {
                    texture.read(columns.start, y, &mut pixels);
                    add_premultiplied(&pixels, share, &mut sums);
                    work += pixels.len();
                }
                for (pixel, span) in out.iter_mut().zip(&self.across.spans) {
                    *pixel = average(
                        span.shares().map(|(x, share)| (sums[x - columns.start], share)),
                        self.coverage,
                    );
                }
                work += out.len();
            }
            self.rows_done += 1;
        }
        self.rows_done == self.down.spans.len()
    }

    /// The result so far. A row that is still to do has one source pixel for each of its own.
    pub fn to_bitmap(&self, texture: Texture) -> Bitmap {
        let mut bitmap = self.bitmap.clone();
        for (index, down) in self.down.spans.iter().enumerate().skip(self.rows_done) {
            let out = &mut bitmap.row_mut(self.down.start + index)[self.across.start..];
            for (pixel, across) in out.iter_mut().zip(&self.across.spans) {
                let sample = texture
                    .bitmap
                    .get(texture.corner.0 + across.first, texture.corner.1 + down.first);
                *pixel = sample.laid_on(texture.background).resolved(texture.palette);
            }
        }
        bitmap
    }
}

/// Colours are weighted by their alpha, or clear pixels would darken their neighbours.
fn add_premultiplied(pixels: &[Pixel], share: f32, sums: &mut [[f32; 4]]) {
    for (pixel, sum) in pixels.iter().zip(sums) {
        let [blue, green, red, alpha] = pixel.bits().to_le_bytes().map(f32::from);
        let weight = alpha * share;
        *sum = [
            sum[0] + blue * weight,
            sum[1] + green * weight,
            sum[2] + red * weight,
            sum[3] + weight,
        ];
    }
}

#[inline]
fn average(sums: impl Iterator<Item = ([f32; 4], f32)>, coverage: f32) -> Pixel {
    let add = |total: [f32; 4], (sum, share): ([f32; 4], f32)| {
        std::array::from_fn(|channel| total[channel] + sum[channel] * share)
    };
    let [blue, green, red, weight] = sums.fold([0.0; 4], add);
    let inverse = weight.recip();
    let [red, green, blue] = [red, green, blue].map(|channel| (channel * inverse + 0.5) as u8);
    Pixel::new(Rgb(red, green, blue), (weight / coverage + 0.5) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLACK: Pixel = Pixel::opaque(Rgb::BLACK);
    const WHITE: Pixel = Pixel::opaque(Rgb::WHITE);

    fn row(pixels: &[Pixel]) -> Bitmap {
        Bitmap::from_pixels(PixelSize::new(pixels.len(), 1), pixels.to_vec())
    }

    #[test]
    fn a_thin_line_keeps_its_ink_wherever_it_lies() {
        for x in 0..70 {
            let mut source = row(&[BLACK; 70]);
            source.row_mut(0)[x] = WHITE;
            let small = Texture::from(&source).scaled(PixelSize::new(20, 1));
            let ink: u32 = small.pixels().iter().map(|pixel| u32::from(pixel.rgba()[0])).sum();
            assert!(ink.abs_diff(255 * 20 / 70) <= 1, "{ink} at {x}");
        }
    }

    #[test]
    fn clear_pixels_thin_their_neighbours_without_darkening_them() {
        let half = Texture::from(&row(&[WHITE, Pixel::CLEAR])).scaled(PixelSize::new(1, 1));
        assert_eq!(half.pixels(), [Pixel::new(Rgb::WHITE, 128)]);
    }

    #[test]
    fn only_the_visible_part_of_a_huge_enlargement_is_made() {
        let rect = Rect { left: 1 - (1 << 30), top: -7, size: PixelSize::new(1 << 31, 1 << 31) };
        let seen = Texture::from(&row(&[BLACK, WHITE])).stretched(rect, PixelSize::new(3, 1));
        assert_eq!(seen.pixels(), [BLACK, WHITE, WHITE]);
    }

    #[test]
    fn the_background_and_the_palette_give_the_missing_colours() {
        let bitmap = row(&[Pixel::register(1), Pixel::CLEAR]);
        let size = PixelSize::new(3, 1);
        let texture = Texture {
            bitmap: &bitmap,
            corner: (0, 0),
            size,
            background: BLACK,
            palette: &[Rgb::BLACK, Rgb::WHITE],
        };
        assert_eq!(texture.scaled(size).pixels(), [WHITE, BLACK, BLACK]);
    }

    #[test]
    fn unfinished_work_shows_the_whole_picture_roughly() {
        let source = Bitmap::filled(PixelSize::new(2000, 2000), WHITE);
        let size = PixelSize::new(30, 30);
        let mut resampler = Resampler::new(source.size(), size.into(), size);
        assert!(!resampler.advance((&source).into()));
        assert_eq!(resampler.to_bitmap((&source).into()), Bitmap::filled(size, WHITE));
    }
}
