//! `tekwrap manual` and `tekwrap completions`, both made from the command line's definition.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::cli::Cli;
use super::{Failure, files};

/// One page, with a section for each subcommand's own options.
pub fn print_manual() -> Result<u8, Failure> {
    let (command, mut page) = (Cli::command(), Vec::new());
    let mut write = || {
        let man = Man::new(command.clone());
        man.render_title(&mut page)?;
        man.render_name_section(&mut page)?;
        man.render_synopsis_section(&mut page)?;
        man.render_description_section(&mut page)?;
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
    page.extend(b".SH KEYS\nCtrl-] opens a menu that lists its keys.\n");
    page.extend(b".SH FILES\n.TP\n~/.config/tekwrap/config.toml\nThe settings, which \\fBtekwrap config\\fR lists.\n");
    files::print(&page)
}

pub fn print_completions(shell: Shell) -> Result<u8, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "tekwrap", &mut script);
    files::print(&script)
}
