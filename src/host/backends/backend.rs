//! What the painter asks of a way of showing pictures.

use std::borrow::Cow;
use std::collections::VecDeque;

use crate::host::screen::{Change, HostScreen, ShownLine};
use crate::host::text_art;
use crate::picture::Bitmap;
use crate::scene::{Compositor, Original, Scene, Strip};
use crate::vt::{Color, Line, Position, Row, Slices, Symbols};

/// A strip that is to show on the host's rows from `top` on.
pub struct StripJob<'a> {
    pub top: Row,
    pub strip: Strip<'a>,
    /// The lines that its slices are on.
    pub lines: &'a [Cow<'a, Line>],
    pub change: Change,
    pub scene: &'a Scene<'a>,
    pub compositor: &'a mut Compositor,
}

impl<'a> StripJob<'a> {
    /// Each of the host's rows, with its line and that line's slices.
    pub fn rows(&self) -> impl Iterator<Item = (Row, &Line, &Slices)> {
        let lines = self.lines.iter().zip(&self.strip.lines);
        (self.top.0..).zip(lines).map(|(row, (line, &slices))| (Row(row), &**line, slices))
    }

    pub fn symbols(&self) -> &Symbols {
        self.scene.screen.symbols()
    }

    pub fn compose(&mut self, host: &HostScreen) -> Bitmap {
        self.compositor.compose(&self.strip, self.scene, host.capabilities.grid())
    }

    pub fn original(&self, host: &HostScreen) -> Option<Original<'a>> {
        Original::of(&self.strip, self.scene, host.capabilities.grid())
    }

    /// Where a cell holds either text or pixels, text on a picture gets its colour for a background.
    pub fn choose_tints(&mut self, host: &mut HostScreen) {
        if self.change != Change::None && self.strip.reaches_beneath_text() {
            let tints = text_art::tints(&self.compose(host), host.capabilities);
            for (picture, tints) in host.pictures_mut(self.top, tints.len()).zip(tints) {
                picture.tints = [vec![Color::DEFAULT; self.strip.cols.start.0], tints].concat();
            }
        }
    }
}

/// The lines that the host shows, and where its cursor is among them.
pub struct Visible<'a> {
    pub lines: Vec<Cow<'a, Line>>,
    pub cursor: Position,
}

/// Only [`Self::paint_strip`] is a must. The other methods tell of what happens around the strips.
pub trait Backend {
    /// Paints the strip's rows: their text, and the pictures as far as those have changed.
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen);

    /// Whether its pixels become part of the host's cells. Such an image scrolls some hosts when it
    /// reaches the last row, and may be left behind by a resize.
    fn draws_into_cells(&self) -> bool {
        false
    }

    /// `is_final` says that some rows may never be painted again after this frame.
    fn begin_frame(&mut self, _host: &mut HostScreen, _is_final: bool) {}

    /// Returns the bytes that must go before the frame. `parked` are the rows of the main screen,
    /// while the alternate one shows.
    fn end_frame(&mut self, _host: &mut HostScreen, _parked: &VecDeque<ShownLine>) -> Vec<u8> {
        Vec::new()
    }

    /// Text is about to be painted on a row that may have had a picture.
    fn vacate_row(&mut self, _row: Row, _host: &mut HostScreen, _symbols: &Symbols) {}

    /// The host's screen has been cleared, or switched for the other one.
    fn screen_replaced(&mut self) {}

    /// Rows that hold pictures have scrolled, or come back from behind the alternate screen.
    fn pictures_moved(&mut self) {}

    /// The main screen is back, and pixels were sent to the alternate one meanwhile.
    fn recover_pictures(&mut self, _host: &mut HostScreen) {}

    /// Whether [`Self::send_late_pixels`] should follow the last frame, once the host has settled.
    fn owes_pixels(&self) -> bool {
        false
    }

    /// `visible` ends with the last line that can take pixels.
    fn send_late_pixels(
        &mut self,
        _visible: &Visible,
        _scene: &Scene,
        _compositor: &mut Compositor,
        _host: &HostScreen,
    ) -> Vec<u8> {
        Vec::new()
    }
}
