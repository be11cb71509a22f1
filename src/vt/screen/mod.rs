//! The state of the text terminal. Each file beside this one adds the operations of one feature.

mod colors;
mod cursor;
mod erase;
mod execute;
mod history;
mod keyboard;
mod modes;
mod pictures;
mod print;
mod printer;
mod prompt;
mod rectangles;
mod reports;
mod resize;
mod scroll;
mod state;
mod status;
mod style;
mod tabs;
mod tally;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use colors::ColorSlot;
pub use keyboard::DecKey;
pub use printer::PrintOrder;
pub use resize::Overflow;

use super::charset::{Charset, Charsets};
use super::grid::Grid;
use super::index::Area;
use super::modes::Modes;
use super::{
    Cell, Col, Encoding, HighBytes, HostTraits, Line, LineSize, Mode, Model, Position, Reading,
    Row, Setup, Size, Style, Symbols, Syntax,
};
use crate::picture::{PixelSize, Rgb};
use history::History;
use keyboard::Keyboard;
use status::Status;
use tabs::TabStops;
use tally::Tally;

const PIXEL_BYTES_PER_LINE: usize = 128 << 10;

/// Something that left the main screen and that the host's scrollback must not miss.
#[derive(Clone, Debug)]
pub enum Departure {
    Scrolled(Line),
    /// The whole screen was erased. Some hosts keep what it showed.
    Cleared(Vec<Line>),
    HistoryErased,
}

impl Departure {
    pub fn lines(&self) -> &[Line] {
        match self {
            Self::Scrolled(line) => std::slice::from_ref(line),
            Self::Cleared(lines) => lines,
            Self::HistoryErased => &[],
        }
    }
}

/// A request that is for the host and leaves no trace on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Bell,
    Title(TitleKind, String),
    PushTitle,
    PopTitle,
    /// An OSC's number and its checked body: the clipboard, a notification and the like.
    Announce(u32, String),
}

/// In the order of OSC 0, 1 and 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TitleKind {
    Both,
    Icon,
    Window,
}

#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    at: Position,
    /// The last column was just written: the next character wraps first.
    pending_wrap: bool,
    style: Style,
    charsets: Charsets,
}

#[derive(Clone, Copy, Debug, Default)]
struct SavedCursor {
    cursor: Cursor,
    origin_mode: bool,
}

/// The main screen or the alternate one.
#[derive(Clone, Default)]
struct Buffer {
    grid: Grid,
    saved: SavedCursor,
}

/// What is waiting to be collected.
#[derive(Clone, Default)]
struct Outbox {
    departures: Vec<Departure>,
    /// The number of lines in `departures`. One with many pixels counts as several.
    backlog: usize,
    effects: Vec<Effect>,
    printing: Vec<PrintOrder>,
    replies: Vec<u8>,
}

#[derive(Clone)]
pub struct Screen {
    setup: Setup,
    host: HostTraits,
    room: Size,
    /// What the child has asked for in place of the room's.
    chosen_cols: Option<usize>,
    chosen_rows: Option<usize>,
    size: Size,
    cell_size: PixelSize,

    shown: Buffer,
    hidden: Buffer,
    status: Status,
    symbols: Symbols,
    history: History,
    /// Lines that have been painted and can be used again.
    spare_lines: Vec<Line>,

    cursor: Cursor,
    /// Where the cursor was when the main screen was last shown.
    main_cursor: Position,
    cursor_shape: u32,
    /// What SGR has selected under DOS. The cursor has how that looks.
    dos_style: Style,
    margins: Area,
    tab_stops: TabStops,
    modes: Modes,
    saved_modes: Modes,
    level: u8,
    sends_8_bit_controls: bool,
    encoding: Encoding,
    preferred_charset: Charset,
    /// The parameter of DECSACE.
    change_extent: u32,
    /// Until SPA is used, erasing need not look at each cell.
    has_guarded_cells: bool,
    autoprint: bool,
    keyboard: Keyboard,
    /// Those that the child has set.
    colors: BTreeMap<ColorSlot, Rgb>,

    last_printed: Option<char>,
    print_count: u64,
    tally: Tally,
    refresh_count: u64,
    outbox: Outbox,
}

impl Screen {
    /// The cell of a VT340, used wherever there is no host to ask.
    pub const STANDARD_CELL: PixelSize = PixelSize::new(10, 20);

