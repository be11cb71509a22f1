//! What can be said on the command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, Args, Command, CommandFactory, FromArgMatches, Parser};

use super::connect;
use crate::failure::Failure;
use crate::line::Endpoint;
use crate::plots::Plots;
use crate::settings::{self, Choices, SettingError, Settings};
use crate::terminal::Emulation;

pub const EXAMPLES: &str = "  \
  tekwrap gnuplot                 then: plot sin(x)
  tekwrap --plots auto ssh HOST   plot there; remote-setup HOST makes it last
  tekwrap serial DEVICE --baud N  open a serial port
  tekwrap connect telnet://HOST   or tcp://HOST:PORT
  tekwrap show FILE...            draw files here; play replays them
  tekwrap render FILE -o OUT      write png, svg, pdf, tif, gif, html, txt, ans
  tekwrap demo | doctor | config | manual | completions SHELL | remote-filter
";
/// Laid out by hand to fit 80x24. A test holds it to the definitions below.
const OPTIONS: &str = "  \
  --graphics HOW       auto, kitty, sixel, iterm2, or in characters: octants,
                       sextants, braille, blocks, ascii
  --plots KIND         what programs should draw: auto, vectors, pixels, off
  --emulate NAME       vt320 (default), vt52, vt100, vt102, vt220, vt340,
                       vt420, vt520, h19, ansi, kermit, tek4010, tek4014, ards
  --view VIEW          where Tek pages appear: auto, inline, full
  --theme THEME        their colours: auto, light, dark, green, tube
  --cells COLSxROWS    fix the size of the text screen
  --log FILE           keep the received bytes; --record FILE also times them
  --save-pictures DIR  collect the pictures; --share PORT lets others watch
  --set NAME=VALUE     any other setting; also --config FILE, --profile NAME
  -l, --login, -c LINE as for a shell; also --version and [SUBCOMMAND] --help
";

/// Run a command or shell, and show its Tek, ReGIS, Sixel, Kitty and iTerm2 plots
#[derive(Parser)]
#[command(version, disable_help_subcommand = true, subcommand_value_name = "SUBCOMMAND")]
#[command(max_term_width = 80, override_usage = "tekwrap [OPTIONS] [--] [COMMAND [ARG...]]")]
#[command(help_template = format!(
    "{{about}}\n\n{EXAMPLES}\n{{usage-heading}} {{usage}}    Ctrl-] opens the menu\n{OPTIONS}"
))]
pub struct Cli {
    #[command(flatten)]
    pub options: Options,

    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,

    #[command(flatten)]
    pub shell: ShellOptions,

    /// The command to wrap and its arguments [default: $SHELL]
    #[arg(trailing_var_arg = true)]
    pub command: Vec<OsString>,
}

impl Cli {
    /// Exits after printing help or a mistake.
    pub fn from_arguments() -> Self {
        let parsed = Self::brief_command().try_get_matches();
        let mut cli = parsed.and_then(|matches| Self::from_arg_matches(&matches)).unwrap_or_else(
            |mut error| {
                // This replaces clap's advice to write `--`, which is seldom what was meant.
                if matches!(
                    error.kind(),
                    ErrorKind::UnknownArgument | ErrorKind::MissingRequiredArgument
                ) {
                    let example = std::env::args_os().find_map(|word| example_of(word.to_str()?));
                    let tips = example.map(|example| format!("for example: {example}").into());
                    error.insert(
                        ContextKind::Suggested,
                        ContextValue::StyledStrs(Vec::from_iter(tips)),
                    );
                }
                error.exit()
            },
        );
        // This is how `login` and tmux ask for a login shell.
        let name = std::env::args_os().next().unwrap_or_default();
        cli.shell.login |= name.as_encoded_bytes().starts_with(b"-") && cli.command.is_empty();
        cli
    }

    /// Only a live session can be logged or recorded, and whoever asks for that counts on it.
    pub fn check_keeping(&self) -> Result<(), Failure> {
        let Options { log, record, share, save_pictures, .. } = &self.options;
        let is_shared = share.is_some() && !matches!(self.subcommand, Some(Subcommand::Play(_)));
        let asked = [
            ("--log", log.is_some()),
            ("--record", record.is_some()),
            ("--share", is_shared),
            ("--save-pictures", save_pictures.is_some()),
        ];
        match (&self.subcommand, asked.into_iter().find(|&(_, is_asked)| is_asked)) {
            (None | Some(Subcommand::Serial(_) | Subcommand::Connect(_)), _) | (_, None) => Ok(()),
            (_, Some((flag, _))) => Err(Failure::usage(format!(
                "{flag} is for a command, serial or connect; leave it out"
            ))),
        }
    }

    /// A subcommand's help leaves out the options that all share.
    fn brief_command() -> Command {
        let hide_shared = |argument: Arg| {
            let is_shared = argument.is_global_set();
            argument.hide(is_shared)
        };
        Self::command().mut_args(hide_shared).mut_subcommands(|subcommand| {
            let Some(example) = example_of(subcommand.get_name()) else { return subcommand };
            subcommand.after_help(format!(
                "Example: {example}\nMost options in tekwrap --help may be given too."
            ))
        })
    }
}

