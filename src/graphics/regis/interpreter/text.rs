//! `T` and `L`: text, and the alphabets that a program loads.

use font8x8::{BASIC_FONTS, LATIN_FONTS, UnicodeFonts};

use super::{Error, Interpreter};
use crate::ascii::{BS, CR, DEL, HT, LF};
use crate::graphics::regis::addressing::direction;
use crate::graphics::regis::options::{Arguments, Position};
use crate::graphics::regis::plane::{self, BASELINE, Spot};
use crate::graphics::regis::writing::{Style, Tile};
use crate::picture::regis_page::point_at;
use crate::picture::{Drawing, Element, Operation, Pattern, Pen, font};
use crate::vt::Charset;

const ROWS: usize = 10;
const MAX_NAME: usize = 10;
const MAX_UNIT: Spot = (128.0, 2560.0);

/// From the top, with the high bit on the left.
type Glyph = [u8; ROWS];
const NOT_LOADED: Glyph = [u8::MAX; ROWS];

#[derive(Clone, Copy)]
struct Options {
    /// The cell that a character is given, and the part of it that the glyph is scaled to.
    display: Spot,
    unit: Spot,
    spacing: Spot,
    /// In eighths of a turn.
    direction: u8,
    /// In degrees to the right.
    slant: i8,
    alphabet: usize,
    left_half: Charset,
    right_half: Charset,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            display: (9.0, 20.0),
            unit: (8.0, 20.0),
            spacing: (9.0, 0.0),
            direction: 0,
            slant: 0,
            alphabet: 0,
            left_half: Charset::Ascii,
            right_half: Charset::Latin1,
        }
    }
}

impl Options {
    /// The pixel that lies `right` and `down` from `corner`, as the glyph is turned.
    fn place(&self, corner: Spot, (right, down): Spot) -> Spot {
        let (along, across) = (direction(self.direction), direction(self.direction + 6));
        (corner.0 + right * along.0 + down * across.0, corner.1 + right * along.1 + down * across.1)
    }

    /// The same within a glyph, which leans from its top.
    fn place_slanted(&self, corner: Spot, (right, down): Spot) -> Spot {
        self.place(corner, (right - down * f32::from(self.slant).to_radians().tan(), down))
    }

    /// The corners of the pixels from `start` up to `end`, as far as they are in the display cell.
    fn outline(&self, corner: Spot, start: Spot, end: Spot) -> Option<[Spot; 4]> {
        let (right, bottom) = (end.0.min(self.display.0) - 1.0, end.1.min(self.display.1) - 1.0);
        let corners = [start, (right, start.1), (right, bottom), (start.0, bottom)];
        (start.0 <= right && start.1 <= bottom)
            .then(|| corners.map(|at| self.place_slanted(corner, at)))
    }

    fn set_standard_size(&mut self, size: f32) {
        let (width, height) =
            if size < 2.0 { (1.0, 10.0 * (size + 1.0)) } else { (size, 15.0 * size) };
        self.display = (9.0 * width, height);
        self.unit = (8.0 * width, height);
        self.spacing = self.place((0.0, 0.0), (self.display.0, 0.0));
    }

    fn set_unit(&mut self, (width, height): Spot) {
        let rounded =
            |side: f32, step: f32, most: f32| ((side / step).floor() * step).clamp(step, most);
        self.unit = (rounded(width, 8.0, MAX_UNIT.0), rounded(height, 5.0, MAX_UNIT.1));
    }
}

#[derive(Clone, Default)]
struct Alphabet {
    name: Vec<u8>,
    /// By code, once any has been loaded.
    glyphs: Vec<Glyph>,
}

/// The glyph that hexadecimal digits are going to.
#[derive(Clone, Copy)]
struct Loading {
    code: u8,
    row: usize,
    has_digit: bool,
}

#[derive(Clone, Default)]
pub struct Text {
    pub is_utf8: bool,
    options: Options,
    saved: Vec<Options>,
    /// Alphabets 1 to 3, and which of them `L` loads.
    alphabets: [Alphabet; 3],
    loaded_alphabet: usize,
    loading: Option<Loading>,
    /// Where CR goes back to, in pixels.
    line_start: Option<Spot>,
    /// The first bytes of a character in UTF-8.
    unfinished: Vec<u8>,
}

