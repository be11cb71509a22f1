//! The state of the text terminal. Each file beside this one adds the operations of one feature.

mod colors;
mod common_run;
mod cursor;
mod drawn_cells;
mod erase;
mod execute;
mod history;
mod keyboard;
mod locator;
mod modes;
mod page_memory;
mod pictures;
mod print;
mod printer;
mod prompt;
mod rectangles;
mod reports;
mod resize;
mod scroll;
mod soft_fonts;
mod state;
mod status;
mod style;
mod tabs;
mod tally;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::ColorSlot;
pub use keyboard::{DecKey, from_hex};
pub use locator::LocatorEvent;
pub use reports::UNDERLINE_CAPABILITIES;
pub use resize::Overflow;
pub use tally::Scroll;

use super::charset::{Charset, Charsets};
use super::grid::Grid;
use super::index::Area;
use super::modes::Modes;
use super::soft_font::SoftFonts;
use super::{
    Cell, Col, Encoding, HighBytes, HostTraits, Line, LineSize, Mode, Model, Output, Position,
    Reading, Row, Setup, Share, Size, Style, Symbols, Syntax,
};
use crate::picture::{PixelSize, Rgb};
use history::History;
use keyboard::Keyboard;
use locator::Locator;
use page_memory::PageMemory;
use status::Status;
use tabs::TabStops;
use tally::Tally;

/// So many departed lines, or so many outputs, should be collected before more is fed.
const MAX_BACKLOG: usize = 256;

/// Something that left the main screen and that the host's scrollback must not miss.
#[derive(Clone, Debug)]
pub enum ScrollbackChange {
    Scrolled(Line),
    /// The whole screen was erased. Some hosts keep what it showed.
    Cleared(Vec<Line>),
    HistoryErased,
}

impl ScrollbackChange {
    pub fn lines(&self) -> &[Line] {
        match self {
            Self::Scrolled(line) => std::slice::from_ref(line),
            Self::Cleared(lines) => lines,
            Self::HistoryErased => &[],
        }
    }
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

/// Everything that decides which characters bytes stand for.
#[derive(Clone, Copy, Debug)]
pub struct Decoding {
    charsets: Charsets,
    encoding: Encoding,
    sends_8_bit_controls: bool,
}

/// The main screen or the alternate one.
#[derive(Clone, Default)]
struct Buffer {
    grid: Grid,
    saved: SavedCursor,
    clear_count: u64,
}

/// What is waiting to be collected.
#[derive(Clone, Default)]
struct Outbox {
    scrollback_changes: Vec<ScrollbackChange>,
    /// The number of lines in `scrollback_changes`.
    backlog: usize,
    outputs: Vec<Output>,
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
    /// Until one is printed, no line need be searched for them.
    may_have_placeholders: bool,
    soft_fonts: SoftFonts,
    may_have_drawn_cells: bool,
    /// Across and down, while characters are large.
    next_part: Option<(Share, Share)>,
    pages: PageMemory,
    locator: Locator,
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
            may_have_placeholders: false,
            soft_fonts: SoftFonts::default(),
            may_have_drawn_cells: false,
            next_part: None,
            pages: PageMemory::default(),
            locator: Locator::default(),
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
            Encoding::Utf8 if self.sends_8_bit_controls || is_8_bit_terminal => {
                HighBytes::Utf8OrBytes
            }
            Encoding::Utf8 if self.cursor.charsets.uses_right => HighBytes::Utf8OrCharacters,
            Encoding::Windows1252 => HighBytes::Windows1252,
            Encoding::Utf8 => HighBytes::Utf8,
            Encoding::Cp437 if self.setup.model == Model::Dos => HighBytes::Dos,
            Encoding::Cp437 => HighBytes::Cp437,
            _ => HighBytes::Bytes,
        };
        Reading {
            syntax,
            high_bytes,
            has_images: self.setup.has_images(),
            has_regis: self.setup.model.has_regis(),
            upper_half: self.setup.dos.upper_half,
        }
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn decoding(&self) -> Decoding {
        Decoding {
            charsets: self.cursor.charsets,
            encoding: self.encoding,
            sends_8_bit_controls: self.sends_8_bit_controls,
        }
    }

    pub fn restore_decoding(&mut self, decoding: Decoding) {
        self.cursor.charsets = decoding.charsets;
        self.encoding = decoding.encoding;
        self.sends_8_bit_controls = decoding.sends_8_bit_controls;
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

    pub fn host_traits(&self) -> HostTraits {
        self.host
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
        self.displayed_page().lines.iter()
    }

    /// The main screen's lines and cursor, even while the alternate screen shows.
    pub fn main(&self) -> (impl Iterator<Item = &Line>, Position) {
        match self.is_alternate() {
            true => (self.hidden.grid.lines.iter(), self.main_cursor),
            false => (self.displayed_page().lines.iter(), self.cursor.at),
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

    /// How often the screen that shows has been erased whole.
    pub fn clear_count(&self) -> u64 {
        self.shown.clear_count
    }

    pub fn scrollback_changes(&self) -> &[ScrollbackChange] {
        &self.outbox.scrollback_changes
    }

    /// Whether so much is waiting that it should be collected before any more is fed.
    #[inline]
    pub fn is_backed_up(&self) -> bool {
        self.outbox.backlog >= MAX_BACKLOG || self.outbox.outputs.len() >= MAX_BACKLOG
    }

    pub fn commit_scrollback(&mut self) {
        self.outbox.backlog = 0;
        for change in self.outbox.scrollback_changes.drain(..) {
            match change {
                ScrollbackChange::Scrolled(line) => {
                    if let Some(mut line) = self.history.push(line, self.setup.history) {
                        line.slices = None;
                        self.spare_lines.push(line);
                    }
                }
                ScrollbackChange::HistoryErased => self.history.erase(),
                ScrollbackChange::Cleared(_) => {}
            }
        }
    }

    pub fn take_outputs(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.outbox.outputs)
    }

    /// Queues `bytes` for the child, in order with the screen's own answers.
    pub fn reply(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.emit(Output::Reply(bytes.to_vec()));
        }
    }

    fn emit(&mut self, output: Output) {
        super::output::enqueue(&mut self.outbox.outputs, output);
    }

    #[inline]
    fn change_scrollback(&mut self, change: ScrollbackChange) {
        self.outbox.backlog += change.lines().len().max(1);
        self.outbox.scrollback_changes.push(change);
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
        let departed = self.outbox.scrollback_changes.iter().flat_map(ScrollbackChange::lines);
        let lines = self
            .shown
            .grid
            .lines
            .iter()
            .chain(&self.hidden.grid.lines)
            .chain(departed)
            .chain(self.pages.other_lines())
            .chain(&self.history.lines);
        let pens = [self.cursor, self.shown.saved.cursor, self.hidden.saved.cursor]
            .map(|cursor| Cell { style: cursor.style, ..Cell::BLANK });
        self.symbols.sweep(lines.flat_map(Line::cells).copied().chain(pens));
    }
}
