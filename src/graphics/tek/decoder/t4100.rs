//! The 4100 series: ESC, two capitals and packed arguments.
//!
//! A command ends when its arguments are complete, or early at the next ESC or mode control, when
//! the missing ones are zero. So an unknown command can be skipped without knowing its form.

use super::t4100_colors::{ColorMap, PageColors};
use super::{Decoder, Event, State, Surface};
use crate::ascii::{CAN, ESC, FS, US};
use crate::picture::{
    Dash, Drawing, Element, Figure, Ink, Operation, Pattern, Pen, Point, TextSize,
};

const MAX_ARRAY: usize = 4096;
const MAX_VERTICES: usize = 1 << 20;
/// Solid, dotted, dash-dot, short dash, long dash, dash-dot-dot, long dash-dot and sparse dashes.
const DASHES: [u16; 8] = [0xffff, 0x1111, 0x10ff, 0x1f1f, 0x0fff, 0x247f, 0x33ff, 0x00ff];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Argument {
    Integer,
    Address,
    /// A count, then that many integers.
    Array,
    /// A count, then that many characters.
    Text,
    /// Whatever comes before the next control.
    Rest,
}

/// The arguments of the commands that programs send even outside the 4100's own mode.
fn signature(opcode: [u8; 2]) -> Option<&'static [Argument]> {
    use Argument::*;
    Some(match &opcode {
        b"LE" | b"LZ" => &[],
        b"LF" | b"LG" | b"LH" => &[Address],
        b"LP" => &[Address, Integer],
        b"LT" => &[Text],
        b"%!" | b"KN" | b"LV" | b"MG" | b"ML" | b"MM" | b"MN" | b"MP" | b"MQ" | b"MT" | b"MV"
        | b"RK" | b"SK" => &[Integer],
        b"MR" => &[Integer, Integer],
        b"MC" | b"TM" | b"RU" => &[Integer, Integer, Integer],
        b"TG" => &[Integer, Array],
        _ => return None,
    })
}

/// Whether `letters` are the opcode of such a command, or the start of one.
pub fn is_opcode_start(letters: &[u8]) -> bool {
    match *letters {
        [] => true,
        [first] => (b'A'..=b'Z').any(|second| signature([first, second]).is_some()),
        [first, second] => first.is_ascii_uppercase() && signature([first, second]).is_some(),
        _ => false,
    }
}

#[derive(Clone, Default)]
pub struct Tek4100 {
    /// `ESC % ! 0` has come, so every pair of capitals is a command.
    selected: bool,
    opcode: [u8; 2],
    expected: &'static [Argument],
    /// The items left of the current array or text, once its count has come.
    left: Option<usize>,
    partial: i32,
    integers: Vec<i32>,
    address: Option<Point>,
    text: String,

    colors: ColorMap,
    /// What the page had before the latest definitions.
    earlier_colors: Option<PageColors>,
    /// What `selected` was when a colour was last defined.
    colors_are_for_selected: bool,
    pub text_ink: Option<Ink>,
    text_size: Option<TextSize>,
    angle: u16,
    marker: usize,
    fill: i32,
    panel: Option<Panel>,
}

#[derive(Clone)]
struct Panel {
    outlines: Vec<Vec<Point>>,
    vertices: usize,
    is_outlined: bool,
}

impl Tek4100 {
    pub fn is_reading_text(&self) -> bool {
        self.expected.first() == Some(&Argument::Text) && self.left.is_some()
    }

    /// While a panel is open, moves and draws give its corners. Returns whether one is.
    #[inline]
    pub fn extend_panel(&mut self, vertex: Point) -> bool {
        let Some(panel) = &mut self.panel else { return false };
        if let Some(outline) = panel.outlines.last_mut().filter(|_| panel.vertices < MAX_VERTICES) {
            outline.push(vertex);
            panel.vertices += 1;
        }
        true
    }

