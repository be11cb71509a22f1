//! One row of the screen. Every change goes through here, which keeps wide characters whole and
//! takes a cell's own pictures out of it when it is written to.

use std::ops::Range;

use super::{Cell, Content, Hold, Slice, Slices, Stamp, Style, Symbols};
use crate::vt::Col;
use crate::vt::soft_font::Address;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineSize {
    #[default]
    Single,
    DoubleWidth,
    DoubleHeightTop,
    DoubleHeightBottom,
}

impl LineSize {
    /// How many cells wide and high a character is, and how many of them lie above this line.
    pub fn scale(self) -> (usize, usize, usize) {
        [(1, 1, 0), (2, 1, 0), (2, 2, 0), (2, 2, 1)][self as usize]
    }

    /// What selects it on a terminal.
    pub fn sequence(self) -> &'static [u8] {
        [b"\x1b#5", b"\x1b#6", b"\x1b#3", b"\x1b#4"][self as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// The cells past the end are blank, so short lines cost little to clear, compare and paint.
    cells: Vec<Cell>,
    /// The text ran on into the next line.
    pub wrapped: bool,
    pub size: LineSize,
    pub slices: Option<Box<Slices>>,
    /// They outlast erasing, for shells clear a line after marking it as their prompt's.
    pub marks: Vec<Mark>,
    /// Where tabs began that passed over nothing, in order. Hosts copy those as tabs.
    tabs: Vec<Col>,
}

/// An OSC 133 or 633 with its number, to be passed to the host at this place.
#[derive(Clone, Debug)]
pub struct Mark {
    pub col: Col,
    pub text: String,
    pub stamp: Stamp,
}

impl Line {
    pub fn from_cells(cells: Vec<Cell>) -> Self {
        Self { cells, ..Self::default() }
    }

    /// Makes this a new line of `cols` times `blank`, keeping its memory.
    #[inline]
    pub fn reset(&mut self, cols: usize, blank: Cell) {
        self.cells.clear();
        self.marks.clear();
        self.tabs.clear();
        if blank != Cell::BLANK {
            self.cells.resize(cols, blank);
        }
        self.wrapped = false;
        self.size = LineSize::Single;
        self.slices = None;
    }

    pub fn add_mark(&mut self, col: Col, text: String) {
        /// A prompt that is redrawn again and again keeps only its latest marks.
        const MAX_MARKS: usize = 16;
        self.marks.drain(..self.marks.len().saturating_sub(MAX_MARKS - 1));
        self.marks.push(Mark { col, text, stamp: Stamp::fresh() });
    }

    /// The cells that a tab from `col` passes, with the stops that every terminal starts with.
    pub fn tab_span(col: Col) -> Range<Col> {
        col..Col((col.0 + 1).next_multiple_of(8))
    }

    pub fn tabs(&self) -> &[Col] {
        &self.tabs
    }

    /// Notes a tab from `col`, unless it passes over text.
    pub fn add_tab(&mut self, col: Col) {
        let span = Self::tab_span(col);
        let is_void = |cell: &Cell| *cell == Cell::BLANK || *cell == Cell::INHERITED;
        if self.cells.iter().take(span.end.0).skip(col.0).all(is_void) {
            self.forget_tabs(span);
            self.tabs.insert(self.tabs.partition_point(|&tab| tab < col), col);
        }
    }

    /// The cells up to the last one that was written.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The cells without the blank ones at the end.
    pub fn used_cells(&self) -> &[Cell] {
        let unused = |cell: &&Cell| **cell == Cell::BLANK || **cell == Cell::INHERITED;
        &self.cells[..self.cells.len() - self.cells.iter().rev().take_while(unused).count()]
    }

    /// The cells without the gap that a wide character left by wrapping early.
    pub fn unpadded_cells(&self) -> &[Cell] {
        match self.cells.split_last() {
            Some((last, rest)) if last.content == Content::WRAP_PADDING => rest,
            _ => &self.cells,
        }
    }

    /// From the bottom to the top.
    pub fn all_slices(&self) -> &[Slice] {
        self.slices.as_ref().map_or(&[], |slices| slices.list())
    }

    pub fn slice_of(&self, placement: Stamp) -> Option<&Slice> {
        self.slices.as_ref()?.find(placement)
    }

