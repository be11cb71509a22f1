//! Finds the slice of a parcel that a run of placeholders calls for.
//!
//! A pane that narrows rewraps each row of placeholders into several lines. The picture then
//! shrinks onto the last of all those lines, which are the ones most likely to be in view.

use std::collections::BTreeMap;

use super::{Delivered, Parcels};
use crate::vt::{Col, Fit, Frame, Hold, Pin, Placement, Size, Slice};

/// Consecutive placeholders of one row of one picture.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: Col,
    pub length: usize,
    pub id: u32,
    pub row: usize,
    pub col: usize,
}

/// Reads a screen's stretches from top to bottom: once to measure, and once more for the slices.
pub struct Places<'a> {
    parcels: &'a mut Parcels,
    above: Vec<Stretch>,
    current: Vec<Stretch>,
    /// The width that each parcel's rows have been wrapped at.
    wrapped_at: BTreeMap<u32, usize>,
}

impl<'a> Places<'a> {
    pub fn new(parcels: &'a mut Parcels) -> Self {
        Self { parcels, above: Vec::new(), current: Vec::new(), wrapped_at: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.parcels.by_id.is_empty()
    }

    pub fn begin_line(&mut self) {
        self.above = std::mem::take(&mut self.current);
    }

    pub fn begin_screen(&mut self) {
        self.current.clear();
    }

    /// Only a row's first cell has marks, so the rest of a wrapped row is known by the line above.
    pub fn measure(&mut self, stretch: Stretch) -> Stretch {
        const COLOR: u32 = 0xff_ffff;
        let goes_on_from = |above: &&Stretch| {
            let cols = self.parcels.by_id.get(&above.id).map_or(0, |parcel| parcel.label.size.cols);
            (stretch.id, stretch.row, stretch.col) == (above.id & COLOR, 0, 0)
                && stretch.start == above.start
                && above.col + above.length < cols
        };
        let whole = match self.above.iter().find(goes_on_from) {
            Some(&above) => {
                self.wrapped_at.insert(above.id, above.length);
                Stretch { col: above.col + above.length, length: stretch.length, ..above }
            }
            None => stretch,
        };
        self.current.push(whole);
        whole
    }

    /// `None` if the stretch is no parcel's.
    pub fn slices(&mut self, stretch: Stretch) -> Option<Option<Slice>> {
        let stretch = self.measure(stretch);
        let parcel = self.parcels.by_id.get_mut(&stretch.id)?;
        Some(match self.wrapped_at.get(&stretch.id) {
            Some(&width) => parcel.narrowed_slice(stretch, width),
            None => stretch.slice(parcel.placement, parcel.label.size),
        })
    }
}

impl Stretch {
    /// Of a placement that has `size`.
    pub fn slice(self, placement: Placement, size: Size) -> Option<Slice> {
        let length = self.length.min(size.cols.saturating_sub(self.col));
        let mut slice = Slice::new(placement, self.row, self.start..self.start + length);
        slice.origin -= self.col as isize;
        (self.row < size.rows).then_some(slice)
    }
}

impl Delivered {
    fn narrowed_slice(&mut self, stretch: Stretch, width: usize) -> Option<Slice> {
        let whole = self.label.size;
        let size = Size::new(width, (whole.rows * width).div_ceil(whole.cols));
        let fit = match self.placement.fit {
            Fit::Framed(frame) => Fit::Framed(Frame { size, ..frame }),
            Fit::Pinned(pin) => Fit::Pinned(Pin { scale: width as f32 / whole.cols as f32, ..pin }),
        };
        let fresh = || Placement {
            hold: Hold::Placeholders,
            ..Placement::new(self.placement.picture, fit)
        };
        let placement = self.narrowed.filter(|known| known.fit == fit).unwrap_or_else(fresh);
        self.narrowed = Some(placement);
        let lines_per_row = whole.cols.div_ceil(width);
        let line = stretch.row * lines_per_row + stretch.col / width;
        let row = (line + size.rows).checked_sub(whole.rows * lines_per_row)?;
        Stretch { row, col: 0, length: width, ..stretch }.slice(placement, size)
    }
}
