//! `tekwrap [COMMAND]`: a child on a pty.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use super::advice;
use super::failure::{Failure, cause};
use super::session::Session;
use super::settings::Settings;
use crate::line::{Pty, SpawnError, TerminalKind, describe_terminal, monitor};

/// `is_plain` says that no option was given.
pub fn run(command: &[OsString], settings: &Settings, is_plain: bool) -> Result<u8, Failure> {
    let shell = shell();
    let (program, arguments) = command.split_first().unwrap_or((&shell, &[]));
    let session = Session::open_for_talking(settings)?;
    let kind =
        TerminalKind { term: settings.term(), rewraps_prompts: session.screen().rewraps_prompts() };
    if session.is_nested() && is_plain && std::env::var_os("TEKWRAP").is_some() {
        // The tekwrap around us has the same settings, and it is the one that gets the menu's key.
        drop(session);
        let mut command = Command::new(program);
        describe_terminal(
            command.args(arguments),
            program,
            TerminalKind { rewraps_prompts: false, ..kind },
        );
        return Err(spawn_failure(Path::new(program), SpawnError::Exec(command.exec())));
    }
    let child =
        Pty::spawn(program, arguments, kind, session.window_size(), session.host_settings());
    session.run(&mut child.map_err(|error| spawn_failure(Path::new(program), error))?)
}

pub fn shell() -> OsString {
    std::env::var_os("SHELL").filter(|shell| !shell.is_empty()).unwrap_or("/bin/sh".into())
}

/// The other half of wrapping, when it is done through a monitor.
pub fn run_monitor(command: &[OsString]) -> Result<u8, Failure> {
    let Some((program, arguments)) = command.split_first() else { return Ok(Failure::USAGE) };
    monitor::run(program, arguments)
        .map_err(|error| spawn_failure(Path::new(program), SpawnError::Exec(error)))
}

/// The statuses are a shell's.
fn spawn_failure(program: &Path, error: SpawnError) -> Failure {
    let error = match error {
        SpawnError::Pty(error) => {
            return Failure::new(format!("cannot open a pseudo-terminal: {error}"));
        }
        SpawnError::Exec(error) => error,
    };
    let (name, advice) = (program.display(), advice::for_command(program));
    let (status, message) = match error.kind() {
        io::ErrorKind::NotFound if program.is_file() && program.components().count() > 1 => {
            (Failure::NOT_FOUND, format!("{name}: the interpreter on its first line was not found"))
        }
        io::ErrorKind::NotFound => {
            (Failure::NOT_FOUND, format!("{name}: command not found; {advice}"))
        }
        _ => (Failure::CANNOT_RUN, format!("cannot run {name}: {}; {advice}", cause(&error))),
    };
    Failure::with_status(status, message)
}
