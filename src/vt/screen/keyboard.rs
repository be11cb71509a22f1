//! What the keys send: DEC's and Heath's codes, user-defined keys, and the modern protocols that
//! the host speaks for us.

use std::collections::BTreeMap;

use super::Screen;
use crate::ascii::{BS, DEL, ESC};
use crate::vt::command::KeyboardFlags;
use crate::vt::{Layout, Mode, Model};

/// The memory of a VT420. A definition that does not fit ends the loading.
const USER_KEY_BYTES: usize = 804;
const MAX_PUSHED_FLAGS: usize = 16;
/// The numbers of F1 to F20 in `CSI n ~` and in DECUDK.
const FUNCTION_CODES: [u8; 20] =
    [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];

/// A key of DEC's LK201.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecKey {
    /// By its letter, `A` to `D`.
    Arrow(u8),
    /// PF1 to PF4.
    Pf(u8),
    /// By the character on it; Enter is CR.
    Keypad(u8),
    /// Find, Insert Here, Remove, Select, Prev Screen and Next Screen are 1 to 6.
    Editing(u8),
    /// F1 to F20.
    Function(u8),
    Return,
    Backspace,
}

impl DecKey {
    /// Which function key sends `CSI code ~`.
    pub fn function_number(code: u32) -> Option<u8> {
        (1..)
            .zip(FUNCTION_CODES)
            .find(|&(_, known)| u32::from(known) == code)
            .map(|(number, _)| number)
    }
}

#[derive(Clone, Default)]
pub struct Keyboard {
    user_keys: BTreeMap<u8, Vec<u8>>,
    pub(super) user_keys_locked: bool,
    /// The kitty protocol's stacks of flags, for the main and the alternate screen.
    pushed_flags: [Vec<u8>; 2],
    pub(super) modify_other_keys: u32,
    /// Bit 0 is the first of the four lights.
    pub(super) leds: u8,
}

impl Screen {
    pub fn leds(&self) -> [bool; 4] {
        [0, 1, 2, 3].map(|led| self.keyboard.leds >> led & 1 == 1)
    }

    pub fn keyboard_flags(&self) -> u8 {
        self.keyboard.pushed_flags[usize::from(self.is_alternate())].last().copied().unwrap_or(0)
    }

    pub fn modify_other_keys(&self) -> u32 {
        self.keyboard.modify_other_keys
    }

    pub fn layout(&self) -> Layout {
        self.setup.layout.unwrap_or(if self.setup.model == Model::Kermit {
            Layout::Kermit
        } else {
            Layout::Pc
        })
    }

    /// Whether the child expects other codes than the host's own.
    pub fn needs_dec_keys(&self) -> bool {
        let is_old_fashioned =
            !self.is_set(Mode::AnsiSyntax) || self.sends_8_bit_controls || self.level == 1;
        !self.setup.model.is_modern() || is_old_fashioned || self.layout() == Layout::Kermit
    }

    /// What Shift and function key `number` have been defined as.
    pub fn user_key(&self, number: u8) -> Option<&[u8]> {
        self.keyboard.user_keys.get(FUNCTION_CODES.get(usize::from(number) - 1)?).map(Vec::as_slice)
    }

