//! Bitmaps with a palette, which is what Sixel needs and what makes a PNG small.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::dither::{BUCKETS, bucket, dither};
use super::{Bitmap, Mean, Pixel, PixelSize, Rgb};
use crate::sys::memory;

/// Most stretches of so many pixels of a plot have one colour.
const STRETCH: usize = 32;
const RECENT_BITS: u32 = 12;
/// With more colours than this a picture is taken for a photograph.
const MAX_COUNTED_COLORS: usize = 4096;

pub struct Indexed {
    pub size: PixelSize,
    pub palette: Vec<Pixel>,
    pub indices: Vec<u8>,
}

impl Indexed {
    pub const MAX_COLORS: usize = 256;

    /// The same picture, if it has at most `max_colors` colours, clear included.
    pub fn exact(bitmap: &Bitmap, max_colors: usize) -> Option<Self> {
        let Some(&first) = bitmap.pixels().first() else {
            return Some(Self { size: bitmap.size(), palette: Vec::new(), indices: Vec::new() });
        };
        let mut numbering = Numbering::starting_with(first, max_colors);
        let mut indices = memory::filled(0, bitmap.size().area());
        for (pixels, indices) in bitmap.pixels().chunks(STRETCH).zip(indices.chunks_mut(STRETCH)) {
            if pixels
                .iter()
                .fold(0, |differences, pixel| differences | pixel.bits() ^ pixels[0].bits())
                == 0
            {
                indices.fill(numbering.index_of(pixels[0])?);
            } else {
                for (&pixel, index) in pixels.iter().zip(indices) {
                    *index = numbering.index_of(pixel)?;
                }
            }
        }
        Some(Self { size: bitmap.size(), palette: numbering.palette, indices })
    }

    /// The picture in at most `max_colors` colours: exact if they suffice, else by splitting the
    /// colours into groups. Only a photograph is dithered: lines would fray, and the size triple.
    pub fn reduce(bitmap: &Bitmap, max_colors: usize) -> Self {
        let max_colors = max_colors.clamp(2, Self::MAX_COLORS);
        if let Some(exact) = Self::exact(bitmap, max_colors) {
            return exact;
        }
        let mut counts = PixelMap::default();
        for run in bitmap.pixels().chunk_by(|a, b| a == b) {
            *counts.entry(run[0].bits()).or_default() += run.len();
            if counts.len() > MAX_COUNTED_COLORS {
                return Self::reduce_photograph(bitmap, max_colors);
            }
        }
        let mut palette = Vec::new();
        let mut index_of = PixelMap::default();
        if counts.remove(&Pixel::CLEAR.bits()).is_some() {
            index_of.insert(Pixel::CLEAR.bits(), 0);
            palette.push(Pixel::CLEAR);
        }
        let colors = counts.iter().map(|(&bits, &count)| (Rgb::from_hex(bits), count as u64));
        for group in split_into_groups(colors.collect(), max_colors - palette.len()) {
            for &(color, _) in &group.colors {
                index_of.insert(Pixel::opaque(color).bits(), palette.len());
            }
            palette.push(Pixel::opaque(group.representative));
        }
        let mut indices = Vec::with_capacity(bitmap.size().area());
        for run in bitmap.pixels().chunk_by(|a, b| a == b) {
            let hard = run[0].color().map_or(Pixel::CLEAR, Pixel::opaque);
            indices.resize(indices.len() + run.len(), index_of[&hard.bits()] as u8);
        }
        Self { size: bitmap.size(), palette, indices }
    }

    fn reduce_photograph(bitmap: &Bitmap, max_colors: usize) -> Self {
        let mut buckets = vec![Mean::default(); BUCKETS];
        // A sample is enough, for dithering makes up for what it misses.
        let opaque = bitmap.pixels().iter().filter_map(|pixel| pixel.color());
        for color in opaque.step_by(if bitmap.size().area() > 100_000 { 5 } else { 1 }) {
            buckets[bucket(color)].add(color, 1);
        }
        let mut palette =
            Vec::from_iter(bitmap.pixels().contains(&Pixel::CLEAR).then_some(Pixel::CLEAR));
        let colors = buckets.iter().filter_map(|mean| Some((mean.color()?, mean.count())));
        let groups = split_into_groups(colors.collect(), max_colors - palette.len());
        palette.extend(groups.iter().map(|group| Pixel::opaque(group.representative)));
        Self { size: bitmap.size(), indices: dither(bitmap, &palette), palette }
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.indices[y * self.size.width..][..self.size.width]
    }
}

/// Gives each colour the next index when it first comes.
struct Numbering {
    palette: Vec<Pixel>,
    max_colors: usize,
    known: PixelMap,
    /// In front of the map: a photograph changes colour at nearly every pixel.
    recent: [(Pixel, u8); 1 << RECENT_BITS],
}

