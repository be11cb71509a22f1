//! Cuts a host's input into runs of text and whole escape sequences.

use super::placeholders::PLACEHOLDER;

const ESC: u8 = 0x1b;
const BEL: u8 = 0x07;

/// The first token of `bytes`, or `None` if more must arrive. Panics on anything but UTF-8.
pub fn first(bytes: &[u8]) -> Option<&str> {
    let find = |from: usize, is_last: &dyn Fn(usize) -> bool| {
        (from..bytes.len()).find(|&index| is_last(index)).map(|index| index + 1)
    };
    let ends_string = |index: usize| bytes[index - 1..=index] == *b"\x1b\\";
    let length = match bytes {
        [] | [ESC] => return None,
        [ESC, b'[', ..] => find(2, &|index| bytes[index] >= b'@')?,
        [ESC, b']', ..] => find(2, &|index| bytes[index] == BEL || ends_string(index))?,
        // Inside tmux's wrapping every ESC is doubled.
        [ESC, b'P', b't', ..] => find(2, &|index| ends_string(index) && bytes[index - 2] != ESC)?,
        [ESC, b'P' | b'_', ..] => find(2, &ends_string)?,
        [ESC, ..] => find(1, &|index| bytes[index] >= b'0')?,
        _ => match memchr::memchr(ESC, bytes) {
            Some(length) => length,
            // A placeholder's marks may be still to come.
            None if memchr::memmem::find(bytes, PLACEHOLDER.as_bytes()).is_some() => return None,
            None => match str::from_utf8(bytes) {
                Err(cut) if cut.error_len().is_none() => cut.valid_up_to(),
                _ => bytes.len(),
            },
        },
    };
    let token = str::from_utf8(&bytes[..length]).expect("the host was sent invalid UTF-8");
    Some(token).filter(|token| !token.is_empty())
}
