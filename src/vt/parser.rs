//! Splits a byte stream into text, controls, sequences and strings, as ECMA-48 frames them.
//!
//! It hands over one token at a time and never reads ahead, so that another decoder can take the
//! stream from the exact byte on.

use super::Sequence;

use super::encoding::{cp437_glyph, windows_1252_glyph};
use crate::ascii::{BEL, BS, CAN, CR, DEL, ESC, HT, LF, SUB};

const MAX_STRING: usize = 1 << 20;
const MAX_CLIPBOARD_STRING: usize = 8 << 20;
const DCS: u8 = 0x90;
const DECID: u8 = 0x9a;
const CSI: u8 = 0x9b;
const ST: u8 = 0x9c;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    Ansi,
    Vt52,
    Heath,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HighBytes {
    /// What is not UTF-8 is U+FFFD, but for the controls that start CSI and Sixel.
    #[default]
    Utf8,
    /// What is not UTF-8 is taken byte by byte.
    Utf8OrBytes,
    /// The same, but 9Ah asks nothing: the child has only chosen a set for the right half.
    Utf8OrCharacters,
    /// C1 controls and the right half of the character sets.
    Bytes,
    /// The right half of the character sets, and Windows's characters in place of C1 controls.
    Windows1252,
    /// The IBM PC's characters, which leave no room for controls.
    Cp437,
    /// The same, and most of the controls are characters too.
    Dos,
}

/// How bytes are to be read, which the screen's modes decide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    pub syntax: Syntax,
    pub high_bytes: HighBytes,
    /// Whether the strings of the Kitty and iTerm2 protocols are handed over.
    pub has_images: bool,
    pub has_regis: bool,
    pub upper_half: Option<&'static [char; 128]>,
}

