//! Sixel's colour registers.

use crate::picture::Rgb;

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

#[derive(Clone)]
pub struct Palette(Vec<Rgb>);

impl Default for Palette {
    fn default() -> Self {
        let initial = |register: usize| match VT340_COLORS.get(register) {
            Some(&percent) => Rgb::from_percent(percent),
            None => u8::try_from(register).map_or(Rgb::WHITE, Rgb::from_xterm_index),
        };
        Self((0..Self::REGISTERS).map(initial).collect())
    }
}

impl Palette {
    pub const REGISTERS: usize = 1024;
    pub const BACKGROUND: u32 = 0;
    /// What an image draws with until it selects a colour.
    pub const FIRST_PEN: u32 = 15;

    pub fn color(&self, register: u32) -> Rgb {
        self.0[register as usize % Self::REGISTERS]
    }

    /// An unknown colour model defines nothing.
    pub fn define(&mut self, register: u32, model: u32, [first, second, third]: [u32; 3]) {
        self.0[register as usize % Self::REGISTERS] = match model {
            1 => Rgb::from_dec_hls(first, second, third),
            2 => Rgb::from_percent([first, second, third]),
            _ => return,
        };
    }
}
