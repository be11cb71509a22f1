//! What a scripted host shows. avt, an independent emulator, keeps the text.

use std::collections::BTreeSet;

use super::extensions::Extensions;
use super::image::{BLACK, Image, Rect, Rgb, WHITE};
use super::pictures::{Pictures, Protocol};
use super::profile::Profile;
use super::{placeholders, tokens};

/// The private modes that start set: autowrap and the visible cursor.
const INITIAL_MODES: [u32; 2] = [7, 25];
/// DECKPAM, under the number of its private mode.
const KEYPAD: u32 = 66;
pub const ALTERNATE_SCREEN: u32 = 1049;

pub struct Display {
    pub extensions: Extensions,
    terminal: avt::Terminal,
    cell: (usize, usize),
    raw: Vec<u8>,
    parsed: usize,
    modes: BTreeSet<u32>,
    pictures: Pictures,
}

impl Display {
    pub(super) fn new((cols, rows): (usize, usize), cell: (usize, usize)) -> Self {
        Self {
            extensions: Extensions::default(),
            terminal: avt::Terminal::with_scrollback(cols, rows, None).unwrap(),
            cell,
            raw: Vec::new(),
            parsed: 0,
            modes: INITIAL_MODES.into(),
            pictures: Pictures::default(),
        }
    }

    /// Every byte received.
    pub fn raw(&self) -> &[u8] {
        &self.raw
    }

    pub fn received(&self, text: &str) -> bool {
        memchr::memmem::find(&self.raw, text.as_bytes()).is_some()
    }

    /// The rows of the history and the screen, without trailing blanks and blank rows.
    pub fn lines(&self) -> Vec<String> {
        let rows = self.terminal.screen().all_rows();
        let mut lines: Vec<_> = rows.map(|row| row.text().trim_end().to_owned()).collect();
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines
    }

    /// The index into [`Self::lines`] of the screen's top row.
    pub fn first_line_on_screen(&self) -> usize {
        self.cursor().1 - self.terminal.cursor().row
    }

    /// [`Self::lines`] without the history.
    pub fn screen(&self) -> Vec<String> {
        self.lines().into_iter().skip(self.first_line_on_screen()).collect()
    }

    pub fn text(&self) -> String {
        self.lines().join("\n")
    }

    /// The index into [`Self::lines`] of the first that contains `text`.
    pub fn line_of(&self, text: &str) -> Option<usize> {
        self.lines().iter().position(|line| line.contains(text))
    }

    /// The column, and the index into [`Self::lines`].
    pub fn cursor(&self) -> (usize, usize) {
        cursor_of(&self.terminal)
    }

    /// The cell at a column, and an index into [`Self::lines`].
    pub fn cell(&self, (col, line): (usize, usize)) -> &avt::Cell {
        &self.terminal.screen().all_rows().nth(line).expect("such a line").cells()[col]
    }

    /// The private modes that differ from how they started.
    pub fn changed_modes(&self) -> Vec<u32> {
        self.modes.symmetric_difference(&INITIAL_MODES.into()).copied().collect()
    }

    /// How the pictures on display were sent.
    pub fn protocols(&self) -> Vec<Protocol> {
        self.pictures.protocols()
    }

    /// The bytes that the costliest picture so far took.
    pub fn largest_picture(&self) -> usize {
        self.pictures.largest
    }

    /// How many Kitty images have been sent and not freed.
    pub fn stored_images(&self) -> usize {
        self.pictures.stored_count()
    }

    /// Like [`Self::pixels`], without the history.
    pub fn screen_pixels(&self) -> Image {
        let all = self.pixels();
        all.crop(Rect { top: all.height - self.terminal.size().1 * self.cell.1, ..all.area() })
    }

    pub fn has_braille(&self) -> bool {
        self.text().chars().any(|character| ('⠁'..='⣿').contains(&character))
    }

    /// The history and the screen as pixels: pictures, braille and half blocks, but no letters.
    pub fn pixels(&self) -> Image {
        let rows: Vec<_> = self.terminal.screen().all_rows().collect();
        let (width, height) = self.cell;
        let mut canvas = Image::new(self.terminal.size().0 * width, rows.len() * height);
        for (line, row) in rows.iter().enumerate() {
            for (col, cell) in row.cells().iter().enumerate() {
                let ink = cell.pen().foreground().map_or(WHITE, rgb);
                let paper = cell.pen().background().map_or(BLACK, rgb);
                for (bit, (x, y)) in BRAILLE_DOTS.into_iter().enumerate() {
                    let (x, y) = (col * 2 + x, line * 4 + y);
                    let dot = Rect {
                        left: x * width / 2,
                        top: y * height / 4,
                        right: (x + 1) * width / 2,
                        bottom: (y + 1) * height / 4,
                    };
                    canvas.fill(dot, if dots(cell.char()) >> bit & 1 == 1 { ink } else { paper });
                }
                if let Some((id, place)) = placeholders::unfold(cell)
                    && let Some(image) = self.pictures.stored(id)
                {
                    canvas.paste(&image.crop(self.pixels_of(place)), (col * width, line * height));
                }
            }
        }
        self.pictures.draw_on(&mut canvas);
        canvas
    }

