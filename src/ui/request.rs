//! What the interface asks of the session.

use crate::export::Format;
use crate::line::Break;
use crate::picture::{PictureId, Theme, Zoom};
use crate::terminal::Emulation;
use std::num::NonZeroU32;

/// What became of a key.
#[derive(Clone, Debug, PartialEq)]
pub enum Reaction {
    /// It is the child's.
    Pass,
    Done,
    Send(Vec<u8>),
    Request(Request),
}

/// An action that needs more than the terminal, with nothing left to ask about it.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Save(Snapshot),
    /// In the desktop's own viewer.
    Open(Snapshot),
    SaveNotebook,
    DumpText,
    ShowStatus,
    Emulate(Emulation),
    /// The terminal has been reset, and has forgotten what the line told it.
    FinishReset,
    ToggleDebug,
    /// `None` is full speed.
    SetSpeed(Option<NonZeroU32>),
    Break(Break),
    SendFile(String),
    KermitSend(String),
    KermitReceive(String),
    HandLine(String),
    HangUp,
    Reconnect,
    PauseLog,
    ResumeLog,
    StartLog(String),
    /// With no command, an interactive one.
    Shell(Option<String>),
    Suspend,
    Quit,
}

/// A picture as the user is looking at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snapshot {
    pub picture: PictureId,
    pub zoom: Zoom,
    pub theme: Option<Theme>,
    pub format: Format,
}

impl From<Request> for Reaction {
    fn from(request: Request) -> Self {
        Self::Request(request)
    }
}
