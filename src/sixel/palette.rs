//! Sixel's colour registers.

use super::kermit;
use crate::picture::{Pixel, Rgb};

/// What a VT340 starts with, in percent.
const VT340_COLORS: [[u32; 3]; 16] = [
    [0, 0, 0],
    [20, 20, 79],
    [79, 13, 13],
    [20, 79, 20],
    [79, 20, 79],
    [20, 79, 79],
    [79, 79, 20],
    [46, 46, 46],
    [26, 26, 26],
    [33, 33, 59],
    [59, 26, 26],
    [33, 59, 33],
    [59, 33, 59],
    [33, 59, 59],
    [59, 59, 33],
    [79, 79, 79],
];

/// How registers relate to pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// A pixel keeps the colour that its register had when it was drawn, which is what lets
    /// high-colour images redefine registers as they go.
    Private,
    /// On a Tek page a pixel holds its register, so a later definition recolours it.
    Page,
    /// Sixteen colours, ORed together; pixels are square whatever the image says.
    Kermit,
}

#[derive(Clone)]
pub struct Palette {
    rules: Rules,
    colors: Vec<Rgb>,
}

impl Palette {
    pub const REGISTERS: usize = 1024;
    pub const BACKGROUND: u32 = 0;
    /// Where Kermit keeps the colour of SGR.
    pub const FOREGROUND: u32 = 7;

    pub fn new(rules: Rules) -> Self {
        let initial = |register: usize| match (rules, register) {
            (Rules::Private, ..16) => Rgb::from_percent(VT340_COLORS[register]),
            (Rules::Page, ..16) => Rgb::from_percent(kermit::to_percent(kermit::INITIAL[register])),
            (Rules::Kermit, _) => Rgb::from_ega(kermit::INITIAL[register % 16]),
            _ => u8::try_from(register).map_or(Rgb::WHITE, Rgb::from_xterm_index),
        };
        Self { rules, colors: (0..Self::REGISTERS).map(initial).collect() }
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// What a register draws.
    pub fn pen(&self, register: u32) -> Pixel {
        let register = register as usize % Self::REGISTERS;
        match self.rules {
            Rules::Private => Pixel::opaque(self.colors[register]),
            Rules::Page => Pixel::register(register as u16),
            Rules::Kermit => Pixel::register(kermit::from_rgb(self.colors[register]).into()),
        }
    }

    /// What an image draws with until it selects a colour.
    pub fn first_pen(&self) -> Pixel {
        match self.rules {
            Rules::Private => self.pen(15),
            Rules::Page => Pixel::opaque(self.colors[Self::FOREGROUND as usize]),
            Rules::Kermit => self.pen(Self::FOREGROUND),
        }
    }

    /// The colours that the pens' pixels refer to.
    pub fn lookup_table(&self) -> Vec<Rgb> {
        if self.rules == Rules::Kermit {
            (0..16).map(Rgb::from_ega).collect()
        } else {
            self.colors.clone()
        }
    }

    pub fn percent(&self, register: u32) -> [u32; 3] {
        let color = self.colors[register as usize % Self::REGISTERS];
        if self.rules == Rules::Kermit {
            kermit::to_percent(kermit::from_rgb(color))
        } else {
            color.percent()
        }
    }

    /// An unknown colour model defines nothing.
    pub fn define(&mut self, register: u32, model: u32, values @ [first, second, third]: [u32; 3]) {
        self.colors[register as usize % Self::REGISTERS] = match (model, self.rules) {
            (1, Rules::Kermit) => Rgb::from_ega(kermit::from_hls(first, second, third)),
            (2, Rules::Kermit) => Rgb::from_ega(kermit::from_percent(values)),
            (1, _) => Rgb::from_dec_hls(first, second, third),
            (2, _) => Rgb::from_percent(values),
            _ => return,
        };
    }
}
