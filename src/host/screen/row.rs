//! What we know of one of the host's rows.

use std::collections::VecDeque;

use super::marks::{UNKNOWN, is_text, trimmed};
use crate::host::protocols::kitty::{ImageId, RowPlacement};
use crate::host::protocols::placeholders;
use crate::scene::Version;
use crate::vt::Col;
use crate::vt::{Cell, Color, Line, LineSize, Stamp};

/// What one of the host's rows holds.
#[derive(Default)]
pub struct ShownLine {
    pub cells: Vec<Cell>,
    /// The host knows that this row runs on into the next.
    pub wrapped: bool,
    pub picture: Option<ShownPicture>,
    /// Where the host has been sent a tab.
    pub(super) tabs: Vec<Col>,
    pub(super) size: LineSize,
    pub(super) trust: Trust,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Trust {
    #[default]
    Known,
    /// Good enough to leave alone, but not to patch.
    Presumed,
    Unknown,
}

impl ShownLine {
    /// The row as the host presumably has it. Its picture, if it had one among `old`, is redrawn.
    pub fn presumed(line: &Line, old: &mut VecDeque<Self>) -> Self {
        let shape = line.slices.as_ref().map(|picture| picture.shape());
        let picture =
            old.iter_mut().find_map(|old| old.picture.take_if(|shown| Some(shown.shape) == shape));
        let is_hosts_own = line.is_empty() && line.cells().contains(&Cell::INHERITED);
        let trust = if is_hosts_own { Trust::Known } else { Trust::Presumed };
        let mut shown = Self {
            cells: trimmed(line.cells()).to_vec(),
            wrapped: line.wrapped,
            picture,
            tabs: line.tabs().to_vec(),
            size: line.size,
            trust,
        };
        if shape.is_some() {
            shown.distrust();
        }
        shown
    }

    pub fn shows_text_of(&self, line: &Line) -> bool {
        line.slices.is_some() || self.awaits_rubbing_out() || self.cells == trimmed(line.cells())
    }

    #[inline]
    pub(super) fn is_blank(&self) -> bool {
        self.cells.is_empty()
            && self.tabs.is_empty()
            && !self.wrapped
            && self.picture.is_none()
            && self.size == LineSize::Single
            && self.trust == Trust::Known
    }

    /// Has the cells written again where the host holds a tab that has gone.
    #[inline]
    pub(super) fn outdate_tabs_other_than(&mut self, tabs: &[Col]) {
        for tab in self.tabs.iter().filter(|tab| !tabs.contains(tab)) {
            self.cells.resize(self.cells.len().max(tab.0 + 1), Cell::BLANK);
            self.cells[tab.0] = UNKNOWN;
        }
    }

    pub fn unknown() -> Self {
        Self { trust: Trust::Unknown, ..Self::default() }
    }

    /// Leaves alone a row that holds only what the host showed before.
    pub fn distrust_own(&mut self) {
        if self.cells.is_empty() || self.cells.iter().any(|&cell| cell != Cell::INHERITED) {
            self.distrust();
        }
    }

    /// Has our cells written again, and leaves those that the host showed before.
    pub fn repaint_own_cells(&mut self) {
        let own = self.cells.iter_mut().filter(|cell| **cell != Cell::INHERITED);
        own.for_each(|cell| *cell = UNKNOWN);
        self.wrapped = false;
        self.outdate_picture();
    }

    pub fn distrust(&mut self) {
        self.trust = Trust::Unknown;
        self.outdate_picture();
    }

    /// Has the row rubbed out, in case pixels lie on it.
    pub fn assume_stray_pixels(&mut self, cols: usize) {
        if self.trust == Trust::Unknown {
            self.cells = vec![UNKNOWN; cols];
        }
    }

    #[inline]
    pub fn may_have_pixels(&self) -> bool {
        self.picture.is_some() || self.awaits_rubbing_out()
    }

    #[inline]
    fn awaits_rubbing_out(&self) -> bool {
        self.trust == Trust::Unknown && self.cells.first() == Some(&UNKNOWN)
    }

    pub fn note_width(&mut self) {
        if let Some(picture) = &mut self.picture {
            let last = self.cells.iter().rposition(|&cell| is_text(cell));
            picture.width = last.map_or(0, |last| last + 1);
        }
    }

    pub fn forget_picture_size(&mut self) {
        if let Some(picture) = &mut self.picture {
            picture.version = None;
            picture.may_have_shrunk = true;
        }
    }

    pub fn outdate_picture(&mut self) {
        if let Some(picture) = &mut self.picture {
            picture.version = None;
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.cells.clear();
        self.tabs.clear();
        self.wrapped = false;
        self.picture = None;
        self.size = LineSize::Single;
        self.trust = Trust::Known;
    }
}

/// What the row shows of its line's pictures.
pub struct ShownPicture {
    /// `None` if it has to be drawn again.
    pub version: Option<Version>,
    pub shape: Stamp,
    /// There was no time to finish it.
    pub is_draft: bool,
    /// It was drawn for another window, and may since have shrunk within its cells.
    pub may_have_shrunk: bool,
    pub placements: Vec<RowPlacement>,
    /// Where the picture is made of characters, those from column zero on.
    pub art: Vec<Cell>,
    /// Where it lies beneath the text, its colour in each cell from column zero on.
    pub tints: Vec<Color>,
    /// How far the row's characters reached when it was painted.
    pub width: usize,
    /// How many images had been put into the host's cells when this one was.
    pub sent_at: usize,
}

impl ShownPicture {
    pub fn new(shape: Stamp) -> Self {
        Self {
            version: None,
            shape,
            is_draft: false,
            may_have_shrunk: false,
            placements: Vec::new(),
            art: Vec::new(),
            tints: Vec::new(),
            width: 0,
            sent_at: 0,
        }
    }

    /// The image that its placeholders show.
    pub fn image(&self) -> Option<ImageId> {
        placeholders::images_in(&self.art).next()
    }
}
