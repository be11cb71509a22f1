//! Recognises a file that was written for a terminal with no text mode.

use crate::ascii::{CR, ESC, FF, FS, GS, LF, NUL, SYN, US};

/// Whether `stream` starts drawing with nothing before but padding and the choice of a style.
pub fn starts_as_graphics<'a>(stream: impl IntoIterator<Item = &'a u8>) -> bool {
    let mut bytes = stream.into_iter().map(|byte| byte & 0x7f);
    loop {
        match bytes.next() {
            Some(NUL | SYN | US | CR | LF) => {}
            Some(ESC) => match bytes.next() {
                Some(FF | FS) => return true,
                Some(b'0'..=b';' | b'`'..=b'w') => {}
                _ => return false,
            },
            Some(GS | FS) => return true,
            _ => return false,
        }
    }
}
