//! Builds the bytes of a frame, and tracks the host's cursor and pen as they will leave them.

use std::io::Write;

use super::marks::UNKNOWN;
use super::sgr;
use crate::host::Capabilities;
use crate::host::ColorDepth;
use crate::host::protocols::placeholders;
use crate::vt::{Cell, Col, Content, Row, Size, Style, Symbols, Underline};

const NO_WRAP: &[u8] = b"\x1b[?7l";
const WRAP: &[u8] = b"\x1b[?7h";

#[derive(Clone, Copy, Debug, Default)]
pub struct HostCursor {
    pub row: Row,
    /// The lowest row that is known to exist. Rows below it are reached by line feeds.
    pub reached: Row,
    /// The host's row that our first is presumably in. Only the mouse needs to know.
    pub top: Row,
}

/// On the main screen every move is relative. That needs no knowledge of where the cursor really
/// is, and goes on working when the host scrolls, rewraps or clears behind our back.
pub struct Writer {
    pub out: Vec<u8>,
    size: Size,
    host_rows: usize,
    row: Row,
    /// Unknown after a character whose width hosts disagree on. One past the last column stands
    /// for a pending wrap.
    col: Option<Col>,
    reached: Row,
    top: Row,
    absolute: bool,
    pen: Style,
    depth: ColorDepth,
    has_underline_styles: bool,
    has_known_letters: bool,
    /// Complex letters are being written. The host may find them wider, and so must not wrap.
    is_in_words: bool,
}

impl Writer {
    pub fn new(size: Size) -> Self {
        Self {
            out: Vec::new(),
            size,
            host_rows: size.rows,
            row: Row(0),
            col: None,
            reached: Row(0),
            top: Row(0),
            absolute: false,
            pen: Style::PLAIN,
            depth: ColorDepth::Direct,
            has_underline_styles: true,
            has_known_letters: false,
            is_in_words: false,
        }
    }

    /// For the host's main screen.
    pub fn assume(&mut self, HostCursor { row, reached, top }: HostCursor, host: Size) {
        self.row = row;
        self.col = None;
        self.reached = reached;
        self.top = top;
        self.absolute = false;
        self.host_rows = host.rows;
    }

    /// For its alternate screen.
    pub fn use_absolute_moves(&mut self, host: Size) {
        self.assume(HostCursor { reached: host.last_row(), ..HostCursor::default() }, host);
        self.absolute = true;
    }

    pub fn set_size(&mut self, size: Size) {
        self.size = size;
        self.reached = self.reached.min(size.last_row());
    }

    pub fn fit_to(&mut self, capabilities: Capabilities) {
        self.depth = capabilities.depth;
        self.has_underline_styles = capabilities.has_underline_styles;
        self.has_known_letters = capabilities.has_known_letters;
    }

    pub fn is_on_main_screen(&self) -> bool {
        !self.absolute
    }

    pub fn host_cursor(&self) -> HostCursor {
        HostCursor {
            row: self.row,
            reached: self.reached,
            top: self.top.min(Row(self.host_rows - 1) - self.reached.0),
        }
    }

    /// After writing in a line of double size, whose end comes early.
    pub fn forget_column(&mut self) {
        self.col = None;
    }

    #[inline]
    pub fn raw(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }

    #[inline]
    pub fn move_to(&mut self, row: Row, col: Col) {
        if row != self.row || self.col != Some(col) {
            self.travel(row, col);
        }
    }

    fn travel(&mut self, row: Row, col: Col) {
        if self.absolute && (row != self.row || self.col.is_none()) {
            let _ = write!(self.out, "\x1b[{};{}H", row.0 + 1, col.0 + 1);
            self.row = row;
            self.col = Some(col);
            return;
        }
        if row < self.row {
            self.control_sequence(self.row.0 - row.0, b'A');
        } else if self.row < row.min(self.reached) {
            self.control_sequence(row.min(self.reached).0 - self.row.0, b'B');
        }
        if !self.absolute {
            (self.reached.0..row.0).for_each(|_| self.new_line());
        }
        self.row = row;
        self.reached = self.reached.max(row);
        match self.col.replace(col) {
            Some(old) if old == col => {}
            _ if col == Col(0) => self.out.push(b'\r'),
            Some(old) if old == col + 1 && old <= self.size.last_col() => self.out.push(0x08),
            _ => self.control_sequence(col.0 + 1, b'G'),
        }
    }

    /// Makes sure that the host has `row`.
    pub fn reach(&mut self, row: Row) {
        if row > self.reached {
            self.move_to(row, Col(0));
        }
    }

    /// Scrolls the top line into the host's history.
    #[inline]
    pub fn scroll(&mut self) {
        if self.row != self.size.last_row() {
            self.travel(self.size.last_row(), Col(0));
        }
        self.top = self.top + 1;
        self.new_line();
    }

    /// Notes that the host is about to wrap into the next row, or to scroll if there is none.
    pub fn expect_wrap(&mut self) {
        self.row = (self.row + 1).min(self.size.last_row());
        self.col = Some(Col(0));
        self.reached = self.reached.max(self.row);
    }

