//! The dialect of xgterm, IRAF's own terminal.
//!
//! Some of its sequences mean something else to a 4014 or to Kermit. Those count only after a
//! sequence that nothing but xgterm has.

use super::{Decoder, Event, State, Surface};
use crate::ascii::ESC;
use crate::picture::{Dash, Figure, Ink, Pattern, Pen, Point};

/// Black, white, red, green, blue, cyan, yellow, magenta, purple and slate grey.
const COLORS: [Ink; 10] = [
    Ink::Paper,
    Ink::Foreground,
    Ink::Indexed(1),
    Ink::Indexed(2),
    Ink::Indexed(4),
    Ink::Indexed(6),
    Ink::Indexed(3),
    Ink::Indexed(5),
    Ink::Indexed(129),
    Ink::Backdrop,
];
/// Solid, dashed, dotted, dash-dot and dash-dot-dot-dot.
const DASHES: [u16; 5] = [0xffff, 0x1f1f, 0x1111, 0x10ff, 0x2a3f];
const MAX_WEIGHT: u16 = 8;
const MAX_CORNERS: usize = 1 << 16;

/// The commands that come first, and that a write-through line style is hardly ever followed by.
const OPENINGS: [&[u8]; 3] = [b"sre", b"ssz", b"rir"];
/// The raster commands that take no arguments, and those whose arguments are followed by data.
const BARE: [&[u8]; 2] = [b"rir", b"rim"];
const WITH_DATA: [&[u8]; 3] = [b"rwr", b"rwc", b"rwo"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Reading the three characters that name a command, such as `/nc` or `rir`.
    Name,
    /// Reading `[arguments]`.
    Arguments,
    /// Skipping a message for the user interface, or pixels, up to the next control.
    Skipping,
}

#[derive(Clone, Default)]
pub struct Xgterm {
    pub is_spoken: bool,
    name: Vec<u8>,
    number: u16,
    /// The corners so far of an area that RS began.
    corners: Vec<Point>,
}

impl Decoder {
    /// `start` is `r`, `s` or `/n`.
    pub(super) fn begin_xgterm_command(&mut self, start: &[u8]) {
        self.xgterm.name = start.to_vec();
        self.xgterm.number = 0;
        self.state = State::Xgterm(Step::Name);
    }

    /// EM starts a script for xgterm's widgets, of which we have none.
    pub(super) fn begin_xgterm_message(&mut self) {
        self.xgterm.is_spoken = true;
        self.state = State::Xgterm(Step::Skipping);
    }

    pub(super) fn xgterm_byte(
        &mut self,
        step: Step,
        byte: u8,
        surface: &mut Surface,
    ) -> Option<Event> {
        match (step, byte) {
            (Step::Name, _) => return self.read_name(byte, surface),
            (Step::Arguments, b']') => return self.run_xgterm_command(),
            (Step::Arguments, b'0'..=b'9') => {
                let number = &mut self.xgterm.number;
                *number = number.saturating_mul(10).saturating_add(u16::from(byte - b'0'));
            }
            // The argument of `sre` is itself a control string.
            (Step::Arguments, b' '.. | ESC) => {}
            (Step::Skipping, b' '.. | b'\0' | b'\t'..=b'\r') => {}
            _ => return self.control(byte, surface),
        }
        None
    }

    fn read_name(&mut self, byte: u8, surface: &mut Surface) -> Option<Event> {
        let xgterm = &mut self.xgterm;
        xgterm.name.push(byte);
        let is_command = match &xgterm.name[..] {
            b"/nc" | b"/nw" => true,
            [b'/', ..] => false,
            _ if xgterm.is_spoken => byte.is_ascii_lowercase(),
            name => OPENINGS.iter().any(|opening| opening.starts_with(name)),
        };
        if !is_command {
            return self.take_name_back(surface);
        }
        if xgterm.name.len() == 3 {
            xgterm.is_spoken = true;
            let is_bare = BARE.contains(&&xgterm.name[..]);
            self.state = if is_bare { State::Ground } else { State::Xgterm(Step::Arguments) };
        }
        None
    }

    /// What looked like a name was a line style and the bytes after it.
    fn take_name_back(&mut self, surface: &mut Surface) -> Option<Event> {
        let mut name = std::mem::take(&mut self.xgterm.name);
        self.state = State::Ground;
        self.put_back = name.pop();
        if let [style @ (b'r' | b's'), rest @ ..] = &name[..] {
            self.select_line_style(*style);
            return rest.first().and_then(|&byte| self.data(byte, surface));
        }
        None
    }

    fn run_xgterm_command(&mut self) -> Option<Event> {
        self.state = State::Ground;
        match &self.xgterm.name[..] {
            b"/nc" => self.select_xgterm_color(self.xgterm.number),
            b"/nw" => self.select_weight(self.xgterm.number),
            // IRAF waits for these answers. They say that there is no such raster or mapping.
            b"rqr" => return Some(Event::Answer(b"\x1b[5;0;0;0;0;0]")),
            b"rgm" => return Some(Event::Answer(b"\x1b[6;0;0 0;0;0;0;0;0 0;0;0;0;0;0]")),
            name if WITH_DATA.contains(&name) => self.state = State::Xgterm(Step::Skipping),
            _ => {}
        }
        None
    }

    pub(super) fn select_xgterm_color(&mut self, number: u16) {
        self.set_ink(COLORS.get(usize::from(number)).copied().unwrap_or(Ink::Foreground));
    }

    pub(super) fn select_weight(&mut self, weight: u16) {
        self.pen.weight = weight.clamp(1, MAX_WEIGHT) as u8;
    }

    pub(super) fn select_xgterm_dash(&mut self, index: u8) {
        self.pen.dash = DASHES.get(usize::from(index)).copied().map_or(Dash::SOLID, Dash);
    }

    pub(super) fn add_corner(&mut self, corner: Point) {
        if self.xgterm.corners.len() < MAX_CORNERS {
            self.xgterm.corners.push(corner);
        }
    }

    /// Any control ends the area.
    pub(super) fn fill_area(&mut self, surface: &mut Surface) {
        let corners = std::mem::take(&mut self.xgterm.corners);
        if corners.len() > 2 {
            let pen = Pen { fill: Pattern::SOLID, ..self.pen };
            surface.page.draw_figure(&pen, Figure::Panel(vec![corners]));
        }
    }
}
