//! `tekwrap [COMMAND]`: a child on a pty.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::Command;

use super::advice;
use crate::failure::{Failure, cause};
use crate::line::{LocalCommand, TerminalKind, describe_terminal};
use crate::plots::{self, Environment, Launch, ssh};
use crate::session::Session;
use crate::settings::Settings;
use crate::sys::{SpawnError, monitor, process};

/// `is_plain` says that no option was given.
pub fn run(command: &[OsString], settings: &Settings, is_plain: bool) -> Result<u8, Failure> {
    let shell = process::users_shell();
    let (program, arguments) = command.split_first().unwrap_or((&shell, &[]));
    let session = Session::open_for_talking(&settings.for_command())?;
    let path = Path::new(program);
    let abilities = settings.plot_abilities(session.is_sure_of_pixels());
    // The tekwrap around us has the same settings, and it is the one that gets the menu's key.
    let steps_aside = session.is_nested() && is_plain && std::env::var_os("TEKWRAP").is_some();

    let mut environment = Environment::inherited();
    if !steps_aside {
        plots::announce(&mut environment, abilities);
    }
    if abilities.is_some() && !settings.has_chosen_term() {
        environment.claim("TERM", settings.term());
    }
    plots::adapt(&mut environment, path, Some(session.window_size()));
    let rewraps_prompts = !steps_aside && session.screen().rewraps_prompts();
    let prepare = |command: &mut Command| {
        describe_terminal(command, TerminalKind { term: settings.term(), rewraps_prompts });
        environment.apply_to(command);
    };

    if steps_aside {
        drop(session);
        let mut command = Command::new(program);
        prepare(command.args(arguments));
        return Err(spawn_failure(path, SpawnError::Exec(process::replace_with(command))));
    }
    let ssh_login = abilities
        .filter(|_| {
            ssh::is_ssh(path) && settings.takes_plots_over_ssh() && io::stdin().is_terminal()
        })
        .and_then(|abilities| ssh::arguments(path, arguments, abilities));
    let child = LocalCommand::spawn(
        program,
        ssh_login.as_deref().unwrap_or(arguments),
        prepare,
        session.window_size(),
        session.host_settings(),
    );
    session.run(&mut child.map_err(|error| spawn_failure(path, error))?)
}

/// Becomes the program that a launcher stands for. It returns only if that fails.
pub fn launch(Launch { name, command }: Launch) -> Failure {
    match command {
        Some(command) => spawn_failure(&name, SpawnError::Exec(process::replace_with(command))),
        None => Failure::with_status(
            Failure::NOT_FOUND,
            format!("{}: command not found", name.display()),
        ),
    }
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
