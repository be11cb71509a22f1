//! The line ends and the encoding of a file, which nothing in it declares.

use crate::ascii::{CR, ESC, FF, FS, GS, LF};
use crate::settings::Newline;
use crate::vt::Encoding;

const CSI: u8 = 0x9b;

/// What starts a new line in `stream`.
///
/// Output that was redirected into a file never passed the tty, which adds a CR to each LF. But in
/// the capture of a full-screen program, a bare LF is a move down and a bare CR a move left.
pub fn guess_newline(stream: &[u8]) -> Newline {
    let has_pairs = memchr::memmem::find(stream, &[CR, LF]).is_some();
    match (stream.contains(&LF), has_pairs) {
        (true, false) => Newline::Lf,
        _ if !is_only_lines(stream) => Newline::CrLf,
        (true, true) => Newline::Lf,
        (false, _) => Newline::Cr,
    }
}

/// Turns each of the line ends that `newline` names into CR LF.
pub fn with_line_ends(stream: Vec<u8>, newline: Newline) -> Vec<u8> {
    if newline == Newline::CrLf {
        return stream;
    }
    let (mut mapped, mut start) = (Vec::with_capacity(stream.len()), 0);
    for at in memchr::memchr2_iter(CR, LF, &stream) {
        let is_bare = match stream[at] {
            LF => newline != Newline::Cr && !stream[..at].ends_with(&[CR]),
            _ => newline != Newline::Lf && stream.get(at + 1) != Some(&LF),
        };
        if is_bare {
            mapped.extend_from_slice(&stream[start..at]);
            mapped.extend([CR, LF]);
            start = at + 1;
        }
    }
    mapped.extend_from_slice(&stream[start..]);
    mapped
}

/// The number of the first line of a text that a bare CR has other text written over. That may be a
/// progress bar, or a line end.
pub fn overwritten_line(stream: &[u8]) -> Option<usize> {
    let is_overwritten = |line: &[u8]| {
        line.split(|&byte| byte == CR).filter(|part| !part.is_empty()).nth(1).is_some()
    };
    let mut lines = is_only_lines(stream).then(|| stream.split(|&byte| byte == LF))?;
    Some(lines.position(is_overwritten)? + 1)
}

/// Whether the stream has no pictures, and no sequences but colours, links and the like.
fn is_only_lines(stream: &[u8]) -> bool {
    let is_color = |sequence: &[u8]| match sequence {
        [b'[', rest @ ..] => {
            matches!(rest.iter().find(|byte| !matches!(byte, b'0'..=b';')), Some(b'm' | b'K'))
        }
        _ => matches!(sequence, [b']' | b'\\', ..] | [b'(', b'B', ..]),
    };
    !has_tek(stream)
        && memchr::memchr_iter(ESC, stream).all(|at| is_color(&stream[at + 1..]))
        && !has_8_bit_controls(stream)
}

/// Those of the Kitty and the iTerm2 protocols.
pub fn has_image_strings(stream: &[u8]) -> bool {
    [&b"\x1b_G"[..], b"\x1b]1337;File"]
        .iter()
        .any(|start| memchr::memmem::find(stream, start).is_some())
}

fn has_tek(stream: &[u8]) -> bool {
    memchr::memchr2(GS, FS, stream).is_some() || memchr::memmem::find(stream, &[ESC, FF]).is_some()
}

/// Whether a CSI or a DCS stands outside any UTF-8 character, with what would follow one.
pub fn has_8_bit_controls(stream: &[u8]) -> bool {
    const DCS: u8 = 0x90;
    if stream.is_ascii() {
        return false;
    }
    let mut chunks = stream.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        let next = chunks.peek().and_then(|next| next.valid().bytes().next());
        match (chunk.invalid(), next) {
            ([DCS], _) | ([CSI], Some(b'0'..=b'?' | b'H' | b'J' | b'K' | b'm')) => return true,
            _ => {}
        }
    }
    false
}

/// Why a stream cannot be read as UTF-8.
pub struct NotUtf8 {
    pub line: usize,
    /// `None` if it is mostly UTF-8 all the same.
    pub likely: Option<Encoding>,
}

/// Tek has its own rules for high bytes, and a stream that selects character sets says what it means.
pub fn check_utf8(stream: &[u8]) -> Option<NotUtf8> {
    let error = str::from_utf8(stream).err()?;
    // A character that is merely cut short has no length.
    let is_cut = error.error_len().is_none() && !stream[..error.valid_up_to()].is_ascii();
    let selects_sets =
        |at: usize| stream.get(at + 1).is_some_and(|next| b"*+-./~}|% ".contains(next));
    if is_cut || has_tek(stream) || memchr::memchr_iter(ESC, stream).any(selects_sets) {
        return None;
    }
    let high_bytes = stream.iter().filter(|byte| !byte.is_ascii()).count();
    let invalid: usize = stream.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let likely = match has_8_bit_controls(stream) {
        true if stream.iter().all(|&byte| byte < 0xa0) => return None,
        true => Encoding::Latin1,
        false => Encoding::Windows1252,
    };
    let line = 1 + memchr::memchr_iter(LF, &stream[..error.valid_up_to()]).count();
    Some(NotUtf8 { line, likely: (2 * invalid > high_bytes).then_some(likely) })
}