/// Tokens without data leave theirs in [`Parser::sequence`] and [`Parser::string`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Printable ASCII.
    Ascii(&'a [u8]),
    Char(char),
    /// Bytes that should have been UTF-8.
    Invalid,
    /// A byte from A0h up that is not part of UTF-8, or DEL, which a set of 96 characters prints.
    Byte(u8),
    Control(u8),
    /// A control right after ESC, which is how Tektronix commands look. The parser goes on
    /// reading the escape sequence unless it is reset.
    EscapedControl(u8),
    Escape,
    Csi,
    Osc,
    Dcs,
    /// The header of a Sixel string. The data that follows is not for this parser.
    Sixel,
    /// The same for ReGIS.
    Regis,
    /// `APC G`. The rest of the string is not for this parser.
    KittyGraphics,
    /// `OSC 1337;`, likewise.
    Iterm2,
    /// A control string passed its limit; the rest of it is skipped.
    StringTooLong,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    Escape,
    Csi,
    DcsHeader,
    /// This many more bytes belong to a VT52 or Heath sequence.
    Arguments(usize),
    String(StringKind),
    /// After an ESC in a string: a backslash ends the string, anything else abandons it.
    StringEscape(StringKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum StringKind {
    Osc,
    Dcs,
    /// An APC of which nothing has come yet.
    Apc,
    /// SOS, PM, any other APC or a malformed DCS.
    Ignored,
    Overlong,
}

#[derive(Clone, Default)]
pub struct Parser {
    reading: Reading,
    state: State,
    sequence: Sequence,
    string: Vec<u8>,
    ended_with_bell: bool,
    /// The start of a UTF-8 character.
    partial: Vec<u8>,
    /// The sequence began with a lone C1 byte in UTF-8 text, which is more often noise than a control.
    doubtful: bool,
}

impl Parser {
    pub fn sequence(&self) -> &Sequence {
        &self.sequence
    }

    pub fn syntax(&self) -> Syntax {
        self.reading.syntax
    }

    #[inline]
    pub fn read_as(&mut self, reading: Reading) {
        self.reading = reading;
    }

    pub fn string(&self) -> &[u8] {
        &self.string
    }

    pub fn ended_with_bell(&self) -> bool {
        self.ended_with_bell
    }

    pub fn is_doubtful(&self) -> bool {
        self.doubtful
    }

    /// Whether the parser is between sequences.
    pub fn is_idle(&self) -> bool {
        self.state == State::Ground
    }

    /// Whether ASCII, CR, LF and a control sequence would now mean what they usually do.
    #[inline]
    pub(super) fn is_between_plain_tokens(&self) -> bool {
        self.is_idle() && self.partial.is_empty() && self.reading.syntax == Syntax::Ansi
    }

    /// Reads the numbers that a control sequence starts with, and returns what follows them. The
    /// parser stays idle.
    #[inline]
    pub(super) fn read_numbers<'a>(&mut self, input: &'a [u8]) -> (&Sequence, &'a [u8]) {
        let rest = self.sequence.read_numbers(input);
        (&self.sequence, rest)
    }

    pub fn is_in_string(&self) -> bool {
        matches!(self.state, State::String(_) | State::StringEscape(_))
    }

    /// Whether the last thing read was the start of an APC.
    pub fn has_begun_apc(&self) -> bool {
        self.state == State::String(StringKind::Apc)
    }

    pub fn reset(&mut self) {
        self.state = State::Ground;
        self.partial.clear();
    }

    /// Carries on as if ESC had just been read.
    pub fn begin_escape(&mut self) {
        self.sequence.clear();
        self.state = State::Escape;
    }

    /// Consumes `input` up to the end of the next token, or all of it if it completes none.
    #[inline]
    pub fn next<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        while !input.is_empty() {
            if let Some(token) = self.step(input) {
                return Some(token);
            }
        }
        None
    }

    /// Like [`Self::next`], but also returns when a sequence is abandoned. `input` is not empty.
    #[inline]
    pub fn step<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        match self.state {
            State::Ground => self.ground(input),
            State::Escape => self.escape(input),
            State::Csi | State::DcsHeader => self.parameters(input),
            State::Arguments(left) => self.argument(left, take(input, 1)[0]),
            State::String(kind) => self.string_data(kind, input),
            State::StringEscape(kind) if input[0] == b'\\' => {
                take(input, 1);
                self.end_string(kind, false)
            }
            State::StringEscape(_) => {
                self.begin_escape();
                None
            }
        }
    }

    /// The next token, if it is a whole character beyond ASCII. It is meant to follow another.
    #[inline]
    pub fn next_character(&self, input: &mut &[u8]) -> Option<char> {
        let is_utf8 = matches!(
            self.reading.high_bytes,
            HighBytes::Utf8 | HighBytes::Utf8OrBytes | HighBytes::Utf8OrCharacters
        );
        input.first().filter(|&&lead| lead >= 0xc2 && is_utf8)?;
        let character = whole_character(input).filter(|&character| character >= '\u{a0}')?;
        take(input, character.len_utf8());
        Some(character)
    }

    #[inline]
    fn ground<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        if !self.partial.is_empty() {
            return self.continue_character(input);
        }
        match input[0] {
            b' '..=b'~' => Some(Token::Ascii(take_printable(input))),
            ESC if input.get(1) == Some(&b'[') && self.reading.syntax == Syntax::Ansi => {
                take(input, 2);
                self.introduce(b'[');
                None
            }
            byte if self.reading.high_bytes == HighBytes::Dos
                && !matches!(byte, BS | HT | LF | CR | SUB | ESC) =>
            {
                let byte = take(input, 1)[0];
                let in_other_page = self.reading.upper_half.zip(byte.checked_sub(0x80));
                Some(Token::Char(
                    in_other_page
                        .map_or(cp437_glyph(byte), |(page, index)| page[usize::from(index)]),
                ))
            }
            DEL => Some(Token::Byte(take(input, 1)[0])),
            0..DEL => self.control(take(input, 1)[0]),
            _ if self.reading.high_bytes == HighBytes::Bytes => self.lone_byte(take(input, 1)[0]),
            byte if self.reading.high_bytes == HighBytes::Windows1252 => {
                take(input, 1);
                Some(windows_1252_glyph(byte).map_or(Token::Byte(byte), Token::Char))
            }
            _ if self.reading.high_bytes == HighBytes::Cp437 => {
                Some(Token::Char(cp437_glyph(take(input, 1)[0])))
            }
            DCS | CSI | ST if self.reading.high_bytes == HighBytes::Utf8 => {
                let token = self.c1(take(input, 1)[0]);
                self.doubtful = true;
                token
            }
            _ => match whole_character(input) {
                Some(character) => {
                    take(input, character.len_utf8());
                    self.character(character)
                }
                None => self.continue_character(input),
            },
        }
    }

    /// The slow way: a character that is split across reads, or invalid.
    fn continue_character<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        self.partial.push(input[0]);
        let is_invalid =
            std::str::from_utf8(&self.partial).is_err_and(|error| error.error_len().is_some());
        if is_invalid && self.reading.high_bytes != HighBytes::Utf8 {
            // One byte is given up; the others are looked at again.
            if self.partial.len() == 1 {
                take(input, 1);
            } else {
                self.partial.pop();
            }
            let first = self.partial.remove(0);
            return self.lone_byte(first);
        }
        if is_invalid {
            // The byte that broke a character off may start the next one.
            take(input, usize::from(self.partial.len() == 1));
            self.partial.clear();
            return Some(Token::Invalid);
        }
        take(input, 1);
        let character = std::str::from_utf8(&self.partial).ok()?.chars().next()?;
        self.partial.clear();
        self.character(character)
    }

    #[inline]
    fn character(&mut self, character: char) -> Option<Token<'static>> {
        match character {
            '\u{80}'..='\u{9f}' => self.c1(character as u8),
            _ => Some(Token::Char(character)),
        }
    }

    fn lone_byte(&mut self, byte: u8) -> Option<Token<'static>> {
        match byte {
            DECID if self.reading.high_bytes == HighBytes::Utf8OrCharacters => Some(Token::Invalid),
            ..0xa0 => self.c1(byte),
            _ => Some(Token::Byte(byte)),
        }
    }

    fn argument(&mut self, left: usize, byte: u8) -> Option<Token<'static>> {
        if byte < b' ' {
            return self.control(byte);
        }
        self.sequence.push_value(byte.into());
        self.state = if left > 1 { State::Arguments(left - 1) } else { State::Ground };
        (left == 1).then_some(Token::Escape)
    }

    /// The older terminals have no C1 controls.
    fn c1(&mut self, control: u8) -> Option<Token<'static>> {
        if self.reading.syntax != Syntax::Ansi {
            return None;
        }
        self.introduce(control - 0x40)
    }

    /// A control acts even in the middle of a sequence, which then goes on.
    #[inline]
    fn control(&mut self, byte: u8) -> Option<Token<'static>> {
        match byte {
            ESC => self.begin_escape(),
            CAN | SUB => self.state = State::Ground,
            DEL => {}
            _ => return Some(Token::Control(byte)),
        }
        None
    }

    fn escape<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        if !input[0].is_ascii() {
            self.state = State::Ground;
            return None;
        }
        let bare = self.sequence.intermediates().is_empty();
        match take(input, 1)[0] {
            byte @ b' '..=b'~' if self.reading.syntax != Syntax::Ansi => {
                let token = self.finish(byte, Token::Escape);
                match self.reading.syntax.argument_count(byte) {
                    0 => token,
                    count => {
                        self.state = State::Arguments(count);
                        None
                    }
                }
            }
            byte @ b' '..=b'/' => {
                self.sequence.push(byte);
                None
            }
            byte @ b'0'..=b'~' if bare => self.introduce(byte),
            byte @ b'0'..=b'~' => self.finish(byte, Token::Escape),
            byte => match self.control(byte) {
                Some(_) if bare => Some(Token::EscapedControl(byte)),
                token => token,
            },
        }
    }

    /// Acts on the byte after ESC.
    #[inline]
    fn introduce(&mut self, byte: u8) -> Option<Token<'static>> {
        self.sequence.clear();
        self.string.clear();
        self.doubtful = false;
        self.state = match byte {
            b'[' => State::Csi,
            b'P' => State::DcsHeader,
            b']' => State::String(StringKind::Osc),
            b'_' => State::String(StringKind::Apc),
            b'X' | b'^' => State::String(StringKind::Ignored),
            _ => return self.finish(byte, Token::Escape),
        };
        None
    }

    #[inline]
    fn parameters<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        while let Some((&byte @ b' '..=b'?', rest)) = input.split_first() {
            self.sequence.push(byte);
            *input = rest;
        }
        if !input.first()?.is_ascii() {
            self.state = State::Ground;
            return None;
        }
        match (take(input, 1)[0], self.state) {
            (byte @ b'@'..=b'~', State::Csi) => self.finish(byte, Token::Csi),
            (byte @ b'@'..=b'~', _) => self.begin_dcs(byte),
            (byte, State::Csi) => self.control(byte),
            (byte, _) => self.control(byte).and(None),
        }
    }

    fn begin_dcs(&mut self, final_byte: u8) -> Option<Token<'static>> {
        let plain = self.sequence.intermediates().is_empty();
        let is_picture = plain && self.sequence.marker == 0 && !self.sequence.is_malformed();
        match final_byte {
            b'q' if is_picture => return self.finish(final_byte, Token::Sixel),
            b'p' if is_picture && self.reading.has_regis && !self.doubtful => {
                return self.finish(final_byte, Token::Regis);
            }
            _ => {}
        }
        self.sequence.final_byte = final_byte;
        self.state = match self.sequence.is_malformed() {
            _ if self.doubtful && plain && !matches!(final_byte, b'{' | b'|') => State::Ground,
            true => State::String(StringKind::Ignored),
            false => State::String(StringKind::Dcs),
        };
        None
    }

    #[inline]
    fn finish(&mut self, final_byte: u8, token: Token<'static>) -> Option<Token<'static>> {
        self.sequence.final_byte = final_byte;
        self.state = State::Ground;
        (!self.sequence.is_malformed()).then_some(token)
    }

    fn string_data<'a>(&mut self, kind: StringKind, input: &mut &'a [u8]) -> Option<Token<'a>> {
        if let Some(token) = self.hand_over(kind, input) {
            return Some(token);
        }
        let kind = if kind == StringKind::Apc { StringKind::Ignored } else { kind };
        self.state = State::String(kind);
        let run = input.iter().position(|&byte| byte < b' ' || byte == ST).unwrap_or(input.len());
        if run > 0 {
            return self.collect(kind, take(input, run));
        }
        match take(input, 1)[0] {
            ESC => self.state = State::StringEscape(kind),
            CAN | SUB => self.state = State::Ground,
            BEL if kind != StringKind::Dcs => return self.end_string(kind, true),
            // A string this long has probably lost its terminator; text must come back some time.
            LF if kind == StringKind::Overlong => self.state = State::Ground,
            ST if self.string.last() == Some(&0xc2) => {
                self.string.pop();
                return self.end_string(kind, false);
            }
            ST if ends_inside_character(&self.string) => return self.collect(kind, &[ST]),
            ST => return self.end_string(kind, false),
            _ => {}
        }
        None
    }

    /// Leaves the string to another decoder, if `input` completes the start of one that holds an image.
    fn hand_over(&mut self, kind: StringKind, input: &mut &[u8]) -> Option<Token<'static>> {
        let (start, token) = match kind {
            StringKind::Apc => (&b"G"[..], Token::KittyGraphics),
            StringKind::Osc => (&b"1337;"[..], Token::Iterm2),
            _ => return None,
        };
        let missing = start.strip_prefix(&self.string[..]).filter(|_| self.reading.has_images)?;
        *input = input.strip_prefix(missing)?;
        self.state = State::Ground;
        Some(token)
    }

    fn collect(&mut self, kind: StringKind, data: &[u8]) -> Option<Token<'static>> {
        if kind == StringKind::Overlong {
            return None;
        }
        self.string.extend_from_slice(data);
        let is_clipboard = kind == StringKind::Osc && self.string.starts_with(b"52;");
        if self.string.len() <= if is_clipboard { MAX_CLIPBOARD_STRING } else { MAX_STRING } {
            return None;
        }
        self.string = Vec::new();
        self.state = State::String(StringKind::Overlong);
        Some(Token::StringTooLong)
    }

    fn end_string(&mut self, kind: StringKind, with_bell: bool) -> Option<Token<'static>> {
        self.state = State::Ground;
        self.ended_with_bell = with_bell;
        match kind {
            StringKind::Osc => Some(Token::Osc),
            StringKind::Dcs => Some(Token::Dcs),
            StringKind::Apc | StringKind::Ignored | StringKind::Overlong => None,
        }
    }
}

