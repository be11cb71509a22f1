//! The decoder's state, and the 4014's modes and controls. The files beside this one each add one
//! family of commands.

mod ards;
mod editing;
mod escapes;
mod hds;
mod t4100;
mod t4100_colors;
mod text;
mod xgterm;

pub use editing::Edit;
pub use t4100::is_opcode_start;

use super::address::AddressReader;
use super::beam::Beam;
use super::high_bit::{HighBitReader, Reading};
use super::prompt::Prompt;
use super::{Dialect, HighBit, Options};
use crate::ascii::{
    BEL, BS, CAN, CR, DEL, EM, ESC, FF, FS, GS, HT, LF, NUL, RS, SUB, US, VT, is_stray_control,
};
use crate::picture::{Dash, Drawing, Element, Ink, Pen, Point, TextSize};
use hds::Hds;
use t4100::Tek4100;
use xgterm::Xgterm;

/// Write-through drawing beyond this, between two frames, could not be told apart anyway.
const MAX_WRITE_THROUGH: usize = 100_000;

/// What the decoder cannot do by drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    NewPage,
    Leave,
    /// CAN, after which some programs go on as if they had not left.
    Cancel,
    /// xgterm's `ESC CR`: what follows is for its status line.
    StatusText,
    /// `ESC 2`, which some programs mean as a way out and others as a character size.
    LeaveIfEnteredPlainly,
    /// ESC and this byte were consumed, and start an ANSI sequence.
    Ansi(u8),
    Bell,
    /// The program asks for the crosshair.
    Gin(ReportForm),
    /// The crosshair is to start at the beam.
    CrosshairToBeam,
    StatusRequest,
    /// A question whose answer is always these bytes.
    Answer(&'static [u8]),
    /// A control that has no meaning here, and is a sign of junk.
    StrayControl(u8),
    /// Text reached the foot of Kermit's screen, which waits for a key.
    More,
}

/// How the program wants to be told where the crosshair is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportForm {
    Tek,
    /// With xgterm's ten further bytes.
    Xgterm,
}

/// What the beam draws on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Surface {
    pub page: Drawing,
    /// What the 4014 shows without storing it.
    pub write_through: Drawing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Alpha,
    Vector {
        pen_down: bool,
    },
    Point,
    /// Each point comes after a character that gives its brightness.
    SpecialPoint {
        intensity: Option<u8>,
    },
    Incremental {
        pen_down: bool,
    },
    /// In xgterm, RS is followed by the corners of an area to fill.
    Area,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Ground,
    Escape,
    /// ESC and a capital, which a second capital may make a 4100 command.
    Capital(u8),
    /// The numbers after `ESC /` or `ESC "`.
    Numbers(u8),
    /// The arguments of a 4100 command.
    Arguments,
    Xgterm(xgterm::Step),
}

#[derive(Clone)]
pub struct Decoder {
    dialect: Dialect,
    high_bit: HighBitReader,
    /// A reading that turned out to belong to the next command.
    put_back: Option<u8>,
    mode: Mode,
    state: State,
    address: AddressReader,
    beam: Beam,
    pen: Pen,
    stores: bool,
    /// Printable characters are dropped until the next control: they are the echo of a report.
    bypass: bool,
    is_apl: bool,
    prompt: Option<Prompt>,
    ards: ards::Ards,
    hds: Hds,
    t4100: Tek4100,
    xgterm: Xgterm,
    /// The pen is as it was left before a stay in text mode, and has not been used since.
    has_inherited_pen: bool,
}

impl Decoder {
    pub fn new(options: Options) -> Self {
        let is_kermit = options.dialect == Dialect::Kermit;
        let text = if is_kermit { TextSize::DOT_MATRIX } else { TextSize::STANDARD[0] };
        let high_bit = if is_kermit && options.high_bit == HighBit::Auto {
            HighBit::C1
        } else {
            options.high_bit
        };
        Self {
            dialect: options.dialect,
            high_bit: HighBitReader::new(high_bit),
            put_back: None,
            mode: Mode::Alpha,
            state: State::Ground,
            address: AddressReader::default(),
            beam: Beam::home(text),
            pen: Pen { text, ..Pen::default() },
            stores: true,
            bypass: false,
            is_apl: false,
            prompt: None,
            ards: Default::default(),
            hds: Hds::new(options.opaque_text),
            t4100: Tek4100::default(),
            xgterm: Xgterm::default(),
            has_inherited_pen: false,
        }
    }

