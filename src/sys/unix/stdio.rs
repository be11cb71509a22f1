//! Standard input and output, beneath the standard library's buffers.

use std::fs::File;
use std::io::IsTerminal;
use std::io::{self, PipeReader};
use std::os::fd::AsFd;

use rustix::fs::FileType;
use rustix::io::Errno;

use super::tty::size_of;
use crate::sys::{Until, WindowSize, wait};

pub fn unbuffered_stdin() -> io::Result<File> {
    Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
}

/// For us and for every child from now on.
pub fn replace_stdin(reader: PipeReader) -> io::Result<()> {
    Ok(rustix::stdio::dup2_stdin(reader)?)
}

/// The size of the terminal that our output or our messages go to.
pub fn window_size() -> Option<WindowSize> {
    size_of(io::stdout()).or_else(|| size_of(io::stderr()))
}

pub fn is_between_pipes() -> bool {
    [rustix::stdio::stdin(), rustix::stdio::stdout()].into_iter().all(|stream| {
        rustix::fs::fstat(stream).is_ok_and(|file| FileType::from_raw_mode(file.st_mode).is_fifo())
    })
}

/// Whether standard error goes to another place than standard output does.
pub fn are_errors_redirected() -> bool {
    let identity = |stream| rustix::fs::fstat(stream).ok().map(|file| (file.st_dev, file.st_ino));
    let are_terminals = io::stdout().is_terminal() && io::stderr().is_terminal();
    !are_terminals && identity(rustix::stdio::stdout()) != identity(rustix::stdio::stderr())
}

/// Why standard output takes no more.
#[derive(Clone, Copy, Debug)]
pub struct WriteError(Errno);

impl WriteError {
    pub fn has_lost_reader(self) -> bool {
        self.0 == Errno::PIPE
    }

    /// What a terminal says once its window has gone.
    pub fn may_be_hang_up(self) -> bool {
        self.0 == Errno::IO
    }
}

impl From<WriteError> for io::Error {
    fn from(error: WriteError) -> Self {
        error.0.into()
    }
}

pub fn write_all(mut bytes: &[u8]) -> Result<(), WriteError> {
    let stdout = rustix::stdio::stdout();
    while !bytes.is_empty() {
        match rustix::io::write(stdout, bytes) {
            Ok(count) => bytes = &bytes[count..],
            Err(Errno::INTR) => {}
            // Another program left the terminal non-blocking.
            Err(Errno::AGAIN) => drop(wait([Some(Until::Writable(stdout))], &[], None)),
            Err(error) => return Err(WriteError(error)),
        }
    }
    Ok(())
}
