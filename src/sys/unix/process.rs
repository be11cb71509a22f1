//! Our own process, and running others.

use std::ffi::{CStr, OsStr, OsString};
use std::io::{self, IsTerminal};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};

/// To be called before any other thread exists.
pub fn prepare() {
    // glibc reserves 64 MB for each thread's own heap, which counts against `ulimit -v`.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a parameter, and no other thread exists yet.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    super::signals::unblock_all();
}

/// To be called last.
pub fn finish() {}

/// For a user who has named none.
pub fn default_shell() -> OsString {
    "/bin/sh".into()
}

/// The one in the user's account. No other thread may be looking an account up.
pub fn login_shell() -> Option<OsString> {
    // SAFETY: the entry stays valid until the next such call, and is copied before that.
    unsafe {
        let shell = libc::getpwuid(libc::getuid()).as_ref()?.pw_shell.as_ref()?;
        Some(OsStr::from_bytes(CStr::from_ptr(shell).to_bytes()).to_owned())
    }
}

/// A process that need not be ours. Only Linux tells anything of it.
#[derive(Clone, Copy)]
pub struct Process(pub i32);

impl Process {
    /// The first is the name that it was run by.
    pub fn arguments(self) -> Vec<String> {
        let line = std::fs::read(format!("/proc/{}/cmdline", self.0)).unwrap_or_default();
        String::from_utf8_lossy(&line).split_terminator('\0').map(str::to_owned).collect()
    }

    /// A name for its working folder.
    pub fn folder(self) -> PathBuf {
        format!("/proc/{}/cwd", self.0).into()
    }
}

/// As `uname -sm` prints it.
pub fn system_name() -> String {
    let names = rustix::system::uname();
    format!("{} {}", names.sysname().to_string_lossy(), names.machine().to_string_lossy())
}

/// Whether a shell has started us as a job of our own, and given us the terminal.
pub fn leads_foreground_job() -> bool {
    let foreground = rustix::termios::tcgetpgrp(io::stdin());
    io::stdout().is_terminal() && foreground.is_ok_and(|group| group == rustix::process::getpid())
}

pub fn shell_command(line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]);
    shell
}

/// The name that the program will think it was run by.
pub fn set_name(command: &mut Command, name: &OsStr) {
    command.arg0(name);
}

/// Becomes `command`. It returns only if that fails.
pub fn replace_with(mut command: Command) -> io::Error {
    command.exec()
}

/// Sees to it that the end of a child wakes the event loop, which SIGCHLD does by itself.
pub fn watch(_: &Child) -> io::Result<()> {
    Ok(())
}

pub fn was_interrupted(status: ExitStatus) -> bool {
    status.signal() == Some(libc::SIGINT)
}

/// A process's end as a shell reports it.
pub(super) fn shell_status(code: Option<i32>, signal: Option<i32>) -> u8 {
    code.or(signal.map(|signal| 128 + signal)).unwrap_or(1) as u8
}
