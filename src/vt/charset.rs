//! The four character set slots, G0 to G3, and what their bytes stand for.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Ascii,
    British,
    DecGraphics,
}

/// 5Fh to 7Eh of the DEC Special Graphics set.
const DEC_GRAPHICS: &str = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

impl Charset {
    /// The set that SCS names with `final_byte`. The alternate ROM sets are plain ASCII.
    pub fn designated_by(final_byte: u8) -> Option<Self> {
        match final_byte {
            b'B' | b'1' | b'2' => Some(Self::Ascii),
            b'A' => Some(Self::British),
            b'0' => Some(Self::DecGraphics),
            _ => None,
        }
    }

    fn translate(self, byte: u8) -> char {
        let special = match (self, byte) {
            (Self::British, b'#') => Some('£'),
            (Self::DecGraphics, 0x5f..) => DEC_GRAPHICS.chars().nth(usize::from(byte - 0x5f)),
            _ => None,
        };
        special.unwrap_or(char::from(byte))
    }
}

/// The number of one of G0 to G3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot(pub usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Charsets {
    pub slots: [Charset; 4],
    /// The slot that 20h to 7Fh come from.
    pub left: Slot,
    /// The slot for the next character only.
    pub single_shift: Option<Slot>,
}

impl Charsets {
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.single_shift.is_none() && self.slots[self.left.0] == Charset::Ascii
    }

    pub fn translate(&mut self, byte: u8) -> char {
        self.slots[self.single_shift.take().unwrap_or(self.left).0].translate(byte)
    }
}
