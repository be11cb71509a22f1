//! How Kermit fits Sixel's colours into the sixteen of an IBM PC. Colours here are the bits of
//! [`Rgb::from_ega`].

use crate::picture::Rgb;

const BLACK: u8 = 0;
const GREY: u8 = 7;
const BOLD: u8 = 8;
const WHITE: u8 = GREY | BOLD;

/// Bold blue, red, green, magenta, cyan and yellow follow black; their dim forms follow dim grey.
pub const INITIAL: [u8; 16] = [0, 12, 9, 10, 13, 14, 11, 7, 8, 4, 1, 2, 5, 6, 3, 15];

pub fn from_hls(hue: u32, lightness: u32, saturation: u32) -> u8 {
    let dim = [4, 5, 1, 3, 2, 6][((hue + 30) / 60 % 6) as usize];
    let row = match lightness {
        86.. => [WHITE; 3],
        71.. => [dim | BOLD, WHITE, WHITE],
        57.. => [dim | BOLD, GREY, GREY],
        43.. => [dim | BOLD, dim, BLACK],
        29.. => [dim, GREY, GREY],
        14.. => [dim, BLACK, BLACK],
        _ => [BLACK; 3],
    };
    row[usize::from(saturation <= 50) + usize::from(saturation <= 10)]
}

pub fn from_percent(percent: [u32; 3]) -> u8 {
    let highest = percent.into_iter().max().unwrap_or(0);
    let hue: u8 = (0..3)
        .map(|channel| {
            u8::from(percent[channel] > 25 && 2 * percent[channel] >= highest) << channel
        })
        .sum();
    let is_bold_black = hue == BLACK && percent.iter().all(|&value| value >= 15);
    if highest > 50 || is_bold_black { hue | BOLD } else { hue }
}

/// The levels of Kermit's palette report.
pub fn to_percent(color: u8) -> [u32; 3] {
    let level = if color & BOLD == 0 { 40 } else { 80 };
    if color == BOLD {
        [20; 3]
    } else {
        [0, 1, 2].map(|channel| u32::from(color >> channel & 1) * level)
    }
}

pub fn from_rgb(color: Rgb) -> u8 {
    (0..16).min_by_key(|&bits| Rgb::from_ega(bits).distance(color)).unwrap_or(BLACK)
}

/// Dots are ORed onto what is there, but black is written as it is.
pub fn combine(old: u16, new: u16) -> u16 {
    if new == u16::from(BLACK) { new } else { old | new }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reported_palette_restores_itself() {
        (0..16).for_each(|color| assert_eq!(from_percent(to_percent(color)), color));
    }

    #[test]
    fn the_colours_of_the_manuals_cat_come_out_as_its_table_says() {
        assert_eq!(
            [from_hls(280, 35, 60), from_hls(120, 50, 100), from_hls(0, 99, 0)],
            [6, 1 | BOLD, WHITE]
        );
    }
}
