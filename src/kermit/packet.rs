//! Packets on the wire: their frames, lengths and block checks.

use std::ops::Add;

use crc::{CRC_16_KERMIT, Crc, Table};

use crate::ascii::{CR, SOH};

/// The longest that a packet's one character of length can tell.
pub const MAX_SHORT: usize = 94;
pub const MAX_LONG: usize = 9024;
static CRC: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&CRC_16_KERMIT);

pub mod kind {
    pub const SEND_INIT: u8 = b'S';
    pub const FILE: u8 = b'F';
    pub const ATTRIBUTES: u8 = b'A';
    pub const DATA: u8 = b'D';
    pub const END_OF_FILE: u8 = b'Z';
    pub const END_OF_BATCH: u8 = b'B';
    pub const ACK: u8 = b'Y';
    pub const NAK: u8 = b'N';
    pub const ERROR: u8 = b'E';
}

/// A number from 0 to 94 as a printable character.
pub fn printable(number: usize) -> u8 {
    number as u8 + b' '
}

pub fn value_of(character: u8) -> usize {
    usize::from(character.saturating_sub(b' '))
}

/// A packet's place in the sequence, which goes round at 64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number(u8);

impl Number {
    const COUNT: usize = 64;

    /// How many steps it lies past `earlier`.
    pub fn since(self, earlier: Self) -> usize {
        usize::from(self.0.wrapping_sub(earlier.0)) % Self::COUNT
    }
}

impl Add<usize> for Number {
    type Output = Self;

    fn add(self, steps: usize) -> Self {
        Self(((usize::from(self.0) + steps) % Self::COUNT) as u8)
    }
}

/// By its length in characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Check {
    #[default]
    Sum6 = 1,
    Sum12 = 2,
    Crc = 3,
}

impl Check {
    pub fn of_length(length: usize) -> Option<Self> {
        [Self::Sum6, Self::Sum12, Self::Crc].get(length.checked_sub(1)?).copied()
    }

