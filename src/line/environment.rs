//! The child's environment.

use std::process::Command;

/// Programs read these to pick a protocol for the terminal they name, which is not the one that
/// they are talking to.
const HOST_PREFIXES: [&str; 16] = [
    "KITTY_",
    "GHOSTTY_",
    "WEZTERM_",
    "KONSOLE_",
    "ITERM_",
    "ALACRITTY_",
    "LC_TERMINAL",
    "TERM_PROGRAM",
    "WT_",
    "ZELLIJ",
    "VTE_",
    "GNOME_TERMINAL_",
    "TERMINATOR_",
    "TILIX_",
    "WARP_",
    "XTERM_",
];
const HOST_NAMES: [&str; 11] = [
    "TMUX",
    "STY",
    "MLTERM",
    "TERMCAP",
    "TERM_SESSION_ID",
    "TERM_FEATURES",
    "TERMINAL_EMULATOR",
    "TERMINOLOGY",
    "WINDOWID",
    // These two would override the size of the pty.
    "COLUMNS",
    "LINES",
];

/// How a multiplexer's commands find it. They are kept under other names, for those commands alone.
const SESSION_NAMES: [&str; 5] = ["TMUX", "STY", "ZELLIJ", "ZELLIJ_SESSION_NAME", "ZELLIJ_PANE_ID"];

/// What the child is told of the terminal that it talks to.
#[derive(Clone, Copy)]
pub struct TerminalKind<'a> {
    pub term: &'a str,
    pub rewraps_prompts: bool,
}

pub fn describe_terminal(command: &mut Command, kind: TerminalKind) {
    let TerminalKind { term, rewraps_prompts } = kind;
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if HOST_NAMES.contains(&&*text)
            || HOST_PREFIXES.iter().any(|prefix| text.starts_with(prefix))
        {
            command.env_remove(&name);
        }
    }
    for name in SESSION_NAMES {
        command.envs(std::env::var_os(name).map(|value| (kept_name(name), value)));
    }
    // fish would tell from the variables that are gone. It redraws over the line above otherwise.
    if rewraps_prompts && std::env::var_os("fish_handle_reflow").is_none() {
        command.env("fish_handle_reflow", "0");
    }
    command.env("TERM", term).env("TEKWRAP", env!("CARGO_PKG_VERSION"));
}

/// Lets `command` find the multiplexer around the tekwrap that we run in.
pub fn reveal_multiplexer(command: &mut Command) {
    for name in SESSION_NAMES.into_iter().filter(|name| std::env::var_os(name).is_none()) {
        command.envs(std::env::var_os(kept_name(name)).map(|value| (name, value)));
    }
}

fn kept_name(name: &str) -> String {
    format!("TEKWRAP_OUTER_{name}")
}
