//! What can be wrong with a setting. Each message says what would be right.

use std::io;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::failure::cause;
use crate::line::AddressError;
use crate::ui::BindingError;

/// What a value should have been.
#[derive(Debug, thiserror::Error)]
pub enum Expected {
    #[error("{}", .0.join(", "))]
    OneOf(Vec<&'static str>),
    #[error("a number from {} to {}", .0.start(), .0.end())]
    Number(RangeInclusive<u32>),
    #[error("milliseconds, a number from 0 to {0}")]
    Milliseconds(u32),
    #[error("two numbers from 1 to {max}, such as {example}")]
    Pair { max: usize, example: &'static str },
    #[error("{0}")]
    Form(&'static str),
    #[error("a device or a URL: {0}")]
    Address(#[from] AddressError),
    #[error(transparent)]
    Binding(#[from] BindingError),
}

#[derive(Debug, thiserror::Error)]
pub enum SettingError {
    #[error("--set {0}: write NAME=VALUE")]
    NoValue(String),
    #[error("there is no setting '{name}'; {alternatives}")]
    UnknownName { name: String, alternatives: String },
    /// In a group whose members the user names, such as the keys.
    #[error("there is no {name}; the name takes {expected}")]
    WrongMember { name: String, expected: Expected },
    #[error("{name} cannot be '{value}'; it takes {expected}")]
    WrongValue { name: String, value: String, expected: Expected },
    #[error("{member} is not part of [{table}]; move it above the first [table]")]
    Misplaced { table: String, member: String },
    #[error("{0}; a setting is written name = \"value\"")]
    Syntax(String),
    #[error("this tekwrap reads settings of version {0}; install a newer one")]
    Version(&'static str),
    #[error("{}:{line}: {error}", path.display())]
    InFile { path: PathBuf, line: usize, error: Box<Self> },
    #[error("cannot read the settings in {}: {}", path.display(), cause(error))]
    Unreadable { path: PathBuf, error: io::Error },
    #[error("there is no profile '{wanted}'; there are {}", known.join(", "))]
    UnknownProfile { wanted: String, known: Vec<String> },
    #[error(
        "there is no profile '{wanted}'; add [profiles.{wanted}] to {}, or {wanted}.toml to {}",
        file.display(),
        folder.display()
    )]
    NoProfiles { wanted: String, file: PathBuf, folder: PathBuf },
}

impl SettingError {
    pub(super) fn at(self, path: impl Into<PathBuf>, line: usize) -> Self {
        Self::InFile { path: path.into(), line, error: Box::new(self) }
    }
}
