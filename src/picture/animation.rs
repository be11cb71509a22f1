//! The frames of a raster that moves, and which of them is due. It has no clock, and is told.

use std::time::Duration;

use super::Bitmap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnimationFrame {
    pub bitmap: Bitmap,
    /// How long it shows. A frame with none is skipped, and serves only as a base for others.
    pub gap: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Playing {
    Stopped,
    /// It waits at the last frame for more to come.
    Loading,
    Looping,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Animation {
    /// At least one, and all of one size.
    pub frames: Vec<AnimationFrame>,
    pub playing: Playing,
    /// How many more times it starts over. `None` is for ever.
    pub repeats: Option<u32>,
    current: usize,
    shown_for: Duration,
}

impl Animation {
    /// For the frames of one picture together.
    pub const MAX_BYTES: usize = 128 << 20;
    pub const MAX_FRAMES: usize = 4096;

    pub fn new(frames: Vec<AnimationFrame>, playing: Playing) -> Self {
        Self { frames, playing, repeats: None, current: 0, shown_for: Duration::ZERO }
    }

    pub fn current(&self) -> &Bitmap {
        &self.frames[self.current].bitmap
    }

    /// An index that no frame has is ignored.
    pub fn go_to(&mut self, index: usize) {
        if index < self.frames.len() {
            self.current = index;
            self.shown_for = Duration::ZERO;
        }
    }

    /// The only frame stays.
    pub fn remove(&mut self, index: usize) {
        if index < self.frames.len() && self.frames.len() > 1 {
            self.frames.remove(index);
            self.current =
                (self.current - usize::from(index < self.current)).min(self.frames.len() - 1);
        }
    }

    pub fn has_room_for_frame(&self) -> bool {
        self.frames.len() < Self::MAX_FRAMES
            && self.memory_used() + size_of_val(self.current().pixels()) <= Self::MAX_BYTES
    }

    /// `None` if the current frame is to stay.
    pub fn time_to_next_frame(&self) -> Option<Duration> {
        self.next_index()?;
        Some(self.frames[self.current].gap.saturating_sub(self.shown_for))
    }

    /// Returns whether another frame is due. After a long wait it goes round once at most.
    pub fn advance(&mut self, elapsed: Duration) -> bool {
        let before = self.current;
        self.shown_for =
            (self.shown_for + elapsed).min(self.frames.iter().map(|frame| frame.gap).sum());
        while self.shown_for >= self.frames[self.current].gap
            && let Some(next) = self.next_index()
        {
            self.shown_for -= self.frames[self.current].gap;
            if next <= self.current {
                self.repeats = self.repeats.map(|repeats| repeats - 1);
            }
            self.current = next;
        }
        self.shown_for = self.shown_for.min(self.frames[self.current].gap);
        self.current != before
    }

    pub fn memory_used(&self) -> usize {
        self.frames.len() * (size_of::<AnimationFrame>() + size_of_val(self.current().pixels()))
    }

    fn next_index(&self) -> Option<usize> {
        let starts_over = match self.playing {
            Playing::Stopped => return None,
            Playing::Loading => false,
            Playing::Looping => self.repeats != Some(0),
        };
        let earlier = 0..if starts_over { self.current } else { 0 };
        (self.current + 1..self.frames.len())
            .chain(earlier)
            .find(|&index| !self.frames[index].gap.is_zero())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frame that shows after each tenth of a second.
    fn played(gaps: &[u64], playing: Playing, repeats: Option<u32>) -> Vec<usize> {
        let frame = |&tenths: &u64| AnimationFrame {
            bitmap: Bitmap::default(),
            gap: Duration::from_millis(100 * tenths),
        };
        let mut animation =
            Animation { repeats, ..Animation::new(gaps.iter().map(frame).collect(), playing) };
        let tick = |_| {
            animation.advance(Duration::from_millis(100));
            animation.current
        };
        (0..8).map(tick).collect()
    }

    #[test]
    fn frames_show_for_their_gaps_and_those_with_none_are_skipped() {
        assert_eq!(played(&[1, 0, 2], Playing::Looping, None), [2, 2, 0, 2, 2, 0, 2, 2]);
        assert_eq!(played(&[1, 1, 1], Playing::Looping, Some(1)), [1, 2, 0, 1, 2, 2, 2, 2]);
        assert_eq!(played(&[1, 1], Playing::Loading, None), [1; 8]);
        assert_eq!(played(&[0, 0], Playing::Looping, None), [0; 8]);
    }
}
