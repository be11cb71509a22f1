//! The memory that an image is decoded into, and what can go wrong on the way.

use std::io::ErrorKind;

use crate::picture::{Bitmap, Pixel, PixelSize, Raster, Rgb};

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("it is cut short")]
    CutShort,
    #[error("it is {0}x{1}; the limit is {max}x{max}", max = Raster::MAX_SIDE)]
    Size(u32, u32),
    #[error("there is not enough memory for its {0}x{1} pixels")]
    Memory(u32, u32),
    #[error("{0}")]
    Unsupported(&'static str),
    #[error(transparent)]
    Png(#[from] png::DecodingError),
    #[error(transparent)]
    Tiff(#[from] tiff::TiffError),
    #[error("{}", .0.to_string().trim_end().replace(char::is_control, " "))]
    Other(image::ImageError),
}

impl Fault {
    pub fn is_too_large(&self) -> bool {
        matches!(self, Self::Size(1.., 1..) | Self::Memory(..))
    }
}

impl From<image::ImageError> for Fault {
    fn from(error: image::ImageError) -> Self {
        match error {
            image::ImageError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
                Self::CutShort
            }
            error => Self::Other(error),
        }
    }
}

/// Samples of 8 bits, in the memory that their pixels will have. The system provides that only as
/// it is written to, so a header that promises much costs nothing.
pub struct Samples {
    size: PixelSize,
    channels: usize,
    words: Vec<u32>,
}

impl Samples {
    /// For grey or RGB, either with or without alpha.
    pub fn new((width, height): (u32, u32), channels: usize) -> Result<Self, Fault> {
        let size = checked_size((width, height))?;
        let words =
            bytemuck::try_zeroed_vec(size.area()).map_err(|()| Fault::Memory(width, height))?;
        Ok(Self { size, channels, words })
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[..self.size.area() * self.channels]
    }

    pub fn into_bitmap(mut self) -> Bitmap {
        match self.channels {
            1 => self.spread::<1>(),
            2 => self.spread::<2>(),
            3 => self.spread::<3>(),
            _ => {}
        }
        Bitmap::from_pixels(
            self.size,
            self.words.into_iter().map(|word| pixel(&word.to_ne_bytes())).collect(),
        )
    }

    /// Makes RGBA of them, from the end, for a pixel is larger than its samples.
    fn spread<const CHANNELS: usize>(&mut self) {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.words);
        for index in (0..self.size.area()).rev() {
            let rgba = pixel(&bytes[index * CHANNELS..][..CHANNELS]).rgba();
            bytes[index * 4..][..4].copy_from_slice(&rgba);
        }
    }
}

pub fn checked_size((width, height): (u32, u32)) -> Result<PixelSize, Fault> {
    let size = PixelSize::new(width as usize, height as usize);
    if width.min(height) == 0 || size.width.max(size.height) > Raster::MAX_SIDE {
        return Err(Fault::Size(width, height));
    }
    Ok(size)
}

#[inline]
pub fn pixel(samples: &[u8]) -> Pixel {
    match *samples {
        [] => Pixel::CLEAR,
        [grey] => Pixel::opaque(Rgb(grey, grey, grey)),
        [grey, alpha] => Pixel::new(Rgb(grey, grey, grey), alpha),
        [red, green, blue] => Pixel::opaque(Rgb(red, green, blue)),
        [red, green, blue, alpha, ..] => Pixel::new(Rgb(red, green, blue), alpha),
    }
}
