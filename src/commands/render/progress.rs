//! A line on a terminal's standard error, for a render that takes long.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const SILENCE_AT_START: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

/// Dropping it erases the line.
pub struct Progress {
    /// `None` if nobody is watching.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub fn start() -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let is_watched = io::stderr().is_terminal() && !is_dumb;
        Self { due: is_watched.then(|| Instant::now() + SILENCE_AT_START), is_shown: false }
    }

    pub fn report(&mut self, activity: &str, done: usize, total: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let line = format!("{ERASE_LINE}tekwrap: {activity} {}%", 100 * done / total.max(1));
            let _ = io::stderr().write_all(line.as_bytes());
            self.due = Some(Instant::now() + INTERVAL);
            self.is_shown = true;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }
}
