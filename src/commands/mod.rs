//! The command line and one file for each subcommand.

mod advice;
mod cli;
mod config;
mod connect;
mod demo;
mod doctor;
mod manual;
mod piped;
mod play;
mod remote_setup;
mod render;
mod show;
mod wrap;

use std::process::ExitCode;

use crate::failure::{self, Failure};
use crate::files;
use crate::host::{filter_script, has_tekwrap_attached};
use crate::plots::Launch;
use crate::settings::Settings;
use crate::sys::{self, monitor};
use cli::{Cli, ShellOptions, Subcommand};
use wrap::Child;

pub fn main() -> ExitCode {
    if let Some(launch) = Launch::from_arguments(has_tekwrap_attached) {
        return ExitCode::from(wrap::launch(launch).report());
    }
    sys::process::prepare();
    failure::hold_panic_messages();
    let result = std::panic::catch_unwind(|| match monitor::monitored_command() {
        Some(command) => wrap::run_monitor(&command),
        None => run(Cli::from_arguments()),
    })
    .unwrap_or_else(|_| Err(Failure::from_panic()));
    sys::process::finish();
    ExitCode::from(result.unwrap_or_else(Failure::report))
}

fn run(cli: Cli) -> Result<u8, Failure> {
    cli.check_keeping()?;
    // Read only where they are needed, so that `config` still works when they are wrong.
    let settings = || cli.options.settings().map_err(Failure::usage);
    match &cli.subcommand {
        None if cli.shell != ShellOptions::default() => wrap::run_as_shell(&cli),
        None => match (settings()?, &cli.command[..]) {
            (ref settings @ Settings { address: Some(ref address), .. }, []) => {
                connect::run_address(address, settings)
            }
            (settings, []) if piped::is_for_showing().unwrap_or(false) => {
                show::run(&show::Arguments { files: vec!["-".into()] }, &settings)
            }
            (settings, command) => {
                wrap::run(&Child::new(command, &[], &settings), &settings, &cli.options)
            }
        },
        Some(Subcommand::Serial(arguments)) => connect::run_serial(arguments, settings()?),
        Some(Subcommand::Connect(arguments)) => connect::run_network(arguments, &settings()?),
        Some(Subcommand::Render(arguments)) => render::run(arguments, &settings()?).map(|()| 0),
        Some(Subcommand::Play(arguments)) => play::run(arguments, &settings()?),
        Some(Subcommand::Demo) => demo::run(&settings()?.without_line()),
        Some(Subcommand::Doctor) => doctor::run(&settings()?.without_line()),
        Some(Subcommand::Completions { shell }) => manual::print_completions(*shell),
        Some(Subcommand::RemoteSetup(arguments)) => remote_setup::run(arguments),
        Some(Subcommand::RemoteFilter) => files::print(filter_script().as_bytes()),
        Some(Subcommand::Manual) => manual::print_manual(),
        Some(Subcommand::Config { check: true, .. }) => config::check(&cli.options),
        Some(Subcommand::Config { path: true, .. }) => config::print_path(),
        Some(Subcommand::Config { .. }) => config::print_default(),
        Some(Subcommand::Show(arguments)) => show::run(arguments, &settings()?),
    }
}
