//! A command on a pseudo-terminal, as a line.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::Command;

use super::Connection;
use crate::sys::process::Process;

use crate::sys::{self, Handle, Pty, Reach, SpawnError, TtySettings, WindowSize};

pub struct LocalCommand {
    pty: Pty,
    name: String,
    /// The user has typed the key that interrupts.
    has_had_interrupt_key: bool,
}

impl LocalCommand {
    /// `prepare` may change the child's environment and its standard error.
    /// `settings` are the host's, so that the child finds the user's erase key and the like.
    pub fn spawn(
        program: &OsString,
        arguments: &[OsString],
        prepare: impl FnOnce(&mut Command),
        size: WindowSize,
        settings: Option<&TtySettings>,
    ) -> Result<Self, SpawnError> {
        Ok(Self {
            pty: Pty::spawn(program, arguments, prepare, size, settings)?,
            name: Path::new(program).file_name().unwrap_or(program).to_string_lossy().into(),
            has_had_interrupt_key: false,
        })
    }

    /// Who would have had the signal, if an interrupt has ended the command.
    pub fn fatal_interrupt(&mut self) -> Option<Reach> {
        let reach = if self.has_had_interrupt_key { Reach::Job } else { Reach::Process };
        self.pty.died_of_interrupt().then_some(reach)
    }
}

impl Connection for LocalCommand {
    fn handle(&self) -> Option<Handle<'_>> {
        Some(sys::handle(self.pty.stream()))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.pty.stream().read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.has_had_interrupt_key |= self.pty.note_keys(bytes);
        self.pty.stream().write(bytes)
    }

    fn foreground(&self) -> Option<Process> {
        self.pty.foreground()
    }

    fn resize(&mut self, size: WindowSize) {
        self.pty.resize(size);
    }

    fn exit_status(&mut self) -> Option<u8> {
        self.pty.exit_status()
    }

    fn has_stopped(&mut self) -> bool {
        self.pty.has_stopped()
    }

    fn resume(&mut self) {
        self.pty.resume();
    }

    fn name(&self) -> String {
        self.name.clone()
    }

    fn interrupt(&mut self) {
        self.pty.interrupt();
    }

    fn hang_up(&mut self) -> io::Result<()> {
        self.pty.hang_up()
    }

    fn echoes(&self) -> bool {
        self.pty.echoes() == Some(true)
    }

    fn hides_typing(&self) -> bool {
        self.pty.echoes() == Some(false)
    }
}
