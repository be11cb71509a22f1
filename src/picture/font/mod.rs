//! A monospaced single-line stroke font for the labels of plots.
//!
//! Glyphs are centre lines with no thickness, so one design serves every size; they are meant to
//! be drawn with round caps and joins. `glyphs.txt` holds the designs and `path` reads them.

mod path;

use std::collections::HashMap;
use std::sync::LazyLock;

/// Glyph bodies span `0..=WIDTH`, with outer stems on the two edges and centre stems halfway.
pub const WIDTH: f32 = 8.0;
/// The distance between characters. The body is centred, so a cell spans `-2..10`.
pub const ADVANCE: f32 = 12.0;
/// The height of lower-case letters. The baseline is at 0 and y grows upward.
pub const X_HEIGHT: f32 = 10.0;
/// The height of capitals and digits. Descenders reach -4, and accents on capitals at most 18.
pub const CAP_HEIGHT: f32 = 14.0;

/// A polyline; one of a single point is a dot.
pub type Stroke = Vec<(f32, f32)>;

type Glyph = Vec<Stroke>;

const SOURCE: &str = include_str!("glyphs.txt");

static FONT: LazyLock<Font> = LazyLock::new(Font::load);

/// The strokes of `character`: none for a space, and a small box if the font lacks it.
pub fn strokes(character: char) -> &'static [Stroke] {
    FONT.ascii
        .get(character as usize)
        .or_else(|| FONT.others.get(&character))
        .unwrap_or(&FONT.missing)
}

struct Font {
    /// Indexed by code, as nearly every label is ASCII.
    ascii: [Glyph; 128],
    others: HashMap<char, Glyph>,
    missing: Glyph,
}

impl Font {
    fn load() -> Self {
        let mut shapes = path::parse(SOURCE).expect("the built-in font is well formed");
        let missing = shapes.remove("missing").expect("the built-in font has a fallback");
        let mut glyphs: HashMap<char, Glyph> = shapes
            .into_iter()
            .filter_map(|(name, glyph)| Some((character_named(name)?, glyph)))
            .collect();
        let ascii = std::array::from_fn(|code| {
            glyphs.remove(&char::from(code as u8)).unwrap_or_else(|| missing.clone())
        });
        Self { ascii, others: glyphs, missing }
    }
}

/// The character that a name in the data stands for, unless it names a shared part.
fn character_named(name: &str) -> Option<char> {
    match name.strip_prefix("U+") {
        Some(code) => char::from_u32(u32::from_str_radix(code, 16).ok()?),
        None => name.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(character: char) -> impl Iterator<Item = (f32, f32)> {
        strokes(character).iter().flatten().copied()
    }

    fn vertical_extent(character: char) -> (f32, f32) {
        points(character)
            .fold((f32::MAX, f32::MIN), |(low, high), (_, y)| (low.min(y), high.max(y)))
    }

    fn lacking(characters: impl Iterator<Item = char>) -> String {
        characters.filter(|&character| strokes(character) == FONT.missing).collect()
    }

    /// Points all along the strokes, so that straight lines count as well as their ends.
    fn ink(character: char) -> Vec<(f32, f32)> {
        let segments = strokes(character).iter().flat_map(|stroke| stroke.windows(2));
        let along = segments.flat_map(|ends| {
            (1..32u8).map(|step| path::mix(ends[0], ends[1], f32::from(step) / 32.0))
        });
        along.chain(points(character)).collect()
    }

    /// The furthest that the ink of either glyph gets from the ink of the other.
    fn difference(first: char, second: char) -> f32 {
        let reach = |from: &[(f32, f32)], to: &[(f32, f32)]| {
            from.iter()
                .map(|a| to.iter().map(|b| (a.0 - b.0).hypot(a.1 - b.1)).fold(f32::MAX, f32::min))
                .fold(0.0, f32::max)
        };
        let (first, second) = (ink(first), ink(second));
        reach(&first, &second).max(reach(&second, &first))
    }

    #[test]
    fn covers_ascii_latin_1_and_latin_extended_a() {
        assert_eq!(lacking((' '..='~').chain('\u{a0}'..='\u{17f}')), "");
    }

    #[test]
    fn covers_greek() {
        assert_eq!(lacking(('Ύ'..='Ρ').chain('Σ'..='ώ').chain("ΆΈΉΊΌϑϕ".chars())), "");
    }

    #[test]
    fn covers_the_signs_of_scientific_labels() {
        let signs = "−–—‘’“”•…′″‰←↑→↓≤≥≠≈≡∞∂∇√∫∑∏∝∆\u{212b}\u{2126}ℏ☉€⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻₀₁₂₃₄₅₆₇₈₉₊₋";
        assert_eq!(lacking(signs.chars()), "");
    }

    #[test]
    fn spaces_and_only_spaces_are_blank() {
        for character in (' '..='~').chain(FONT.others.keys().copied()) {
            assert_eq!(strokes(character).is_empty(), character.is_whitespace(), "{character:?}");
        }
    }

    #[test]
    fn unknown_characters_get_a_small_box() {
        let outline = [vec![(1.0, 1.0), (7.0, 1.0), (7.0, 11.0), (1.0, 11.0), (1.0, 1.0)]];
        for character in ['\0', '\x7f', '\u{80}', '漢', char::REPLACEMENT_CHARACTER, char::MAX] {
            assert_eq!(strokes(character), outline, "{character:?}");
        }
    }

    #[test]
    fn every_glyph_stays_inside_its_cell() {
        let margin = (ADVANCE - WIDTH) / 2.0;
        for character in (' '..='~').chain(FONT.others.keys().copied()) {
            assert!(strokes(character).iter().all(|stroke| !stroke.is_empty()), "{character}");
            for (x, y) in points(character) {
                assert!((-margin..=WIDTH + margin).contains(&x), "{character} reaches x = {x}");
                assert!((-4.001..=18.001).contains(&y), "{character} reaches y = {y}");
            }
        }
    }

    #[test]
    fn digits_and_letters_line_up() {
        for character in ('0'..='9').chain('A'..='Z').filter(|&character| character != 'Q') {
            assert_eq!(vertical_extent(character), (0.0, CAP_HEIGHT), "{character}");
        }
        for character in "acemnorsuvwxz".chars() {
            assert_eq!(vertical_extent(character), (0.0, X_HEIGHT), "{character}");
        }
    }

    #[test]
    fn look_alikes_differ_by_more_than_a_pixel_in_a_cell_ten_wide() {
        let pixel = ADVANCE / 10.0;
        for group in ["0OD8θ", "1lI|7", "5S", "8B3", "2Z", "6Gb", "9g", "aα", "vνυ", "pρ", ".,"]
        {
            for (index, first) in group.chars().enumerate() {
                for second in group.chars().skip(index + 1) {
                    let difference = difference(first, second);
                    assert!(difference > pixel, "{first} and {second} differ by {difference}");
                }
            }
        }
    }

    #[test]
    fn accents_clear_their_letters() {
        for (accented, letter) in [('é', 'e'), ('É', 'E'), ('ï', 'ı'), ('ĺ', 'l'), ('ώ', 'ω')]
        {
            let accent = strokes(accented).strip_prefix(strokes(letter)).unwrap();
            let floor = vertical_extent(letter).1 + 2.0;
            assert!(!accent.is_empty(), "{accented}");
            assert!(accent.iter().flatten().all(|&(_, y)| y >= floor), "{accented}");
        }
    }
}
