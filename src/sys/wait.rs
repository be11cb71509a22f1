//! Sleeping until a file or a socket is ready or a deadline comes.

use std::time::{Duration, Instant};

use filedescriptor::{POLLIN, POLLOUT, pollfd};
use rustix::fd::{AsFd, AsRawFd, BorrowedFd};

/// Something that can be waited on.
pub type Handle<'a> = BorrowedFd<'a>;

pub fn handle(file: &impl AsFd) -> Handle<'_> {
    file.as_fd()
}

#[derive(Clone, Copy)]
pub enum Until<'a> {
    Readable(Handle<'a>),
    Writable(Handle<'a>),
}

/// Which of `conditions` hold. An error or a hang-up counts, for the next call will report it.
/// The `others` only end the wait.
///
/// `filedescriptor` falls back on `select` on macOS, where `poll` does not work on terminals.
pub fn wait<const N: usize>(
    conditions: [Option<Until>; N],
    others: &[Until],
    deadline: Option<Instant>,
) -> [bool; N] {
    let entry = |condition: &Until| match condition {
        Until::Readable(fd) => pollfd { fd: fd.as_raw_fd() as _, events: POLLIN, revents: 0 },
        Until::Writable(fd) => pollfd { fd: fd.as_raw_fd() as _, events: POLLOUT, revents: 0 },
    };
    let mut entries: Vec<_> = conditions.iter().flatten().chain(others).map(entry).collect();
    // Rounded up: the timeout counts whole milliseconds, and waking early would spin.
    let timeout = deadline.map(|deadline| {
        deadline.saturating_duration_since(Instant::now()) + Duration::from_micros(999)
    });
    // A signal interrupts the call, and its pipe then ends the next one.
    let _ = filedescriptor::poll(&mut entries, timeout);
    let mut ready = entries.iter().map(|entry| entry.revents != 0);
    conditions.map(|condition| condition.is_some() && ready.next() == Some(true))
}
