//! The clock of a terminal's animations.

use std::time::{Duration, Instant};

use super::alarm::Alarm;
use crate::picture::PictureId;
use crate::terminal::Terminal;

/// However short its gaps, an animation does not wake the loop more often.
const SHORTEST_WAIT: Duration = Duration::from_millis(10);

#[derive(Default)]
pub struct Animator {
    /// `None` while nothing moves, so that the wait does not count against the next animation.
    last_tick: Option<Instant>,
}

impl Animator {
    /// Returns whether a picture has changed.
    pub fn tick(
        &mut self,
        terminal: &mut Terminal,
        also_seen: impl FnOnce(&Terminal) -> Option<PictureId>,
        alarm: &mut Alarm,
    ) -> bool {
        let now = Instant::now();
        let motion =
            terminal.animate(self.last_tick.map_or(Duration::ZERO, |last| now - last), also_seen);
        self.last_tick = motion.next_change.map(|_| now);
        alarm.set(motion.next_change.map(|wait| now + wait.max(SHORTEST_WAIT)));
        motion.has_changed
    }
}
