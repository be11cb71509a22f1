//! The prefixes that make any bytes printable.

use super::packet::{printable, value_of};

const MAX_REPEAT: usize = 94;
/// The most that one byte or run can take: a count with its prefix, two more prefixes and the byte.
pub const MAX_SEQUENCE: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prefixes {
    pub control: u8,
    pub high_bit: Option<u8>,
    pub repeat: Option<u8>,
}

impl Default for Prefixes {
    fn default() -> Self {
        Self { control: b'#', high_bit: None, repeat: None }
    }
}

impl Prefixes {
    /// Takes as much of `input` as surely fits into `room` characters.
    pub fn encode(self, input: &mut &[u8], room: usize) -> Vec<u8> {
        // Whether a byte needs a prefix is as good as random, so a table spares the branches.
        let spellings: [_; 256] = std::array::from_fn(|byte| self.spell(byte as u8));
        let (mut out, mut length, mut rest) = (vec![0; room + MAX_SEQUENCE], 0, *input);
        while let Some(&byte) = rest.first().filter(|_| length + MAX_SEQUENCE <= room) {
            let mut count = 1;
            if let Some(prefix) = self.repeat.filter(|_| rest.get(1..3) == Some(&[byte; 2])) {
                count = rest.iter().take(MAX_REPEAT).take_while(|&&next| next == byte).count();
                out[length..][..2].copy_from_slice(&[prefix, printable(count)]);
                length += 2;
            }
            let (spelling, used) = spellings[usize::from(byte)];
            out[length..][..spelling.len()].copy_from_slice(&spelling);
            length += usize::from(used);
            rest = &rest[count..];
        }
        *input = rest;
        out.truncate(length);
        out
    }

    /// A sequence that is cut short is dropped.
    pub fn decode(self, mut data: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(data.len());
        while let Some((byte, count)) = self.take_sequence(&mut data) {
            out.push(byte);
            if count != 1 {
                out.resize(out.len() + count - 1, byte);
            }
        }
        out
    }

    /// Up to three characters, and how many.
    fn spell(self, byte: u8) -> ([u8; 3], u8) {
        let high_bit = self.high_bit.filter(|_| !byte.is_ascii());
        let (rest, low) = (if high_bit.is_some() { byte & 0x7f } else { byte }, byte & 0x7f);
        let is_prefix = low == self.control || [self.high_bit, self.repeat].contains(&Some(low));
        let control = (is_prefix || low.is_ascii_control()).then_some(self.control);
        let last = if low.is_ascii_control() { rest ^ 0x40 } else { rest };
        match (high_bit, control) {
            (Some(first), Some(second)) => ([first, second, last], 3),
            (Some(prefix), None) | (None, Some(prefix)) => ([prefix, last, 0], 2),
            (None, None) => ([last, 0, 0], 1),
        }
    }

    #[inline]
    fn take_sequence(self, data: &mut &[u8]) -> Option<(u8, usize)> {
        let mut next = || data.split_off_first().copied();
        let (mut byte, mut count, mut high_bit) = (next()?, 1, 0);
        if Some(byte) == self.repeat {
            count = value_of(next()? & 0x7f);
            byte = next()?;
        }
        if Some(byte) == self.high_bit {
            (high_bit, byte) = (0x80, next()?);
        }
        if byte == self.control {
            byte = next()?;
            byte ^= if matches!(byte & 0x7f, b'?'..=b'_') { 0x40 } else { 0 };
        }
        Some((byte | high_bit, count))
    }
}
