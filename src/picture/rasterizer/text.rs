//! Characters: in the stroke font, in Kermit's 8x8 font, or as labels for a text-only host.

use font8x8::{BASIC_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};

use super::{Brush, Finish, Rasterizer};
use crate::picture::canvas::FULL;
use crate::picture::lettering::Lettering;
use crate::picture::overstruck;
use crate::picture::stroke::Dashing;
use crate::picture::{Dash, Operation, Point, Rgb, TextSize};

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
    /// Set on the last character of an entry of a plot's key.
    pub sample: Option<Sample>,
}

/// The short line that shows which curve an entry of a key stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub left: Point,
    pub right: Point,
    pub color: Rgb,
    pub dash: Dash,
}

impl Rasterizer {
    pub(super) fn glyph(&mut self, at: Point, character: char, brush: &Brush) {
        let size = brush.pen.text;
        if self.finish == Finish::Dots {
            return self.label(
                Label {
                    at,
                    size,
                    angle: brush.pen.angle,
                    character,
                    color: brush.color,
                    sample: None,
                },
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
            Lettering::new(f32::from(size.width) * scale.0, f32::from(size.height) * scale.1)
                .slanted(brush.pen.slant);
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

    pub(super) fn label(&mut self, label: Label, brush: &Brush) {
        let undoes = matches!(brush.pen.operation, Operation::Erase | Operation::Xor);
        let is_twin = |other: &Label| (other.at, other.character) == (label.at, label.character);
        match undoes.then(|| self.labels.iter().rposition(is_twin)).flatten() {
            Some(twin) => drop(self.labels.remove(twin)),
            None if brush.pen.operation == Operation::Erase || self.labels.len() >= MAX_LABELS => {}
            None => {
                let under = self.labels.last().filter(|last| last.at == label.at);
                let symbol = under.and_then(|under| overstruck(under.character, label.character));
                self.labels.pop_if(|_| symbol.is_some());
                self.labels.push(Label { character: symbol.unwrap_or(label.character), ..label });
            }
        }
    }

    /// A level line of a few characters' length, right beside the latest text, is taken for its sample.
    pub(super) fn note_sample(&mut self, from: Point, to: Point, brush: &Brush) {
        let Some(&last) = self.labels.last().filter(|last| from.y == to.y && last.sample.is_none())
        else {
            return;
        };
        let (left, right, Label { at, size, .. }) = (from.min(to), from.max(to), last);
        let is_level = (at.y..=at.y + size.height).contains(&from.y) && last.angle == 0;
        if !is_level || !(2 * size.width..=12 * size.width).contains(&(right.x - left.x)) {
            return;
        }
        let start = self
            .labels
            .iter()
            .rev()
            .take_while(|label| label.at.y == at.y)
            .last()
            .map_or(at, |first| first.at);
        let is_near = |before: u16, after: u16| (before..=before + 4 * size.width).contains(&after);
        let sample = Sample { left, right, color: brush.color, dash: self.dash_of(brush) };
        if let Some(last) = self.labels.last_mut() {
            last.sample = (is_near(at.x, left.x) || is_near(right.x, start.x)).then_some(sample);
        }
    }

    pub(super) fn cover_labels(&mut self, low: Point, high: Point) {
        self.labels.retain(|label| {
            let (x, y) = (label.at.x + label.size.width / 2, label.at.y + label.size.height / 4);
            !((low.x..=high.x).contains(&x) && (low.y..=high.y).contains(&y))
        });
    }
}
