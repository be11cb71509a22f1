//! The ways to the menu while a full-screen program gets the escape key.

use std::time::{Duration, Instant};

use crate::ascii::ESC;
use crate::host::{Key, Keystroke};

/// Pressing the key this often within this time reaches the menu in any terminal.
const INSISTENT_PRESSES: usize = 3;
const INSISTENT_TIME: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq, Eq)]
pub enum Press {
    ForChild,
    ForMenu,
}

#[derive(Default)]
pub struct YieldedKey {
    /// The recent ones, with no other key between.
    presses: Vec<Instant>,
}

impl YieldedKey {
    /// `None` if `bytes` are another key than `escape_key`.
    pub fn judge(&mut self, bytes: &[u8], escape_key: u8, now: Instant) -> Option<Press> {
        let stroke = Keystroke::parse(bytes)?;
        let has_alt = bytes == [ESC, escape_key] || stroke.alt;
        if bytes != [ESC, escape_key] && stroke.key != Key::Char(escape_key.into()) {
            self.presses.clear();
            return None;
        }
        self.presses.retain(|&earlier| now - earlier < INSISTENT_TIME);
        self.presses.push(now);
        if has_alt || self.presses.len() >= INSISTENT_PRESSES {
            self.presses.clear();
            return Some(Press::ForMenu);
        }
        Some(Press::ForChild)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ascii::GS;

    fn opens_menu(keys: &[(&str, u64)]) -> bool {
        let (mut key, start) = (YieldedKey::default(), Instant::now());
        keys.iter().any(|&(bytes, time)| {
            let now = start + Duration::from_millis(time);
            key.judge(bytes.as_bytes(), GS, now) == Some(Press::ForMenu)
        })
    }

    #[test]
    fn three_quick_presses_or_one_with_alt_are_for_the_menu() {
        assert!(opens_menu(&[("\x1d", 0), ("\x1d", 400), ("\x1d", 800)]));
        assert!(opens_menu(&[("\x1b\x1d", 0)]) && opens_menu(&[("\x1b[93;7u", 0)]));
        assert!(!opens_menu(&[("\x1d", 0), ("\x1d", 600), ("\x1d", 1200)]));
        assert!(!opens_menu(&[("\x1d", 0), ("\x1d", 1), ("j", 2), ("\x1d", 3)]));
    }

    #[test]
    fn releasing_the_key_between_presses_is_no_other_key() {
        let (press, release) = (("\x1b[93;5u", 0), ("\x1b[93;5:3u", 0));
        assert!(opens_menu(&[press, release, press, release, press]));
    }
}
