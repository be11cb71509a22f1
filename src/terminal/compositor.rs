//! Turns the pictures that lie on lines into pixels.

use std::ops::Range;

use super::Pages;
use crate::picture::{Bitmap, Finish, PageId, Pixel, PixelSize, Raster, Theme, Viewport};
use crate::vt::{Col, LinePicture, PageSlice, PictureSource, Stamp};

/// A screen rarely shows more pages than this, and only the last one grows.
const KEPT_RASTERS: usize = 3;

/// Equal versions look the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    revision: Stamp,
    page: Option<(PageId, usize, u32)>,
}

impl Version {
    pub fn of(picture: &LinePicture, pages: &Pages) -> Self {
        let page = picture.page_slice().and_then(|slice| {
            let page = pages.get(slice.page)?;
            Some((slice.page, page.len(), page.edition()))
        });
        Self { revision: picture.revision(), page }
    }
}

/// Consecutive lines of one picture.
pub struct Strip<'a> {
    pub lines: Vec<&'a LinePicture>,
    /// The columns that any of the lines covers on the screen.
    pub cols: Range<Col>,
    screen_cols: usize,
}

impl<'a> Strip<'a> {
    /// The strip that `pictures`, one for each line, starts with.
    pub fn leading(
        pictures: impl Iterator<Item = Option<&'a LinePicture>>,
        screen_cols: usize,
    ) -> Option<Self> {
        let mut pictures = pictures.map_while(|picture| picture).peekable();
        let placement = pictures.peek()?.placement;
        let lines: Vec<_> = pictures.take_while(|picture| picture.placement == placement).collect();
        let end = lines.iter().map(|line| line.extent().end).max()?.min(Col(screen_cols));
        let start = lines.iter().map(|line| line.extent().start).min()?.min(end);
        Some(Self { lines, cols: start..end, screen_cols })
    }

    pub fn width(&self) -> usize {
        self.cols.end.0 - self.cols.start.0
    }

    /// How the page of `slice` lies on pixels, if a cell is `cell` pixels of that aspect. In a
    /// window that has become narrower, the page shrinks.
    pub fn viewport(&self, slice: PageSlice, cell: PixelSize, pixel_aspect: f32) -> Viewport {
        let cols = slice.size.cols.min(self.screen_cols);
        let size = PixelSize::new(cols * cell.width, slice.size.rows * cell.height);
        Viewport::fit_with_border(size, pixel_aspect)
    }
}

pub struct Compositor {
    theme: Theme,
    /// The most recently used comes last.
    rasters: Vec<(PageId, Finish, Raster)>,
}

impl Compositor {
    pub fn new(theme: Theme) -> Self {
        Self { theme, rasters: Vec::new() }
    }

    /// The page, drawn up to date. `None` if it has left the history.
    pub fn raster(
        &mut self,
        pages: &Pages,
        id: PageId,
        viewport: Viewport,
        finish: Finish,
    ) -> Option<&Raster> {
        let page = pages.get(id)?;
        let known = self.rasters.iter().position(|(known, known_finish, raster)| {
            (*known, *known_finish, raster.viewport()) == (id, finish, viewport)
        });
        let mut raster = match known {
            Some(index) => self.rasters.remove(index).2,
            None => Raster::new(page, viewport, self.theme, finish),
        };
        raster.update(page);
        if self.rasters.len() == KEPT_RASTERS {
            self.rasters.remove(0);
        }
        self.rasters.push((id, finish, raster));
        self.rasters.last().map(|(_, _, raster)| raster)
    }

    /// The strip's columns at `cell` pixels to a cell, clear where the picture does not cover them.
    pub fn compose(&mut self, strip: &Strip, pages: &Pages, cell: PixelSize) -> Bitmap {
        let line_size = PixelSize::new(strip.width() * cell.width, cell.height);
        let left = strip.cols.start.0 * cell.width;
        let size = PixelSize::new(line_size.width, strip.lines.len() * cell.height);
        let mut composed = Bitmap::filled(size, Pixel::CLEAR);
        for (index, picture) in strip.lines.iter().enumerate() {
            let top = index * cell.height;
            let mut copy = |line: &Bitmap| {
                for y in 0..cell.height {
                    composed.overlay_row(0, top + y, line.row(y).get(left..).unwrap_or_default());
                }
            };
            match &picture.source {
                PictureSource::Page(slice) => {
                    let viewport = strip.viewport(*slice, cell, 1.0);
                    if let Some(raster) = self.raster(pages, slice.page, viewport, Finish::Smooth) {
                        copy(
                            &raster
                                .rows(slice.index * cell.height..(slice.index + 1) * cell.height),
                        );
                    }
                }
                PictureSource::Pixels { bitmap, .. } if picture.takes_pixels(cell) => copy(bitmap),
                PictureSource::Pixels { bitmap, cell_width } => {
                    let width = bitmap.size().width / cell_width * cell.width;
                    copy(&bitmap.scaled(PixelSize::new(width, cell.height)));
                }
            }
            for col in (0..strip.width()).filter(|&col| !picture.covers(strip.cols.start + col)) {
                composed.fill(col * cell.width, top, cell, Pixel::CLEAR);
            }
        }
        composed
    }
}
