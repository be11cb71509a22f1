//! What the bytes from 80h up stand for, in both directions.

use super::charset::Charset;

/// The IBM PC's glyphs, by byte. Those below 20h show only where controls are not obeyed.
const CP437_CONTROLS: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
const CP437_UPPER: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»\
    ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

static CP437: std::sync::LazyLock<Vec<char>> = std::sync::LazyLock::new(|| {
    CP437_CONTROLS.chars().chain(' '..='~').chain(['⌂']).chain(CP437_UPPER.chars()).collect()
});

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Latin1,
    Windows1252,
    DecMultinational,
    Cp437,
}

/// What Windows has where Latin-1 has the C1 controls.
pub fn windows_1252_glyph(byte: u8) -> Option<char> {
    "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ".chars().nth(usize::from(byte.checked_sub(0x80)?))
}

pub fn cp437_glyph(byte: u8) -> char {
    CP437[usize::from(byte)]
}

impl Encoding {
    /// The set that the upper half of the codes starts with.
    pub(super) fn supplemental_set(self) -> Charset {
        if self == Self::DecMultinational { Charset::DecSupplemental } else { Charset::Latin1 }
    }
    pub const NAMED: &[(&str, Self)] = &[
        ("utf-8", Self::Utf8),
        ("latin-1", Self::Latin1),
        ("windows-1252", Self::Windows1252),
        ("dec-mcs", Self::DecMultinational),
        ("cp437", Self::Cp437),
    ];

    /// What to send for `typed`. A character that the encoding lacks is a question mark, and bytes
    /// that are not UTF-8 stay as they are.
    pub fn encode(self, typed: &[u8]) -> Vec<u8> {
        if self == Self::Utf8 {
            return typed.to_vec();
        }
        let byte_of = |character: char| match character {
            '\0'..='\x7f' => character as u8,
            _ => {
                (0x80..=0xff).find(|&byte| self.character(byte) == Some(character)).unwrap_or(b'?')
            }
        };
        let chunks = typed.utf8_chunks();
        chunks
            .flat_map(|chunk| {
                chunk.valid().chars().map(byte_of).chain(chunk.invalid().iter().copied())
            })
            .collect()
    }

    fn character(self, byte: u8) -> Option<char> {
        match self {
            Self::Cp437 => Some(cp437_glyph(byte)),
            Self::Windows1252 if byte < 0xa0 => windows_1252_glyph(byte),
            _ => (byte >= 0xa0).then(|| self.supplemental_set().character(byte & 0x7f)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_code_page_has_a_glyph_for_each_byte() {
        assert_eq!(CP437.len(), 256);
        assert_eq!([0x03, 0x41, 0x9b, 0xdb, 0xfe].map(cp437_glyph), ['♥', 'A', '¢', '█', '■']);
    }

    #[test]
    fn typing_is_put_into_the_lines_encoding() {
        let encoded = |encoding: Encoding| encoding.encode("aéœ─".as_bytes());
        assert_eq!(encoded(Encoding::Latin1), b"a\xe9??");
        assert_eq!(encoded(Encoding::DecMultinational), b"a\xe9\xf7?");
        assert_eq!(encoded(Encoding::Cp437), b"a\x82?\xc4");
        assert_eq!(Encoding::Latin1.encode(b"\x9bA"), b"\x9bA");
    }
}