#[inline]
fn take<'a>(input: &mut &'a [u8], count: usize) -> &'a [u8] {
    let (taken, rest) = input.split_at(count);
    *input = rest;
    taken
}

#[inline]
pub(super) fn take_printable<'a>(input: &mut &'a [u8]) -> &'a [u8] {
    take(input, printable_prefix(input))
}

/// How many bytes at the start of `bytes` are printable ASCII, tested eight at a time.
#[inline]
fn printable_prefix(bytes: &[u8]) -> usize {
    const EACH: u64 = u64::from_ne_bytes([1; 8]);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        // Subtracting sets the top bit of a byte below 20h, adding that of 7Fh. Carries can
        // spoil only the bytes after the first hit.
        let hits =
            (word | word.wrapping_sub(0x20 * EACH) | word.wrapping_add(EACH)) & (0x80 * EACH);
        if hits != 0 {
            return index * 8 + hits.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|byte| matches!(byte, b' '..=b'~')).count()
}

/// The character of two or more bytes that `bytes` starts with, if it is whole and valid.
#[inline]
fn whole_character(bytes: &[u8]) -> Option<char> {
    if let [lead @ 0xe1..=0xec, second @ 0x80..=0xbf, third @ 0x80..=0xbf, ..] = *bytes {
        // Most of what is not Latin.
        let [high, middle, low] = [lead & 0x0f, second & 0x3f, third & 0x3f].map(u32::from);
        return char::from_u32(high << 12 | middle << 6 | low);
    }
    let length = bytes[0].leading_ones() as usize;
    let mut code = u32::from(bytes[0]) & (0x7f >> length);
    for &byte in bytes.get(1..length)? {
        if byte & 0xc0 != 0x80 {
            return None;
        }
        code = code.wrapping_shl(6) | u32::from(byte & 0x3f);
    }
    char::from_u32(code).filter(|character| length > 1 && character.len_utf8() == length)
}

