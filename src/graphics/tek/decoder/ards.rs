//! MIT's Advanced Remote Display Station, a storage tube from before Tektronix's own terminals.
//!
//! Its upright screen lies in the middle of the page. Places count from its centre.

use super::{Decoder, Event, Surface};
use crate::ascii::{BEL, BS, CR, DEL, FF, FS, GS, LF, RS, US};
use crate::picture::{Dash, Element, Pen, Point, TextSize};

/// From the centre to the edges.
const REACH: (i32, i32) = (540, 707);
const TEK_UNITS: f32 = Point::PAGE_HEIGHT as f32 / (2 * REACH.1 + 1) as f32;
const HOME: (i32, i32) = (-485, 450);
const CHARACTER: (i32, i32) = (13, 22);
const DOTTED: Dash = Dash(0x1111);
/// In a long vector's second byte this makes it invisible, and in its fourth dotted.
const FLAG: u8 = 0x20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Symbol,
    SetPoint,
    LongVector,
    ShortVector,
}

#[derive(Clone)]
pub struct Ards {
    mode: Mode,
    bytes: Vec<u8>,
    at: (i32, i32),
}

impl Default for Ards {
    fn default() -> Self {
        Self { mode: Mode::Symbol, bytes: Vec::new(), at: HOME }
    }
}

impl Decoder {
    pub(super) fn ards_byte(&mut self, byte: u8, surface: &mut Surface) -> Option<Event> {
        let Ards { mode, bytes, at } = &mut self.ards;
        let text = TextSize { width: units(CHARACTER.0) as u16, height: units(CHARACTER.1) as u16 };
        let (from, mut pen, mut event) = (*at, Pen { text, ..self.pen }, None);
        match (byte & 0x7f, *mode) {
            (control @ (BEL | BS | LF | FF | CR | FS..=US), _) => {
                bytes.clear();
                *mode = match control {
                    GS => Mode::SetPoint,
                    RS => Mode::LongVector,
                    US => Mode::ShortVector,
                    _ => Mode::Symbol,
                };
                match control {
                    BEL => event = Some(Event::Bell),
                    BS => at.0 -= CHARACTER.0,
                    CR => at.0 = HOME.0,
                    LF if at.1 - CHARACTER.1 >= -REACH.1 => at.1 -= CHARACTER.1,
                    LF => (at.1, event) = (HOME.1, Some(Event::NewPage)),
                    FF => (*at, event) = (HOME, Some(Event::NewPage)),
                    _ => {}
                }
            }
            (..b' ', _) | (DEL, Mode::Symbol) => {}
            (character, Mode::Symbol) => {
                at.0 += CHARACTER.0;
                if character != b' ' && from.0 < REACH.0 {
                    surface.page.draw(&pen, Element::Glyph(point(from), character.into()));
                }
            }
            (byte, _) => {
                bytes.push(byte);
                let (step, is_visible) = match (*mode, &bytes[..]) {
                    (Mode::ShortVector, &[x, y]) => ((number(x, 0), number(y, 0)), true),
                    (_, &[x, high_x, y, high_y]) => {
                        pen.dash = if high_y & FLAG != 0 { DOTTED } else { Dash::SOLID };
                        ((number(x, high_x), number(y, high_y)), high_x & FLAG == 0)
                    }
                    _ => return None,
                };
                bytes.clear();
                *at =
                    if *mode == Mode::SetPoint { step } else { (from.0 + step.0, from.1 + step.1) };
                if is_visible && *mode != Mode::SetPoint {
                    surface.page.draw(&pen, Element::Line(point(from), point(*at)));
                }
            }
        }
        *at = (at.0.clamp(-9999, 9999), at.1.clamp(-9999, 9999));
        (self.beam.at, self.pen.text) = (point(*at), text);
        event
    }
}

/// The first byte has the sign in its lowest bit, and then the low five bits.
fn number(low: u8, high: u8) -> i32 {
    let size = i32::from(low >> 1 & 0x1f) | i32::from(high & 0x1f) << 5;
    if low & 1 == 1 { -size } else { size }
}

fn units(length: i32) -> f32 {
    length as f32 * TEK_UNITS
}

fn point((x, y): (i32, i32)) -> Point {
    Point::on_page(f32::from(Point::CENTRE.x) + units(x), f32::from(Point::CENTRE.y) + units(y))
}
