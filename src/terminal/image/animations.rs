//! Moves animations on. The terminal has no clock, and is told how much time has passed.

use std::time::Duration;

use crate::picture::{Animation, PictureId, Raster};
use crate::terminal::Terminal;
use crate::terminal::glow::GLOW_STEP;
use crate::vt::Slices;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Motion {
    pub has_changed: bool,
    /// `None` if nothing that can be seen is moving.
    pub next_change: Option<Duration>,
}

impl Terminal {
    /// Only what is on the screen moves, and the picture that is `also_seen` elsewhere.
    pub fn animate(
        &mut self,
        elapsed: Duration,
        also_seen: impl FnOnce(&Self) -> Option<PictureId>,
    ) -> Motion {
        let has_changed = self.age_glow(elapsed);
        let mut motion = Motion { has_changed, next_change: self.glow().map(|_| GLOW_STEP) };
        if self.animated.is_empty() {
            return motion;
        }
        let on_screen = self
            .screen
            .lines()
            .flat_map(|line| line.all_slices())
            .map(|slice| slice.placement.picture);
        let mut seen: Vec<_> =
            on_screen.chain(also_seen(self)).filter(|id| self.animated.contains(id)).collect();
        seen.sort();
        seen.dedup();
        for id in seen {
            if self.animation(id).and_then(Animation::time_to_next_frame).is_some() {
                motion.has_changed |=
                    self.change_frames(id, |raster| raster.advance(elapsed)) == Some(true);
            }
            let next = self.animation(id).and_then(Animation::time_to_next_frame);
            motion.next_change = motion.next_change.into_iter().chain(next).min();
        }
        motion
    }

    /// `None` if the raster has been dropped.
    pub(super) fn change_frames<T>(
        &mut self,
        id: PictureId,
        change: impl FnOnce(&mut Raster) -> T,
    ) -> Option<T> {
        let (result, has_cleared) = self.pictures.change(id, |picture| {
            let raster = picture.as_raster_mut()?;
            let before = raster.cleared_at;
            Some((change(raster), raster.cleared_at != before))
        })??;
        if has_cleared {
            let shows_it = |slices: &&mut Slices| {
                slices.list().iter().any(|slice| slice.placement.picture == id)
            };
            self.screen.slices_mut().filter(shows_it).for_each(Slices::reshape);
        }
        Some(result)
    }

    fn animation(&self, id: PictureId) -> Option<&Animation> {
        self.pictures.get(id)?.as_raster()?.animation.as_deref()
    }
}
