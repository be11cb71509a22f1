//! Controls, escape sequences and control sequences in ANSI mode.

use super::Command::{self, *};
use super::{
    Corners, Erasure, Extent, KeyboardFlags as Flags, LocatorOrder, ModeList, PageMove, Printing,
    Query, mode_number,
};
use crate::ascii::{BEL, BS, CR, ENQ, FF, HT, LF, SI, SO, VT};
use crate::vt::charset::{SetName, Slot};
use crate::vt::{Col, Effect, LineSize, Mode, Position, Row, Sequence, Share};

#[inline]
pub fn control(byte: u8) -> Option<Command<'static>> {
    Some(match byte {
        ENQ => Report(Query::Answerback),
        BEL => Host(Effect::Bell),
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
        (b"", b'6') => BackIndex,
        (b"", b'9') => ForwardIndex,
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
        (b"", b'V') => Guard(true),
        (b"", b'W') => Guard(false),
        (b"", b'Z') => Report(Query::PrimaryAttributes),
        (b"", b'c') => Reset,
        (b"", b'n') => Shift(Slot(2)),
        (b"", b'o') => Shift(Slot(3)),
        (b"", b'~') => ShiftRight(Slot(1)),
        (b"", b'}') => ShiftRight(Slot(2)),
        (b"", b'|') => ShiftRight(Slot(3)),
        (b" ", b'F') => EightBitControls(false),
        (b" ", b'G') => EightBitControls(true),
        (b"%", b'@') => UseUtf8(false),
        (b"%", b'G') => UseUtf8(true),
        (b"#", b'3') => SetLineSize(LineSize::DoubleHeightTop),
        (b"#", b'4') => SetLineSize(LineSize::DoubleHeightBottom),
        (b"#", b'5') => SetLineSize(LineSize::Single),
        (b"#", b'6') => SetLineSize(LineSize::DoubleWidth),
        (b"#", b'8') => AlignmentPattern,
        // The first four designate a set of 94 characters, the last three one of 96.
        (&[slot @ (b'('..=b'+' | b'-'..=b'/'), ref name @ ..], last) => DesignateByName(
            Slot(usize::from(slot & 3)),
            SetName::new(&[name, &[last]].concat(), slot > b'+')?,
        ),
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
        (0, b"", b'u') => RestoreCursor,
        _ => return rare_control_sequence(sequence),
    })
}

fn rare_control_sequence(sequence: &Sequence) -> Option<Command<'_>> {
    let (count, selector, second) = (sequence.count(0), sequence.selector(0), sequence.selector(1));
    let flags = selector as u8 & 0x1f;
    Some(match (sequence.marker, sequence.intermediates(), sequence.final_byte) {
        (0, b" ", b'@') => ScrollLeft(count),
        (0, b" ", b'A') => ScrollRight(count),
        (0, b"'", b'}') => InsertColumns(count),
        (0, b"'", b'~') => DeleteColumns(count),
        (b'?', b"", b'W') if selector == 5 => ResetTabStops,
        (0, b"$", b'x') => FillRectangle(corners(sequence, 1), selector),
        (0, b"$", b'z') => EraseRectangle(corners(sequence, 0), Erasure::Ordinary),
        (0, b"$", b'{') => EraseRectangle(corners(sequence, 0), Erasure::Selective),
        (0, b"$", b'v') => CopyRectangle {
            corners: corners(sequence, 0),
            to: Position { row: Row(sequence.count(5) - 1), col: Col(sequence.count(6) - 1) },
            pages: [4, 7].map(|index| page(sequence, index)),
        },
        (0, b"", b'V') if sequence.len() == 3 && selector == 0 => {
            ChoosePart(Share::from_number(second)?, Share::from_number(sequence.selector(2))?)
        }
        (0, b"", b'U') => MoveToPage { movement: PageMove::By(count as isize), homes: true },
        (0, b"", b'V') if sequence.len() <= 1 => {
            MoveToPage { movement: PageMove::By(-(count as isize)), homes: true }
        }
        (0, b" ", b'P') => MoveToPage { movement: PageMove::To(count - 1), homes: false },
        (0, b" ", b'Q') => MoveToPage { movement: PageMove::By(count as isize), homes: false },
        (0, b" ", b'R') => MoveToPage { movement: PageMove::By(-(count as isize)), homes: false },
        (0, b"'", b'z') => Locator(LocatorOrder::Enable, sequence),
        (0, b"'", b'{') => Locator(LocatorOrder::SelectEvents, sequence),
        (0, b"'", b'w') => Locator(LocatorOrder::SetFilter, sequence),
        (0, b"'", b'|') if selector <= 1 => Locator(LocatorOrder::Report, sequence),
        (0, b"$", last @ (b'r' | b't')) => {
            RestyleRectangle { corners: corners(sequence, 0), sequence, reverses: last == b't' }
        }
        (0, b"*", b'x') if selector <= 2 => ChangeExtent(selector),
        (0, b"$", b'|') if matches!(selector, 0 | 80 | 132) => {
            Resize { cols: Some(count.max(80)), rows: None }
        }
        (0, b"*", b'|') if selector > 0 => Resize { cols: None, rows: Some(count) },
        (0, b"", b't') if selector >= 24 => Resize { cols: None, rows: Some(count) },
        (0, b"", b't') if matches!(selector, 4 | 8) => ResizeWindow {
            height: sequence.get(1),
            width: sequence.get(2),
            in_pixels: selector == 4,
        },
        (0, b"", b't') if selector == 22 => Host(Effect::PushTitle),
        (0, b"", b't') if selector == 23 => Host(Effect::PopTitle),
        (b'?', b"", b's') => SaveModes(ModeList(sequence)),
        (b'?', b"", b'r') => RestoreModes(ModeList(sequence)),
        (b'>', b"", last @ (b'h' | b'l')) => HeathModes(sequence, last == b'h'),
        (0, b"", b'z') => HeathReset,
        (0, b"!", b'p') => SoftReset,
        (0, b"\"", b'p') if (61..=65).contains(&selector) => {
            Conformance { level: (selector - 60) as u8, eight_bit: second != 1 }
        }
        (0, b" ", b'q') if selector <= 6 => CursorShape(selector),
        (0, b"\"", b'q') => Protect(selector == 1),
        (0, b"", b'q') => Leds(sequence),
        (0, b"$", b'~') if selector <= 2 => StatusLineType(selector),
        (0, b"$", b'}') => UseStatusLine(selector == 1),
        (0 | b'?', b"", b'i') => Printer(printing(sequence.marker, selector)?),
        (b'>', b"", b'u') => KeyboardFlags(Flags::Push(flags)),
        (b'<', b"", b'u') => KeyboardFlags(Flags::Pop(count)),
        (b'=', b"", b'u') => KeyboardFlags(
            [Flags::Assign, Flags::Add, Flags::Remove].get(sequence.count(1) - 1)?(flags)
        ),
        (b'>', b"", b'm') if selector == 4 || sequence.len() == 0 => ModifyOtherKeys(second.min(3)),
        (b'>', b"", b'n') if selector == 4 => ModifyOtherKeys(0),
        _ => Report(query(sequence)?),
    })
}