impl Numbering {
    fn starting_with(first: Pixel, max_colors: usize) -> Self {
        let known = PixelMap::from_iter([(first.bits(), 0)]);
        Self { palette: vec![first], max_colors, known, recent: [(first, 0); 1 << RECENT_BITS] }
    }

    /// `None` for one colour too many.
    #[inline]
    fn index_of(&mut self, pixel: Pixel) -> Option<u8> {
        let slot = (pixel.bits().wrapping_mul(0x9e37_79b1) >> (32 - RECENT_BITS)) as usize;
        if self.recent[slot].0 != pixel {
            self.recent[slot] = (pixel, self.look_up(pixel)?);
        }
        Some(self.recent[slot].1)
    }

    #[cold]
    fn look_up(&mut self, pixel: Pixel) -> Option<u8> {
        let index = *self.known.entry(pixel.bits()).or_insert_with(|| {
            self.palette.push(pixel);
            self.palette.len() - 1
        });
        u8::try_from(index).ok().filter(|_| index < self.max_colors)
    }
}

/// Colours, with their pixel counts, that will share one palette entry.
struct Group {
    colors: Vec<(Rgb, u64)>,
    representative: Rgb,
    /// The channel with the most squared error, that error, and the channel's mean.
    channel: usize,
    error: u64,
    mean: u8,
}

impl Group {
    fn new(colors: Vec<(Rgb, u64)>) -> Self {
        let mut mean = Mean::default();
        colors.iter().for_each(|&(color, count)| mean.add(color, count));
        let mean = mean.color().unwrap_or_default();
        let error_in = |channel: usize| -> u64 {
            let gap = |color: Rgb| color.channels()[channel].abs_diff(mean.channels()[channel]);
            colors.iter().map(|&(color, count)| u64::from(gap(color)).pow(2) * count).sum()
        };
        let (error, channel) = (0..3).map(|c| (error_in(c), c)).max().unwrap_or_default();
        // A colour that dominates its group is a background, where a shifted shade would show.
        let total: u64 = colors.iter().map(|&(_, count)| count).sum();
        let dominant = colors.iter().find(|&&(_, count)| 2 * count > total);
        let representative = dominant.map_or(mean, |&(color, _)| color);
        Self { colors, representative, channel, error, mean: mean.channels()[channel] }
    }

    fn split(self) -> [Self; 2] {
        let value = |color: Rgb| color.channels()[self.channel];
        let highest = self.colors.iter().map(|&(color, _)| value(color)).max().unwrap_or_default();
        let cut = self.mean.min(highest.saturating_sub(1));
        let (low, high) = self.colors.iter().partition(|&&(color, _)| value(color) <= cut);
        [Self::new(low), Self::new(high)]
    }
}

fn split_into_groups(colors: Vec<(Rgb, u64)>, wanted: usize) -> Vec<Group> {
    let mut groups = vec![Group::new(colors)];
    while groups.len() < wanted {
        let worst = groups.iter().enumerate().max_by_key(|(_, group)| group.error);
        let Some((index, _)) = worst.filter(|(_, group)| group.error > 0) else { break };
        let halves = groups.swap_remove(index).split();
        groups.extend(halves);
    }
    groups
}

type PixelMap = HashMap<u32, usize, BuildHasherDefault<PixelHasher>>;

/// One multiplication: the default hasher would take longer than the rest of the encoding.
#[derive(Default)]
struct PixelHasher(u64);

impl Hasher for PixelHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(u32::from(byte)));
    }

    fn write_u32(&mut self, value: u32) {
        self.0 = (self.0 ^ u64::from(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gradient() -> Bitmap {
        let pixel = |n: u32| Pixel::opaque(Rgb((n % 64 * 4) as u8, (n / 64 * 4) as u8, 90));
        let mut bitmap =
            Bitmap::from_pixels(PixelSize::new(64, 64), (0..4096).map(pixel).collect());
        bitmap.row_mut(0)[0] = Pixel::CLEAR;
        bitmap
    }

    #[test]
    fn too_many_colours_have_no_exact_palette() {
        assert!(Indexed::exact(&gradient(), 256).is_none());
    }

    #[test]
    fn a_reduced_picture_stays_close_and_keeps_its_clear_pixels() {
        let bitmap = gradient();
        let reduced = Indexed::reduce(&bitmap, 256);
        assert_eq!(reduced.palette.len(), 256);
        for (pixel, &index) in bitmap.pixels().iter().zip(&reduced.indices) {
            let chosen = reduced.palette[usize::from(index)];
            assert_eq!(chosen.is_clear(), pixel.is_clear());
            assert!(chosen.over(Rgb::BLACK).distance(pixel.over(Rgb::BLACK)) < 9 * 16 * 16);
        }
    }
}
