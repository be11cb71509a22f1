//! A source as one run of bytes, and when each is due. A position is a count of bytes played.

use std::num::NonZeroU32;
use std::time::Duration;

use crate::line::recording::{Change, Event, ScreenSize};
use crate::source;
use crate::terminal::Terminal;

enum Clock {
    BytesPerSecond(f64),
    /// The position after each event, and its time.
    Recorded(Vec<(usize, Duration)>),
}

pub struct Timeline {
    pub bytes: Vec<u8>,
    /// Each takes effect just before the byte at its position.
    resizes: Vec<(usize, ScreenSize)>,
    clock: Clock,
    /// The positions after which a smooth scroll holds the stream.
    scrolls: Vec<usize>,
}

impl Timeline {
    /// With no `baud`, the events keep their own times.
    pub fn new(events: Vec<Event>, baud: Option<NonZeroU32>) -> Self {
        let (mut bytes, mut resizes, mut times) = (Vec::new(), Vec::new(), Vec::new());
        for Event { time, change } in events {
            match change {
                Change::Output(output) if bytes.is_empty() => bytes = output,
                Change::Output(output) => bytes.extend(output),
                Change::Resize(size) => resizes.push((bytes.len(), size)),
            }
            times.push((bytes.len(), time));
        }
        let clock = baud.map_or(Clock::Recorded(times), |baud| {
            Clock::BytesPerSecond(source::bytes_per_second(baud))
        });
        Self { bytes, resizes, clock, scrolls: Vec::new() }
    }

    pub fn with_scrolls(self, scrolls: Vec<usize>) -> Self {
        Self { scrolls, ..self }
    }

    pub fn end(&self) -> usize {
        self.bytes.len()
    }

    /// When `position` is reached.
    pub fn time_of(&self, position: usize) -> Duration {
        let scrolls = self.scrolls.partition_point(|&scroll| scroll < position);
        self.arrival_of(position) + source::SCROLL_TIME * scrolls as u32
    }

    pub fn position_at(&self, time: Duration) -> usize {
        let begun = self.scrolls.partition_point(|&scroll| self.time_of(scroll) <= time);
        let arrived = self.arrived_by(time.saturating_sub(source::SCROLL_TIME * begun as u32));
        let (last, next) =
            (begun.checked_sub(1).map(|last| self.scrolls[last]), self.scrolls.get(begun));
        arrived.max(last.unwrap_or(0)).min(next.map_or(usize::MAX, |next| next - 1))
    }

    fn arrival_of(&self, position: usize) -> Duration {
        match &self.clock {
            // Rounded up, so that the position at this time is not the one before.
            Clock::BytesPerSecond(rate) => Duration::from_secs_f64((position as f64 + 0.01) / rate),
            Clock::Recorded(_) if position == 0 => Duration::ZERO,
            Clock::Recorded(times) => times
                .get(times.partition_point(|&(end, _)| end < position))
                .or(times.last())
                .map_or(Duration::ZERO, |&(_, time)| time),
        }
    }

    fn arrived_by(&self, time: Duration) -> usize {
        match &self.clock {
            Clock::BytesPerSecond(rate) => ((time.as_secs_f64() * rate) as usize).min(self.end()),
            Clock::Recorded(times) => times[..times.partition_point(|&(_, due)| due <= time)]
                .last()
                .map_or(0, |&(end, _)| end),
        }
    }

    /// One byte further, or one event of a recording.
    pub fn step_from(&self, position: usize, forward: bool) -> usize {
        match (&self.clock, forward) {
            (Clock::BytesPerSecond(_), true) => (position + 1).min(self.end()),
            (Clock::BytesPerSecond(_), false) => position.saturating_sub(1),
            (Clock::Recorded(times), true) => times
                .get(times.partition_point(|&(end, _)| end <= position))
                .map_or(self.end(), |&(end, _)| end),
            (Clock::Recorded(times), false) => times
                [..times.partition_point(|&(end, _)| end < position)]
                .last()
                .map_or(0, |&(end, _)| end),
        }
    }

    /// Takes `terminal` from one position to a later one.
    pub fn play(&self, terminal: &mut Terminal, mut from: usize, to: usize) {
        let first = self.resizes.partition_point(|&(at, _)| at < from);
        for &(at, size) in self.resizes[first..].iter().take_while(|&&(at, _)| at < to) {
            terminal.feed_unattended(&self.bytes[from..at]);
            source::resize(terminal, size);
            from = at;
        }
        terminal.feed_unattended(&self.bytes[from..to]);
        if from < to && to == self.end() {
            terminal.finish();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timeline(baud: u32) -> Timeline {
        let event = |seconds, text: &str| Event {
            time: Duration::from_secs(seconds),
            change: Change::Output(text.into()),
        };
        Timeline::new(vec![event(1, "ab"), event(1, "c"), event(5, "def")], NonZeroU32::new(baud))
    }

    #[test]
    fn a_recording_moves_by_whole_events_at_their_times() {
        let timeline = timeline(0);
        assert_eq!(
            [0, 1, 4, 5, 99].map(|seconds| timeline.position_at(Duration::from_secs(seconds))),
            [0, 3, 3, 6, 6]
        );
        assert_eq!([0, 2, 4, 6].map(|position| timeline.time_of(position).as_secs()), [0, 1, 5, 5]);
        assert_eq!([0, 2, 3, 6].map(|position| timeline.step_from(position, true)), [2, 3, 6, 6]);
        assert_eq!([0, 2, 3, 6].map(|position| timeline.step_from(position, false)), [0, 0, 2, 3]);
    }

    #[test]
    fn a_byte_takes_ten_bits() {
        let timeline = timeline(30);
        assert_eq!(timeline.position_at(Duration::from_secs(1)), 3);
        assert!(
            (0..=6).all(|position| timeline.position_at(timeline.time_of(position)) == position)
        );
    }

    #[test]
    fn a_smooth_scroll_holds_the_rest_of_its_event() {
        let timeline = timeline(0).with_scrolls(vec![4, 5]);
        assert_eq!(
            [4999, 5000, 5159, 5160, 5319, 5320]
                .map(|time| timeline.position_at(Duration::from_millis(time))),
            [3, 4, 4, 5, 5, 6]
        );
    }
}
