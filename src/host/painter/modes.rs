//! Keeps the host's input and cursor modes equal to the child's, and undoes them at the end.

use std::io::Write;

use crate::host::Overlay;
use crate::vt::{Effect, Mode, Screen};

/// The modes that only the host can honour. Because it has them, its keys need no translation.
const MIRRORED: [Mode; 15] = [
    Mode::CursorKeys,
    Mode::Keypad,
    Mode::ReverseScreen,
    Mode::CursorBlink,
    Mode::CursorVisible,
    Mode::MousePress,
    Mode::MouseClick,
    Mode::MouseDrag,
    Mode::MouseMotion,
    Mode::MouseUtf8,
    Mode::MouseSgr,
    Mode::MouseUrxvt,
    Mode::MousePixels,
    Mode::FocusEvents,
    Mode::BracketedPaste,
];

pub struct HostModes {
    set: [bool; MIRRORED.len()],
    cursor_shape: u32,
    pushed_titles: usize,
}

impl Default for HostModes {
    fn default() -> Self {
        Self { set: MIRRORED.map(Mode::is_initially_set), cursor_shape: 0, pushed_titles: 0 }
    }
}

impl HostModes {
    /// Notes that the cursor is hidden for a frame. Returns whether it was visible.
    pub fn hide_cursor(&mut self) -> bool {
        let mut modes = MIRRORED.iter().zip(&mut self.set);
        modes.any(|(&mode, set)| mode == Mode::CursorVisible && std::mem::take(set))
    }

    pub fn mirror(
        &mut self,
        screen: &Screen,
        overlay: &Overlay,
        pixel_mouse: bool,
        out: &mut Vec<u8>,
    ) {
        let our_mouse =
            [Mode::MouseMotion, if pixel_mouse { Mode::MousePixels } else { Mode::MouseSgr }];
        let wanted = |mode| match mode {
            Mode::CursorVisible | Mode::ReverseScreen if overlay.cover.is_some() => false,
            _ if overlay.wants_mouse
                && (Mode::MOUSE_EVENTS.contains(&mode)
                    || Mode::MOUSE_ENCODINGS.contains(&mode)) =>
            {
                our_mouse.contains(&mode)
            }
            _ => screen.is_set(mode),
        };
        self.change(wanted, screen.cursor_shape(), out);
    }

    pub fn restore(&mut self, out: &mut Vec<u8>) {
        self.change(Mode::is_initially_set, 0, out);
        while self.pushed_titles > 0 {
            self.perform(&Effect::PopTitle, out);
        }
    }

    pub fn perform(&mut self, effect: &Effect, out: &mut Vec<u8>) {
        /// As deep as xterm's stack goes.
        const MAX_PUSHED_TITLES: usize = 10;
        match effect {
            Effect::Bell => out.push(0x07),
            Effect::Title(kind, title) => drop(write!(out, "\x1b]{};{title}\x07", *kind as u8)),
            Effect::PushTitle if self.pushed_titles < MAX_PUSHED_TITLES => {
                self.pushed_titles += 1;
                out.extend_from_slice(b"\x1b[22;0t");
            }
            Effect::PopTitle if self.pushed_titles > 0 => {
                self.pushed_titles -= 1;
                out.extend_from_slice(b"\x1b[23;0t");
            }
            Effect::PushTitle | Effect::PopTitle => {}
        }
    }

    /// Resets go first: resetting one mouse mode also ends the others.
    fn change(&mut self, wanted: impl Fn(Mode) -> bool, cursor_shape: u32, out: &mut Vec<u8>) {
        for on in [false, true] {
            for (mode, set) in MIRRORED.into_iter().zip(&mut self.set) {
                if wanted(mode) == on && std::mem::replace(set, on) != on {
                    let _ = match mode {
                        Mode::Keypad => write!(out, "\x1b{}", if on { '=' } else { '>' }),
                        _ => write!(out, "\x1b[?{}{}", mode.number(), if on { 'h' } else { 'l' }),
                    };
                }
            }
        }
        if std::mem::replace(&mut self.cursor_shape, cursor_shape) != cursor_shape {
            let _ = write!(out, "\x1b[{cursor_shape} q");
        }
    }
}
