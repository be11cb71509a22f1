//! The read-only view of a terminal.

use crate::picture::{Drawing, PictureId, Rgb, Store};
use crate::terminal::{Emulation, Marker, Terminal};
use crate::vt::{Placement, Screen};

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub screen: &'a Screen,
    pub pictures: &'a Store,
    /// The page that is being drawn on. The next three show on it.
    current_page: PictureId,
    pub marker: Option<Marker>,
    pub write_through: &'a Drawing,
    pub glow: Option<&'a Drawing>,
    /// What registers stand for, on a terminal where all images and the text share them.
    pub shared_colors: Option<&'a [Rgb]>,
    /// The colour of bold text, if that has its own.
    pub bold_color: Option<Rgb>,
    /// Its empty cells are black, whatever the host's are.
    pub is_dos: bool,
}

impl<'a> Scene<'a> {
    pub fn of(terminal: &'a Terminal) -> Self {
        Self {
            screen: terminal.screen(),
            pictures: terminal.pictures(),
            current_page: terminal.pages().current_id(),
            marker: terminal.marker(),
            write_through: terminal.pages().write_through(),
            glow: terminal.glow(),
            shared_colors: terminal.shared_colors(),
            bold_color: terminal.bold_color(),
            is_dos: terminal.emulation() == Emulation::Ansi,
        }
    }

    /// Whether the marker and the write-through drawing show in `placement`.
    pub fn is_live(&self, placement: &Placement) -> bool {
        placement.picture == self.current_page
            && placement.frame().is_some_and(|frame| frame.is_latest)
    }

    pub fn has_crosshair(&self) -> bool {
        matches!(self.marker, Some(Marker::Crosshair(_)))
    }

    pub fn shows_drawing(&self, placement: &Placement) -> bool {
        self.pictures.get(placement.picture).is_some_and(|picture| picture.as_drawing().is_some())
    }
}
