//! PNG, whose compressed pixels are kept so that a host can be sent them as they are.

use std::io::Cursor;

use super::samples::{Fault, Samples};
use crate::picture::Raster;

const SIGNATURE_LENGTH: usize = 8;
/// The length, the name and the checksum.
const CHUNK_OVERHEAD: usize = 12;
/// A larger file is slower to send than what we would make of it.
const MAX_KEPT: usize = 16 << 20;

pub fn decode(file: &[u8]) -> Result<Raster, Fault> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info()?;
    let channels = reader.output_color_type().0.samples();
    let mut samples = Samples::new(reader.info().size(), channels)?;
    reader.next_frame(samples.bytes_mut())?;
    let is_kept = file.len() <= MAX_KEPT
        && reader.info().animation_control.is_none()
        && reader.finish().is_ok();
    let png = is_kept.then(|| harmless_chunks(file)).flatten();
    Ok(Raster { png: png.map(Into::into), ..samples.into_bitmap().into() })
}

/// The file without the chunks that a host might unpack or obey, and that we have not looked into.
fn harmless_chunks(file: &[u8]) -> Option<Vec<u8>> {
    let (signature, mut rest) = file.split_at_checked(SIGNATURE_LENGTH)?;
    let mut kept = signature.to_vec();
    loop {
        let length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let (chunk, after) = rest.split_at_checked(length.checked_add(CHUNK_OVERHEAD)?)?;
        match &chunk[4..8] {
            b"IHDR" | b"PLTE" | b"tRNS" | b"IDAT" | b"bKGD" | b"cHRM" | b"gAMA" | b"pHYs"
            | b"sBIT" | b"sRGB" | b"tEXt" | b"tIME" => kept.extend_from_slice(chunk),
            b"IEND" => return Some([&kept, chunk].concat()),
            _ => {}
        }
        rest = after;
    }
}