    pub fn add_slice(&mut self, slice: Slice) {
        match &mut self.slices {
            _ if slice.extent().is_empty() => {}
            Some(slices) => slices.add(slice),
            None => self.slices = Some(Box::new(Slices::new(slice))),
        }
    }

    /// Puts `slice` in place of that of the same placement. If it covers the same cells, it is taken
    /// to hide that, and the host need only draw over it.
    pub fn replace_slice(&mut self, slice: Slice) {
        let id = slice.placement.id;
        match &mut self.slices {
            Some(slices) if slices.find(id).is_some_and(|old| old.lies_as(&slice)) => {
                slices.change(id, |placement| *placement = slice.placement)
            }
            _ => {
                self.remove_slices(|old| old.placement.id == id);
                self.add_slice(slice);
            }
        }
    }

    pub fn remove_slices(&mut self, is_meant: impl Fn(&Slice) -> bool) {
        self.slices.take_if(|slices| !slices.erase(Col(0)..Col(usize::MAX), is_meant));
    }

    pub fn is_empty(&self) -> bool {
        self.slices.is_none() && self.used_cells().is_empty()
    }

    #[inline]
    pub fn cell(&self, col: Col) -> Cell {
        self.cells.get(col.0).copied().unwrap_or(Cell::BLANK)
    }

    pub fn text(&self, symbols: &Symbols) -> String {
        let mut text = String::new();
        self.unpadded_cells().iter().for_each(|cell| symbols.push_text(cell.content, &mut text));
        text
    }

    /// Whether writing at `col` only adds to the line.
    #[inline]
    pub fn ends_at(&self, col: Col) -> bool {
        col.0 == self.cells.len()
            && self.slices.is_none()
            && self.tabs.last().is_none_or(|&tab| Self::tab_span(tab).end <= col)
    }

    /// Writes a character where the line [ends](Self::ends_at).
    #[inline]
    pub fn append(&mut self, cell: Cell) {
        self.cells.push(cell);
        if cell.content.is_wide() {
            self.cells.push(Cell { content: Content::WIDE_TAIL, ..cell });
        }
    }

    /// Replaces the cells from `col` on with `cells`, which hold no half of a wide character.
    #[inline]
    pub fn write(&mut self, col: Col, cells: impl ExactSizeIterator<Item = Cell>) {
        if self.ends_at(col) {
            self.cells.extend(cells);
        } else {
            let slots = self.claim(col..col + cells.len());
            slots.iter_mut().zip(cells).for_each(|(slot, cell)| *slot = cell);
        }
    }

    /// Filling and then setting the characters takes fewer stores than building each cell.
    #[inline]
    pub fn write_ascii(&mut self, col: Col, text: &[u8], style: Style) {
        let styled = Cell { content: Content::SPACE, style };
        if self.ends_at(col) {
            self.cells.resize(col.0 + text.len(), styled);
        } else {
            self.claim(col..col + text.len()).fill(styled);
        }
        for (cell, &byte) in self.cells[col.0..].iter_mut().zip(text) {
            cell.content = Content::narrow(byte.into());
        }
    }

    pub fn fill(&mut self, cols: Range<Col>, cell: Cell) {
        self.uncover(cols.clone());
        self.fill_beneath_picture(cols, cell);
    }

    pub fn fill_beneath_picture(&mut self, cols: Range<Col>, cell: Cell) {
        if cell == Cell::BLANK && cols.end.0 >= self.cells.len() {
            self.forget_tabs(cols.clone());
            self.split_wide(cols.start);
            self.cells.truncate(cols.start.0);
        } else if !cols.is_empty() {
            self.whole_cells(cols).fill(cell);
        }
    }

    /// Like [`Self::fill`], but leaves the cells for which `spare` holds.
    pub fn fill_except(&mut self, cols: Range<Col>, cell: Cell, spare: impl Fn(Style) -> bool) {
        let mut start = cols.start;
        for col in (cols.start.0..cols.end.0.min(self.cells.len())).map(Col) {
            if spare(self.cell(col).style) {
                if start < col {
                    self.fill(start..col, cell);
                }
                start = col + 1;
            }
        }
        if start < cols.end {
            self.fill(start..cols.end, cell);
        }
    }

