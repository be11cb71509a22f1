//! The cells that no terminal's font can show: soft glyphs, and the parts of large characters.

use super::Screen;
use crate::picture::{Bitmap, CardFont, PixelSize, Rect, Theme, draw_character};
use crate::vt::grid::Extras;
use crate::vt::soft_font::Glyph;
use crate::vt::{Attributes, Cell, Content, Line, Model, Part, Share, Style};

#[derive(Clone, Copy, Hash)]
pub enum Shape<'a> {
    Soft(&'a Glyph),
    Part(Part),
}

impl Screen {
    /// Until one is printed, no line need be searched for them.
    #[inline]
    pub fn may_have_drawn_cells(&self) -> bool {
        self.may_have_drawn_cells
    }

    #[inline]
    pub fn shape_of(&self, cell: Cell) -> Option<Shape<'_>> {
        self.soft_glyph(cell.content)
            .map(Shape::Soft)
            .or_else(|| self.symbols.part(cell).map(Shape::Part))
    }

    /// `None` for an ordinary cell.
    pub fn draw_shape(&self, cell: Cell, size: PixelSize, colors: Theme) -> Option<Bitmap> {
        let Part { character, across, down } = match self.shape_of(cell)? {
            Shape::Soft(glyph) => {
                let mut bitmap = glyph.draw(size, colors);
                cell.draw_rules(colors.ink, &mut bitmap);
                return Some(bitmap);
            }
            Shape::Part(part) => part,
        };
        let whole = PixelSize::new(
            size.width * usize::from(across.count),
            size.height * usize::from(down.count),
        );
        let part = Rect::from(size).moved(
            size.width as isize * isize::from(across.index),
            size.height as isize * isize::from(down.index),
        );
        let card = match character {
            _ if self.setup.model == Model::Dos => Some(self.setup.dos.font),
            '\u{2500}'..='\u{259f}' => Some(CardFont::VGA),
            _ => None,
        };
        let is_bold = cell.style.attributes.contains(Attributes::BOLD);
        card.and_then(|card| card.draw(character, whole, part, colors))
            .or_else(|| Some(draw_character(character, whole, part, colors, is_bold)))
    }

    /// Lets `update` change the slices of each line. It returns whether the line has any such cells.
    pub fn update_drawn_cells(&mut self, mut update: impl FnMut(&mut Line, &Self) -> bool) {
        let mut lines: Vec<Line> =
            self.lines_to_paint().map(|(line, _)| std::mem::take(line)).collect();
        self.may_have_drawn_cells =
            lines.iter_mut().fold(false, |any, line| update(line, self) | any);
        self.lines_to_paint().zip(lines).for_each(|((place, _), line)| *place = line);
    }

    /// `CSI 0 ; across ; down V`
    pub(super) fn choose_part(&mut self, across: Share, down: Share) {
        self.next_part = Some((across, down)).filter(|&part| part != (Share::WHOLE, Share::WHOLE));
    }

    /// The next character goes on to the part on the right.
    #[cold]
    pub(super) fn next_large_cell(&mut self, cell: Cell) -> Cell {
        let Some(((across, down), character)) = self.next_part.zip(cell.content.character()) else {
            return cell;
        };
        self.next_part = Some((across.next(), down));
        if cell.content.is_wide() || character == ' ' {
            return cell;
        }
        self.sweep_symbols();
        self.may_have_drawn_cells = true;
        let part = Part { character, across, down };
        let extras = self
            .symbols
            .number_extras(Extras { part: Some(part), ..self.symbols.extras(cell.style.extras) });
        Cell { content: Content::narrow(part.stand_in()), style: Style { extras, ..cell.style } }
    }
}
