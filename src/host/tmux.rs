//! Reaching the terminal around tmux.

use std::process::{Command, Stdio};
use std::time::{SystemTime, UNIX_EPOCH};

use crate::ascii::ESC;
use crate::vt::{Col, Position, Row};

/// tmux drops a control string of over a megabyte.
pub const MAX_STRING: usize = 1_000_000;

/// What a tmux on this machine says about our pane and its client.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pane {
    pub passes_through: bool,
    /// Its cursor is the terminal's, and the terminal's answers come to it.
    pub is_active: bool,
    /// Where its first cell is on the terminal.
    pub corner: Option<Position>,
    pub terminal_name: String,
    pub terminal_has_sixel: bool,
}

impl Pane {
    /// `None` if tmux is at the other end of an ssh, or does not answer.
    pub fn ask() -> Option<Self> {
        const FORMAT: &str = "#{allow-passthrough}|#{&&:#{pane_active},#{window_active}}|\
            #{pane_left}|#{pane_top}|#{window_bigger}|#{status}|#{status-position}|\
            #{client_termfeatures}|#{client_termtype}";
        Self::parse(&run(&["display-message", "-p", "-t", &own_pane()?, FORMAT])?)
    }

    fn parse(answer: &str) -> Option<Self> {
        let [passthrough, active, left, top, is_panned, status, status_side, features, name] =
            answer.trim_end().splitn(9, '|').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let rows_above = match (status_side, status) {
            ("bottom", _) | (_, "off") => 0,
            (_, rows) => rows.parse().unwrap_or(1),
        };
        let corner = top.parse().ok().zip(left.parse().ok()).filter(|_| is_panned != "1");
        Some(Self {
            // Before 3.3 there is no such option, and it is always on.
            passes_through: !matches!(passthrough, "0" | "off"),
            is_active: active == "1",
            corner: corner
                .map(|(top, left)| Position { row: Row(top) + rows_above, col: Col(left) }),
            terminal_name: name.replace(char::is_control, ""),
            terminal_has_sixel: features.split(',').any(|feature| feature == "sixel"),
        })
    }
}

/// Who is attached to our pane's session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Tekwrap,
    Others,
    /// A terminal that has only just attached, and may yet tell its name.
    Newcomer,
    Nobody {
        has_had_parcels: bool,
    },
}

impl Audience {
    /// `None` if tmux is at the other end of an ssh, or does not answer.
    pub fn ask() -> Option<Self> {
        let pane = own_pane()?;
        let spool = ["display-message", "-p", "#{TEKWRAP_SPOOL}", ";"];
        let clients = ["list-clients", "-t", &pane, "-F", "#{client_created} #{client_termtype}"];
        let now = SystemTime::now().duration_since(UNIX_EPOCH).ok()?.as_secs();
        Self::parse(&run(&[&spool[..], &clients].concat())?, now)
    }

    fn parse(answer: &str, now: u64) -> Option<Self> {
        let mut lines = answer.lines();
        let has_had_parcels = !lines.next()?.is_empty();
        let clients: Vec<_> = lines.filter_map(|line| line.split_once(' ')).collect();
        let is_newcomer = |&(since, name): &(&str, &str)| {
            name.is_empty() && since.parse().is_ok_and(|since| now.abs_diff(since) <= 1)
        };
        Some(match &clients[..] {
            [] => Self::Nobody { has_had_parcels },
            _ if clients.iter().any(|(_, name)| takes_parcels(name)) => Self::Tekwrap,
            _ if clients.iter().any(is_newcomer) => Self::Newcomer,
            _ => Self::Others,
        })
    }
}

/// Its id, if tmux is on this machine.
pub fn own_pane() -> Option<String> {
    std::env::var_os("TMUX").and(std::env::var("TMUX_PANE").ok())
}

/// What a tmux command prints.
pub fn run(arguments: &[&str]) -> Option<String> {
    let output = Command::new("tmux").args(arguments).stdin(Stdio::null()).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// To the tmux that we are in, or it has been and nobody else is.
pub fn has_tekwrap_attached() -> bool {
    matches!(Audience::ask(), Some(Audience::Tekwrap | Audience::Nobody { has_had_parcels: true }))
}

/// By a terminal's name.
pub fn takes_parcels(name: &str) -> bool {
    name.starts_with("tekwrap(") && name.contains("parcels")
}

/// `bytes`, for tmux to hand on as they are.
pub fn wrap(bytes: &[u8]) -> Vec<u8> {
    let escaped = bytes.split(|&byte| byte == ESC).collect::<Vec<_>>().join(&[ESC, ESC][..]);
    [b"\x1bPtmux;", &escaped[..], b"\x1b\\"].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corner(fields: &str) -> Option<(usize, usize)> {
        let pane = Pane::parse(&format!("1|1|{fields}|title,sixel|XTerm(379)\n")).unwrap();
        pane.corner.map(|corner| (corner.col.0, corner.row.0))
    }

    #[test]
    fn only_status_lines_at_the_top_move_a_pane_down() {
        assert_eq!(corner("41|12|0|on|bottom"), Some((41, 12)));
        assert_eq!(corner("41|12|0|off|top"), Some((41, 12)));
        assert_eq!(corner("41|12|0|on|top"), Some((41, 13)));
        assert_eq!(corner("41|12|0|3|top"), Some((41, 15)));
    }

    #[test]
    fn a_pane_in_a_window_larger_than_the_terminal_has_no_fixed_place() {
        assert_eq!(corner("41|12|1|on|bottom"), None);
    }
}
