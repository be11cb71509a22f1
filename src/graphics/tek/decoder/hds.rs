//! `ESC / numbers letter`: the sequences that Kermit took from the HDS 2000 and 3000 terminals.

use super::{Decoder, Event, ReportForm, State, Surface};
use crate::picture::{Dash, Element, Operation, Pattern, Pen, Point};

/// Kermit's fill patterns 1 to 12. The manual names them; their dots are ours.
const PATTERNS: [[u8; 8]; 12] = [
    [0xff; 8],                                        // solid
    [0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa], // grey
    [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80], // left to right slant
    [0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01], // right to left slant
    [0xff, 0x00, 0x00, 0x00, 0xff, 0x00, 0x00, 0x00], // horizontal lines
    [0x11; 8],                                        // vertical lines
    [0x01, 0x82, 0x44, 0x28, 0x10, 0x28, 0x44, 0x82], // slanted cross-hatch
    [0xff, 0x11, 0x11, 0x11, 0xff, 0x11, 0x11, 0x11], // vertical cross-hatch
    [0x0f, 0x0f, 0x0f, 0x0f, 0xf0, 0xf0, 0xf0, 0xf0], // checkerboard
    [0x01, 0x00, 0x00, 0x00, 0x10, 0x00, 0x00, 0x00], // sparse dots
    [0x01, 0x82, 0x44, 0x28, 0x10, 0x00, 0x00, 0x00], // horizontal herringbone
    [0x01, 0x02, 0x04, 0x08, 0x10, 0x08, 0x04, 0x02], // vertical herringbone
];

#[derive(Clone)]
pub struct Hds {
    numbers: [u16; 8],
    number_index: usize,
    user_dashes: [Dash; 3],
    user_patterns: [Pattern; 2],
    /// The number of the default fill pattern, and the one before the latest `ESC letter`.
    fill: usize,
    earlier_fill: usize,
    pub opaque_text: bool,
    pub destructive_space: bool,
    pub destructive_backspace: bool,
}

impl Hds {
    pub fn new(opaque_text: bool) -> Self {
        Self {
            numbers: [0; 8],
            number_index: 0,
            user_dashes: [Dash::SOLID; 3],
            user_patterns: [Pattern::SOLID; 2],
            fill: 1,
            earlier_fill: 1,
            opaque_text,
            destructive_space: opaque_text,
            destructive_backspace: opaque_text,
        }
    }

    pub fn user_dash(&self, index: usize) -> Dash {
        self.user_dashes[index]
    }

    /// `ESC @` to `ESC M` select patterns 1 to 14.
    pub fn select_fill(&mut self, letter: u8) {
        self.earlier_fill = self.fill;
        if letter <= b'M' {
            self.fill = usize::from(letter - b'@') + 1;
        }
    }

    pub fn undo_select_fill(&mut self) {
        self.fill = self.earlier_fill;
    }

    /// Zero, or a number past the last, is the default pattern.
    pub fn pattern(&self, number: usize) -> Pattern {
        match number {
            1..=12 => Pattern(PATTERNS[number - 1]),
            13 | 14 => self.user_patterns[number - 13],
            _ => self.pattern(self.fill),
        }
    }
}

impl Decoder {
    /// Entering by a Sixel string makes Kermit's text opaque.
    pub fn make_text_opaque(&mut self) {
        let hds = &mut self.hds;
        hds.opaque_text = true;
        hds.destructive_space = true;
        hds.destructive_backspace = true;
    }

    pub(super) fn begin_numbers(&mut self, introducer: u8) {
        (self.hds.numbers, self.hds.number_index) = ([0; 8], 0);
        self.state = State::Numbers(introducer);
    }

    pub(super) fn hds_byte(
        &mut self,
        introducer: u8,
        byte: u8,
        surface: &mut Surface,
    ) -> Option<Event> {
        let hds = &mut self.hds;
        match byte {
            b'0'..=b'9' => {
                if let Some(number) = hds.numbers.get_mut(hds.number_index) {
                    *number = number.saturating_mul(10).saturating_add(u16::from(byte - b'0'));
                }
            }
            b';' => hds.number_index = (hds.number_index + 1).min(hds.numbers.len()),
            ..b'@' => {}
            _ => {
                self.state = State::Ground;
                return match introducer {
                    b'/' => self.hds_command(byte, surface),
                    // The Retro-Graphics VT640 asks for the crosshair so.
                    _ => ((byte, self.hds.numbers[0]) == (b'g', 4))
                        .then_some(Event::Gin(ReportForm::Tek)),
                };
            }
        }
        None
    }

    fn hds_command(&mut self, letter: u8, surface: &mut Surface) -> Option<Event> {
        const OPERATIONS: [Operation; 4] =
            [Operation::Draw, Operation::Erase, Operation::Xor, Operation::Overwrite];
        let (numbers, hds) = (self.hds.numbers, &mut self.hds);
        match letter {
            b'C' | b'D' => {
                hds.user_patterns[usize::from(letter - b'C')] =
                    Pattern(numbers.map(|row| row as u8))
            }
            b'n' => self.begin_xgterm_command(b"/n"),
            b'c' if self.xgterm.is_spoken => self.select_xgterm_color(numbers[0]),
            b'w' => self.select_weight(numbers[0].saturating_add(1)),
            b'a'..=b'c' => hds.user_dashes[usize::from(letter - b'a')] = Dash(numbers[0]),
            b'd' => self.pen.operation = *OPERATIONS.get(usize::from(numbers[0]))?,
            b'f' => return Some(Event::CrosshairToBeam),
            b'h' | b'l' => {
                for (number, mode) in
                    [(2, &mut hds.destructive_space), (9, &mut hds.destructive_backspace)]
                {
                    if numbers.contains(&number) {
                        *mode = letter == b'h';
                    }
                }
            }
            b'x'..=b'z' => self.rectangle(letter != b'x', letter != b'y', surface),
            _ => {}
        }
        None
    }

    /// `x; y; width; height; pattern` in 10-bit units. The manual has the height first, but Kermit
    /// itself and the programs written for it do not. The beam stays where it is.
    fn rectangle(&mut self, filled: bool, outlined: bool, surface: &mut Surface) {
        let [x, y, width, height, pattern, ..] = self.hds.numbers.map(usize::from);
        let corner =
            |x: usize, y: usize| Point::new(4 * x.min(1023) as u16, 4 * y.min(1023) as u16);
        let (low, high) = (corner(x, y), corner(x + width, y + height));
        self.prompt = None;
        if filled {
            let pen = Pen { fill: self.hds.pattern(pattern), ..self.pen };
            surface.page.draw(&pen, Element::Rectangle(low, high));
        }
        if outlined {
            let corners = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y), low];
            corners
                .windows(2)
                .for_each(|side| surface.page.draw(&self.pen, Element::Line(side[0], side[1])));
        }
    }
}
