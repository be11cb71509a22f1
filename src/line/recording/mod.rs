//! What a far end sent, and when. `docs/files.md` describes the formats.

mod asciicast;
mod recorder;
#[cfg(test)]
mod tests;
mod time_markers;
pub mod typescript;

pub use asciicast::ReadError;
pub use recorder::Recorder;

use std::collections::BTreeMap;
use std::time::Duration;

/// The asciicast header's field for the version of our addition to the format.
const EXTENSION_FIELD: &str = "tekwrap";
const EXTENSION_VERSION: u64 = 1;
/// The header's field for the settings that the bytes were read with.
const SETTINGS_FIELD: &str = "tekwrap_settings";
/// The code of an event that holds, in Base64, the exact bytes of the output event after it.
const EXACT_BYTES: &str = "b";

/// Values by name, as `--set` takes them.
pub type RecordedSettings = BTreeMap<String, String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScreenSize {
    pub cols: u16,
    pub rows: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Output(Vec<u8>),
    Resize(ScreenSize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    /// Since the start, and never less than that of the event before.
    pub time: Duration,
    pub change: Change,
}

impl Event {
    /// Empty for a resize.
    pub fn output(&self) -> &[u8] {
        match &self.change {
            Change::Output(bytes) => bytes,
            Change::Resize(_) => &[],
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recording {
    /// At the start, if the file says.
    pub size: Option<ScreenSize>,
    pub settings: RecordedSettings,
    pub events: Vec<Event>,
}

impl Recording {
    /// `None` if `file` is no recording. One that was cut short is read up to the cut.
    pub fn read(file: &[u8]) -> Result<Option<Self>, ReadError> {
        Ok(asciicast::read(file)?.or_else(|| time_markers::read(file)))
    }
}
