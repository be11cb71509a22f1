//! Undoes what editors, mailers, DOS and serial lines do to a stream on its way into a file.

use crate::ascii::{CR, ESC, LF, NUL, SUB};
use crate::graphics::tek::HighBit;

/// A shorter file could have the same parity in every byte by chance.
const MIN_PARITY_EVIDENCE: usize = 12;
/// A mail or a news article has at least one of these.
const MAIL_FIELDS: [&str; 5] = ["from:", "subject:", "received:", "return-path:", "message-id:"];

pub fn clean(file: Vec<u8>, high_bit: HighBit) -> Vec<u8> {
    let mut stream = without_byte_order_mark(file);
    unwrap(&mut stream);
    if strips_parity(&stream, high_bit) {
        stream.iter_mut().for_each(|byte| *byte &= 0x7f);
        // The wrapping may have been on either side of the line that added the parity.
        unwrap(&mut stream);
    }
    stream
}

/// Whether cleaning changes more than the ends of `file`.
pub fn recodes(file: &[u8], high_bit: HighBit) -> bool {
    matches!(file, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
        || unmarked_utf16(file).is_some()
        || strips_parity(file, high_bit)
}

fn strips_parity(stream: &[u8], high_bit: HighBit) -> bool {
    high_bit == HighBit::Parity || high_bit == HighBit::Auto && has_parity(stream)
}

/// How to read the units of UTF-16 that has no byte order mark: every other byte of its start is zero.
fn unmarked_utf16(file: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    const MIN_UNITS: usize = 4;
    let units = file[..file.len().min(256)].as_chunks::<2>().0;
    let is_text = |unit: fn([u8; 2]) -> u16| {
        let ascii = units.iter().filter(|&&bytes| (1..0x80).contains(&unit(bytes))).count();
        units.len() >= MIN_UNITS && file.len().is_multiple_of(2) && 10 * ascii >= 9 * units.len()
    };
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().find(|&unit| is_text(unit))
}

/// PowerShell's `>` writes UTF-16.
fn without_byte_order_mark(file: Vec<u8>) -> Vec<u8> {
    let from_utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units).into_bytes()
    };
    match &file[..] {
        [0xef, 0xbb, 0xbf, rest @ ..] => rest.to_vec(),
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        _ => unmarked_utf16(&file).map(|unit| from_utf16(&file, unit)).unwrap_or(file),
    }
}

/// Takes off padding, DOS end-of-file bytes and a mail header.
fn unwrap(stream: &mut Vec<u8>) {
    // `ESC SUB` asks for the crosshair.
    while matches!(stream[..], [.., NUL | SUB]) && !stream.ends_with(&[ESC, SUB]) {
        stream.pop();
    }
    let padding = stream.iter().take_while(|&&byte| byte == NUL).count();
    stream.drain(..padding + mail_header_length(&stream[padding..]).unwrap_or(0));
}

/// With the blank line that ends it. A mail of plain text keeps its header, as part of the text.
fn mail_header_length(stream: &[u8]) -> Option<usize> {
    let (mut length, mut is_mail) = (0, false);
    // Most streams are ruled out before the end of their first line, which may be far away.
    stream.first().filter(|byte| byte.is_ascii_graphic())?;
    for line in stream.split_inclusive(|&byte| byte == LF) {
        let is_first = length == 0;
        length += line.len();
        if line.trim_ascii().is_empty() {
            let body = &stream[length..];
            let is_data = || body.starts_with(b"{") || super::has_sequences(body);
            return (is_mail && is_data()).then_some(length);
        }
        let name_length = line.iter().take_while(|&&byte| is_in_field_name(byte)).count();
        match line.get(name_length)? {
            b':' => {
                let name = &line[..=name_length];
                is_mail |=
                    MAIL_FIELDS.iter().any(|field| name.eq_ignore_ascii_case(field.as_bytes()))
            }
            b' ' if is_first && line.starts_with(b"From ") => is_mail = true,
            b' ' | b'\t' if name_length == 0 && !is_first => {}
            _ => return None,
        }
    }
    None
}

fn is_in_field_name(byte: u8) -> bool {
    byte.is_ascii_graphic() && byte != b':'
}

/// Whether the high bits are even, odd or mark parity throughout.
fn has_parity(stream: &[u8]) -> bool {
    // Padding and line ends may have been added since.
    let sent = || stream.iter().filter(|&&byte| !matches!(byte, NUL | CR | LF));
    let all_have = |parity: u32| sent().all(|byte| byte.count_ones() % 2 == parity);
    sent().nth(MIN_PARITY_EVIDENCE).is_some()
        && (all_have(0) || all_have(1) || sent().all(|byte| !byte.is_ascii()))
        && str::from_utf8(stream).is_err()
}
