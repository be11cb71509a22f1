//! Reads PNG and TIFF files, such as our own dumps.

use std::error::Error;
use std::io::Cursor;

use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::{CompressionMethod, Tag};

use crate::picture::{Bitmap, Pixel, PixelSize, Rgb};
use crate::sixel::MAX_SIDE;

type Decoded<T> = Result<T, Box<dyn Error>>;

const CUT_SHORT: &str = "it is cut short";

/// `None` for any other kind of file. An error is worded to follow the file's name.
pub fn decode(file: &[u8]) -> Result<Option<Bitmap>, String> {
    let (format, decoded) = match file.get(..4) {
        Some(b"\x89PNG") => ("PNG", decode_png(file)),
        Some(b"II*\0" | b"MM\0*") => ("TIFF", decode_tiff(file)),
        _ => return Ok(None),
    };
    decoded.map(Some).map_err(|error| format!("is a {format} that cannot be read: {error}"))
}

fn decode_png(file: &[u8]) -> Decoded<Bitmap> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    checked_size(reader.info().size())?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples)?;
    let pixels = samples.chunks_exact(frame.color_type.samples()).map(pixel);
    to_bitmap(checked_size((frame.width, frame.height))?, pixels)
}

fn decode_tiff(file: &[u8]) -> Decoded<Bitmap> {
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
        _ => Err("only palettes, grey and RGB of up to 8 bits are supported".into()),
    }
}

/// The `tiff` crate reads the tags of a picture that has a palette, but not its pixels.
fn uncompressed_strips(decoder: &mut Decoder<Cursor<&[u8]>>, file: &[u8]) -> Decoded<Vec<u8>> {
    let compression = decoder.find_tag_unsigned::<u16>(Tag::Compression)?;
    if compression.is_some_and(|method| method != CompressionMethod::None.to_u16()) {
        return Err("it has a palette and is compressed".into());
    }
    let offsets = decoder.get_tag_u32_vec(Tag::StripOffsets)?;
    let mut strips = Vec::new();
    for (offset, length) in offsets.into_iter().zip(decoder.get_tag_u32_vec(Tag::StripByteCounts)?)
    {
        let strip = file.get(offset as usize..).and_then(|rest| rest.get(..length as usize));
        strips.extend(strip.filter(|_| strips.len() < file.len()).ok_or(CUT_SHORT)?);
    }
    Ok(strips)
}

/// The samples of rows that are each padded to a whole byte.
fn unpack(rows: &[u8], width: usize, bits: u8) -> Decoded<impl Iterator<Item = u8>> {
    if !matches!(bits, 1 | 2 | 4 | 8) {
        return Err(format!("it has {bits} bits to a pixel").into());
    }
    let bits = usize::from(bits);
    Ok(rows.chunks_exact((width * bits).div_ceil(8)).flat_map(move |row| {
        (0..width).map(move |x| row[x * bits / 8] << (x * bits % 8) >> (8 - bits))
    }))
}

fn pixel(samples: &[u8]) -> Pixel {
    match *samples {
        [_, ..128] | [_, _, _, ..128] | [] => Pixel::CLEAR,
        [grey] | [grey, _] => Pixel::opaque(Rgb(grey, grey, grey)),
        [red, green, blue, ..] => Pixel::opaque(Rgb(red, green, blue)),
    }
}

fn checked_size((width, height): (u32, u32)) -> Decoded<PixelSize> {
    let size = PixelSize::new(width as usize, height as usize);
    if size.area() == 0 || size.width.max(size.height) > MAX_SIDE {
        return Err(format!("it is {width}x{height}; the limit is {MAX_SIDE}x{MAX_SIDE}").into());
    }
    Ok(size)
}

fn to_bitmap(size: PixelSize, pixels: impl Iterator<Item = Pixel>) -> Decoded<Bitmap> {
    let pixels: Vec<Pixel> = pixels.take(size.area()).collect();
    if pixels.len() < size.area() {
        return Err(CUT_SHORT.into());
    }
    Ok(Bitmap::from_pixels(size, pixels))
}
