//! What setting a mode does besides setting it, and the two resets.

use super::tabs::TabStops;
use super::{Cursor, SavedCursor, Screen};
use crate::vt::modes::Modes;
use crate::vt::{LineSize, Mode};

impl Screen {
    pub(super) fn set_mode(&mut self, mode: Mode, on: bool) {
        match mode {
            // The terminal that owns this screen switches decoders; here it is never set.
            Mode::Tektronix => return,
            _ if Mode::ALTERNATE_SCREENS.contains(&mode) => return self.switch_screen(mode, on),
            Mode::SavedCursor if on => self.save_cursor(),
            Mode::SavedCursor => self.restore_cursor(),
            Mode::SideMargins if on => {
                self.shown.grid.lines.iter_mut().for_each(|line| line.size = LineSize::Single);
            }
            Mode::SideMargins => {
                let whole = self.size.area();
                (self.margins.left, self.margins.right) = (whole.left, whole.right);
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
        for mode in [
            Mode::Insert,
            Mode::Origin,
            Mode::AutoWrap,
            Mode::ReverseWrap,
            Mode::ReverseWrapAnywhere,
            Mode::CursorKeys,
            Mode::Keypad,
            Mode::CursorVisible,
            Mode::SideMargins,
        ] {
            self.modes.set(mode, mode.is_initially_set());
        }
        self.margins = self.size.area();
        self.cursor = Cursor { at: self.cursor.at, ..Cursor::default() };
        self.shown.saved = SavedCursor::default();
    }

    /// RIS.
    pub(super) fn reset(&mut self) {
        self.soft_reset();
        self.switch_screen(Mode::AlternateScreenCleared, false);
        self.modes = Modes::default();
        (self.shown.saved, self.hidden.saved) = Default::default();
        (self.tab_stops, self.cursor_shape, self.last_printed) = (TabStops::default(), 0, None);
        self.clear();
        self.home();
    }
}