    pub(super) fn resize(&mut self, cols: usize, rows: usize) {
        self.terminal.resize(cols, rows);
    }

    /// Returns the replies that `profile` has for the queries in `bytes`.
    pub(super) fn feed(&mut self, bytes: &[u8], profile: &Profile) -> String {
        let (mut raw, mut replies) = (std::mem::take(&mut self.raw), String::new());
        raw.extend(bytes);
        while let Some(token) = tokens::first(&raw[self.parsed..]) {
            self.parsed += token.len();
            if let Some(reply) = profile.reply_to(token) {
                replies += &self.fill_in(reply);
            } else if ["\x1b_", "\x1bP", "\x1b]1337"].iter().any(|start| token.starts_with(start)) {
                let (col, line) = self.cursor();
                self.pictures.receive(token, (col * self.cell.0, line * self.cell.1));
            } else {
                self.note_modes(token);
                let is_alternate = self.modes.contains(&ALTERNATE_SCREEN);
                self.extensions.note(token, is_alternate, || cursor_of(&self.terminal));
                self.print(&placeholders::fold(token));
            }
        }
        self.raw = raw;
        replies
    }

    /// As in xterm, EL does not rid a cell of its pixels.
    fn print(&mut self, token: &str) {
        if token.starts_with('\x1b') || !self.pictures.can_be_erased() {
            self.terminal.feed(token);
        } else {
            for character in token.chars() {
                if !character.is_control() {
                    self.pictures.erase(self.pixels_of(self.cursor()));
                }
                self.terminal.feed(&*character.encode_utf8(&mut [0; 4]));
            }
        }
    }

    fn pixels_of(&self, (col, line): (usize, usize)) -> Rect {
        let (width, height) = self.cell;
        let (left, top) = (col * width, line * height);
        Rect { left, top, right: left + width, bottom: top + height }
    }

    fn fill_in(&self, reply: &str) -> String {
        let (cursor, (cols, rows)) = (self.terminal.cursor(), self.terminal.size());
        let fields = [
            ("{row}", cursor.row + 1),
            // avt puts a cursor that is about to wrap beyond the last column.
            ("{col}", cols.min(cursor.col + 1)),
            ("{width}", cols * self.cell.0),
            ("{height}", rows * self.cell.1),
            ("{cell_width}", self.cell.0),
            ("{cell_height}", self.cell.1),
        ];
        fields
            .iter()
            .fold(reply.to_owned(), |reply, (name, value)| reply.replace(name, &value.to_string()))
    }

    fn note_modes(&mut self, token: &str) {
        let modes = match token.strip_prefix("\x1b[?").and_then(|t| t.strip_suffix(['h', 'l'])) {
            Some(list) => list.split(';').map(|mode| mode.parse().unwrap()).collect(),
            None if ["\x1b=", "\x1b>"].contains(&token) => vec![KEYPAD],
            None => return,
        };
        if token.ends_with(['h', '=']) {
            self.modes.extend(modes);
        } else {
            self.modes.retain(|mode| !modes.contains(mode));
        }
        self.pictures.show_screen(self.modes.contains(&ALTERNATE_SCREEN));
    }
}

fn cursor_of(terminal: &avt::Terminal) -> (usize, usize) {
    let history = terminal.screen().all_rows().count() - terminal.size().1;
    (terminal.cursor().col, history + terminal.cursor().row)
}

/// Where each bit of a braille character lies in its cell.
const BRAILLE_DOTS: [(usize, usize); 8] =
    [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];

/// The braille dots that `character` covers.
fn dots(character: char) -> u8 {
    match character {
        '⠀'..='⣿' => character as u8,
        '▀' => dots('⠛'),
        '▄' => dots('⣤'),
        '█' => dots('⣿'),
        _ => 0,
    }
}

fn rgb(color: avt::Color) -> Rgb {
    match color {
        avt::Color::Indexed(index @ 0..16) => [1, 2, 4].map(|bit| 255 * u8::from(index & bit != 0)),
        avt::Color::Indexed(index @ 16..232) => {
            [36, 6, 1].map(|step| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / step % 6)])
        }
        avt::Color::Indexed(grey) => [8 + 10 * (grey - 232); 3],
        avt::Color::RGB(color) => [color.r, color.g, color.b],
    }
}
