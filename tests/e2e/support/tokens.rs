//! Cuts a host's input into runs of text and whole escape sequences.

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
        [ESC, b'P' | b'_', ..] => find(2, &ends_string)?,
        [ESC, ..] => find(1, &|index| bytes[index] >= b'0')?,
        _ => match memchr::memchr(ESC, bytes) {
            Some(length) => length,
            None => match str::from_utf8(bytes) {
                Err(cut) if cut.error_len().is_none() => cut.valid_up_to(),
                _ => bytes.len(),
            },
        },
    };
    let token = str::from_utf8(&bytes[..length]).expect("the host was sent invalid UTF-8");
    Some(token).filter(|token| !token.is_empty())
}
