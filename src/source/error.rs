//! Why a file cannot be drawn.

use super::foreign::Foreign;
use crate::line::recording::ReadError;
use crate::picture::decode::ImageError;
use crate::settings::UnknownRecorded;

/// Each is worded to follow the file's name.
#[derive(Debug, thiserror::Error)]
pub enum SourceError {
    #[error("is empty")]
    Empty,
    #[error("is an empty recording")]
    EmptyRecording,
    #[error("is a timing file of script; name its log, and add --timing {name}")]
    TimingFile { name: String },
    #[error(transparent)]
    Foreign(#[from] Foreign),
    #[error(transparent)]
    Image(#[from] ImageError),
    #[error(transparent)]
    Recording(#[from] ReadError),
    #[error(transparent)]
    Setting(#[from] UnknownRecorded),
}
