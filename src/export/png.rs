//! PNG, with a palette whenever the colours fit one.

use png::{BitDepth, ColorType, Compression, DeflateCompression, Encoder, Filter};

use super::deflate::zlib_in_parts;
use crate::picture::{Bitmap, Indexed};
use crate::sys::memory;

/// With more changes of colour than this, a long search for repeats finds few and takes most of the time.
const MAX_THOROUGH_CHANGES: usize = 200_000;

const CANNOT_FAIL: &str = "a PNG of a non-empty bitmap can be written to memory";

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
            if effort == Effort::Thorough && is_busy(&indexed.indices) {
                write_unfiltered(encoder, &indexed).expect(CANNOT_FAIL);
                return file;
            } else if effort == Effort::Thorough {
                encoder.set_deflate_compression(DeflateCompression::Level(4));
            }
            indexed.indices
        }
        None => {
            encoder.set_color(ColorType::Rgba);
            bitmap.pixels().iter().flat_map(|pixel| pixel.rgba()).collect()
        }
    };
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&data));
    written.expect(CANNOT_FAIL);
    file
}

/// The differences between the indices of a busy picture are more varied than the indices.
fn write_unfiltered(
    encoder: Encoder<&mut Vec<u8>>,
    indexed: &Indexed,
) -> Result<(), png::EncodingError> {
    const NO_FILTER: u8 = 0;
    let mut rows = Vec::with_capacity(indexed.indices.len() + indexed.size.height);
    memory::prefault(rows.spare_capacity_mut());
    for y in 0..indexed.size.height {
        rows.push(NO_FILTER);
        rows.extend_from_slice(indexed.row(y));
    }
    encoder.write_header()?.write_chunk(png::chunk::IDAT, &zlib_in_parts(&rows))
}

fn is_busy(indices: &[u8]) -> bool {
    const SAMPLE_STEP: usize = 7;
    let changes = indices.windows(2).step_by(SAMPLE_STEP).filter(|pair| pair[0] != pair[1]);
    changes.count() * SAMPLE_STEP > MAX_THOROUGH_CHANGES
}

pub fn data_url(bitmap: &Bitmap) -> String {
    let png = encode_png(bitmap, Effort::Thorough);
    format!("data:image/png;base64,{}", base64_simd::STANDARD.encode_to_string(png))
}
