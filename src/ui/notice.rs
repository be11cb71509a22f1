//! A message that goes away by itself.

use std::time::{Duration, Instant};

const DURATION: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Notice(Option<(String, Instant)>);

impl Notice {
    pub fn show(&mut self, text: impl ToString) {
        self.0 = Some((text.to_string(), Instant::now() + DURATION));
    }

    pub fn text(&self) -> Option<&str> {
        self.0.as_ref().map(|(text, _)| text.as_str())
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.0.as_ref().map(|&(_, until)| until)
    }

    /// Returns whether it was showing.
    pub fn dismiss(&mut self) -> bool {
        self.0.take().is_some()
    }

    /// Returns whether its time has just run out.
    pub fn expire(&mut self, now: Instant) -> bool {
        self.0.take_if(|(_, until)| *until <= now).is_some()
    }
}
