//! Putting pictures among the text.

use std::ops::Range;

use super::Screen;
use crate::picture::{Bitmap, PageId};
use crate::vt::{
    Cell, Col, Line, LinePicture, LineSize, PageSlice, PictureSource, Row, Size, Stamp,
};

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

    /// How many lines lie between the margins.
    pub fn scrolling_rows(&self) -> usize {
        self.margins.height()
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

    /// Lets `draw` paint Sixel pixels in `cols` of the line `above` lines over the cursor's, if
    /// that line has not scrolled away. An opaque image also removes the text there.
    pub fn draw_pixels(
        &mut self,
        above: usize,
        cols: Range<Col>,
        placement: Stamp,
        opaque: bool,
        draw: impl FnOnce(&mut Bitmap),
    ) {
        let (at, cell) = (self.cursor.at, self.cell_size);
        let cols = cols.start..cols.end.min(Col(self.size.cols));
        if cols.is_empty() || above > at.row.0 - self.reach().top.0 {
            return;
        }
        let line = &mut self.shown.grid[Row(at.row.0 - above)];
        if line.size != LineSize::Single {
            return;
        }
        if opaque {
            line.fill_beneath_picture(cols.clone(), Cell::BLANK);
        }
        let kept = line.picture.take().filter(|picture| picture.takes_pixels(cell));
        let mut picture = kept.unwrap_or_else(|| Box::new(LinePicture::of_pixels(cell, placement)));
        picture.placement = placement;
        picture.draw(cols, draw);
        line.picture = Some(picture);
    }

    /// Moves down a line for a growing image. Returns false at the foot of a screen that cannot
    /// scroll there.
    pub fn index_for_image(&mut self) -> bool {
        let at = self.cursor.at;
        let scrolls = at.row == self.margins.bottom && self.margins.has_col(at.col);
        self.index();
        scrolls || self.cursor.at.row > at.row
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
