//! The event loop.

use std::time::Instant;

use super::console::{Alarm, Console, Interests, Rhythm, Stop};
use crate::sys::Signal;

/// What the loop runs. Its methods are called in this order in each turn.
pub trait Activity {
    type Outcome;

    fn on_signal(&mut self, signal: Signal, console: &mut Console) -> Result<(), Stop>;

    /// Does what has come due, and sets `alarm` for what will. An outcome ends the loop.
    fn advance(
        &mut self,
        console: &mut Console,
        alarm: &mut Alarm,
    ) -> Result<Option<Self::Outcome>, Stop>;

    /// `None` while no frame may be painted.
    fn rhythm(&self, _: &Console) -> Option<Rhythm> {
        None
    }

    fn paint(&mut self, _: &mut Console) {}

    fn interests(&self, console: &Console) -> Interests<'_>;

    /// The wait is over, and the console has queued any keys.
    fn on_wake(&mut self, has_incoming: bool, console: &mut Console);
}

pub fn run<A: Activity>(activity: &mut A, console: &mut Console) -> Result<A::Outcome, Stop> {
    loop {
        while let Some(signal) = console.next_signal() {
            activity.on_signal(signal, console)?;
        }
        let mut alarm = Alarm::default();
        console.advance(&mut alarm)?;
        if let Some(outcome) = activity.advance(console, &mut alarm)? {
            return Ok(outcome);
        }
        if alarm.has_come(activity.rhythm(console).and_then(|rhythm| console.next_frame(rhythm))) {
            let start = Instant::now();
            activity.paint(console);
            console.frame_painted(start);
            // A frame starts timers, which the next turn sets the alarm for.
            alarm.ring_now();
        }
        let has_incoming = console.wait(activity.interests(console), alarm)?;
        activity.on_wake(has_incoming, console);
    }
}
