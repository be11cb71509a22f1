//! The command line and one file for each subcommand.

mod advice;
mod cli;
mod connect;
mod demo;
mod doctor;
mod failure;
mod files;
mod hint;
mod inbound;
mod log;
mod manual;
mod piped;
mod play;
mod printer;
mod record;
mod render;
mod save;
mod session;
mod settings;
mod share;
mod show;
mod source;
mod upload;
mod wrap;

use std::process::ExitCode;

use crate::line::monitor;
use cli::{Cli, Options, Subcommand};
use failure::Failure;
pub use settings::Settings;
#[cfg(any(test, fuzzing))]
pub use source::{Replay, Source};

pub fn main() -> ExitCode {
    // glibc reserves 64 MB for each thread's own heap, which counts against `ulimit -v`.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a parameter, and no other thread exists yet.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    session::unblock_signals();
    failure::hold_panic_messages();
    let result = std::panic::catch_unwind(|| match monitor::monitored_command() {
        Some(command) => wrap::run_monitor(&command),
        None => run(Cli::from_arguments()),
    })
    .unwrap_or_else(|_| Err(Failure::from_panic()));
    ExitCode::from(result.unwrap_or_else(Failure::report))
}

fn run(cli: Cli) -> Result<u8, Failure> {
    cli.check_keeping()?;
    // Read only where they are needed, so that `config` still works when they are wrong.
    let settings = || cli.options.settings().map_err(Failure::usage);
    match &cli.subcommand {
        None => match (settings()?, &cli.command[..]) {
            (ref settings @ Settings { address: Some(ref address), .. }, []) => {
                connect::run_address(address, settings)
            }
            (settings, []) if piped::is_for_showing().unwrap_or(false) => {
                show::run(&show::Arguments { files: vec!["-".into()] }, &settings)
            }
            (settings, command) => wrap::run(command, &settings, cli.options == Options::default()),
        },
        Some(Subcommand::Serial(arguments)) => connect::run_serial(arguments, settings()?),
        Some(Subcommand::Connect(arguments)) => connect::run_network(arguments, &settings()?),
        Some(Subcommand::Render(arguments)) => render::run(arguments, &settings()?).map(|()| 0),
        Some(Subcommand::Play(arguments)) => play::run(arguments, &settings()?),
        Some(Subcommand::Demo) => demo::run(&settings()?.without_line()),
        Some(Subcommand::Doctor) => doctor::run(&settings()?.without_line()),
        Some(Subcommand::Completions { shell }) => manual::print_completions(*shell),
        Some(Subcommand::Manual) => manual::print_manual(),
        Some(Subcommand::Config { path: false }) => files::print(settings::DEFAULT_FILE.as_bytes()),
        Some(Subcommand::Config { path: true }) => {
            let path = settings::default_path()
                .ok_or(Failure::new("there is no home folder; use --config FILE"))?;
            files::print(format!("{}\n", path.display()).as_bytes())
        }
        Some(Subcommand::Show(arguments)) => show::run(arguments, &settings()?),
    }
}
