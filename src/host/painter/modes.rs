//! Keeps the host's modes, keyboard and colours as the child wants them, and undoes that at the end.

use std::collections::BTreeMap;
use std::io::Write;

use crate::host::Overlay;
use crate::host::capabilities::Capabilities;
use crate::picture::Rgb;
use crate::vt::{ColorSlot, Effect, Mode, Owner, Screen};

/// As deep as xterm's stack goes.
const MAX_PUSHED_TITLES: usize = 10;
/// The kitty protocol's flags to tell every key apart, and still get its text and its Latin letter.
const ALL_KEYS_WITH_TEXT: u8 = 1 | 4 | 8 | 16;

#[derive(Clone, Default)]
pub struct HostModes {
    /// Those that are not as a terminal starts.
    changed: Vec<Mode>,
    cursor_shape: u32,
    keyboard_flags: u8,
    modify_other_keys: u32,
    colors: BTreeMap<ColorSlot, Rgb>,
    pushed_titles: usize,
}

impl HostModes {
    /// Notes that the cursor is hidden for a frame. Returns whether it was visible.
    pub fn hide_cursor(&mut self) -> bool {
        let was_visible = !self.changed.contains(&Mode::CursorVisible);
        self.changed.extend(was_visible.then_some(Mode::CursorVisible));
        was_visible
    }

    pub fn has_set_color(&self, slot: ColorSlot) -> bool {
        self.colors.contains_key(&slot)
    }

    pub fn mirror(
        &mut self,
        screen: &Screen,
        overlay: &Overlay,
        capabilities: Capabilities,
        out: &mut Vec<u8>,
    ) {
        let our_mouse = [
            Mode::MouseMotion,
            if capabilities.pixel_mouse { Mode::MousePixels } else { Mode::MouseSgr },
        ];
        let is_mouse =
            |mode| Mode::MOUSE_EVENTS.contains(&mode) || Mode::MOUSE_ENCODINGS.contains(&mode);
        let wanted = |mode| match mode {
            Mode::CursorVisible | Mode::ReverseScreen if overlay.cover.is_some() => false,
            Mode::ThemeReports if capabilities.reports_theme => true,
            _ if overlay.wants_mouse && is_mouse(mode) => our_mouse.contains(&mode),
            _ => screen.is_set(mode),
        };
        self.set_modes(wanted, screen.cursor_shape(), out);
        // Hosts with the kitty protocol have no application keypad but through it.
        let (flags, level) = match screen.needs_dec_keys() {
            true => (
                if screen.is_set(Mode::Keypad) && capabilities.kitty_keyboard {
                    ALL_KEYS_WITH_TEXT
                } else {
                    0
                },
                0,
            ),
            false => (screen.keyboard_flags(), screen.modify_other_keys()),
        };
        self.set_keyboard_flags(flags, out);
        self.set_modify_other_keys(level, out);
        self.set_colors(screen.colors_for_host().unwrap_or(&BTreeMap::new()), out);
    }

    pub fn restore(&mut self, out: &mut Vec<u8>) {
        self.set_modes(Mode::is_initially_set, 0, out);
        self.set_keyboard_flags(0, out);
        self.set_modify_other_keys(0, out);
        self.set_colors(&BTreeMap::new(), out);
        while self.pushed_titles > 0 {
            self.perform(&Effect::PopTitle, out);
        }
    }

    /// We have at most one entry on the host's stack. Each of its two screens has a stack of its
    /// own, so the entry is taken off before they are switched.
    pub fn set_keyboard_flags(&mut self, flags: u8, out: &mut Vec<u8>) {
        let old = std::mem::replace(&mut self.keyboard_flags, flags);
        if old != flags && old != 0 {
            out.extend_from_slice(b"\x1b[<u");
        }
        if old != flags && flags != 0 {
            let _ = write!(out, "\x1b[>{flags}u");
        }
    }

    pub fn perform(&mut self, effect: &Effect, out: &mut Vec<u8>) {
        match effect {
            Effect::Bell => out.push(0x07),
            Effect::Title(kind, title) => _ = write!(out, "\x1b]{};{title}\x07", *kind as u8),
            Effect::Announce(number, body) => _ = write!(out, "\x1b]{number};{body}\x07"),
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
    fn set_modes(&mut self, wanted: impl Fn(Mode) -> bool, cursor_shape: u32, out: &mut Vec<u8>) {
        let mirrored = || Mode::ALL.iter().copied().filter(|mode| mode.owner() == Owner::Host);
        let changed: Vec<_> =
            mirrored().filter(|&mode| wanted(mode) != mode.is_initially_set()).collect();
        for on in [false, true] {
            for mode in mirrored().filter(|mode| {
                wanted(*mode) == on && changed.contains(mode) != self.changed.contains(mode)
            }) {
                let _ = match mode {
                    Mode::Keypad => write!(out, "\x1b{}", if on { '=' } else { '>' }),
                    _ => write!(out, "\x1b[?{}{}", mode.number(), if on { 'h' } else { 'l' }),
                };
            }
        }
        self.changed = changed;
        if std::mem::replace(&mut self.cursor_shape, cursor_shape) != cursor_shape {
            let _ = write!(out, "\x1b[{cursor_shape} q");
        }
    }

    fn set_modify_other_keys(&mut self, level: u32, out: &mut Vec<u8>) {
        if std::mem::replace(&mut self.modify_other_keys, level) != level {
            let _ =
                if level == 0 { write!(out, "\x1b[>4m") } else { write!(out, "\x1b[>4;{level}m") };
        }
    }

    fn set_colors(&mut self, colors: &BTreeMap<ColorSlot, Rgb>, out: &mut Vec<u8>) {
        if self.colors == *colors {
            return;
        }
        for (number, index) in
            self.colors.keys().filter(|slot| !colors.contains_key(slot)).map(|slot| slot.osc())
        {
            let _ = write!(
                out,
                "\x1b]{}{}\x07",
                number + 100,
                index.map_or(String::new(), |index| format!(";{index}"))
            );
        }
        for (slot, &color) in
            colors.iter().filter(|(slot, color)| self.colors.get(slot) != Some(color))
        {
            let _ = write!(out, "\x1b]{}\x07", slot.assignment(color));
        }
        self.colors = colors.clone();
    }
}
