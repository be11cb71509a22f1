//! Puts DEC's keys on a PC's keyboard.

use super::event::composed_text;
use super::{Key, Keystroke};
use crate::ascii::ESC;
use crate::vt::{DecKey, Layout, Model, Screen};

/// What Kermit's F5 to F10, and then Shift with F1 to F8, are on the keypad.
const KERMIT_KEYPAD: &[u8] = b"789-456,123\r0.";

/// What the child is to get for a key that the host sent as `bytes`.
pub fn translate_key(bytes: &[u8], screen: &Screen) -> Vec<u8> {
    let Some(stroke) = Keystroke::parse(bytes) else {
        return if screen.needs_dec_keys() { Vec::new() } else { bytes.to_vec() };
    };
    if let (Key::Function(number), true) = (stroke.key, stroke.shift)
        && let Some(text) = screen.user_key(number + if stroke.control { 10 } else { 0 })
    {
        return text.to_vec();
    }
    let composed = composed_text(bytes);
    match stroke.key {
        _ if !screen.needs_dec_keys() && !matches!(bytes, b"\r" | b"\x7f") => bytes.to_vec(),
        _ if composed.is_some() => composed.unwrap_or_default().into_bytes(),
        Key::Char('\r') => screen.encode_key(DecKey::Return),
        Key::Char('\x7f') => screen.encode_key(DecKey::Backspace),
        Key::Char(character) => {
            stroke.alt.then_some(ESC).into_iter().chain(character.to_string().bytes()).collect()
        }
        // Bytes that are not UTF-8, or Alt with a key.
        Key::Other if bytes.len() <= 2 || bytes[0] != ESC => bytes.to_vec(),
        _ => dec_key(stroke, screen).map(|key| screen.encode_key(key)).unwrap_or_default(),
    }
}

