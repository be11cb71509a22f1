//! The grid that pictures are drawn on: a host's pixels, or the dots of its characters.

use crate::picture::{Drawing, regis_page};
use crate::picture::{Finish, PixelSize, Point, Viewport};
use crate::vt::Frame;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelGrid {
    /// How many of its points a cell has.
    pub cell: PixelSize,
    /// A point's width over its height.
    pub aspect: f32,
    pub finish: Finish,
    /// How many cells there are across.
    pub cols: usize,
}

impl PixelGrid {
    /// Nothing is drawn with more points than this at once, however large the window.
    pub const MAX_AREA: usize = 3840 * 2160;

    pub fn pixels(cell: PixelSize, cols: usize) -> Self {
        Self { cell, aspect: 1.0, finish: Finish::Smooth, cols }
    }

    /// Where a page lies in `frame`. In a window that has become narrower, the frame shrinks.
    pub fn page_viewport(self, frame: Frame, page: &Drawing) -> Viewport {
        let size = self.size_of(frame);
        if frame.stretches {
            regis_page::stretch(size)
        } else {
            page.viewport(size, self.aspect).zoomed(frame.zoom)
        }
    }

    /// The same for a raster of the given width over height, which stands in for the page.
    pub fn raster_viewport(self, frame: Frame, aspect: f32) -> Viewport {
        Viewport::fit(self.size_of(frame), self.aspect * Point::PAGE_ASPECT / aspect)
            .zoomed(frame.zoom)
    }

    fn size_of(self, frame: Frame) -> PixelSize {
        let cols = frame.size.cols.min(self.cols);
        PixelSize::new(cols * self.cell.width, frame.size.rows * self.cell.height)
    }
}