    /// Colours that are defined between a page's last mark and its erasing are meant for the next.
    pub fn spare_finished_page(&mut self, page: &mut Drawing) {
        if let Some(earlier) = self
            .earlier_colors
            .take()
            .filter(|earlier| earlier.elements == page.len() && !page.is_blank())
        {
            earlier.restore(page);
        }
    }

    pub fn has_open_panel(&self) -> bool {
        self.panel.is_some()
    }

    /// A program that comes in by another way than the one that defined the colours is another.
    pub fn start_plot(&mut self) {
        self.marker = 0;
        self.text_ink = self.text_ink.filter(|_| self.selected);
        if self.selected != self.colors_are_for_selected {
            self.forget_colors();
        }
    }

    pub fn forget_colors(&mut self) {
        self.colors = ColorMap::default();
    }

    pub fn abandon_panel(&mut self) {
        self.panel = None;
    }

    /// Six bits in each leading byte, then four bits and the sign in the last.
    fn read_integer(&mut self, byte: u8) -> Option<i32> {
        if byte >= b'@' {
            self.partial = (self.partial << 6 | i32::from(byte & 0x3f)) & 0xffff;
            return None;
        }
        let magnitude = std::mem::take(&mut self.partial) << 4 | i32::from(byte & 0x0f);
        Some(if byte & 0x10 == 0 { -magnitude } else { magnitude })
    }
}

impl Decoder {
    /// `ESC % ! 0` from text mode.
    pub fn select_4100(&mut self) {
        self.t4100.selected = true;
    }

    pub(super) fn begin_select_code(&mut self) {
        self.expect(*b"%%", &[Argument::Rest]);
    }

    /// Returns false if these are not the letters of a command.
    pub(super) fn begin_command(&mut self, opcode: [u8; 2], surface: &mut Surface) -> bool {
        let is_opcode = self.t4100.selected && opcode[0] >= b'I' && opcode[1].is_ascii_uppercase();
        let Some(expected) = signature(opcode).or(is_opcode.then_some(&[Argument::Rest])) else {
            return false;
        };
        self.expect(opcode, expected);
        if expected.is_empty() {
            self.run_command(surface);
        }
        true
    }

    fn expect(&mut self, opcode: [u8; 2], expected: &'static [Argument]) {
        let t4100 = &mut self.t4100;
        t4100.opcode = opcode;
        t4100.expected = expected;
        t4100.left = None;
        t4100.partial = 0;
        t4100.address = None;
        t4100.integers.clear();
        t4100.text.clear();
        self.address.restart();
        self.state = State::Arguments;
    }

    pub(super) fn argument(&mut self, character: char, surface: &mut Surface) -> Option<Event> {
        let (byte, t4100) = (character as u8, &mut self.t4100);
        if character < ' ' {
            let ends = matches!(byte, ESC | CAN | FS..=US);
            self.put_back = ends.then_some(byte);
            return ends.then(|| self.run_command(surface)).flatten();
        }
        let is_complete = match (t4100.expected[0], t4100.left) {
            // gnuplot doubles the percent sign of `ESC % !`.
            (Argument::Rest, _) if t4100.opcode == *b"%%" => {
                match byte {
                    b'!' => self.expect(*b"%!", &[Argument::Integer]),
                    b'%' => {}
                    _ => self.state = State::Ground,
                }
                return None;
            }
            (Argument::Rest, _) => false,
            (Argument::Address, _) => {
                t4100.address = self.address.push(byte);
                t4100.address.is_some()
            }
            (Argument::Integer, _) => {
                let integer = t4100.read_integer(byte)?;
                t4100.integers.push(integer);
                true
            }
            (Argument::Array | Argument::Text, None) => {
                t4100.left = Some(t4100.read_integer(byte)?.clamp(0, MAX_ARRAY as i32) as usize);
                t4100.left == Some(0)
            }
            (kind, Some(left)) => {
                if kind == Argument::Text {
                    t4100.text.push(character);
                } else {
                    let integer = t4100.read_integer(byte)?;
                    t4100.integers.push(integer);
                }
                t4100.left = Some(left - 1);
                left == 1
            }
        };
        if is_complete {
            t4100.expected = &t4100.expected[1..];
            t4100.left = None;
        }
        if t4100.expected.is_empty() { self.run_command(surface) } else { None }
    }