fn ends_inside_character(bytes: &[u8]) -> bool {
    let continuations = bytes.iter().rev().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count();
    let lead = bytes.len().checked_sub(continuations + 1).map(|index| bytes[index]);
    lead.is_some_and(|lead| lead.leading_ones() as usize > continuations + 1)
}

impl Syntax {
    /// How many bytes follow ESC and `letter` on a VT52 or a Heath-19.
    fn argument_count(self, letter: u8) -> usize {
        match (letter, self == Self::Heath) {
            (b'Y', _) => 2,
            (b'x' | b'y' | b'r', true) => 1,
            // The colours of the Atari ST's VT52.
            (b'b' | b'c', false) => 1,
            _ => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tokens as text, the same whether the bytes come at once or one by one.
    fn tokens(bytes: &[u8]) -> String {
        let [whole, bytewise] = [bytes.len(), 1].map(|chunk| {
            let (mut parser, mut seen) = (Parser::default(), String::new());
            for mut input in bytes.chunks(chunk) {
                while let Some(token) = parser.next(&mut input) {
                    let params: Vec<_> = parser.sequence().selectors().collect();
                    let last = char::from(parser.sequence().final_byte);
                    seen += &match token {
                        Token::Ascii(text) => String::from_utf8_lossy(text).into(),
                        Token::Char(character) => character.to_string(),
                        Token::Invalid => char::REPLACEMENT_CHARACTER.to_string(),
                        Token::Csi => format!("<csi {params:?} {last}>"),
                        Token::Osc => format!("<osc {}>", String::from_utf8_lossy(parser.string())),
                        other => format!("<{other:?}>"),
                    };
                }
            }
            seen
        });
        assert_eq!(whole, bytewise);
        whole
    }

    #[test]
    fn characters_survive_any_split() {
        assert_eq!(
            tokens("éaé 漢字 a long run of ASCII~🙂".as_bytes()),
            "éaé 漢字 a long run of ASCII~🙂"
        );
    }

    #[test]
    fn invalid_utf8_becomes_replacement_characters() {
        for bytes in
            [&b"a\xffb\xe6\xbcc"[..], b"\xc0\xafx", b"\xed\xa0\x80x", b"\xf8\x88\x80\x80\x80x"]
        {
            assert_eq!(tokens(bytes), String::from_utf8_lossy(bytes));
        }
    }

    #[test]
    fn a_control_inside_a_sequence_acts_and_the_sequence_goes_on() {
        assert_eq!(tokens(b"\x1b[1\r2;Hx"), "<Control(13)><csi [12, 0] H>x");
    }

    #[test]
    fn malformed_sequences_are_skipped_and_text_goes_on() {
        assert_eq!(tokens("\x1b[1?2ma\x1b[ 1mb\x1b[3\x18c\x1b[4éd".as_bytes()), "abcéd");
    }

    #[test]
    fn huge_parameters_are_clamped() {
        assert_eq!(tokens(b"\x1b[99999999999999999999b"), "<csi [65535] b>");
    }

    #[test]
    fn strings_end_with_bell_or_any_form_of_st() {
        let all = b"\x1b]0;a\x07\x1b]0;b\x1b\\\x1b]0;c\x9c\x1b]0;d\xc2\x9cx";
        assert_eq!(tokens(all), "<osc 0;a><osc 0;b><osc 0;c><osc 0;d>x");
    }

    #[test]
    fn a_9c_inside_a_character_does_not_end_a_string() {
        assert_eq!(tokens("\x1b]0;✓ “\x07".as_bytes()), "<osc 0;✓ “>");
    }

    #[test]
    fn unknown_strings_are_swallowed() {
        assert_eq!(tokens(b"\x1b_Ga=q;AAAA\x1b\\a\x1b^pm\x1b\\b"), "ab");
    }

    #[test]
    fn an_endless_string_is_reported_once_and_not_kept() {
        let bytes = [&b"\x1b]0;"[..], &vec![b'x'; MAX_STRING + 9], b"\x07ok"].concat();
        assert_eq!(tokens(&bytes), "<StringTooLong>ok");
    }

    #[test]
    fn a_lone_90h_starts_sixel_but_does_not_swallow_text() {
        assert_eq!(tokens(b"\x900;1q"), "<Sixel>");
        assert_eq!(tokens(b"\x90xtext"), "text");
    }
}
