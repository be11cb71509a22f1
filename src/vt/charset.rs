//! The four character set slots, G0 to G3, and what their bytes stand for.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Ascii,
    /// An index into `NATIONAL`.
    National(usize),
    DecGraphics,
    DecSupplemental,
    DecTechnical,
    /// The only built-in set of 96 characters.
    Latin1,
    /// Whichever of the two supplemental sets DECAUPSS chose.
    UserPreferred,
    Vt52Graphics,
    HeathGraphics,
    /// The two sets of a VT100's optional ROM, until [`Self::on`] puts others in their place.
    AlternateRom,
    AlternateRomGraphics,
    /// A soft font. While none of that name is loaded, it is the built-in set, or else ASCII.
    Soft(SetName),
}

/// What SCS calls a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetName {
    /// Filled up with zeros.
    bytes: [u8; 3],
    pub has_96: bool,
}

impl SetName {
    /// `name` is up to two intermediates and a final byte.
    pub fn new(name: &[u8], has_96: bool) -> Option<Self> {
        let mut bytes = [0; 3];
        bytes.get_mut(..name.len())?.copy_from_slice(name);
        name.iter().all(|byte| (b' '..=b'~').contains(byte)).then_some(Self { bytes, has_96 })
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.bytes).unwrap_or_default().trim_end_matches('\0')
    }

    pub fn built_in(self) -> Option<Charset> {
        Charset::named(self.text().as_bytes(), self.has_96)
    }
}

/// The positions that a national set may replace.
const NATIONAL_POSITIONS: &[u8] = b"#@[\\]^_`{|}~";
/// Each set's names in SCS, and its characters for those positions.
const NATIONAL: [(&[&str], &str); 12] = [
    (&["A"], "£@[\\]^_`{|}~"),          // British
    (&["4"], "£¾ĳ½|^_`¨ƒ¼´"),           // Dutch
    (&["5", "C"], "#@ÄÖÅÜ_éäöåü"),      // Finnish
    (&["R", "f"], "£à°ç§^_`éùè¨"),      // French
    (&["9", "Q"], "#àâçêî_ôéùèû"),      // French Canadian
    (&["K"], "#§ÄÖÜ^_`äöüß"),           // German
    (&["Y"], "£§°çé^_ùàòèì"),           // Italian
    (&["`", "E", "6"], "#ÄÆØÅÜ_äæøåü"), // Norwegian and Danish
    (&["%6"], "#@ÃÇÕ^_`ãçõ~"),          // Portuguese
    (&["Z"], "£§¡Ñ¿^_`°ñç~"),           // Spanish
    (&["7", "H"], "#ÉÄÖÅÜ_éäöåü"),      // Swedish
    (&["="], "ùàéçêîèôäöüû"),           // Swiss
];
const NAMED: [(&str, Charset); 5] = [
    ("B", Charset::Ascii),
    ("0", Charset::DecGraphics),
    ("%5", Charset::DecSupplemental),
    (">", Charset::DecTechnical),
    ("<", Charset::UserPreferred),
];

// Each of these ends at 7Eh. A reversed question mark stands for a reserved position.
const DEC_GRAPHICS: &str = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";
const VT52_GRAPHICS: &str = "  ▮⅟   °±→…÷↓⎺⎺⎻⎻⎼⎼⎽⎽₀₁₂₃₄₅₆₇₈₉¶";
const HEATH_GRAPHICS: &str = "•◥│─┼┐┘└┌±→▒÷↓▗▖▘▝▀▐◤┬┤┴├╳╱╲▔▁▏▕¶";
const DEC_TECHNICAL: &str = "⎷┌─⌠⌡│⎡⎣⎤⎦⎛⎝⎞⎠⎨⎬⎲⎳╲╱⌝⌟⟩␦␦␦␦≤≠≥∫\
    ∴∝∞÷Δ∇ΦΓ∼≃Θ×Λ⇔⇒≡ΠΨ␦Σ␦␦√ΩΞΥ⊂⊃∩∪∧∨¬αβχδεφγηιθκλ␦ν∂πψρστ␦ƒωξυζ←↑→↓";
const DEC_SUPPLEMENTAL: &str = "¡¢£␦¥␦§¤©ª«␦␦␦␦°±²³␦µ¶·␦¹º»¼½␦¿\
    ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ␦ÑÒÓÔÕÖŒØÙÚÛÜŸ␦ßàáâãäåæçèéêëìíîï␦ñòóôõöœøùúûüÿ␦";

