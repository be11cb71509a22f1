//! What setting a mode does besides setting it, and the resets.

use super::ScrollbackChange;
use super::tabs::TabStops;
use super::{Cursor, Screen};
use crate::ascii::BS;
use crate::vt::charset::Charsets;
use crate::vt::modes::Modes;
use crate::vt::{Encoding, LineSize, Mode, Model, Setup, Style};

impl Screen {
    /// A conformance level turns off what came with later ones. The default terminal has them all
    /// until the child asks for a level below its own.
    pub(super) fn has_mode(&self, mode: Mode) -> bool {
        let level = if self.setup.model.is_modern() && self.level == 3 { 5 } else { self.level };
        match mode {
            Mode::SideMargins => level >= 4,
            Mode::KeepOnResize => level >= 5,
            // To DEC this number is DECINLM, and a program that sets it expects no mouse reports.
            Mode::MousePress => self.setup.model.is_modern(),
            _ => true,
        }
    }

    pub fn set_mode(&mut self, mode: Mode, on: bool) {
        match mode {
            _ if mode.is_fixed() || !self.has_mode(mode) => return,
            // The terminal that owns this screen switches decoders; here it is never set.
            Mode::Tektronix => return,
            _ if Mode::ALTERNATE_SCREENS.contains(&mode) => return self.switch_screen(mode, on),
            // On a Heath-19 it is setting this mode that leaves ANSI.
            Mode::AnsiSyntax if on && self.setup.model != Model::H19 => return,
            Mode::AnsiSyntax => return self.use_ansi_syntax(false),
            Mode::WideScreen if !self.is_set(Mode::AllowResize) => return,
            Mode::WideScreen => self.switch_columns(if on { 132 } else { 80 }),
            Mode::AllowResize if !on => self.follow_host_again(),
            Mode::SavedCursor if on => self.save_cursor(),
            Mode::SavedCursor => self.restore_cursor(),
            Mode::SideMargins if on => {
                self.shown.grid.lines.iter_mut().for_each(|line| line.size = LineSize::Single)
            }
            Mode::SideMargins => {
                let whole = self.size.area();
                self.margins.left = whole.left;
                self.margins.right = whole.right;
            }
            // Resetting any kind of mouse event stops them all, but an encoding only resets itself.
            _ if Mode::MOUSE_EVENTS.contains(&mode) => self.reset_all(&Mode::MOUSE_EVENTS),
            _ if on && Mode::MOUSE_ENCODINGS.contains(&mode) => {
                self.reset_all(&Mode::MOUSE_ENCODINGS)
            }
            _ => {}
        }
        self.modes.set(mode, on);
        if mode == Mode::Origin {
            self.home();
        }
        self.couple_display();
    }

    /// The Heath-19's `ESC x` and `ESC y`.
    pub(super) fn set_heath_mode(&mut self, number: u32, on: bool) {
        match number {
            _ if self.setup.model != Model::H19 => {}
            1 => self.select_status_line(if on { 2 } else { 0 }),
            4 => self.cursor_shape = if on { 1 } else { 3 },
            5 => self.set_mode(Mode::CursorVisible, !on),
            7 => self.set_mode(Mode::Keypad, on),
            9 => self.set_mode(Mode::NewLine, on),
            _ => {}
        }
    }

    /// A VT52 has no way out of its own mode.
    pub(super) fn use_ansi_syntax(&mut self, ansi: bool) {
        self.modes.set(Mode::AnsiSyntax, ansi && self.setup.model != Model::Vt52);
        self.cursor.charsets = Charsets::default();
    }

    /// DECSCL, which also resets softly. A VT100 has no such sequence.
    pub(super) fn set_conformance(&mut self, level: u8, eight_bit: bool) {
        if self.setup.model.level() > 1 {
            self.soft_reset();
            self.level = level.min(self.setup.model.level());
            self.use_8_bit_controls(eight_bit);
        }
    }

    /// S7C1T, S8C1T.
    pub(super) fn use_8_bit_controls(&mut self, eight_bit: bool) {
        self.sends_8_bit_controls = eight_bit && self.level > 1;
    }

    fn reset_all(&mut self, modes: &[Mode]) {
        modes.iter().for_each(|&mode| self.modes.set(mode, false));
    }

