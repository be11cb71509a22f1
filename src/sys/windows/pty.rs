//! A wrapped command: on ConPTY, or on pipes where that would lose its input or its pictures.

use std::ffi::{OsStr, OsString};
use std::io;
use std::net::Shutdown;
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, OnceLock};

use super::bridge;
use super::console::is_console;
use super::piped_child::PipedChild;
use super::process::{Process, find_program};
use super::pseudoconsole::{self, Pseudoconsole};
use super::tty::TtySettings;
use crate::ascii::ETX;
use crate::sys::socket::LocalStream;
use crate::sys::{Signal, SpawnError, WindowSize};

enum Route {
    Console(Pseudoconsole),
    Pipes(PipedChild),
}

/// Dropping it hangs up, as closing a terminal's window does.
pub struct Pty {
    route: Route,
    stream: LocalStream,
    /// Set when the child has ended and all its output is on the way.
    status: Arc<OnceLock<u8>>,
    size: WindowSize,
}

impl Pty {
    /// Whether `program` would get pipes and no terminal.
    pub fn uses_pipes_for(program: &OsStr) -> bool {
        let is_ssh =
            Path::new(program).file_stem().is_some_and(|name| name.eq_ignore_ascii_case("ssh"));
        !is_console(&io::stdin()) || is_ssh && !pseudoconsole::passes_everything()
    }

    pub fn carries_pictures_of(program: &OsStr) -> bool {
        Self::uses_pipes_for(program) || pseudoconsole::passes_everything()
    }

    /// `prepare` may change the child's environment. A child on pipes has the console until this returns.
    pub fn spawn(
        program: &OsString,
        arguments: &[OsString],
        prepare: impl FnOnce(&mut Command),
        size: WindowSize,
        _: Option<&TtySettings>,
    ) -> Result<Self, SpawnError> {
        let path = find_program(program).ok_or(SpawnError::Exec(io::ErrorKind::NotFound.into()))?;
        let mut command = Command::new(&path);
        prepare(command.args(arguments));
        let ((stream, far), status) = (bridge::ends()?, Arc::<OnceLock<u8>>::default());
        let route = if Self::uses_pipes_for(program) {
            let child = PipedChild::spawn(&mut command, &far, Arc::clone(&status))?;
            child.await_login(&stream);
            Route::Pipes(child)
        } else {
            Route::Console(Pseudoconsole::spawn(&path, &command, size, &far, Arc::clone(&status))?)
        };
        Ok(Self { route, stream, status, size })
    }

    /// Reading and writing it never block.
    pub fn stream(&self) -> &LocalStream {
        &self.stream
    }

    pub fn resize(&mut self, size: WindowSize) {
        if std::mem::replace(&mut self.size, size) != size
            && let Route::Console(console) = &self.route
        {
            console.resize(size);
        }
    }

    /// It waits for the end of the output, for the caller then reads only what is there.
    pub fn exit_status(&mut self) -> Option<u8> {
        let has_ended = self
            .stream
            .peek(&mut [0])
            .map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |count| count == 0);
        self.status.get().copied().filter(|_| has_ended)
    }

    pub fn died_of_interrupt(&mut self) -> bool {
        false
    }

    /// Returns whether `keys`, which are about to be written, interrupt the program.
    pub fn note_keys(&mut self, keys: &[u8]) -> bool {
        let is_interrupt = matches!(&self.route, Route::Pipes(child) if !child.has_keyboard)
            && keys.contains(&ETX);
        if is_interrupt {
            self.interrupt();
        }
        is_interrupt
    }

    pub fn foreground(&self) -> Option<Process> {
        None
    }

    pub fn has_stopped(&mut self) -> bool {
        false
    }

    pub fn resume(&mut self) {}

    pub fn interrupt(&mut self) {
        match &self.route {
            Route::Console(_) => drop(io::Write::write(&mut self.stream, &[ETX])),
            Route::Pipes(child) => child.end(Signal::Interrupt),
        }
    }

    pub fn hang_up(&mut self) -> io::Result<()> {
        match &self.route {
            Route::Console(console) => return console.hang_up(),
            Route::Pipes(child) => child.end(Signal::HANG_UP),
        }
        Ok(())
    }

    /// `None`, for ConPTY does not tell.
    pub fn echoes(&self) -> Option<bool> {
        None
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.hang_up();
        let _ = self.stream.shutdown(Shutdown::Both);
    }
}
