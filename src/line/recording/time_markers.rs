//! Reads TextPaint's recordings: the stream itself, with `CSI 1 ; time V` before each portion.

use std::time::Duration;

use super::{Change, Event, Recording};

const MARKER_START: &[u8] = b"\x1b[1;";
/// The file does not say what its unit is. This is the one in TextPaint's manual.
const UNIT: Duration = Duration::from_millis(100);

pub fn read(file: &[u8]) -> Option<Recording> {
    let (mut events, mut time, mut portion_start) = (Vec::new(), Duration::ZERO, 0);
    let mut add = |time, bytes: &[u8]| {
        if !bytes.is_empty() {
            events.push(Event { time, change: Change::Output(bytes.to_vec()) });
        }
    };
    for start in memchr::memmem::find_iter(file, MARKER_START) {
        let Some((units, rest)) = parse_time(&file[start + MARKER_START.len()..]) else { continue };
        add(time, &file[portion_start..start]);
        (time, portion_start) = (time.max(UNIT * units), file.len() - rest.len());
    }
    if portion_start == 0 {
        return None;
    }
    add(time, &file[portion_start..]);
    Some(Recording { events, ..Recording::default() })
}

/// The marker's number, and what follows the marker.
fn parse_time(bytes: &[u8]) -> Option<(u32, &[u8])> {
    let (digits, rest) = bytes.split_at(bytes.iter().position(|byte| !byte.is_ascii_digit())?);
    let rest = rest.strip_prefix(b"V")?;
    Some((std::str::from_utf8(digits).ok()?.parse().ok()?, rest))
}
