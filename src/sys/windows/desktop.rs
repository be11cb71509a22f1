//! The desktop around the console, if there is one.

use std::process::{Command, Stdio};

/// The command that opens a file in the user's own viewer.
pub fn opener() -> Option<Command> {
    // Explorer would do too, but it always reports a failure.
    let mut command = Command::new("rundll32");
    command.arg("url.dll,FileProtocolHandler");
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    std::env::var_os("SSH_CONNECTION").is_none().then_some(command)
}
