//! Recognises a strip that is nothing but a PNG as it came, which then need not be encoded again.

use super::{PixelGrid, Scene, Strip};
use crate::picture::PixelSize;
use crate::vt::{Col, Fit, Placement};

/// A PNG that shows pixel for pixel, with nothing taken out of it and nothing on it.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub file: &'a [u8],
    pub size: PixelSize,
    /// How many pixels it starts from the strip's left edge.
    pub left: usize,
    /// How many of its lines lie above the strip.
    pub lines_above: usize,
    /// The strip holds all of it, from the corner of its first cell.
    pub is_all: bool,
    pub placement: Placement,
}

impl<'a> Original<'a> {
    pub fn of(strip: &Strip, scene: &Scene<'a>, grid: PixelGrid) -> Option<Self> {
        let (runs, cell) = (strip.runs(), grid.cell);
        let [run] = &runs[..] else { return None };
        let (first, placement) = (run.slices[0], *run.placement());
        let Fit::Pinned(pin) = placement.fit else { return None };
        let raster = scene.pictures.get(placement.picture)?.as_raster()?;
        let (file, size) = (raster.png.as_deref()?, raster.size);
        let (cols, rows) =
            ((pin.left + size.width).div_ceil(cell.width), size.height.div_ceil(cell.height));
        let is_unchanged =
            pin.cell == cell && pin.top == 0 && pin.part.is_none() && pin.rect(size).size == size;
        let fills_strip = first.origin == strip.cols.start.0 as isize
            && strip.width() == cols
            && first.row + strip.lines.len() <= rows
            && run.slices.iter().all(|slice| {
                (strip.cols.start.0..strip.cols.end.0).all(|col| slice.covers(Col(col)))
            });
        // For a small part of it, the whole file would be the longer way.
        let is_most = 2 * strip.lines.len() >= rows;
        let is_all = strip.lines.len() == rows && pin.left == 0;
        (is_unchanged && fills_strip && is_most && pin.left < cell.width).then_some(Self {
            file,
            size,
            left: pin.left,
            lines_above: first.row,
            is_all,
            placement,
        })
    }

    pub fn is_whole_cells(&self, cell: PixelSize) -> bool {
        self.is_all
            && self.size.width.is_multiple_of(cell.width)
            && self.size.height.is_multiple_of(cell.height)
    }
}
