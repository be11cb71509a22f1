//! What follows ESC.

use super::{Decoder, Event, Mode, ReportForm, State, Surface};
use crate::ascii::{CAN, CR, DEL, DLE, ENQ, ETX, FF, FS, LF, NUL, SI, SO, SOH, SUB};
use crate::graphics::tek::Dialect;
use crate::picture::{Dash, Operation, TextSize};

/// Solid, dotted, dot-dash, short dash and long dash as on a 4014, then Kermit's dash-dot-dot.
const DASHES: [u16; 6] = [0xffff, 0x1111, 0x10ff, 0x1f1f, 0x0fff, 0x247f];
/// The table of Kermit's manual, whose second and third dashes are the other way round.
const KERMIT_DASHES: [u16; 6] = [0xffff, 0xaaaa, 0xf0f0, 0xfafa, 0xffcc, 0xfc92];

impl Decoder {
    pub(super) fn escape(&mut self, byte: u8, surface: &mut Surface) -> Option<Event> {
        self.state = State::Ground;
        let is_tek_only = self.dialect.is_tek_only();
        match byte {
            CR if self.xgterm.is_spoken && !is_tek_only => return Some(Event::StatusText),
            NUL | CR | LF | DEL => self.state = State::Escape,
            FF => return Some(Event::NewPage),
            ENQ => return Some(Event::StatusRequest),
            SUB => return Some(Event::Gin(ReportForm::Tek)),
            CAN if is_tek_only => self.start_bypass(),
            ETX | CAN if !is_tek_only => return Some(Event::Leave),
            ETX => {}
            SO | SI if matches!(self.dialect, Dialect::Hybrid | Dialect::Tek4014) => {
                self.is_apl = byte == SO
            }
            FS => self.enter(Mode::SpecialPoint { intensity: None }),
            // GraphOn's way to erase and to draw again.
            DLE => self.pen.operation = Operation::Erase,
            SOH => self.pen.operation = Operation::Draw,
            ..b' ' => return self.control(byte, surface),
            b'[' | b']' | b'(' | b')' | b'=' | b'>' => return Some(Event::Ansi(byte)),
            b'_' if !is_tek_only => return Some(Event::Ansi(byte)),
            b'/' | b'"' => self.begin_numbers(byte),
            b'%' => self.begin_select_code(),
            b'2' if !is_tek_only => return Some(Event::LeaveIfEnteredPlainly),
            b'?' if self.mode != Mode::Alpha => return self.data(DEL, surface),
            b'Z' => return Some(Event::Answer(b"\x1b[?63;1;2;4;8;9;15c")),
            b'@'..=b'Y' => {
                self.hds.select_fill(byte);
                self.state = State::Capital(byte);
            }
            _ if self.dialect == Dialect::Tek4010 => {}
            b'8'..=b';' if self.dialect != Dialect::Kermit => {
                self.pen.text = TextSize::STANDARD[usize::from(byte - b'8')]
            }
            b'r' | b's' if self.dialect == Dialect::Hybrid => self.begin_xgterm_command(&[byte]),
            b'`'..=b'g' if self.xgterm.is_spoken => self.select_xgterm_dash(byte - b'`'),
            b'`'..=b'w' => self.select_line_style(byte),
            b'x'..=b'z' => self.pen.dash = self.hds.user_dash(usize::from(byte - b'x')),
            _ => {}
        }
        None
    }

    /// The letter's low three bits are the pattern; the next two choose a normal, a defocused or a
    /// write-through beam.
    pub(super) fn select_line_style(&mut self, letter: u8) {
        let is_kermit = self.dialect == Dialect::Kermit;
        let dashes = if is_kermit { KERMIT_DASHES } else { DASHES };
        self.pen.dash = dashes.get(usize::from(letter & 7)).copied().map_or(Dash::SOLID, Dash);
        self.pen.weight = if matches!(letter, b'h'..=b'o') && !is_kermit { 2 } else { 1 };
        self.has_inherited_pen = false;
        self.stores = letter < b'p' || is_kermit;
    }

    /// `ESC M` selects a fill pattern but `ESC M L` sets a colour, so only the next byte tells.
    pub(super) fn after_capital(
        &mut self,
        first: u8,
        second: u8,
        surface: &mut Surface,
    ) -> Option<Event> {
        self.state = State::Ground;
        if self.begin_command([first, second], surface) {
            self.hds.undo_select_fill();
            return None;
        }
        self.put_back = Some(second);
        (first == b'P').then_some(Event::Ansi(b'P'))
    }
}
