//! Painting the lines that a picture lies on.

use std::borrow::Cow;

use super::Painter;
use super::images::runs;
use super::lines::{ShownLine, is_text};
use crate::host::graphics::kitty::{ImageId, Placement};
use crate::host::graphics::{Graphics, Method, Route, placeholders, text_art};
use crate::terminal::{Strip, Terminal, Version};
use crate::vt::{Attributes, Cell, Col, Content, Line, LinePicture, LineSize, Row, Stamp, Symbols};

/// xterm remembers sixteen images and tmux nine. One that is about to be forgotten is sent again.
const REMEMBERED_IMAGES: usize = 14;
const REMEMBERED_BY_TMUX: usize = 7;

pub struct ShownPicture {
    /// `None` if it has to be drawn again.
    pub version: Option<Version>,
    pub shape: Stamp,
    pub placements: Vec<Placement>,
    /// Where the picture is made of characters, those from column zero on.
    pub art: Vec<Cell>,
    /// How far the row's characters reached when it was painted.
    pub width: usize,
    /// How many images the host had been sent when this one was.
    pub sent_at: usize,
}

impl ShownPicture {
    /// The image that its placeholders show.
    pub fn image(&self) -> Option<ImageId> {
        placeholders::images_in(&self.art).next()
    }
}

impl Painter {
    /// Sixel and iTerm2 images scroll some hosts when they reach the last row. A line there waits
    /// for its pixels until it has moved up.
    pub(super) fn images_avoid_last_row(&self) -> bool {
        self.outlet.method() == Method::InCells
    }

