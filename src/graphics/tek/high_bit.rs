//! Tells parity bits, C1 controls and UTF-8 apart.

use super::HighBit;

/// What a byte comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Ascii(u8),
    /// ESC and this letter.
    C1(u8),
    Character(char),
}

#[derive(Clone, Debug)]
pub struct HighBitReader {
    rule: HighBit,
    /// Bytes with an even and with an odd number of ones have come without the bit. No kind of
    /// parity leaves both unmarked.
    unmarked: [bool; 2],
    looks_like_parity: bool,
    /// The start of what may be a UTF-8 character, or a 9Bh that may be CSI.
    held: Vec<u8>,
}

impl HighBitReader {
    pub fn new(rule: HighBit) -> Self {
        Self { rule, unmarked: [false; 2], looks_like_parity: false, held: Vec::new() }
    }

    /// The next program may be of another kind.
    pub fn forget(&mut self) {
        *self = Self::new(self.rule);
    }

    pub fn is_guessing(&self) -> bool {
        self.rule == HighBit::Auto
    }

    pub fn strips_parity(&self) -> bool {
        self.looks_like_parity || self.rule == HighBit::Parity
    }

    /// The next reading of `input`, or `None` when it is used up. Only text can be UTF-8.
    #[inline]
    pub fn next(&mut self, input: &mut &[u8], in_text: bool) -> Option<Reading> {
        loop {
            let (&byte, rest) = input.split_first()?;
            if !self.held.is_empty() {
                match self.resolve_held(byte) {
                    Resolution::Consumed(reading) => {
                        *input = rest;
                        let Some(reading) = reading else { continue };
                        return Some(reading);
                    }
                    Resolution::Before(reading) => return Some(reading),
                }
            }
            *input = rest;
            if byte.is_ascii() {
                self.unmarked[byte.count_ones() as usize % 2] = true;
                return Some(Reading::Ascii(byte));
            } else if let Some(reading) = self.high_byte(byte, in_text) {
                return Some(reading);
            }
        }
    }

    /// The bytes from 20h to 7Fh that `input` starts with, each of which reads as itself.
    #[inline]
    pub fn plain_run<'a>(&mut self, input: &mut &'a [u8]) -> &'a [u8] {
        let is_plain = |byte: &u8| (b' '..0x80).contains(byte);
        // Sixteen at a time and with no early way out, which becomes vector code.
        let blocks = input.as_chunks::<16>().0.iter();
        let whole = 16
            * blocks
                .take_while(|block| block.iter().fold(true, |all, byte| all & is_plain(byte)))
                .count();
        let rest = input[whole..].iter().take_while(|byte| is_plain(byte)).count();
        let length = if self.held.is_empty() { whole + rest } else { 0 };
        let run;
        (run, *input) = input.split_at(length);
        for (parity, unmarked) in (0..).zip(&mut self.unmarked) {
            *unmarked = *unmarked || run.iter().any(|byte| byte.count_ones() % 2 == parity);
        }
        run
    }

    fn high_byte(&mut self, byte: u8, in_text: bool) -> Option<Reading> {
        let (stripped, c1) = (Reading::Ascii(byte & 0x7f), Reading::C1(byte.wrapping_sub(0x40)));
        let is_auto = self.rule == HighBit::Auto;
        Some(match byte {
            _ if self.strips_parity() => stripped,
            ..0xa0 if !is_auto => c1,
            _ if self.rule == HighBit::C1 => stripped,
            0x9b => return self.hold(byte),
            0xc2..=0xf4 if in_text => return self.hold(byte),
            0xa0.. if in_text => self.lone_text_byte(byte),
            // As C1 controls, LF, CR, GS, RS and US with parity would mean next to nothing.
            0x8a | 0x8d | 0x9d.. => {
                self.looks_like_parity = is_auto;
                stripped
            }
            0x90 => c1,
            _ if self.is_proven_clean() => c1,
            _ => stripped,
        })
    }

    fn hold(&mut self, byte: u8) -> Option<Reading> {
        self.held.push(byte);
        None
    }

    fn resolve_held(&mut self, next: u8) -> Resolution {
        if self.held == [0x9b] {
            self.held.clear();
            let is_csi =
                matches!(next, b'0'..=b'?') || self.is_proven_clean() && next.is_ascii_graphic();
            self.looks_like_parity = !is_csi;
            return Resolution::Before(if is_csi {
                Reading::C1(b'[')
            } else {
                Reading::Ascii(0x1b)
            });
        }
        match std::str::from_utf8(&[&self.held[..], &[next]].concat()) {
            Ok(text) => {
                self.held.clear();
                Resolution::Consumed(text.chars().next().map(Reading::Character))
            }
            Err(error) if error.error_len().is_none() => Resolution::Consumed(self.hold(next)),
            Err(_) => {
                let first = self.held.remove(0);
                Resolution::Before(self.lone_text_byte(first))
            }
        }
    }

    /// A byte of text that is not UTF-8 is Latin-1 if the stream cannot have parity.
    fn lone_text_byte(&mut self, byte: u8) -> Reading {
        if byte >= 0xa0 && (self.is_proven_clean() || self.rule == HighBit::Utf8) {
            return Reading::Character(char::from(byte));
        }
        self.looks_like_parity = self.rule == HighBit::Auto;
        Reading::Ascii(byte & 0x7f)
    }

    fn is_proven_clean(&self) -> bool {
        self.unmarked == [true; 2] && !self.looks_like_parity
    }
}

enum Resolution {
    /// The next byte belongs to the held ones.
    Consumed(Option<Reading>),
    /// It does not, and this comes first.
    Before(Reading),
}
