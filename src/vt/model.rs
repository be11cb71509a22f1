//! Which text terminal is emulated, and what the user and the host add to that.

use super::charset::Charset;
use super::width::WidthRules;
use super::{DosOptions, Encoding};
use crate::picture::{Rgb, Theme};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    Vt52,
    Vt100,
    Vt102,
    Vt220,
    /// A VT320 that also understands what today's programs send to xterm.
    #[default]
    Vt320,
    Vt340,
    Vt420,
    Vt520,
    H19,
    /// MS-DOS Kermit's VT320.
    Kermit,
    /// ANSI.SYS on a VGA card.
    Dos,
}

impl Model {
    /// Kermit's VT102 has the British and the graphics set for the ROM's. xterm has ASCII for both.
    pub(super) fn version_of(self, charset: Charset) -> Charset {
        let follows_kermit = matches!(self, Self::Vt100 | Self::Vt102 | Self::Kermit);
        match charset {
            Charset::AlternateRom if follows_kermit => Charset::BRITISH,
            Charset::AlternateRomGraphics if follows_kermit => Charset::DecGraphics,
            Charset::AlternateRom | Charset::AlternateRomGraphics => Charset::Ascii,
            _ => charset,
        }
    }
    /// The highest conformance level: 1 for the VT100 family, up to 5.
    pub fn level(self) -> u8 {
        match self {
            Self::Vt52 | Self::Vt100 | Self::Vt102 | Self::H19 | Self::Dos => 1,
            Self::Vt220 => 2,
            Self::Vt320 | Self::Vt340 | Self::Kermit => 3,
            Self::Vt420 => 4,
            Self::Vt520 => 5,
        }
    }

    /// Whether the line under the screen is reached by its row number.
    pub fn addresses_status_line(self) -> bool {
        matches!(self, Self::H19 | Self::Kermit)
    }

    pub fn has_soft_fonts(self) -> bool {
        self.level() > 1 && self != Self::Kermit
    }

    pub fn has_regis(self) -> bool {
        self.is_modern() || self == Self::Vt340
    }

    /// Whether the host's own keys, modes and colours are what the child expects.
    pub fn is_modern(self) -> bool {
        self == Self::Vt320
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// Each key is the DEC key of the same name or place.
    #[default]
    Pc,
    /// The function keys are the keypad, as in MS-DOS Kermit.
    Kermit,
}

/// The line's parameters, which the screen only reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineFormat {
    pub baud: u32,
    pub data_bits: u8,
    /// By its letter, as in `8N1`.
    pub parity: char,
}

impl Default for LineFormat {
    fn default() -> Self {
        Self { baud: 9600, data_bits: 8, parity: 'N' }
    }
}

/// The choices of a terminal's Set-Up screen, which a reset goes back to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Setup {
    pub model: Model,
    pub encoding: Encoding,
    /// The size does not follow the host, and so the child may change it.
    pub has_fixed_size: bool,
    pub answerback: String,
    pub has_printer: bool,
    pub line: LineFormat,
    /// Whether the child may define keys. By default it may on DEC's own terminals.
    pub user_keys: Option<bool>,
    pub local_echo: bool,
    /// By default, that of the model.
    pub layout: Option<Layout>,
    pub enter: Option<&'static [u8]>,
    pub backspace: Option<u8>,
    /// How many lines to keep that have scrolled off.
    pub history: usize,
    /// Whether the tally includes characters, which slows printing.
    pub counts_characters: bool,
    pub dos: DosOptions,
    /// The user has turned off the Kitty and iTerm2 protocols.
    pub refuses_images: bool,
}

impl Setup {
    /// Whether the child may use the Kitty and iTerm2 protocols. No terminal of DEC's had them.
    pub fn has_images(&self) -> bool {
        self.model.is_modern() && !self.refuses_images
    }
}

/// What a resize does to a shell's prompt on the host. Shells draw it again from as many rows up as
/// it had before, so a line is lost if we count its rows differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PromptOnResize {
    #[default]
    Rewrapped,
    /// The same, but for the row that the cursor is in.
    RewrappedAboveCursor,
    /// A prompt that OSC 133 marks keeps its rows, and may be wiped.
    WipedIfMarked,
    /// The host rewraps nothing.
    Kept,
}

/// What a host's shell integration sends, besides OSC 7 and 133. No other host is given it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShellReports {
    /// OSC 1337, which WezTerm takes too.
    Iterm2,
    /// OSC 633
    VsCode,
}

/// What the child may ask about that only the host knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HostTraits {
    pub colors: Theme,
    pub palette: [Option<Rgb>; 16],
    pub has_kitty_keyboard: bool,
    /// Its pictures are not made of characters.
    pub has_pixels: bool,
    pub width_rules: WidthRules,
    pub prompt_on_resize: PromptOnResize,
    pub shell_reports: Option<ShellReports>,
    /// A tab is still one when its text is copied.
    pub copies_tabs: bool,
    pub reset_erases_history: bool,
    /// A line feed, and not erasing, makes it forget that a row ran on into the next.
    pub line_feed_ends_wrap: bool,
    /// It can be asked for its colours again, which may have changed.
    pub tells_colors: bool,
}

impl Default for HostTraits {
    fn default() -> Self {
        Self {
            colors: Theme::DARK,
            palette: [None; 16],
            has_kitty_keyboard: false,
            has_pixels: false,
            width_rules: WidthRules::default(),
            prompt_on_resize: PromptOnResize::default(),
            shell_reports: None,
            copies_tabs: false,
            line_feed_ends_wrap: false,
            reset_erases_history: false,
            tells_colors: false,
        }
    }
}