    /// The strip that `lines` start with. For Sixel, images that are stacked up become one.
    pub(super) fn strip_of<'a>(&self, lines: &'a [Cow<Line>]) -> Option<Strip<'a>> {
        let tallest = (self.size.rows - usize::from(self.images_avoid_last_row()))
            .clamp(1, placeholders::MAX_CELLS);
        let pictures = lines.iter().take(tallest).map(|line| line.picture.as_deref());
        match self.outlet.graphics {
            Graphics::Sixel => Strip::leading_stack(pictures, self.size.cols),
            _ => Strip::leading(pictures, self.size.cols),
        }
    }

    pub(super) fn paint_strip(
        &mut self,
        top: Row,
        mut strip: Strip,
        lines: &[Cow<Line>],
        terminal: &Terminal,
    ) {
        let (symbols, method) = (terminal.screen().symbols(), self.outlet.method());
        if self.images_avoid_last_row() && top + lines.len() > self.size.last_row() {
            strip.lines.pop();
            self.paint_text_line(self.size.last_row(), &lines[strip.lines.len()], false, symbols);
        }
        let (mut outdated, mut is_intact) = self.note_versions(top, &strip, terminal);
        outdated &= strip.width() > 0;
        match method {
            // Characters that changed would wipe the pixels over them, and an animation would flicker.
            Method::OverTmux if is_intact => self.art_lags |= outdated,
            Method::Characters | Method::OverTmux if outdated => {
                self.draw_art(top, &strip, terminal)
            }
            Method::Placeholders if outdated => self.show_image(top, &strip, terminal, is_intact),
            _ => {}
        }
        self.owes_pixels |= outdated && method == Method::OverTmux;
        for (index, (line, picture)) in lines.iter().zip(&strip.lines).enumerate() {
            let written = self.writer.out.len();
            self.rub_out_pixels(top + index, Some(picture), symbols);
            self.set_line_size(top + index, LineSize::Single);
            let line = self.line_with_picture(top + index, line, picture);
            let is_erased = self.paint_cells(top + index, line.cells(), false, symbols);
            let is_dropped = self.outlet.route == Route::InTmux
                && self.writer.out.len() > written
                && self.is_free(top + index, &strip.cols);
            if is_erased || is_dropped {
                (outdated, is_intact) = (strip.width() > 0, false);
            }
            self.shown[top.0 + index].note_width();
        }
        if outdated && matches!(method, Method::Placements | Method::InCells) {
            self.show_image(top, &strip, terminal, is_intact);
        }
        if outdated && method == Method::InCells {
            self.rewrite_text_in_holes(top, &strip, symbols);
        }
    }

    /// Writes spaces over the pixels that `row` shows and `successor` does not cover. After an EL
    /// xterm would only hide them until it next draws those cells.
    pub(super) fn rub_out_pixels(
        &mut self,
        row: Row,
        successor: Option<&LinePicture>,
        symbols: &Symbols,
    ) {
        if self.outlet.method() != Method::InCells {
            return;
        }
        let cells = &mut self.shown[row.0].cells;
        let is_stale = |(col, cell): (usize, &Cell)| {
            (is_under_image(cell) || *cell == Cell::UNKNOWN)
                && !successor.is_some_and(|picture| picture.covers(Col(col)))
        };
        let stale: Vec<_> = cells.iter().enumerate().map(is_stale).collect();
        for cols in runs(&stale, |&stale| stale) {
            self.writer.put_cells(row, Col(cols.start), &vec![Cell::BLANK; cols.len()], symbols);
            cells[cols].fill(Cell::UNKNOWN);
        }
    }

    /// Has pictures sent again that the host is about to forget, unless there are so many that
    /// sending them would only push each other out.
    pub(super) fn refresh_old_images(&mut self) {
        let mut ages: Vec<_> = self
            .shown
            .iter()
            .filter_map(|line| Some(self.images_sent - line.picture.as_ref()?.sent_at))
            .collect();
        ages.dedup();
        let remembered =
            if self.outlet.route == Route::InTmux { REMEMBERED_BY_TMUX } else { REMEMBERED_IMAGES };
        if self.outlet.graphics == Graphics::Sixel && ages.len() <= remembered / 2 {
            let is_old = |line: &&mut ShownLine| {
                line.picture
                    .as_ref()
                    .is_some_and(|picture| self.images_sent - picture.sent_at >= remembered)
            };
            self.shown.iter_mut().filter(is_old).for_each(ShownLine::outdate_picture);
        }
    }

    /// Returns whether any line shows something else, and whether all still show the same shape.
    fn note_versions(&mut self, top: Row, strip: &Strip, terminal: &Terminal) -> (bool, bool) {
        let (mut outdated, mut is_intact) = (false, true);
        for (index, picture) in strip.lines.iter().enumerate() {
            let (version, shape) = (Some(Version::of(picture, terminal)), picture.shape());
            let line = &mut self.shown[top.0 + index];
            let new = ShownPicture {
                version: None,
                shape,
                placements: Vec::new(),
                art: Vec::new(),
                width: 0,
                sent_at: self.images_sent,
            };
            let shown = line.picture.get_or_insert(new);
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
        (outdated, is_intact)
    }

    fn draw_art(&mut self, top: Row, strip: &Strip, terminal: &Terminal) {
        let art = text_art::draw(strip, terminal, &mut self.compositor, self.outlet);
        let shown = self.shown.range_mut(top.0..).filter_map(|line| line.picture.as_mut());
        for (picture, cells) in shown.zip(art) {
            picture.art = [vec![Cell::BLANK; strip.cols.start.0], cells].concat();
        }
    }

    /// The line with its covered cells marked, or replaced by the picture's characters.
    fn line_with_picture(&self, row: Row, line: &Line, picture: &LinePicture) -> Line {
        if !matches!(self.outlet.method(), Method::Placements | Method::InCells) {
            let art = self.shown[row.0].picture.as_ref().map_or(&[][..], |shown| &shown.art);
            return text_art::lay_over(
                line,
                picture,
                Col(0),
                &art[..art.len().min(self.size.cols)],
            );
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
                if is_text(cell) && cell.content != Content::WIDE_TAIL {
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