    /// Draws until `input` is used up or there is an event.
    pub fn feed(&mut self, input: &mut &[u8], surface: &mut Surface) -> Option<Event> {
        if surface.page.is_blank() || surface.page.color_map().is_empty() {
            self.map_inks(&mut surface.page);
        }
        let event = self.draw_until_event(input, surface);
        if matches!(event, Some(Event::NewPage)) {
            self.t4100.spare_finished_page(&mut surface.page);
        }
        event
    }

    fn draw_until_event(&mut self, input: &mut &[u8], surface: &mut Surface) -> Option<Event> {
        if self.dialect == Dialect::Ards {
            return std::iter::from_fn(|| input.split_off_first())
                .find_map(|&byte| self.ards_byte(byte, surface));
        }
        loop {
            if self.is_drawing_plain_vectors() {
                self.draw_vectors(input, &mut surface.page);
            }
            let in_text = match self.state {
                State::Ground => self.mode == Mode::Alpha,
                State::Arguments => self.t4100.is_reading_text(),
                State::Xgterm(xgterm::Step::Skipping) => true,
                _ => false,
            };
            let reading = self
                .put_back
                .take()
                .map(Reading::Ascii)
                .or_else(|| self.high_bit.next(input, in_text))?;
            let event = match (self.state, reading) {
                (State::Ground, Reading::Ascii(byte @ b' '..)) => self.data(byte, surface),
                (State::Escape, Reading::Ascii(byte)) => self.escape(byte, surface),
                (State::Capital(first), Reading::Ascii(byte)) => {
                    self.after_capital(first, byte, surface)
                }
                (State::Numbers(introducer), Reading::Ascii(byte @ b' '..)) => {
                    self.hds_byte(introducer, byte, surface)
                }
                (State::Arguments, Reading::Ascii(byte)) => {
                    self.argument(char::from(byte), surface)
                }
                (State::Arguments, Reading::Character(character)) => {
                    self.argument(character, surface)
                }
                (State::Numbers(b'/'), Reading::Ascii(SUB)) if self.dialect != Dialect::Kermit => {
                    self.state = State::Ground;
                    self.xgterm.is_spoken = true;
                    Some(Event::Gin(ReportForm::Xgterm))
                }
                (State::Xgterm(step), Reading::Ascii(byte)) => {
                    self.xgterm_byte(step, byte, surface)
                }
                (State::Xgterm(_), Reading::Character(_)) => None,
                (_, Reading::Ascii(control)) => self.control(control, surface),
                // A guess may draw, but may not type.
                (_, Reading::C1(b'Z')) if self.high_bit.is_guessing() => None,
                (_, Reading::C1(letter)) => self.escape(letter, surface),
                (_, Reading::Character(character)) => self.text(character, surface),
            };
            if event.is_some() {
                return event;
            }
        }
    }

    /// A byte that the decoder read ahead and that belongs to the ANSI sequence just announced.
    pub fn take_put_back(&mut self) -> Option<u8> {
        self.put_back.take()
    }

    /// `byte` as it counts in this stream.
    pub fn without_parity(&self, byte: u8) -> u8 {
        if self.high_bit.strips_parity() { byte & 0x7f } else { byte }
    }

    pub fn is_in_alpha_mode(&self) -> bool {
        self.mode == Mode::Alpha && self.state == State::Ground
    }

    pub fn beam(&self) -> Point {
        self.beam.at
    }

    pub fn pen(&self) -> &Pen {
        &self.pen
    }

    pub fn set_ink(&mut self, ink: Ink) {
        self.pen.ink = ink;
        self.t4100.text_ink = None;
        self.has_inherited_pen = false;
    }

    pub fn has_inherited_pen(&self) -> bool {
        self.has_inherited_pen
    }

    /// The program has drawn with the pen, so it is the one that chose it.
    pub fn keep_pen(&mut self) {
        self.has_inherited_pen = false;
    }

    /// Everything but the look of 4100 text, which gnuplot's `tek410x` sets only once.
    pub fn reset_pen(&mut self, ink: Ink) {
        self.pen = Pen { text: self.pen.text, dash: self.pen.dash, ..Pen::default() };
        self.stores = true;
        self.pen.ink = ink;
        self.has_inherited_pen = false;
        self.address.forget_extra_byte();
        self.t4100.start_plot();
    }

