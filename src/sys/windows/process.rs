//! Our own process, and running others.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::os::windows::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};

use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::System::LibraryLoader::{
    LOAD_LIBRARY_SEARCH_DEFAULT_DIRS, SetDefaultDllDirectories,
};
use windows_sys::Win32::System::Threading::{INFINITE, WaitForSingleObject};

use super::signals::{self, Signals};
use super::{bridge, console};
use crate::sys::Signal;

pub fn prepare() {
    // portable-pty looks for conpty.dll, which must not come from the current folder or from PATH.
    // SAFETY: it only sets a flag of the process.
    unsafe { SetDefaultDllDirectories(LOAD_LIBRARY_SEARCH_DEFAULT_DIRS) };
    console::attached().map(console::Console::cook);
    signals::handle_control_events();
}

/// To be called last.
pub fn finish() {
    console::restore();
}

/// For a user who has named none.
pub fn default_shell() -> OsString {
    let mut shells = ["pwsh", "powershell"].into_iter();
    shells.find_map(|name| find_program(name.as_ref())).map_or("cmd.exe".into(), Into::into)
}

pub fn login_shell() -> Option<OsString> {
    Some(default_shell())
}

/// As a shell would find it, but never in the current folder by a bare name.
pub(super) fn find_program(program: &OsStr) -> Option<PathBuf> {
    let folders = match Path::new(program).components().count() {
        1 => std::env::split_paths(&std::env::var_os("PATH")?)
            .filter(|folder| folder.is_absolute())
            .collect(),
        _ => vec![std::env::current_dir().ok()?],
    };
    let has_ending = Path::new(program).extension().is_some();
    let endings = has_ending.then_some("").into_iter().chain([".exe", ".com", ".bat", ".cmd"]);
    let names: Vec<_> =
        endings.map(|ending| [program, ending.as_ref()].join(OsStr::new(""))).collect();
    folders
        .iter()
        .flat_map(|folder| names.iter().map(|name| folder.join(name)))
        .find(|path| path.is_file())
}

/// A process that need not be ours. Windows tells nothing of it.
#[derive(Clone, Copy)]
pub struct Process(#[expect(dead_code)] pub i32);

impl Process {
    pub fn arguments(self) -> Vec<String> {
        Vec::new()
    }

    pub fn folder(self) -> PathBuf {
        ".".into()
    }
}

/// In the manner of `uname -sm`.
pub fn system_name() -> String {
    format!("Windows {}", std::env::consts::ARCH)
}

pub fn leads_foreground_job() -> bool {
    false
}

pub fn shell_command(line: &str) -> Command {
    let mut shell = Command::new("cmd");
    // With /s, cmd takes off the outer quotes and leaves the rest as the user wrote it.
    shell.raw_arg(format!("/d /s /c \"{line}\""));
    shell
}

/// A program here goes by the name of its file.
pub fn set_name(_: &mut Command, _: &OsStr) {}

/// Runs `command` and exits as it does. It returns only if that fails.
pub fn replace_with(mut command: Command) -> io::Error {
    // While somebody listens, Ctrl-C is the command's alone.
    let _listener = Signals::install();
    finish();
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}

/// Sees to it that the end of `child` wakes the event loop.
pub fn watch(child: &Child) -> io::Result<()> {
    let process = child.as_handle().try_clone_to_owned()?;
    bridge::in_background("watch", move || {
        // SAFETY: the handle is open.
        unsafe { WaitForSingleObject(process.as_raw_handle(), INFINITE) };
        signals::raise(Signal::ChildChanged);
    })
}

pub fn was_interrupted(status: ExitStatus) -> bool {
    status.code() == Some(STATUS_CONTROL_C_EXIT)
}

/// An exit code in one byte. No failure may become a success by that.
pub(super) fn shell_status(code: u32) -> u8 {
    match code as i32 {
        STATUS_CONTROL_C_EXIT => Signal::Interrupt.exit_status(),
        _ => u8::try_from(code).unwrap_or(u8::MAX),
    }
}
