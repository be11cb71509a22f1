//! Tells programs of curly and coloured underlines, which terminfo's `xterm-256color` lacks.
//!
//! `TERM` keeps that name, because every machine at the end of an ssh knows it.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::plots::state;
use crate::vt::UNDERLINE_CAPABILITIES;

const VARIABLE: &str = "TERMINFO_DIRS";
/// The empty entry stands for ncurses' own folders. Neovim's reader needs them spelt out.
const USUAL_FOLDERS: &str = ":/etc/terminfo:/lib/terminfo:/usr/share/terminfo";

/// Puts a copy of the entry for `term` in front of the system's. It needs `infocmp` and `tic` once.
pub fn describe_underlines(command: &mut Command, term: &str) {
    let key = (term, UNDERLINE_CAPABILITIES);
    let Some(ours) = state::folder("terminfo", key, |folder| compile(term, folder)) else { return };
    let others = std::env::var_os(VARIABLE).unwrap_or(USUAL_FOLDERS.into());
    let others = std::env::split_paths(&others).filter(|folder| *folder != ours);
    let folders = std::env::join_paths([ours.clone()].into_iter().chain(others));
    command.envs(folders.map(|folders| (VARIABLE, folders)));
}

fn compile(term: &str, folder: &Path) -> io::Result<()> {
    let mut entry = run(Command::new("infocmp").args(["-x", term]))?;
    for (name, value) in UNDERLINE_CAPABILITIES {
        entry.extend(format!("\t{name}={},\n", value.replace('\x1b', r"\E")).bytes());
    }
    let source = folder.join("source");
    std::fs::write(&source, entry)?;
    run(Command::new("tic").args(["-x", "-o"]).arg(folder).arg(source)).map(drop)
}

fn run(command: &mut Command) -> io::Result<Vec<u8>> {
    let output = command.stdin(Stdio::null()).output()?;
    if output.status.success() { Ok(output.stdout) } else { Err(io::ErrorKind::Other.into()) }
}
