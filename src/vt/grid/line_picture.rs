//! The part of a picture that lies on one line.
//!
//! Because the line owns it, a picture scrolls, moves and is erased with the text, and no list of
//! images has to be kept in step.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::picture::{Bitmap, PageId, Pixel, PixelSize, Theme, Zoom};
use crate::vt::{Col, Size};

/// A number that is greater than all before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp(u64);

impl Stamp {
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Row `index` of a Tek page that is shown in `size` cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageSlice {
    pub page: PageId,
    pub size: Size,
    pub index: usize,
    pub zoom: Zoom,
    /// In place of the usual one.
    pub theme: Option<Theme>,
    /// The crosshair and the cursor show here, and not where the page was placed before.
    pub is_latest: bool,
}

impl PageSlice {
    pub fn new(page: PageId, size: Size, index: usize) -> Self {
        Self { page, size, index, zoom: Zoom::WHOLE_PAGE, theme: None, is_latest: true }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PictureSource {
    Page(PageSlice),
    /// Sixel data from column zero on, one cell high, drawn when a cell was `cell_width` wide.
    Pixels {
        bitmap: Arc<Bitmap>,
        cell_width: usize,
    },
}

#[derive(Clone, Debug)]
pub struct LinePicture {
    pub source: PictureSource,
    /// Shared by the lines that one image or one placing of a page drew last.
    pub placement: Stamp,
    covered: Vec<bool>,
    shape: Stamp,
    revision: Stamp,
}

impl LinePicture {
    pub fn of_page(slice: PageSlice, placement: Stamp) -> Self {
        Self::new(PictureSource::Page(slice), placement, slice.size.cols)
    }

    pub fn of_pixels(cell: PixelSize, placement: Stamp) -> Self {
        let bitmap = Arc::new(Bitmap::filled(PixelSize::new(0, cell.height), Pixel::CLEAR));
        Self::new(PictureSource::Pixels { bitmap, cell_width: cell.width }, placement, 0)
    }

    fn new(source: PictureSource, placement: Stamp, cols: usize) -> Self {
        let stamp = Stamp::fresh();
        Self { source, placement, covered: vec![true; cols], shape: stamp, revision: stamp }
    }

    /// Changes when part of the picture is taken away, which drawing over it cannot show.
    pub fn shape(&self) -> Stamp {
        self.shape
    }

    /// Changes with every change.
    pub fn revision(&self) -> Stamp {
        self.revision
    }

    pub fn page_slice(&self) -> Option<PageSlice> {
        match self.source {
            PictureSource::Page(slice) => Some(slice),
            PictureSource::Pixels { .. } => None,
        }
    }

    pub fn covers(&self, col: Col) -> bool {
        self.covered.get(col.0) == Some(&true)
    }

    /// From the first covered column to the last.
    pub fn extent(&self) -> Range<Col> {
        let start = self.covered.iter().position(|&covered| covered).unwrap_or(0);
        let end = self.covered.iter().rposition(|&covered| covered).map_or(0, |last| last + 1);
        Col(start)..Col(end)
    }

    /// Whether Sixel pixels for cells of this size can be added.
    pub fn takes_pixels(&self, cell: PixelSize) -> bool {
        matches!(&self.source, PictureSource::Pixels { bitmap, cell_width }
            if *cell_width == cell.width && bitmap.size().height == cell.height)
    }

    /// Lets `draw` paint within `cols`, which are covered from then on.
    pub fn draw(&mut self, cols: Range<Col>, draw: impl FnOnce(&mut Bitmap)) {
        let PictureSource::Pixels { bitmap, cell_width } = &mut self.source else { return };
        let bitmap = Arc::make_mut(bitmap);
        bitmap.grow(PixelSize::new(cols.end.0 * *cell_width, 0));
        draw(bitmap);
        self.covered.resize(self.covered.len().max(cols.end.0), false);
        self.covered[cols.start.0..cols.end.0].fill(true);
        self.revision = Stamp::fresh();
    }

    pub(super) fn erase(&mut self, cols: Range<Col>) {
        let end = cols.end.0.min(self.covered.len());
        let start = cols.start.0.min(end);
        if !self.covered[start..end].contains(&true) {
            return;
        }
        self.covered[start..end].fill(false);
        if let PictureSource::Pixels { bitmap, cell_width } = &mut self.source {
            let hole = PixelSize::new((end - start) * *cell_width, bitmap.size().height);
            Arc::make_mut(bitmap).fill(start * *cell_width, 0, hole, Pixel::CLEAR);
        }
        self.shape = Stamp::fresh();
        self.revision = self.shape;
    }
}