impl Text {
    pub fn only_alphabets(self) -> Self {
        Self { alphabets: self.alphabets, ..Self::default() }
    }

    pub fn begin_command(&mut self) {
        self.loading = None;
        self.line_start = None;
    }

    pub fn set_spacing(&mut self, spacing: Position) {
        self.options.spacing = spacing.numbers((0.0, 0.0));
    }

    pub fn name_being_loaded(&self) -> &[u8] {
        &self.alphabets[self.loaded_alphabet].name
    }

    pub fn begin_loading(&mut self, code: u8) {
        let glyphs = &mut self.alphabets[self.loaded_alphabet].glyphs;
        glyphs.resize(128, NOT_LOADED);
        glyphs[usize::from(code % 128)] = [0; ROWS];
        self.loading = Some(Loading { code: code % 128, row: 0, has_digit: false });
    }

    /// Returns false if `byte` is no part of a glyph.
    pub fn load(&mut self, byte: u8) -> bool {
        let Some(loading) = &mut self.loading else { return false };
        let glyph = &mut self.alphabets[self.loaded_alphabet].glyphs[usize::from(loading.code)];
        let digit = char::from(byte).to_digit(16);
        if let Some((digit, row)) = digit.zip(glyph.get_mut(loading.row)) {
            *row = *row << 4 | digit as u8;
        }
        let is_part = digit.is_some() || byte == b',';
        loading.row += usize::from(is_part && loading.has_digit);
        loading.has_digit = digit.is_some() && !loading.has_digit;
        is_part
    }

    /// The top eight rows of a character, for shading.
    pub fn tile(&self, code: u8) -> Tile {
        let built_in = || {
            let character = self.character(code);
            BASIC_FONTS.get(character).or_else(|| LATIN_FONTS.get(character)).unwrap_or_default()
        };
        let loaded = |glyph: Glyph| std::array::from_fn(|row| glyph[row].reverse_bits());
        let (width, height) = self.options.unit;
        let stretch = ((width / 8.0) as u8, ((height / ROWS as f32).round() as u8).max(1));
        Tile { dots: Pattern(self.loaded_glyph(code).map_or_else(built_in, loaded)), stretch }
    }

    fn character(&self, code: u8) -> char {
        if code.is_ascii() { self.options.left_half } else { self.options.right_half }
            .character(code % 128)
    }

    /// `None` in the built-in alphabet.
    fn loaded_glyph(&self, code: u8) -> Option<Glyph> {
        let glyphs = &self.alphabets[self.options.alphabet.checked_sub(1)?].glyphs;
        Some(glyphs.get(usize::from(code % 128)).copied().unwrap_or(NOT_LOADED))
    }
}

/// What a cell shows.
#[derive(Clone, Copy)]
enum Shape {
    Character(char),
    Loaded(Glyph),
}

impl Interpreter {
    pub fn is_within_character(&self) -> bool {
        !self.text.unfinished.is_empty()
    }

    pub(super) fn set_load_option(&mut self, option: u8, arguments: Arguments) {
        match (option, arguments.whole_number()) {
            (b'A', Some(number @ 1..=3)) => {
                self.text.loaded_alphabet = number as usize - 1;
                self.text.loading = None;
            }
            (b'A', Some(_)) => return self.error = Error::BAD_ALPHABET,
            _ => {}
        }
        if let Some(name) = arguments.string().filter(|_| option == b'A') {
            self.text.alphabets[self.text.loaded_alphabet].name =
                name[..name.len().min(MAX_NAME)].to_vec();
        }
    }

