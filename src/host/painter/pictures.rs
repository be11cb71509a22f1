//! Painting the lines that a picture lies on.

use super::Painter;
use crate::host::graphics::kitty::Placement;
use crate::host::graphics::{Graphics, iterm2, sixel, text_art};
use crate::picture::{Bitmap, PixelSize};
use crate::terminal::{Strip, Terminal, Version};
use crate::vt::{Attributes, Cell, Col, Content, Line, LinePicture, Row, Stamp, Symbols};

pub struct ShownPicture {
    /// `None` if it has to be drawn again.
    pub version: Option<Version>,
    pub shape: Stamp,
    pub placement: Option<Placement>,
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
        lines: &[&Line],
        terminal: &Terminal,
    ) {
        let symbols = terminal.screen().symbols();
        if self.images_avoid_last_row() && top + lines.len() > self.size.last_row() {
            strip.lines.pop();
            self.paint_text_line(self.size.last_row(), lines[strip.lines.len()], false, symbols);
        }
        let mut outdated = false;
        for (index, picture) in strip.lines.iter().enumerate() {
            let version = Some(Version::of(picture, terminal.pages()));
            let shown = &mut self.shown[top.0 + index];
            if shown.picture.as_ref().is_some_and(|shown| shown.version == version) {
                continue;
            }
            outdated = true;
            let old = shown.picture.replace(ShownPicture {
                version,
                shape: picture.shape(),
                placement: None,
                art: Vec::new(),
            });
            if let Some(old) = old {
                self.stale.extend(old.placement);
                // Drawing over an image cannot make any of it transparent again.
                if old.shape != picture.shape() {
                    shown
                        .cells
                        .iter_mut()
                        .filter(|cell| is_under_image(cell))
                        .for_each(|cell| *cell = Cell::UNKNOWN);
                }
            }
        }
        outdated &= strip.width() > 0;
        if outdated && !self.outlet.graphics.is_pixels() {
            let art = text_art::draw(&strip, terminal.pages(), &mut self.compositor, self.outlet);
            let shown = self.shown.range_mut(top.0..).filter_map(|line| line.picture.as_mut());
            for (picture, cells) in shown.zip(art) {
                picture.art = [vec![Cell::BLANK; strip.cols.start.0], cells].concat();
            }
        }
        for (index, (line, picture)) in lines.iter().zip(&strip.lines).enumerate() {
            let line = self.line_with_picture(top + index, line, picture);
            outdated |= self.paint_cells(top + index, line.cells(), false, symbols);
        }
        if outdated && self.outlet.graphics.is_pixels() && strip.width() > 0 {
            let bitmap = self.compositor.compose(&strip, terminal.pages(), self.outlet.cell);
            self.writer.reset_pen();
            match self.outlet.graphics {
                Graphics::Kitty => self.show_with_kitty(top, &strip, &bitmap),
                _ => {
                    self.show_in_cells(top, strip.cols.start, &bitmap);
                    self.rewrite_text_in_holes(top, &strip, symbols);
                }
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

    fn show_with_kitty(&mut self, top: Row, strip: &Strip, bitmap: &Bitmap) {
        let image = self.kitty.transmit(bitmap, &mut self.writer.out);
        for line in 0..strip.lines.len() {
            let placement = Placement { image, line };
            self.writer.move_to(top + line, strip.cols.start);
            placement.place(strip.width(), self.outlet.cell, &mut self.writer.out);
            if let Some(shown) = &mut self.shown[top.0 + line].picture {
                self.stale.extend(shown.placement.replace(placement));
            }
        }
    }

    /// Sends as few images as the host's limits allow, for xterm remembers only sixteen.
    fn show_in_cells(&mut self, top: Row, left: Col, bitmap: &Bitmap) {
        let (cell, limits, size) = (self.outlet.cell, self.outlet.sixel_limits, bitmap.size());
        let tile = match self.outlet.graphics {
            Graphics::Sixel => {
                let whole_cells = |limit: usize, cell: usize| (limit / cell).max(1) * cell;
                PixelSize::new(
                    whole_cells(limits.area.width, cell.width),
                    whole_cells(limits.area.height, cell.height),
                )
            }
            _ => size,
        };
        for y in (0..size.height).step_by(tile.height) {
            for x in (0..size.width).step_by(tile.width) {
                let part = bitmap.crop(
                    x,
                    y,
                    PixelSize::new(
                        tile.width.min(size.width - x),
                        tile.height.min(size.height - y),
                    ),
                );
                // The row below must exist too, or a host that moves there would scroll.
                self.writer.reach(top + (y + part.size().height) / cell.height);
                self.writer.move_to(top + y / cell.height, left + x / cell.width);
                // Hosts differ in where an image leaves the cursor.
                self.writer.raw(b"\x1b7");
                match self.outlet.graphics {
                    Graphics::Sixel => sixel::encode(&part, limits.registers, &mut self.writer.out),
                    _ => iterm2::encode(&part, cell, &mut self.writer.out),
                }
                self.writer.raw(b"\x1b8");
            }
        }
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
