//! The one table of modes, which set, reset, query, the host's own modes and the manual all follow.

/// A mode's number, in the standard series or in DEC's private one (`CSI ? n h`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeNumber {
    Ansi(u32),
    Dec(u32),
}

/// A mode's state after a reset. The values are those of DECRPM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Set = 1,
    Reset = 2,
    AlwaysSet = 3,
    AlwaysReset = 4,
}

/// Who acts on a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Us,
    /// It is set on the host too, whose keys and mouse reports then need no translation.
    Host,
}

macro_rules! modes {
    ($($name:ident = $series:ident($number:literal), $initial:ident, $owner:ident, $meaning:literal;)*) => {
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
                [$($number),*][self as usize]
            }

            pub fn initial(self) -> State {
                [$(State::$initial),*][self as usize]
            }

            pub fn owner(self) -> Owner {
                [$(Owner::$owner),*][self as usize]
            }
        }

        #[cfg(test)]
        const DESCRIPTIONS: &[(ModeNumber, &str)] = &[$((ModeNumber::$series($number), $meaning)),*];
    };
}

modes! {
    KeyboardLocked = Ansi(2), Reset, Us, "KAM: keys are not sent";
    Insert = Ansi(4), Reset, Us, "IRM: new characters push the rest of the line right";
    EraseGuarded = Ansi(6), Reset, Us, "ERM: erasing also takes the areas that SPA guards";
    NoLocalEcho = Ansi(12), Set, Us, "SRM: typed keys are not shown unless the child echoes them";
    NewLine = Ansi(20), Reset, Us, "LNM: a line feed also returns the carriage, and Enter sends CR LF";
    CursorKeys = Dec(1), Reset, Host, "DECCKM: the arrow keys send application sequences";
    AnsiSyntax = Dec(2), Set, Us, "DECANM: ANSI sequences; reset is VT52 mode";
    WideScreen = Dec(3), Reset, Us, "DECCOLM: 132 columns; reset is 80. Needs mode 40";
    SmoothScroll = Dec(4), Reset, Us, "DECSCLM: scrolling is smooth in exported animations, and paced in play";
    ReverseScreen = Dec(5), Reset, Host, "DECSCNM: foreground and background change places";
    Origin = Dec(6), Reset, Us, "DECOM: positions count from the margins";
    AutoWrap = Dec(7), Set, Us, "DECAWM: text goes on in the next line";
    AutoRepeat = Dec(8), AlwaysSet, Us, "DECARM: keys repeat";
    MousePress = Dec(9), Reset, Host, "Report button presses (X10). Only in the default emulation, since on a VT100 it is interlace";
    CursorBlink = Dec(12), Reset, Host, "The cursor blinks";
    PrintFormFeed = Dec(18), Reset, Us, "DECPFF: a form feed follows a printed screen";
    PrintWholeScreen = Dec(19), Set, Us, "DECPEX: print the whole screen, and not only the scrolling region";
    CursorVisible = Dec(25), Set, Host, "DECTCEM: the cursor shows";
    Tektronix = Dec(38), Reset, Us, "DECTEK: the Tek sub-mode";
    AllowResize = Dec(40), Reset, Us, "The child may change the screen's size. Starts set if the size is fixed";
    TabAfterWrap = Dec(41), Reset, Us, "A tab at a pending wrap goes to the next line";
    NationalSets = Dec(42), Reset, Us, "DECNRCM: remembered, but national sets work either way";
    ReverseWrap = Dec(45), Reset, Us, "Backspace goes back over a soft wrap";
    AlternateScreen = Dec(47), Reset, Us, "Use the alternate screen";
    HorizontalCoupling = Dec(60), AlwaysReset, Us, "DECHCCM: there is no wider page to pan in";
    PageCoupling = Dec(64), Set, Us, "DECPCCM: the page that the cursor is on shows";
    Keypad = Dec(66), Reset, Host, "DECNKM: the keypad sends application sequences";
    BackspaceSendsBs = Dec(67), Reset, Us, "DECBKM: the backspace key sends BS and not DEL";
    SideMargins = Dec(69), Reset, Us, "DECLRMM: left and right margins can be set";
    SixelDisplay = Dec(80), Reset, Us, "DECSDM: Sixel is drawn from the top left corner and never scrolls";
    KeepOnResize = Dec(95), Reset, Us, "DECNCSM: DECCOLM does not clear the screen";
    MouseClick = Dec(1000), Reset, Host, "Report button presses and releases";
    MouseDrag = Dec(1002), Reset, Host, "Report buttons, and motion while one is down";
    MouseMotion = Dec(1003), Reset, Host, "Report buttons and all motion";
    FocusEvents = Dec(1004), Reset, Host, "Report gaining and losing the focus";
    MouseUtf8 = Dec(1005), Reset, Host, "Mouse positions as UTF-8";
    MouseSgr = Dec(1006), Reset, Host, "Mouse reports in the SGR form";
    WheelSendsArrows = Dec(1007), Reset, Host, "On the alternate screen the wheel sends arrow keys";
    MouseUrxvt = Dec(1015), Reset, Host, "Mouse reports in urxvt's form";
    MousePixels = Dec(1016), Reset, Host, "Mouse reports in the SGR form, in pixels";
    NumLockOverrides = Dec(1035), Set, Host, "Num Lock turns the application keypad off";
    ReverseWrapAnywhere = Dec(1045), Reset, Us, "Backspace goes back over any line's start";
    AlternateScreenCleared = Dec(1047), Reset, Us, "Use the alternate screen, and clear it on leaving";
    SavedCursor = Dec(1048), Reset, Us, "Save the cursor; reset restores it";
    AlternateScreenSaved = Dec(1049), Reset, Us, "Save the cursor and use a cleared alternate screen";
    PrivateRegisters = Dec(1070), Set, Us, "Each Sixel image has its own colour registers";
    BracketedPaste = Dec(2004), Reset, Host, "Pasted text is marked";
    Synchronized = Dec(2026), Reset, Us, "Hold the picture still until reset";
    EmojiClusters = Dec(2027), Reset, Host, "An emoji sequence takes two cells";
    ThemeReports = Dec(2031), Reset, Host, "Report each change of the colours, as light or dark";
    CursorRightOfImage = Dec(8452), Reset, Us, "A Sixel image leaves the cursor at its right";
}