fn example_of(subcommand: &str) -> Option<&'static str> {
    Some(match subcommand {
        "serial" => "tekwrap serial /dev/ttyUSB0 --baud 9600",
        "connect" => "tekwrap connect telnet://localhost:2323",
        "show" => "cat plot.tek | tekwrap show -",
        "remote-setup" => "tekwrap remote-setup user@host",
        "render" => "tekwrap render plot.tek -o plot.pdf",
        "play" => "tekwrap play plot.tek --baud 1200",
        _ => return None,
    })
}

/// Those that `login`, sshd, tmux and editors give to a shell.
#[derive(Args, Default, PartialEq)]
pub struct ShellOptions {
    /// Run your shell as a login shell
    #[arg(short, long, conflicts_with = "command")]
    login: bool,
    /// Run your shell as an interactive one
    #[arg(short, conflicts_with = "command")]
    interactive: bool,
    /// Have your shell stop at an error
    #[arg(short = 'e', conflicts_with = "command", hide = true)]
    stops_at_error: bool,
    /// Have your shell read commands from its input
    #[arg(short = 's', conflicts_with = "command", hide = true)]
    reads_input: bool,
    /// Have your shell trace its commands
    #[arg(short = 'x', conflicts_with = "command", hide = true)]
    traces: bool,
    /// Have your shell run a command line
    #[arg(short = 'c', value_name = "LINE", num_args = 1.., allow_hyphen_values = true)]
    line: Vec<OsString>,
}

impl ShellOptions {
    pub fn arguments(&self) -> Vec<OsString> {
        let flags = [
            ("-l", self.login),
            ("-i", self.interactive),
            ("-e", self.stops_at_error),
            ("-s", self.reads_input),
            ("-x", self.traces),
            ("-c", !self.line.is_empty()),
        ];
        let given =
            flags.into_iter().filter(|&(_, is_given)| is_given).map(|(flag, _)| flag.into());
        given.chain(self.line.iter().cloned()).collect()
    }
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
    /// Show a Tek plot, a ReGIS chart and a Sixel image
    Demo,
    /// Check what this terminal can show
    Doctor,
    /// Print the default settings file
    Config {
        /// Print where it is looked for instead
        #[arg(long)]
        path: bool,
        /// Read your settings and every profile instead, and name the first mistake
        #[arg(long, conflicts_with = "path")]
        check: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Make plots work at every login to a host
    RemoteSetup(super::remote_setup::Arguments),
    /// Print a shell script that shows a plot through tmux or screen
    RemoteFilter,
    /// Print the man page
    Manual,
}

#[derive(Args, Default, PartialEq)]
pub struct Options {
    /// How to show pictures
    #[arg(long, global = true, value_name = "HOW", value_parser = one_of(settings::GRAPHICS), ignore_case = true)]
    graphics: Option<String>,

    /// What plotting programs are told to draw; with ssh, also at the far end
    #[arg(long, global = true, value_name = "KIND", value_parser = one_of(Plots::NAMED), ignore_case = true)]
    plots: Option<String>,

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

    /// Write each finished picture into a folder, numbered
    #[arg(long, global = true, value_name = "DIR")]
    save_pictures: Option<PathBuf>,

    /// Record the session with its timing, as asciicast
    #[arg(long, global = true, value_name = "FILE")]
    record: Option<PathBuf>,

    /// Let others watch by telnet; on loopback unless given an address
    #[arg(long, global = true, value_name = "[ADDRESS:]PORT", value_parser = Endpoint::parse_local)]
    share: Option<Endpoint>,

    /// The settings file to read
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,

    /// Add a named group of settings
    #[arg(long, global = true, value_name = "NAME")]
    profile: Option<String>,

    /// Any other setting, such as tek.terminator=cr
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

impl Options {
    pub fn settings(&self) -> Result<Settings, SettingError> {
        let mut settings = Settings::load(self.config.as_deref(), self.profile.as_deref())?;
        for assignment in &self.set {
            let (name, value) = assignment
                .split_once('=')
                .ok_or_else(|| SettingError::NoValue(assignment.clone()))?;
            settings.override_with(name, value)?;
        }
        let flags = [
            ("graphics", &self.graphics),
            ("plots", &self.plots),
            ("emulate", &self.emulate),
            ("view", &self.view),
            ("cells", &self.cells),
            ("theme", &self.theme),
        ];
        settings.set_flags(&flags)?;
        settings.record = self.record.clone();
        settings.share = self.share.clone();
        settings.save_pictures = self.save_pictures.clone().or(settings.save_pictures);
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
    fn every_help_fits_a_small_screen_and_the_first_names_everything() {
        let mut command = Cli::brief_command();
        command.build();
        for command in command.get_subcommands().chain([&command]) {
            let help = command.clone().render_help().to_string();
            assert!(
                help.lines().count() < 24 && help.lines().all(|line| line.len() <= 80),
                "{help}"
            );
        }
        let help = command.render_help().to_string();
        let flags = command
            .get_arguments()
            .filter_map(|argument| Some(format!("--{}", argument.get_long()?)));
        let values = command.get_arguments().flat_map(|argument| argument.get_possible_values());
        let names = command.get_subcommands().map(|subcommand| subcommand.get_name().to_owned());
        for word in flags.chain(values.map(|value| value.get_name().to_owned())).chain(names) {
            assert!(help.contains(&word), "{word}");
        }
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
