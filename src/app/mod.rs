//! The command line and one file for each subcommand.

mod cli;
mod demo;
mod doctor;
mod failure;
mod files;
mod printer;
mod render;
mod save;
mod session;
mod settings;
mod show;
mod source;
mod wrap;

use std::process::ExitCode;

use clap::Parser;

use crate::line::monitor;
use cli::{Cli, Subcommand};
use failure::Failure;

pub fn main() -> ExitCode {
    failure::hold_panic_messages();
    let result = std::panic::catch_unwind(|| match monitor::monitored_command() {
        Some(command) => wrap::run_monitor(&command),
        None => run(Cli::parse()),
    })
    .unwrap_or_else(|_| Err(Failure::from_panic()));
    ExitCode::from(result.unwrap_or_else(Failure::report))
}

fn run(cli: Cli) -> Result<u8, Failure> {
    let settings =
        cli.options.settings().map_err(|message| Failure::with_status(Failure::USAGE, message))?;
    match cli.subcommand {
        None => wrap::run(&cli.command, &settings),
        Some(Subcommand::Show(arguments)) => show::run(&arguments, &settings),
        Some(Subcommand::Render(arguments)) => render::run(&arguments, &settings).map(|()| 0),
        Some(Subcommand::Demo) => demo::run(&settings),
        Some(Subcommand::Doctor) => doctor::run(&settings),
    }
}
