//! When to paint: soon after the child pauses, now and then if it never does, and at once for
//! the echo of a key.

use std::time::{Duration, Instant};

/// How long a pause must be, and how long a frame can be put off waiting for one.
#[derive(Clone, Copy)]
pub struct Rhythm {
    pause: Duration,
    longest_delay: Duration,
    echoes_at_once: bool,
}

impl Rhythm {
    pub const TEXT: Self = Self::new(1, 16, true);
    /// Each frame sends the picture again, so it is worth waiting longer for the rest of it.
    pub const DRAWING: Self = Self::new(10, 100, false);
    /// A picture is complete, and the next may be about to spoil it.
    pub const PICTURE: Self = Self::new(1, 6, true);
    /// The child asked us to hold still. It may have died, so not for ever.
    pub const SYNCHRONIZED: Self = Self::new(200, 200, false);
    /// What a transcript has written it cannot take back.
    pub const TRANSCRIPT: Self = Self::new(100, 1000, false);

    const fn new(pause: u64, longest_delay: u64, echoes_at_once: bool) -> Self {
        Self {
            pause: Duration::from_millis(pause),
            longest_delay: Duration::from_millis(longest_delay),
            echoes_at_once,
        }
    }
}

pub struct Pacer {
    unpainted_since: Option<Instant>,
    last_output: Instant,
    awaits_echo: bool,
    /// The user moved something of ours, and is watching for it.
    is_urgent: bool,
    /// A costly frame is followed by as long a rest, so painting never starves the child.
    rested_at: Instant,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            unpainted_since: None,
            last_output: now,
            awaits_echo: false,
            is_urgent: false,
            rested_at: now,
        }
    }

    pub fn key_typed(&mut self) {
        self.awaits_echo = true;
    }

    pub fn user_acted(&mut self, now: Instant) {
        self.is_urgent = true;
        self.screen_changed(now);
    }

    pub fn output_arrived(&mut self, now: Instant) {
        self.last_output = now;
        self.screen_changed(now);
    }

    pub fn screen_changed(&mut self, now: Instant) {
        self.unpainted_since.get_or_insert(now);
    }

    pub fn next_frame(&self, rhythm: Rhythm) -> Option<Instant> {
        let since = self.unpainted_since?;
        if self.is_urgent || self.awaits_echo && rhythm.echoes_at_once {
            return Some(since);
        }
        Some(
            (self.last_output + rhythm.pause).min(since + rhythm.longest_delay).max(self.rested_at),
        )
    }

    pub fn painted(&mut self, start: Instant, end: Instant) {
        self.unpainted_since = None;
        self.rested_at = end + (end - start);
        self.awaits_echo = false;
        self.is_urgent = false;
    }

    /// The frame that began at `start` left a picture unfinished. The next follows at once, unless
    /// the child is writing and needs its share of the time.
    pub fn drafts_remain(&mut self, start: Instant) {
        self.screen_changed(start);
        self.is_urgent = self.last_output + Rhythm::DRAWING.longest_delay < start;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: Duration = Duration::from_millis(1);

    #[test]
    fn a_steady_stream_is_coalesced_but_not_for_ever() {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        assert_eq!(pacer.next_frame(Rhythm::TEXT), None);
        pacer.output_arrived(start);
        assert_eq!(pacer.next_frame(Rhythm::TEXT), Some(start + MS));
        pacer.output_arrived(start + 50 * MS);
        assert_eq!(pacer.next_frame(Rhythm::TEXT), Some(start + 16 * MS));
    }

    #[test]
    fn an_echo_is_due_the_moment_it_arrives() {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        pacer.painted(start, start + 50 * MS);
        pacer.key_typed();
        pacer.output_arrived(start + 51 * MS);
        assert_eq!(pacer.next_frame(Rhythm::TEXT), Some(start + 51 * MS));
    }
}
