//! Has tmux name our window after the program inside, and not after us.
//!
//! tmux reads our first argument for the name. Rewriting that would make `pkill -f vim` end the
//! whole session, so the name goes into an option of the pane, which the window's format then reads.

use super::tmux;

const PROGRAM: &str = "@tekwrap-program";
const FORMAT: &str = "automatic-rename-format";
const USUAL: &str = "#{pane_current_command}";
/// It reads as the usual one wherever we are not in the foreground, so it is harmless if it stays.
const OURS: &str = "#{?#{&&:#{@tekwrap-program},#{==:#{=7:pane_current_command},tekwrap}},\
                    #{@tekwrap-program},#{=99:pane_current_command}}";

/// Dropping it puts the window's options back.
pub struct WindowName {
    pane: String,
    program: Option<String>,
}

impl WindowName {
    /// `None` unless tmux is on this machine.
    pub fn of_own_pane() -> Option<Self> {
        Some(Self { pane: tmux::own_pane()?, program: None })
    }

    /// `argument` is the program's first. Returns whether the name has changed.
    pub fn follow(&mut self, argument: &str) -> bool {
        let name = program_name(argument);
        if name.is_empty() || self.program.as_ref() == Some(&name) {
            return false;
        }
        if self.program.is_none()
            && let Some(format) = self.format().filter(|format| format.contains(USUAL))
        {
            self.run("set-option", &["-w", FORMAT, &format.replace(USUAL, OURS)]);
        }
        self.run("set-option", &["-p", PROGRAM, &name]);
        self.program = Some(name);
        true
    }

    fn format(&self) -> Option<String> {
        self.run("show-options", &["-wAv", FORMAT])
    }

    fn run(&self, command: &str, arguments: &[&str]) -> Option<String> {
        let output = tmux::run(&[&[command, "-t", &self.pane], arguments].concat())?;
        Some(output.trim_end_matches('\n').to_owned())
    }
}

impl Drop for WindowName {
    fn drop(&mut self) {
        if self.program.is_none() {
            return;
        }
        self.run("set-option", &["-pu", PROGRAM]);
        let others = self.run("list-panes", &["-F", &format!("#{{{PROGRAM}}}")]);
        if others.is_some_and(|names| names.is_empty())
            && let Some(format) = self.format().filter(|format| format.contains(OURS))
        {
            let original = format.replace(OURS, USUAL);
            self.run("set-option", &["-wu", FORMAT]);
            if self.format().as_ref() != Some(&original) {
                self.run("set-option", &["-w", FORMAT, &original]);
            }
        }
    }
}

/// As tmux would shorten it, and with nothing that its commands or formats give a meaning.
fn program_name(argument: &str) -> String {
    let word = argument.trim_start_matches('-').split(' ').next().unwrap_or_default();
    let name = word.rsplit('/').next().unwrap_or_default().trim_start_matches('-');
    name.chars().filter(|&letter| letter.is_alphanumeric() || "._+-:".contains(letter)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_has_no_folder_no_dash_of_a_login_and_no_commands() {
        let arguments = ["-bash", "/usr/bin/python3.11", "sshd: me@pts/1", "#(rm);"];
        assert_eq!(arguments.map(program_name), ["bash", "python3.11", "sshd:", "rm"]);
    }
}
