//! Keys that the user has given a meaning, as with Kermit's `SET KEY`.

use super::action::{Action, Distance, Speed};
use super::dec_keys::NamedKey;
use crate::ascii::ESC;
use crate::host::{Key, Keystroke};
use crate::terminal::Emulation;

const KEY_NAMES: [(&str, Key); 15] = [
    ("up", Key::Up),
    ("down", Key::Down),
    ("left", Key::Left),
    ("right", Key::Right),
    ("home", Key::Home),
    ("end", Key::End),
    ("pgup", Key::PageUp),
    ("pgdn", Key::PageDown),
    ("insert", Key::Insert),
    ("delete", Key::Delete),
    ("enter", Key::ENTER),
    ("esc", Key::ESCAPE),
    ("tab", Key::Char('\t')),
    ("space", Key::Char(' ')),
    ("backspace", Key::Char('\x7f')),
];

/// Each says what should have been written.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BindingError {
    #[error("hex bytes, such as @bytes 1b 4f 50")]
    Bytes,
    #[error("text, or @ and one of bytes, {}", Vec::from_iter(Action::names().map(|(name, _)| name)).join(", "))]
    Action,
    #[error("@key and one of {}", Vec::from_iter(NamedKey::all().map(|key| key.name)).join(", "))]
    DecKey,
    #[error("@roll-back and one of {}", Distance::NAMED.map(|(name, _)| name).join(", "))]
    Distance,
    #[error("@emulate and one of {}", Vec::from_iter(Emulation::NAMED.iter().map(|&(name, _)| name)).join(", "))]
    Emulation,
    #[error("@speed and a number of baud, or full")]
    Speed,
    #[error(
        "a character, f1 to f20, {}, kp and a key of the keypad, each after any of ctrl-, alt- and shift-",
        KEY_NAMES.map(|(name, _)| name).join(", ")
    )]
    KeyName,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// Text, to be put into the line's encoding.
    Text(String),
    Bytes(Vec<u8>),
    Action(Action),
}

impl Binding {
    /// Text, or `@ACTION [ARGUMENT]`.
    pub fn parse(text: &str) -> Result<Self, BindingError> {
        let Some(call) = text.strip_prefix('@').filter(|rest| !rest.starts_with('@')) else {
            return Ok(Self::Text(text.strip_prefix('@').unwrap_or(text).to_owned()));
        };
        let (name, argument) = call.split_once(' ').unwrap_or((call, ""));
        let argument = argument.trim();
        if name.eq_ignore_ascii_case("bytes") {
            let bytes = argument.split_whitespace().map(|byte| u8::from_str_radix(byte, 16));
            return bytes
                .collect::<Result<_, _>>()
                .map(Self::Bytes)
                .map_err(|_| BindingError::Bytes);
        }
        let named = Action::names().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let (_, action) = named.ok_or(BindingError::Action)?;
        if argument.is_empty() { Ok(action) } else { with_argument(action, argument) }
            .map(Self::Action)
    }
}

/// An action that takes no argument ignores it.
fn with_argument(action: Action, argument: &str) -> Result<Action, BindingError> {
    let text = Some(argument.to_owned());
    Ok(match action {
        Action::DecKey(_) => {
            Action::DecKey(Some(NamedKey::find(argument).ok_or(BindingError::DecKey)?))
        }
        Action::Emulate(_) => {
            Action::Emulate(Some(Emulation::named(argument).ok_or(BindingError::Emulation)?))
        }
        Action::RollBack(_) => {
            let named =
                Distance::NAMED.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(argument));
            Action::RollBack(named.ok_or(BindingError::Distance)?.1)
        }
        Action::Speed(_) => Action::Speed(Some(Speed::parse(argument).ok_or(BindingError::Speed)?)),
        Action::SendFile(_) => Action::SendFile(text),
        Action::KermitSend(_) => Action::KermitSend(text),
        Action::KermitReceive(_) => Action::KermitReceive(text),
        Action::HandLine(_) => Action::HandLine(text),
        Action::ResumeLog(_) => Action::ResumeLog(text),
        Action::Shell(_) => Action::Shell(text),
        other => other,
    })
}

#[derive(Clone, Debug, Default)]
pub struct Bindings(Vec<(Keystroke, Binding)>);

