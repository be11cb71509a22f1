//! Pipes for a command that is handed the line.

use std::cell::Cell;
use std::io::{self, PipeReader, PipeWriter, Read};
use std::net::Shutdown;
use std::process::{Child, Command};
use std::time::Duration;

use super::bridge;
use crate::sys::socket::LocalStream;

/// How long the last output may take to come through, if a grandchild keeps the pipe open.
const LAST_OUTPUT_PATIENCE: Duration = Duration::from_millis(200);

pub struct GuestPty {
    /// Our end of the command's standard input.
    pub input: LocalStream,
    pub output: LocalStream,
    their_input: PipeReader,
    their_output: Cell<Option<PipeWriter>>,
    /// Held open so that `input` and `output` never hang up for reading too early.
    _far_input: LocalStream,
}

impl GuestPty {
    /// Reading and writing our ends never block.
    pub fn open() -> io::Result<Self> {
        let ((input, far_input), (output, far_output)) = (bridge::ends()?, bridge::ends()?);
        let ((their_input, to_them), (from_them, their_output)) = (io::pipe()?, io::pipe()?);
        bridge::carry_out(&far_input, to_them)?;
        bridge::carry_in(&far_output, from_them, || {})?;
        Ok(Self {
            input,
            output,
            their_input,
            their_output: Cell::new(Some(their_output)),
            _far_input: far_input,
        })
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        let output = self.their_output.take().ok_or(io::ErrorKind::AlreadyExists)?;
        command.stdin(self.their_input.try_clone()?).stdout(output).spawn()
    }

    /// The command has ended, so reading `output` may wait for what is still on its way.
    pub fn expect_end(&self) {
        let _ = self.output.set_nonblocking(false);
        let _ = self.output.set_read_timeout(Some(LAST_OUTPUT_PATIENCE));
    }

    /// What the command was given and did not read.
    pub fn into_unread(mut self) -> Vec<u8> {
        let mut unread = Vec::new();
        if self.input.shutdown(Shutdown::Write).is_ok() {
            let _ = self.their_input.read_to_end(&mut unread);
        }
        unread
    }
}