fn query(sequence: &Sequence) -> Option<Query<'static>> {
    let (selector, second) = (sequence.selector(0), sequence.selector(1));
    Some(match (sequence.marker, sequence.intermediates(), sequence.final_byte, selector) {
        (0, b"", b'c', 0) => Query::PrimaryAttributes,
        // With more parameters these are our own answers, echoed.
        (b'>', b"", b'c', 0) if sequence.len() <= 1 => Query::SecondaryAttributes,
        (b'=', b"", b'c', 0) => Query::UnitId,
        (b'>', b"", b'q', 0) => Query::Version,
        (0, b"", b'n', 5) => Query::Status,
        (0, b"", b'n', 6) => Query::CursorPosition,
        (b'?', b"", b'n', _) => Query::Device { selector, id: second },
        (0, b"", b'x', 0 | 1) => Query::Parameters(selector),
        (0 | b'?', b"$", b'p', _) => Query::Mode(mode_number(sequence, selector)),
        (0, b"", b't', _) => Query::Window(selector),
        (0, b"*", b'y', id) => {
            Query::Checksum { page: page(sequence, 1), id, corners: corners(sequence, 2) }
        }
        (0, b"$", b'w', 1) => Query::CursorState,
        (0, b"$", b'w', 2) => Query::TabStops,
        (0, b"$", b'u', 1) => Query::TerminalState,
        (0, b"$", b'u', 2) => Query::ColorTable,
        (0, b"&", b'u', _) => Query::PreferredCharset,
        (0, b"\"", b'v', _) => Query::DisplayedExtent,
        (b'?', b"", b'S', item) => Query::Graphics { item, action: second },
        (b'?', b"", b'u', _) if sequence.len() == 0 => Query::KeyboardFlags,
        (b'?', b"", b'm', 4) => Query::ModifyOtherKeys,
        _ => return None,
    })
}

/// Top, left, bottom and right, from parameter `first` on.
fn corners(sequence: &Sequence, first: usize) -> Corners {
    let edge = |offset| sequence.nonzero(first + offset).map(|value| value - 1);
    Corners {
        top: Row(edge(0).unwrap_or(0)),
        left: Col(edge(1).unwrap_or(0)),
        bottom: edge(2).map(Row),
        right: edge(3).map(Col),
    }
}

fn page(sequence: &Sequence, index: usize) -> Option<u8> {
    sequence.nonzero(index).map(|page| (page - 1).min(255) as u8)
}

fn printing(marker: u8, selector: u32) -> Option<Printing> {
    Some(match (marker, selector) {
        (0, 0) | (b'?', 10 | 11) => Printing::Screen,
        (0, 5) => Printing::Controller,
        (b'?', 1) => Printing::Line,
        (b'?', 4 | 5) => Printing::Auto(selector == 5),
        _ => return None,
    })
}

fn extent(selector: u32) -> Option<Extent> {
    [Extent::FromCursor, Extent::ToCursor, Extent::All].get(selector as usize).copied()
}
