//! A terminal's size as its device keeps it.

/// The pixels are zero if they are not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowSize {
    pub cols: u16,
    pub rows: u16,
    pub pixel_width: u16,
    pub pixel_height: u16,
}

impl From<WindowSize> for portable_pty::PtySize {
    fn from(WindowSize { cols, rows, pixel_width, pixel_height }: WindowSize) -> Self {
        Self { cols, rows, pixel_width, pixel_height }
    }
}
