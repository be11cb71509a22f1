//! Reads image files, in all their colours.

mod gif;
mod photo;
mod png;
mod samples;
#[cfg(test)]
mod tests;
mod tiff;

use image::ImageFormat;

use super::Raster;
pub use png::decode as png;
pub use samples::{Fault, Samples};

#[derive(Debug, thiserror::Error)]
#[error("is a {format} that cannot be read: {fault}")]
pub struct ImageError {
    format: &'static str,
    pub fault: Fault,
}

/// `None` for any other kind of file. Of an animation it gives the first frame.
pub fn still(file: &[u8]) -> Result<Option<Raster>, ImageError> {
    let photo = |format| photo::decode(file, format).map(Raster::from);
    let (format, decoded) = match file {
        [0x89, b'P', b'N', b'G', ..] => ("PNG", png(file)),
        [b'I', b'I', b'*', 0, ..] | [b'M', b'M', 0, b'*', ..] => {
            ("TIFF", tiff::decode(file).map(Raster::from))
        }
        [0xff, 0xd8, 0xff, ..] => ("JPEG", photo(ImageFormat::Jpeg)),
        _ if is_gif(file) => ("GIF", photo(ImageFormat::Gif)),
        _ if is_webp(file) => ("WebP", photo(ImageFormat::WebP)),
        _ if is_bmp(file) => ("BMP", photo(ImageFormat::Bmp)),
        _ => return Ok(None),
    };
    decoded.map(Some).map_err(|fault| ImageError { format, fault })
}

/// Like [`still`], but a GIF keeps its animation.
pub fn with_all_frames(file: &[u8]) -> Result<Option<Raster>, ImageError> {
    if is_gif(file) {
        gif::decode(file).map(Some).map_err(|fault| ImageError { format: "GIF", fault })
    } else {
        still(file)
    }
}

/// Whether more of the file could still turn `start` into an image's signature.
pub fn may_become_signature(start: &[u8]) -> bool {
    const LONGEST_SIGNATURE: usize = 18;
    start.len() < LONGEST_SIGNATURE
        && [&b"RIFF"[..], b"BM", b"GIF8"].iter().any(|signature| start.starts_with(signature))
}

fn is_gif(file: &[u8]) -> bool {
    file.starts_with(b"GIF87a") || file.starts_with(b"GIF89a")
}

fn is_webp(file: &[u8]) -> bool {
    file.starts_with(b"RIFF") && file.get(8..12) == Some(b"WEBP")
}

/// Text can start with its two letters too, so the length of the header must be a known one.
fn is_bmp(file: &[u8]) -> bool {
    file.starts_with(b"BM")
        && matches!(file.get(14..18), Some([12 | 40 | 52 | 56 | 64 | 108 | 124, 0, 0, 0]))
}
