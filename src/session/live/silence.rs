//! Measures the child's silences, for a terminal that has no clock.

use std::time::{Duration, Instant};

use crate::terminal::Pause;

const PAUSES: [(Pause, Duration); 3] = [
    (Pause::Brief, Duration::from_millis(25)),
    (Pause::Prompt, Duration::from_millis(120)),
    (Pause::Long, Duration::from_millis(500)),
];

pub struct Silence {
    last_output: Instant,
    /// A key starts the wait again, since its echo is still to come.
    last_output_or_key: Instant,
    /// The longest pause that the terminal has been told of since then.
    reported: Option<Pause>,
}

impl Silence {
    pub fn new(now: Instant) -> Self {
        Self { last_output: now, last_output_or_key: now, reported: None }
    }

    pub fn output_arrived(&mut self, now: Instant) {
        *self = Self::new(now);
    }

    pub fn key_typed(&mut self, now: Instant) {
        self.last_output_or_key = now;
        self.reported = None;
    }

    /// How long the child has said nothing, whatever was typed meanwhile.
    pub fn of_child(&self, now: Instant) -> Option<Pause> {
        let passed = PAUSES.into_iter().rfind(|&(_, length)| self.last_output + length <= now);
        passed.map(|(pause, _)| pause)
    }

    /// The next pause to report, and when the silence will have been that long.
    pub fn next_pause(&self) -> Option<(Pause, Instant)> {
        let (pause, length) = PAUSES.into_iter().find(|&(pause, _)| Some(pause) > self.reported)?;
        Some((pause, self.last_output_or_key + length))
    }

    pub fn reported(&mut self, pause: Pause) {
        self.reported = Some(pause);
    }
}