fn dec_key(stroke: Keystroke, screen: &Screen) -> Option<DecKey> {
    let kermit_keypad =
        |index: u8| KERMIT_KEYPAD.get(usize::from(index)).copied().map(DecKey::Keypad);
    let is_kermit = screen.layout() == Layout::Kermit && !stroke.control;
    Some(match stroke.key {
        Key::Up => DecKey::Arrow(b'A'),
        Key::Down => DecKey::Arrow(b'B'),
        Key::Right => DecKey::Arrow(b'C'),
        Key::Left => DecKey::Arrow(b'D'),
        Key::Home => DecKey::Editing(1),
        Key::Insert => DecKey::Editing(2),
        Key::Delete => DecKey::Editing(3),
        Key::End => DecKey::Editing(4),
        Key::PageUp => DecKey::Editing(5),
        Key::PageDown => DecKey::Editing(6),
        // The keys in the same places on DEC's keypad.
        Key::Keypad(b'/') => DecKey::Pf(2),
        Key::Keypad(b'*') => DecKey::Pf(3),
        Key::Keypad(b'+') => DecKey::Keypad(b','),
        Key::Keypad(character) => DecKey::Keypad(character),
        Key::Function(number @ 1..=8) if is_kermit && stroke.shift => kermit_keypad(number + 5)?,
        Key::Function(number @ 1..=4) if is_kermit => DecKey::Pf(number),
        Key::Function(number @ 5..=10) if is_kermit && !stroke.shift => kermit_keypad(number - 5)?,
        Key::Function(number @ 1..=10) if stroke.control || stroke.shift => {
            DecKey::Function(number + 10)
        }
        // These have no function keys; terminfo gives them some on the keypad.
        Key::Function(number @ 5..=10)
            if matches!(screen.setup().model, Model::Vt52 | Model::Vt100 | Model::Vt102) =>
        {
            DecKey::Keypad(b"456,78"[usize::from(number) - 5])
        }
        Key::Function(number) => DecKey::Function(number),
        Key::Char(_) | Key::Other => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::{Config, Emulation, Terminal};
    use crate::vt::{Setup, Size};

    /// `keys` and the result have spaces between keys and `^` for ESC.
    fn typed(emulation: Emulation, setup: Setup, modes: &str, keys: &str) -> String {
        let mut terminal =
            Terminal::new(Size::STANDARD, Config { emulation, setup, ..Config::default() });
        terminal.feed_unattended(modes.replace('^', "\x1b").as_bytes());
        let send = |key: &str| {
            translate_key(key.replace('^', "\x1b").as_bytes(), terminal.screen())
                .escape_ascii()
                .to_string()
        };
        keys.split(' ').map(send).collect::<Vec<_>>().join(" ").replace("\\x1b", "^")
    }

    fn keys(emulation: Emulation, modes: &str, keys: &str) -> String {
        typed(emulation, Setup::default(), modes, keys)
    }

    #[test]
    fn the_default_terminal_leaves_the_hosts_keys_alone() {
        let all = "^[A ^[1;5C ^[H ^[15;2~ ^Oq ^[13;2u ^[97;1:3u ^x";
        assert_eq!(keys(Emulation::Vt320, "^=^[?1h", all), all);
    }

    #[test]
    fn a_pc_keyboard_reaches_every_key_of_a_vt220() {
        assert_eq!(
            keys(Emulation::Vt220, "", "^OP ^[14~ ^[17~ ^[24~ ^[1;5R ^[15;5~ ^[21;2~"),
            "^OP ^OS ^[17~ ^[24~ ^[25~ ^[28~ ^[34~"
        );
        assert_eq!(keys(Emulation::Vt220, "", "^[H ^OF ^[3~ ^[1;5A"), "^[1~ ^[4~ ^[3~ ^[A");
    }

    #[test]
    fn the_application_keypad_works_from_xterm_and_from_the_kitty_protocol() {
        assert_eq!(
            keys(Emulation::Vt420, "^=", "^Ow ^Ok ^OM ^[57406;129;55u ^[57423u ^[57414u"),
            "^Ow ^Ol ^OM ^Ow ^Ow ^OM"
        );
        assert_eq!(
            keys(Emulation::Vt420, "^=", "^[97;2;65u ^[99;5u ^[13u ^[27u ^[57441;2u"),
            "A \\x03 \\r ^ "
        );
    }

    #[test]
    fn the_keypads_5_is_not_taken_for_a_key_of_the_kitty_protocol() {
        assert_eq!(keys(Emulation::Vt420, "^=", "^Ou"), "^Ou");
    }

    #[test]
    fn vt52_mode_has_its_own_codes_and_no_editing_keys() {
        assert_eq!(keys(Emulation::Vt52, "^=", "^[A ^OP ^Oq ^[5~"), "^A ^P ^?q ");
        assert_eq!(keys(Emulation::Vt320, "^[?2l", "^[A ^OQ"), "^A ^Q");
        assert_eq!(keys(Emulation::H19, "", "^OP ^[15~ ^[17~ ^[H"), "^S ^W ^P ^H");
    }

    #[test]
    fn kermits_layout_puts_the_keypad_on_the_function_keys() {
        let all = "^OP ^[15~ ^[19~ ^[21~ ^[1;2P ^[1;2Q ^[17;2~ ^[18;2~ ^[19;2~";
        assert_eq!(keys(Emulation::Kermit, "", all), "^OP 7 - 5 6 , \\r 0 .");
        assert_eq!(keys(Emulation::Kermit, "^=", all), "^OP ^Ow ^Om ^Ou ^Ov ^Ol ^OM ^Op ^On");
    }

    #[test]
    fn eight_bit_controls_apply_to_keys_too() {
        assert_eq!(keys(Emulation::Vt320, "^ G", "^[A ^OP ^[17~"), "\\x9bA \\x8fP \\x9b17~");
    }

    #[test]
    fn enter_and_backspace_follow_modes_and_settings() {
        assert_eq!(keys(Emulation::Vt320, "^[20h^[?67h", "\r \x7f"), "\\r\\n \\x08");
        let setup = Setup { enter: Some(b"\n"), backspace: Some(8), ..Setup::default() };
        assert_eq!(typed(Emulation::Vt320, setup, "", "\r \x7f"), "\\n \\x08");
    }

    #[test]
    fn keys_can_be_defined_only_where_the_user_allows_it_and_until_locked() {
        let define = "^P0;0|17/6869;34/21^\\^P0;1|17/00^\\";
        assert_eq!(keys(Emulation::Vt220, define, "^[17;2~ ^[17~ ^[21;6~"), "hi ^[17~ !");
        assert_eq!(keys(Emulation::Vt320, define, "^[17;2~"), "^[17;2~");
        assert_eq!(
            typed(
                Emulation::Vt320,
                Setup { user_keys: Some(true), ..Setup::default() },
                define,
                "^[17;2~"
            ),
            "hi"
        );
    }
}
