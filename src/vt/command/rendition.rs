//! The parameters of SGR.

use crate::picture::Rgb;
use crate::vt::{Attributes, Color, Sequence, Style, Underline};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rendition {
    Reset,
    Set(Attributes),
    Clear(Attributes),
    Underline(Underline),
    Foreground(Color),
    Background(Color),
    UnderlineColor(Color),
}

impl Rendition {
    /// The renditions that `sequence` names, without the unknown ones.
    #[inline]
    pub fn all_in(sequence: &Sequence) -> impl Iterator<Item = Self> {
        Self::all_from(sequence, 0)
    }

    /// Those from parameter `first` on. None at all means a reset.
    #[inline]
    pub fn all_from(sequence: &Sequence, first: usize) -> impl Iterator<Item = Self> {
        let mut index = first;
        std::iter::from_fn(move || {
            while index < sequence.len().max(first + 1) {
                let (rendition, arguments) = Self::at(sequence, index);
                index += 1 + arguments;
                if rendition.is_some() {
                    return rendition;
                }
            }
            None
        })
    }

    /// A reset and an underline's colour involve more than the style, and are left to the caller.
    #[inline]
    pub fn apply_to(self, style: &mut Style) {
        match self {
            Self::Set(attributes) => style.attributes |= attributes,
            Self::Clear(attributes) => style.attributes -= attributes,
            Self::Underline(underline) => style.attributes.set_underline(underline),
            Self::Foreground(color) => style.foreground = color,
            Self::Background(color) => style.background = color,
            Self::Reset | Self::UnderlineColor(_) => {}
        }
    }

    /// The rendition at `index`, and how many further parameters belong to it.
    #[inline]
    fn at(sequence: &Sequence, index: usize) -> (Option<Self>, usize) {
        let subparams = sequence.subparams_after(index);
        let colored = |kind: fn(Color) -> Self| {
            let (color, arguments) = extended_color(sequence, index, subparams);
            (color.map(kind), arguments)
        };
        match sequence.selector(index) {
            38 => colored(Self::Foreground),
            48 => colored(Self::Background),
            58 => colored(Self::UnderlineColor),
            4 if subparams > 0 => {
                let style = Underline::ALL.get(sequence.selector(index + 1) as usize);
                (style.copied().map(Self::Underline), subparams)
            }
            code => (Self::simple(code), subparams),
        }
    }

    #[inline]
    fn simple(code: u32) -> Option<Self> {
        let indexed = |first: u32| Color::indexed((code - first) as u8);
        Some(match code {
            0 => Self::Reset,
            1 => Self::Set(Attributes::BOLD),
            2 => Self::Set(Attributes::DIM),
            3 => Self::Set(Attributes::ITALIC),
            4 => Self::Underline(Underline::Single),
            5 | 6 => Self::Set(Attributes::BLINK),
            7 => Self::Set(Attributes::INVERSE),
            8 => Self::Set(Attributes::HIDDEN),
            9 => Self::Set(Attributes::STRIKE),
            21 => Self::Underline(Underline::Double),
            22 => Self::Clear(Attributes::BOLD | Attributes::DIM),
            23 => Self::Clear(Attributes::ITALIC),
            24 => Self::Underline(Underline::None),
            25 => Self::Clear(Attributes::BLINK),
            27 => Self::Clear(Attributes::INVERSE),
            28 => Self::Clear(Attributes::HIDDEN),
            29 => Self::Clear(Attributes::STRIKE),
            30..=37 => Self::Foreground(indexed(30)),
            39 => Self::Foreground(Color::DEFAULT),
            40..=47 => Self::Background(indexed(40)),
            49 => Self::Background(Color::DEFAULT),
            53 => Self::Set(Attributes::OVERLINE),
            55 => Self::Clear(Attributes::OVERLINE),
            59 => Self::UnderlineColor(Color::DEFAULT),
            90..=97 => Self::Foreground(indexed(90 - 8)),
            100..=107 => Self::Background(indexed(100 - 8)),
            // kitty's own, which its programs send wherever they find its graphics.
            221 => Self::Clear(Attributes::BOLD),
            222 => Self::Clear(Attributes::DIM),
            _ => return None,
        })
    }
}

/// `5;n` or `2;r;g;b`, also with colons, where a colour space may come before the red.
#[inline]
fn extended_color(sequence: &Sequence, index: usize, subparams: usize) -> (Option<Color>, usize) {
    let byte = |offset: usize| {
        let present = index + offset < sequence.len() && (subparams == 0 || offset <= subparams);
        u8::try_from(sequence.selector(index + offset)).ok().filter(|_| present)
    };
    let direct = |red| Some(Color::direct(Rgb(byte(red)?, byte(red + 1)?, byte(red + 2)?)));
    let (color, arguments) = match sequence.selector(index + 1) {
        5 => (byte(2).map(Color::indexed), 2),
        2 => (direct(if subparams >= 5 { 3 } else { 2 }), 4),
        _ => (None, 1),
    };
    (color, if subparams > 0 { subparams } else { arguments })
}
