//! Slows reading to a line speed. What is not read holds the far end back.

use std::num::NonZeroU32;
use std::time::{Duration, Instant};

use crate::source::bytes_per_second;

/// Bytes are let through in portions of so much time, or singly if they take longer.
const PORTION: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct Throttle {
    pub baud: Option<NonZeroU32>,
    /// When the line will have carried what was read, while more is waiting.
    busy_until: Option<Instant>,
    /// The user has interrupted, and what is waiting goes by at once.
    is_rushing: bool,
}

impl Throttle {
    pub fn new(baud: Option<NonZeroU32>) -> Self {
        Self { baud, ..Self::default() }
    }

    /// Until when nothing may be read.
    pub fn closed_until(&self) -> Option<Instant> {
        self.busy_until.filter(|&until| until > Instant::now())
    }

    /// How many bytes may be read now.
    pub fn allowance(&self) -> usize {
        match self.baud.filter(|_| !self.is_rushing) {
            _ if self.closed_until().is_some() => 0,
            Some(baud) => (bytes_per_second(baud) * PORTION.as_secs_f64()).ceil() as usize,
            None => usize::MAX,
        }
    }

    pub fn count(&mut self, bytes: usize) {
        let rushes = std::mem::take(&mut self.is_rushing);
        self.busy_until = self.baud.filter(|_| !rushes).map(|baud| {
            // Waking late must not slow the line, nor a silence save up time.
            let now = Instant::now();
            let start = self.busy_until.filter(|&until| now < until + 5 * PORTION).unwrap_or(now);
            start + Duration::from_secs_f64(bytes as f64 / bytes_per_second(baud))
        });
    }

    pub fn rush(&mut self) {
        (self.is_rushing, self.busy_until) = (true, None);
    }
}
