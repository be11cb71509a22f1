//! When the loop must wake. Each part that has a deadline adds its own.

use std::time::Instant;

#[derive(Clone, Copy, Default)]
pub struct Alarm(Option<Instant>);

impl Alarm {
    /// The earliest time that it is set for counts.
    pub fn set(&mut self, time: Option<Instant>) {
        self.0 = self.0.into_iter().chain(time).min();
    }

    pub fn ring_now(&mut self) {
        self.set(Some(Instant::now()));
    }

    /// Whether `time` has come. If it has not, the alarm is set for it.
    pub fn has_come(&mut self, time: Option<Instant>) -> bool {
        let has_come = time.is_some_and(|time| time <= Instant::now());
        if !has_come {
            self.set(time);
        }
        has_come
    }

    pub fn time(self) -> Option<Instant> {
        self.0
    }
}