impl Bindings {
    /// Reads a key's name, such as `ctrl-f5`.
    pub fn parse_key(name: &str) -> Result<Keystroke, BindingError> {
        let mut stroke = Keystroke { key: Key::Other, shift: false, alt: false, control: false };
        let mut rest = name;
        while let Some((modifier, after)) =
            rest.split_once(['-', '+']).filter(|(modifier, _)| !modifier.is_empty())
        {
            match modifier.to_ascii_lowercase().as_str() {
                "ctrl" => stroke.control = true,
                "alt" => stroke.alt = true,
                "shift" => stroke.shift = true,
                _ => break,
            }
            rest = after;
        }
        let lower = rest.to_ascii_lowercase();
        let function = lower
            .strip_prefix('f')
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=20).contains(number));
        let named = KEY_NAMES.iter().find(|(known, _)| *known == lower).map(|&(_, key)| key);
        let keypad = match lower.strip_prefix("kp").map(str::as_bytes) {
            Some(b"enter") => Some(Key::Keypad(b'\r')),
            Some(&[character @ b'*'..=b'9']) => Some(Key::Keypad(character)),
            _ => None,
        };
        // A letter's case says nothing after a modifier, where people write it either way.
        let single = if rest == name { rest } else { &lower }.parse().ok().map(Key::Char);
        stroke.key = match function.map(Key::Function).or(named).or(keypad).or(single) {
            Some(Key::Char(character @ (' ' | '@'..='~'))) if stroke.control => {
                Key::Char(char::from(character as u8 & 0x1f))
            }
            Some(Key::Char(character)) if stroke.shift => Key::Char(character.to_ascii_uppercase()),
            Some(key) => key,
            None => return Err(BindingError::KeyName),
        };
        Ok(plainly(stroke))
    }

    /// A later binding of the same key replaces the earlier, and `None` removes it.
    pub fn bind(&mut self, stroke: Keystroke, binding: Option<Binding>) {
        self.0.retain(|(bound, _)| *bound != stroke);
        self.0.extend(binding.map(|binding| (stroke, binding)));
    }

    /// The binding of the key that the host sent as `bytes`.
    pub fn find(&self, bytes: &[u8]) -> Option<&Binding> {
        let stroke = match bytes {
            _ if self.0.is_empty() => return None,
            [ESC, _] => Keystroke { alt: true, ..Keystroke::parse(&bytes[1..])? },
            _ => plainly(Keystroke::parse(bytes)?),
        };
        self.0.iter().find(|(bound, _)| *bound == stroke).map(|(_, binding)| binding)
    }
}

/// Most hosts put Ctrl and Shift into the character, and report them no further.
fn plainly(stroke: Keystroke) -> Keystroke {
    match stroke.key {
        Key::Char(character) if character.is_control() => Keystroke { control: false, ..stroke },
        Key::Char(_) => Keystroke { shift: false, ..stroke },
        _ => stroke,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_found_however_the_host_sends_it() {
        for (name, sent) in [
            ("Alt-B", ["\x1bb", "\x1b[98;3u"]),
            ("ctrl-a", ["\x01", "\x1b[27;5;97~"]),
            ("ctrl+shift+F5", ["\x1b[15;6~", "\x1b[15;6:1~"]),
            ("alt--", ["\x1b-", "\x1b[45;3u"]),
            ("kp-", ["\x1bOm", "\x1b[57412u"]),
            ("KpEnter", ["\x1bOM", "\x1b[57414u"]),
            ("shift-q", ["Q", "\x1b[113;2u"]),
        ] {
            let (mut bindings, binding) = (Bindings::default(), Binding::Bytes(vec![1]));
            bindings.bind(Bindings::parse_key(name).unwrap(), Some(binding.clone()));
            assert_eq!(
                sent.map(|sent| bindings.find(sent.as_bytes())),
                [Some(&binding); 2],
                "{name}"
            );
            assert_eq!(
                ["b", "a", "q", "-", "\r", "\x1b[15~"].map(|sent| bindings.find(sent.as_bytes())),
                [None; 6],
                "{name}"
            );
        }
    }

    #[test]
    fn a_binding_is_text_bytes_or_an_action() {
        assert_eq!(Binding::parse("@@startup\r"), Ok(Binding::Text("@startup\r".to_owned())));
        assert_eq!(Binding::parse("@bytes 9b 41"), Ok(Binding::Bytes(vec![0x9b, 0x41])));
        assert_eq!(
            Binding::parse("@Hand-Line sz a b"),
            Ok(Binding::Action(Action::HandLine(Some("sz a b".to_owned()))))
        );
        assert!(Binding::parse("@brake").unwrap_err().to_string().contains("long-break"));
        assert!(Binding::parse("@key f21").unwrap_err().to_string().contains("pf1"));
        assert!(
            Binding::parse("@roll-back far")
                .unwrap_err()
                .to_string()
                .ends_with("line, screen, all")
        );
    }
}
