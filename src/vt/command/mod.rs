//! What the child asked for, with defaults filled in and nothing yet done.

mod ansi;
mod rendition;
mod strings;

pub use rendition::Rendition;

use super::charset::{Charset, Slot};
use super::modes::ModeNumber;
use super::{Col, LineSize, Mode, Parser, Row, Sequence, TitleKind, Token};

/// Rows and columns count from zero, and from the margins in origin mode.
#[derive(Clone, Debug)]
pub enum Command<'a> {
    PrintAscii(&'a [u8]),
    Print(char),
    /// REP
    Repeat(usize),
    Bell,

    /// CUU
    Up(usize),
    /// CUD
    Down(usize),
    /// CUF
    Right(usize),
    /// CUB, BS
    Left(usize),
    /// CNL
    DownToLineStart(usize),
    /// CPL
    UpToLineStart(usize),
    /// CUP, HVP, CHA, HPA, VPA
    MoveTo(Option<Row>, Option<Col>),
    /// VPR, HPR: unlike CUD and CUF, they cross the margins.
    MoveBy {
        rows: usize,
        cols: usize,
    },
    CarriageReturn,
    /// LF, VT, FF
    LineFeed,
    /// IND
    Index,
    /// RI
    ReverseIndex,
    /// NEL
    NextLine,
    /// DECSC
    SaveCursor,
    /// DECRC, SCORC
    RestoreCursor,
    /// DECSCUSR
    CursorShape(u32),

    /// HT, CHT
    Tab(usize),
    /// CBT
    BackTab(usize),
    /// HTS
    SetTabStop,
    /// TBC 0
    ClearTabStop,
    /// TBC 3
    ClearAllTabStops,

    /// ED, DECSED
    EraseInDisplay(Extent, Erasure),
    /// ED 3
    EraseHistory,
    /// EL, DECSEL
    EraseInLine(Extent, Erasure),
    /// ECH
    EraseCharacters(usize),
    /// ICH
    InsertCharacters(usize),
    /// DCH
    DeleteCharacters(usize),
    /// IL
    InsertLines(usize),
    /// DL
    DeleteLines(usize),
    /// SU
    ScrollUp(usize),
    /// SD
    ScrollDown(usize),
    /// DECSTBM
    SetTopAndBottom(Row, Option<Row>),
    /// DECSLRM, or SCOSC while side margins are off.
    SetLeftAndRight(Col, Option<Col>),
    /// DECSWL, DECDWL, DECDHL
    SetLineSize(LineSize),
    /// DECALN
    AlignmentPattern,

    /// SGR
    Renditions(&'a Sequence),
    /// DECSCA
    Protect(bool),
    /// OSC 8
    Link(Option<&'a str>),
    /// SCS
    Designate(Slot, Charset),
    /// SI, SO, LS2, LS3
    Shift(Slot),
    /// SS2, SS3
    SingleShift(Slot),

    /// SM, RM, DECSET, DECRST
    SetModes(ModeList<'a>, bool),
    /// DECKPAM, DECKPNM
    SetMode(Mode, bool),
    /// DECSTR
    SoftReset,
    /// RIS
    Reset,

    /// OSC 0, 1 and 2
    Title(TitleKind, &'a [u8]),
    /// XTWINOPS 22
    PushTitle,
    /// XTWINOPS 23
    PopTitle,
    Report(Query),
}

/// The part of a line or of the screen that is erased.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    FromCursor,
    ToCursor,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    Ordinary,
    /// Spares what DECSCA protected.
    Selective,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    /// DA1, DECID
    PrimaryAttributes,
    /// DA2
    SecondaryAttributes,
    /// XTVERSION
    Version,
    /// DSR 5
    Status,
    /// CPR
    CursorPosition,
    /// DECXCPR
    ExtendedCursorPosition,
    /// DECRQM
    Mode(ModeNumber),
    /// XTWINOPS 14, 15, 16, 18 and 19
    Window(u32),
    /// OSC 10 and 11
    DefaultColor { background: bool, bell: bool },
}

#[derive(Clone, Copy, Debug)]
pub struct ModeList<'a>(&'a Sequence);

impl ModeList<'_> {
    /// The modes that are known; the others are ignored.
    pub fn modes(self) -> impl Iterator<Item = Mode> {
        self.0.selectors().filter_map(move |number| Mode::from_number(mode_number(self.0, number)))
    }

    pub fn contains(self, mode: Mode) -> bool {
        self.modes().any(|listed| listed == mode)
    }
}

fn mode_number(sequence: &Sequence, number: u32) -> ModeNumber {
    if sequence.marker == b'?' { ModeNumber::Dec(number) } else { ModeNumber::Ansi(number) }
}

impl<'a> Command<'a> {
    /// `None` for anything unknown, which is then simply skipped.
    #[inline]
    pub fn decode(token: Token<'a>, parser: &'a Parser) -> Option<Self> {
        match token {
            Token::Ascii(text) => Some(Self::PrintAscii(text)),
            Token::Char(character) => Some(Self::Print(character)),
            Token::Control(byte) | Token::EscapedControl(byte) => ansi::control(byte),
            Token::Escape => ansi::escape(parser.sequence()),
            Token::Csi => ansi::control_sequence(parser.sequence()),
            Token::Osc => {
                strings::operating_system_command(parser.string(), parser.ended_with_bell())
            }
            Token::Dcs | Token::Sixel | Token::StringTooLong => None,
        }
    }
}
