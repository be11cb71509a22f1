//! A child process on a pseudo-terminal.
//!
//! portable-pty provides the pty, but the standard library starts the child. Only so can a piped
//! standard input be handed on, a failed `exec` be reported, and a fatal signal be told by number.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::{BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use portable_pty::MasterPty;
use rustix::fs::{Mode, OFlags};
use rustix::process::{self, Pid, Signal, WaitIdOptions};
use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex};

use super::fs::is_executable;
use super::monitor;
use super::process::{Process, shell_status, was_interrupted};
use super::tty::TtySettings;
use crate::sys::{SpawnError, WindowSize};

/// Dropping it hangs up, as closing a terminal's window does.
pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    /// A copy of the master. portable-pty's own writer would type a newline when dropped.
    stream: File,
    /// Held open so that reading does not fail while the child has closed its own for a moment.
    _slave: OwnedFd,
    child: Child,
    is_monitored: bool,
    size: WindowSize,
}

impl Pty {
    /// Whether the program would get pipes and no terminal.
    pub fn uses_pipes_for(_: &OsStr) -> bool {
        false
    }

    pub fn carries_pictures_of(_: &OsStr) -> bool {
        true
    }

    /// `prepare` may change the child's environment and its standard error.
    pub fn spawn(
        program: &OsString,
        arguments: &[OsString],
        prepare: impl FnOnce(&mut Command),
        size: WindowSize,
        settings: Option<&TtySettings>,
    ) -> Result<Self, SpawnError> {
        let pair =
            portable_pty::native_pty_system().openpty(size.into()).map_err(SpawnError::Pty)?;
        let (Some(descriptor), Some(name)) = (pair.master.as_raw_fd(), pair.master.tty_name())
        else {
            return Err(io::Error::from(io::ErrorKind::Unsupported).into());
        };
        // SAFETY: `pair.master` owns this descriptor and outlives the borrow.
        let stream =
            File::from(unsafe { BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned()?);
        rustix::io::ioctl_fionbio(&stream, true)?;
        let slave =
            rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;
        // A host that was raw already, as under some multiplexers, is no model for the child.
        if let Some(settings) =
            settings.filter(|settings| settings.local_modes.contains(LocalModes::ICANON))
        {
            termios::tcsetattr(&slave, OptionalActions::Now, settings)?;
        }

        // A program that cannot be run is started directly, so that we are the ones to hear why.
        let monitor = monitor::command().filter(|_| settings.is_some() && is_runnable(program));
        let is_monitored = monitor.is_some();
        let mut command = monitor.unwrap_or_else(|| Command::new(program));
        command.args(is_monitored.then_some(program));
        let stdin =
            if io::stdin().is_terminal() { slave.try_clone()?.into() } else { Stdio::inherit() };
        command.args(arguments).stdin(stdin).stdout(slave.try_clone()?).stderr(slave.try_clone()?);
        prepare(&mut command);
        // SAFETY: between fork and exec this makes two system calls and does not allocate.
        unsafe {
            command.pre_exec(|| {
                process::setsid()?;
                Ok(process::ioctl_tiocsctty(rustix::stdio::stdout())?)
            });
        }
        let child = command.spawn().map_err(SpawnError::Exec)?;
        Ok(Self { master: pair.master, stream, _slave: slave, child, is_monitored, size })
    }

    /// Reading and writing it never block.
    pub fn stream(&self) -> &File {
        &self.stream
    }

    pub fn resize(&mut self, size: WindowSize) {
        if std::mem::replace(&mut self.size, size) != size {
            // This fails only when the child's side is gone.
            let _ = self.master.resize(size.into());
        }
    }

    pub fn exit_status(&mut self) -> Option<u8> {
        let status = self.child.try_wait().ok()??;
        Some(shell_status(status.code(), status.signal()))
    }

    pub fn died_of_interrupt(&mut self) -> bool {
        self.child.try_wait().ok().flatten().is_some_and(was_interrupted)
    }

    /// Returns whether `keys`, which are about to be written, interrupt the foreground program.
    pub fn note_keys(&mut self, keys: &[u8]) -> bool {
        keys.iter().any(u8::is_ascii_control)
            && termios::tcgetattr(&self.stream).is_ok_and(|settings| {
                settings.local_modes.contains(LocalModes::ISIG)
                    && keys.contains(&settings.special_codes[SpecialCodeIndex::VINTR])
            })
    }

    /// The leader of the job that has the terminal.
    pub fn foreground(&self) -> Option<Process> {
        self.master.process_group_leader().map(Process)
    }

    pub fn has_stopped(&mut self) -> bool {
        let id = process::WaitId::Pid(Pid::from_child(&self.child));
        self.is_monitored
            && process::waitid(id, WaitIdOptions::STOPPED | WaitIdOptions::NOHANG)
                .is_ok_and(|status| status.is_some())
    }

    pub fn resume(&mut self) {
        let _ = process::kill_process(Pid::from_child(&self.child), Signal::CONT);
    }

    pub fn interrupt(&mut self) {
        if let Ok(group) = termios::tcgetpgrp(&self.stream) {
            let _ = process::kill_process_group(group, Signal::INT);
        }
    }

    pub fn hang_up(&mut self) -> io::Result<()> {
        let group = termios::tcgetpgrp(&self.stream)?;
        let _ = process::kill_process_group(group, Signal::HUP);
        Ok(process::kill_process_group(Pid::from_child(&self.child), Signal::HUP)?)
    }

    pub fn echoes(&self) -> Option<bool> {
        Some(termios::tcgetattr(&self.stream).ok()?.local_modes.contains(LocalModes::ECHO))
    }
}

/// A raw terminal device for a command that expects to find a line on its standard input.
pub struct GuestPty {
    /// Our end of the command's standard input, which it may write to as well.
    pub input: File,
    /// A pipe, for sz flushes its terminal as it ends, which on a pty would discard its last bytes.
    pub output: File,
    slave: File,
    /// Held open so that `output` never hangs up.
    their_output: io::PipeWriter,
}

impl GuestPty {
    /// Reading and writing our ends never block.
    pub fn open() -> io::Result<Self> {
        let (master, slave) = serialport::TTYPort::pair()?;
        // SAFETY: each port gives up its descriptor, which then has no other owner.
        let [master, slave] =
            [master, slave].map(|port| unsafe { File::from_raw_fd(port.into_raw_fd()) });
        let (output, their_output) = io::pipe()?;
        rustix::io::ioctl_fionbio(&master, true)?;
        rustix::io::ioctl_fionbio(&output, true)?;
        // The copies are closed on exec, as serialport's own are not.
        Ok(Self {
            input: master.try_clone()?,
            output: OwnedFd::from(output).into(),
            slave: slave.try_clone()?,
            their_output,
        })
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        command.stdin(self.slave.try_clone()?).stdout(self.their_output.try_clone()?).spawn()
    }

    /// The command has ended. All that it wrote is there to be read already.
    pub fn expect_end(&self) {}

    /// What the command was given and did not read.
    pub fn into_unread(mut self) -> Vec<u8> {
        let mut unread = Vec::new();
        if rustix::io::ioctl_fionbio(&self.slave, true).is_ok() {
            let _ = self.slave.read_to_end(&mut unread);
        }
        unread
    }
}

fn is_runnable(program: &OsString) -> bool {
    match program.as_encoded_bytes().contains(&b'/') {
        true => is_executable(Path::new(program)),
        false => std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .any(|folder| is_executable(&folder.join(program))),
    }
}
