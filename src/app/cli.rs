//! What can be said on the command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

use crate::host::{Graphics, Preferences};
use crate::picture::{PixelSize, Theme};
use crate::vt::Size;

const EXAMPLES: &str = "\
Examples:
  tekwrap gnuplot                      then: set term xterm; plot sin(x)
  tekwrap ssh HOST                     plots made at the far end appear here
  tekwrap render plot.tek -o plot.png";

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
    /// Draw a captured stream into a file
    Render(RenderArguments),
    /// Show a Tek plot and a Sixel image
    Demo,
}

#[derive(Args)]
pub struct Options {
    /// How to show pictures
    #[arg(long, global = true, value_name = "HOW", default_value = "auto", ignore_case = true)]
    graphics: GraphicsChoice,

    /// Colours of Tek pages; auto takes the terminal's
    #[arg(long, global = true, default_value = "auto", ignore_case = true)]
    theme: ThemeChoice,
}

#[derive(Args)]
pub struct RenderArguments {
    /// The stream, or - for standard input
    pub file: PathBuf,

    /// The file to write: .png for the picture, .txt for the text screen
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,

    /// Size of the picture in pixels [default: 1024x780 for a Tek page]
    #[arg(long, value_name = "WxH", value_parser = parse_pixels)]
    pub size: Option<PixelSize>,

    /// Size of the text screen [default: 80x24]
    #[arg(long, value_name = "COLSxROWS", value_parser = parse_cells)]
    pub cells: Option<Size>,
}

#[derive(Clone, Copy, ValueEnum)]
enum GraphicsChoice {
    Auto,
    Kitty,
    Sixel,
    Iterm2,
    Braille,
    Blocks,
    Ascii,
}

#[derive(Clone, Copy, ValueEnum)]
enum ThemeChoice {
    Auto,
    Light,
    Dark,
    Green,
}

impl Options {
    pub fn preferences(&self) -> Preferences {
        let graphics = match self.graphics {
            GraphicsChoice::Auto => None,
            GraphicsChoice::Kitty => Some(Graphics::Kitty),
            GraphicsChoice::Sixel => Some(Graphics::Sixel),
            GraphicsChoice::Iterm2 => Some(Graphics::Iterm2),
            GraphicsChoice::Braille => Some(Graphics::Braille),
            GraphicsChoice::Blocks => Some(Graphics::Blocks),
            GraphicsChoice::Ascii => Some(Graphics::Ascii),
        };
        let theme = match self.theme {
            ThemeChoice::Auto => None,
            ThemeChoice::Light => Some(Theme::LIGHT),
            ThemeChoice::Dark => Some(Theme::DARK),
            ThemeChoice::Green => Some(Theme::GREEN),
        };
        Preferences { graphics, theme }
    }
}

fn parse_pixels(text: &str) -> Result<PixelSize, String> {
    parse_pair(text, crate::sixel::MAX_SIDE, "1024x780")
        .map(|(width, height)| PixelSize::new(width, height))
}

fn parse_cells(text: &str) -> Result<Size, String> {
    parse_pair(text, Size::MAX_SIDE, "80x24").map(|(cols, rows)| Size::new(cols, rows))
}

fn parse_pair(text: &str, max: usize, example: &str) -> Result<(usize, usize), String> {
    let number = |text: &str| text.trim().parse().ok().filter(|number| (1..=max).contains(number));
    let pair = text
        .split_once(['x', 'X', '×'])
        .and_then(|(first, second)| number(first).zip(number(second)));
    pair.ok_or_else(|| format!("expected two numbers from 1 to {max}, such as {example}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Cli {
        Cli::try_parse_from(["tekwrap"].into_iter().chain(line.split(' '))).unwrap()
    }

    #[test]
    fn everything_after_the_command_belongs_to_it() {
        let cli = parse("--graphics sixel ls --theme dark demo -- -l");
        assert_eq!(cli.command, ["ls", "--theme", "dark", "demo", "--", "-l"]);
        assert_eq!(cli.options.preferences().theme, None);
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
            assert_eq!(cli.options.preferences().graphics, Some(Graphics::Kitty));
        }
    }
}
