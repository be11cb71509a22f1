//! Putting pictures among the text.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::{Screen, ScrollbackChange};
use crate::picture::PictureId;
use crate::vt::{
    Cell, Col, Fit, Hold, Line, LineSize, Placement, Row, Size, Slice, Slices, Stamp, Symbols,
};

/// A part of a line on its way to another, moved to column zero.
pub(super) struct Clipping {
    cells: Vec<Cell>,
    slices: Vec<Slice>,
}

impl Screen {
    /// On one line, the slices that outlive text may be so many, and cover it so many times over.
    pub const MAX_LASTING_SLICES: usize = 128;
    pub const MAX_LAYERS: usize = 16;
    /// Gives a page `size.rows` lines at the cursor, which ends up below them. Their text and
    /// their earlier page go, but an image beside the new page stays.
    pub fn place_page(&mut self, placement: Placement, size: Size) {
        if self.cursor.at.col > Col(0) || self.cursor.pending_wrap {
            self.start_new_line();
        }
        for row in 0..size.rows {
            let line = self.line_mut();
            line.remove_slices(|slice| slice.placement.frame().is_some());
            line.fill(Col(0)..Col(size.cols), Cell::BLANK);
            let beside = line.slices.take();
            line.reset(0, Cell::BLANK);
            line.slices = beside;
            line.add_slice(Slice::new(placement, row, Col(0)..Col(size.cols)));
            self.start_new_line();
        }
    }

    /// The rows between the margins.
    pub fn scrolling_rows(&self) -> Range<usize> {
        self.margins.top.0..self.margins.bottom.0 + 1
    }

    /// Whether every line of a placed page is still on the screen.
    pub fn shows_whole_page(&self, placement: Stamp) -> bool {
        let frames = self.lines().filter_map(|line| line.slice_of(placement)?.placement.frame());
        frames.enumerate().last().is_some_and(|(index, frame)| index + 1 == frame.size.rows)
    }

    pub fn change_placement(&mut self, placement: Stamp, change: impl Fn(&mut Placement)) {
        for slices in self.slices_mut() {
            slices.change(placement, &change);
        }
    }

    /// Gives back the lines of a page that turned out blank, if the cursor is right below them.
    pub fn withdraw_page(&mut self, placement: Stamp) {
        while self.cursor.at.row > Row(0)
            && self.shown.grid[self.cursor.at.row - 1].slice_of(placement).is_some()
        {
            self.place_cursor(self.cursor.at.row - 1, Col(0));
            self.line_mut().remove_slices(|slice| slice.placement.id == placement);
        }
    }

    pub fn add_slice(&mut self, row: Row, slice: Slice) {
        self.shown.grid[row].add_slice(slice);
    }

    pub fn replace_slice(&mut self, row: Row, slice: Slice) {
        self.shown.grid[row].replace_slice(slice);
    }

    /// Erases the text and the pictures, without the host's keeping them as after ED.
    pub fn erase_in_place(&mut self) {
        for line in &mut self.shown.grid.lines {
            line.reset(0, Cell::BLANK);
        }
    }

    pub fn remove_slices(&mut self, is_meant: impl Fn(&Slice) -> bool) {
        for line in &mut self.shown.grid.lines {
            line.remove_slices(&is_meant);
        }
    }

    /// Those of each line of the screen that has any.
    pub fn slices_mut(&mut self) -> impl Iterator<Item = &mut Slices> {
        self.shown.grid.lines.iter_mut().filter_map(|line| line.slices.as_deref_mut())
    }

    /// The pictures on both screens, and on the lines that have yet to reach the host's history.
    pub fn shown_pictures(&self) -> BTreeSet<PictureId> {
        let departed = self.scrollback_changes().iter().flat_map(ScrollbackChange::lines);
        let lines = self.lines().chain(&self.hidden.grid.lines).chain(departed);
        lines.flat_map(Line::all_slices).map(|slice| slice.placement.picture).collect()
    }

    /// As in kitty, a placement that outlives text is never torn: it stays where it is through
    /// `movement` if it has a row for which `anchors` holds.
    pub(super) fn keeping_placements(
        &mut self,
        anchors: impl Fn(Row) -> bool,
        movement: impl FnOnce(&mut Self),
    ) {
        let lines = || {
            self.lines().enumerate().flat_map(|(row, line)| {
                line.all_slices().iter().map(move |slice| (Row(row), slice))
            })
        };
        let anchored =
            lines().filter(|&(row, slice)| slice.placement.is_held_by_line() && anchors(row));
        let ids: BTreeSet<_> = anchored.map(|(_, slice)| slice.placement.id).collect();
        if ids.is_empty() {
            return movement(self);
        }
        let is_kept = |slice: &Slice| ids.contains(&slice.placement.id);
        let kept: Vec<_> = lines()
            .filter(|(_, slice)| is_kept(slice))
            .map(|(row, slice)| (row, slice.clone()))
            .collect();
        self.remove_slices(is_kept);
        movement(self);
        kept.into_iter().for_each(|(row, slice)| self.add_slice(row, slice));
    }

