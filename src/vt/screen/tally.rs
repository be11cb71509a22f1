//! TextPaint's counts, which tell an animation from a still picture.

use super::Screen;
use crate::vt::{Cell, Color, Content};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Characters are counted only if the set-up asks for it.
    pub written: u64,
    pub overwritten: u64,
    pub inserts_and_deletes: u64,
    pub scrolls: u64,
}

impl Screen {
    pub fn tally(&self) -> Tally {
        self.tally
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
