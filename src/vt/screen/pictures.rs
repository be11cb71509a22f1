//! Putting pictures among the text.

use std::ops::Range;

use super::Screen;
use crate::picture::{Bitmap, PageId, PixelSize};
use crate::vt::{
    Cell, Col, Line, LinePicture, LineSize, PageSlice, PictureSource, Row, Size, Stamp,
};

/// A part of a line on its way to another.
pub(super) struct Clipping {
    cells: Vec<Cell>,
    /// With how many cells come before them.
    pixels: Option<(usize, Bitmap, Stamp)>,
}

impl Screen {
    /// Gives a page `size.rows` lines of its own at the cursor, which ends up below them.
    pub fn place_page(&mut self, page: PageId, size: Size, placement: Stamp) {
        if self.cursor.at.col > Col(0) || self.cursor.pending_wrap {
            self.start_new_line();
        }
        for index in 0..size.rows {
            let line = self.line_mut();
            line.reset(0, Cell::BLANK);
            let slice = PageSlice::new(page, size, index);
            line.picture = Some(Box::new(LinePicture::of_page(slice, placement)));
            self.start_new_line();
        }
    }

    /// The rows between the margins.
    pub fn scrolling_rows(&self) -> Range<usize> {
        self.margins.top.0..self.margins.bottom.0 + 1
    }

    /// Whether every line of a placed page is still on the screen.
    pub fn shows_whole_page(&self, placement: Stamp) -> bool {
        let slices = self.lines().filter_map(|line| page_slice(line, placement));
        slices.enumerate().last().is_some_and(|(index, slice)| index + 1 == slice.size.rows)
    }

    /// Changes what a placed page's lines show.
    pub fn change_page(&mut self, placement: Stamp, change: impl Fn(&mut PageSlice)) {
        let pictures =
            self.shown.grid.lines.iter_mut().filter_map(|line| line.picture.as_deref_mut());
        for picture in pictures.filter(|picture| picture.placement == placement) {
            if let PictureSource::Page(slice) = &mut picture.source {
                change(slice);
            }
        }
    }

    /// Gives back the lines of a page that turned out blank, if the cursor is right below them.
    pub fn withdraw_page(&mut self, placement: Stamp) {
        while self.cursor.at.row > Row(0)
            && page_slice(&self.shown.grid[self.cursor.at.row - 1], placement).is_some()
        {
            self.place_cursor(self.cursor.at.row - 1, Col(0));
            self.line_mut().picture = None;
        }
    }

    /// Lets `draw` paint Sixel pixels in `cols` of a line.
    pub fn draw_pixels(
        &mut self,
        row: Row,
        cols: Range<Col>,
        placement: Stamp,
        draw: impl FnOnce(&mut Bitmap),
    ) {
        let (cell, line) = (self.cell_size, &mut self.shown.grid[row]);
        if cols.is_empty() {
            return;
        }
        let kept = line.picture.take().filter(|picture| picture.takes_pixels(cell));
        let mut picture = kept.unwrap_or_else(|| Box::new(LinePicture::of_pixels(cell, placement)));
        picture.placement = placement;
        picture.draw(cols, draw);
        line.picture = Some(picture);
    }

    /// Removes the text that an opaque image hides.
    pub fn erase_beneath_picture(&mut self, row: Row, cols: Range<Col>) {
        if !cols.is_empty() && self.shown.grid[row].size == LineSize::Single {
            self.shown.grid[row].fill_beneath_picture(cols, Cell::BLANK);
        }
    }

    /// The text and the Sixel pixels in `cols` of a line.
    pub(super) fn copy_cells(&self, row: Row, cols: Range<Col>) -> Clipping {
        let (line, cell) = (&self.shown.grid[row], self.cell_size);
        let picture = line.picture.as_ref().filter(|picture| picture.takes_pixels(cell));
        let pixels = picture.and_then(|picture| {
            let (PictureSource::Pixels { bitmap, .. }, extent) =
                (&picture.source, picture.extent())
            else {
                return None;
            };
            let (start, end) = (extent.start.max(cols.start), extent.end.min(cols.end));
            let size = PixelSize::new(end.0.checked_sub(start.0)? * cell.width, cell.height);
            Some((
                start.0 - cols.start.0,
                bitmap.crop(start.0 * cell.width, 0, size),
                picture.placement,
            ))
        });
        Clipping { cells: line.excerpt(cols), pixels }
    }

    pub(super) fn paste_cells(
        &mut self,
        row: Row,
        left: Col,
        Clipping { cells, pixels }: Clipping,
    ) {
        self.shown.grid[row].write(left, cells.into_iter());
        if let Some((offset, bitmap, placement)) = pixels {
            let (start, width) = (left + offset, self.cell_size.width);
            self.draw_pixels(row, start..start + bitmap.size().width / width, placement, |line| {
                line.overlay(start.0 * width, 0, &bitmap)
            });
        }
    }

    /// Moves the cursor off any picture, so that what comes next does not overwrite it.
    pub fn step_below_pictures(&mut self) {
        let lowest = self.lines().rposition(|line| line.picture.is_some()).map(Row);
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

fn page_slice(line: &Line, placement: Stamp) -> Option<PageSlice> {
    line.picture.as_deref().filter(|picture| picture.placement == placement)?.page_slice()
}
