//! The size of the host's window.

use crate::picture::PixelSize;
use crate::sys::Tty;
use crate::vt::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimensions {
    pub size: Size,
    /// Zero if the host does not say. Some hosts include their border.
    pub pixels: PixelSize,
}

impl Dimensions {
    /// As last measured. One that has no size is taken for a VT100's.
    pub fn of(tty: &Tty) -> Self {
        match tty.window_size() {
            Some(window) => Self {
                size: Size::new(window.cols.into(), window.rows.into()),
                pixels: PixelSize::new(window.pixel_width.into(), window.pixel_height.into()),
            },
            None => Self { size: Size::STANDARD, pixels: PixelSize::default() },
        }
    }
}
