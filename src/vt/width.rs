//! How many cells a character takes. Hosts differ, and text looks right only if we count as ours does.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_width::UnicodeWidthChar;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WidthRules {
    /// The sum of `wcwidth` over the characters.
    #[default]
    Characters,
    /// The same, but what follows a zero-width joiner takes no room, as in tmux 3.3.
    Joiners,
    /// As in kitty before 0.42: U+FE0F makes a character wide, no mark or skin tone takes room, and
    /// each part of a Hangul syllable does.
    Selectors,
    /// A whole emoji sequence takes two cells.
    Clusters,
}

impl WidthRules {
    /// Of a character by itself. Zero joins it to the one before.
    #[inline]
    pub fn width_of(self, character: char) -> usize {
        match character {
            '\u{4e00}'..='\u{9fff}' => 2,
            '\u{ad}'
            | '\u{600}'..='\u{1dff}'
            | '\u{2630}'..='\u{268f}'
            | '\u{2d7f}'
            | '\u{302e}'
            | '\u{302f}'
            | '\u{3164}'
            | '\u{a800}'..='\u{abff}'
            | '\u{d7b0}'..='\u{d7ff}'
            | '\u{ffa0}'..='\u{1d1ff}' => self.disputed_width_of(character),
            _ => character.width().unwrap_or(0).min(2),
        }
    }

    /// The width crate measures text as a font sets it, which here differs from `wcwidth`.
    fn disputed_width_of(self, character: char) -> usize {
        use GeneralCategory::{Format, NonspacingMark, OtherLetter, OtherPunctuation, SpacingMark};
        let is_old_kitty = self == Self::Selectors;
        match (character, character.general_category()) {
            (_, SpacingMark | Format) | ('\u{115f}', _) if is_old_kitty => 0,
            (_, NonspacingMark) | ('\u{fff9}'..='\u{fffb}', _) => 0,
            // The vowels and final consonants of Hangul.
            ('\u{1161}'..='\u{11ff}' | '\u{d7b0}'..='\u{d7ff}', _) => usize::from(is_old_kitty),
            ('\u{1160}', _) => 0,
            ('\u{3164}', _) => 2 * usize::from(!is_old_kitty),
            ('\u{302e}' | '\u{302f}', _) => 2,
            // Unicode 16 made these trigrams wide.
            ('\u{2630}'..='\u{2637}' | '\u{268a}'..='\u{268f}', _) if self != Self::Clusters => 1,
            ('\u{ad}' | '\u{605}' | '\u{70f}' | '\u{890}' | '\u{891}' | '\u{8e2}', _) => 1,
            ('\u{17a4}' | '\u{17d8}', _) => 1,
            (_, SpacingMark | OtherLetter | OtherPunctuation) => {
                character.width().unwrap_or(1).clamp(1, 2)
            }
            _ => character.width().unwrap_or(0).min(2),
        }
    }

    pub fn widens_emoji(self) -> bool {
        matches!(self, Self::Selectors | Self::Clusters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected widths are the cursor reports of xterm 379 and of kitty 0.26.5.
    #[test]
    fn words_are_as_wide_as_the_host_makes_them() {
        let words =
            ["हिन्दी", "தமிழ்நாடு", "বাংলা", "\u{1112}\u{1161}\u{11ab}", "a\u{ad}b", "☰", "ภาษา"];
        let widths = |rules: WidthRules| {
            words.map(|word| word.chars().map(|letter| rules.width_of(letter)).sum::<usize>())
        };
        assert_eq!(widths(WidthRules::Characters), [5, 8, 5, 2, 3, 1, 4]);
        assert_eq!(widths(WidthRules::Selectors), [3, 5, 2, 4, 2, 1, 4]);
    }
}
