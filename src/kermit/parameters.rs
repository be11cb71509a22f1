//! What the two sides tell each other in their first packets, and what they agree on.

use super::coding::Prefixes;
use super::packet::{Check, MAX_LONG, MAX_SHORT, printable, value_of};
use crate::ascii::CR;

const WINDOW: usize = 30;
/// How long the peer should wait for us.
const TIMEOUT_SECONDS: usize = 5;
const HIGH_BIT_PREFIX: u8 = b'&';
const REPEAT_PREFIX: u8 = b'~';
const AGREE: u8 = b'Y';

/// Bits of the field of capabilities.
const CONTINUED: usize = 1;
const LONG_PACKETS: usize = 2;
const WINDOWS: usize = 4;
const ATTRIBUTES: usize = 8;
/// Bits of the field WHATAMI.
const BINARY: usize = 2;
const LITERAL_NAMES: usize = 4;
const STREAMING: usize = 8;
const VALID: usize = 32;

/// What the user and the line allow.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub is_7_bit: bool,
    /// The longest packet, both ways.
    pub packet_length: usize,
    /// The line loses nothing, so data needs no acknowledgements.
    pub streams: bool,
    /// Lines end with CR LF on the wire.
    pub is_text: bool,
}

impl Options {
    pub const PACKET_LENGTHS: std::ops::RangeInclusive<u32> = 20..=MAX_LONG as u32;
}

/// One side's.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    longest: usize,
    padding: (usize, u8),
    line_end: u8,
    control: u8,
    high_bit: u8,
    check: Check,
    repeat: u8,
    capabilities: usize,
    window: usize,
    traits: usize,
}

impl Parameters {
    pub fn ours(options: Options) -> Self {
        let flag = |bit, is_set| if is_set { bit } else { 0 };
        Self {
            longest: options.packet_length,
            padding: (0, 0),
            line_end: CR,
            control: Prefixes::default().control,
            high_bit: if options.is_7_bit { HIGH_BIT_PREFIX } else { AGREE },
            check: Check::Crc,
            repeat: REPEAT_PREFIX,
            capabilities: WINDOWS
                | ATTRIBUTES
                | flag(LONG_PACKETS, options.packet_length > MAX_SHORT),
            window: WINDOW,
            traits: VALID
                | LITERAL_NAMES
                | flag(BINARY, !options.is_text)
                | flag(STREAMING, options.streams),
        }
    }

    /// What is missing or blank has its default.
    pub fn parse(data: &[u8]) -> Self {
        let field = |index: usize| data.get(index).copied().filter(u8::is_ascii_graphic);
        let number = |index| field(index).map_or(0, value_of);
        let last_capability = (9..).find(|&index| number(index) & CONTINUED == 0).unwrap_or(9);
        let later = |offset| number(last_capability + offset);
        let longest = match 95 * later(2) + later(3) {
            _ if number(9) & LONG_PACKETS == 0 => field(0).map_or(80, value_of),
            0 => 500,
            length => length,
        };
        Self {
            longest,
            padding: (number(2), field(3).map_or(0, |character| character ^ 0x40)),
            line_end: field(4).map_or(CR, |character| character - b' '),
            control: field(5).unwrap_or(Prefixes::default().control),
            high_bit: field(6).unwrap_or(b'N'),
            check: field(7)
                .and_then(|digit| Check::of_length(digit.wrapping_sub(b'0').into()))
                .unwrap_or_default(),
            repeat: field(8).unwrap_or(b' '),
            capabilities: number(9),
            window: later(1),
            traits: Some(later(8)).filter(|traits| traits & VALID != 0).unwrap_or(0),
        }
    }

    /// A receiver goes along with the sender's choices.
    pub fn in_answer_to(self, sender: Self) -> Self {
        Self {
            high_bit: if is_prefix(sender.high_bit) { AGREE } else { self.high_bit },
            check: sender.check,
            repeat: if is_prefix(sender.repeat) { sender.repeat } else { b' ' },
            ..self
        }
    }

    pub fn encode(self) -> Vec<u8> {
        let numbers = [self.longest.min(MAX_SHORT), TIMEOUT_SECONDS, self.padding.0].map(printable);
        let characters = [
            self.padding.1 ^ 0x40,
            printable(self.line_end.into()),
            self.control,
            self.high_bit,
            b'0' + self.check as u8,
            self.repeat,
        ];
        let extensions =
            [self.capabilities, self.window, self.longest / 95, self.longest % 95].map(printable);
        // No checkpoints. Told that we are Unix, another Unix sends its files and their names as they are.
        [&numbers[..], &characters, &extensions, b"0___", &[printable(self.traits)], b"\"U1"]
            .concat()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Agreement {
    pub check: Check,
    pub outgoing: Prefixes,
    pub incoming: Prefixes,
    /// The characters of data that a packet to the peer may hold.
    pub room: usize,
    pub window: usize,
    pub streams: bool,
    pub has_attributes: bool,
    /// The peer has not changed its files' names to capitals.
    pub has_literal_names: bool,
    pub padding: (usize, u8),
    pub line_end: u8,
}

impl Agreement {
    pub fn between(ours: Parameters, theirs: Parameters) -> Self {
        let both = |capability| ours.capabilities & theirs.capabilities & capability != 0;
        let high_bit = match (ours.high_bit, theirs.high_bit) {
            (AGREE, prefix) | (prefix, AGREE) => Some(prefix),
            (prefix, other) => (prefix == other).then_some(prefix),
        };
        let outgoing = Prefixes {
            control: ours.control,
            high_bit: high_bit.filter(|&prefix| is_prefix(prefix)),
            repeat: Some(ours.repeat)
                .filter(|&prefix| prefix == theirs.repeat && is_prefix(prefix)),
        };
        let check = if ours.check == theirs.check { ours.check } else { Check::Sum6 };
        let (longest, header) = match ours.longest.min(theirs.longest) {
            longest if both(LONG_PACKETS) && longest > MAX_SHORT => (longest, 7),
            longest => (longest.min(MAX_SHORT), 2),
        };
        let streams = ours.traits & theirs.traits & STREAMING != 0;
        Self {
            check,
            outgoing,
            incoming: Prefixes { control: theirs.control, ..outgoing },
            room: longest.saturating_sub(header + check as usize).max(super::coding::MAX_SEQUENCE),
            window: if both(WINDOWS) && !streams {
                ours.window.min(theirs.window).max(1)
            } else {
                1
            },
            streams,
            has_attributes: both(ATTRIBUTES),
            has_literal_names: theirs.traits & LITERAL_NAMES != 0,
            padding: theirs.padding,
            line_end: theirs.line_end,
        }
    }
}

impl Default for Agreement {
    /// What holds until the first packets have been exchanged.
    fn default() -> Self {
        Self::between(Parameters::parse(&[]), Parameters::parse(&[]))
    }
}

fn is_prefix(character: u8) -> bool {
    matches!(character, b'!'..=b'>' | b'`'..=b'~')
}
