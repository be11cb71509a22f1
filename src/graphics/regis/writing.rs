//! The writing controls of `W`, and colours.

use super::options::{Arguments, Term};
use crate::picture::regis_page::ALL_PLANES;
use crate::picture::{Dash, Ink, Operation, Pattern, Pen, Rgb};

const STANDARD_PATTERNS: [u8; 10] = [
    0b0000_0000,
    0b1111_1111,
    0b1111_0000,
    0b1110_0100,
    0b1010_1010,
    0b1110_1010,
    0b1000_1000,
    0b1000_0100,
    0b1100_1000,
    0b1000_0110,
];
const MAX_LINE_WIDTH: i32 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Overlay,
    Replace,
    Complement,
    Erase,
}

/// The line that shading reaches to, in pixels.
#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    Row(f32),
    Column(f32),
}

/// A character that shades, and the pixels that each of its dots takes.
#[derive(Clone, Copy, PartialEq)]
pub struct Tile {
    pub dots: Pattern,
    pub stretch: (u8, u8),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Writing {
    pub foreground: u8,
    pub planes: u8,
    pub style: Style,
    /// Its high bit comes first.
    pub pattern: u8,
    pub pattern_multiplier: u8,
    pub is_negative: bool,
    /// The units in a pixel vector.
    pub multiplier: f32,
    pub line_width: u8,
    pub shading: Option<Reference>,
    pub tile: Option<Tile>,
}

impl Writing {
    pub const INITIAL: Self = Self {
        foreground: 7,
        planes: ALL_PLANES,
        style: Style::Overlay,
        pattern: u8::MAX,
        pattern_multiplier: 2,
        is_negative: false,
        multiplier: 1.0,
        line_width: 1,
        shading: None,
        tile: None,
    };

    /// Any option but `S`, which depends on the position and the text.
    pub fn set(&mut self, option: u8, arguments: Arguments, colors: &[Rgb; 16]) {
        match (option, arguments.whole_number()) {
            (b'I', _) => self.foreground = entry_in(arguments, colors).unwrap_or(self.foreground),
            (b'F', Some(planes)) => self.planes = planes as u8 & ALL_PLANES,
            (b'V', _) => self.style = Style::Overlay,
            (b'R', _) => self.style = Style::Replace,
            (b'C', _) => self.style = Style::Complement,
            (b'E', _) => self.style = Style::Erase,
            (b'P', _) => self.set_pattern(arguments),
            (b'N', number) => self.is_negative = number != Some(0),
            (b'M', Some(_)) => self.multiplier = arguments.number().unwrap_or(1.0),
            (b'L', Some(width)) => self.line_width = width.clamp(1, MAX_LINE_WIDTH) as u8,
            _ => {}
        }
    }

    /// For lines, and for areas without a tile.
    pub fn pen(&self, background: u8) -> Pen {
        let pattern = if self.is_negative { !self.pattern } else { self.pattern };
        let bits = pattern.reverse_bits();
        let stripes =
            Pattern(std::array::from_fn(|row| if bits >> row & 1 == 1 { u8::MAX } else { 0 }));
        let (solid, stretch) =
            (self.solid_pen(background), (self.pattern_multiplier, self.pattern_multiplier));
        match self.style {
            _ if pattern == u8::MAX => solid,
            Style::Erase => solid,
            _ => Pen {
                dash: Dash(u16::from_le_bytes([bits; 2])),
                fill: stripes,
                stretch,
                ..self.with_gaps(solid)
            },
        }
    }

    pub fn area_pen(&self, background: u8) -> Pen {
        match self.tile.filter(|_| self.style != Style::Erase) {
            Some(Tile { dots, stretch }) => {
                let fill = if self.is_negative { Pattern(dots.0.map(|row| !row)) } else { dots };
                Pen { fill, stretch, ..self.with_gaps(self.solid_pen(background)) }
            }
            None => self.pen(background),
        }
    }

    /// What a set bit draws with.
    pub fn solid_pen(&self, background: u8) -> Pen {
        let erases = self.style == Style::Erase && !self.is_negative;
        Pen {
            ink: Ink::Entry(if erases { background } else { self.foreground }),
            eraser: Ink::Entry(background),
            operation: if self.style == Style::Complement {
                Operation::Xor
            } else {
                Operation::Draw
            },
            planes: self.planes,
            weight: self.line_width,
            ..Pen::default()
        }
    }

    fn with_gaps(&self, pen: Pen) -> Pen {
        if self.style == Style::Replace {
            Pen { operation: Operation::Overwrite, ..pen }
        } else {
            pen
        }
    }

    fn set_pattern(&mut self, arguments: Arguments) {
        for term in arguments.0 {
            match term {
                Term::Number(_, [digit @ b'0'..=b'9']) => {
                    self.pattern = STANDARD_PATTERNS[usize::from(digit - b'0')]
                }
                Term::Number(_, digits) => {
                    let bits = digits[digits.len().saturating_sub(8)..].iter().cycle().take(8);
                    self.pattern =
                        bits.fold(0, |pattern, &digit| pattern << 1 | u8::from(digit != b'0'));
                }
                _ => {}
            }
        }
        for (_, multiplier) in arguments.options().filter(|(option, _)| *option == b'M') {
            self.pattern_multiplier = multiplier.whole_number().unwrap_or(2).clamp(1, 16) as u8;
        }
    }
}

/// An entry by its number, or the one nearest to a colour.
pub fn entry_in(arguments: Arguments, colors: &[Rgb; 16]) -> Option<u8> {
    let nearest =
        |color: Rgb| (0..16u8).min_by_key(|&entry| colors[usize::from(entry)].distance(color));
    color_in(arguments)
        .and_then(nearest)
        .or(arguments.whole_number().map(|entry| entry as u8 & ALL_PLANES))
}

/// The colour that the groups among `arguments` name last.
pub fn color_in(arguments: Arguments) -> Option<Rgb> {
    let (mut color, mut hls, mut percent) = (None, [0; 3], [0; 3]);
    for (option, value) in arguments.options() {
        let index_in = |letters: &[u8]| letters.iter().position(|&letter| letter == option);
        match (value.whole_number(), index_in(b"HLS"), index_in(b"RGB")) {
            (Some(number), Some(index), _) => {
                hls[index] = if index == 0 { number.rem_euclid(360) } else { number.max(0) } as u32;
                color = Some(Rgb::from_dec_hls(hls[0], hls[1], hls[2]));
            }
            (Some(number), _, Some(index)) => {
                percent[index] = number.max(0) as u32;
                color = Some(Rgb::from_percent(percent));
            }
            // The letters are in the order of the bits for red, green and blue.
            _ => {
                color = index_in(b"DRGYBMCW")
                    .map(|bits| {
                        Rgb::from_percent([1, 2, 4].map(|bit| 100 * u32::from(bits & bit != 0)))
                    })
                    .or(color)
            }
        }
    }
    color
}
