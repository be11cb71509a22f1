//! The 4014's modes, controls and escape sequences.

use super::address::AddressReader;
use super::alpha::Beam;
use super::prompt::{Prompt, Rewind};
use crate::ascii::{BEL, BS, CAN, CR, DEL, ESC, ETX, FF, FS, GS, HT, LF, NUL, RS, SUB, US, VT};
use crate::picture::{Dash, Element, Ink, Page, Pen, Point, TextSize};

/// Solid, dotted, dot-dash, short dash and long dash as on a 4014, then Kermit's dash-dot-dot.
const DASHES: [u16; 8] = [0xffff, 0x1111, 0x10ff, 0x1f1f, 0x0fff, 0x247f, 0xffff, 0xffff];

/// What the decoder cannot do by drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    NewPage,
    Leave,
    /// `ESC 2`, which some programs mean as a way out and others as a character size.
    LeaveIfEnteredPlainly,
    /// ESC was consumed, and what follows it is an ANSI sequence.
    AnsiEscape,
    Bell,
    PageFull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Alpha,
    Vector { pen_down: bool },
    Point,
    Incremental { pen_down: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Ground,
    Escape,
    /// `ESC / numbers letter`, a sequence of the HDS terminals.
    Hds,
}

#[derive(Clone)]
pub struct Decoder {
    mode: Mode,
    state: State,
    address: AddressReader,
    beam: Beam,
    pen: Pen,
    prompt: Option<Prompt>,
}

impl Default for Decoder {
    fn default() -> Self {
        let pen = Pen::default();
        Self {
            mode: Mode::Alpha,
            state: State::Ground,
            address: AddressReader::default(),
            beam: Beam::home(pen.text),
            pen,
            prompt: None,
        }
    }
}

impl Decoder {
    /// Draws on `page` until `input` is used up or there is an event.
    pub fn feed(&mut self, input: &mut &[u8], page: &mut Page) -> Option<Event> {
        while let Some((&byte, rest)) = input.split_first() {
            if self.state == State::Escape
                && matches!(byte, b'[' | b']' | b'P' | b'(' | b'=' | b'>')
            {
                self.state = State::Ground;
                return Some(Event::AnsiEscape);
            }
            *input = rest;
            let event = match (self.state, byte & 0x7f) {
                (State::Ground, byte @ b' '..) => self.data(byte, page),
                (State::Escape, byte) => self.escape(byte, page),
                (State::Hds, b'0'..=b'9' | b';') => None,
                (State::Hds, b' '..) => {
                    self.state = State::Ground;
                    None
                }
                (_, byte) => self.control(byte, page),
            };
            if event.is_some() {
                return event;
            }
        }
        None
    }

    pub fn is_in_alpha_mode(&self) -> bool {
        self.mode == Mode::Alpha && self.state == State::Ground
    }

    pub fn set_ink(&mut self, ink: Ink) {
        self.pen.ink = ink;
    }

    /// What clearing the page does to the decoder. The pen and the address registers stay.
    pub fn start_page(&mut self) {
        self.suspend();
        self.beam = Beam::home(self.pen.text);
    }

    /// Prepares for a stay in text mode, after which drawing goes on from the same place.
    pub fn suspend(&mut self) {
        self.enter(Mode::Alpha);
        (self.state, self.prompt) = (State::Ground, None);
    }

    /// Takes the text that was written at the left margin since the last drawing off the page.
    pub fn take_prompt(&mut self, page: &mut Page) -> String {
        let Some((text, rewind)) = self.prompt.take().map(Prompt::into_text) else {
            return String::new();
        };
        page.truncate(rewind.elements);
        self.beam = rewind.beam;
        text
    }

    fn enter(&mut self, mode: Mode) {
        self.mode = mode;
        self.address.restart();
    }

