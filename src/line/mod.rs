//! The far end of the terminal.

mod environment;
mod feed;
pub mod monitor;
mod pty;
pub mod recording;

pub use feed::Feed;
pub use pty::{Pty, SpawnError};

use std::io;
use std::os::fd::BorrowedFd;

/// The screen as the far end is told of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowSize {
    pub cols: u16,
    pub rows: u16,
    pub pixel_width: u16,
    pub pixel_height: u16,
}

/// Reading and writing never block: they fail with `WouldBlock` instead.
pub trait Connection {
    /// What to wait on before reading or writing.
    fn descriptor(&self) -> BorrowedFd<'_>;

    /// Zero bytes means that no more will come.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize>;

    fn resize(&mut self, size: WindowSize);

    /// The status to exit with, once the far end has ended.
    fn exit_status(&mut self) -> Option<u8>;

    /// Whether the far end has just suspended itself.
    fn has_stopped(&mut self) -> bool {
        false
    }

    fn resume(&mut self) {}

    /// What the mode line calls it.
    fn name(&self) -> String;

    /// Passes on an interrupt that did not come as a key.
    fn interrupt(&mut self) {}

    /// Whether the far end is asking for a password.
    fn hides_typing(&self) -> bool {
        false
    }
}

/// A process's end as a shell reports it.
fn shell_status(code: Option<i32>, signal: Option<i32>) -> u8 {
    code.or(signal.map(|signal| 128 + signal)).unwrap_or(1) as u8
}
