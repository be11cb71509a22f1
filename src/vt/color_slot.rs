//! The colours that the child can set and ask for.

use crate::picture::Rgb;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ColorSlot {
    Indexed(u8),
    Foreground,
    Background,
    Cursor,
}

impl ColorSlot {
    /// In the order of OSC 10, 11 and 12.
    pub const DYNAMIC: [Self; 3] = [Self::Foreground, Self::Background, Self::Cursor];

    /// The start of the OSC that sets it. Adding 100 to the number gives the one that resets it.
    pub fn osc(self) -> (u32, Option<u8>) {
        match self {
            Self::Indexed(index) => (4, Some(index)),
            Self::Foreground => (10, None),
            Self::Background => (11, None),
            Self::Cursor => (12, None),
        }
    }

    /// The body of the OSC that sets it to `color`.
    pub fn assignment(self, color: Rgb) -> String {
        let (number, index) = self.osc();
        let [red, green, blue] = color.channels().map(|value| u16::from(value) * 0x101);
        format!(
            "{number};{}rgb:{red:04x}/{green:04x}/{blue:04x}",
            index.map_or(String::new(), |index| format!("{index};"))
        )
    }
}

/// What the child asks about colours that are the host's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorQuestion {
    /// An answer ends as its question did, for some programs read up to one of the two only.
    Value {
        slot: ColorSlot,
        bell: bool,
    },
    LightOrDark,
}

impl ColorQuestion {
    pub fn slot(self) -> ColorSlot {
        match self {
            Self::Value { slot, .. } => slot,
            Self::LightOrDark => ColorSlot::Background,
        }
    }

    pub fn answer(self, color: Rgb) -> String {
        match self {
            Self::Value { slot, bell } => {
                format!("\x1b]{}{}", slot.assignment(color), if bell { "\x07" } else { "\x1b\\" })
            }
            Self::LightOrDark => format!("\x1b[?997;{}n", if color.is_dark() { 1 } else { 2 }),
        }
    }
}