    fn run_command(&mut self, surface: &mut Surface) -> Option<Event> {
        self.state = State::Ground;
        let t4100 = &mut self.t4100;
        let [first, second, third] =
            [0, 1, 2].map(|index| t4100.integers.get(index).copied().unwrap_or(0));
        match (&t4100.opcode, t4100.address) {
            (b"%!", _) => {
                t4100.selected = first == 0;
                return (first != 0 && !self.dialect.is_tek_only()).then_some(Event::Leave);
            }
            (b"LF", Some(to)) => self.move_beam(to, false, surface),
            (b"LG", Some(to)) => self.move_beam(to, true, surface),
            (b"LH", Some(at)) => self.marker(at, surface),
            (b"LT", _) => self.graphic_text(surface),
            (b"LP", Some(start)) => {
                let panel = t4100.panel.get_or_insert(Panel {
                    outlines: Vec::new(),
                    vertices: 0,
                    is_outlined: first == 1,
                });
                panel.outlines.extend((panel.vertices < MAX_VERTICES).then(Vec::new));
                self.move_beam(start, false, surface);
            }
            (b"LE", _) => self.fill_panel(surface),
            (b"ML", _) => {
                self.pen.ink = t4100.colors.ink_on(&mut surface.page, first);
                self.has_inherited_pen = false;
                // A page starts plain after a stay in text mode, until it turns out to use the map.
                if let Some(paper) = t4100.colors.paper().filter(|_| surface.page.is_blank()) {
                    surface.page.set_background(Some(paper));
                }
            }
            (b"MT", _) => t4100.text_ink = Some(t4100.colors.ink_on(&mut surface.page, first)),
            (b"MP", _) => t4100.fill = first,
            (b"MM", _) => t4100.marker = first.unsigned_abs() as usize,
            (b"MV", _) => {
                self.pen.dash = Dash(DASHES[first.unsigned_abs() as usize % DASHES.len()])
            }
            (b"MR", _) => {
                t4100.angle =
                    (first as f32 * (second as f32).exp2()).rem_euclid(360.0).round() as u16
            }
            (b"MC", _) => t4100.text_size = Some(text_size(first, second, third)),
            (b"TM", _) => t4100.colors.select_model(first),
            (b"TG", _) => {
                t4100.colors_are_for_selected = t4100.selected;
                let page = &mut surface.page;
                if t4100
                    .earlier_colors
                    .as_ref()
                    .is_none_or(|earlier| earlier.elements != page.len())
                {
                    t4100.earlier_colors = Some(PageColors::of(page));
                }
                for &[index, one, two, three] in t4100.integers.get(1..)?.as_chunks().0 {
                    t4100.colors.define(index, [one, two, three]);
                    t4100.colors.ink_on(page, index);
                    if index == 0 {
                        page.set_background(t4100.colors.paper());
                    }
                }
            }
            _ => {}
        }
        None
    }

    /// Tells a new page what the pen's entries stand for.
    pub(super) fn map_inks(&self, page: &mut Drawing) {
        for ink in [self.pen.ink, self.text_pen().ink] {
            if let Ink::Entry(entry) = ink {
                self.t4100.colors.ink_on(page, entry.into());
            }
        }
    }

    fn graphic_text(&mut self, surface: &mut Surface) {
        let text = self.t4100.text_size.unwrap_or(text_size(0, 0, 0));
        let pen = Pen { text, angle: self.t4100.angle, ..self.text_pen() };
        let (sin, cos) = f32::from(pen.angle).to_radians().sin_cos();
        let start = self.beam.at;
        for (index, character) in std::mem::take(&mut self.t4100.text).chars().enumerate() {
            if character != ' ' {
                surface.page.draw(&pen, Element::Glyph(self.beam.at, character));
            }
            let distance = (index + 1) as f32 * f32::from(text.width);
            let (x, y) = (f32::from(start.x) + distance * cos, f32::from(start.y) + distance * sin);
            self.beam.at = Point::new((x.round() as u16).min(4095), (y.round() as u16).min(4095));
        }
        self.prompt = None;
    }

