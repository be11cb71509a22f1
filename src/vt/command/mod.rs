//! What the child asked for, with defaults filled in and nothing yet done.

mod ansi;
mod legacy;
mod rendition;
mod strings;

pub use rendition::Rendition;

use super::Share;
use super::ShellReports;
use super::charset::{Charset, SetName, Slot};
use super::modes::ModeNumber;
use super::soft_font::Load;
use super::{
    Col, ColorSlot, Effect, LineSize, Mode, Parser, Position, Row, Sequence, Syntax, Token,
};
use crate::picture::Rgb;

/// Rows and columns count from zero, and from the margins in origin mode.
#[derive(Clone, Debug)]
pub enum Command<'a> {
    PrintAscii(&'a [u8]),
    Print(char),
    /// A byte from A0h up that is not part of UTF-8.
    PrintByte(u8),
    /// REP
    Repeat(usize),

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
    /// The VT52's `ESC Y`.
    Address(Row, Col),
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
    /// DECBI
    BackIndex,
    /// DECFI
    ForwardIndex,
    /// NEL
    NextLine,
    /// DECSC
    SaveCursor,
    /// DECRC, SCORC
    RestoreCursor,
    /// The Heath-19's `ESC k`, which leaves the attributes.
    RestorePosition,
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
    /// DECST8C
    ResetTabStops,

    /// ED, DECSED
    EraseInDisplay(Extent, Erasure),
    ClearAndHome,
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
    /// DECIC
    InsertColumns(usize),
    /// DECDC
    DeleteColumns(usize),
    /// SL
    ScrollLeft(usize),
    /// SR
    ScrollRight(usize),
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
    /// DECSCPP, DECSNLS, DECSLPP
    Resize {
        cols: Option<usize>,
        rows: Option<usize>,
    },
    /// XTWINOPS 4 and 8. A side that is missing stays, and one of zero takes all the room.
    ResizeWindow {
        height: Option<u32>,
        width: Option<u32>,
        in_pixels: bool,
    },

    /// DECFRA, with a character's code.
    FillRectangle(Corners, u32),
    /// DECERA, DECSERA
    EraseRectangle(Corners, Erasure),
    /// DECCRA
    /// The pages count from zero, and are the cursor's unless they are named.
    CopyRectangle {
        corners: Corners,
        to: Position,
        pages: [Option<u8>; 2],
    },
    MoveToPage {
        movement: PageMove,
        homes: bool,
    },
    Locator(LocatorOrder, &'a Sequence),
    /// TextPaint's: which cell of a large character comes next, across and down.
    ChoosePart(Share, Share),
    /// DECCARA, DECRARA
    RestyleRectangle {
        corners: Corners,
        sequence: &'a Sequence,
        reverses: bool,
    },
    /// DECSACE
    ChangeExtent(u32),

    /// SGR
    Renditions(&'a Sequence),
    /// DECSCA
    Protect(bool),
    /// SPA, EPA
    Guard(bool),
    Inverse(bool),
    /// The whole of an OSC 133, by which a shell marks its prompt and its commands' output.
    Mark(String),
    /// The body of what a shell tells one kind of host.
    ShellReport(ShellReports, String),
    /// OSC 8
    Link(Option<&'a str>),
    /// SCS
    Designate(Slot, Charset),
    DesignateByName(Slot, SetName),
    LoadFont(Box<Load>),
    /// SI, SO, LS2, LS3
    Shift(Slot),
    /// SS2, SS3
    SingleShift(Slot),
    /// LS1R, LS2R, LS3R
    ShiftRight(Slot),
    /// DECAUPSS
    PreferCharset(Charset),
    /// `ESC % G`, `ESC % @`
    UseUtf8(bool),

    /// SM, RM, DECSET, DECRST
    SetModes(ModeList<'a>, bool),
    /// DECKPAM, DECKPNM
    SetMode(Mode, bool),
    /// XTSAVE
    SaveModes(ModeList<'a>),
    /// XTRESTORE
    RestoreModes(ModeList<'a>),
    /// The Heath-19's `ESC x` and `ESC y`, and their ANSI forms.
    HeathMode(u32, bool),
    HeathModes(&'a Sequence, bool),
    /// The VT52's `ESC <`.
    EnterAnsi,
    /// DECSCL
    Conformance {
        level: u8,
        eight_bit: bool,
    },
    /// S7C1T, S8C1T
    EightBitControls(bool),
    /// DECSTR
    SoftReset,
    /// RIS
    Reset,
    /// `CSI z`, which only a Heath-19 knows.
    HeathReset,

    /// DECSSDT
    StatusLineType(u32),
    /// DECSASD
    UseStatusLine(bool),
    /// MC
    Printer(Printing),
    /// DECLL
    Leds(&'a Sequence),
    /// DECUDK
    DefineKeys {
        clear_all: bool,
        lock: bool,
        definitions: &'a [u8],
    },
    /// The kitty keyboard protocol.
    KeyboardFlags(KeyboardFlags),
    /// XTMODKEYS 4
    ModifyOtherKeys(u32),
    /// OSC 4 and 10 to 12. A colour without a value is asked for.
    Colors {
        requests: Vec<(ColorSlot, Option<Rgb>)>,
        bell: bool,
    },
    /// OSC 104 and 110 to 112. `None` is the whole palette.
    ResetColors(Option<Vec<ColorSlot>>),
    /// DECLBD: `button/hex/hex` between semicolons.
    DefineButtons(&'a [u8]),
    /// DECRSPS
    RestoreCursorState(&'a [u8]),
    RestoreTabStops(&'a [u8]),
    /// DECRSTS
    RestoreTerminalState(&'a [u8]),
    RestoreColorTable(&'a [u8]),

    Host(Effect),
    Report(Query<'a>),
}

/// A rectangle as the child gives it; a missing edge is the screen's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corners {
    pub top: Row,
    pub left: Col,
    pub bottom: Option<Row>,
    pub right: Option<Col>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printing {
    Screen,
    Line,
    /// Each line is printed as the cursor leaves it.
    Auto(bool),
    /// Everything goes to the printer instead of the screen.
    Controller,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyboardFlags {
    Push(u8),
    Pop(usize),
    Assign(u8),
    Add(u8),
    Remove(u8),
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
pub enum Query<'a> {
    /// ENQ
    Answerback,
    /// DA1, DECID
    PrimaryAttributes,
    /// DA2
    SecondaryAttributes,
    /// DA3
    UnitId,
    /// XTVERSION
    Version,
    /// DSR 5
    Status,
    /// CPR
    CursorPosition,
    /// DEC's private forms of DSR.
    Device {
        selector: u32,
        id: u32,
    },
    /// DECREQTPARM
    Parameters(u32),
    /// DECRQM
    Mode(ModeNumber),
    /// XTWINOPS
    Window(u32),
    /// DECRQCRA
    Checksum {
        page: Option<u8>,
        id: u32,
        corners: Corners,
    },
    /// DECRQSS
    Setting(&'a [u8]),
    /// DECRQPSR
    CursorState,
    TabStops,
    /// DECRQTSR
    TerminalState,
    /// DECRQTSR 2
    ColorTable,
    /// DECRQUPSS
    PreferredCharset,
    /// DECRQDE
    DisplayedExtent,
    /// XTGETTCAP
    Capabilities(&'a [u8]),
    /// XTSMGRAPHICS
    Graphics {
        item: u32,
        action: u32,
    },
    KeyboardFlags,
    /// XTQMODKEYS 4
    ModifyOtherKeys,
}

#[derive(Clone, Copy, Debug)]
pub struct ModeList<'a>(&'a Sequence);

impl ModeList<'_> {
    /// The modes that are known; the others are ignored.
    pub fn modes(self) -> impl Iterator<Item = Mode> {
        self.0.selectors().filter_map(move |number| Mode::from_number(mode_number(self.0, number)))
    }

    /// For saving and restoring, where kitty takes an empty list for all that a program may change.
    pub fn modes_or_usual(self) -> impl Iterator<Item = Mode> {
        use Mode::*;
        const USUAL: [Mode; 15] = [
            NewLine,
            Insert,
            ReverseScreen,
            BracketedPaste,
            FocusEvents,
            CursorKeys,
            CursorVisible,
            AutoWrap,
            MouseClick,
            MouseDrag,
            MouseMotion,
            MouseUtf8,
            MouseSgr,
            MouseUrxvt,
            MousePixels,
        ];
        self.modes().chain(USUAL.into_iter().filter(move |_| self.0.len() == 0))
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
            Token::Invalid => Some(Self::Print(char::REPLACEMENT_CHARACTER)),
            Token::Control(byte) | Token::EscapedControl(byte) => ansi::control(byte),
            Token::Byte(byte) => Some(Self::PrintByte(byte)),
            Token::Escape => match parser.syntax() {
                Syntax::Ansi => ansi::escape(parser.sequence()),
                Syntax::Vt52 => legacy::vt52(parser.sequence()),
                Syntax::Heath => legacy::heath(parser.sequence()),
            },
            Token::Dcs => strings::device_control(parser.sequence(), parser.string()),
            Token::Csi => ansi::control_sequence(parser.sequence()),
            Token::Osc => {
                strings::operating_system_command(parser.string(), parser.ended_with_bell())
            }
            Token::Sixel
            | Token::Regis
            | Token::KittyGraphics
            | Token::Iterm2
            | Token::StringTooLong => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PageMove {
    To(usize),
    By(isize),
}

/// DECELR, DECSLE, DECEFR and DECRQLP
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocatorOrder {
    Enable,
    SelectEvents,
    SetFilter,
    Report,
}
