//! Groups lines into the pieces that are composed and sent as one image.

use std::borrow::Borrow;
use std::ops::Range;

use super::PixelGrid;
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::vt::{Col, Line, Placement, Slice, Slices};

/// Consecutive lines that have the same placement on top.
pub struct Strip<'a> {
    pub lines: Vec<&'a Slices>,
    /// The columns that any of the lines covers on the screen.
    pub cols: Range<Col>,
}

/// Where a strip ends.
#[derive(Clone, Copy)]
pub struct StripRule {
    pub screen_cols: usize,
    pub most_lines: usize,
    /// Images that lie below one another in the same columns share a strip.
    pub joins_stacks: bool,
}

/// Consecutive rows of one placement, on consecutive lines of a strip.
pub struct Run<'a> {
    /// The strip's line that it starts on.
    pub top: usize,
    pub slices: Vec<&'a Slice>,
}

impl StripRule {
    pub fn new(grid: PixelGrid) -> Self {
        let most_lines = PixelGrid::MAX_AREA / (grid.cols * grid.cell.area()).max(1);
        Self { screen_cols: grid.cols, most_lines: most_lines.max(1), joins_stacks: false }
    }

    /// The strip that `lines` start with.
    pub fn leading(self, lines: &[impl Borrow<Line>]) -> Option<Strip<'_>> {
        let first = lines.first()?.borrow().slices.as_deref()?;
        let is_image = |slices: &Slices| slices.top().placement.frame().is_none();
        let belongs = |other: &&Slices| {
            other.top().placement.id == first.top().placement.id
                || self.joins_stacks
                    && is_image(first)
                    && is_image(other)
                    && other.extent() == first.extent()
        };
        let slices = lines.iter().map_while(|line| line.borrow().slices.as_deref());
        let lines: Vec<_> = slices.take(self.most_lines).take_while(belongs).collect();
        let end = lines.iter().map(|line| line.extent().end).max()?.min(Col(self.screen_cols));
        let start = lines.iter().map(|line| line.extent().start).min()?.min(end);
        Some(Strip { lines, cols: start..end })
    }

    /// Divides `lines` into strips and single lines that have no picture, each with its rows.
    pub fn walk(
        self,
        lines: &[impl Borrow<Line>],
    ) -> impl Iterator<Item = (Range<usize>, Option<Strip<'_>>)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let rest = lines.get(next..).filter(|rest| !rest.is_empty())?;
            let strip = self.leading(rest);
            let top = next;
            next += strip.as_ref().map_or(1, |strip| strip.lines.len());
            Some((top..next, strip))
        })
    }
}

impl<'a> Strip<'a> {
    pub fn width(&self) -> usize {
        self.cols.end.0 - self.cols.start.0
    }

    pub fn reaches_beneath_text(&self) -> bool {
        self.lines.iter().any(|slices| slices.reach_beneath_text())
    }

    /// Clears the cells of the strip's `bitmap` in which the text of its `lines` lies on top.
    pub fn make_way_for_text(
        &self,
        lines: &[impl Borrow<Line>],
        cell: PixelSize,
        bitmap: &mut Bitmap,
    ) {
        for (row, (slices, line)) in self
            .lines
            .iter()
            .zip(lines)
            .enumerate()
            .filter(|(_, (slices, _))| slices.reach_beneath_text())
        {
            for index in 0..self.width() {
                let col = self.cols.start + index;
                if slices.lie_beneath(col, line.borrow().cell(col)) {
                    bitmap.fill(index * cell.width, row * cell.height, cell, Pixel::CLEAR);
                }
            }
        }
    }

    /// From the bottom layer to the top one.
    pub fn runs(&self) -> Vec<Run<'a>> {
        let mut runs: Vec<Run> = Vec::new();
        for (line, slices) in self.lines.iter().enumerate() {
            for slice in slices.list() {
                match runs.iter_mut().rfind(|run| run.goes_on_with(slice, line)) {
                    Some(run) => run.slices.push(slice),
                    None => runs.push(Run { top: line, slices: vec![slice] }),
                }
            }
        }
        runs.sort_by_key(|run| run.placement().depth());
        runs
    }
}

impl Run<'_> {
    pub fn placement(&self) -> &Placement {
        &self.slices[0].placement
    }

    fn goes_on_with(&self, slice: &Slice, line: usize) -> bool {
        let (first, length) = (self.slices[0], self.slices.len());
        line == self.top + length
            && slice.row == first.row + length
            && slice.origin == first.origin
            && slice.placement == first.placement
    }
}