    /// Empty for a key that the terminal does not have in its present mode.
    pub fn encode_key(&self, key: DecKey) -> Vec<u8> {
        let is_ansi = self.is_set(Mode::AnsiSyntax);
        let single_shift = |letter: u8| {
            if is_ansi { self.encoded(&[ESC, b'O', letter]) } else { vec![ESC, letter] }
        };
        let numbered = |number: u8| self.encoded(format!("\x1b[{number}~").as_bytes());
        match key {
            DecKey::Arrow(letter) if is_ansi && !self.is_set(Mode::CursorKeys) => {
                self.encoded(&[ESC, b'[', letter])
            }
            DecKey::Arrow(letter) => single_shift(letter),
            DecKey::Pf(number) => single_shift(b'O' + number),
            DecKey::Keypad(b'\r') if !self.is_set(Mode::Keypad) => self.encode_key(DecKey::Return),
            DecKey::Keypad(character) if !self.is_set(Mode::Keypad) => vec![character],
            DecKey::Keypad(character) if is_ansi => single_shift(character + 0x40),
            DecKey::Keypad(character) => vec![ESC, b'?', character + 0x40],
            DecKey::Return if self.is_set(Mode::NewLine) => b"\r\n".to_vec(),
            DecKey::Return => self.setup.enter.unwrap_or(b"\r").to_vec(),
            DecKey::Backspace => vec![if self.is_set(Mode::BackspaceSendsBs) { BS } else { DEL }],
            // Its f1 to f5, then the blue, red and white keys; and Home.
            DecKey::Function(number @ 1..=8) if self.setup.model == Model::H19 => {
                single_shift(b"STUVWPQR"[usize::from(number) - 1])
            }
            DecKey::Editing(1) if self.setup.model == Model::H19 => {
                if is_ansi {
                    b"\x1b[H".to_vec()
                } else {
                    b"\x1bH".to_vec()
                }
            }
            DecKey::Function(number @ 1..=4) => self.encode_key(DecKey::Pf(number)),
            // A VT220 in VT100 mode has ESC, BS and LF there.
            DecKey::Function(number @ 11..=13) if self.level == 1 || !is_ansi => {
                vec![b"\x1b\x08\n"[usize::from(number) - 11]]
            }
            _ if self.level == 1 || !is_ansi => Vec::new(),
            DecKey::Editing(number) => numbered(number),
            DecKey::Function(number) => FUNCTION_CODES
                .get(usize::from(number) - 1)
                .copied()
                .map(numbered)
                .unwrap_or_default(),
        }
    }

    /// Otherwise the child could put its own text behind a key.
    pub(super) fn allows_user_keys(&self) -> bool {
        self.setup.user_keys.unwrap_or(!self.setup.model.is_modern())
            && !self.keyboard.user_keys_locked
    }

    /// DECUDK: `key/hex` pairs between semicolons.
    pub(super) fn define_keys(&mut self, clear_all: bool, lock: bool, definitions: &[u8]) {
        if !self.allows_user_keys() {
            return;
        }
        let keys = &mut self.keyboard.user_keys;
        if clear_all {
            keys.clear();
        }
        for definition in String::from_utf8_lossy(definitions)
            .split(';')
            .filter(|definition| !definition.is_empty())
        {
            let parsed = definition
                .split_once('/')
                .and_then(|(key, hex)| key.trim().parse().ok().zip(from_hex(hex.as_bytes())));
            let Some((key, text)) = parsed else { break };
            keys.remove(&key);
            if keys.values().map(Vec::len).sum::<usize>() + text.len() > USER_KEY_BYTES {
                break;
            } else if !text.is_empty() {
                keys.insert(key, text);
            }
        }
        self.keyboard.user_keys_locked = lock;
    }

    pub(super) fn change_keyboard_flags(&mut self, change: KeyboardFlags) {
        let current = self.keyboard_flags();
        let stack =
            &mut self.keyboard.pushed_flags[usize::from(self.modes.is_set(Mode::AlternateScreen))];
        let (popped, pushed) = match change {
            KeyboardFlags::Push(flags) => (0, Some(flags)),
            KeyboardFlags::Pop(count) => (count, None),
            KeyboardFlags::Assign(flags) => (1, Some(flags)),
            KeyboardFlags::Add(flags) => (1, Some(current | flags)),
            KeyboardFlags::Remove(flags) => (1, Some(current & !flags)),
        };
        stack.truncate(stack.len().saturating_sub(popped));
        stack.extend(pushed);
        stack.drain(..stack.len().saturating_sub(MAX_PUSHED_FLAGS));
    }

    /// DECLL: 1 to 4 light a LED, 21 to 24 put it out, and 0 puts out all.
    pub(super) fn load_led(&mut self, selector: u32) {
        match selector {
            0 => self.keyboard.leds = 0,
            1..=4 => self.keyboard.leds |= 1 << (selector - 1),
            21..=24 => self.keyboard.leds &= !(1 << (selector - 21)),
            _ => {}
        }
    }
}

pub fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_chunks::<2>() else { return None };
    let value = |digit: u8| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((value(high)? * 16 + value(low)?) as u8)).collect()
}
