//! What the user may have meant by a command that cannot be run.

use std::fs::File;
use std::io::Read;

use std::path::Path;

use clap::CommandFactory;

use super::cli::Cli;
use crate::source::has_sequences;

pub fn for_command(program: &Path) -> String {
    let name = program.to_string_lossy();
    let is_bare = program.components().count() == 1;
    if name.contains("://") {
        format!("for a network line, run: tekwrap connect {name}")
    } else if name.starts_with("/dev/") || crate::sys::fs::is_device(program) {
        format!("for a serial port, run: tekwrap serial {name}")
    } else if program.is_file() && looks_drawable(program) {
        format!("to see this file, run: tekwrap show {name}")
    } else if program.is_file() && is_bare {
        format!("for the program in this folder, write ./{name}")
    } else if program.is_file() {
        "make it executable, or name the program that reads it".to_owned()
    } else if name.contains(' ') && !program.exists() {
        "leave out the quotes around the command and its arguments".to_owned()
    } else if let Some(meant) = similar_word(&name) {
        format!("did you mean tekwrap {meant}?")
    } else {
        "check its name, or see tekwrap --help".to_owned()
    }
}

fn looks_drawable(path: &Path) -> bool {
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    !start.starts_with(b"#!") && !start.starts_with(b"\x7fELF") && has_sequences(&start)
}

fn similar_word(name: &str) -> Option<String> {
    let command = Cli::command();
    let subcommands = command.get_subcommands().map(|subcommand| subcommand.get_name());
    let is_similar = |word: &&str| {
        strsim::damerau_levenshtein(&name.to_lowercase(), word.trim_start_matches('-')) <= 1
    };
    subcommands.chain(["--help", "--version"]).find(is_similar).map(str::to_owned)
}
