//! Turns the pictures that lie on lines into pixels.

use std::ops::Range;

use super::Terminal;
use crate::picture::{
    Bitmap, Finish, Ink, Label, PageId, Pixel, PixelSize, Point, Raster, Rgb, Theme, Viewport,
};
use crate::vt::{Col, LinePicture, PageSlice, PictureSource, Stamp};

/// A screen rarely shows more pages than this, and only the last one grows.
const KEPT_RASTERS: usize = 3;

/// Something shown on the current page that is not part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Crosshair(Point),
    /// The box of the next character, by its lowest and highest corner.
    Cursor(Point, Point),
}

/// Equal versions look the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    revision: Stamp,
    slice: Option<PageSlice>,
    marks: Option<(usize, u32)>,
    passing: Option<(Option<Marker>, usize, u32)>,
    shared_colors: Option<[Rgb; 16]>,
}

impl Version {
    pub fn of(picture: &LinePicture, terminal: &Terminal) -> Self {
        let (slice, pages) = (picture.page_slice(), terminal.pages());
        let passing = (terminal.marker(), pages.write_through());
        let has_passing = (passing.0.is_some() || !passing.1.is_blank())
            && slice.is_some_and(|slice| is_live(slice, terminal));
        Self {
            revision: picture.revision(),
            shared_colors: terminal.shared_colors().and_then(|colors| colors.try_into().ok()),
            slice: slice.map(|slice| PageSlice { is_latest: true, ..slice }),
            marks: slice
                .and_then(|slice| pages.get(slice.page))
                .map(|page| (page.len(), page.edition())),
            passing: has_passing.then(|| (passing.0, passing.1.len(), passing.1.edition())),
        }
    }
}

fn is_live(slice: PageSlice, terminal: &Terminal) -> bool {
    slice.is_latest && slice.page == terminal.pages().current_id()
}

/// Consecutive lines of one picture.
pub struct Strip<'a> {
    pub lines: Vec<&'a LinePicture>,
    /// The columns that any of the lines covers on the screen.
    pub cols: Range<Col>,
}

impl<'a> Strip<'a> {
    /// The strip that `pictures`, one for each line, starts with.
    pub fn leading(
        pictures: impl Iterator<Item = Option<&'a LinePicture>>,
        screen_cols: usize,
    ) -> Option<Self> {
        Self::leading_while(pictures, screen_cols, |first, other| {
            other.placement == first.placement
        })
    }

    /// Like [`Self::leading`], but goes on through Sixel images that have the same columns.
    pub fn leading_stack(
        pictures: impl Iterator<Item = Option<&'a LinePicture>>,
        screen_cols: usize,
    ) -> Option<Self> {
        let is_pixels = |picture: &LinePicture| picture.page_slice().is_none();
        Self::leading_while(pictures, screen_cols, |first, other| {
            other.placement == first.placement
                || is_pixels(first) && is_pixels(other) && other.extent() == first.extent()
        })
    }

    fn leading_while(
        pictures: impl Iterator<Item = Option<&'a LinePicture>>,
        screen_cols: usize,
        belongs: impl Fn(&LinePicture, &LinePicture) -> bool,
    ) -> Option<Self> {
        let mut pictures = pictures.map_while(|picture| picture).peekable();
        let first = *pictures.peek()?;
        let lines: Vec<_> = pictures.take_while(|picture| belongs(first, picture)).collect();
        let end = lines.iter().map(|line| line.extent().end).max()?.min(Col(screen_cols));
        let start = lines.iter().map(|line| line.extent().start).min()?.min(end);
        Some(Self { lines, cols: start..end })
    }

    pub fn width(&self) -> usize {
        self.cols.end.0 - self.cols.start.0
    }
}

/// The grid that pages are drawn on: a host's pixels, or the dots of its characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// How many of its points a cell has.
    pub cell: PixelSize,
    /// A point's width over its height.
    pub aspect: f32,
    pub finish: Finish,
    /// How many cells there are across.
    pub cols: usize,
}

impl Lattice {
    pub fn pixels(cell: PixelSize, cols: usize) -> Self {
        Self { cell, aspect: 1.0, finish: Finish::Smooth, cols }
    }

    /// In a window that has become narrower than the page's place, the page shrinks.
    pub fn viewport(self, slice: PageSlice) -> Viewport {
        let size = PixelSize::new(
            slice.size.cols.min(self.cols) * self.cell.width,
            slice.size.rows * self.cell.height,
        );
        Viewport::fit_with_border(size, self.aspect).zoomed(slice.zoom)
    }
}

/// A page as it looks at this moment.
pub struct PageImage {
    pub viewport: Viewport,
    pub bitmap: Bitmap,
    pub paper: Rgb,
    pub labels: Vec<Label>,
}

pub struct Compositor {
    theme: Theme,
    /// The most recently used comes last.
    rasters: Vec<(PageId, Raster)>,
}

impl Compositor {
    pub fn new(theme: Theme) -> Self {
        Self { theme, rasters: Vec::new() }
    }

