//! Alpha mode.

use unicode_width::UnicodeWidthChar;

use super::{Decoder, Event, Surface};
use crate::graphics::tek::Dialect;
use crate::graphics::tek::prompt::{Prompt, Rewind};
use crate::picture::{Drawing, Element, Operation, Pen};

/// The 4015's second set, ISO-IR-68, from 20h on.
const APL: &str = " ¨)<≤=>]∨∧≠÷,+./0123456789([;×:\\¯⍺⊥∩⌊∊_∇∆⍳∘'⎕∣⊤○⋆?⍴⌈∼↓∪⍵⊃↑⊂←⊢→≥-⋄ABCDEFGHIJKLMNOPQRSTUVWXYZ{⊣}$";

impl Decoder {
    pub(super) fn character_for(&self, byte: u8) -> char {
        let in_apl = || APL.chars().nth(usize::from(byte - b' '));
        self.is_apl.then(in_apl).flatten().unwrap_or(char::from(byte))
    }

    /// Prints a character, or carries out a control that moves the beam as text does.
    pub(super) fn text(&mut self, character: char, surface: &mut Surface) -> Option<Event> {
        if self.bypass || !character.is_ascii() && character.width().unwrap_or(0) == 0 {
            return None;
        }
        // A program that changes the size of its text is laying out a page.
        self.prompt.take_if(|prompt| prompt.size != self.pen.text);
        if self.prompt.is_none() && self.beam.is_at_margin() {
            self.prompt = Some(Prompt::new(self.rewind(&surface.page), self.pen.text));
        }
        let (size, mut ran_off_page) = (self.pen.text, false);
        match character {
            '\r' => self.beam.carriage_return(),
            '\n' => ran_off_page = self.beam.line_feed(size),
            '\x08' => {
                self.beam.backspace(size);
                if self.hds.destructive_backspace {
                    self.wipe_cells(1, surface);
                }
            }
            _ => {
                let is_space = character.is_whitespace();
                let is_opaque = self.hds.opaque_text || self.pen.operation == Operation::Overwrite;
                if if is_space { self.hds.destructive_space } else { is_opaque } {
                    self.wipe_cells(1, surface);
                }
                if !is_space {
                    self.layer(surface)
                        .draw(&self.text_pen(), Element::Glyph(self.beam.at, character));
                }
                ran_off_page = self.beam.advance(size);
            }
        }
        let after = self.rewind(&surface.page);
        if let Some(prompt) = &mut self.prompt {
            prompt.push(character, after, ran_off_page);
        }
        (ran_off_page && self.dialect == Dialect::Kermit).then_some(Event::More)
    }

    pub(super) fn text_pen(&self) -> Pen {
        Pen { ink: self.t4100.text_ink.unwrap_or(self.pen.ink), ..self.pen }
    }

    /// Erases `count` character cells from the beam on. On a blank page there is nothing to erase,
    /// and the page must stay blank.
    pub(super) fn wipe_cells(&mut self, count: u16, surface: &mut Surface) {
        let (low, high) = self.pen.text.cells(self.beam.at, count);
        self.wipe(Element::Rectangle(low, high), &mut surface.page);
    }

    pub(super) fn wipe(&self, area: Element, page: &mut Drawing) {
        if !page.is_blank() {
            page.draw(&self.pen.wiper(), area);
        }
    }

    /// Takes the text that was written at the left margin since the last drawing off the page.
    pub fn take_prompt(&mut self, page: &mut Drawing) -> String {
        let Some((text, rewind)) = self.prompt.take().map(Prompt::into_text) else {
            return String::new();
        };
        page.truncate(rewind.elements);
        self.beam = rewind.beam;
        text
    }

    /// Whether the program has evidently finished its picture and gone on to talk.
    pub fn is_prompting(&self) -> bool {
        self.is_in_alpha_mode() && self.prompt.as_ref().is_some_and(Prompt::is_evident)
    }

    /// Whether the page holds nothing but lines of text that may yet move to the text screen.
    pub fn has_only_talked(&self) -> bool {
        self.prompt.as_ref().is_some_and(Prompt::is_whole_page)
    }

    fn rewind(&self, page: &Drawing) -> Rewind {
        Rewind { elements: page.len(), beam: self.beam }
    }
}