    pub(super) fn set_text_option(&mut self, option: u8, arguments: Arguments) {
        let Text { options, saved, .. } = &mut self.text;
        match (option, arguments.whole_number(), arguments.positions().last()) {
            (b'S', _, Some(size)) => options.display = size.numbers(options.display),
            (b'S', Some(size @ 0..=16), _) => options.set_standard_size(size as f32),
            (b'S', Some(_), _) => self.error = Error::BAD_TEXT_SIZE,
            (b'U', _, Some(size)) => options.set_unit(size.numbers(options.unit)),
            (b'M', _, Some(factors)) => {
                let (across, down) = factors.numbers((options.unit.0 / 8.0, options.unit.1 / 10.0));
                options.set_unit((8.0 * across, 10.0 * down));
            }
            (b'H', Some(height @ 1..=256), _) => {
                options.unit.1 = 10.0 * height as f32;
                options.display.1 = options.unit.1;
            }
            (b'D', Some(degrees), _) => {
                options.direction = ((degrees + 22).rem_euclid(360) / 45) as u8
            }
            (b'I', Some(degrees), _) => {
                options.slant =
                    -(degrees.signum() as i8) * if degrees.abs() <= 30 { 22 } else { 45 }
            }
            (b'A', Some(4.. | ..0), _) => self.error = Error::BAD_ALPHABET,
            (b'A', alphabet, _) => {
                options.alphabet = alphabet.map_or(options.alphabet, |alphabet| alphabet as usize);
                for (half, name) in arguments.options() {
                    let set = name
                        .string()
                        .and_then(|name| Charset::named(name.get(1..)?, name[0] > b'+'));
                    match (half, set) {
                        (b'L', Some(set)) => options.left_half = set,
                        (b'R', Some(set)) => options.right_half = set,
                        _ => {}
                    }
                }
            }
            (b'B', ..) if saved.len() == 16 => self.error = Error::stack_full(option),
            (b'B', ..) => saved.push(*options),
            (b'E', ..) => match saved.pop() {
                Some(earlier) => *options = earlier,
                None => self.error = Error::stack_empty(option),
            },
            _ => {}
        }
    }

    /// A pixel vector in text is half a cell, and turns with the text.
    pub(super) fn step_in_text(&mut self, digit: u8) {
        let (options, (right, down)) = (self.text.options, direction(digit));
        self.move_to_pixel(options.place(
            self.pixel(),
            (right * options.display.0 / 2.0, down * options.display.1 / 2.0),
        ));
    }

    pub(super) fn print_byte(&mut self, byte: u8, page: &mut Drawing) {
        if self.text.is_utf8
            && self.text.options.alphabet == 0
            && (!byte.is_ascii() || self.is_within_character())
        {
            let mut bytes = std::mem::take(&mut self.text.unfinished);
            bytes.push(byte);
            match str::from_utf8(&bytes) {
                Ok(text) => text
                    .chars()
                    .filter(|it| !it.is_control())
                    .for_each(|it| self.print(Shape::Character(it), page)),
                Err(error) if error.error_len().is_none() => self.text.unfinished = bytes,
                Err(_) => bytes.into_iter().for_each(|code| self.print_code(code, page)),
            }
        } else {
            self.print_code(byte, page);
        }
    }

    fn print_code(&mut self, code: u8, page: &mut Drawing) {
        let (options, here) = (self.text.options, self.pixel());
        let (start, (across, down)) = (*self.text.line_start.get_or_insert(here), options.spacing);
        match code {
            CR => self.move_to_pixel(start),
            LF => {
                self.text.line_start = Some(options.place(start, (0.0, options.display.1)));
                self.move_to_pixel(options.place(here, (0.0, options.display.1)));
            }
            BS => self.move_to_pixel((here.0 - across, here.1 - down)),
            HT => self.move_to_pixel((here.0 + across, here.1 + down)),
            ..b' ' | DEL..0xa0 => {}
            _ => self.print(
                self.text
                    .loaded_glyph(code)
                    .map_or(Shape::Character(self.text.character(code)), Shape::Loaded),
                page,
            ),
        }
    }

