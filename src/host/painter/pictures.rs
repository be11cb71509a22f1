//! Painting the lines that a picture lies on.

use std::borrow::Cow;

use super::Painter;
use crate::host::graphics::kitty::Placement;
use crate::host::graphics::{Graphics, text_art};
use crate::terminal::{Strip, Terminal, Version};
use crate::vt::{Attributes, Cell, Col, Content, Line, LinePicture, LineSize, Row, Stamp, Symbols};

pub struct ShownPicture {
    /// `None` if it has to be drawn again.
    pub version: Option<Version>,
    pub shape: Stamp,
    pub placements: Vec<Placement>,
    /// On a text-only host, the picture's characters from column zero on.
    art: Vec<Cell>,
}

impl Painter {
    /// Sixel and iTerm2 images scroll some hosts when they reach the last row. A line there waits
    /// for its pixels until it has moved up.
    pub(super) fn images_avoid_last_row(&self) -> bool {
        matches!(self.outlet.graphics, Graphics::Sixel | Graphics::Iterm2)
    }

    pub(super) fn tallest_strip(&self) -> usize {
        (self.size.rows - usize::from(self.images_avoid_last_row())).max(1)
    }

    pub(super) fn paint_strip(
        &mut self,
        top: Row,
        mut strip: Strip,
        lines: &[Cow<Line>],
        terminal: &Terminal,
    ) {
        let symbols = terminal.screen().symbols();
        if self.images_avoid_last_row() && top + lines.len() > self.size.last_row() {
            strip.lines.pop();
            self.paint_text_line(self.size.last_row(), &lines[strip.lines.len()], false, symbols);
        }
        let (mut outdated, mut is_intact) = (false, true);
        for (index, picture) in strip.lines.iter().enumerate() {
            let (version, shape) = (Some(Version::of(picture, terminal)), picture.shape());
            let line = &mut self.shown[top.0 + index];
            let shown = line.picture.get_or_insert(ShownPicture {
                version: None,
                shape,
                placements: Vec::new(),
                art: Vec::new(),
            });
            outdated |= shown.version != version;
            is_intact &=
                std::mem::replace(&mut shown.version, version).is_some() && shown.shape == shape;
            // Drawing over an image cannot make any of it transparent again.
            if std::mem::replace(&mut shown.shape, shape) != shape {
                self.stale.append(&mut shown.placements);
                line.cells
                    .iter_mut()
                    .filter(|cell| is_under_image(cell))
                    .for_each(|cell| *cell = Cell::UNKNOWN);
            }
        }
        outdated &= strip.width() > 0;
        if outdated && !self.outlet.graphics.is_pixels() {
            let art = text_art::draw(&strip, terminal, &mut self.compositor, self.outlet);
            let shown = self.shown.range_mut(top.0..).filter_map(|line| line.picture.as_mut());
            for (picture, cells) in shown.zip(art) {
                picture.art = [vec![Cell::BLANK; strip.cols.start.0], cells].concat();
            }
        }
        for (index, (line, picture)) in lines.iter().zip(&strip.lines).enumerate() {
            self.set_line_size(top + index, LineSize::Single);
            let line = self.line_with_picture(top + index, line, picture);
            if self.paint_cells(top + index, line.cells(), false, symbols) {
                (outdated, is_intact) = (true, false);
            }
        }
        if outdated && self.outlet.graphics.is_pixels() && strip.width() > 0 {
            let bitmap = self.compositor.compose(&strip, terminal, self.outlet.lattice());
            self.show_image(top, &strip, bitmap, is_intact, terminal.crosshair().is_some());
            if self.outlet.graphics != Graphics::Kitty {
                self.rewrite_text_in_holes(top, &strip, symbols);
            }
        }
    }

    /// The line with its covered cells marked, or on a text-only host replaced.
    fn line_with_picture(&self, row: Row, line: &Line, picture: &LinePicture) -> Line {
        if !self.outlet.graphics.is_pixels() {
            let art = self.shown[row.0].picture.as_ref().map_or(&[][..], |shown| &shown.art);
            return text_art::lay_over(line, picture, Col(0), art);
        }
        let mut line = Line::from_cells(line.cells().to_vec());
        for col in (0..self.size.cols).map(Col).filter(|&col| picture.covers(col)) {
            if line.cell(col) == Cell::INHERITED {
                line.fill(col..col + 1, Cell::BLANK);
            }
            line.restyle(col..col + 1, |style| style.attributes |= Attributes::UNDER_IMAGE);
        }
        line
    }

    /// Some hosts wipe the text under an image's transparent parts.
    fn rewrite_text_in_holes(&mut self, top: Row, strip: &Strip, symbols: &Symbols) {
        for row in (0..strip.lines.len()).map(|index| top + index) {
            let cells = &self.shown[row.0].cells;
            for col in strip.cols.start.0..strip.cols.end.0.min(cells.len()) {
                let cell = cells[col];
                let is_text = cell != Cell::BLANK
                    && cell != Cell::INHERITED
                    && cell.content != Content::WIDE_TAIL;
                if is_text && !is_under_image(&cell) {
                    let end = col + 1 + usize::from(cell.content.is_wide());
                    self.writer.put_cells(row, Col(col), &cells[col..end], symbols);
                }
            }
        }
    }
}

fn is_under_image(cell: &Cell) -> bool {
    cell.style.attributes.contains(Attributes::UNDER_IMAGE)
}
