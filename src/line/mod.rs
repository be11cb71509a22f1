//! The far end of the terminal.

mod address;
mod endpoint;
mod environment;
mod feed;
mod pty;
pub mod recording;
mod remote;
pub mod serial;
mod tcp;
pub mod telnet;

pub use address::{Address, AddressError};
pub use endpoint::Endpoint;
pub use environment::{TerminalKind, describe_terminal, reveal_multiplexer};
pub use feed::Feed;
pub use pty::LocalCommand;
pub use remote::Remote;

use std::io;
use std::time::{Duration, Instant};

use crate::sys::process::Process;
use crate::sys::{Handle, WindowSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Break {
    Short,
    Long,
}

impl Break {
    /// Kermit's times.
    fn duration(self) -> Duration {
        Duration::from_millis(if self == Self::Long { 1800 } else { 275 })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum News {
    Down { reason: String, retries: bool },
    Up,
}

/// Why a line could not be opened.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}; {cure}")]
pub struct DialError {
    cause: String,
    cure: String,
}

impl DialError {
    fn new(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { cause: cause.into(), cure: cure.into() }
    }
}

/// Reading and writing never block: they fail with `WouldBlock` instead.
pub trait Connection {
    /// What to wait on before reading or writing. `None` while the line is down.
    fn handle(&self) -> Option<Handle<'_>>;

    /// Zero bytes means that no more will come.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize>;

    /// Writes what the line itself has to say. Returns whether some of it is still waiting.
    fn flush(&mut self) -> bool {
        false
    }

    fn resize(&mut self, _: WindowSize) {}

    /// The status to exit with, once the far end has ended.
    fn exit_status(&mut self) -> Option<u8> {
        None
    }

    /// Whether the far end has just suspended itself.
    fn has_stopped(&mut self) -> bool {
        false
    }

    fn resume(&mut self) {}

    /// The program that has the terminal, if the far end is on this machine.
    fn foreground(&self) -> Option<Process> {
        None
    }

    /// What the mode line calls it.
    fn name(&self) -> String;

    /// Passes on an interrupt that did not come as a key.
    fn interrupt(&mut self) {}

    /// Whether the far end is asking for a password.
    fn hides_typing(&self) -> bool {
        false
    }

    /// Whether it is known to echo at once whatever is sent to it now.
    fn echoes(&self) -> bool {
        false
    }

    /// Its state at the moment, for the status panel.
    fn details(&self) -> Option<String> {
        None
    }

    /// Whether the far end has said that it does not echo.
    fn leaves_echo_to_us(&self) -> bool {
        false
    }

    /// How long the line takes to carry one byte.
    fn byte_time(&self) -> Duration {
        Duration::ZERO
    }

    fn send_break(&mut self, _: Break) -> io::Result<()> {
        Err(io::Error::other("only serial and telnet lines have one"))
    }

    fn hang_up(&mut self) -> io::Result<()> {
        Err(io::Error::other("there is no line"))
    }

    fn reconnect(&mut self) -> io::Result<()> {
        Err(io::Error::other("only serial and network lines can"))
    }

    /// Does what has come due, and returns when the next thing will.
    fn attend(&mut self) -> Option<Instant> {
        None
    }

    fn take_news(&mut self) -> Option<News> {
        None
    }
}

/// Whether the call is worth making again.
pub fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}