    pub fn new(size: Size, setup: Setup) -> Self {
        let buffer = Buffer { grid: Grid::filled(size.rows, Line::default()), ..Buffer::default() };
        let mut screen = Self {
            setup,
            host: HostTraits::default(),
            room: size,
            chosen_cols: None,
            chosen_rows: None,
            size,
            cell_size: Self::STANDARD_CELL,
            shown: buffer.clone(),
            hidden: buffer,
            status: Status::default(),
            symbols: Symbols::default(),
            history: History::default(),
            spare_lines: Vec::new(),
            cursor: Cursor::default(),
            main_cursor: Position::default(),
            cursor_shape: 0,
            dos_style: Style::PLAIN,
            margins: size.area(),
            tab_stops: TabStops::default(),
            modes: Modes::default(),
            saved_modes: Modes::default(),
            level: 0,
            sends_8_bit_controls: false,
            encoding: Encoding::default(),
            preferred_charset: Charset::default(),
            change_extent: 0,
            has_guarded_cells: false,
            autoprint: false,
            keyboard: Keyboard::default(),
            colors: BTreeMap::new(),
            last_printed: None,
            print_count: 0,
            tally: Tally::default(),
            refresh_count: 0,
            outbox: Outbox::default(),
        };
        screen.reset_settings();
        screen
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// A child that uses 8-bit controls or the right half of the character sets does not mean
    /// its bytes as UTF-8, and neither does one that was written for DEC's own terminals.
    #[inline]
    pub fn reading(&self) -> Reading {
        let syntax = match (self.is_set(Mode::AnsiSyntax), self.setup.model) {
            (true, _) => Syntax::Ansi,
            (false, Model::H19) => Syntax::Heath,
            (false, _) => Syntax::Vt52,
        };
        let is_8_bit_terminal = self.setup.model.level() > 1 && !self.setup.model.is_modern();
        let high_bytes = match self.encoding {
            Encoding::Utf8
                if self.sends_8_bit_controls
                    || self.cursor.charsets.uses_right
                    || is_8_bit_terminal =>
            {
                HighBytes::Utf8OrBytes
            }
            Encoding::Utf8 => HighBytes::Utf8,
            Encoding::Cp437 if self.setup.model == Model::Dos => HighBytes::Dos,
            Encoding::Cp437 => HighBytes::Cp437,
            _ => HighBytes::Bytes,
        };
        Reading { syntax, high_bytes }
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn cell_size(&self) -> PixelSize {
        self.cell_size
    }

    pub fn set_cell_size(&mut self, cell_size: PixelSize) {
        self.cell_size = cell_size;
    }

    pub fn set_host_traits(&mut self, traits: HostTraits) {
        self.host = traits;
    }

    pub fn cursor(&self) -> Position {
        self.cursor.at
    }

    pub fn is_wrap_pending(&self) -> bool {
        self.cursor.pending_wrap
    }

    /// The parameter of DECSCUSR; zero is the host's own shape.
    pub fn cursor_shape(&self) -> u32 {
        self.cursor_shape
    }

    #[inline]
    pub fn is_set(&self, mode: Mode) -> bool {
        self.modes.is_set(mode)
    }

    pub fn is_alternate(&self) -> bool {
        self.is_set(Mode::AlternateScreen)
    }

    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &Line> + ExactSizeIterator {
        self.shown.grid.lines.iter()
    }

    /// The main screen's lines and cursor, even while the alternate screen shows.
    pub fn main(&self) -> (impl Iterator<Item = &Line>, Position) {
        match self.is_alternate() {
            true => (self.hidden.grid.lines.iter(), self.main_cursor),
            false => (self.shown.grid.lines.iter(), self.cursor.at),
        }
    }

    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// Grows whenever text is printed.
    pub fn print_count(&self) -> u64 {
        self.print_count
    }

    /// Grows when the alternate screen is erased, which is how programs ask for a clean slate.
    pub fn refresh_count(&self) -> u64 {
        self.refresh_count
    }

    pub fn departures(&self) -> &[Departure] {
        &self.outbox.departures
    }

    /// Whether so much is waiting that it should be collected before any more is fed.
    #[inline]
    pub fn is_backed_up(&self) -> bool {
        self.outbox.backlog >= 256 || self.outbox.effects.len() + self.outbox.printing.len() >= 256
    }

    pub fn clear_departures(&mut self) {
        self.outbox.backlog = 0;
        for departure in self.outbox.departures.drain(..) {
            match departure {
                Departure::Scrolled(line) => {
                    if let Some(mut line) = self.history.push(line, self.setup.history) {
                        line.picture = None;
                        self.spare_lines.push(line);
                    }
                }
                Departure::HistoryErased => self.history.erase(),
                Departure::Cleared(_) => {}
            }
        }
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.outbox.effects)
    }

    /// The bytes to send to the child.
    pub fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.outbox.replies)
    }

    /// Queues `bytes` for the child, in order with the screen's own answers.
    pub fn reply(&mut self, bytes: &[u8]) {
        self.outbox.replies.extend_from_slice(bytes);
    }

    #[inline]
    fn depart(&mut self, departure: Departure) {
        let weight = |line: &Line| 1 + line.pixel_bytes() / PIXEL_BYTES_PER_LINE;
        self.outbox.backlog += departure.lines().iter().map(weight).sum::<usize>().max(1);
        self.outbox.departures.push(departure);
    }

    fn inherited_line(&self) -> Line {
        Line::from_cells(vec![Cell::INHERITED; self.size.cols])
    }

    #[inline]
    fn line_mut(&mut self) -> &mut Line {
        &mut self.shown.grid[self.cursor.at.row]
    }

    #[inline]
    fn blank(&self) -> Cell {
        Cell::erased(self.cursor.style.background)
    }

    /// A line of double size holds half as many characters.
    #[inline]
    fn last_col_of(&self, row: Row) -> Col {
        match self.shown.grid[row].size {
            LineSize::Single => self.size.last_col(),
            _ => Col(self.size.cols / 2) - 1,
        }
    }

    fn clamped(&self, position: Position) -> Position {
        let row = position.row.min(self.size.last_row());
        Position { row, col: position.col.min(self.last_col_of(row)) }
    }

    fn has_side_margins(&self) -> bool {
        self.margins.cols() != self.size.area().cols()
    }

    /// Frees the clusters and links that are no longer anywhere.
    fn sweep_symbols(&mut self) {
        if !self.symbols.wants_sweep() {
            return;
        }
        let departed = self.outbox.departures.iter().flat_map(Departure::lines);
        let lines = self
            .shown
            .grid
            .lines
            .iter()
            .chain(&self.hidden.grid.lines)
            .chain(departed)
            .chain(&self.history.lines);
        let pens = [self.cursor, self.shown.saved.cursor, self.hidden.saved.cursor]
            .map(|cursor| Cell { style: cursor.style, ..Cell::BLANK });
        self.symbols.sweep(lines.flat_map(Line::cells).copied().chain(pens));
    }
}
