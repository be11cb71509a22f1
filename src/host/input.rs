//! Picks the host's replies out of its input, and leaves every other byte as it is.
//!
//! We answer all the child's questions ourselves, so no report is ever meant for it. Reports are
//! therefore dropped however late they come.

use std::time::{Duration, Instant};

use super::reply::Reply;
use crate::ascii::{BEL, ESC};

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// No key or report is longer.
const MAX_SEQUENCE: usize = 4096;

/// How long an ESC waits for the rest of a key before it counts as the Escape key.
const KEY_PATIENCE: Duration = Duration::from_millis(20);
const KEY_PATIENCE_WHILE_ASKING: Duration = Duration::from_millis(40);
/// Once the start can no longer be a key by itself, waiting delays nothing.
const REPORT_PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Typed characters and control keys.
    Text(Vec<u8>),
    /// One key that sends an escape sequence, or Escape itself.
    Key(Vec<u8>),
    Mouse(Vec<u8>),
    Focus(Vec<u8>),
    /// Part of a bracketed paste, brackets included.
    Paste(Vec<u8>),
    Reply(Reply),
}

impl Input {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(bytes)
            | Self::Key(bytes)
            | Self::Mouse(bytes)
            | Self::Focus(bytes)
            | Self::Paste(bytes) => bytes,
            Self::Reply(_) => &[],
        }
    }
}

#[derive(Default)]
pub struct InputDecoder {
    held: Vec<u8>,
    last_arrival: Option<Instant>,
    in_paste: bool,
}

impl InputDecoder {
    pub fn feed(&mut self, bytes: &[u8], expects_cursor: bool) -> Vec<Input> {
        self.held.extend_from_slice(bytes);
        self.last_arrival = Some(Instant::now());
        let (mut inputs, mut rest) = (Vec::new(), &self.held[..]);
        while !rest.is_empty() {
            let next =
                if self.in_paste { paste(rest) } else { outside_paste(rest, expects_cursor) };
            let Some((length, input)) = next else { break };
            self.in_paste = matches!(&input, Input::Paste(bytes) if !bytes.ends_with(PASTE_END));
            inputs.push(input);
            rest = &rest[length..];
        }
        self.held = rest.to_vec();
        inputs
    }

    pub fn deadline(&self, is_asking: bool) -> Option<Instant> {
        let patience = match self.held.len() {
            0 => return None,
            1 | 2 if !self.in_paste && is_asking => KEY_PATIENCE_WHILE_ASKING,
            1 | 2 if !self.in_paste => KEY_PATIENCE,
            _ => REPORT_PATIENCE,
        };
        Some(self.last_arrival? + patience)
    }

    /// Gives up waiting. The stump of a report is dropped; anything else was typed.
    pub fn flush(&mut self) -> Vec<Input> {
        self.in_paste = false;
        match std::mem::take(&mut self.held) {
            held if matches!(
                held[..],
                [] | [ESC, b'[', b'?' | b'>', ..] | [ESC, b']' | b'P' | b'_', _, ..]
            ) =>
            {
                Vec::new()
            }
            held => vec![Input::Key(held)],
        }
    }
}

/// The length and meaning of what `bytes` starts with, or `None` if it is incomplete.
type Next = Option<(usize, Input)>;

fn paste(bytes: &[u8]) -> Next {
    let length = match memchr::memmem::find(bytes, PASTE_END) {
        Some(index) => index + PASTE_END.len(),
        None => memchr::memrchr(ESC, bytes)
            .filter(|&last| PASTE_END.starts_with(&bytes[last..]))
            .unwrap_or(bytes.len()),
    };
    (length > 0).then(|| (length, Input::Paste(bytes[..length].to_vec())))
}

fn outside_paste(bytes: &[u8], expects_cursor: bool) -> Next {
    let key = |length: usize| Some((length, Input::Key(bytes.get(..length)?.to_vec())));
    match bytes {
        [ESC] | [ESC, b']' | b'P' | b'_'] => None,
        [ESC, b'[', ..] => control_sequence(bytes, expects_cursor),
        [ESC, b']', b'0'..=b'9', ..]
        | [ESC, b'P', b'>' | b'!' | b'0' | b'1', ..]
        | [ESC, b'_', b'G', ..] => string(bytes),
        [ESC, ESC, ..] => key(1),
        [ESC, b'O', ESC, ..] => key(2),
        [ESC, b'O', ..] => key(3),
        [ESC, ..] => key(2),
        _ => {
            let length = memchr::memchr(ESC, bytes).unwrap_or(bytes.len());
            Some((length, Input::Text(bytes[..length].to_vec())))
        }
    }
}

