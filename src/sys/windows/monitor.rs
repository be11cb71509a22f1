//! Windows has no job control, so no process is ever a monitor.

use std::ffi::OsString;
use std::io;

pub fn monitored_command() -> Option<Vec<OsString>> {
    None
}

pub fn run(_: &OsString, _: &[OsString]) -> io::Result<u8> {
    Err(io::ErrorKind::Unsupported.into())
}
