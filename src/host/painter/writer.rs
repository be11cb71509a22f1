//! Builds the bytes of a frame, and tracks the host's cursor and pen as they will leave them.

use std::io::Write;

use super::sgr;
use crate::vt::{Cell, Col, Content, Row, Size, Style, Symbols};

/// On the main screen every move is relative. That needs no knowledge of where the cursor really
/// is, and goes on working when the host scrolls, rewraps or clears behind our back.
pub struct Writer {
    pub out: Vec<u8>,
    size: Size,
    row: Row,
    /// Unknown after a character whose width hosts disagree on. One past the last column stands
    /// for a pending wrap.
    col: Option<Col>,
    /// The lowest row that is known to exist. Rows below it are reached by line feeds.
    reached: Row,
    absolute: bool,
    pen: Style,
}

impl Writer {
    pub fn new(size: Size) -> Self {
        Self {
            out: Vec::new(),
            size,
            row: Row(0),
            col: None,
            reached: Row(0),
            absolute: false,
            pen: Style::PLAIN,
        }
    }

    /// Takes the host's cursor to be in `row` of a screen that goes at least down to `reached`.
    pub fn assume(&mut self, size: Size, row: Row, reached: Row) {
        (self.size, self.row, self.col, self.reached) = (size, row, None, reached.max(row));
    }

    pub fn row(&self) -> Row {
        self.row
    }

    pub fn reached(&self) -> Row {
        self.reached
    }

    pub fn use_absolute_moves(&mut self, absolute: bool) {
        (self.absolute, self.col) = (absolute, None);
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
            (self.row, self.col) = (row, Some(col));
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
        (self.row, self.reached) = (row, self.reached.max(row));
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
        self.new_line();
    }

    /// Notes that the host is about to wrap into the next row, or to scroll if there is none.
    pub fn expect_wrap(&mut self) {
        self.row = (self.row + 1).min(self.size.last_row());
        (self.col, self.reached) = (Some(Col(0)), self.reached.max(self.row));
    }

    pub fn is_wrap_pending_in(&self, row: Row) -> bool {
        self.row == row && self.col == Some(Col(self.size.cols))
    }

    /// ED 2, after which the top row is certainly row zero.
    pub fn clear_screen(&mut self) {
        self.reset_pen();
        self.raw(b"\x1b[H\x1b[2J");
        (self.row, self.col, self.reached) = (Row(0), Some(Col(0)), self.size.last_row());
    }

    pub fn erase_to_end(&mut self, row: Row, col: Col) {
        self.move_to(row, col);
        self.reset_pen();
        self.raw(b"\x1b[K");
    }

    /// Writes `cells`, which hold no half of a wide character, from `col` on.
    #[inline]
    pub fn put_cells(&mut self, row: Row, col: Col, cells: &[Cell], symbols: &Symbols) {
        self.move_to(row, col);
        let mut index = 0;
        while let Some(first) = cells.get(index) {
            self.set_pen(first.style, symbols);
            let is_plain =
                |cell: &&Cell| cell.style == first.style && cell.content.ascii().is_some();
            let plain = cells[index..].iter().take_while(is_plain).count();
            let width = if plain > 0 { plain } else { 1 + usize::from(first.content.is_wide()) };
            let follows_joinable = index > 0 && self.col.is_none();
            if !(follows_joinable && plain == 0 && self.joins_previous(first.content, symbols)) {
                self.move_to(row, col + index);
            }
            if plain > 0 {
                self.out.extend(
                    cells[index..index + plain]
                        .iter()
                        .map(|cell| cell.content.ascii().unwrap_or(b' ')),
                );
                self.col = Some(col + index + plain);
            } else {
                self.put_character(first.content, col + index + width, symbols);
            }
            index += width;
        }
    }

    /// Writes a character that is not ASCII and by our count ends before `end`.
    #[inline]
    fn put_character(&mut self, content: Content, end: Col, symbols: &Symbols) {
        let mut buffer = [0; 4];
        let character = content.character();
        let text = symbols
            .cluster(content)
            .unwrap_or_else(|| character.unwrap_or(' ').encode_utf8(&mut buffer));
        if text.chars().all(has_agreed_width) {
            self.raw(text.as_bytes());
            self.col = Some(end);
        } else if end.0 + 1 < self.size.cols {
            self.raw(text.as_bytes());
            self.col = None;
        } else {
            // If the host finds it wider than we do, it must not wrap: every later row would be off.
            let _ = write!(self.out, "\x1b[?7l{text}\x1b[?7h");
            self.col = None;
        }
    }

    /// Whether every host moves its cursor past `cell` as we do.
    pub fn is_predictable(&self, cell: Cell, symbols: &Symbols) -> bool {
        let mut text = String::new();
        symbols.push_text(cell.content, &mut text);
        text.chars().all(has_agreed_width)
    }

    /// Whether a host may draw `content` and what was just written as one emoji. A cursor move
    /// between them would prevent that.
    fn joins_previous(&self, content: Content, symbols: &Symbols) -> bool {
        let first = content.character().or_else(|| symbols.cluster(content)?.chars().next());
        self.out.ends_with("\u{200d}".as_bytes())
            || matches!(first, Some('\u{1f3fb}'..='\u{1f3ff}' | '\u{1f1e6}'..='\u{1f1ff}'))
    }

    #[inline]
    pub fn set_pen(&mut self, style: Style, symbols: &Symbols) {
        if style != self.pen {
            sgr::change(self.pen, style, symbols, &mut self.out);
            self.pen = style;
        }
    }

    #[inline]
    pub fn reset_pen(&mut self) {
        if self.pen != Style::PLAIN {
            sgr::reset(self.pen, &mut self.out);
            self.pen = Style::PLAIN;
        }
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
    matches!(character,
        ' '..='\u{ac}' | '\u{ae}'..='\u{52f}' | '\u{1e00}'..='\u{1fff}' | '\u{2010}'..='\u{2027}'
        | '\u{2190}'..='\u{22ff}' | '\u{2500}'..='\u{25fc}' | '\u{2800}'..='\u{28ff}'
        | '\u{3000}'..='\u{3029}' | '\u{3041}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}'
        | '\u{ac00}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' | '\u{fffd}')
}
