//! The escape sequences of the VT52, and of the Heath-19 that extends it.

use super::Command::{self, *};
use super::{Erasure, Extent, Printing, Query};
use crate::vt::charset::{Charset, Slot};
use crate::vt::{Col, Mode, Row, Sequence};

pub fn vt52(sequence: &Sequence) -> Option<Command<'static>> {
    Some(match sequence.final_byte {
        b'F' => Designate(Slot(0), Charset::Vt52Graphics),
        b'V' => Printer(Printing::Line),
        b'W' => Printer(Printing::Controller),
        b']' => Printer(Printing::Screen),
        b'^' => Printer(Printing::Auto(true)),
        b'_' => Printer(Printing::Auto(false)),
        b'd' => EraseInDisplay(Extent::ToCursor, Erasure::Ordinary),
        _ => return shared(sequence),
    })
}

pub fn heath(sequence: &Sequence) -> Option<Command<'static>> {
    let argument = sequence.selector(0).wrapping_sub(b'0'.into());
    Some(match sequence.final_byte {
        b'@' => SetMode(Mode::Insert, true),
        b'O' => SetMode(Mode::Insert, false),
        b'F' => Designate(Slot(0), Charset::HeathGraphics),
        b'L' => InsertLines(1),
        b'M' => DeleteLines(1),
        b'N' => DeleteCharacters(1),
        b'b' => EraseInDisplay(Extent::ToCursor, Erasure::Ordinary),
        b'j' => SaveCursor,
        b'k' => RestorePosition,
        b'l' => EraseInLine(Extent::All, Erasure::Ordinary),
        b'o' => EraseInLine(Extent::ToCursor, Erasure::Ordinary),
        b'n' => Report(Query::CursorPosition),
        b'p' => Inverse(true),
        b'q' => Inverse(false),
        b'v' => SetMode(Mode::AutoWrap, true),
        b'w' => SetMode(Mode::AutoWrap, false),
        b'x' => HeathMode(argument, true),
        b'y' => HeathMode(argument, false),
        b'z' => Reset,
        _ => return shared(sequence),
    })
}

fn shared(sequence: &Sequence) -> Option<Command<'static>> {
    let coordinate = |index| sequence.selector(index).saturating_sub(b' '.into()) as usize;
    Some(match sequence.final_byte {
        b'A' => Up(1),
        b'B' => Down(1),
        b'C' => Right(1),
        b'D' => Left(1),
        b'E' => ClearAndHome,
        b'G' => Designate(Slot(0), Charset::Ascii),
        b'H' => MoveTo(Some(Row(0)), Some(Col(0))),
        b'I' => ReverseIndex,
        b'J' => EraseInDisplay(Extent::FromCursor, Erasure::Ordinary),
        b'K' => EraseInLine(Extent::FromCursor, Erasure::Ordinary),
        b'Y' => Address(Row(coordinate(0)), Col(coordinate(1))),
        b'Z' => Report(Query::PrimaryAttributes),
        b'<' => EnterAnsi,
        b'=' => SetMode(Mode::Keypad, true),
        b'>' => SetMode(Mode::Keypad, false),
        _ => return None,
    })
}
