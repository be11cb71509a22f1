//! Lines that hold framed pictures.
//!
//! They are kept from one frame to the next, so that the painter sends only what has changed.

use crate::picture::PictureId;
use crate::vt::{Col, Fit, Frame, Line, Placement, Position, Size, Slice};

#[derive(Clone, Copy)]
pub struct Exhibit {
    pub corner: Position,
    pub picture: PictureId,
    pub frame: Frame,
}

#[derive(Default)]
pub struct Stage {
    lines: Vec<Line>,
    placements: Vec<(Position, Placement)>,
}

impl Stage {
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// Each exhibit lies within `rows`.
    pub fn show(&mut self, exhibits: &[Exhibit], rows: usize) {
        let wanted = exhibits.iter().map(|exhibit| (exhibit.corner, Some(exhibit.frame.size)));
        if rows != self.lines.len() || !wanted.eq(self.boxes()) {
            self.lay_out(exhibits, rows);
        }
        for (exhibit, (_, placed)) in exhibits.iter().zip(&self.placements) {
            for slices in self.lines.iter_mut().filter_map(|line| line.slices.as_mut()) {
                slices.change(placed.id, |placement| {
                    placement.picture = exhibit.picture;
                    placement.fit = Fit::Framed(exhibit.frame);
                });
            }
        }
    }

    /// The corner and the size of each exhibit.
    fn boxes(&self) -> impl Iterator<Item = (Position, Option<Size>)> {
        self.placements
            .iter()
            .map(|(corner, placement)| (*corner, placement.frame().map(|frame| frame.size)))
    }

    fn lay_out(&mut self, exhibits: &[Exhibit], rows: usize) {
        self.lines = vec![Line::default(); rows];
        self.placements.clear();
        for &Exhibit { corner, picture, frame } in exhibits {
            let placement = Placement::new(picture, Fit::Framed(frame));
            let cols = corner.col..Col(corner.col.0 + frame.size.cols);
            for (row, line) in
                self.lines[corner.row.0..].iter_mut().take(frame.size.rows).enumerate()
            {
                line.add_slice(Slice::new(placement, row, cols.clone()));
            }
            self.placements.push((corner, placement));
        }
    }
}