    /// Moves left the images that a narrower screen would cut, if they have their lines to themselves.
    pub(super) fn keep_images_in_view(&mut self) {
        let mut shifts = BTreeMap::new();
        for line in self.lines() {
            for slice in line.all_slices() {
                let may_move = matches!(slice.placement.fit, Fit::Pinned(pin) if pin.shrinks)
                    && line.used_cells().is_empty()
                    && line.all_slices().len() == 1;
                let overhang = slice
                    .extent()
                    .end
                    .0
                    .saturating_sub(self.size.cols)
                    .min(slice.origin.max(0) as usize);
                let shift = shifts.entry(slice.placement.id).or_insert(usize::MAX);
                *shift = if may_move { overhang.min(*shift) } else { 0 };
            }
        }
        for line in &mut self.shown.grid.lines {
            if let [slice] = line.all_slices()
                && let Some(&shift @ 1..) = shifts.get(&slice.placement.id)
            {
                line.slices = slice
                    .moved(Col(shift)..slice.extent().end, Col(0))
                    .map(|moved| Box::new(Slices::new(moved)));
            }
        }
    }

    /// Drops the oldest of the slices that outlive text, wherever they have piled up. Returns
    /// whether any went.
    pub fn thin_out_lasting_slices(&mut self) -> bool {
        let (most_cells, mut has_dropped) = (Self::MAX_LAYERS * self.size.cols, false);
        for line in &mut self.shown.grid.lines {
            loop {
                let lasting =
                    line.all_slices().iter().filter(|slice| slice.placement.is_held_by_line());
                let cells: usize = lasting
                    .clone()
                    .map(|slice| slice.extent().end.0 - slice.extent().start.0)
                    .sum();
                let is_too_many =
                    cells > most_cells || lasting.clone().count() > Self::MAX_LASTING_SLICES;
                let Some(oldest) =
                    lasting.map(|slice| slice.placement.id).min().filter(|_| is_too_many)
                else {
                    break;
                };
                line.remove_slices(|slice| slice.placement.id == oldest);
                has_dropped = true;
            }
        }
        has_dropped
    }

    #[inline]
    pub fn may_have_placeholders(&self) -> bool {
        self.may_have_placeholders
    }

    /// Calls `update` with each line that has placeholders or their slices, and with whether that
    /// is on the alternate screen.
    pub fn update_placeholders(&mut self, mut update: impl FnMut(&mut Line, &Symbols, bool)) {
        let symbols = std::mem::take(&mut self.symbols);
        let mut has_any = false;
        for (line, is_alternate) in self.lines_to_paint() {
            let has_cells =
                line.cells().iter().any(|cell| cell.content.placeholder_marks().is_some());
            if has_cells
                || line.all_slices().iter().any(|slice| slice.placement.hold == Hold::Placeholders)
            {
                update(line, &symbols, is_alternate);
            }
            has_any |= has_cells;
        }
        self.symbols = symbols;
        self.may_have_placeholders = has_any;
    }

    /// Those of both screens, and those on their way to the host's history. Each comes with whether
    /// it is on the alternate screen.
    pub(super) fn lines_to_paint(&mut self) -> impl Iterator<Item = (&mut Line, bool)> {
        let is_alternate = self.is_alternate();
        let departed = self.outbox.scrollback_changes.iter_mut().flat_map(|change| match change {
            ScrollbackChange::Scrolled(line) => std::slice::from_mut(line),
            ScrollbackChange::Cleared(_) | ScrollbackChange::HistoryErased => &mut [],
        });
        (departed.map(|line| (line, false)))
            .chain(self.shown.grid.lines.iter_mut().map(move |line| (line, is_alternate)))
            .chain(self.hidden.grid.lines.iter_mut().map(move |line| (line, !is_alternate)))
    }

    /// Removes the text that an opaque image hides.
    pub fn erase_beneath_picture(&mut self, row: Row, cols: Range<Col>) {
        if !cols.is_empty() && self.shown.grid[row].size == LineSize::Single {
            self.shown.grid[row].fill_beneath_picture(cols, Cell::BLANK);
        }
    }

    /// The text and the images in `cols` of a line. A page keeps its place, and so does what outlives text.
    pub(super) fn copy_cells(&self, row: Row, cols: Range<Col>) -> Clipping {
        let line = &self.shown.grid[row];
        let images = line.all_slices().iter().filter(|slice| {
            slice.placement.frame().is_none() && slice.placement.hold == Hold::Cells
        });
        let slices = images.filter_map(|slice| slice.moved(cols.clone(), Col(0))).collect();
        Clipping { cells: line.excerpt(cols), slices }
    }

    pub(super) fn paste_cells(&mut self, row: Row, left: Col, clipping: Clipping) {
        let line = &mut self.shown.grid[row];
        let cols = Col(0)..Col(clipping.cells.len());
        line.write(left, clipping.cells.into_iter());
        for slice in clipping.slices.iter().filter_map(|slice| slice.moved(cols.clone(), left)) {
            line.add_slice(slice);
        }
    }

    /// Moves the cursor off any picture, so that what comes next does not overwrite it.
    pub fn step_below_pictures(&mut self) {
        let lowest = self.lines().rposition(|line| line.slices.is_some()).map(Row);
        if let Some(row) = lowest.filter(|&row| row >= self.cursor.at.row) {
            self.margins = self.size.area();
            self.place_cursor(row, Col(0));
            self.start_new_line();
        }
    }

    fn start_new_line(&mut self) {
        self.index();
        self.carriage_return();
    }
}
