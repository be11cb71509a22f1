//! `tekwrap play`: files drawn as they once arrived, with the controls of a video player.

use std::io::{self, IsTerminal};
use std::num::NonZeroU32;
use std::path::PathBuf;

use crate::failure::Failure;
use crate::session::{self, Playlist};
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    /// Tek, ReGIS, Sixel, VT animations, ANSI art or recordings; - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The speed of the line [default: 9600, or a recording's own pace]
    #[arg(short, long, value_name = "N")]
    baud: Option<NonZeroU32>,

    /// The timing file that script wrote beside the first FILE
    #[arg(long, value_name = "FILE")]
    timing: Option<PathBuf>,
    /// Exit at the end of the last file
    #[arg(long)]
    exit: bool,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<u8, Failure> {
    if !io::stdout().is_terminal() {
        return Err(Failure::new(
            "play needs a terminal; tekwrap show writes to a pipe, and tekwrap render to a file",
        ));
    }
    let Arguments { files, baud, timing, exit } = arguments;
    session::play(
        Playlist { files, timing: timing.as_deref(), baud: *baud, exits_at_end: *exit },
        settings,
    )
}