    /// Drops what one program has defined, and the next cannot know about.
    pub fn forget_program(&mut self) {
        self.t4100.forget_colors();
        self.is_apl = false;
        self.xgterm = Xgterm::default();
        self.pen.dash = Dash::SOLID;
    }

    pub fn set_eraser(&mut self, ink: Ink) {
        self.pen.eraser = ink;
        self.has_inherited_pen = false;
    }

    /// Goes to alpha mode at `at`, as the terminal does after a crosshair report or an image.
    pub fn rest_at(&mut self, at: Point) {
        self.enter(Mode::Alpha);
        self.beam.at = at;
        self.prompt = None;
    }

    /// Ignores the echo of a report.
    pub fn start_bypass(&mut self) {
        self.bypass = true;
    }

    /// What clearing the page does to the decoder. The pen and the address registers stay.
    pub fn start_page(&mut self) {
        self.enter(Mode::Alpha);
        self.beam = Beam::home(self.pen.text);
        self.prompt = None;
        self.bypass = false;
        self.t4100.abandon_panel();
    }

    /// Prepares for a stay in text mode, after which drawing goes on from the same place.
    pub fn suspend(&mut self) {
        self.rest_at(self.beam.at);
        self.state = State::Ground;
        self.bypass = false;
        self.put_back = None;
        self.high_bit.forget();
        self.is_apl = false;
        self.has_inherited_pen = true;
    }

    fn enter(&mut self, mode: Mode) {
        self.mode = mode;
        self.address.restart();
    }

    #[inline]
    fn is_drawing_plain_vectors(&self) -> bool {
        self.mode == (Mode::Vector { pen_down: true })
            && self.state == State::Ground
            && self.stores
            && !(self.bypass || self.put_back.is_some() || self.t4100.has_open_panel())
    }

    /// The bulk of most plots, without asking at each byte what it might mean.
    fn draw_vectors(&mut self, input: &mut &[u8], page: &mut Drawing) {
        let (mut run, mask) = (self.high_bit.plain_run(input), self.address_mask());
        // Copies stay in registers.
        let (mut address, mut beam, mut has_moved) = (self.address, self.beam.at, false);
        let next_line = || {
            let to = address.next_in(&mut run)?;
            let to = Point::new(to.x & mask, to.y & mask);
            has_moved = true;
            Some(Element::Line(std::mem::replace(&mut beam, to), to))
        };
        page.draw_all(&self.pen, std::iter::from_fn(next_line));
        (self.address, self.beam.at) = (address, beam);
        self.prompt.take_if(|_| has_moved);
    }

    #[inline]
    fn data(&mut self, byte: u8, surface: &mut Surface) -> Option<Event> {
        match self.mode {
            _ if self.bypass => {}
            Mode::Alpha if byte == DEL && self.dialect == Dialect::Kermit => {
                return self.text('\x08', surface);
            }
            Mode::Alpha if byte == DEL => {}
            Mode::Alpha => return self.text(self.character_for(byte), surface),
            Mode::Vector { pen_down } => {
                let to = self.read_address(byte)?;
                self.mode = Mode::Vector { pen_down: true };
                self.move_beam(to, pen_down, surface);
            }
            Mode::Point => {
                let at = self.read_address(byte)?;
                self.marker(at, surface);
            }
            Mode::SpecialPoint { intensity: None } => {
                self.mode = Mode::SpecialPoint { intensity: Some(byte) }
            }
            Mode::SpecialPoint { intensity: Some(intensity) } => {
                let at = self.read_address(byte)?;
                self.mode = Mode::SpecialPoint { intensity: None };
                self.move_beam(at, false, surface);
                let pen = Pen {
                    ink: Ink::Shade(brightness(intensity)),
                    weight: if intensity < b'@' { 2 } else { 1 },
                    ..self.pen
                };
                self.layer(surface).draw(&pen, Element::Dot(at));
            }
            Mode::Area => {
                let corner = self.read_address(byte)?;
                self.move_beam(corner, false, surface);
                self.add_corner(corner);
            }
            Mode::Incremental { .. } if byte == b' ' || byte == b'P' => {
                self.mode = Mode::Incremental { pen_down: byte == b'P' }
            }
            Mode::Incremental { pen_down } => {
                let distance =
                    if matches!(self.dialect, Dialect::Kermit | Dialect::Tek4010) { 4 } else { 1 };
                self.move_beam(step(self.beam.at, byte, distance)?, pen_down, surface);
            }
        }
        None
    }

