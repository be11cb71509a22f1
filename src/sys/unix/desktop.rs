//! The desktop around the terminal, if there is one.

use std::env::var_os;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

/// The command that opens a file in the user's own viewer.
pub fn opener() -> Option<Command> {
    let is_set = |name| var_os(name).is_some_and(|value| !value.is_empty());
    let program = match cfg!(target_os = "macos") {
        true => (!is_set("SSH_CONNECTION")).then_some("open"),
        false => (is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")).then_some("xdg-open"),
    };
    let mut command = Command::new(program?);
    // The viewer must neither write on our screen nor end with our job.
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0);
    Some(command)
}
