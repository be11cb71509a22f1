//! Reaching the terminal around tmux.

use std::process::{Command, Stdio};

use crate::ascii::ESC;

/// What a tmux on this machine says about our pane and its client.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pane {
    pub passes_through: bool,
    /// Its cursor is the terminal's, and the terminal's answers come to it.
    pub is_active: bool,
    pub terminal_name: String,
    pub terminal_has_sixel: bool,
}

impl Pane {
    /// `None` if tmux is at the other end of an ssh, or does not answer.
    pub fn ask() -> Option<Self> {
        const FORMAT: &str = "#{allow-passthrough}|#{&&:#{pane_active},#{window_active}}|#{client_termfeatures}|#{client_termtype}";
        let pane = std::env::var_os("TMUX").and(std::env::var_os("TMUX_PANE"))?;
        let output = Command::new("tmux")
            .args(["display-message", "-p", "-t"])
            .arg(pane)
            .arg(FORMAT)
            .stdin(Stdio::null())
            .output()
            .ok()?;
        let text = String::from_utf8(output.stdout).ok()?;
        let [passthrough, active, features, name] =
            text.trim_end().splitn(4, '|').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        Some(Self {
            // Before 3.3 there is no such option, and it is always on.
            passes_through: !matches!(passthrough, "0" | "off"),
            is_active: active == "1",
            terminal_name: name.replace(char::is_control, ""),
            terminal_has_sixel: features.split(',').any(|feature| feature == "sixel"),
        })
    }
}

/// `bytes`, for tmux to hand on as they are.
pub fn wrap(bytes: &[u8]) -> Vec<u8> {
    let escaped = bytes.split(|&byte| byte == ESC).collect::<Vec<_>>().join(&[ESC, ESC][..]);
    [b"\x1bPtmux;", &escaped[..], b"\x1b\\"].concat()
}
