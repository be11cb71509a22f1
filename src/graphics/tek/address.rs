//! Beam addresses: `[high Y] [[extra] low Y [high X]] low X`, five bits to a byte.

use crate::picture::Point;

/// The registers keep their values, so a byte that has not changed need not be sent.
#[derive(Clone, Copy, Debug, Default)]
pub struct AddressReader {
    high_y: u16,
    low_y: u16,
    high_x: u16,
    /// The 4014's two least significant bits of Y, then of X.
    extra: u16,
    last: Last,
}

/// The kind of the previous byte of this address, on which the meaning of the next one depends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Last {
    #[default]
    Nothing,
    HighY,
    LowY,
    HighX,
}

impl AddressReader {
    /// Takes a byte from 20h to 7Fh, and returns the address if it completes one.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Option<Point> {
        let bits = u16::from(byte & 0x1f);
        match (byte >> 5, self.last) {
            (1, Last::LowY | Last::HighX) => (self.high_x, self.last) = (bits, Last::HighX),
            (1, _) => (self.high_y, self.last) = (bits, Last::HighY),
            (3, Last::LowY) => (self.extra, self.low_y) = (self.low_y, bits),
            (3, _) => (self.low_y, self.last) = (bits, Last::LowY),
            _ => {
                self.restart();
                let x = self.high_x << 7 | bits << 2 | self.extra & 3;
                let y = self.high_y << 7 | self.low_y << 2 | self.extra >> 2 & 3;
                return Some(Point::new(x, y));
            }
        }
        None
    }

    /// Takes such bytes up to the end of the next address. The two full forms are read at one go.
    #[inline]
    pub fn next_in(&mut self, bytes: &mut &[u8]) -> Option<Point> {
        let bits = |byte: u8| u16::from(byte & 0x1f);
        match (self.last, *bytes) {
            (
                Last::Nothing,
                &[high_y @ 0x20..0x40, low_y @ 0x60..0x80, high_x @ 0x20..0x40, ..],
            ) => {
                (self.high_y, self.low_y, self.high_x) = (bits(high_y), bits(low_y), bits(high_x));
                (self.last, *bytes) = (Last::HighX, &bytes[3..]);
            }
            (
                Last::Nothing,
                &[
                    high_y @ 0x20..0x40,
                    extra @ 0x60..0x80,
                    low_y @ 0x60..0x80,
                    high_x @ 0x20..0x40,
                    ..,
                ],
            ) => {
                (self.high_y, self.low_y, self.high_x) = (bits(high_y), bits(low_y), bits(high_x));
                (self.extra, self.last, *bytes) = (bits(extra), Last::HighX, &bytes[4..]);
            }
            _ => {}
        }
        std::iter::from_fn(|| bytes.split_off_first()).find_map(|&byte| self.push(byte))
    }

    /// A program that sends no extra byte means zero, whatever the one before it left there.
    pub fn forget_extra_byte(&mut self) {
        self.extra = 0;
    }

    /// Gives up an unfinished address.
    pub fn restart(&mut self) {
        self.last = Last::Nothing;
    }
}

/// The five bytes of a full 12-bit address.
pub fn encode_address(Point { x, y }: Point) -> [u8; 5] {
    let extra = (y & 3) << 2 | x & 3;
    [(0x20, y >> 7), (0x60, extra), (0x60, y >> 2), (0x20, x >> 7), (0x40, x >> 2)]
        .map(|(kind, bits)| kind | (bits & 0x1f) as u8)
}

/// A position as the terminal reports it: X then Y, ten bits each, the high five first.
pub fn encode_report(Point { x, y }: Point) -> [u8; 4] {
    [x >> 7, x >> 2, y >> 7, y >> 2].map(|bits| 0x20 | (bits & 0x1f) as u8)
}

/// What some bytes that could be either have turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Picture,
    Text,
    Undecided,
}

/// Whether `bytes`, which came after a GS or an FS, are a well-formed address. The short forms, which
/// ordinary text resembles all too often, count only if `allow_short`.
pub fn judge_address(bytes: &[u8], allow_short: bool) -> Verdict {
    // The top bits of each byte: 1 for a high byte, 3 for low Y or extra, 2 for low X.
    const FULL: [&[u8]; 2] = [&[1, 3, 1, 2], &[1, 3, 3, 1, 2]];
    const SHORT: [&[u8]; 8] =
        [&[2], &[1, 2], &[3, 2], &[1, 3, 2], &[3, 1, 2], &[3, 3, 2], &[1, 3, 3, 2], &[3, 3, 1, 2]];
    let kinds: Vec<u8> = bytes.iter().map(|byte| byte >> 5 & 3).collect();
    let mut forms = FULL.iter().chain(SHORT.iter().filter(|_| allow_short));
    match forms.find(|form| form.starts_with(&kinds)) {
        Some(form) if form.len() == kinds.len() => Verdict::Picture,
        Some(_) => Verdict::Undecided,
        None => Verdict::Text,
    }
}