    #[inline]
    fn data(&mut self, byte: u8, page: &mut Page) -> Option<Event> {
        let from = self.beam.at;
        let element = match self.mode {
            Mode::Alpha if byte == DEL => return None,
            Mode::Alpha => return self.text(char::from(byte), page),
            Mode::Vector { pen_down } => {
                self.beam.at = self.address.push(byte)?;
                self.mode = Mode::Vector { pen_down: true };
                pen_down.then_some(Element::Line(from, self.beam.at))
            }
            Mode::Point => {
                self.beam.at = self.address.push(byte)?;
                Some(Element::Dot(self.beam.at))
            }
            Mode::Incremental { .. } if byte == b' ' || byte == b'P' => {
                self.mode = Mode::Incremental { pen_down: byte == b'P' };
                return None;
            }
            Mode::Incremental { pen_down } => {
                self.beam.at = step(from, byte)?;
                pen_down.then_some(Element::Line(from, self.beam.at))
            }
        };
        self.prompt = None;
        self.draw(element?, page)
    }

    fn draw(&mut self, element: Element, page: &mut Page) -> Option<Event> {
        (!page.draw(self.pen, element)).then_some(Event::PageFull)
    }

    /// Prints a character, or carries out a control that moves the beam as text does.
    fn text(&mut self, character: char, page: &mut Page) -> Option<Event> {
        if self.prompt.is_none() && self.beam.is_at_margin() {
            self.prompt = Some(Prompt::new(Rewind { elements: page.len(), beam: self.beam }));
        }
        let (size, mut event, mut ran_off_page) = (self.pen.text, None, false);
        match character {
            '\r' => self.beam.carriage_return(),
            '\n' => ran_off_page = self.beam.line_feed(size),
            '\x08' => self.beam.backspace(size),
            ' ' | '\t' => ran_off_page = self.beam.advance(size),
            _ => {
                event = self.draw(Element::Glyph(self.beam.at, character), page);
                ran_off_page = self.beam.advance(size);
            }
        }
        if let Some(prompt) = &mut self.prompt {
            prompt.push(character, Rewind { elements: page.len(), beam: self.beam }, ran_off_page);
        }
        event
    }

    fn control(&mut self, byte: u8, page: &mut Page) -> Option<Event> {
        self.state = State::Ground;
        match byte {
            ESC => self.state = State::Escape,
            GS => self.enter(Mode::Vector { pen_down: false }),
            FS => self.enter(Mode::Point),
            RS => self.enter(Mode::Incremental { pen_down: false }),
            US => self.enter(Mode::Alpha),
            // A BEL right after GS turns the beam on for the first vector.
            BEL if self.mode == (Mode::Vector { pen_down: false }) => {
                self.mode = Mode::Vector { pen_down: true };
            }
            BEL => return Some(Event::Bell),
            FF => return Some(Event::NewPage),
            CAN | SUB => return Some(Event::Leave),
            CR | LF => {
                if self.mode != Mode::Alpha {
                    self.enter(Mode::Alpha);
                    self.beam.use_first_margin();
                }
                return self.text(char::from(byte), page);
            }
            BS | HT if self.mode == Mode::Alpha => return self.text(char::from(byte), page),
            VT if self.mode == Mode::Alpha => {
                self.beam.line_up(self.pen.text);
                self.prompt = None;
            }
            _ => {}
        }
        None
    }

    fn escape(&mut self, byte: u8, page: &mut Page) -> Option<Event> {
        self.state = State::Ground;
        match byte {
            NUL | CR | LF | DEL => self.state = State::Escape,
            ETX | CAN => return Some(Event::Leave),
            SUB => {}
            ..b' ' => return self.control(byte, page),
            b'2' => return Some(Event::LeaveIfEnteredPlainly),
            b'/' => self.state = State::Hds,
            b'8'..=b';' => self.pen.text = TextSize::STANDARD[usize::from(byte - b'8')],
            b'`'..=b'w' => {
                self.pen.dash = Dash(DASHES[usize::from(byte & 7)]);
                self.pen.wide = matches!(byte, b'h'..=b'o');
            }
            _ => {}
        }
        None
    }
}

/// One step of incremental plot. The bits of the letter are east, west, north and south.
fn step(from: Point, letter: u8) -> Option<Point> {
    if !b"AEDFBJHI".contains(&letter) {
        return None;
    }
    let moved = |value: u16, bits: u8| {
        (value + u16::from(bits & 1)).saturating_sub(u16::from(bits >> 1 & 1)).min(4095)
    };
    Some(Point::new(moved(from.x, letter), moved(from.y, letter >> 2)))
}
