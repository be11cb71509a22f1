//! Turns a fuzzer's bytes into Kitty and iTerm2 strings and parcels, whose base64 it would take long to learn.

use crate::ascii::ESC;
use crate::graphics::parcel;
use crate::vt::placeholder::{MARKS, PLACEHOLDER};

/// Parts the commands.
const SEPARATOR: &[u8] = b"\xfd\xfd";

/// Each piece is `KEYS;DATA`.
pub fn kitty(data: &[u8]) -> Vec<u8> {
    strings(data, b"\x1b_G", b';')
}

/// Each piece is `File=KEYS:DATA` or `FilePart:DATA`, or one of the strings that have no data.
pub fn iterm2(data: &[u8]) -> Vec<u8> {
    strings(data, b"\x1b]1337;", b':')
}

/// The records of a drawing, with its placeholders whole and then rewrapped.
pub fn parcel(records: &[u8]) -> Vec<u8> {
    let contents = miniz_oxide::deflate::compress_to_vec_zlib(records, 1);
    let label = b"tekwrap-picture 1 id=16777232 cols=4 rows=1 kind=drawing x=9 y=9\n";
    let mut stream: String = parcel::pieces(&[&label[..], &contents].concat()).collect();
    let first = String::from_iter([PLACEHOLDER, MARKS[0], MARKS[0], MARKS[1]]);
    stream += &format!("\x1b[38;5;16m{first}{PLACEHOLDER}{PLACEHOLDER}");
    stream += if records.len().is_multiple_of(2) { "\r\n" } else { "" };
    stream.push(PLACEHOLDER);
    stream.into_bytes()
}

/// A piece that starts with ESC stays as it is, so that text and broken strings come in between.
fn strings(mut data: &[u8], start: &[u8], before_data: u8) -> Vec<u8> {
    let mut stream = Vec::new();
    while !data.is_empty() {
        let (piece, rest) =
            data.split_at(memchr::memmem::find(data, SEPARATOR).unwrap_or(data.len()));
        data = rest.strip_prefix(SEPARATOR).unwrap_or(rest);
        if piece.first() == Some(&ESC) {
            stream.extend_from_slice(piece);
            continue;
        }
        let (head, payload) =
            piece.split_at(memchr::memchr(before_data, piece).map_or(piece.len(), |end| end + 1));
        stream.extend([start, if head == b"FilePart:" { b"FilePart=" } else { head }].concat());
        base64_simd::STANDARD.encode_append(payload, &mut stream);
        stream.extend_from_slice(b"\x1b\\");
    }
    stream
}
