//! Characters: in the stroke font, in Kermit's 8x8 font, or as labels for a text-only host.

use font8x8::{BASIC_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};

use super::{Brush, Finish, Raster};
use crate::picture::canvas::FULL;
use crate::picture::lettering::Lettering;
use crate::picture::stroke::Dashing;
use crate::picture::{Operation, Point, Rgb, TextSize};

/// Several pages full of the smallest text. A host could not show more.
const MAX_LABELS: usize = 1 << 15;

/// A character left for a text-only host to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    pub at: Point,
    pub size: TextSize,
    /// In degrees anticlockwise.
    pub angle: u16,
    pub character: char,
    pub color: Rgb,
}

impl Raster {
    pub(super) fn glyph(&mut self, at: Point, character: char, brush: &Brush) {
        let size = brush.pen.text;
        if self.finish == Finish::Dots {
            return self.label(
                Label { at, size, angle: brush.pen.angle, character, color: brush.color },
                brush,
            );
        }
        let dot_matrix = || {
            BASIC_FONTS
                .get(character)
                .or_else(|| LATIN_FONTS.get(character))
                .or_else(|| GREEK_FONTS.get(character))
        };
        if let Some(rows) = (size == TextSize::DOT_MATRIX).then(dot_matrix).flatten() {
            return self.dot_matrix_glyph(at, rows, brush);
        }
        let scale = self.viewport.scale;
        let lettering =
            Lettering::new(f32::from(size.width) * scale.0, f32::from(size.height) * scale.1);
        for segment in lettering.segments(character, self.viewport.to_pixels(at), brush.pen.angle) {
            self.stroke(segment, lettering.line_width, Dashing::SOLID, brush);
        }
    }

    fn dot_matrix_glyph(&mut self, at: Point, rows: [u8; 8], brush: &Brush) {
        let (left, top) = (Point::dot_column(at.x), Point::dot_row(at.y) - 7);
        for (row, bits) in (top..).zip(rows) {
            for column in (0..8).filter(|bit| bits >> bit & 1 == 1).map(|bit| left + bit) {
                let corners = (
                    self.viewport.dot_to_pixels(column, row),
                    self.viewport.dot_to_pixels(column + 1, row + 1),
                );
                let (columns, rows) = self.pixels_within(corners.0, corners.1);
                for y in rows {
                    columns.clone().for_each(|x| self.touch(x, y, FULL, brush));
                }
            }
        }
    }

    fn label(&mut self, label: Label, brush: &Brush) {
        let undoes = matches!(brush.pen.operation, Operation::Erase | Operation::Xor);
        let is_twin = |other: &Label| (other.at, other.character) == (label.at, label.character);
        match undoes.then(|| self.labels.iter().rposition(is_twin)).flatten() {
            Some(twin) => drop(self.labels.remove(twin)),
            None if brush.pen.operation == Operation::Erase || self.labels.len() >= MAX_LABELS => {}
            None => self.labels.push(label),
        }
    }

    pub(super) fn cover_labels(&mut self, low: Point, high: Point) {
        self.labels.retain(|label| {
            let (x, y) = (label.at.x + label.size.width / 2, label.at.y + label.size.height / 4);
            !((low.x..=high.x).contains(&x) && (low.y..=high.y).contains(&y))
        });
    }
}
