//! The names of the keys on DEC's keyboard that a PC's may lack.

use crate::vt::{DecKey, Screen};

const EDITING: [&str; 6] = ["find", "insert", "remove", "select", "prev", "next"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedKey {
    pub name: String,
    /// `None` is the key that sends the answerback message.
    key: Option<DecKey>,
}

impl NamedKey {
    pub fn all() -> impl Iterator<Item = Self> {
        let function = (6..=20).map(|number| (format!("f{number}"), DecKey::Function(number)));
        let named = [
            ("help", DecKey::Function(15)),
            ("do", DecKey::Function(16)),
            ("enter", DecKey::Keypad(b'\r')),
            ("up", DecKey::Arrow(b'A')),
            ("down", DecKey::Arrow(b'B')),
            ("right", DecKey::Arrow(b'C')),
            ("left", DecKey::Arrow(b'D')),
        ];
        let editing = EDITING.into_iter().zip((1..).map(DecKey::Editing));
        let keypad = "0123456789-,."
            .bytes()
            .map(|key| (format!("kp{}", char::from(key)), DecKey::Keypad(key)));
        ((1..=4).map(|number| (format!("pf{number}"), DecKey::Pf(number))))
            .chain(function)
            .chain(named.into_iter().chain(editing).map(|(name, key)| (name.to_owned(), key)))
            .chain(keypad)
            .map(|(name, key)| Self { name, key: Some(key) })
            .chain([Self { name: "answerback".to_owned(), key: None }])
    }

    pub fn find(name: &str) -> Option<Self> {
        Self::all().find(|known| known.name.eq_ignore_ascii_case(name))
    }

    /// Empty if the terminal has no such key.
    pub fn encode(&self, screen: &Screen) -> Vec<u8> {
        match self.key {
            Some(key) => screen.encode_key(key),
            None => screen.encoding().encode(screen.setup().answerback.as_bytes()),
        }
    }
}
