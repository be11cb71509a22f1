//! The harness: three kinds of host to run the binary in, and the means to judge what they show.

pub mod desktop;
mod display;
mod extensions;
pub mod host;
pub mod image;
pub mod ink;
pub mod line;
mod pictures;
mod placeholders;
pub mod process;
pub mod profile;
pub mod samples;
pub mod sandbox;
pub mod sshd;
pub mod tek;
pub mod tmux;
mod tokens;

use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(40);

/// The outcome of one look at something that may still change. An error says what is amiss.
pub type Check<T = ()> = Result<T, String>;

pub fn ensure(holds: bool, complaint: impl Into<String>) -> Check {
    if holds { Ok(()) } else { Err(complaint.into()) }
}

/// Repeats `check` until it passes, or returns its last complaint.
pub fn poll<T>(mut check: impl FnMut() -> Check<T>) -> Check<T> {
    let deadline = Instant::now() + PATIENCE;
    loop {
        let started = Instant::now();
        match check() {
            // A costly check must leave processor time to what it is waiting for.
            Err(_) if started < deadline => {
                std::thread::sleep(started.elapsed().max(Duration::from_millis(10)));
            }
            outcome => return outcome,
        }
    }
}

#[track_caller]
pub fn eventually<T>(check: impl FnMut() -> Check<T>) -> T {
    match poll(check) {
        Ok(value) => value,
        Err(complaint) => panic!("gave up waiting: {complaint}"),
    }
}

/// The absolute path of a file or folder in the corpus.
pub fn corpus(name: &str) -> PathBuf {
    let root = std::env::var_os("TEKWRAP_CORPUS").expect("TEKWRAP_CORPUS must name the corpus");
    let path = PathBuf::from(root).join(name);
    path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Checks that the lines that are just a number count from 1 to `last`, each once.
pub fn counts_to(last: usize, lines: &[String]) -> Check {
    let mut numbers = lines.iter().filter_map(|line| line.parse::<usize>().ok());
    for expected in (1..=last).map(Some).chain([None]) {
        let found = numbers.next();
        if found != expected {
            return Err(format!("found {found:?} in place of {expected:?}"));
        }
    }
    Ok(())
}