    /// A fill number of zero or less is a colour; the positive ones are patterns.
    fn fill_panel(&mut self, surface: &mut Surface) {
        let Some(Panel { outlines, is_outlined, .. }) = self.t4100.panel.take() else { return };
        let pen = match self.t4100.fill {
            color @ ..=0 => Pen {
                ink: self.t4100.colors.ink_on(&mut surface.page, -color),
                fill: Pattern::SOLID,
                ..self.pen
            },
            number => Pen {
                fill: self.hds.pattern(2 + (number as usize - 1) % 11),
                operation: Operation::Overwrite,
                ..self.pen
            },
        };
        let sides =
            outlines.iter().flat_map(|outline| outline.iter().zip(outline.iter().cycle().skip(1)));
        let sides: Vec<_> =
            sides.filter(|_| is_outlined).map(|(&from, &to)| Element::Line(from, to)).collect();
        surface.page.draw_figure(&pen, Figure::Panel(outlines));
        sides.into_iter().for_each(|side| surface.page.draw(&self.pen, side));
    }

    /// Point plot mode and `LH`. Marker 0 is the dot that a 4014 draws.
    #[inline]
    pub(super) fn marker(&mut self, at: Point, surface: &mut Surface) {
        type Strokes = &'static [&'static [(i8, i8)]];
        const DOT: &[(i8, i8)] = &[(0, 0)];
        const CROSS: Strokes = &[&[(-3, -3), (3, 3)], &[(-3, 3), (3, -3)]];
        const SQUARE: &[(i8, i8)] = &[(-3, -3), (3, -3), (3, 3), (-3, 3), (-3, -3)];
        const DIAMOND: &[(i8, i8)] = &[(0, -4), (4, 0), (0, 4), (-4, 0), (0, -4)];
        const MARKERS: [Strokes; 11] = [
            &[DOT],
            &[&[(-2, 0), (2, 0)], &[(0, -2), (0, 2)]],
            &[&[(-4, 0), (4, 0)], &[(0, -4), (0, 4)]],
            &[&[(-4, 0), (4, 0)], &[(0, -4), (0, 4)], CROSS[0], CROSS[1]],
            &[&[(-1, -3), (1, -3), (3, -1), (3, 1), (1, 3), (-1, 3), (-3, 1), (-3, -1), (-1, -3)]],
            CROSS,
            &[SQUARE],
            &[DIAMOND],
            &[SQUARE, DOT],
            &[DIAMOND, DOT],
            &[SQUARE, CROSS[0], CROSS[1]],
        ];
        self.move_beam(at, false, surface);
        let (pen, page) = (Pen { dash: Dash::SOLID, ..self.pen }, self.layer(surface));
        let place = |(x, y): (i8, i8)| {
            Point::new(
                at.x.saturating_add_signed(7 * i16::from(x)),
                at.y.saturating_add_signed(7 * i16::from(y)),
            )
        };
        for &stroke in MARKERS[self.t4100.marker % MARKERS.len()] {
            if stroke == DOT {
                page.draw(&pen, Element::Dot(at));
            }
            stroke
                .windows(2)
                .for_each(|side| page.draw(&pen, Element::Line(place(side[0]), place(side[1]))));
        }
    }
}

/// The width and height of a capital and the gap between letters. Zero means the default.
/// Letters come out a little lower than asked: gnuplot sets the lines of its key one capital apart.
fn text_size(width: i32, height: i32, gap: i32) -> TextSize {
    let or = |value: i32, default| if value > 0 { value.min(2000) as u16 } else { default };
    TextSize { width: or(width, 39) + or(gap, 12), height: (or(height, 59) * 4 / 3).max(4) }
}
