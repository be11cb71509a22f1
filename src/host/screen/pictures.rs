//! Painting the cells of the rows that a picture lies on.

use super::marks::{UNDER_IMAGE, UNKNOWN, is_under_image};
use super::{HostScreen, ShownPicture};
use crate::host::text_art;
use crate::scene::{Scene, Strip, Version};
use crate::vt::{Cell, Col, Line, LineSize, Row, Slices, Symbols};

/// How a strip differs from what its rows show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    None,
    /// The rows still hold what was last sent for them, so drawing over that will do.
    Pixels,
    Everything,
}

impl HostScreen {
    /// Notes that the rows from `top` on are about to show `strip`.
    pub fn note_versions(&mut self, top: Row, strip: &Strip, scene: &Scene) -> Change {
        let (mut is_outdated, mut is_intact) = (false, true);
        for (line, slices) in self.shown.range_mut(top.0..).zip(&strip.lines) {
            let (version, shape) = (Some(Version::of(slices, scene)), slices.shape());
            let shown = line.picture.get_or_insert_with(|| ShownPicture::new(shape));
            is_outdated |= shown.version != version;
            is_intact &= shown.version.is_some() && shown.shape == shape;
            shown.version = version;
            // Drawing over an image cannot make any of it transparent again.
            if std::mem::replace(&mut shown.shape, shape) != shape {
                self.retired.append(&mut shown.placements);
                for cell in line.cells.iter_mut().filter(|cell| is_under_image(**cell)) {
                    *cell = UNKNOWN;
                }
            }
        }
        match (is_outdated && strip.width() > 0, is_intact) {
            (false, _) => Change::None,
            (true, true) => Change::Pixels,
            (true, false) => Change::Everything,
        }
    }

    /// What `count` rows from `top` on show of pictures.
    pub fn pictures_mut(
        &mut self,
        top: Row,
        count: usize,
    ) -> impl Iterator<Item = &mut ShownPicture> {
        self.shown.range_mut(top.0..top.0 + count).filter_map(|line| line.picture.as_mut())
    }

    /// Paints `line` with the characters that have been chosen for its pictures.
    pub fn paint_with_art(&mut self, row: Row, line: &Line, slices: &Slices, symbols: &Symbols) {
        let art = self.shown[row.0].picture.as_ref().map_or(&[][..], |shown| &shown.art);
        let line = text_art::lay_over(
            &self.tinted(row, line, slices),
            slices,
            Col(0),
            &art[..art.len().min(self.size.cols)],
        );
        self.paint_picture_row(row, &line, symbols);
    }

    /// Paints `line` for placements to lie on or under. Returns whether the row was erased first.
    pub fn paint_under_placements(
        &mut self,
        row: Row,
        line: &Line,
        slices: &Slices,
        symbols: &Symbols,
    ) -> bool {
        let line = marked(Line::from_cells(line.cells().to_vec()), self.size.cols, |col, _| {
            slices.covers(col)
        });
        self.paint_picture_row(row, &line, symbols)
    }

    /// Paints `line` for an image to go into its cells. Returns whether that erased any of its pixels.
    pub fn paint_under_image(
        &mut self,
        row: Row,
        line: &Line,
        slices: &Slices,
        symbols: &Symbols,
    ) -> bool {
        let is_covered = |col, cell| slices.covers(col) && !slices.lie_beneath(col, cell);
        let line = marked(self.tinted(row, line, slices), self.size.cols, is_covered);
        let old = &self.shown[row.0].cells;
        let is_written =
            |(col, cell): (usize, &Cell)| is_under_image(*cell) && old.get(col) != Some(cell);
        let overwrites = slices.outlive_text() && line.cells().iter().enumerate().any(is_written);
        self.paint_picture_row(row, &line, symbols) || overwrites
    }

    /// Has the placements on `count` rows from `top` on deleted, once their successors show.
    pub fn retire_placements(&mut self, top: Row, count: usize) {
        for picture in
            self.shown.range_mut(top.0..top.0 + count).filter_map(|line| line.picture.as_mut())
        {
            self.retired.append(&mut picture.placements);
        }
    }

    /// The cells of `line`, with the picture's colour behind the text that lies on it.
    fn tinted(&self, row: Row, line: &Line, slices: &Slices) -> Line {
        let mut line = Line::from_cells(line.cells().to_vec());
        let tints = self.shown[row.0].picture.as_ref().map_or(&[][..], |shown| &shown.tints);
        for (col, &tint) in (0..self.size.cols).map(Col).zip(tints) {
            text_art::tint(&mut line, slices, col, tint);
        }
        line
    }

    fn paint_picture_row(&mut self, row: Row, line: &Line, symbols: &Symbols) -> bool {
        self.set_line_size(row, LineSize::Single);
        let is_erased = self.paint_cells(row, line.cells(), &[], false, symbols);
        self.shown[row.0].note_width();
        is_erased
    }
}

fn marked(mut line: Line, cols: usize, is_covered: impl Fn(Col, Cell) -> bool) -> Line {
    for col in (0..cols).map(Col) {
        if is_covered(col, line.cell(col)) {
            if line.cell(col) == Cell::INHERITED {
                line.fill(col..col + 1, Cell::BLANK);
            }
            line.restyle(col..col + 1, |style| style.attributes |= UNDER_IMAGE);
        }
    }
    line
}
