//! A terminal that can be put at any position of a timeline, from copies kept along the way.

use super::timeline::Timeline;
use crate::terminal::Terminal;

/// Feeding this much takes a few milliseconds.
const MIN_SPACING: usize = 1 << 17;
/// About what all the copies may take together. Large pictures space them out.
const MEMORY: usize = 200 << 20;

pub struct Reel {
    pub timeline: Timeline,
    pub terminal: Terminal,
    position: usize,
    spacing: usize,
    /// By position. The first is at the start.
    checkpoints: Vec<(usize, Terminal)>,
    /// Runs ahead and leaves the checkpoints, until it has reached the end.
    scout: Option<(usize, Terminal)>,
}

impl Reel {
    pub fn new(timeline: Timeline, terminal: Terminal) -> Self {
        Self {
            timeline,
            position: 0,
            spacing: MIN_SPACING,
            checkpoints: vec![(0, terminal.clone())],
            scout: Some((0, terminal.clone())),
            terminal,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// How far the index has got, unless it is complete.
    pub fn indexed(&self) -> Option<usize> {
        self.scout.as_ref().map(|&(position, _)| position)
    }

    /// Does a few milliseconds' worth of indexing.
    pub fn index_further(&mut self) {
        let end = self.timeline.end();
        self.scout.take_if(|(position, _)| *position + self.spacing >= end);
        let Some((position, scout)) = &mut self.scout else { return };
        self.timeline.play(scout, *position, *position + self.spacing);
        *position += self.spacing;
        let since = *position - self.checkpoints.last().map_or(0, |&(last, _)| last);
        if since as u128 * MEMORY as u128 >= scout.size_of_copy() as u128 * end as u128 {
            self.checkpoints.push((*position, scout.clone()));
        }
    }

    pub fn seek(&mut self, target: usize) {
        let target = target.min(self.timeline.end());
        while self.indexed().is_some_and(|indexed| indexed + self.spacing < target) {
            self.index_further();
        }
        let (start, checkpoint) =
            &self.checkpoints[self.checkpoints.partition_point(|&(at, _)| at <= target) - 1];
        if target < self.position || *start > self.position + self.spacing {
            self.position = *start;
            self.terminal = checkpoint.clone();
        }
        self.timeline.play(&mut self.terminal, self.position, target);
        self.position = target;
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use proptest::prelude::*;
    use proptest::test_runner::{Config as Runner, RngSeed};

    use super::*;
    use crate::export::{draw_screen, screen_text};
    use crate::line::recording::{Change, Event, ScreenSize};
    use crate::picture::Theme;
    use crate::terminal::Config;
    use crate::vt::Size;

    fn change() -> impl Strategy<Value = Change> {
        let pieces = [
            "text é中\r\n",
            "\x1b[2;3H\x1b[31mx",
            "\x1b[2J",
            "\x1b[L",
            "\x1b[?1049h",
            "\x1b[?1049l",
            "\x1b\x0c\x1d `0@7z?_",
            "\x1d&a&A1b2B\x1fab",
            "\x18",
            "\x1bP9q#1;2;0;99;0#1!9~-!4~",
            "\x1b\\",
        ];
        prop_oneof![
            9 => prop::sample::select(pieces.to_vec()).prop_map(|piece| Change::Output(piece.into())),
            1 => (4..12u16, 2..7u16).prop_map(|(cols, rows)| Change::Resize(ScreenSize { cols, rows })),
        ]
    }

    proptest! {
        #![proptest_config(Runner { cases: 48, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Runner::default() })]

        #[test]
        fn seeking_to_any_point_equals_playing_up_to_it(
            changes in prop::collection::vec(change(), 1..30),
            targets in prop::collection::vec(0..400usize, 1..6),
        ) {
            let events: Vec<_> = changes.into_iter().map(|change| Event { time: Duration::ZERO, change }).collect();
            let fresh = || Terminal::new(Size::new(10, 5), Config::default());
            let mut reel = Reel { spacing: 13, ..Reel::new(Timeline::new(events, None), fresh()) };
            for target in targets {
                reel.seek(target);
                let mut played = fresh();
                (0..reel.position()).for_each(|byte| reel.timeline.play(&mut played, byte, byte + 1));
                let look = |terminal: &Terminal| {
                    let screen = terminal.screen();
                    (screen_text(screen), screen.cursor(), terminal.pictures().clone(), draw_screen(&crate::scene::Scene::of(terminal), Theme::DARK))
                };
                prop_assert!(look(&reel.terminal) == look(&played), "at {}", reel.position());
            }
        }
    }
}
