//! Which terminal the decoder stands for, where they differ.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// A sub-mode of a text terminal that follows Kermit, except where programs need otherwise.
    #[default]
    Hybrid,
    Kermit,
    Tek4010,
    Tek4014,
    Ards,
}

impl Dialect {
    /// A storage tube terminal has no text mode to go back to.
    pub fn is_tek_only(self) -> bool {
        matches!(self, Self::Tek4010 | Self::Tek4014 | Self::Ards)
    }
}

/// What a byte of 80h or more means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HighBit {
    /// Told from the stream.
    #[default]
    Auto,
    /// The bit is parity, and dropped.
    Parity,
    /// Kermit's rule: 80h to 9Fh are ESC and a letter, and the rest lose the bit.
    C1,
    /// Text is UTF-8.
    Utf8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub dialect: Dialect,
    pub high_bit: HighBit,
    /// Characters, spaces and backspaces erase their cell.
    pub opaque_text: bool,
}