    /// The whole page that `slice` is a part of. `None` if it has left the history.
    pub fn draw_page(
        &mut self,
        slice: PageSlice,
        terminal: &Terminal,
        lattice: Lattice,
    ) -> Option<PageImage> {
        let page = terminal.pages().get(slice.page)?;
        let (viewport, theme) = (lattice.viewport(slice), slice.theme.unwrap_or(self.theme));
        let known = self.rasters.iter().position(|(id, raster)| {
            *id == slice.page && raster.is_for(viewport, theme, lattice.finish)
        });
        let mut raster = match known {
            Some(index) => self.rasters.remove(index).1,
            None => Raster::new(page, viewport, theme, lattice.finish),
        };
        raster.update(page);
        let mut image = PageImage {
            viewport,
            bitmap: raster.to_bitmap(),
            paper: raster.paper(),
            labels: raster.labels().to_vec(),
        };
        if self.rasters.len() == KEPT_RASTERS {
            self.rasters.remove(0);
        }
        self.rasters.push((slice.page, raster));

        if is_live(slice, terminal) {
            let colors = Theme { paper: image.paper, ink: theme.color(page, Ink::Foreground) };
            let write_through = terminal.pages().write_through();
            if !write_through.is_blank() {
                image.add(&Raster::new(write_through, viewport, colors, lattice.finish));
            }
            terminal.marker().into_iter().for_each(|marker| image.mark(marker, colors));
        }
        Some(image)
    }

    /// The strip's columns on a lattice of pixels, clear where the picture does not cover them.
    pub fn compose(&mut self, strip: &Strip, terminal: &Terminal, lattice: Lattice) -> Bitmap {
        let cell = lattice.cell;
        let page =
            strip.lines[0].page_slice().and_then(|slice| self.draw_page(slice, terminal, lattice));
        let left = strip.cols.start.0 * cell.width;
        let size = PixelSize::new(strip.width() * cell.width, strip.lines.len() * cell.height);
        let mut composed = Bitmap::filled(size, Pixel::CLEAR);
        for (index, picture) in strip.lines.iter().enumerate() {
            let top = index * cell.height;
            let mut copy = |source: &Bitmap, first_row: usize| {
                for y in 0..cell.height {
                    composed.overlay_row(
                        0,
                        top + y,
                        source.row(first_row + y).get(left..).unwrap_or_default(),
                    );
                }
            };
            match (&picture.source, &page) {
                (PictureSource::Page(slice), Some(page)) => {
                    copy(&page.bitmap, slice.index * cell.height)
                }
                (PictureSource::Page(_), None) => {}
                (PictureSource::Pixels { bitmap, .. }, _) if picture.takes_pixels(cell) => {
                    copy(bitmap, 0)
                }
                (PictureSource::Pixels { bitmap, cell_width }, _) => {
                    let (width, mut bitmap) =
                        (bitmap.size().width / cell_width * cell.width, Bitmap::clone(bitmap));
                    terminal.shared_colors().into_iter().for_each(|colors| bitmap.resolve(colors));
                    copy(&bitmap.scaled(PixelSize::new(width, cell.height)), 0);
                }
            }
            for col in (0..strip.width()).filter(|&col| !picture.covers(strip.cols.start + col)) {
                composed.fill(col * cell.width, top, cell, Pixel::CLEAR);
            }
        }
        terminal.shared_colors().into_iter().for_each(|colors| composed.resolve(colors));
        composed
    }
}

impl PageImage {
    fn add(&mut self, layer: &Raster) {
        let (bitmap, paper) = (layer.to_bitmap(), Pixel::opaque(self.paper));
        for y in 0..bitmap.size().height {
            let marks = self
                .bitmap
                .row_mut(y)
                .iter_mut()
                .zip(bitmap.row(y))
                .filter(|(_, over)| **over != paper);
            marks.for_each(|(under, over)| *under = *over);
        }
        self.labels.extend_from_slice(layer.labels());
    }

    fn mark(&mut self, marker: Marker, colors: Theme) {
        let size = self.bitmap.size();
        let mut rule = |(left, top): (f32, f32), (right, bottom): (f32, f32), color: Rgb| {
            let span = |from: f32, to: f32| {
                ((to.floor() + 1.0).max(0.0) as usize).saturating_sub(from as usize)
            };
            self.bitmap.fill(
                left as usize,
                top as usize,
                PixelSize::new(span(left, right), span(top, bottom)),
                Pixel::opaque(color),
            );
        };
        match marker {
            Marker::Crosshair(at) => {
                // A colour of its own, or it would be taken for an axis.
                let color = Rgb::from_hex(if colors.paper.is_dark() { 0xffb020 } else { 0xe05a00 });
                let (x, y) = self.viewport.to_pixels(at);
                rule((x, 0.0), (x, size.height as f32), color);
                rule((0.0, y), (size.width as f32, y), color);
            }
            Marker::Cursor(low, high) => {
                let ((left, bottom), (right, top)) =
                    (self.viewport.to_pixels(low), self.viewport.to_pixels(high));
                let sides = [
                    ((left, top), (right, top)),
                    ((left, bottom), (right, bottom)),
                    ((left, top), (left, bottom)),
                    ((right, top), (right, bottom)),
                ];
                sides.into_iter().for_each(|(from, to)| rule(from, to, colors.ink));
            }
        }
    }
}
