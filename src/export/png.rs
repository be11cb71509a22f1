//! PNG, with a palette whenever the colours fit one.

use png::{BitDepth, ColorType, Compression, DeflateCompression, Encoder, Filter};

use crate::picture::{Bitmap, Indexed};

/// With more changes of colour than this, a long search for repeats finds few and takes most of the time.
const MAX_THOROUGH_CHANGES: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// For a frame that the host is waiting for.
    Quick,
    Thorough,
}

/// `bitmap` is not empty.
pub fn encode_png(bitmap: &Bitmap, effort: Effort) -> Vec<u8> {
    let (size, mut file) = (bitmap.size(), Vec::new());
    let mut encoder = Encoder::new(&mut file, size.width as u32, size.height as u32);
    encoder.set_depth(BitDepth::Eight);
    encoder.set_compression(if effort == Effort::Quick {
        Compression::Fast
    } else {
        Compression::Balanced
    });
    let data = match Indexed::exact(bitmap, Indexed::MAX_COLORS) {
        Some(indexed) => {
            let entries = indexed.palette.iter().map(|pixel| pixel.rgba());
            encoder.set_color(ColorType::Indexed);
            encoder.set_palette(
                entries.clone().flat_map(|[r, g, b, _]| [r, g, b]).collect::<Vec<_>>(),
            );
            if indexed.palette.iter().any(|pixel| pixel.alpha() < u8::MAX) {
                encoder.set_trns(entries.map(|[.., alpha]| alpha).collect::<Vec<_>>());
            }
            encoder.set_filter(Filter::Up);
            let changes = indexed
                .indices
                .iter()
                .zip(&indexed.indices[1..])
                .filter(|(one, next)| one != next)
                .count();
            if changes > MAX_THOROUGH_CHANGES && effort == Effort::Thorough {
                encoder.set_deflate_compression(DeflateCompression::Level(1));
            }
            indexed.indices
        }
        None => {
            encoder.set_color(ColorType::Rgba);
            bitmap.pixels().iter().flat_map(|pixel| pixel.rgba()).collect()
        }
    };
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&data));
    written.expect("a PNG of a non-empty bitmap can be written to memory");
    file
}

pub fn data_url(bitmap: &Bitmap) -> String {
    let png = encode_png(bitmap, Effort::Thorough);
    format!("data:image/png;base64,{}", base64_simd::STANDARD.encode_to_string(png))
}
