//! TIFF, such as Kermit's screen dumps and our own.

use std::io::Cursor;

use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::{CompressionMethod, Tag};

use super::samples::{Fault, checked_size, pixel};
use crate::picture::{Bitmap, Pixel, PixelSize, Rgb};

type Decoded<T> = Result<T, Fault>;

pub fn decode(file: &[u8]) -> Decoded<Bitmap> {
    let mut decoder = Decoder::new(Cursor::new(file))?;
    let size = checked_size(decoder.dimensions()?)?;
    if let Some(map) = decoder.find_tag_unsigned_vec::<u16>(Tag::ColorMap)? {
        let count = map.len() / 3;
        let level = |channel: usize, index: usize| (map[channel * count + index] >> 8) as u8;
        let palette: Vec<Rgb> = (0..count)
            .map(|index| Rgb(level(0, index), level(1, index), level(2, index)))
            .collect();
        let bits = decoder.get_tag_unsigned(Tag::BitsPerSample)?;
        let strips = uncompressed_strips(&mut decoder, file)?;
        let color = |index| Pixel::register(u16::from(index)).resolved(&palette);
        return to_bitmap(size, unpack(&strips, size.width, bits)?.map(color));
    }
    match (decoder.colortype()?, decoder.read_image()?) {
        (ColorType::Gray(bits), DecodingResult::U8(rows)) => {
            let levels = unpack(&rows, size.width, bits)?;
            to_bitmap(size, levels.map(|level| pixel(&[level * (255 / (255 >> (8 - bits)))])))
        }
        (ColorType::RGB(8), DecodingResult::U8(rows)) => {
            to_bitmap(size, rows.chunks_exact(3).map(pixel))
        }
        (ColorType::RGBA(8), DecodingResult::U8(rows)) => {
            to_bitmap(size, rows.chunks_exact(4).map(pixel))
        }
        _ => Err(Fault::Unsupported("only palettes, grey and RGB of up to 8 bits are supported")),
    }
}

/// The `tiff` crate reads the tags of a picture that has a palette, but not its pixels.
fn uncompressed_strips(decoder: &mut Decoder<Cursor<&[u8]>>, file: &[u8]) -> Decoded<Vec<u8>> {
    let compression = decoder.find_tag_unsigned::<u16>(Tag::Compression)?;
    if compression.is_some_and(|method| method != CompressionMethod::None.to_u16()) {
        return Err(Fault::Unsupported("it has a palette and is compressed"));
    }
    let offsets = decoder.get_tag_u32_vec(Tag::StripOffsets)?;
    let mut strips = Vec::new();
    for (offset, length) in offsets.into_iter().zip(decoder.get_tag_u32_vec(Tag::StripByteCounts)?)
    {
        let strip = file.get(offset as usize..).and_then(|rest| rest.get(..length as usize));
        strips.extend(strip.filter(|_| strips.len() < file.len()).ok_or(Fault::CutShort)?);
    }
    Ok(strips)
}

/// The samples of rows that are each padded to a whole byte.
fn unpack(rows: &[u8], width: usize, bits: u8) -> Decoded<impl Iterator<Item = u8>> {
    if !matches!(bits, 1 | 2 | 4 | 8) {
        return Err(Fault::Unsupported("its pixels do not have 1, 2, 4 or 8 bits"));
    }
    let bits = usize::from(bits);
    Ok(rows.chunks_exact((width * bits).div_ceil(8)).flat_map(move |row| {
        (0..width).map(move |x| row[x * bits / 8] << (x * bits % 8) >> (8 - bits))
    }))
}

fn to_bitmap(size: PixelSize, pixels: impl Iterator<Item = Pixel>) -> Decoded<Bitmap> {
    let pixels: Vec<Pixel> = pixels.take(size.area()).collect();
    if pixels.len() < size.area() {
        return Err(Fault::CutShort);
    }
    Ok(Bitmap::from_pixels(size, pixels))
}
