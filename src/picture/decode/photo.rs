//! JPEG, GIF, WebP and BMP, which the `image` crate decodes.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};

use super::samples::{Fault, Samples};
use crate::picture::{Bitmap, PixelSize};

pub fn decode(file: &[u8], format: ImageFormat) -> Result<Bitmap, Fault> {
    // That decoder would make up the missing part in grey, without a word.
    if format == ImageFormat::Jpeg && !jpeg_has_its_end(file) {
        return Err(Fault::CutShort);
    }
    let mut decoder = ImageReader::with_format(Cursor::new(file), format).into_decoder()?;
    let color = decoder.color_type();
    if color.bytes_per_pixel() != color.channel_count() {
        return Err(Fault::Unsupported("it has more than 8 bits to a sample"));
    }
    let mut samples = Samples::new(decoder.dimensions(), color.channel_count().into())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    decoder.read_image(samples.bytes_mut())?;
    Ok(upright(samples.into_bitmap(), orientation))
}

/// Whether an end-of-image marker follows the first scan. Segments before that are skipped, for one
/// may hold a whole thumbnail.
fn jpeg_has_its_end(file: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
    let mut rest = &file[2..];
    loop {
        let skipped = match *rest {
            [0xff, START_OF_SCAN, ..] => {
                return memchr::memmem::rfind(rest, &END_OF_IMAGE).is_some();
            }
            [0xff, 0xc0..=0xfe, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            [_, ..] => 1,
            [] => return false,
        };
        rest = rest.get(skipped..).unwrap_or_default();
    }
}

/// A camera stores the picture as its sensor lay, and notes how to turn it.
fn upright(stored: Bitmap, orientation: Orientation) -> Bitmap {
    let (is_transposed, reads_leftwards, reads_upwards) = match orientation {
        Orientation::NoTransforms => return stored,
        Orientation::FlipHorizontal => (false, true, false),
        Orientation::Rotate180 => (false, true, true),
        Orientation::FlipVertical => (false, false, true),
        Orientation::Rotate90FlipH => (true, false, false),
        Orientation::Rotate90 => (true, false, true),
        Orientation::Rotate270FlipH => (true, true, true),
        Orientation::Rotate270 => (true, true, false),
    };
    let PixelSize { width, height } = stored.size();
    let size = if is_transposed { PixelSize::new(height, width) } else { stored.size() };
    let pixel = |(x, y): (usize, usize)| {
        let (x, y) = if is_transposed { (y, x) } else { (x, y) };
        stored.get(
            if reads_leftwards { width - 1 - x } else { x },
            if reads_upwards { height - 1 - y } else { y },
        )
    };
    let places = (0..size.area()).map(|index| (index % size.width, index / size.width));
    Bitmap::from_pixels(size, places.map(pixel).collect())
}
