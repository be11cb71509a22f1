//! All the frames of a GIF.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, ImageDecoder};

use super::samples::{Fault, Samples, checked_size};
use crate::picture::{Animation, AnimationFrame, Playing, Raster};

/// Browsers take a shorter gap for a mistake, and files count on that.
const SHORTEST_GAP: Duration = Duration::from_millis(20);
const USUAL_GAP: Duration = Duration::from_millis(100);

/// It loops for ever. Frames past the limit, or after a damaged one, are left out.
pub fn decode(file: &[u8]) -> Result<Raster, Fault> {
    let decoder = GifDecoder::new(Cursor::new(file))?;
    let dimensions = decoder.dimensions();
    let room = Animation::MAX_BYTES / (4 * checked_size(dimensions)?.area());
    if room < 4 {
        return Ok(super::photo::decode(file, image::ImageFormat::Gif)?.into());
    }
    let mut frames = Vec::new();
    for frame in decoder.into_frames().take(room.min(Animation::MAX_FRAMES)) {
        let frame = match frame {
            Err(_) if !frames.is_empty() => break,
            frame => frame?,
        };
        let mut samples = Samples::new(dimensions, 4)?;
        samples.bytes_mut().copy_from_slice(frame.buffer());
        let gap = Some(Duration::from(frame.delay())).filter(|&gap| gap >= SHORTEST_GAP);
        frames
            .push(AnimationFrame { bitmap: samples.into_bitmap(), gap: gap.unwrap_or(USUAL_GAP) });
    }
    let mut raster = Raster::from(frames.first().ok_or(Fault::CutShort)?.bitmap.clone());
    raster.animation =
        (frames.len() > 1).then(|| Box::new(Animation::new(frames, Playing::Looping)));
    Ok(raster)
}
