//! The state that commands change, and which command an item belongs to. The files beside this one
//! each carry out one family.

mod paths;
mod reports;
mod screen;
mod text;

use std::collections::VecDeque;
use std::time::Duration;

use super::addressing::Addressing;
use super::macrographs::Macrographs;
use super::options::{self, Arguments, Coordinate, Position, Term};
use super::plane::Spot;
use super::reader::Item;
use super::writing::{Reference, Writing};
use crate::picture::regis_page::{self, ALL_PLANES};
use crate::picture::{Drawing, Ink, Operation, Pen, Point, Rgb};
use paths::{Curve, Outline};
use reports::Error;
use text::Text;

/// What the decoder cannot do by drawing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// The string is over. An ESC that ended it has not been taken.
    Ended,
    /// The screen was erased. This is what it showed.
    Erased(Box<Drawing>),
    /// Without its CR.
    Reply(Vec<u8>),
    /// The program asks where the crosshair is.
    InputWanted,
    Wait(Duration),
    LimitExceeded,
    /// A control that has no meaning here, and is a sign of junk.
    StrayControl(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum InputMode {
    /// The crosshair comes when it is asked for, and the stream waits.
    #[default]
    OneShot,
    /// The crosshair stays, and each click is reported.
    Multiple,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    None,
    Screen,
    Write,
    Position,
    Vector,
    Curve,
    Fill,
    Text,
    Load,
    Report,
}

#[derive(Clone)]
pub struct Interpreter {
    command: Command,
    /// In the program's coordinates.
    at: Spot,
    addressing: Addressing,
    writing: Writing,
    /// In place of `writing`, until the next command.
    temporary: Option<Writing>,
    /// What lines are drawn with, once that has been worked out.
    line_pen: Option<Pen>,
    background: u8,
    colors: [Rgb; 16],
    /// `None` is a dummy.
    stack: Vec<Option<Spot>>,
    curve: Curve,
    outline: Option<Outline>,
    text: Text,
    hidden_page: Drawing,
    /// Which of pages 0 and 1 shows, and which is drawn on.
    shown_page: bool,
    drawn_page: bool,
    /// The planes in which either page has more than its background.
    varying_planes: u8,
    shows_cursor: bool,
    input_mode: InputMode,
    tells_text: bool,
    error: Error,
    /// The area that has been drawn on since the stream's last byte.
    work: u64,
    /// How many elements scrolling has moved beyond what the stream's length allows for.
    scrolled: usize,
    events: VecDeque<Event>,
}

impl Interpreter {
    pub fn new(colors: [Rgb; 16]) -> Self {
        let mut interpreter = Self {
            command: Command::None,
            at: (0.0, 0.0),
            addressing: Addressing::PIXELS,
            writing: Writing::INITIAL,
            temporary: None,
            line_pen: None,
            background: 0,
            colors,
            stack: Vec::new(),
            curve: Curve::default(),
            outline: None,
            text: Text::default(),
            hidden_page: Drawing::default(),
            shown_page: false,
            drawn_page: false,
            varying_planes: 0,
            shows_cursor: true,
            input_mode: InputMode::default(),
            tells_text: false,
            error: Error::NONE,
            work: 0,
            scrolled: 0,
            events: VecDeque::new(),
        };
        interpreter.hidden_page = interpreter.blank_page();
        interpreter
    }

    pub fn begin_string(&mut self, restarts: bool, is_utf8: bool, tells_text: bool) {
        self.tells_text = tells_text;
        self.text.is_utf8 = is_utf8;
        if restarts {
            self.abandon_outline();
            self.begin(Command::None);
        }
    }

    pub fn forget_settings(&mut self, colors: [Rgb; 16]) {
        *self = Self { text: std::mem::take(&mut self.text).only_alphabets(), ..Self::new(colors) };
    }

    pub fn end_string(&mut self) {
        self.input_mode = InputMode::OneShot;
    }

    #[inline]
    pub fn take_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    pub fn input_mode(&self) -> InputMode {
        self.input_mode
    }

    pub fn shows_cursor(&self) -> bool {
        self.shows_cursor
    }

    pub fn position(&self) -> Point {
        let (x, y) = self.pixel();
        let on_page = |value: f32, side: usize| value.clamp(0.0, side as f32 - 1.0);
        regis_page::point_at(
            on_page(x, regis_page::SIZE.width),
            on_page(y, regis_page::SIZE.height),
        )
    }

    pub fn coordinates_of(&self, at: Point) -> (i32, i32) {
        let (x, y) = regis_page::pixel_at(at);
        let (x, y) = self.addressing.to_user((x.round(), y.round()));
        (x.round() as i32, y.round() as i32)
    }

    #[inline]
    pub fn is_on_screen_command(&self) -> bool {
        self.command == Command::Screen
    }

    /// Whether a parenthesis would open the commands of a fill.
    pub fn expects_outline(&self) -> bool {
        self.command == Command::Fill
    }

    #[inline]
    pub fn obey(&mut self, item: Item, macrographs: &Macrographs, page: &mut Drawing) {
        match item {
            Item::Position(position) => self.take_position(position, page),
            Item::Byte(byte) if self.command == Command::Load && self.text.load(byte) => {}
            Item::Byte(byte) => self.take_byte(byte, page),
            Item::Options(text) => self.take_options(&options::parse(text), macrographs, page),
            Item::Character(byte) if self.command == Command::Text => self.print_byte(byte, page),
            Item::Character(byte) if self.command == Command::Load => self.text.begin_loading(byte),
            Item::Character(_) => {}
            Item::Resynchronize => {
                self.fill_outline(page);
                self.begin(Command::None);
                self.error = Error::NONE;
            }
        }
    }

    fn take_byte(&mut self, byte: u8, page: &mut Drawing) {
        match byte.to_ascii_uppercase() {
            b'S' => self.begin(Command::Screen),
            b'W' => self.begin(Command::Write),
            b'P' => self.begin(Command::Position),
            b'V' => self.begin(Command::Vector),
            b'C' => self.begin(Command::Curve),
            b'F' => self.begin(Command::Fill),
            b'T' => self.begin(Command::Text),
            b'L' => self.begin(Command::Load),
            b'R' => self.begin(Command::Report),
            b'(' => self.begin_outline(),
            b')' if self.outline.is_some() => {
                self.fill_outline(page);
                self.begin(Command::Fill);
            }
            b',' => {}
            digit @ b'0'..=b'7' if self.command == Command::Text => self.step_in_text(digit - b'0'),
            digit @ b'0'..=b'7' => {
                let (across, down) = self.addressing.step(digit - b'0', self.writing().multiplier);
                let step = Position {
                    x: Coordinate::Relative(across),
                    y: Coordinate::Relative(down),
                    has_too_many_parts: false,
                };
                self.take_position(step, page);
            }
            other => {
                self.error = Error::ignored(byte);
                // The arguments of an unknown command must not be taken for the last one's.
                if other.is_ascii_alphabetic() {
                    self.begin(Command::None);
                }
            }
        }
        if matches!(self.command, Command::Vector | Command::Curve) && byte.is_ascii_alphabetic() {
            self.begin_stroke(page);
        }
    }

    fn begin(&mut self, command: Command) {
        self.command = command;
        if self.temporary.take().is_some() {
            self.line_pen = None;
        }
        self.curve.begin_command(command == Command::Curve);
        self.text.begin_command();
    }

    #[inline]
    fn take_position(&mut self, position: Position, page: &mut Drawing) {
        if position.has_too_many_parts {
            self.error = Error::TOO_MANY_COORDINATES;
        }
        let to = (position.x.from(self.at.0), position.y.from(self.at.1));
        match self.command {
            Command::Position => self.at = to,
            Command::Vector => self.draw_to(to, page),
            Command::Curve => self.take_curve_point(to, page),
            Command::Screen => self.scroll(position, page),
            Command::Text => self.text.set_spacing(position),
            Command::None | Command::Write | Command::Fill | Command::Load | Command::Report => {}
        }
    }

    fn take_options(&mut self, terms: &[Term], macrographs: &Macrographs, page: &mut Drawing) {
        if self.command == Command::Write {
            self.writing = self.changed(self.writing, options::options(terms));
            return self.use_for_outline(self.writing);
        }
        for (option, arguments) in options::options(terms) {
            match (self.command, option) {
                (Command::None | Command::Write | Command::Fill, _) => {}
                (Command::Load, _) => self.set_load_option(option, arguments),
                (Command::Report, _) => self.report(option, arguments, macrographs),
                (_, b'W') => {
                    let writing = self.changed(self.writing, arguments.options());
                    self.temporary = Some(writing);
                    self.use_for_outline(writing);
                }
                (Command::Screen, _) => self.set_screen_option(option, arguments, page),
                (Command::Position | Command::Vector, _) => {
                    self.set_path_option(option, arguments, page)
                }
                (Command::Curve, _) => self.set_curve_option(option, arguments, page),
                (Command::Text, _) => self.set_text_option(option, arguments),
            }
        }
    }

    fn changed<'a>(
        &mut self,
        mut writing: Writing,
        options: impl Iterator<Item = (u8, Arguments<'a>)>,
    ) -> Writing {
        self.line_pen = None;
        for (option, arguments) in options {
            match option {
                b'S' => self.set_shading(&mut writing, arguments),
                _ => writing.set(option, arguments, &self.colors),
            }
        }
        writing
    }

    fn set_shading(&self, writing: &mut Writing, arguments: Arguments) {
        let named =
            arguments.positions().last().map(|to| (to.x.from(self.at.0), to.y.from(self.at.1)));
        let (x, y) = self.addressing.to_pixels(named.unwrap_or(self.at));
        let is_upright = arguments.options().any(|(option, _)| option == b'X');
        let is_on = arguments.whole_number() != Some(0);
        writing.shading =
            is_on.then_some(if is_upright { Reference::Column(x) } else { Reference::Row(y) });
        match arguments.string().and_then(|text| text.first()) {
            Some(&character) => writing.tile = Some(self.text.tile(character)),
            None if arguments.number().is_some() => writing.tile = None,
            None => {}
        }
    }

    #[inline]
    fn writing(&self) -> &Writing {
        self.temporary.as_ref().unwrap_or(&self.writing)
    }

    #[inline]
    fn pixel(&self) -> Spot {
        self.addressing.to_pixels(self.at)
    }

    /// Lets `draw` work on the page that is drawn on, of which `shown` is one.
    #[inline]
    fn on_page(&mut self, shown: &mut Drawing, draw: impl FnOnce(&mut Drawing)) {
        draw(if self.drawn_page == self.shown_page { shown } else { &mut self.hidden_page });
    }

    /// Like [`Self::on_page`], and counts the work for a macrograph's sake.
    fn on_page_at_cost(&mut self, shown: &mut Drawing, draw: impl FnOnce(&mut Drawing)) {
        let mut work = 0;
        self.on_page(shown, |page| {
            let before = page.len();
            draw(page);
            work = page.work_from(before).sum();
        });
        self.work += work;
    }

    /// `pen` without its mask, if the planes outside that are the same all over the page. Most
    /// programs that use a mask then stay vectors, and can be antialiased.
    fn simplified(&mut self, mut pen: Pen, shown: &Drawing) -> Pen {
        let page = if self.drawn_page == self.shown_page { shown } else { &self.hidden_page };
        let entry = |ink| if let Ink::Entry(entry) = ink { entry } else { 0 };
        let (paper, mask) = (page.background().map_or(0, entry), pen.planes);
        if pen.operation == Operation::Xor {
            self.varying_planes |= mask;
            return pen;
        }
        let gaps =
            if pen.operation == Operation::Overwrite { entry(pen.eraser) ^ paper } else { 0 };
        self.varying_planes |= (entry(pen.ink) ^ paper | gaps) & mask;
        if self.varying_planes & !mask == 0 {
            let merged = |ink| Ink::Entry(paper & !mask | entry(ink) & mask);
            pen =
                Pen { ink: merged(pen.ink), eraser: merged(pen.eraser), planes: ALL_PLANES, ..pen };
        }
        pen
    }
}