    pub fn is_wrap_pending_in(&self, row: Row) -> bool {
        self.row == row && self.col == Some(Col(self.size.cols))
    }

    /// ED 2, after which the top row is certainly row zero.
    pub fn clear_screen(&mut self) {
        self.reset_pen();
        self.raw(b"\x1b[H\x1b[2J");
        self.row = Row(0);
        self.col = Some(Col(0));
        self.reached = self.size.last_row();
        self.top = Row(0);
    }

    pub fn erase_to_end(&mut self, row: Row, col: Col) {
        self.move_to(row, col);
        self.reset_pen();
        self.raw(b"\x1b[K");
    }

    /// Row by row, because ED from the top row would make tmux copy the screen to its history.
    pub fn erase_down_from(&mut self, top: Row) {
        (top.0..self.host_rows).for_each(|row| self.erase_to_end(Row(row), Col(0)));
    }

    /// ECH.
    pub fn erase_cells(&mut self, row: Row, col: Col, count: usize) {
        self.move_to(row, col);
        self.reset_pen();
        self.control_sequence(count, b'X');
    }

    /// Writes `cells` from the first column on, if they are all plain ASCII. Copying first and
    /// taking that back spares a second pass over them.
    #[inline]
    pub fn try_plain_ascii(&mut self, row: Row, cells: &[Cell]) -> bool {
        if cells.first().is_none_or(|first| first.beyond_plain_ascii() != 0) {
            return false;
        }
        self.move_to(row, Col(0));
        self.reset_pen();
        let (start, mut beyond) = (self.out.len(), 0);
        self.out.resize(start + cells.len(), 0);
        for (byte, cell) in self.out[start..].iter_mut().zip(cells) {
            (*byte, beyond) = (cell.content.low_byte(), beyond | cell.beyond_plain_ascii());
        }
        if beyond == 0 {
            self.col = Some(Col(cells.len()))
        } else {
            self.out.truncate(start)
        }
        beyond == 0
    }

    /// Writes `cells`, which hold no half of a wide character, from `col` on.
    #[inline]
    pub fn put_cells(&mut self, row: Row, col: Col, cells: &[Cell], symbols: &Symbols) {
        self.move_to(row, col);
        let mut index = 0;
        while let Some(first) = cells.get(index) {
            self.set_pen_for(*first, symbols);
            if self.is_in_words && self.ends_words(&cells[index..], col + index) {
                self.end_words();
                self.col = None;
            }
            let follows_joinable = index > 0 && self.col.is_none();
            if !(follows_joinable && self.joins_previous(first.content, symbols)) {
                self.move_to(row, col + index);
            }
            let end = if self.is_in_words { cells.len().min(index + 1) } else { cells.len() };
            match self.put_run(&cells[index..end]) {
                0 => {
                    index += 1 + usize::from(first.content.is_wide());
                    self.put_character(first.content, col + index, symbols);
                }
                width => {
                    index += width;
                    self.col = Some(col + index);
                }
            }
        }
        self.end_words();
    }

    /// Whether `cells`, from `col` on, belong in their own columns wherever the words before have ended.
    fn ends_words(&self, cells: &[Cell], col: Col) -> bool {
        let is_space =
            |index: usize| cells.get(index).is_some_and(|cell| cell.content == Content::SPACE);
        let is_rule = matches!(cells[0].content.character(), Some('\u{2500}'..='\u{259f}'));
        is_space(0) && is_space(1) || is_rule || col.0 + 2 >= self.size.cols
    }

    fn end_words(&mut self) {
        if std::mem::take(&mut self.is_in_words) {
            self.raw(WRAP);
        }
    }

    /// A placeholder's colour is its image's id, which must not be rounded.
    #[inline]
    fn set_pen_for(&mut self, cell: Cell, symbols: &Symbols) {
        let mut style = cell.style;
        if self.depth != ColorDepth::Direct || !self.has_underline_styles {
            style = self.limited(style);
            if cell.content.tag().is_some() {
                style.foreground = cell.style.foreground;
            }
        }
        if style != self.pen {
            sgr::change(self.pen, style, symbols, self.has_underline_styles, &mut self.out);
            self.pen = style;
        }
    }

    /// HT from `col`. The host's stops may not be ours.
    pub fn tab(&mut self, row: Row, col: Col) {
        self.move_to(row, col);
        self.raw(b"\t");
        self.col = None;
    }

    /// A line feed from `row`, if there is one below it. Only that makes an old kitty forget a wrap.
    pub fn break_line(&mut self, row: Row) {
        if row < self.reached {
            self.move_to(row, Col(0));
            self.new_line();
            self.row = row + 1;
        }
    }

    /// Writes the leading characters that are of one style and of a width that all hosts agree on.
    /// Returns how many cells they take.
    #[inline]
    fn put_run(&mut self, cells: &[Cell]) -> usize {
        let mut width = 0;
        while let Some(cell) = cells.get(width).filter(|cell| cell.style == cells[0].style) {
            if let Some(byte) = cell.content.ascii() {
                self.out.push(byte);
            } else if let Some(character) =
                cell.content.character().filter(|&character| has_agreed_width(character))
            {
                let (mut buffer, end) = ([0; 4], self.out.len() + character.len_utf8());
                character.encode_utf8(&mut buffer);
                // A copy of a fixed length needs no call.
                self.out.extend_from_slice(&buffer);
                self.out.truncate(end);
            } else {
                break;
            }
            width += 1 + usize::from(cell.content.is_wide());
        }
        width
    }

