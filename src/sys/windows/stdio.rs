//! Standard input and output, beneath the standard library's buffers.

use std::fs::File;
use std::io::{self, ErrorKind, PipeReader, Write};
use std::os::windows::io::{AsHandle, IntoRawHandle};

use windows_sys::Win32::System::Console::{STD_INPUT_HANDLE, SetStdHandle};

use super::console::{self, is_console};
use crate::sys::WindowSize;

pub fn unbuffered_stdin() -> io::Result<File> {
    Ok(io::stdin().as_handle().try_clone_to_owned()?.into())
}

/// For us and for every child from now on.
pub fn replace_stdin(reader: PipeReader) -> io::Result<()> {
    // SAFETY: the handle is given up, and stays open for as long as the process lives.
    match unsafe { SetStdHandle(STD_INPUT_HANDLE, reader.into_raw_handle()) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// The size of the console that our output or our messages go to.
pub fn window_size() -> Option<WindowSize> {
    console::attached().filter(|_| is_console(&io::stdout()) || is_console(&io::stderr()))?.size()
}

/// Only a launcher asks, and Windows has none.
pub fn is_between_pipes() -> bool {
    false
}

/// Whether standard error goes to another place than standard output does.
pub fn are_errors_redirected() -> bool {
    !is_console(&io::stderr())
}

/// Why standard output takes no more.
#[derive(Clone, Copy, Debug)]
pub struct WriteError {
    kind: ErrorKind,
    code: Option<i32>,
}

impl WriteError {
    pub fn has_lost_reader(self) -> bool {
        self.kind == ErrorKind::BrokenPipe
    }

    /// A console fails for no other reason than that it has gone.
    pub fn may_be_hang_up(self) -> bool {
        true
    }
}

impl From<WriteError> for io::Error {
    fn from(error: WriteError) -> Self {
        error.code.map_or(error.kind.into(), Self::from_raw_os_error)
    }
}

pub fn write_all(bytes: &[u8]) -> Result<(), WriteError> {
    let mut stdout = io::stdout().lock();
    let written = match console::attached().filter(|_| is_console(&stdout)) {
        Some(console) => console.write(bytes),
        None => stdout.write_all(bytes).and_then(|()| stdout.flush()),
    };
    written.map_err(|error| WriteError { kind: error.kind(), code: error.raw_os_error() })
}
