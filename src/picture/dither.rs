//! Floyd and Steinberg's error diffusion, which keeps a photograph's shading free of bands.

use super::{Bitmap, Pixel, Rgb};

pub const BUCKETS: usize = 1 << 16;
/// A colour that the palette cannot reach would otherwise smear its error over the whole picture.
const MAX_ERROR: i16 = 32;

/// Colours that agree in their upper bits count as one, which bounds the work.
#[inline]
pub fn bucket(Rgb(red, green, blue): Rgb) -> usize {
    usize::from(red >> 3) << 11 | usize::from(green >> 2) << 5 | usize::from(blue >> 3)
}

/// The index of each pixel in `palette`, which starts with the clear one if the bitmap has any.
pub fn dither(bitmap: &Bitmap, palette: &[Pixel]) -> Vec<u8> {
    let (size, mut search) = (bitmap.size(), Search::new(palette));
    let mut indices = vec![0; size.area()];
    // In sixteenths, with a spare at each end.
    let mut errors = vec![[0i16; 3]; size.width + 2];
    let mut errors_below = errors.clone();
    for (y, indices) in indices.chunks_mut(size.width).enumerate() {
        let (mut from_left, mut left) = ([0; 3], bitmap.row(y)[0]);
        for (x, (&pixel, index)) in bitmap.row(y).iter().zip(indices).enumerate() {
            let carried = std::mem::take(&mut from_left);
            let Some(own) = pixel.color() else { continue };
            // Paper and flat fills have entries of their own, and stay clean.
            if std::mem::replace(&mut left, pixel) == pixel {
                *index = search.nearest(own);
                if palette[usize::from(*index)] == pixel {
                    continue;
                }
            }
            let wanted = [0, 1, 2].map(|channel| {
                (i16::from(own.channels()[channel])
                    + ((carried[channel] + errors[x + 1][channel] + 8) >> 4))
                    .clamp(0, 255)
            });
            *index = search.nearest(Rgb(wanted[0] as u8, wanted[1] as u8, wanted[2] as u8));
            let shown = palette[usize::from(*index)].rgba();
            for channel in 0..3 {
                let error =
                    (wanted[channel] - i16::from(shown[channel])).clamp(-MAX_ERROR, MAX_ERROR);
                from_left[channel] = 7 * error;
                errors_below[x][channel] += 3 * error;
                errors_below[x + 1][channel] += 5 * error;
                errors_below[x + 2][channel] += error;
            }
        }
        std::mem::swap(&mut errors, &mut errors_below);
        errors_below.fill([0; 3]);
    }
    indices
}

/// A colour of the palette, and its index.
type Entry = ([u8; 3], u8);

/// Finds the nearest entry once for each bucket, among those that can be nearest in its region.
struct Search {
    entries: Vec<Entry>,
    /// Empty until a colour of the region has come.
    candidates: Vec<Vec<Entry>>,
    known: Vec<Option<u8>>,
}

impl Search {
    /// A region is a cube of colours with this side.
    const REGION: u8 = 32;

    fn new(palette: &[Pixel]) -> Self {
        let (mut entries, mut known) = (Vec::new(), vec![None; BUCKETS]);
        for (color, index) in palette
            .iter()
            .zip(0..=u8::MAX)
            .filter_map(|(pixel, index)| Some((pixel.color()?, index)))
        {
            entries.push((color.channels(), index));
            known[bucket(color)] = Some(index);
        }
        Self { entries, candidates: vec![Vec::new(); 1 << 9], known }
    }

    #[inline]
    fn nearest(&mut self, color: Rgb) -> u8 {
        self.known[bucket(color)].unwrap_or_else(|| self.find(color))
    }

    fn find(&mut self, color: Rgb) -> u8 {
        let Rgb(red, green, blue) = color;
        let middle = [red & !7 | 4, green & !3 | 2, blue & !7 | 4];
        let region =
            middle.iter().fold(0, |region, &value| 8 * region + usize::from(value / Self::REGION));
        if self.candidates[region].is_empty() {
            self.candidates[region] =
                self.candidates_from(middle.map(|value| value - value % Self::REGION));
        }
        let ranked = |&(entry, index): &Entry| {
            squared(|channel| entry[channel].abs_diff(middle[channel])) << 8 | u32::from(index)
        };
        let index = self.candidates[region].iter().map(ranked).min().unwrap_or(0) as u8;
        *self.known[bucket(color)].insert(index)
    }

    /// An entry is none if another is nearer to all of the region than it is to any of it.
    fn candidates_from(&self, low: [u8; 3]) -> Vec<Entry> {
        let high = low.map(|low| low + (Self::REGION - 1));
        let farthest = |(entry, _): &Entry| {
            squared(|c| entry[c].abs_diff(low[c]).max(entry[c].abs_diff(high[c])))
        };
        let nearest = |(entry, _): &Entry| {
            squared(|c| low[c].saturating_sub(entry[c]) | entry[c].saturating_sub(high[c]))
        };
        let reach = self.entries.iter().map(farthest).min().unwrap_or(0);
        self.entries.iter().copied().filter(|entry| nearest(entry) <= reach).collect()
    }
}

/// The square of a distance, from its length along each channel.
#[inline]
fn squared(along: impl Fn(usize) -> u8) -> u32 {
    (0..3).map(|channel| u32::from(along(channel)).pow(2)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::PixelSize;

    #[test]
    fn a_shade_between_two_entries_is_mixed_of_them_and_paper_stays_clean() {
        let [dark, light, shade] = [100, 120, 105].map(|grey| Pixel::opaque(Rgb(grey, grey, grey)));
        let mut bitmap = Bitmap::filled(PixelSize::new(100, 100), shade);
        bitmap.fill(0, 50, PixelSize::new(100, 25), dark);
        bitmap.fill(0, 75, PixelSize::new(100, 25), Pixel::CLEAR);
        let indices = dither(&bitmap, &[Pixel::CLEAR, dark, light]);
        let lights = indices[..5000].iter().filter(|&&index| index == 2).count();
        assert!((1150..1350).contains(&lights), "{lights}");
        assert_eq!((&indices[5000..7500], &indices[7500..]), (&[1; 2500][..], &[0; 2500][..]));
    }
}