    /// Writes a character that is not ASCII and by our count ends before `end`.
    #[inline]
    fn put_character(&mut self, content: Content, end: Col, symbols: &Symbols) {
        // A cell that we know nothing of is written as a space.
        if let Some(number) = content.tag().filter(|_| content != UNKNOWN.content) {
            self.col = Some(end);
            return placeholders::write(number, &mut self.out);
        }
        let mut buffer = [0; 4];
        let character = content.character();
        let text = symbols
            .cluster(content)
            .unwrap_or_else(|| character.unwrap_or(' ').encode_utf8(&mut buffer));
        if self.has_sure_width(text) {
            self.raw(text.as_bytes());
            self.col = Some(end);
            return;
        }
        // The host lays a word out as it likes, for a move inside it would tear it apart.
        if text.chars().any(is_complex_letter) && end.0 + 1 < self.size.cols {
            if !std::mem::replace(&mut self.is_in_words, true) {
                self.raw(NO_WRAP);
            }
            self.raw(text.as_bytes());
            self.col = Some(end);
            return;
        }
        self.end_words();
        // If the host finds it narrower than we do, nothing old must stay beside it.
        if content.is_wide() && self.col.is_some() {
            let _ = write!(self.out, "  \x1b[{}G", end.0 - 1);
        }
        if end.0 + 1 < self.size.cols {
            self.raw(text.as_bytes());
            self.col = None;
        } else {
            // If the host finds it wider than we do, it must not wrap: every later row would be off.
            let _ = write!(self.out, "\x1b[?7l{text}\x1b[?7h");
            self.col = None;
        }
    }

    /// Whether the host moves its cursor past `cell` as we do.
    pub fn is_predictable(&self, cell: Cell, symbols: &Symbols) -> bool {
        let mut text = String::new();
        symbols.push_text(cell.content, &mut text);
        self.has_sure_width(&text)
    }

    fn has_sure_width(&self, text: &str) -> bool {
        text.chars().all(|letter| {
            has_agreed_width(letter) || self.has_known_letters && is_complex_letter(letter)
        })
    }

    /// Whether a host may draw `content` and what was just written as one emoji. A cursor move
    /// between them would prevent that.
    fn joins_previous(&self, content: Content, symbols: &Symbols) -> bool {
        let first = content.character().or_else(|| symbols.cluster(content)?.chars().next());
        self.out.ends_with("\u{200d}".as_bytes())
            || matches!(first, Some('\u{1f3fb}'..='\u{1f3ff}' | '\u{1f1e6}'..='\u{1f1ff}'))
    }

    #[inline]
    pub fn reset_pen(&mut self) {
        if self.pen != Style::PLAIN {
            sgr::reset(self.pen, &mut self.out);
            self.pen = Style::PLAIN;
        }
    }

    fn limited(&self, mut style: Style) -> Style {
        style.foreground = self.depth.reduce(style.foreground);
        style.background = self.depth.reduce(style.background);
        // A host that does not know `4:3` would show no underline at all.
        if !self.has_underline_styles
            && !matches!(style.attributes.underline(), Underline::None | Underline::Double)
        {
            style.attributes.set_underline(Underline::Single);
        }
        style
    }

    /// A host fills a line that scrolls in with the pen's colours.
    #[inline]
    fn new_line(&mut self) {
        self.reset_pen();
        self.raw(b"\r\n");
        self.col = Some(Col(0));
    }

    fn control_sequence(&mut self, count: usize, final_byte: u8) {
        self.raw(b"\x1b[");
        if count != 1 {
            self.raw(itoa::Buffer::new().format(count).as_bytes());
        }
        self.out.push(final_byte);
    }
}

/// Characters whose width has been the same in every version of Unicode and on every host.
#[inline]
fn has_agreed_width(character: char) -> bool {
    ('\u{4e00}'..='\u{9fff}').contains(&character)
        || matches!(character,
        ' '..='\u{ac}' | '\u{ae}'..='\u{52f}' | '\u{1e00}'..='\u{1fff}' | '\u{2010}'..='\u{2027}'
        | '\u{2190}'..='\u{22ff}' | '\u{2500}'..='\u{25fc}' | '\u{2800}'..='\u{28ff}'
        | '\u{3000}'..='\u{3029}' | '\u{3041}'..='\u{30ff}'
        | '\u{ac00}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' | '\u{fffd}')
}

/// Of the scripts from Hebrew to Hangul's parts, where hosts join letters and marks in their own ways.
#[inline]
pub fn is_complex_letter(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{590}'..='\u{1cff}' | '\u{a800}'..='\u{abff}' | '\u{d7b0}'..='\u{d7ff}'
        | '\u{10a00}'..='\u{11fff}')
}