    fn print(&mut self, shape: Shape, page: &mut Drawing) {
        let (options, writing, here) = (self.text.options, *self.writing(), self.pixel());
        self.text.line_start.get_or_insert(here);
        let corner = (here.0.round(), here.1.round());
        let ink = Pen { weight: 1, ..writing.solid_pen(self.background) };
        let paper = Pen { ink: ink.eraser, ..ink };
        let (for_cell, for_glyph) = match (writing.style, writing.is_negative) {
            (Style::Erase, _) => (Some(ink), None),
            (Style::Overlay | Style::Complement, false) => (None, Some(ink)),
            (Style::Replace, false) => (Some(paper), Some(ink)),
            (Style::Overlay | Style::Replace, true) => (Some(ink), Some(paper)),
            (Style::Complement, true) => (Some(ink), Some(ink)),
        };
        let [for_cell, for_glyph] =
            [for_cell, for_glyph].map(|pen| pen.map(|pen| self.simplified(pen, page)));
        self.on_page_at_cost(page, |page| {
            let start = |pen: Option<Pen>, page: &mut Drawing| {
                pen.inspect(|pen| {
                    if pen.operation == Operation::Xor {
                        page.end_run()
                    }
                })
            };
            if let Some((pen, cell)) =
                start(for_cell, page).zip(options.outline(corner, (0.0, 0.0), options.display))
            {
                plane::draw_area(page, &pen, &cell);
            }
            match (start(for_glyph, page), shape) {
                (None, _) | (_, Shape::Character(' ')) => {}
                (Some(pen), Shape::Character(character)) => {
                    draw_character(page, pen, &options, corner, character)
                }
                (Some(pen), Shape::Loaded(glyph)) => {
                    draw_loaded(page, &pen, &options, corner, glyph)
                }
            }
        });
        self.move_to_pixel((here.0 + options.spacing.0, here.1 + options.spacing.1));
    }

    fn move_to_pixel(&mut self, pixel: Spot) {
        let (x, y) = self.addressing.to_user(pixel);
        self.at = (x.clamp(-1e6, 1e6), y.clamp(-1e6, 1e6));
    }
}

/// A character stays one, unless its cell or the page's edge cuts it. Then it becomes its strokes.
fn draw_character(page: &mut Drawing, pen: Pen, options: &Options, corner: Spot, character: char) {
    let (unit, growth) =
        (options.unit, if options.direction % 2 == 1 { std::f32::consts::SQRT_2 } else { 1.0 });
    let origin = options.place(corner, (0.0, BASELINE * unit.1));
    let is_whole = unit.0 <= options.display.0 && unit.1 <= options.display.1;
    if is_whole && plane::contains(origin) {
        let text = plane::text_size((unit.0 * growth, unit.1 * growth));
        let pen =
            Pen { text, angle: 45 * u16::from(options.direction), slant: options.slant, ..pen };
        return page.draw(&pen, Element::Glyph(point_at(origin.0, origin.1), character));
    }
    let pen = Pen { weight: (unit.0 / 10.0).round().max(1.0) as u8, ..pen };
    let in_cell = |&(x, y): &(f32, f32)| {
        (
            (1.0 + 6.0 * x / font::WIDTH) * unit.0 / 8.0,
            (BASELINE - y / font::CAP_HEIGHT / 2.0) * unit.1,
        )
    };
    for stroke in font::strokes(character) {
        for (from, to) in stroke.iter().zip(stroke.iter().skip(usize::from(stroke.len() > 1))) {
            if let Some((from, to)) = plane::cut_at(in_cell(from), in_cell(to), options.display) {
                plane::draw_line(
                    page,
                    &pen,
                    options.place_slanted(corner, from),
                    options.place_slanted(corner, to),
                );
            }
        }
    }
}

fn draw_loaded(page: &mut Drawing, pen: &Pen, options: &Options, corner: Spot, glyph: Glyph) {
    let edge = |column: usize, row: usize| {
        (
            (column as f32 * options.unit.0 / 8.0).floor(),
            (row as f32 * options.unit.1 / ROWS as f32).floor(),
        )
    };
    let mut top = 0;
    for rows in glyph.chunk_by(u8::eq) {
        let (bits, mut left) = (std::array::from_fn::<_, 8, _>(|bit| rows[0] << bit >= 0x80), 0);
        for run in bits.chunk_by(bool::eq) {
            let outline =
                options.outline(corner, edge(left, top), edge(left + run.len(), top + rows.len()));
            if let Some(outline) = outline.filter(|_| run[0]) {
                plane::draw_area(page, pen, &outline);
            }
            left += run.len();
        }
        top += rows.len();
    }
}
