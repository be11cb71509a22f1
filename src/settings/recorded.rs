//! The settings that a recording carries, because its bytes mean something else without them.

use super::{Settings, name_of};
use crate::line::recording::RecordedSettings;
use crate::vt::Encoding;

/// A recording may come from anyone, so it can set nothing else.
const NAMES: [&str; 2] = ["emulate", "encoding"];

/// It is worded to follow the recording's name.
#[derive(Debug, thiserror::Error)]
#[error("has the unknown setting {name} = {value:?}; replace it with --set {name}=NAME")]
pub struct UnknownRecorded {
    name: &'static str,
    value: String,
}

impl Settings {
    pub fn to_record(&self) -> RecordedSettings {
        let config = &self.terminal;
        let values = [config.emulation.name(), name_of(Encoding::NAMED, config.encoding())];
        NAMES.into_iter().zip(values).map(|(name, value)| (name.into(), value.into())).collect()
    }

    /// A recording outranks the settings file, but not the command line.
    pub fn adopt(&mut self, recorded: &RecordedSettings) -> Result<(), UnknownRecorded> {
        for name in NAMES {
            let Some(value) = recorded.get(name).filter(|_| !self.is_overridden(name)) else {
                continue;
            };
            self.set(name, value).map_err(|_| UnknownRecorded { name, value: value.clone() })?;
        }
        Ok(())
    }
}
