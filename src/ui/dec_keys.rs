//! The names of the keys on DEC's keyboard that a PC's may lack.

use crate::vt::{DecKey, Screen};

const EDITING: [&str; 6] = ["find", "insert", "remove", "select", "prev", "next"];

/// `None` is the key that sends the answerback message.
fn all() -> impl Iterator<Item = (String, Option<DecKey>)> {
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
    let keypad =
        "0123456789-,.".bytes().map(|key| (format!("kp{}", char::from(key)), DecKey::Keypad(key)));
    ((1..=4).map(|number| (format!("pf{number}"), DecKey::Pf(number))))
        .chain(function)
        .chain(named.into_iter().chain(editing).map(|(name, key)| (name.to_owned(), key)))
        .chain(keypad)
        .map(|(name, key)| (name, Some(key)))
        .chain([("answerback".to_owned(), None)])
}

pub fn names() -> Vec<String> {
    all().map(|(name, _)| name).collect()
}

pub fn named(name: &str) -> Option<Option<DecKey>> {
    all().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, key)| key)
}

/// Empty if the terminal has no such key.
pub fn encode(name: &str, screen: &Screen) -> Vec<u8> {
    match named(name) {
        Some(Some(key)) => screen.encode_key(key),
        Some(None) => screen.encoding().encode(screen.setup().answerback.as_bytes()),
        None => Vec::new(),
    }
}
