//! TextPaint's counts, which tell an animation from a still picture.

use super::Screen;
use crate::vt::{Cell, Color, Content, Mode, Row};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Characters are counted only if the set-up asks for it.
    pub written: u64,
    pub overwritten: u64,
    pub inserts_and_deletes: u64,
    pub scrolls: u64,
    /// Those by one line under DECSCLM, and the latest of them.
    pub smooth_scrolls: u64,
    pub smooth_scroll: Scroll,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scroll {
    pub top: Row,
    pub bottom: Row,
    pub is_upwards: bool,
}

impl Screen {
    pub fn tally(&self) -> Tally {
        self.tally
    }

    #[inline]
    pub(super) fn count_smooth_scroll(&mut self, is_upwards: bool) {
        if self.is_set(Mode::SmoothScroll) {
            self.tally.smooth_scrolls += 1;
            self.tally.smooth_scroll =
                Scroll { top: self.margins.top, bottom: self.margins.bottom, is_upwards };
        }
    }

    /// `new` is about to be written at the cursor.
    #[cold]
    pub(super) fn count_character(&mut self, new: Cell) {
        let old = self.shown.grid[self.cursor.at.row].cell(self.cursor.at.col);
        let is_black =
            |color: Color| color == Color::DEFAULT || color.rgb().is_some_and(|rgb| rgb.hex() == 0);
        let hides_character = old.content != Content::SPACE && old != new;
        let hides_background =
            !is_black(old.style.background) && old.style.background != new.style.background;
        self.tally.written += 1;
        self.tally.overwritten += u64::from(hides_character || hides_background);
    }
}
