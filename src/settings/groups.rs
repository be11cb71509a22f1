//! The settings that belong to one part of a session, each group as that part takes it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use crate::host::Graphics;

/// What the far end starts a new line with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Newline {
    #[default]
    CrLf,
    Cr,
    Lf,
    Any,
}

/// What is done to a received byte before the terminal gets it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reception {
    pub debug: bool,
    pub is_7_bit: bool,
    pub translation: BTreeMap<u8, u8>,
    pub newline: Newline,
}

/// How a file is typed to the far end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Typing {
    pub char_delay: Duration,
    pub line_delay: Duration,
    /// Line ends are not turned into the Enter key.
    pub keeps_newlines: bool,
}

/// Kermit's file transfer. What is `None` goes by the line.
#[derive(Clone, Copy, Debug, Default)]
pub struct KermitChoices {
    pub packet_length: Option<usize>,
    pub streams: Option<bool>,
    pub is_text: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Sharing {
    pub takes_input: bool,
    /// Whether to speak telnet. By default it is spoken if the spectator answers in it, or is to type.
    pub telnet: Option<bool>,
    pub graphics: Graphics,
}

impl Default for Sharing {
    fn default() -> Self {
        Self { takes_input: false, telnet: None, graphics: Graphics::Braille }
    }
}

/// Where the child's printing goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    File(PathBuf),
    Command(String),
}

impl fmt::Display for Destination {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(out),
            Self::Command(command) => write!(out, "'{command}'"),
        }
    }
}
