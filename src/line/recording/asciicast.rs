//! Reads asciicast versions 2 and 3: a line of JSON for the header, then one for each event.

use std::fmt;
use std::time::Duration;

use serde_json::Value;

use super::{
    Change, EXACT_BYTES, EXTENSION_FIELD, EXTENSION_VERSION, Event, Recording, SETTINGS_FIELD,
    ScreenSize,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadError {
    Version(u64),
    ExtensionVersion(u64),
    /// The header gives no size in whole numbers.
    Size,
    /// The number of a line that is no event, although more lines follow.
    Damaged(usize),
    /// The number of the first line in another encoding.
    NotUtf8(usize),
}

/// Worded to follow the file's name.
impl std::error::Error for ReadError {}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Version(version) => {
                write!(out, "is asciicast version {version}; only versions 2 and 3 can be read")
            }
            Self::ExtensionVersion(version) => {
                write!(out, "was recorded by a newer tekwrap, in version {version} of its format")
            }
            Self::Size => {
                write!(out, "is a recording whose header lacks a whole width and height, at line 1")
            }
            Self::Damaged(line) => write!(out, "is a recording that is damaged at line {line}"),
            Self::NotUtf8(line) => {
                write!(
                    out,
                    "is a recording that is not UTF-8 at line {line}; convert it with iconv"
                )
            }
        }
    }
}

pub fn read(file: &[u8]) -> Result<Option<Recording>, ReadError> {
    // The header is a whole JSON value, for in version 1 it runs over many lines.
    let mut values = serde_json::Deserializer::from_slice(file).into_iter::<Value>();
    let Some(Ok(header)) = values.next() else { return Ok(None) };
    let size = header_size(&header["width"], &header["height"])
        .or(header_size(&header["term"]["cols"], &header["term"]["rows"]));
    let has_intervals = match whole_number(&header["version"]) {
        Some(2 | 3) if size.is_none() && is_event(&file[values.byte_offset()..]) => {
            return Err(ReadError::Size);
        }
        _ if size.is_none() => return Ok(None),
        None => return Ok(None),
        Some(2) => false,
        Some(3) => true,
        Some(other) => return Err(ReadError::Version(other)),
    };
    let extension = whole_number(&header[EXTENSION_FIELD]);
    if let Some(newer) = extension.filter(|&version| version > EXTENSION_VERSION) {
        return Err(ReadError::ExtensionVersion(newer));
    }

    let longest_pause = header["idle_time_limit"]
        .as_f64()
        .filter(|&seconds| seconds > 0.0)
        .map_or(Duration::MAX, duration);
    let mut lines = lines(&file[values.byte_offset()..])
        .zip(1..)
        .filter(|(line, _)| !matches!(line, [] | [b'#', ..]));
    let mut latest_stamp = Duration::ZERO;
    let (mut events, mut time, mut exact) = (Vec::new(), Duration::ZERO, None);
    while let Some((line, number)) = lines.next() {
        let Some((stamp, code, data)) = parse_event(line) else {
            // A character that is merely cut short has no length.
            if str::from_utf8(line).is_err_and(|error| error.error_len().is_some()) {
                return Err(ReadError::NotUtf8(number));
            }
            match lines.next() {
                Some(_) => return Err(ReadError::Damaged(number)),
                None => break,
            }
        };
        let pause = if has_intervals { stamp } else { stamp.saturating_sub(latest_stamp) };
        (time, latest_stamp) =
            (time.saturating_add(pause.min(longest_pause)), latest_stamp.max(stamp));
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
    let settings = (header[SETTINGS_FIELD].as_object().into_iter().flatten())
        .filter_map(|(name, value)| Some((name.clone(), value.as_str()?.to_owned())))
        .collect();
    // A recorder that had no terminal writes a size of zero.
    Ok(Some(Recording { size: size.filter(has_area), settings, events }))
}

/// Each is trimmed, and may end in LF, CR LF or CR.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
        .flat_map(|piece| piece.trim_ascii_end().split(|&byte| byte == b'\r'))
        .map(<[u8]>::trim_ascii)
}

fn parse_event(line: &[u8]) -> Option<(Duration, String, Value)> {
    let (seconds, code, data): (f64, String, Value) = serde_json::from_slice(line).ok()?;
    Some((duration(seconds), code, data))
}

fn duration(seconds: f64) -> Duration {
    Duration::from_micros((seconds * 1e6).round() as u64)
}

/// Whether the first line of `text` that is not blank is an event.
fn is_event(text: &[u8]) -> bool {
    lines(text).find(|line| !line.is_empty()).and_then(parse_event).is_some()
}

/// Tools that pass JSON through floats or a spreadsheet write `40.0` or `"40"`.
fn whole_number(value: &Value) -> Option<u64> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())?;
    (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
}

fn header_size(cols: &Value, rows: &Value) -> Option<ScreenSize> {
    let side = |value: &Value| whole_number(value).map(|side| side.try_into().unwrap_or(u16::MAX));
    Some(ScreenSize { cols: side(cols)?, rows: side(rows)? })
}

fn parse_size(text: &str) -> Option<ScreenSize> {
    let (cols, rows) = text.split_once('x')?;
    Some(ScreenSize { cols: cols.parse().ok()?, rows: rows.parse().ok()? }).filter(has_area)
}

fn has_area(size: &ScreenSize) -> bool {
    size.cols > 0 && size.rows > 0
}
