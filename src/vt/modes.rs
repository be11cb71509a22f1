//! The one table of modes, which set, reset and query all go through.

/// A mode's number, in the standard series or in DEC's private one (`CSI ? n h`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeNumber {
    Ansi(u32),
    Dec(u32),
}

macro_rules! modes {
    ($($name:ident = $series:ident($number:literal), $initial:literal, $meaning:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Mode {
            $(#[doc = $meaning] $name,)*
        }

        impl Mode {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn from_number(number: ModeNumber) -> Option<Self> {
                match number {
                    $(ModeNumber::$series($number) => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub fn number(self) -> u32 {
                match self {
                    $(Self::$name => $number,)*
                }
            }

            pub fn is_initially_set(self) -> bool {
                match self {
                    $(Self::$name => $initial,)*
                }
            }
        }
    };
}

modes! {
    Insert = Ansi(4), false, "IRM: new characters push the rest of the line right";
    NewLine = Ansi(20), false, "LNM: a line feed also returns the carriage";
    CursorKeys = Dec(1), false, "DECCKM: the arrow keys send application sequences";
    ReverseScreen = Dec(5), false, "DECSCNM: foreground and background change places";
    Origin = Dec(6), false, "DECOM: positions count from the margins";
    AutoWrap = Dec(7), true, "DECAWM: text goes on in the next line";
    MousePress = Dec(9), false, "Report button presses (X10)";
    CursorBlink = Dec(12), false, "The cursor blinks";
    CursorVisible = Dec(25), true, "DECTCEM: the cursor shows";
    Tektronix = Dec(38), false, "DECTEK: the Tek sub-mode";
    ReverseWrap = Dec(45), false, "Backspace goes back over a soft wrap";
    AlternateScreen = Dec(47), false, "Use the alternate screen";
    Keypad = Dec(66), false, "DECNKM: the keypad sends application sequences";
    SideMargins = Dec(69), false, "DECLRMM: left and right margins can be set";
    MouseClick = Dec(1000), false, "Report button presses and releases";
    MouseDrag = Dec(1002), false, "Report buttons, and motion while one is down";
    MouseMotion = Dec(1003), false, "Report buttons and all motion";
    FocusEvents = Dec(1004), false, "Report gaining and losing the focus";
    MouseUtf8 = Dec(1005), false, "Mouse positions as UTF-8";
    MouseSgr = Dec(1006), false, "Mouse reports in the SGR form";
    MouseUrxvt = Dec(1015), false, "Mouse reports in urxvt's form";
    MousePixels = Dec(1016), false, "Mouse reports in the SGR form, in pixels";
    ReverseWrapAnywhere = Dec(1045), false, "Backspace goes back over any line's start";
    AlternateScreenCleared = Dec(1047), false, "Use the alternate screen, and clear it on leaving";
    SavedCursor = Dec(1048), false, "Save the cursor; reset restores it";
    AlternateScreenSaved = Dec(1049), false, "Save the cursor and use a cleared alternate screen";
    BracketedPaste = Dec(2004), false, "Pasted text is marked";
    Synchronized = Dec(2026), false, "Hold the picture still until reset";
}

impl Mode {
    /// At most one mode of each of these groups is set.
    pub const MOUSE_EVENTS: [Self; 4] =
        [Self::MousePress, Self::MouseClick, Self::MouseDrag, Self::MouseMotion];
    pub const MOUSE_ENCODINGS: [Self; 4] =
        [Self::MouseUtf8, Self::MouseSgr, Self::MouseUrxvt, Self::MousePixels];
    /// These three are set and reset together.
    pub const ALTERNATE_SCREENS: [Self; 3] =
        [Self::AlternateScreen, Self::AlternateScreenCleared, Self::AlternateScreenSaved];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes(u128);

impl Default for Modes {
    fn default() -> Self {
        let mut modes = Self(0);
        Mode::ALL.iter().for_each(|&mode| modes.set(mode, mode.is_initially_set()));
        modes
    }
}

impl Modes {
    #[inline]
    pub fn is_set(self, mode: Mode) -> bool {
        self.0 >> mode as u32 & 1 == 1
    }

    pub fn set(&mut self, mode: Mode, on: bool) {
        self.0 = self.0 & !(1 << mode as u32) | u128::from(on) << mode as u32;
    }
}
