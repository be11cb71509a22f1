//! The user's shell: which it is, and what it needs to behave as it does without us.

mod integration;
mod terminfo;

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

pub use integration::{Integration, advice};
pub use terminfo::describe_underlines;

use crate::failure::notify;
use crate::sys;

/// How many tekwraps above this one have started the user's shell.
const DEPTH: &str = "TEKWRAP_SHELLS";
/// No user nests so many. A start-up file that runs tekwrap would go on for ever.
const MAX_DEPTH: u8 = 8;

/// The first of `chosen`, `$SHELL` and the account's shell that is not tekwrap.
pub fn find(chosen: Option<&Path>) -> OsString {
    let last_resort = sys::process::default_shell();
    if depth() >= MAX_DEPTH {
        notify(format!(
            "your shell starts tekwrap again and again, so this is {}; \
             start it only if $TEKWRAP is empty",
            last_resort.display()
        ));
        return last_resort;
    }
    let is_usable = |shell: &OsString| !shell.is_empty() && !is_tekwrap(shell);
    let named = chosen.map(OsString::from).filter(is_usable);
    match (named, std::env::var_os("SHELL").filter(|shell| !shell.is_empty())) {
        (Some(shell), _) => shell,
        (None, None) => last_resort,
        (None, Some(shell)) if is_usable(&shell) => shell,
        (None, Some(_)) => sys::process::login_shell().filter(is_usable).unwrap_or_else(|| {
            if Path::new("/bin/bash").exists() { "/bin/bash".into() } else { last_resort }
        }),
    }
}

/// `command` runs `shell`, which [`find`] gave.
pub fn prepare(command: &mut Command, shell: &OsStr) {
    command.env(DEPTH, depth().saturating_add(1).to_string());
    // An editor's `:!` and the like are inside already.
    if std::env::var_os("SHELL").is_some_and(|named| is_tekwrap(&named)) {
        command.env("SHELL", shell);
    }
}

fn depth() -> u8 {
    std::env::var(DEPTH).ok().and_then(|depth| depth.parse().ok()).unwrap_or(0)
}

fn is_tekwrap(program: &OsStr) -> bool {
    let path = Path::new(program);
    path.ends_with("tekwrap")
        || std::env::current_exe().is_ok_and(|own| sys::fs::is_same_file(&own, path))
}