    /// Changes a cell's character and nothing else, as a combining mark does.
    pub fn set_content(&mut self, col: Col, content: Content) {
        self.forget_tabs(col..col + 1);
        self.pad_to(col + 1);
        self.cells[col.0].content = content;
    }

    pub fn change_soft_glyphs(&mut self, content_at: impl Fn(Address) -> Content) {
        for cell in &mut self.cells {
            cell.content = cell.content.soft_address().map_or(cell.content, &content_at);
        }
    }

    /// Changes styles and nothing else. A wide character goes by its left half.
    pub fn restyle(&mut self, cols: Range<Col>, change: impl Fn(&mut Style)) {
        self.forget_tabs(cols.clone());
        self.pad_to(cols.end);
        for col in cols.start.0..cols.end.0 {
            if self.cells[col].content != Content::WIDE_TAIL {
                change(&mut self.cells[col].style);
            }
            if self.cells[col].content.is_wide() {
                self.cells[col + 1].style = self.cells[col].style;
            }
        }
    }

    /// Moves the cells of `cols` right by `count`; those pushed past the end are lost.
    pub fn shift_right(&mut self, cols: Range<Col>, count: usize, blank: Cell) {
        let count = count.min(cols.end.0 - cols.start.0);
        self.split_wide(cols.end - count);
        let cells = self.claim(cols);
        cells.copy_within(..cells.len() - count, count);
        cells[..count].fill(blank);
    }

    pub fn shift_left(&mut self, cols: Range<Col>, count: usize, blank: Cell) {
        let count = count.min(cols.end.0 - cols.start.0);
        self.split_wide(cols.start + count);
        let cells = self.claim(cols);
        let kept = cells.len() - count;
        cells.copy_within(count.., 0);
        cells[kept..].fill(blank);
    }

    /// A copy of `cols`, in which a wide character that an edge cuts is blank.
    pub fn excerpt(&self, cols: Range<Col>) -> Vec<Cell> {
        let mut cells: Vec<_> = (cols.start.0..cols.end.0).map(|col| self.cell(Col(col))).collect();
        if let Some(first) = cells.first_mut().filter(|cell| cell.content == Content::WIDE_TAIL) {
            first.content = Content::SPACE;
        }
        if let Some(last) = cells.last_mut().filter(|cell| cell.content.is_wide()) {
            last.content = Content::SPACE;
        }
        cells
    }

    /// Drops the text from column `cols` on. The picture stays, for the window may widen again.
    pub fn truncate(&mut self, cols: usize) {
        self.forget_tabs(Col(cols)..Col(usize::MAX));
        self.split_wide(Col(cols));
        self.cells.truncate(cols);
    }

    fn claim(&mut self, cols: Range<Col>) -> &mut [Cell] {
        self.uncover(cols.clone());
        self.whole_cells(cols)
    }

    #[inline]
    fn whole_cells(&mut self, cols: Range<Col>) -> &mut [Cell] {
        self.forget_tabs(cols.clone());
        self.pad_to(cols.end);
        self.split_wide(cols.start);
        self.split_wide(cols.end);
        &mut self.cells[cols.start.0..cols.end.0]
    }

    #[inline]
    fn forget_tabs(&mut self, cols: Range<Col>) {
        if !self.tabs.is_empty() {
            self.tabs.retain(|&tab| tab >= cols.end || Self::tab_span(tab).end <= cols.start);
        }
    }

    #[inline]
    fn pad_to(&mut self, end: Col) {
        if self.cells.len() < end.0 {
            self.cells.resize(end.0, Cell::BLANK);
        }
    }

    /// Blanks the wide character, if any, that straddles the left edge of `col`.
    #[inline]
    fn split_wide(&mut self, col: Col) {
        if self.cells.get(col.0).is_some_and(|cell| cell.content == Content::WIDE_TAIL) {
            self.cells[col.0 - 1].content = Content::SPACE;
            self.cells[col.0].content = Content::SPACE;
        }
    }

    #[inline]
    fn uncover(&mut self, cols: Range<Col>) {
        self.slices.take_if(|slices| {
            let across = self.size.scale().0;
            !slices.erase(
                Col(cols.start.0 * across)..Col(cols.end.0.saturating_mul(across)),
                |slice| slice.placement.hold == Hold::Cells,
            )
        });
    }
}
