//! Tells Tek from text where nothing in the stream says which it is.

use super::address::{Verdict, judge_address};
use super::decoder::is_opcode_start;
use super::{Decoder, Event, Options, Surface};
use crate::ascii::{CAN, CR, DLE, EM, ESC, FF, FS, GS, LF, NUL, RS, SOH, SYN, US, XOFF, XON};
use crate::picture::Element;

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

/// Whether `stream` starts with less than a page of text and then draws on that same page, as
/// files do that were written for a terminal with no text mode.
pub fn starts_with_heading(stream: &[u8]) -> bool {
    const LINES_ON_A_PAGE: usize = 35;
    const SAMPLE_LENGTH: usize = 1 << 16;
    let mut sample = &stream[..stream.len().min(SAMPLE_LENGTH)];
    let Some(start) = sample.iter().position(|byte| matches!(byte & 0x7f, GS | FS)) else {
        return false;
    };
    if sample[..start].iter().filter(|&byte| byte & 0x7f == LF).count() >= LINES_ON_A_PAGE {
        return false;
    }
    let (mut decoder, mut surface) = (Decoder::new(Options::default()), Surface::default());
    while let Some(event) = decoder.feed(&mut sample, &mut surface) {
        if matches!(event, Event::NewPage | Event::Leave | Event::Cancel | Event::Ansi(_)) {
            break;
        }
    }
    let mut elements = surface.page.runs_from(0).flat_map(|(_, run)| run);
    elements.any(|element| !matches!(element, Element::Glyph(..)))
}

/// Whether `bytes`, which came after the control `lead` in text mode, are the start of a drawing.
///
/// The lead is GS, FS, or the CAN that has just ended Tek mode. A program that `has_drawn` may come
/// back with a short address or any escape sequence. Before that, those are too likely to be noise.
pub fn judge_entry(lead: u8, bytes: &[u8], has_drawn: bool) -> Verdict {
    let bytes: Vec<u8> = bytes.iter().map(|byte| byte & 0x7f).collect();
    match (lead, &bytes[..]) {
        (GS, [US | EM]) => Verdict::Picture,
        (GS, [ESC]) if has_drawn => Verdict::Picture,
        // PGPLOT clears with `ESC FF CAN`, and chooses its colour before the next GS.
        (CAN, [ESC, b'/' | DLE | SOH]) => Verdict::Picture,
        (GS | CAN, [ESC, letters @ ..]) => match letters {
            b"sre" => Verdict::Picture,
            b"s" | b"sr" => Verdict::Undecided,
            _ if !is_opcode_start(letters) => Verdict::Text,
            [_, _] => Verdict::Picture,
            _ => Verdict::Undecided,
        },
        (GS | FS, _) => judge_address(&bytes, has_drawn),
        _ => Verdict::Text,
    }
}

/// Whether `bytes` go on with a drawing that the user's typing interrupted.
///
/// Addresses look like text, so this goes by what comes with them: Tek's own controls, or else the
/// line ends and sequences of a text program. `has_paused` says that no more has come for now.
pub fn judge_sequel(mut bytes: &[u8], mut in_text: bool, has_paused: bool) -> Verdict {
    /// No line of text is this long.
    const LONGEST_LINE: usize = 256;
    let (length, ends_address) = (bytes.len(), matches!(bytes.last(), Some(b'@'..=b'_')));
    let is_prompt = bytes.ends_with(b" ");
    loop {
        bytes = match bytes {
            [] | [ESC] => break,
            [GS | FS | RS | US, ..] => return Verdict::Picture,
            // Text and Tek both have SGR.
            [ESC, b'[', rest @ ..] => {
                match rest.iter().position(|byte| !matches!(byte, b'0'..=b';')) {
                    Some(end) if rest[end] == b'm' => &rest[end + 1..],
                    Some(_) => return Verdict::Text,
                    None => break,
                }
            }
            // This is both a reset and a line style.
            [ESC, b'c', rest @ ..] => rest,
            [ESC, b']' | b'(' | b')' | b'=' | b'>' | b'7' | b'P' | b'_', ..] => {
                return Verdict::Text;
            }
            [ESC, FF, ..] if in_text => return Verdict::Text,
            [ESC, ..] => return Verdict::Picture,
            [CR | LF, rest @ ..] => {
                in_text = true;
                rest
            }
            [NUL | SYN | XON | XOFF | b' '..0x80, rest @ ..] => rest,
            _ => return Verdict::Text,
        };
    }
    let is_long = length >= LONGEST_LINE;
    if !is_long && !has_paused {
        Verdict::Undecided
    } else if in_text || !is_long && is_prompt {
        Verdict::Text
    } else if is_long || ends_address {
        Verdict::Picture
    } else {
        Verdict::Undecided
    }
}