/// ISO 6429's modes for block transfer and the like, which DEC's terminals never had either.
pub const ALWAYS_RESET_ANSI: [u32; 13] = [1, 3, 5, 7, 10, 11, 13, 14, 15, 16, 17, 18, 19];

impl Mode {
    /// At most one mode of each of these groups is set.
    pub const MOUSE_EVENTS: [Self; 4] =
        [Self::MousePress, Self::MouseClick, Self::MouseDrag, Self::MouseMotion];
    pub const MOUSE_ENCODINGS: [Self; 4] =
        [Self::MouseUtf8, Self::MouseSgr, Self::MouseUrxvt, Self::MousePixels];
    /// These three are set and reset together.
    pub const ALTERNATE_SCREENS: [Self; 3] =
        [Self::AlternateScreen, Self::AlternateScreenCleared, Self::AlternateScreenSaved];

    pub fn is_initially_set(self) -> bool {
        matches!(self.initial(), State::Set | State::AlwaysSet)
    }

    pub fn is_fixed(self) -> bool {
        matches!(self.initial(), State::AlwaysSet | State::AlwaysReset)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes(u64);

impl Default for Modes {
    fn default() -> Self {
        const { assert!(Mode::ALL.len() <= u64::BITS as usize) };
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
        self.0 = self.0 & !(1 << mode as u32) | u64::from(on) << mode as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_this_table() {
        let row = |(mode, (number, meaning)): (&Mode, &(ModeNumber, &str))| {
            let marker = if matches!(number, ModeNumber::Dec(_)) { "?" } else { "" };
            let initial =
                ["set", "reset", "always set", "always reset"][mode.initial() as usize - 1];
            format!("| `{marker}{}` | {initial} | {meaning} |\n", mode.number())
        };
        let table: String = Mode::ALL.iter().zip(DESCRIPTIONS).map(row).collect();
        let manual = include_str!("../../docs/sequences.md");
        assert!(
            manual.contains(&format!("|---|---|---|\n{table}\n")),
            "docs/sequences.md should have:\n{table}"
        );
    }
}