    #[inline]
    fn read_address(&mut self, byte: u8) -> Option<Point> {
        let (point, mask) = (self.address.push(byte)?, self.address_mask());
        Some(Point::new(point.x & mask, point.y & mask))
    }

    /// Some dialects ignore the extra byte.
    fn address_mask(&self) -> u16 {
        if matches!(self.dialect, Dialect::Kermit | Dialect::Tek4010) { !3 } else { !0 }
    }

    #[inline]
    fn move_beam(&mut self, to: Point, draws: bool, surface: &mut Surface) {
        let from = std::mem::replace(&mut self.beam.at, to);
        self.prompt = None;
        if !self.t4100.extend_panel(to) && draws {
            self.layer(surface).draw(&self.pen, Element::Line(from, to));
        }
    }

    #[inline]
    fn layer<'a>(&self, surface: &'a mut Surface) -> &'a mut Drawing {
        if self.stores {
            return &mut surface.page;
        }
        if surface.write_through.len() >= MAX_WRITE_THROUGH {
            surface.write_through.truncate(0);
        }
        &mut surface.write_through
    }

    fn control(&mut self, byte: u8, surface: &mut Surface) -> Option<Event> {
        if byte != NUL {
            self.state = State::Ground;
            self.bypass = false;
        }
        if byte != NUL && self.mode == Mode::Area {
            self.fill_area(surface);
        }
        let is_tek_only = self.dialect.is_tek_only();
        match byte {
            EM if self.mode == (Mode::Vector { pen_down: false })
                && self.dialect == Dialect::Hybrid =>
            {
                self.begin_xgterm_message()
            }
            RS if self.xgterm.is_spoken => self.enter(Mode::Area),
            ESC => self.state = State::Escape,
            GS => self.enter(Mode::Vector { pen_down: false }),
            FS => self.enter(Mode::Point),
            RS => self.enter(Mode::Incremental { pen_down: false }),
            US => self.enter(Mode::Alpha),
            // A BEL right after GS turns the beam on for the first vector.
            BEL if self.mode == (Mode::Vector { pen_down: false })
                && self.dialect != Dialect::Kermit =>
            {
                self.mode = Mode::Vector { pen_down: true };
            }
            BEL => return Some(Event::Bell),
            FF if !is_tek_only => return Some(Event::NewPage),
            CAN if !is_tek_only => return Some(Event::Cancel),
            SUB if !is_tek_only => return Some(Event::Leave),
            LF if is_tek_only && self.mode != Mode::Alpha => {
                self.beam.line_feed(self.pen.text);
            }
            CR | LF => {
                if self.mode != Mode::Alpha {
                    self.enter(Mode::Alpha);
                    self.beam.use_first_margin();
                }
                return self.text(char::from(byte), surface);
            }
            BS | HT if self.mode == Mode::Alpha => return self.text(char::from(byte), surface),
            VT if self.mode == Mode::Alpha => {
                self.beam.line_up(self.pen.text);
                self.prompt = None;
            }
            _ if is_stray_control(byte) => return Some(Event::StrayControl(byte)),
            _ => {}
        }
        None
    }
}

/// One step of incremental plot. The bits of the letter are east, west, north and south.
fn step(from: Point, letter: u8, distance: u16) -> Option<Point> {
    let moved = |value: u16, bits: u8| {
        let [forward, back] = [bits & 1, bits >> 1 & 1].map(|bit| u16::from(bit) * distance);
        (value + forward).saturating_sub(back).min(4095)
    };
    b"AEDFBJHI"
        .contains(&letter)
        .then(|| Point::new(moved(from.x, letter), moved(from.y, letter >> 2)))
}

/// The light of a special point doubles every eight characters, up to `w` or, defocused, `7`.
/// The result is on the screen's own curve.
fn brightness(character: u8) -> u8 {
    let code = character & 0x3f;
    let code = if code >= 0x38 { code - 8 } else { code };
    let light = f32::from(9 + code % 8) / 16.0 * (f32::from(code / 8) - 6.0).exp2();
    (light.powf(1.0 / 2.2) * 255.0).round() as u8
}
