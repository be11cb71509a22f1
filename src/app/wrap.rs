//! `tekwrap [COMMAND]`: a child on a pty.

use std::ffi::OsString;
use std::io;
use std::path::Path;

use super::failure::{Failure, cause};
use super::session::Session;
use super::settings::Settings;
use crate::line::{Pty, SpawnError, monitor};

pub fn run(command: &[OsString], settings: &Settings) -> Result<u8, Failure> {
    let shell = shell();
    let (program, arguments) = command.split_first().unwrap_or((&shell, &[]));
    let session = Session::open_for_talking(settings)?;
    let child = Pty::spawn(
        program,
        arguments,
        settings.term(),
        session.window_size(),
        session.host_settings(),
    );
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
    let name = program.display();
    match error {
        SpawnError::Pty(error) => Failure::new(format!("cannot open a pseudo-terminal: {error}")),
        SpawnError::Exec(error) if error.kind() != io::ErrorKind::NotFound => Failure::with_status(
            Failure::CANNOT_RUN,
            format!("cannot run {name}: {}", cause(&error)),
        ),
        SpawnError::Exec(_) => {
            let reason = match (program.is_file(), program.components().count() > 1) {
                (true, true) => "the interpreter on its first line was not found".to_owned(),
                (true, false) => {
                    format!("command not found; for the file in this folder, write ./{name}")
                }
                (false, _) => "command not found".to_owned(),
            };
            Failure::with_status(Failure::NOT_FOUND, format!("{name}: {reason}"))
        }
    }
}
