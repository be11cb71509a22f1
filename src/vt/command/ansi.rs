//! Controls, escape sequences and control sequences in ANSI mode.

use super::Command::{self, *};
use super::{Erasure, Extent, ModeList, Query, mode_number};
use crate::ascii::{BEL, BS, CR, FF, HT, LF, SI, SO, VT};
use crate::vt::charset::{Charset, Slot};
use crate::vt::{Col, LineSize, Mode, Row, Sequence};

#[inline]
pub fn control(byte: u8) -> Option<Command<'static>> {
    Some(match byte {
        BEL => Bell,
        BS => Left(1),
        HT => Tab(1),
        LF | VT | FF => LineFeed,
        CR => CarriageReturn,
        SO => Shift(Slot(1)),
        SI => Shift(Slot(0)),
        _ => return None,
    })
}

pub fn escape(sequence: &Sequence) -> Option<Command<'static>> {
    Some(match (sequence.intermediates(), sequence.final_byte) {
        (b"", b'7') => SaveCursor,
        (b"", b'8') => RestoreCursor,
        (b"", b'=') => SetMode(Mode::Keypad, true),
        (b"", b'>') => SetMode(Mode::Keypad, false),
        (b"", b'D') => Index,
        (b"", b'E') => NextLine,
        (b"", b'H') => SetTabStop,
        (b"", b'M') => ReverseIndex,
        (b"", b'N') => SingleShift(Slot(2)),
        (b"", b'O') => SingleShift(Slot(3)),
        (b"", b'Z') => Report(Query::PrimaryAttributes),
        (b"", b'c') => Reset,
        (b"", b'n') => Shift(Slot(2)),
        (b"", b'o') => Shift(Slot(3)),
        (b"#", b'3') => SetLineSize(LineSize::DoubleHeightTop),
        (b"#", b'4') => SetLineSize(LineSize::DoubleHeightBottom),
        (b"#", b'5') => SetLineSize(LineSize::Single),
        (b"#", b'6') => SetLineSize(LineSize::DoubleWidth),
        (b"#", b'8') => AlignmentPattern,
        (&[slot @ b'('..=b'+'], name) => {
            Designate(Slot(usize::from(slot - b'(')), Charset::designated_by(name)?)
        }
        _ => return None,
    })
}

#[inline]
pub fn control_sequence(sequence: &Sequence) -> Option<Command<'_>> {
    let (count, selector) = (sequence.count(0), sequence.selector(0));
    let row = |index| Row(sequence.count(index) - 1);
    let col = |index| Col(sequence.count(index) - 1);
    Some(match (sequence.marker, sequence.intermediates(), sequence.final_byte) {
        (0, b"", b'm') => Renditions(sequence),
        (0, b"", b'@') => InsertCharacters(count),
        (0, b"", b'A') => Up(count),
        (0, b"", b'B') => Down(count),
        (0, b"", b'C') => Right(count),
        (0, b"", b'D') => Left(count),
        (0, b"", b'E') => DownToLineStart(count),
        (0, b"", b'F') => UpToLineStart(count),
        (0, b"", b'G' | b'`') => MoveTo(None, Some(col(0))),
        (0, b"", b'H' | b'f') => MoveTo(Some(row(0)), Some(col(1))),
        (0, b"", b'I') => Tab(count),
        (0, b"", b'J') if selector == 3 => EraseHistory,
        (0, b"", b'J') => EraseInDisplay(extent(selector)?, Erasure::Ordinary),
        (b'?', b"", b'J') => EraseInDisplay(extent(selector)?, Erasure::Selective),
        (0, b"", b'K') => EraseInLine(extent(selector)?, Erasure::Ordinary),
        (b'?', b"", b'K') => EraseInLine(extent(selector)?, Erasure::Selective),
        (0, b"", b'L') => InsertLines(count),
        (0, b"", b'M') => DeleteLines(count),
        (0, b"", b'P') => DeleteCharacters(count),
        (0, b"", b'S') => ScrollUp(count),
        // With more parameters this is xterm's highlight tracking.
        (0, b"", b'T' | b'^') if sequence.len() <= 1 => ScrollDown(count),
        (0, b"", b'X') => EraseCharacters(count),
        (0, b"", b'Z') => BackTab(count),
        (0, b"", b'a') => MoveBy { rows: 0, cols: count },
        (0, b"", b'b') => Repeat(count),
        (0, b"", b'd') => MoveTo(Some(row(0)), None),
        (0, b"", b'e') => MoveBy { rows: count, cols: 0 },
        (0, b"", b'g') if selector == 0 => ClearTabStop,
        (0, b"", b'g') if selector == 3 => ClearAllTabStops,
        (0 | b'?', b"", b'h') => SetModes(ModeList(sequence), true),
        (0 | b'?', b"", b'l') => SetModes(ModeList(sequence), false),
        (0, b"", b'r') => SetTopAndBottom(row(0), sequence.nonzero(1).map(|_| row(1))),
        (0, b"", b's') => SetLeftAndRight(col(0), sequence.nonzero(1).map(|_| col(1))),
        (0, b"", b't') if selector == 22 => PushTitle,
        (0, b"", b't') if selector == 23 => PopTitle,
        (0, b"", b'u') => RestoreCursor,
        (0, b"!", b'p') => SoftReset,
        (0, b" ", b'q') if selector <= 6 => CursorShape(selector),
        (0, b"\"", b'q') => Protect(selector == 1),
        _ => Report(query(sequence)?),
    })
}

fn query(sequence: &Sequence) -> Option<Query> {
    let selector = sequence.selector(0);
    Some(match (sequence.marker, sequence.intermediates(), sequence.final_byte, selector) {
        (0, b"", b'c', 0) => Query::PrimaryAttributes,
        (b'>', b"", b'c', 0) => Query::SecondaryAttributes,
        (b'>', b"", b'q', 0) => Query::Version,
        (0, b"", b'n', 5) => Query::Status,
        (0, b"", b'n', 6) => Query::CursorPosition,
        (b'?', b"", b'n', 6) => Query::ExtendedCursorPosition,
        (0 | b'?', b"$", b'p', _) => Query::Mode(mode_number(sequence, selector)),
        (0, b"", b't', _) => Query::Window(selector),
        _ => return None,
    })
}

fn extent(selector: u32) -> Option<Extent> {
    [Extent::FromCursor, Extent::ToCursor, Extent::All].get(selector as usize).copied()
}
