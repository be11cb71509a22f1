//! For a text-only host, labels that were drawn as strokes are left out and listed as characters.

use std::ops::Range;

use super::{Brush, Label, Rasterizer};
use crate::picture::hershey::Phrase;
use crate::picture::{CAPITAL_SHARE, Drawing, Element, Operation, Pen, Point, TextSize};

impl Rasterizer {
    /// Reads as far as element `end`, and starts again if that changes what is on the canvas.
    pub(super) fn read_ahead(&mut self, drawing: &Drawing, end: usize) {
        let Some(mut reader) = self.reader.take() else { return };
        let drawn = |phrases: &[Phrase]| {
            phrases[..phrases.partition_point(|phrase| phrase.elements.start < self.drawn)].to_vec()
        };
        let before = drawn(reader.phrases());
        reader.read_to(drawing, end);
        if drawn(reader.phrases()) != before {
            self.restart(drawing);
        }
        self.reader = Some(reader);
    }

    /// Like drawing each of `elements`, which have these `numbers`.
    pub(super) fn draw_or_spell(
        &mut self,
        numbers: Range<usize>,
        elements: &[Element],
        (pen, brush): (Pen, &Brush),
        drawing: &Drawing,
    ) {
        let Some(reader) = self.reader.take() else { return };
        let phrases = reader.phrases();
        let mut next = phrases.partition_point(|phrase| phrase.elements.end <= numbers.start);
        for (number, &element) in numbers.zip(elements) {
            next +=
                usize::from(phrases.get(next).is_some_and(|phrase| phrase.elements.end <= number));
            let phrase = phrases.get(next).filter(|phrase| phrase.elements.contains(&number));
            match (phrase, element) {
                (Some(phrase), _) if phrase.elements.start == number => self.spell(phrase, *brush),
                (Some(_), Element::Line(..) | Element::Dot(_)) => {}
                _ => self.draw(element, pen, brush, drawing),
            }
        }
        self.reader = Some(reader);
    }

    /// As if it had been written in evenly spaced characters.
    fn spell(&mut self, phrase: &Phrase, mut brush: Brush) {
        // Programs wipe a label by drawing it again in the colour of the page.
        if brush.color == self.paper() {
            brush.pen.operation = Operation::Erase;
        }
        let count = phrase.text.chars().count() as f32;
        let width = (phrase.length / count).round().max(1.0);
        let size =
            TextSize { width: width as u16, height: (phrase.cap_height / CAPITAL_SHARE) as u16 };
        for (index, character) in phrase.text.chars().enumerate().filter(|&(_, own)| own != ' ') {
            let along = 0.5 + (index as f32 - count / 2.0) * width / phrase.length;
            let (x, y) = phrase.point(along, 0.0);
            let at = Point::new(x.round() as u16, y.round() as u16);
            let (angle, color) = (phrase.angle, brush.color);
            self.label(Label { at, size, angle, character, color, sample: None }, &brush);
        }
    }
}
