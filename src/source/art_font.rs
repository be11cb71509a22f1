//! What SAUCE's name of a font, its letter spacing and its aspect ratio come to.

use oem_cp::code_table::*;

use crate::picture::{CardFont, PixelSize};

static LATIN_1: [char; 128] = {
    let (mut page, mut index) = ([' '; 128], 0x20);
    while index < page.len() {
        page[index] = (0x80 + index as u8) as char;
        index += 1;
    }
    page
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArtFont {
    pub card: CardFont,
    pub upper_half: Option<&'static [char; 128]>,
    /// How high a pixel is, in hundredths of its width.
    pub pixel_height: usize,
}

impl Default for ArtFont {
    fn default() -> Self {
        Self { card: CardFont::VGA, upper_half: None, pixel_height: 100 }
    }
}

impl ArtFont {
    /// `fills_4_by_3` asks for the proportions that the font's own screen had.
    pub fn named(name: &str, is_9_wide: bool, fills_4_by_3: bool) -> Self {
        let words: Vec<_> = name.split_whitespace().collect();
        let is_amigas = words.first() == Some(&"Amiga");
        // The height of a cell, and the screen's.
        let (height, screen_height) = match words[..] {
            ["IBM", "VGA50", ..] => (8, 400),
            ["IBM", "VGA25G", ..] => (19, 480),
            ["IBM", "EGA", ..] => (14, 350),
            ["IBM", "EGA43", ..] => (8, 350),
            _ => (16, 400),
        };
        let width = 8 + usize::from(is_9_wide && !is_amigas);
        Self {
            card: CardFont {
                cell: PixelSize::new(width, height),
                has_eight_rows: height == 8 || is_amigas,
            },
            upper_half: if is_amigas {
                Some(&LATIN_1)
            } else {
                words.get(2).and_then(|number| code_page(number))
            },
            pixel_height: if fills_4_by_3 { 100 * 80 * width * 3 / 4 / screen_height } else { 100 },
        }
    }
}

fn code_page(number: &str) -> Option<&'static [char; 128]> {
    Some(match number {
        "720" => &DECODING_TABLE_CP720,
        "737" => &DECODING_TABLE_CP737,
        "775" => &DECODING_TABLE_CP775,
        "819" => &LATIN_1,
        "850" => &DECODING_TABLE_CP850,
        "852" => &DECODING_TABLE_CP852,
        "855" | "872" => &DECODING_TABLE_CP855,
        "858" => &DECODING_TABLE_CP858,
        "860" => &DECODING_TABLE_CP860,
        "861" => &DECODING_TABLE_CP861,
        "862" => &DECODING_TABLE_CP862,
        "863" => &DECODING_TABLE_CP863,
        "865" => &DECODING_TABLE_CP865,
        "866" => &DECODING_TABLE_CP866,
        "869" => &DECODING_TABLE_CP869,
        _ => return None,
    })
}
