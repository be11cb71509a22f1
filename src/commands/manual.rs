//! `tekwrap manual` and `tekwrap completions`, both made from the command line's definition.

use std::io::{self, IsTerminal};

use clap::{Arg, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::cli::{Cli, EXAMPLES};
use crate::failure::{Failure, notify};
use crate::files;

const DESCRIPTION: &str = "tekwrap emulates a VT320 inside your terminal, switches to a Tektronix \
    4010/4014 when the stream asks for it, and decodes ReGIS, Sixel, Kitty and iTerm2 images. \
    Pictures appear among the text, as Kitty, Sixel or iTerm2 images where the terminal has them, \
    and as characters where it does not.";
const CLOSING_SECTIONS: &str = r".SH KEYS
Ctrl-] opens a menu that lists its keys. Ctrl-] v shows the plot full screen, to zoom and save it,
and Ctrl-] x exits.
.SH EXIT STATUS
That of COMMAND, or 128 + N if signal N ended it. Otherwise 1 if a file, a line or the terminal could
not be used, 2 for a wrong option or setting, 126 if COMMAND cannot be run and 127 if it was not found.
.SH ENVIRONMENT
The default COMMAND is SHELL, or the shell of your account if SHELL is tekwrap.
COMMAND gets the TERM of the emulation, and TEKWRAP set to the version.
Unless \fB\-\-plots\fR is off, it also gets GNUTERM, PGPLOT_DEV, PLPLOT_DEV and MPLBACKEND, where you
have not set them, and a folder of launchers at the front of PATH.
.SH FILES
.TP
\(ti/.config/tekwrap/config.toml
The settings, which \fBtekwrap config\fR lists.
.TP
\(ti/.local/state/tekwrap/hint-seen
Exists once the hint that comes with the first plot has been seen.
.TP
\(ti/.local/state/tekwrap/plots
The launchers and other helpers. It may be deleted at any time.
.TP
\(ti/.cache/tekwrap/spool
The latest pictures made in tmux or screen, for a terminal that attaches later.
";

/// One page, with a section for each subcommand's own options.
pub fn print_manual() -> Result<u8, Failure> {
    let (command, mut page) =
        (Cli::command().long_about(DESCRIPTION).mut_args(with_values_in_a_line), Vec::new());
    let mut write = || {
        let man = Man::new(command.clone());
        man.render_title(&mut page)?;
        man.render_name_section(&mut page)?;
        man.render_synopsis_section(&mut page)?;
        man.render_description_section(&mut page)?;
        page.extend(format!(".SH EXAMPLES\n.nf\n{}.fi\n", EXAMPLES.replace('-', r"\-")).bytes());
        man.render_options_section(&mut page)?;
        for subcommand in command.get_subcommands() {
            let (name, mut options) = (subcommand.get_name().to_uppercase(), Vec::new());
            Man::new(subcommand.clone().disable_help_flag(true))
                .render_options_section(&mut options)?;
            let options = String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", "");
            page.extend(
                format!(
                    ".SH \"TEKWRAP {name}\"\n{}.\n{options}",
                    subcommand.get_about().unwrap_or_default()
                )
                .bytes(),
            );
        }
        Ok(())
    };
    write().map_err(|error| Failure::io("cannot make the manual", &error))?;
    page.extend(CLOSING_SECTIONS.bytes());
    let status = files::print(&page)?;
    if io::stdout().is_terminal() {
        notify("that is the page's source; to read it, run: tekwrap manual | man -l -");
    }
    Ok(status)
}

/// Otherwise each value would get a paragraph.
fn with_values_in_a_line(argument: Arg) -> Arg {
    let values: Vec<_> =
        argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    match argument.get_help().filter(|_| !values.is_empty() && argument.get_action().takes_values())
    {
        Some(help) => {
            let help = format!("{help}: {}", values.join(", "));
            argument.help(help).hide_possible_values(true)
        }
        None => argument,
    }
}

pub fn print_completions(shell: Shell) -> Result<u8, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "tekwrap", &mut script);
    files::print(&script)
}
