//! Which terminal is emulated, and the user's choices about it.

use crate::picture::{Ink, PixelSize, Point, Theme, Viewport};
use crate::tek::{Dialect, HighBit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emulation {
    #[default]
    Vt320,
    Kermit,
    Tek4010,
    Tek4014,
}

impl Emulation {
    /// The child's `TERM`.
    pub fn term(self) -> &'static str {
        match self {
            Self::Vt320 => "xterm-256color",
            Self::Kermit => "vt320",
            // terminfo knows the 4010 by its twin with lower case.
            Self::Tek4010 => "tek4012",
            Self::Tek4014 => "tek4014",
        }
    }

    pub fn dialect(self) -> Dialect {
        match self {
            Self::Kermit => Dialect::Kermit,
            Self::Tek4010 => Dialect::Tek4010,
            Self::Tek4014 => Dialect::Tek4014,
            _ => Dialect::Hybrid,
        }
    }

    pub fn view(self) -> View {
        if self == Self::Kermit { View::Full } else { View::Inline }
    }

    /// The colours of a terminal that has its own.
    pub fn theme(self) -> Option<Theme> {
        (self == Self::Kermit).then_some(Theme::KERMIT)
    }

    /// How a page lies in a file of `size`, by default a pixel for each of the terminal's dots.
    pub fn file_viewport(self, size: Option<PixelSize>) -> Viewport {
        match self {
            Self::Kermit => Viewport::fit(size.unwrap_or(Point::DOTS), Viewport::DOT_ASPECT),
            _ => Viewport::fit(size.unwrap_or(PixelSize::new(1024, 780)), 1.0),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// Pages lie among the text.
    #[default]
    Inline,
    /// A page covers the screen.
    Full,
}

/// What follows a crosshair or status report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Terminator {
    /// Nothing for a program that entered Tek mode as for xterm, and CR for the others.
    #[default]
    Auto,
    None,
    Cr,
    CrEot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub emulation: Emulation,
    /// In place of the emulation's own.
    pub view: Option<View>,
    pub terminator: Terminator,
    pub high_bit: HighBit,
    pub opaque_text: bool,
    pub shows_tek_cursor: bool,
    /// The colours that Tek mode starts with, and that SGR 0 goes back to.
    pub ink: Ink,
    pub background: Option<Ink>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            emulation: Emulation::default(),
            view: None,
            terminator: Terminator::Auto,
            high_bit: HighBit::Auto,
            opaque_text: false,
            shows_tek_cursor: true,
            ink: Ink::Foreground,
            background: None,
        }
    }
}
