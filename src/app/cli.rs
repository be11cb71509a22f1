//! What can be said on the command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser};

use super::settings::{self, Choices, Settings};
use super::{connect, share};
use crate::line::Endpoint;
use crate::terminal::Emulation;

const EXAMPLES: &str = "\
Examples:
  tekwrap gnuplot                      then: set term xterm; plot sin(x)
  tekwrap ssh HOST                     plots made at the far end appear here
  tekwrap serial /dev/ttyUSB0 --baud 9600
  tekwrap render plot.tek -o plot.pdf
Ctrl-] opens the menu.";

/// Run a command, or your shell, and show its Tektronix and Sixel graphics in this terminal.
#[derive(Parser)]
#[command(version, disable_help_subcommand = true, subcommand_value_name = "SUBCOMMAND")]
#[command(subcommand_help_heading = "Subcommands")]
#[command(
    override_usage = "tekwrap [OPTIONS] [--] [COMMAND [ARG]...]\n       tekwrap [OPTIONS] SUBCOMMAND"
)]
#[command(help_template = format!("{{about}}\n\n{EXAMPLES}\n\n{{usage-heading}} {{usage}}\n\n{{all-args}}"))]
pub struct Cli {
    #[command(flatten)]
    pub options: Options,

    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,

    /// The command to wrap and its arguments [default: $SHELL]
    #[arg(trailing_var_arg = true)]
    pub command: Vec<OsString>,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Open a serial port
    Serial(connect::SerialArguments),
    /// Connect by telnet or raw TCP
    Connect(connect::ConnectArguments),
    /// Draw files or a pipe in this terminal, then exit
    Show(super::show::Arguments),
    /// Draw a captured stream into a file
    Render(super::render::Arguments),
    /// Replay files, with pause, seek and speed
    Play(super::play::Arguments),
    /// Show a Tek plot and a Sixel image
    Demo,
    /// Check what this terminal can show
    Doctor,
    /// Print the default settings file
    Config {
        /// Print where it is looked for instead
        #[arg(long)]
        path: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Manual,
}

#[derive(Args)]
pub struct Options {
    /// How to show pictures
    #[arg(long, global = true, value_name = "HOW", value_parser = one_of(settings::GRAPHICS), ignore_case = true)]
    graphics: Option<String>,

    /// The terminal to be
    #[arg(long, global = true, value_name = "NAME", value_parser = one_of(Emulation::NAMED), ignore_case = true)]
    emulate: Option<String>,

    /// Where Tek pages appear
    #[arg(long, global = true, value_parser = one_of(settings::VIEWS), ignore_case = true)]
    view: Option<String>,

    /// A fixed size for the text screen
    #[arg(long, global = true, value_name = "COLSxROWS")]
    cells: Option<String>,

    /// Colours of Tek pages
    #[arg(long, global = true, value_parser = one_of(settings::THEMES), ignore_case = true)]
    theme: Option<String>,

    /// Append the received bytes to a file
    #[arg(long, global = true, value_name = "FILE")]
    log: Option<PathBuf>,

    /// Record the session with its timing, as asciicast
    #[arg(long, global = true, value_name = "FILE")]
    record: Option<PathBuf>,

    /// Let others watch by telnet; on loopback unless given an address
    #[arg(long, global = true, value_name = "[ADDRESS:]PORT", value_parser = share::parse_address)]
    share: Option<Endpoint>,

    /// The settings file to read
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,

    /// Add a named group of settings
    #[arg(long, global = true, value_name = "NAME")]
    profile: Option<String>,

    /// Any other setting, such as tek.terminator=cr
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

impl Options {
    pub fn settings(&self) -> Result<Settings, String> {
        let mut settings = Settings::load(self.config.as_deref(), self.profile.as_deref())?;
        for assignment in &self.set {
            let (name, value) = assignment
                .split_once('=')
                .ok_or(format!("--set {assignment}: write NAME=VALUE"))?;
            settings.set(name, value)?;
        }
        let flags = [
            ("graphics", &self.graphics),
            ("emulate", &self.emulate),
            ("view", &self.view),
            ("cells", &self.cells),
            ("theme", &self.theme),
        ];
        settings.set_flags(&flags)?;
        (settings.record, settings.share) = (self.record.clone(), self.share.clone());
        settings.log = self.log.clone().or(settings.log);
        Ok(settings)
    }
}

fn one_of<T>(choices: Choices<T>) -> PossibleValuesParser {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Cli {
        Cli::try_parse_from(["tekwrap", "--config", "/dev/null"].into_iter().chain(line.split(' ')))
            .unwrap()
    }

    #[test]
    fn everything_after_the_command_belongs_to_it() {
        let cli = parse("--graphics sixel ls --theme dark demo -- -l");
        assert_eq!(cli.command, ["ls", "--theme", "dark", "demo", "--", "-l"]);
        assert_eq!(cli.options.settings().unwrap().preferences().theme, None);
    }

    #[test]
    fn two_dashes_wrap_a_program_named_like_a_subcommand() {
        assert_eq!(parse("-- demo").command, ["demo"]);
    }

    #[test]
    fn options_may_come_before_or_after_a_subcommand() {
        for line in ["--graphics kitty demo", "demo --graphics kitty"] {
            let cli = parse(line);
            assert!(matches!(cli.subcommand, Some(Subcommand::Demo)));
            assert_eq!(
                cli.options.settings().unwrap().preferences().graphics,
                Some(crate::host::Graphics::Kitty)
            );
        }
    }
}
