//! tekwrap, started through a link that has a plotting program's name.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::environment::Environment;
use super::gnuplot;
use super::programs::{self, IN_OCTAVE, Program};
use crate::line::reveal_multiplexer;
use crate::sys;

/// tekwrap keeps all of these from its child, so one that is set comes from something in between.
const MULTIPLEXER_SIGNS: [&str; 3] = ["TMUX", "STY", "ZELLIJ"];
const TERMINAL_SIGNS: [&str; 7] = [
    "TERM_PROGRAM",
    "XTERM_VERSION",
    "KITTY_WINDOW_ID",
    "VTE_VERSION",
    "KONSOLE_VERSION",
    "ALACRITTY_WINDOW_ID",
    "MLTERM",
];

pub struct Launch {
    pub name: PathBuf,
    /// `None` if the real program has gone.
    pub command: Option<Command>,
}

impl Launch {
    /// What this process stands for, if it is a launcher. `has_tekwrap_attached` is asked of a tmux.
    pub fn from_arguments(has_tekwrap_attached: fn() -> bool) -> Option<Self> {
        let mut arguments = std::env::args_os();
        let name = PathBuf::from(Path::new(&arguments.next()?).file_name()?);
        let program = Program::at(&name)?;
        let (mut environment, tekwrap) = (Environment::inherited(), std::env::current_exe().ok());
        // Someone may have linked a launcher into a folder of their own.
        let is_tekwrap =
            |file: &Path| tekwrap.as_ref().is_some_and(|own| sys::fs::is_same_file(own, file));
        let Some(file) = environment.find(&name).filter(|file| !is_tekwrap(file)) else {
            return Some(Self { name, command: None });
        };
        let mut command = match tekwrap
            .filter(|_| needs_own_tekwrap(&environment, program, has_tekwrap_attached))
        {
            Some(tekwrap) => {
                let mut command = Command::new(tekwrap);
                command.arg(file);
                command
            }
            None => real_command(&mut environment, program, &file, &name),
        };
        command.args(arguments);
        Some(Self { name, command: Some(command) })
    }
}

fn has_any(environment: &Environment, signs: &[&str]) -> bool {
    signs.iter().any(|name| environment.get(name).is_some())
}

/// In a multiplexer only a tekwrap in the pane gets pictures out. That takes the keyboard, and so
/// cannot be started for a program that shares it with others.
fn needs_own_tekwrap(
    environment: &Environment,
    program: Program,
    has_tekwrap_attached: fn() -> bool,
) -> bool {
    program != Program::Multiplexer
        && has_any(environment, &MULTIPLEXER_SIGNS)
        && !environment.is_users(gnuplot::VARIABLE)
        && sys::process::leads_foreground_job()
        && (environment.is_ours(gnuplot::VARIABLE) || has_tekwrap_attached())
}

fn real_command(
    environment: &mut Environment,
    program: Program,
    file: &Path,
    name: &Path,
) -> Command {
    let mut command = Command::new(file);
    sys::process::set_name(&mut command, name.as_os_str());
    // Without a terminal there is nowhere better than the pipe.
    if program == Program::Gnuplot
        && is_piped_by_octave(environment)
        && let Ok(terminal) = File::options().write(true).open(sys::fs::TERMINAL)
    {
        command.stdout(terminal);
    }
    let window = sys::stdio::window_size();
    if has_any(environment, &MULTIPLEXER_SIGNS) {
        programs::prevent_loops(environment, program);
        programs::restrict_to_text(environment, window.filter(|_| program == Program::Gnuplot));
    } else if has_any(environment, &TERMINAL_SIGNS) {
        programs::withdraw(environment);
    } else {
        programs::adapt(environment, file, window);
    }
    if program == Program::Multiplexer {
        reveal_multiplexer(&mut command);
    }
    environment.apply_to(&mut command);
    command
}

/// Octave gives gnuplot two pipes, and never reads the one that the plot would come out of.
fn is_piped_by_octave(environment: &Environment) -> bool {
    environment.is_ours(IN_OCTAVE) && sys::stdio::is_between_pipes()
}
