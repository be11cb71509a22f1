//! One position of the screen.

use crate::picture::{Bitmap, Pixel, PixelSize, Rgb, Theme};
use crate::vt::placeholder::Marks;
use crate::vt::soft_font::{Address, StandIn};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Cell {
    pub content: Content,
    pub style: Style,
}

impl Cell {
    pub const BLANK: Self = Self { content: Content::SPACE, style: Style::PLAIN };
    pub const INHERITED: Self = Self { content: Content::INHERITED, style: Style::PLAIN };

    /// Zero for ASCII in the plain style. It has no branches, and reads the cell as two words.
    #[inline]
    pub fn beyond_plain_ascii(self) -> u64 {
        let Style { foreground, background, attributes, extras } = self.style;
        let first = u64::from(self.content.0) | u64::from(foreground.0) << 32;
        first & !0x7f
            | u64::from(background.0)
            | u64::from(attributes.bits()) << 32
            | u64::from(extras) << 48
    }

    /// Whether it is filled with another colour than the screen's.
    pub fn has_background(self) -> bool {
        self.style.background != Color::DEFAULT
            || self.style.attributes.contains(Attributes::INVERSE)
    }

    /// What it is drawn in, on a screen of the colours `usual`.
    pub fn colors(self, usual: Theme, palette: impl Fn(u8) -> Rgb) -> Theme {
        let attributes = self.style.attributes;
        let resolve = |color: Color| color.rgb().or(color.index().map(&palette));
        let mut ink = resolve(self.style.foreground).unwrap_or(usual.ink);
        let mut paper = resolve(self.style.background).unwrap_or(usual.paper);
        if attributes.contains(Attributes::INVERSE) {
            (ink, paper) = (paper, ink);
        }
        if attributes.contains(Attributes::DIM) {
            ink = paper.mix(ink, 150);
        }
        Theme { paper, ink: if attributes.contains(Attributes::HIDDEN) { paper } else { ink } }
    }

    /// How far down its underline and the like lie, in a cell of this height.
    pub fn rules(self, height: usize) -> impl Iterator<Item = usize> {
        let attributes = self.style.attributes;
        let rules = [
            (attributes.underline() != Underline::None, height * 9 / 10),
            (attributes.contains(Attributes::STRIKE), height / 2),
            (attributes.contains(Attributes::OVERLINE), 0),
        ];
        rules.into_iter().filter(|&(wanted, _)| wanted).map(|(_, y)| y)
    }

    /// Draws those on `bitmap`, which holds its character.
    pub fn draw_rules(self, ink: Rgb, bitmap: &mut Bitmap) {
        let size = bitmap.size();
        for y in self.rules(size.height) {
            bitmap.fill(0, y, PixelSize::new(size.width, 1), Pixel::opaque(ink));
        }
    }

    /// What erasing leaves: nothing but the background colour.
    pub fn erased(background: Color) -> Self {
        Self { content: Content::SPACE, style: Style { background, ..Style::PLAIN } }
    }
}

/// A character, or the number of a longer cluster in [`super::Symbols`], and its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Content(u32);

impl Content {
    const CLUSTER: u32 = 1 << 31;
    const WIDE: u32 = 1 << 30;
    const TAGGED: u32 = 1 << 29;
    const PLACEHOLDER: u32 = 1 << 28;
    const SOFT: u32 = 1 << 27;

    pub const SPACE: Self = Self::narrow(' ');
    /// The right half of a wide character.
    pub const WIDE_TAIL: Self = Self(0x11_0000);
    /// The last column of a line that wrapped early because a wide character did not fit.
    pub const WRAP_PADDING: Self = Self(0x11_0001);
    /// Whatever the host showed here before we started. It is never painted.
    pub const INHERITED: Self = Self(0x11_0002);

    pub const fn narrow(character: char) -> Self {
        Self(character as u32)
    }

    pub fn new(character: char, wide: bool) -> Self {
        Self(character as u32 | if wide { Self::WIDE } else { 0 })
    }

    /// A number of up to 29 bits that is no character, and so is never on a screen.
    pub const fn tagged(number: u32) -> Self {
        Self(Self::TAGGED | number)
    }

    #[inline]
    pub fn tag(self) -> Option<u32> {
        (self.0 & Self::TAGGED != 0).then_some(self.0 & !Self::TAGGED)
    }

    /// A child's Unicode placeholder. It reads as a space, and so never reaches the host.
    pub fn placeholder(marks: Marks) -> Self {
        Self(Self::PLACEHOLDER | marks.0)
    }

    #[inline]
    pub fn placeholder_marks(self) -> Option<Marks> {
        (self.0 / Self::PLACEHOLDER == 1).then_some(Marks(self.0 % Self::PLACEHOLDER))
    }

    /// A glyph of a soft font. It reads as `stand_in`.
    pub fn soft(address: Address, stand_in: StandIn) -> Self {
        Self(Self::SOFT | u32::from(address.0) << 16 | u32::from(stand_in.0))
    }

