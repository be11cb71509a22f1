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
    /// Sixteen entries that all images and the text share, given out in the order of definition.
    Vt340,
    /// On a Tek page a pixel holds its register, so a later definition recolours it.
    Page,
    /// Sixteen colours, ORed together; pixels are square whatever the image says.
    Kermit,
}

#[derive(Clone)]
pub struct Palette {
    rules: Rules,
    colors: Vec<Rgb>,
    /// On a VT340, the numbers that this image has defined and the entries that they got.
    entries: Vec<(u32, usize)>,
}

impl Palette {
    pub const REGISTERS: usize = 1024;
    pub const BACKGROUND: u32 = 0;
    /// Where Kermit keeps the colour of SGR.
    pub const FOREGROUND: u32 = 7;

    pub fn new(rules: Rules) -> Self {
        let initial = |register: usize| match (rules, register) {
            (Rules::Private | Rules::Vt340, ..16) => Rgb::from_percent(VT340_COLORS[register]),
            (Rules::Page, ..16) => Rgb::from_percent(kermit::to_percent(kermit::INITIAL[register])),
            (Rules::Kermit, _) => Rgb::from_ega(kermit::INITIAL[register % 16]),
            _ => u8::try_from(register).map_or(Rgb::WHITE, Rgb::from_xterm_index),
        };
        let count = if rules == Rules::Vt340 { 16 } else { Self::REGISTERS };
        Self { rules, colors: (0..count).map(initial).collect(), entries: Vec::new() }
    }

    pub fn for_next_image(&self) -> Self {
        Self { entries: Vec::new(), ..self.clone() }
    }

    pub fn colors(&self) -> &[Rgb] {
        &self.colors
    }

    /// Those that a VT340 has.
    pub fn first_sixteen(&self) -> [Rgb; 16] {
        std::array::from_fn(|entry| self.colors[entry])
    }

    pub fn set_first_sixteen(&mut self, colors: [Rgb; 16]) {
        self.colors[..16].copy_from_slice(&colors);
    }

    fn entry(&self, register: u32) -> usize {
        let defined = self.entries.iter().find(|&&(number, _)| number == register % 256);
        defined.map_or(register as usize % self.colors.len(), |&(_, entry)| entry)
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// What a register draws.
    pub fn pen(&self, register: u32) -> Pixel {
        let register = self.entry(register);
        match self.rules {
            Rules::Private => Pixel::opaque(self.colors[register]),
            Rules::Page | Rules::Vt340 => Pixel::register(register as u16),
            Rules::Kermit => Pixel::register(kermit::from_rgb(self.colors[register]).into()),
        }
    }

    /// What an image draws with until it selects a colour.
    pub fn first_pen(&self) -> Pixel {
        match self.rules {
            Rules::Private | Rules::Vt340 => self.pen(15),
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
        let color = self.colors[register as usize % self.colors.len()];
        if self.rules == Rules::Kermit {
            kermit::to_percent(kermit::from_rgb(color))
        } else {
            color.percent()
        }
    }

    /// What fills an image's background.
    pub fn background(&self) -> Pixel {
        if self.rules == Rules::Vt340 { Pixel::register(0) } else { self.pen(Self::BACKGROUND) }
    }

    /// A definition inside an image. A VT340 gives out entries 1 to 15, then 0, and after that the
    /// nearest colour that it has.
    pub fn define(&mut self, register: u32, model: u32, values: [u32; 3]) {
        let Some(color) = self.color_from(model, values) else { return };
        let (number, count) = (register % 256, self.colors.len());
        if self.rules == Rules::Vt340 {
            let nearest =
                (0..count).min_by_key(|&entry| self.colors[entry].distance(color)).unwrap_or(0);
            match self.entries.iter().position(|&(known, _)| known == number) {
                Some(position) if position < count => {}
                Some(position) => return self.entries[position].1 = nearest,
                None if self.entries.len() >= count => return self.entries.push((number, nearest)),
                None => self.entries.push((number, (self.entries.len() + 1) % count)),
            }
        }
        let entry = self.entry(register);
        self.colors[entry] = color;
    }

    /// Sets an entry by its own number.
    pub fn load(&mut self, entry: u32, model: u32, values: [u32; 3]) {
        if let Some((color, slot)) =
            self.color_from(model, values).zip(self.colors.get_mut(entry as usize))
        {
            *slot = color;
        }
    }

    /// `None` for an unknown colour model.
    fn color_from(&self, model: u32, values @ [first, second, third]: [u32; 3]) -> Option<Rgb> {
        Some(match (model, self.rules) {
            (1, Rules::Kermit) => Rgb::from_ega(kermit::from_hls(first, second, third)),
            (2, Rules::Kermit) => Rgb::from_ega(kermit::from_percent(values)),
            (1, _) => Rgb::from_dec_hls(first, second, third),
            (2, _) => Rgb::from_percent(values),
            _ => return None,
        })
    }
}
