//! An animated GIF, in which each frame holds only the rectangle that changed.

use std::time::Duration;

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use crate::picture::{Bitmap, Indexed, PixelSize, Rgb};

/// In hundredths of a second. Browsers slow a shorter delay down to a tenth of a second.
const MIN_DELAY: u128 = 2;
const IN_MEMORY: &str = "a GIF can be written to memory";

pub struct Gif {
    encoder: Encoder<Vec<u8>>,
    shown: Option<Bitmap>,
}

impl Gif {
    pub fn new(size: PixelSize) -> Self {
        let mut encoder =
            Encoder::new(Vec::new(), size.width as u16, size.height as u16, &[]).expect(IN_MEMORY);
        encoder.set_repeat(Repeat::Infinite).expect(IN_MEMORY);
        Self { encoder, shown: None }
    }

    /// `bitmap` is opaque, and has the animation's size.
    pub fn add_frame(&mut self, bitmap: Bitmap, duration: Duration) {
        let whole = (0, 0, bitmap.size());
        let (left, top, size) = self.shown.as_ref().map_or(whole, |old| difference(old, &bitmap));
        let patch = Indexed::reduce(&bitmap.crop(left, top, size), Indexed::MAX_COLORS);
        let palette = patch.palette.iter().flat_map(|pixel| pixel.over(Rgb::BLACK).channels());
        let frame = Frame {
            delay: (duration.as_millis() / 10).max(MIN_DELAY).try_into().unwrap_or(u16::MAX),
            dispose: DisposalMethod::Keep,
            left: left as u16,
            top: top as u16,
            width: size.width as u16,
            height: size.height as u16,
            palette: Some(palette.collect()),
            buffer: patch.indices.into(),
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).expect(IN_MEMORY);
        self.shown = Some(bitmap);
    }

    pub fn finish(self) -> Vec<u8> {
        self.encoder.into_inner().expect(IN_MEMORY)
    }
}

/// The left, top and size of a rectangle, never empty, that holds every pixel that differs.
fn difference(old: &Bitmap, new: &Bitmap) -> (usize, usize, PixelSize) {
    let span = |count: usize, differs: &dyn Fn(&usize) -> bool| {
        (0..count).find(differs).unwrap_or(0)..(0..count).rfind(differs).unwrap_or(0) + 1
    };
    let rows = span(new.size().height, &|&y| old.row(y) != new.row(y));
    let columns =
        span(new.size().width, &|&x| rows.clone().any(|y| old.get(x, y) != new.get(x, y)));
    (columns.start, rows.start, PixelSize::new(columns.len(), rows.len()))
}
