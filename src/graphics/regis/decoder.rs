//! Feeds a string's bytes through the macrographs and the reader to the interpreter.

use super::interpreter::{Event, InputMode, Interpreter};
use super::macrographs::Macrographs;
use super::options::Position;
use super::reader::Reader;
use crate::ascii::{CAN, ESC, SUB, is_stray_control};
use crate::picture::{Drawing, Point, Rgb};

const ST: u8 = 0x9c;
/// After so many bytes, those of macrographs included, the caller gets a turn.
const PORTION: usize = 1 << 12;
/// A macrograph is charged a byte for drawing on so many square units.
const AREA_PER_BYTE: u64 = 1 << 13;

#[derive(Clone)]
pub struct Decoder {
    macrographs: Macrographs,
    reader: Reader,
    interpreter: Box<Interpreter>,
    /// The first byte of the input has started a call. It is taken only when that has ended.
    is_holding_byte: bool,
}

impl Decoder {
    pub fn new(colors: [Rgb; 16]) -> Self {
        Self {
            macrographs: Macrographs::default(),
            reader: Reader::default(),
            interpreter: Box::new(Interpreter::new(colors)),
            is_holding_byte: false,
        }
    }

    /// `restarts` drops what the last string left open. With `tells_text`, reports repeat what was stored.
    pub fn begin_string(&mut self, restarts: bool, is_utf8: bool, tells_text: bool) {
        self.is_holding_byte = false;
        if restarts || self.macrographs.is_calling() {
            self.macrographs.interrupt();
            self.reader = Reader::default();
        }
        self.interpreter.begin_string(restarts, is_utf8, tells_text);
    }

    /// Draws until there is an event, or for a while. `page` is the one that shows.
    pub fn feed(&mut self, input: &mut &[u8], page: &mut Drawing) -> Option<Event> {
        let length = page.len();
        for _ in 0..PORTION {
            if let Some(event) = self.interpreter.take_event() {
                return Some(event);
            }
            if self.macrographs.take_limit_flag() {
                return Some(Event::LimitExceeded);
            }
            // The caller must see new marks before `S` can take them away, however the input is split.
            if self.interpreter.is_on_screen_command() && page.len() != length {
                return None;
            }
            if self.is_holding_byte {
                self.continue_call(input, page)?;
                continue;
            }
            let &first = input.first()?;
            match first {
                ESC => return Some(Event::Ended),
                CAN | SUB | ST if first != ST || !self.interpreter.is_within_character() => {
                    *input = &input[1..];
                    return Some(Event::Ended);
                }
                b'[' if self.take_plain_lines(input, page) => {
                    if page.len() > length + PORTION {
                        return None;
                    }
                    continue;
                }
                _ => self.take(first, page),
            }
            self.is_holding_byte = self.macrographs.is_calling();
            if !self.is_holding_byte {
                self.consume(input, 1);
            }
            if first < b' ' && is_stray_control(first) {
                return Some(Event::StrayControl(first));
            }
        }
        None
    }

    /// Everything goes back to how it starts, but for the macrographs and the alphabets.
    pub fn forget_settings(&mut self, colors: [Rgb; 16]) {
        self.interpreter.forget_settings(colors);
    }

    /// Whether it has something to say that needs no more input.
    pub fn take_event(&mut self) -> Option<Event> {
        self.interpreter.take_event()
    }

    /// What the next page starts as.
    pub fn blank_page(&self) -> Drawing {
        self.interpreter.blank_page()
    }

    /// Another has drawn on `page`, or it is a new one.
    pub fn adopt_page(&mut self, page: &Drawing) {
        self.interpreter.adopt_page(page);
    }

    pub fn colors(&self) -> [Rgb; 16] {
        self.interpreter.colors()
    }

    pub fn set_colors(&mut self, colors: [Rgb; 16], page: &mut Drawing) {
        self.interpreter.set_colors(colors, page);
    }

    pub fn input_mode(&self) -> InputMode {
        self.interpreter.input_mode()
    }

    pub fn end_string(&mut self) {
        self.interpreter.end_string();
    }

    pub fn position(&self) -> Point {
        self.interpreter.position()
    }

    pub fn shows_cursor(&self) -> bool {
        self.interpreter.shows_cursor()
    }

    /// In the program's own coordinates.
    pub fn coordinates_of(&self, at: Point) -> (i32, i32) {
        self.interpreter.coordinates_of(at)
    }

    /// `None` if there is no input, whose first byte must still be there.
    fn continue_call(&mut self, input: &mut &[u8], page: &mut Drawing) -> Option<()> {
        input.first()?;
        match self.macrographs.next_byte() {
            Some(byte) => {
                self.take(byte, page);
                self.macrographs.spend((self.interpreter.take_work() / AREA_PER_BYTE) as usize);
            }
            None => {
                self.is_holding_byte = false;
                self.consume(input, 1);
            }
        }
        Some(())
    }

    /// The bulk of most pictures, without gathering it byte by byte. Returns whether there was any.
    fn take_plain_lines(&mut self, input: &mut &[u8], page: &mut Drawing) -> bool {
        if !(self.reader.is_between_items() && self.macrographs.is_passing()) {
            return false;
        }
        let mut rest = &input[..input.len().min(PORTION)];
        let offered = rest.len();
        self.interpreter
            .draw_plain_lines(std::iter::from_fn(|| Position::take_plain(&mut rest)), page);
        let taken = offered - rest.len();
        self.consume(input, taken);
        taken > 0
    }

    #[inline]
    fn consume(&mut self, input: &mut &[u8], count: usize) {
        *input = &input[count..];
        self.macrographs.earn(count);
        self.interpreter.earn(count);
    }

    fn take(&mut self, byte: u8, page: &mut Drawing) {
        if self.macrographs.passes(byte, self.reader.is_in_string()) {
            for _ in 0..=u8::from(self.reader.must_read_twice(byte)) {
                if let Some(item) = self.reader.read(byte, self.interpreter.expects_outline()) {
                    self.interpreter.obey(item, &self.macrographs, page);
                }
            }
        }
    }
}