    fn switch_screen(&mut self, mode: Mode, alternate: bool) {
        let saves_cursor = mode == Mode::AlternateScreenSaved;
        if alternate && saves_cursor {
            self.save_cursor();
        }
        if !alternate && self.is_alternate() && mode == Mode::AlternateScreenCleared {
            self.clear();
        }
        if alternate != self.is_alternate() {
            self.keep_only_one_page();
            std::mem::swap(&mut self.shown, &mut self.hidden);
            Mode::ALTERNATE_SCREENS.iter().for_each(|&mode| self.modes.set(mode, alternate));
            self.main_cursor = self.cursor.at;
            self.cursor.at = self.clamped(self.cursor.at);
        }
        if saves_cursor {
            if alternate { self.clear() } else { self.restore_cursor() }
        }
    }

    /// Goes back to the main screen, as a program that ended in good order would have.
    pub fn leave_alternate_screen(&mut self) {
        if self.is_alternate() {
            let at = self.main_cursor;
            self.switch_screen(Mode::AlternateScreen, false);
            self.place_cursor(at.row, at.col);
        }
    }

    /// DECSTR, which leaves the text and the cursor's position. Unlike DEC's terminals, but like
    /// every emulator that terminfo's `xterm` describes, it leaves autowrap on.
    pub(super) fn soft_reset(&mut self) {
        use Mode::*;
        let initial = initial_modes(&self.setup);
        for mode in [
            Insert,
            Origin,
            AutoWrap,
            ReverseWrap,
            ReverseWrapAnywhere,
            CursorKeys,
            Keypad,
            CursorVisible,
            SideMargins,
            KeyboardLocked,
            NationalSets,
        ] {
            self.modes.set(mode, initial.is_set(mode));
        }
        self.margins = self.size.area();
        self.cursor = Cursor { at: self.cursor.at, ..Cursor::default() };
        if self.setup.model == Model::Dos {
            self.dos_style = Style::PLAIN;
            self.cursor.style = self.setup.dos.appearance(Style::PLAIN);
        }
        self.shown.saved = Default::default();
        self.status.is_active = false;
        self.has_guarded_cells = false;
        self.change_extent = 0;
        self.next_part = None;
        self.preferred_charset = Encoding::supplemental_set(match self.setup.encoding {
            Encoding::Utf8 if !self.setup.model.is_modern() => Encoding::DecMultinational,
            encoding => encoding,
        });
    }

    /// Everything but the text goes back to how the Set-Up has it.
    pub(super) fn reset_settings(&mut self) {
        self.soft_reset();
        self.switch_screen(Mode::AlternateScreenCleared, false);
        self.modes = initial_modes(&self.setup);
        self.saved_modes = initial_modes(&self.setup);
        self.level = self.setup.model.level();
        self.encoding = self.setup.encoding;
        (self.shown.saved, self.hidden.saved, self.keyboard) = Default::default();
        self.tab_stops = TabStops::default();
        self.cursor_shape = 0;
        self.last_printed = None;
        self.sends_8_bit_controls = false;
        self.autoprint = false;
        self.colors.clear();
        self.soft_fonts = Default::default();
        self.locator = Default::default();
        self.keep_only_one_page();
        self.chosen_cols = None;
        self.chosen_rows = None;
        self.select_status_line(0);
    }

    /// RIS.
    pub(super) fn reset(&mut self) {
        self.reset_settings();
        self.clear();
        self.home();
    }

    /// After the child's RIS. On DEC's terminals that was routine, and must not cost the user's history.
    pub fn erase_history_as_host_would(&mut self) {
        if self.host.reset_erases_history && self.setup.model.is_modern() {
            self.change_scrollback(ScrollbackChange::HistoryErased);
        }
    }

    /// Becomes another terminal, and keeps the text.
    pub fn change_setup(&mut self, setup: Setup) {
        self.leave_alternate_screen();
        self.setup = setup;
        self.reset_settings();
    }
}

fn initial_modes(setup: &Setup) -> Modes {
    let mut modes = Modes::default();
    modes.set(Mode::AnsiSyntax, !matches!(setup.model, Model::Vt52 | Model::H19));
    modes.set(Mode::AutoWrap, setup.model != Model::Vt52);
    modes.set(Mode::AllowResize, setup.has_fixed_size);
    modes.set(Mode::NoLocalEcho, !setup.local_echo);
    modes.set(Mode::BackspaceSendsBs, setup.backspace == Some(BS));
    modes.set(Mode::PrivateRegisters, setup.model != Model::Vt340);
    // Or xterm would keep the application keypad from those who have Num Lock on.
    modes.set(Mode::NumLockOverrides, setup.model.is_modern());
    modes
}