impl Charset {
    pub(super) const BRITISH: Self = Self::National(0);

    /// The built-in set that SCS names.
    pub fn named(name: &[u8], has_96: bool) -> Option<Self> {
        let is_it = |known: &&str| known.as_bytes() == name;
        match name {
            b"A" if has_96 => Some(Self::Latin1),
            b"<" => Some(Self::UserPreferred),
            _ if has_96 => None,
            b"1" => Some(Self::AlternateRom),
            b"2" => Some(Self::AlternateRomGraphics),
            _ => {
                (NAMED.iter().find(|(known, _)| is_it(known)).map(|&(_, set)| set)).or_else(|| {
                    NATIONAL
                        .iter()
                        .position(|(names, _)| names.iter().any(is_it))
                        .map(Self::National)
                })
            }
        }
    }

    /// With `preferred` in place of the set that only stands for it.
    pub fn or(self, preferred: Self) -> Self {
        if self == Self::UserPreferred { preferred } else { self }
    }

    pub fn has_96(self) -> bool {
        matches!(self, Self::Latin1 | Self::Soft(SetName { has_96: true, .. }))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::National(index) => NATIONAL[index].0[0],
            Self::Latin1 => "A",
            // The child chose any other name, so that must not be typed back.
            Self::Soft(name) => name.built_in().map_or(" @", Self::name),
            _ => NAMED.iter().find(|&&(_, set)| set == self).map_or("0", |(name, _)| name),
        }
    }

    /// The character for a byte from 20h to 7Fh.
    pub fn character(self, byte: u8) -> char {
        let ending_at_7e =
            |table: &str| table.chars().nth_back(usize::from(0x7e_u8.checked_sub(byte)?));
        let special = match self {
            Self::Ascii | Self::UserPreferred | Self::AlternateRom | Self::AlternateRomGraphics => {
                None
            }
            Self::National(index) => NATIONAL_POSITIONS
                .iter()
                .position(|&position| position == byte)
                .and_then(|at| NATIONAL[index].1.chars().nth(at)),
            Self::DecGraphics => ending_at_7e(DEC_GRAPHICS),
            Self::DecSupplemental => ending_at_7e(DEC_SUPPLEMENTAL),
            Self::DecTechnical => ending_at_7e(DEC_TECHNICAL),
            Self::Latin1 => Some(char::from(byte | 0x80)),
            Self::Vt52Graphics => ending_at_7e(VT52_GRAPHICS),
            Self::HeathGraphics => ending_at_7e(HEATH_GRAPHICS),
            Self::Soft(name) => name.built_in().map(|set| set.character(byte)),
        };
        special.unwrap_or(if byte == 0x7f { ' ' } else { char::from(byte) })
    }
}

/// The number of one of G0 to G3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charsets {
    pub slots: [Charset; 4],
    /// The slots that 20h to 7Fh, and A0h to FFh, come from.
    pub left: Slot,
    pub right: Slot,
    /// The slot for the next character only.
    pub single_shift: Option<Slot>,
    /// The child has chosen a set for the upper half, so it means to send such bytes.
    pub uses_right: bool,
}

impl Default for Charsets {
    fn default() -> Self {
        let slots =
            [Charset::Ascii, Charset::Ascii, Charset::UserPreferred, Charset::UserPreferred];
        Self { slots, left: Slot(0), right: Slot(2), single_shift: None, uses_right: false }
    }
}

impl Charsets {
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.single_shift.is_none() && matches!(self.slots[self.left.0], Charset::Ascii)
    }

    pub fn set_for(&self, byte: u8) -> Charset {
        self.slots
            [self.single_shift.unwrap_or(if byte.is_ascii() { self.left } else { self.right }).0]
    }

    pub fn has_96_on_the_left(&self, preferred: Charset) -> bool {
        self.set_for(b' ').or(preferred).has_96()
    }

    pub fn translate(&mut self, byte: u8, preferred: Charset) -> char {
        let set = self.set_for(byte).or(preferred);
        self.single_shift = None;
        set.character(byte & 0x7f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_table_has_its_full_length() {
        let tables = [
            (DEC_GRAPHICS, 32),
            (VT52_GRAPHICS, 32),
            (HEATH_GRAPHICS, 33),
            (DEC_TECHNICAL, 94),
            (DEC_SUPPLEMENTAL, 94),
        ];
        for (table, length) in tables.into_iter().chain(NATIONAL.map(|(_, table)| (table, 12))) {
            assert_eq!(table.chars().count(), length, "{table}");
        }
    }
}
