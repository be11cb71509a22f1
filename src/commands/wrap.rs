//! `tekwrap [COMMAND]`: a child on a pty.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, Stdio};

use super::advice;
use super::cli::{Cli, Options};
use crate::failure::{Failure, cause, notify};
use crate::line::{Connection, LocalCommand, TerminalKind, describe_terminal};
use crate::plots::{self, Environment, Launch, ssh};
use crate::session::Session;
use crate::settings::Settings;
use crate::shell::{self, Integration};
use crate::sys::{Pty, Reach, Signal, SpawnError, monitor, process, signals, stdio};

/// What to run.
pub struct Child {
    program: OsString,
    arguments: Vec<OsString>,
    is_users_shell: bool,
}

impl Child {
    /// `command`, or else the user's shell with `for_shell`.
    pub fn new(command: &[OsString], for_shell: &[OsString], settings: &Settings) -> Self {
        let (program, arguments) = match command.split_first() {
            Some((program, arguments)) => (program.clone(), arguments),
            None => (shell::find(settings.shell.as_deref()), for_shell),
        };
        Self { program, arguments: arguments.to_vec(), is_users_shell: command.is_empty() }
    }

    fn is_login_bash(&self) -> bool {
        let has = |flag: &str| self.arguments.iter().any(|word| word == flag);
        Path::new(&self.program).ends_with("bash") && (has("-l") || has("--login")) && !has("-c")
    }

    fn prepare(&self, command: &mut Command) {
        if self.is_users_shell {
            shell::prepare(command, &self.program);
        }
        // A shell that is to prompt would not, with its errors redirected.
        let only_prompts = self.is_users_shell && !self.arguments.iter().any(|word| word == "-c");
        if !only_prompts && stdio::are_errors_redirected() {
            command.stderr(Stdio::inherit());
        }
    }

    /// Becomes the child. It returns only if that fails.
    fn replace_us(&self, prepare: impl FnOnce(&mut Command)) -> Failure {
        let mut command = Command::new(&self.program);
        prepare(command.args(&self.arguments));
        spawn_failure(Path::new(&self.program), SpawnError::Exec(process::replace_with(command)))
    }
}

/// For those who take us for the user's shell.
pub fn run_as_shell(cli: &Cli) -> Result<u8, Failure> {
    // A mistake in the settings must not lock the user out.
    let settings = cli.options.settings().unwrap_or_else(|error| {
        notify(format!("{error}; going on with the defaults"));
        Settings::default()
    });
    let child = Child::new(&[], &cli.shell.arguments(), &settings);
    // scp, rsync and git send their data through a shell, and none of it may change.
    if !(io::stdin().is_terminal() && io::stdout().is_terminal())
        && cli.options == Options::default()
    {
        return Err(child.replace_us(|command| child.prepare(command)));
    }
    run(&child, &settings, &cli.options)
}

pub fn run(child: &Child, settings: &Settings, options: &Options) -> Result<u8, Failure> {
    let mut session = Session::open_for_talking(&settings.for_command())?;
    let Child { program, arguments, .. } = child;
    let path = Path::new(program);
    let abilities = settings
        .plot_abilities(session.is_sure_of_pixels())
        .filter(|_| Pty::carries_pictures_of(program));
    // The tekwrap around us has the same settings, and it is the one that gets the menu's key.
    let steps_aside = session.is_nested()
        && *options == Options::default()
        && std::env::var_os("TEKWRAP").is_some();

    let mut environment = Environment::inherited();
    if !steps_aside {
        plots::announce(&mut environment, abilities);
    }
    if abilities.is_some() && !settings.has_chosen_term() {
        environment.claim("TERM", settings.term());
    }
    plots::adapt(&mut environment, path, Some(session.window_size()));
    if child.is_login_bash() {
        plots::keep_launchers_through_login(&mut environment);
    }
    let rewraps_prompts = !steps_aside && session.screen().rewraps_prompts();
    let prepare = |command: &mut Command| {
        describe_terminal(command, TerminalKind { term: settings.term(), rewraps_prompts });
        environment.apply_to(command);
        child.prepare(command);
    };
    if steps_aside {
        drop(session);
        return Err(child.replace_us(prepare));
    }

    let is_typed_to = io::stdin().is_terminal();
    let (size, is_ssh) = (session.window_size(), ssh::is_ssh(path) && is_typed_to);
    let is_piped_ssh = is_ssh && Pty::uses_pipes_for(program);
    let login = ssh::Login {
        abilities: abilities.filter(|_| settings.takes_plots_over_ssh()),
        size: abilities.and(Some(size)).filter(|_| is_piped_ssh),
    };
    let ssh_login = is_ssh.then(|| ssh::arguments(path, arguments, login, is_piped_ssh)).flatten();
    let integration = (settings.loads_shell_integration && settings.is_xterm_like() && is_typed_to)
        .then(|| Integration::of(program, arguments))
        .flatten();
    let changed_arguments = ssh_login.as_ref().or(integration.as_ref().map(|its| &its.arguments));
    let has_underlines = settings.is_xterm_like() && session.may_show_curly_underlines();
    let prepare = |command: &mut Command| {
        prepare(command);
        command.envs(integration.iter().flat_map(|its| its.variables.clone()));
        if has_underlines {
            shell::describe_underlines(command, settings.term());
        }
    };
    let arguments = changed_arguments.unwrap_or(arguments);
    let spawn =
        |host_settings| LocalCommand::spawn(program, arguments, prepare, size, host_settings);
    // Without a terminal of its own, ssh asks for the password on the user's.
    let spawned =
        if is_piped_ssh { session.lend_to(|| spawn(None)) } else { spawn(session.host_settings()) };
    let mut line = spawned.map_err(|error| spawn_failure(path, error))?;
    let status = session.run(&mut line)?;
    if status == Signal::Interrupt.exit_status() {
        pass_interrupt_on(&mut line);
    }
    Ok(status)
}

/// Dies as the child did, or as we were told to. It returns if the child only exited.
fn pass_interrupt_on(line: &mut LocalCommand) {
    let was_for_us = line.exit_status().is_none();
    if let Some(reach) = line.fatal_interrupt().or(was_for_us.then_some(Reach::Process)) {
        signals::die_of_interrupt(reach);
    }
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
