//! Finds the screen's row for each line of an image, and scrolls to make room for more.

use std::ops::Range;

use crate::picture::PixelSize;
use crate::vt::{Col, Command, Placement, Position, Row, Screen, Size, Slice, Stamp};

#[derive(Clone)]
pub struct Anchor {
    /// Where the image began.
    pub origin: Position,
    /// The rows that may be drawn on.
    pub rows: Range<usize>,
    scrolls: bool,
    /// How many lines it has scrolled.
    scrolled: usize,
    /// The lowest of its lines that has been drawn on.
    last_line: usize,
    /// The screen that all this was reckoned for.
    size: Size,
}

impl Anchor {
    /// The image scrolls within the margins. Below them it is cut at the foot of the screen.
    pub fn at_cursor(screen: &Screen) -> Self {
        let (origin, margins) = (screen.cursor(), screen.scrolling_rows());
        let fixed = Self { origin, ..Self::at_home(screen) };
        match origin.row.0 < margins.end {
            true => {
                Self { rows: margins.start.min(origin.row.0)..margins.end, scrolls: true, ..fixed }
            }
            false => fixed,
        }
    }

    /// The image starts in the top left corner, and never scrolls.
    pub fn at_home(screen: &Screen) -> Self {
        Self {
            origin: Position::default(),
            rows: 0..screen.size().rows,
            scrolls: false,
            scrolled: 0,
            last_line: 0,
            size: screen.size(),
        }
    }

    /// The image starts at `origin`, and is cut at the foot of the screen.
    pub fn at(origin: Position, screen: &Screen) -> Self {
        Self { origin, ..Self::at_home(screen) }
    }

    /// Places an image that has come whole and reaches `extent` pixels from the corner of its first
    /// cell. Returns how many lines it has, which is at least one.
    pub fn lay(
        &mut self,
        placement: Placement,
        extent: PixelSize,
        hides_text: bool,
        screen: &mut Screen,
    ) -> usize {
        let cell = screen.cell_size();
        let most = if self.scrolls { Size::MAX_SIDE } else { self.lines_shown() };
        let lines = extent.height.div_ceil(cell.height).min(most).max(1);
        for line in 0..lines {
            self.make_room_for(line, screen);
            if hides_text && line < extent.height / cell.height {
                self.hide_text(line, extent.width, screen);
            }
            self.cover(line, extent.width, placement, screen);
        }
        lines
    }

    /// How many pixels there are from the image's left edge to the screen's right.
    pub fn room(&self, screen: &Screen) -> usize {
        screen.size().cols.saturating_sub(self.origin.col.0).max(1) * screen.cell_size().width
    }

    /// After a resize the image goes on from wherever its last line has moved to.
    pub fn follow_resize(&mut self, placements: [Stamp; 2], screen: &Screen) {
        if std::mem::replace(&mut self.size, screen.size()) != screen.size() {
            self.find_last_line(placements, screen);
        }
    }

    pub fn find_last_line(&mut self, placements: [Stamp; 2], screen: &Screen) {
        let row = screen
            .lines()
            .rposition(|line| placements.iter().any(|&id| line.slice_of(id).is_some()));
        self.origin.row = row.map_or(screen.cursor().row, Row);
        self.scrolled = self.last_line;
        self.rows = 0..screen.size().rows;
    }

    /// How many of the image's lines have had a place on the screen.
    pub fn lines_shown(&self) -> usize {
        (self.rows.end + self.scrolled).saturating_sub(self.origin.row.0)
    }

    pub fn make_room_for(&mut self, line: usize, screen: &mut Screen) {
        while self.scrolls && line >= self.lines_shown() {
            screen.execute(Command::ScrollUp(1));
            self.scrolled += 1;
        }
    }

    /// The row of `line`, or the nearest that may be drawn on.
    pub fn nearest_row(&self, line: usize) -> Option<Row> {
        let row = (self.origin.row.0 + line).saturating_sub(self.scrolled);
        (!self.rows.is_empty()).then(|| Row(row.clamp(self.rows.start, self.rows.end - 1)))
    }

    /// Gives `line` its slice of a placement that is `width` pixels wide, if it is on the screen.
    pub fn cover(&mut self, line: usize, width: usize, placement: Placement, screen: &mut Screen) {
        if let Some(row) = self.row_of(line) {
            self.last_line = self.last_line.max(line);
            let cols = self.cols(width.div_ceil(screen.cell_size().width), screen);
            screen.add_slice(row, Slice::new(placement, line, cols));
        }
    }

    /// Erases the text in the cells of `line` that `width` opaque pixels fill.
    pub fn hide_text(&self, line: usize, width: usize, screen: &mut Screen) {
        if let Some(row) = self.row_of(line) {
            screen.erase_beneath_picture(row, self.cols(width / screen.cell_size().width, screen));
        }
    }

    fn row_of(&self, line: usize) -> Option<Row> {
        let row = (self.origin.row.0 + line).checked_sub(self.scrolled);
        row.filter(|row| self.rows.contains(row)).map(Row)
    }

    fn cols(&self, count: usize, screen: &Screen) -> Range<Col> {
        self.origin.col..(self.origin.col + count).min(Col(screen.size().cols))
    }
}