    #[inline]
    pub fn soft_address(self) -> Option<Address> {
        (self.0 / Self::SOFT == 1).then_some(Address(((self.0 % Self::SOFT) >> 16) as u16))
    }

    /// Whether it is, or is half of, a character other than a space.
    pub fn has_ink(self) -> bool {
        self == Self::WIDE_TAIL
            || self.cluster_id().is_some()
            || self.character().is_some_and(|character| character != ' ')
    }

    pub fn widened(self) -> Self {
        Self(self.0 | Self::WIDE)
    }

    pub(super) fn cluster(id: u16, wide: bool) -> Self {
        Self(Self::CLUSTER | u32::from(id) | if wide { Self::WIDE } else { 0 })
    }

    #[inline]
    pub fn is_wide(self) -> bool {
        self.0 & Self::WIDE != 0
    }

    #[inline]
    pub fn ascii(self) -> Option<u8> {
        (self.0 < 0x80).then_some(self.0 as u8)
    }

    /// Meaningful only for ASCII.
    #[inline]
    pub fn low_byte(self) -> u8 {
        self.0 as u8
    }

    /// `None` for a cluster and for what is no character.
    #[inline]
    pub fn character(self) -> Option<char> {
        char::from_u32(self.0 & !Self::WIDE)
            .or_else(|| self.soft_address().map(|_| StandIn(self.0 as u16).character()))
    }

    pub(super) fn cluster_id(self) -> Option<u16> {
        (self.0 & Self::CLUSTER != 0).then_some(self.0 as u16)
    }
}

/// The host's default colour, an entry of its palette, or a colour of its own.
///
/// It is packed into one word so that comparing cells is a plain comparison of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color(u32);

impl Color {
    const INDEXED: u32 = 1 << 24;
    const DIRECT: u32 = 2 << 24;

    pub const DEFAULT: Self = Self(0);

    pub const fn indexed(index: u8) -> Self {
        Self(Self::INDEXED | index as u32)
    }

    pub const fn direct(color: Rgb) -> Self {
        Self(Self::DIRECT | color.hex())
    }

    pub fn index(self) -> Option<u8> {
        (self.0 & Self::INDEXED != 0).then_some(self.0 as u8)
    }

    /// What it stands for in a placeholder: a part of an id.
    pub fn number(self) -> Option<u32> {
        self.index().map(u32::from).or(self.rgb().map(Rgb::hex))
    }

    pub fn rgb(self) -> Option<Rgb> {
        (self.0 & Self::DIRECT != 0).then_some(Rgb::from_hex(self.0))
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Attributes: u16 {
        /// Three bits that hold an [`Underline`].
        const UNDERLINE = 0b111;
        const BOLD = 1 << 3;
        const DIM = 1 << 4;
        const ITALIC = 1 << 5;
        const BLINK = 1 << 6;
        const INVERSE = 1 << 7;
        const HIDDEN = 1 << 8;
        const STRIKE = 1 << 9;
        const OVERLINE = 1 << 10;
        /// DECSCA: safe from selective erasing.
        const PROTECTED = 1 << 11;
        /// SPA: safe from ordinary erasing.
        const GUARDED = 1 << 12;
        const PROTECTIONS = Self::PROTECTED.bits() | Self::GUARDED.bits();
    }
}

/// In the order of SGR 4:0 to 4:5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Underline {
    None,
    Single,
    Double,
    Curly,
    Dotted,
    Dashed,
}

impl Underline {
    pub const ALL: [Self; 6] =
        [Self::None, Self::Single, Self::Double, Self::Curly, Self::Dotted, Self::Dashed];
}

impl Attributes {
    /// All but the underlines.
    pub const SGR_CODES: [(Self, u8); 8] = [
        (Self::BOLD, 1),
        (Self::DIM, 2),
        (Self::ITALIC, 3),
        (Self::BLINK, 5),
        (Self::INVERSE, 7),
        (Self::HIDDEN, 8),
        (Self::STRIKE, 9),
        (Self::OVERLINE, 53),
    ];

    pub fn underline(self) -> Underline {
        let index = usize::from((self & Self::UNDERLINE).bits());
        Underline::ALL.get(index).copied().unwrap_or(Underline::Single)
    }

    pub fn set_underline(&mut self, underline: Underline) {
        *self = self.difference(Self::UNDERLINE) | Self::from_bits_retain(underline as u16);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Style {
    pub foreground: Color,
    pub background: Color,
    pub attributes: Attributes,
    /// The number of the rarely used [`super::Extras`] in [`super::Symbols`], or zero.
    pub extras: u16,
}

impl Style {
    pub const PLAIN: Self = Self {
        foreground: Color::DEFAULT,
        background: Color::DEFAULT,
        attributes: Attributes::empty(),
        extras: 0,
    };
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cell_takes_sixteen_bytes() {
        assert_eq!(size_of::<super::Cell>(), 16);
    }
}