    fn of(self, bytes: &[u8]) -> impl Iterator<Item = u8> + use<> {
        let sum = || bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>();
        let value = match self {
            Self::Sum6 => sum() + (sum() >> 6 & 3),
            Self::Sum12 => sum(),
            Self::Crc => CRC.checksum(bytes).into(),
        };
        (0..self as usize).rev().map(move |digit| printable(value >> (6 * digit) & 63))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packet {
    pub number: Number,
    pub kind: u8,
    pub data: Vec<u8>,
}

impl Packet {
    /// From its mark to its check.
    pub fn write(&self, check: Check, out: &mut Vec<u8>) {
        let (start, length) = (out.len() + 1, self.data.len() + check as usize);
        let is_long = length + 2 > MAX_SHORT;
        let told = if is_long { 0 } else { length + 2 };
        out.extend([SOH, printable(told), printable(self.number.0.into()), self.kind]);
        if is_long {
            out.extend([length / 95, length % 95].map(printable));
            out.extend(Check::Sum6.of(&out[start..]));
        }
        out.extend_from_slice(&self.data);
        out.extend(check.of(&out[start..]));
    }

    /// `frame` is whole, and has no mark.
    fn parse(frame: &[u8], check: Check) -> Option<Self> {
        let (header, kind) = (if frame[0] == b' ' { LONG_HEADER } else { SHORT_HEADER }, frame[2]);
        let is_sound = |check: &Check| {
            let end = frame.len().checked_sub(*check as usize).filter(|&end| end >= header);
            end.is_some_and(|end| check.of(&frame[..end]).eq(frame[end..].iter().copied()))
        };
        // These may come from a peer that has not yet changed to the agreed check.
        let check = match kind {
            kind::SEND_INIT => Some(Check::Sum6).filter(is_sound),
            kind::NAK => Check::of_length(frame.len().checked_sub(header)?).filter(is_sound),
            kind::ERROR => [check, Check::Sum6].into_iter().find(is_sound),
            _ => Some(check).filter(is_sound),
        }?;
        let number =
            frame[1].checked_sub(b' ').filter(|&number| usize::from(number) < Number::COUNT)?;
        Some(Self {
            number: Number(number),
            kind,
            data: frame[header..frame.len() - check as usize].to_vec(),
        })
    }
}

const SHORT_HEADER: usize = 3;
const LONG_HEADER: usize = 6;

#[derive(Debug, PartialEq, Eq)]
pub struct Damaged;

/// Finds packets among whatever else the line brings.
#[derive(Default)]
pub struct Reader {
    /// What has come since a mark.
    frame: Option<Vec<u8>>,
    /// The eighth bit is data.
    pub keeps_high_bit: bool,
    /// An eighth bit has been dropped inside the latest packet.
    pub has_seen_parity: bool,
}

impl Reader {
    pub fn is_inside_packet(&self) -> bool {
        self.frame.is_some()
    }

    pub fn forget_packet(&mut self) {
        self.frame = None;
    }

    /// Stops at the end of each packet.
    pub fn next(&mut self, input: &mut &[u8], check: Check) -> Option<Result<Packet, Damaged>> {
        let mask = if self.keeps_high_bit { 0xff } else { 0x7f };
        loop {
            let Some(frame) = &mut self.frame else {
                let start = memchr::memchr2(SOH, SOH | !mask, input);
                self.has_seen_parity = start.is_some_and(|start| input[start] != SOH);
                *input = &input[start.map_or(input.len(), |start| start + 1)..];
                self.frame = Some(start.map(|_| Vec::new())?);
                continue;
            };
            let Some(length) = length_of(frame) else {
                return self.frame.take().map(|_| Err(Damaged));
            };
            if frame.len() == length {
                return self.frame.take().map(|frame| Packet::parse(&frame, check).ok_or(Damaged));
            }
            let part = input
                .get(..input.len().min(length - frame.len()))
                .filter(|part| !part.is_empty())?;
            // Every Kermit prefixes these two in data, so bytes have been lost.
            let end = if self.keeps_high_bit {
                memchr::memchr2(SOH, CR, part)
            } else {
                part.iter().position(|byte| matches!(byte & mask, SOH | CR))
            };
            *input = &input[end.unwrap_or(part.len())..];
            if end.is_some() {
                return self.frame.take().map(|_| Err(Damaged));
            }
            self.has_seen_parity |= !self.keeps_high_bit && !part.is_ascii();
            frame.extend(part.iter().map(|byte| byte & mask));
        }
    }
}

/// How long the frame is at least, to go by its start. `None` if that is damaged.
fn length_of(frame: &[u8]) -> Option<usize> {
    match *frame {
        [b' ', _, _, high, low, check, ..] => Check::Sum6
            .of(&frame[..LONG_HEADER - 1])
            .eq([check])
            .then(|| LONG_HEADER + 95 * value_of(high) + value_of(low)),
        [b' ', ..] => Some(LONG_HEADER),
        [length @ b'#'..=0x7f, ..] => Some(1 + value_of(length)),
        [] => Some(1),
        _ => None,
    }
}

/// How a far Kermit shows that it is waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    WantsToSend,
    WantsToReceive,
}

/// What `output` ends with, and where that starts.
pub fn last_opening(output: &[u8]) -> Option<(usize, Opening)> {
    /// A packet's own end, with a line feed and some padding.
    const MAX_TRAILER: usize = 8;
    const INVITATION: &[u8] = b"KERMIT READY TO RECEIVE...";
    let output: Vec<u8> = output.iter().map(|byte| byte & 0x7f).collect();
    if output.trim_ascii_end().ends_with(INVITATION) {
        return Some((output.len(), Opening::WantsToReceive));
    }
    let start = memchr::memrchr(SOH, &output)?;
    let mut rest = &output[start..];
    match Reader::default()
        .next(&mut rest, Check::Sum6)?
        .ok()
        .filter(|_| rest.len() <= MAX_TRAILER && rest.iter().all(u8::is_ascii_control))?
        .kind
    {
        kind::SEND_INIT => Some((start, Opening::WantsToSend)),
        kind::NAK => Some((start, Opening::WantsToReceive)),
        _ => None,
    }
}
