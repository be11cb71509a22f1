//! The parts of pictures that lie on one line.
//!
//! Because the line holds them, pictures scroll, move and are erased with the text, and no list of
//! positions has to be kept in step.

use std::ops::Range;

use super::{Cell, Hold, Level, Placement, Stamp};
use crate::vt::Col;

/// One row of a placement.
#[derive(Clone, Debug, PartialEq)]
pub struct Slice {
    pub placement: Placement,
    /// Which of the placement's rows it is.
    pub row: usize,
    /// The column of the placement's left edge. Copying a part of it can make this negative.
    pub origin: isize,
    /// For each of the line's columns, whether the slice still shows there.
    covered: Vec<bool>,
}

impl Slice {
    /// The placement starts where `cols` do.
    pub fn new(placement: Placement, row: usize, cols: Range<Col>) -> Self {
        let covered = (0..cols.end.0).map(|col| col >= cols.start.0).collect();
        Self { placement, row, origin: cols.start.0 as isize, covered }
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

    /// Makes it show only where `is_wanted` holds and it showed before.
    pub fn narrow(&mut self, is_wanted: impl Fn(Col) -> bool) {
        for (col, covered) in self.covered.iter_mut().enumerate() {
            *covered &= is_wanted(Col(col));
        }
    }

    /// The part that lies in `cols`, moved so that those start at `to`.
    pub fn moved(&self, cols: Range<Col>, to: Col) -> Option<Self> {
        let part = (cols.start.0..cols.end.0).map(|col| self.covers(Col(col)));
        let covered: Vec<_> = std::iter::repeat_n(false, to.0).chain(part).collect();
        let origin = self.origin + to.0 as isize - cols.start.0 as isize;
        covered.contains(&true).then_some(Self { origin, covered, ..*self })
    }

    /// Whether the two differ only in their placements.
    pub(super) fn lies_as(&self, other: &Self) -> bool {
        (self.row, self.origin, &self.covered) == (other.row, other.origin, &other.covered)
    }

    /// Whether the two differ only in the columns that they cover.
    fn is_part_of_same_row(&self, other: &Self) -> bool {
        let identity =
            |slice: &Self| (slice.placement.id, slice.placement.picture, slice.row, slice.origin);
        identity(self) == identity(other)
    }
}

/// A line's slices, from the bottom to the top. There is at least one.
#[derive(Clone, Debug)]
pub struct Slices {
    list: Vec<Slice>,
    shape: Stamp,
    revision: Stamp,
}

impl Slices {
    pub fn new(slice: Slice) -> Self {
        let stamp = Stamp::fresh();
        Self { list: vec![slice], shape: stamp, revision: stamp }
    }

    pub fn list(&self) -> &[Slice] {
        &self.list
    }

    pub fn top(&self) -> &Slice {
        &self.list[self.list.len() - 1]
    }

    pub fn find(&self, placement: Stamp) -> Option<&Slice> {
        self.list.iter().find(|slice| slice.placement.id == placement)
    }

    /// Changes when a part is taken away, which drawing over the old pixels cannot show.
    pub fn shape(&self) -> Stamp {
        self.shape
    }

    /// Changes with every change.
    pub fn revision(&self) -> Stamp {
        self.revision
    }

    pub fn covers(&self, col: Col) -> bool {
        self.list.iter().any(|slice| slice.covers(col))
    }

    /// Whether `cell`, which is in `col`, lies on top of every slice there.
    pub fn lie_beneath(&self, col: Col, cell: Cell) -> bool {
        let top = self.list.iter().rfind(|slice| slice.covers(col)).map(|slice| slice.placement);
        top.is_some_and(|top| match top.level() {
            Level::AboveText => false,
            Level::BeneathText => cell.content.has_ink(),
            Level::BeneathBackgrounds => cell.content.has_ink() || cell.has_background(),
        })
    }

    /// Whether any lies beneath the text.
    pub fn reach_beneath_text(&self) -> bool {
        self.list[0].placement.level() != Level::AboveText
    }

    /// Whether any stays when text is written in its cells.
    pub fn outlive_text(&self) -> bool {
        self.list.iter().any(|slice| slice.placement.hold != Hold::Cells)
    }

    /// From the first covered column to the last.
    pub fn extent(&self) -> Range<Col> {
        let extents = self.list.iter().map(Slice::extent);
        extents.fold(self.top().extent(), |all, one| all.start.min(one.start)..all.end.max(one.end))
    }

    /// If the line has that row of the placement already, it covers the new columns as well.
    pub fn add(&mut self, slice: Slice) {
        self.revision = Stamp::fresh();
        if let Some(old) = self.list.iter_mut().find(|old| old.is_part_of_same_row(&slice)) {
            old.covered.resize(old.covered.len().max(slice.covered.len()), false);
            for (covered, new) in old.covered.iter_mut().zip(slice.covered) {
                *covered |= new;
            }
        } else {
            let depth = slice.placement.depth();
            let index = self.list.partition_point(|old| old.placement.depth() <= depth);
            self.list.insert(index, slice);
        }
    }

    /// A part of a picture has become transparent.
    pub fn reshape(&mut self) {
        self.shape = Stamp::fresh();
        self.revision = self.shape;
    }

    /// `change` must leave the id and `z` as they are.
    pub fn change(&mut self, placement: Stamp, change: impl Fn(&mut Placement)) {
        for slice in self.list.iter_mut().filter(|slice| slice.placement.id == placement) {
            change(&mut slice.placement);
        }
    }

    /// Puts `successor`, which looks the same, in place of some slices. It is `None` if others
    /// hide them.
    pub fn simplify(&mut self, slices: Range<usize>, successor: Option<Slice>) {
        self.list.splice(slices, successor);
    }

    /// Takes `cols` out of the slices that `is_meant` holds for. Returns whether any slice is left.
    pub(super) fn erase(&mut self, cols: Range<Col>, is_meant: impl Fn(&Slice) -> bool) -> bool {
        let mut has_changed = false;
        for slice in self.list.iter_mut().filter(|slice| is_meant(slice)) {
            let end = cols.end.0.min(slice.covered.len());
            let covered = &mut slice.covered[cols.start.0.min(end)..end];
            has_changed |= covered.contains(&true);
            covered.fill(false);
        }
        if has_changed {
            self.list.retain(|slice| slice.covered.contains(&true));
            self.reshape();
        }
        !self.list.is_empty()
    }
}