fn control_sequence(bytes: &[u8], expects_cursor: bool) -> Next {
    // `$` ends some of rxvt's keys, but goes on in a mode report.
    let is_rxvt_key =
        |index: usize| bytes[index] == b'$' && bytes[2..index].iter().all(u8::is_ascii_digit);
    let ends = |&index: &usize| {
        !(b' '..b'@').contains(&bytes[index]) || is_rxvt_key(index) || index >= MAX_SEQUENCE
    };
    let last = (2..bytes.len()).find(ends)?;
    let length = last + usize::from((b'$'..=b'~').contains(&bytes[last]));
    let sequence = &bytes[..length];
    if let Some(reply) = Reply::from_control_sequence(&sequence[2..], expects_cursor) {
        return Some((length, Input::Reply(reply)));
    }
    Some(match sequence[2..] {
        // The oldest mouse encoding has three raw bytes after its final one.
        [b'M'] => (6, Input::Mouse(bytes.get(..6)?.to_vec())),
        [b'I' | b'O'] => (length, Input::Focus(sequence.to_vec())),
        [.., b'M' | b'm'] => (length, Input::Mouse(sequence.to_vec())),
        _ if sequence == PASTE_START => (length, Input::Paste(sequence.to_vec())),
        _ => (length, Input::Key(sequence.to_vec())),
    })
}

fn string(bytes: &[u8]) -> Next {
    let end = (2..bytes.len()).find(|&index| bytes[index] < b' ' || index >= MAX_SEQUENCE)?;
    let length = match bytes[end..] {
        [ESC] => return None,
        [ESC, b'\\', ..] => end + 2,
        [BEL, ..] => end + 1,
        // No terminator: this was typed, or pasted without brackets.
        _ => return Some((2, Input::Key(bytes[..2].to_vec()))),
    };
    Some((length, Input::Reply(Reply::from_string(&bytes[1..end]))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{PixelSize, Rgb};

    /// What reaches the child and what is kept, the same at once and byte by byte.
    fn sort(bytes: &[u8], expects_cursor: bool) -> (String, Vec<Reply>) {
        let [whole, bytewise] = [bytes.len(), 1].map(|chunk| {
            let mut decoder = InputDecoder::default();
            let mut inputs: Vec<_> =
                bytes.chunks(chunk).flat_map(|part| decoder.feed(part, expects_cursor)).collect();
            inputs.extend(decoder.flush());
            let passed: Vec<u8> = inputs.iter().flat_map(Input::bytes).copied().collect();
            let replies = inputs.into_iter().filter_map(|input| match input {
                Input::Reply(reply) => Some(reply),
                _ => None,
            });
            (passed.escape_ascii().to_string(), replies.collect::<Vec<_>>())
        });
        assert_eq!(whole, bytewise);
        whole
    }

    #[test]
    fn keys_of_every_kind_pass_unchanged() {
        let keys = b"a\xe9\x1b\x1b[A\x1bOq\x1bx\x1b[1;2R\x1b[97;3u\x1b[<0;5;5M\x1b[M !!\x1b[3$\x1b]x\x1bP1\r\x1b[\x1b";
        assert_eq!(sort(keys, false), (keys.escape_ascii().to_string(), vec![]));
    }

    #[test]
    fn replies_are_taken_out_from_between_keys() {
        let bytes =
            b"a\x1b[?62;4cb\x1b[6;19;10tc\x1b]11;rgb:ffff/80/0\x07d\x1b_GOK\x1b\\e\x1b[?2026;2$yls";
        let replies = vec![
            Reply::Attributes { sixel: true, is_vt100: false },
            Reply::CellSize(PixelSize::new(10, 19)),
            Reply::Background(Rgb(255, 128, 0)),
            Reply::KittyGraphics { ok: true },
            Reply::Other,
        ];
        assert_eq!(sort(bytes, false), ("abcdels".to_owned(), replies));
    }

    #[test]
    fn a_four_counts_as_sixel_only_as_a_whole_later_parameter() {
        for attributes in [&b"\x1b[?62;c"[..], b"\x1b[?4;6c", b"\x1b[?64;14;42c"] {
            assert_eq!(
                sort(attributes, false).1,
                [Reply::Attributes { sixel: false, is_vt100: false }]
            );
        }
    }

    #[test]
    fn a_cursor_report_is_one_only_when_expected() {
        assert_eq!(sort(b"\x1b[1;2R", true).0, "");
    }

    #[test]
    fn nothing_is_taken_out_of_a_paste() {
        let paste = b"\x1b[200~a\x1b[?62cb\x1b[201~";
        let (passed, replies) = sort(&[&paste[..], b"\x1b[?62c"].concat(), false);
        assert_eq!((passed, replies.len()), (paste.escape_ascii().to_string(), 1));
    }
}
