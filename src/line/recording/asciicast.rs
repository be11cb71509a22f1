//! Reads asciicast versions 2 and 3: a line of JSON for the header, then one for each event.

use std::fmt;
use std::time::Duration;

use serde_json::Value;

use super::{
    Change, EXACT_BYTES, EXTENSION_FIELD, EXTENSION_VERSION, Event, Recording, ScreenSize,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadError {
    Version(u64),
    ExtensionVersion(u64),
    /// The number of a line that is no event, although more lines follow.
    Damaged(usize),
}

/// Worded to follow the file's name.
impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Version(version) => {
                write!(out, "is asciicast version {version}; only versions 2 and 3 can be read")
            }
            Self::ExtensionVersion(version) => {
                write!(out, "was recorded by a newer tekwrap, in version {version} of its format")
            }
            Self::Damaged(line) => write!(out, "is a recording that is damaged at line {line}"),
        }
    }
}

pub fn read(file: &[u8]) -> Result<Option<Recording>, ReadError> {
    // The header is a whole JSON value, for in version 1 it runs over many lines.
    let mut values = serde_json::Deserializer::from_slice(file).into_iter::<Value>();
    let Some(Ok(header)) = values.next() else { return Ok(None) };
    let size = header_size(&header["width"], &header["height"])
        .or(header_size(&header["term"]["cols"], &header["term"]["rows"]));
    let has_intervals = match header["version"].as_u64().filter(|_| size.is_some()) {
        None => return Ok(None),
        Some(2) => false,
        Some(3) => true,
        Some(other) => return Err(ReadError::Version(other)),
    };
    let extension = header[EXTENSION_FIELD].as_u64();
    if let Some(newer) = extension.filter(|&version| version > EXTENSION_VERSION) {
        return Err(ReadError::ExtensionVersion(newer));
    }

    let lines = file[values.byte_offset()..].split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let mut lines = lines.zip(1..).filter(|(line, _)| !matches!(line, [] | [b'#', ..]));
    let (mut events, mut time, mut exact) = (Vec::new(), Duration::ZERO, None);
    while let Some((line, number)) = lines.next() {
        let Some((stamp, code, data)) = parse_event(line) else {
            match lines.next() {
                Some(_) => return Err(ReadError::Damaged(number)),
                None => break,
            }
        };
        time = if has_intervals { time.saturating_add(stamp) } else { time.max(stamp) };
        let change = match (code.as_str(), data) {
            ("o", Value::String(text)) => {
                Some(Change::Output(exact.take().unwrap_or(text.into_bytes())))
            }
            ("r", Value::String(text)) => parse_size(&text).map(Change::Resize),
            (EXACT_BYTES, Value::String(text)) if extension.is_some() => {
                let bytes = base64_simd::STANDARD.decode_to_vec(text);
                exact = Some(bytes.map_err(|_| ReadError::Damaged(number))?);
                None
            }
            _ => None,
        };
        events.extend(change.map(|change| Event { time, change }));
    }
    events.extend(exact.map(|bytes| Event { time, change: Change::Output(bytes) }));
    // A recorder that had no terminal writes a size of zero.
    Ok(Some(Recording { size: size.filter(has_area), events }))
}

fn parse_event(line: &[u8]) -> Option<(Duration, String, Value)> {
    let (seconds, code, data): (f64, String, Value) = serde_json::from_slice(line).ok()?;
    Some((Duration::from_micros((seconds * 1e6).round() as u64), code, data))
}

fn header_size(cols: &Value, rows: &Value) -> Option<ScreenSize> {
    let side = |value: &Value| value.as_u64().map(|side| side.try_into().unwrap_or(u16::MAX));
    Some(ScreenSize { cols: side(cols)?, rows: side(rows)? })
}

fn parse_size(text: &str) -> Option<ScreenSize> {
    let (cols, rows) = text.split_once('x')?;
    Some(ScreenSize { cols: cols.parse().ok()?, rows: rows.parse().ok()? }).filter(has_area)
}

fn has_area(size: &ScreenSize) -> bool {
    size.cols > 0 && size.rows > 0
}
