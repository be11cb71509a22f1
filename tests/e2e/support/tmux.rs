//! tmux as the host, on a socket of its own: a real terminal whose cells can be read back.

use super::process::Process;
use super::sandbox::Sandbox;
use super::{Check, ensure, eventually};

/// `-N` keeps a client from starting a server that no test owns.
const CLIENT: &str = "tmux -N -S host.socket";
const SETTINGS: &str = "\
set -g status off
set -g history-limit 10000
set -g default-terminal xterm-256color
set -s escape-time 0
";

pub struct Tmux {
    _server: Process,
    sandbox: Sandbox,
}

impl Tmux {
    /// Runs a shell command line in a pane of 80x24, which stays open after it.
    pub fn run(sandbox: &Sandbox, line: &str) -> Self {
        sandbox.require("tmux");
        sandbox.write("host.conf", SETTINGS).write("pane.sh", format!("{line}\nexec cat"));
        let server =
            Process::spawn(&mut sandbox.shell("exec tmux -D -S $PWD/host.socket -f host.conf"));
        // The history limit counts only for panes that are made after it has been read.
        eventually(|| {
            let limit = sandbox.run(&format!("{CLIENT} show -gv history-limit"));
            ensure(limit.stdout == "10000\n", format!("tmux has not started: {limit:?}"))
        });
        let tmux = Self { _server: server, sandbox: sandbox.clone() };
        tmux.ask("new-session -d -x 80 -y 24 sh pane.sh");
        tmux
    }

    /// `keys` are shell words, as for `tmux send-keys`.
    pub fn send(&self, keys: &str) {
        self.ask(&format!("send-keys {keys}"));
    }

    pub fn resize(&self, cols: usize, rows: usize) {
        self.ask(&format!("resize-window -x {cols} -y {rows}"));
    }

    /// The history and the screen, with wrapped rows joined.
    pub fn lines(&self) -> Vec<String> {
        self.ask("capture-pane -p -J -S -").lines().map(|line| line.trim_end().into()).collect()
    }

    /// The screen with its colours, then the cursor and the modes.
    pub fn snapshot(&self) -> String {
        let modes = "cursor_flag alternate_on keypad_cursor_flag keypad_flag mouse_any_flag";
        let modes: String = modes.split(' ').map(|mode| format!(" {mode}=#{{{mode}}}")).collect();
        let state = self.ask(&format!("display -p '#{{cursor_x}},#{{cursor_y}}{modes}'"));
        describe(&self.ask("capture-pane -p -e -N")) + &state
    }

    pub fn shows(&self, text: &str) -> Check {
        let screen = self.ask("capture-pane -p");
        ensure(screen.contains(text), format!("{text:?} is not in\n{screen}"))
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) {
        eventually(|| self.shows(text));
    }

    pub fn ask(&self, command: &str) -> String {
        self.sandbox.output(&format!("exec {CLIENT} {command}"))
    }
}

/// Spells out a capture, but for the ink of a blank, which cannot be seen, and the blanks that end
/// a row, which tmux reports only if they were written rather than erased.
fn describe(capture: &str) -> String {
    let mut screen = avt::Terminal::new(200, capture.lines().count() + 1).unwrap();
    screen.feed(capture.replace('\n', "\r\n").as_str());
    let look = |cell: &avt::Cell| match cell.pen() {
        pen if cell.char() != ' ' || pen.is_inverse() || pen.is_underline() => format!("{pen:?}"),
        pen => format!("{:?}", pen.background()),
    };
    let describe_row = |row: &avt::Row| {
        let end =
            row.cells().iter().rposition(|cell| cell.char() != ' ').map_or(0, |last| last + 1);
        let runs = row.cells()[..end].chunk_by(|one, next| look(one) == look(next));
        let looks: Vec<_> = runs.map(|run| format!("{} of {}", run.len(), look(&run[0]))).collect();
        format!("{} | {}\n", row.text().trim_end(), looks.join(", "))
    };
    screen.screen().visible_rows().map(describe_row).collect()
}
