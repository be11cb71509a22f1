//! TIFF 5.0 as MS-DOS Kermit dumps its screen: uncompressed, in at most 25 strips.

use std::io::Cursor;

use tiff::TiffResult;
use tiff::encoder::{Rational, TiffEncoder};
use tiff::tags::{CompressionMethod, PhotometricInterpretation, ResolutionUnit, Tag};

use crate::picture::{Bitmap, Indexed, PixelSize, Rgb};

const MAX_STRIPS: usize = 25;
const PIXELS_PER_INCH: u32 = 96;

/// The fewest bits that hold a picture's colours exactly.
enum Depth {
    Bilevel,
    /// Of 16 or 256 colours.
    Palette(Vec<Rgb>),
    Direct,
}

/// `bitmap` is not empty. Its clear pixels come out black.
pub fn encode_tiff(bitmap: &Bitmap) -> Vec<u8> {
    let (depth, samples) = to_samples(bitmap);
    let mut file = Cursor::new(Vec::new());
    write(&mut file, bitmap.size(), &depth, &samples).expect("a TIFF can be written to memory");
    file.into_inner()
}

/// A byte for each sample.
fn to_samples(bitmap: &Bitmap) -> (Depth, Vec<u8>) {
    let Some(indexed) = Indexed::exact(bitmap, Indexed::MAX_COLORS) else {
        let channels = bitmap.pixels().iter().flat_map(|pixel| pixel.over(Rgb::BLACK).channels());
        return (Depth::Direct, channels.collect());
    };
    let mut colors: Vec<Rgb> = indexed.palette.iter().map(|pixel| pixel.over(Rgb::BLACK)).collect();
    let renumbered = |palette: &[Rgb]| {
        let numbers = colors.iter().map(|color| palette.iter().position(|entry| entry == color));
        let numbers: Vec<usize> = numbers.collect::<Option<_>>()?;
        Some(indexed.indices.iter().map(|&index| numbers[usize::from(index)] as u8).collect())
    };
    let irgb = irgb_palette();
    if let Some(samples) = renumbered(&[Rgb::BLACK, Rgb::WHITE]) {
        (Depth::Bilevel, samples)
    } else if let Some(samples) = renumbered(&irgb) {
        (Depth::Palette(irgb), samples)
    } else {
        colors.resize(if colors.len() <= 16 { 16 } else { Indexed::MAX_COLORS }, Rgb::BLACK);
        (Depth::Palette(colors), indexed.indices)
    }
}

/// The IBM PC's colours in the order of its adapters, where blue is the lowest bit.
fn irgb_palette() -> Vec<Rgb> {
    (0..16).map(Rgb::from_ega).map(|Rgb(red, green, blue)| Rgb(blue, green, red)).collect()
}

fn write(
    file: &mut Cursor<Vec<u8>>,
    size: PixelSize,
    depth: &Depth,
    samples: &[u8],
) -> TiffResult<()> {
    let (interpretation, bits, channels) = match depth {
        Depth::Bilevel => (PhotometricInterpretation::BlackIsZero, 1, 1),
        Depth::Palette(colors) => {
            (PhotometricInterpretation::RGBPalette, colors.len().ilog2() as usize, 1)
        }
        Depth::Direct => (PhotometricInterpretation::RGB, 8, 3),
    };
    let (row_length, strip_height) = (size.width * channels, size.height.div_ceil(MAX_STRIPS));
    let mut encoder = TiffEncoder::new(file)?;
    let mut directory = encoder.image_directory()?;
    let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
    for strip in samples.chunks(row_length * strip_height) {
        let bytes: Vec<u8> = strip.chunks(row_length).flat_map(|row| pack(row, bits)).collect();
        offsets.push(directory.write_data(&bytes[..])? as u32);
        lengths.push(bytes.len() as u32);
    }
    // The values of tags must start on a word boundary.
    if lengths.iter().sum::<u32>() % 2 == 1 {
        directory.write_data(0u8)?;
    }
    directory.write_tag(Tag::NewSubfileType, 0u32)?;
    directory.write_tag(Tag::ImageWidth, size.width as u32)?;
    directory.write_tag(Tag::ImageLength, size.height as u32)?;
    directory.write_tag(Tag::BitsPerSample, &vec![bits as u16; channels][..])?;
    directory.write_tag(Tag::Compression, CompressionMethod::None.to_u16())?;
    directory.write_tag(Tag::PhotometricInterpretation, interpretation.to_u16())?;
    directory.write_tag(Tag::StripOffsets, &offsets[..])?;
    directory.write_tag(Tag::SamplesPerPixel, channels as u16)?;
    directory.write_tag(Tag::RowsPerStrip, strip_height as u32)?;
    directory.write_tag(Tag::StripByteCounts, &lengths[..])?;
    directory.write_tag(Tag::XResolution, Rational { n: PIXELS_PER_INCH, d: 1 })?;
    directory.write_tag(Tag::YResolution, Rational { n: PIXELS_PER_INCH, d: 1 })?;
    directory.write_tag(Tag::ResolutionUnit, ResolutionUnit::Inch.to_u16())?;
    if let Depth::Palette(colors) = depth {
        let plane = |channel: usize| {
            colors.iter().map(move |color| u16::from(color.channels()[channel]) * 0x101)
        };
        directory.write_tag(Tag::ColorMap, &(0..3).flat_map(plane).collect::<Vec<_>>()[..])?;
    }
    directory.finish()
}

/// The first sample goes into the highest bits, and the row is padded to a whole byte.
fn pack(row: &[u8], bits: usize) -> impl Iterator<Item = u8> {
    row.chunks(8 / bits).map(move |samples| {
        samples.iter().zip(1..).map(|(sample, place)| sample << (8 - place * bits)).sum()
    })
}
