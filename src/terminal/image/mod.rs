//! Rasters among the text: Sixel images as they arrive, and those of Kitty, iTerm2 and files, which come whole.

mod anchor;
mod animations;
mod drawn_cells;
mod iterm2;
mod kitty;
mod layers;
mod parcels;
mod sixel;
mod strings;

pub use drawn_cells::DrawnCells;
pub use kitty::Kitty;
pub use parcels::Parcels;
pub use strings::{ImageString, Protocol};

pub use sixel::{ImageEnd, IncomingImage};

use std::sync::Arc;

use super::{Limit, Terminal};
use crate::picture::{Picture, PictureId, PixelSize, Store};
use crate::vt::{Fit, Hold, Pin, Placement, Position, Slice, Stamp};
use anchor::Anchor;

/// Where the latest image began, to tell a video from a series of pictures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spot {
    origin: Position,
    scrolls: u64,
    size: PixelSize,
}

impl Terminal {
    /// Shows a raster at the cursor, shrunk if need be so that a prompt fits below it. The cursor
    /// ends on its last line.
    pub fn show_raster(&mut self, picture: Arc<Picture>) {
        let Some(size) = picture.as_raster().map(|raster| raster.size) else { return };
        let (screen, cell) = (self.screen.size(), self.screen.cell_size());
        let mut anchor = Anchor::at_cursor(&self.screen);
        let height = screen.rows.saturating_sub(2).max(1) * cell.height;
        let scale = (anchor.room(&self.screen) as f32 / size.width as f32)
            .min(height as f32 / size.height as f32)
            .min(1.0);
        let pin = Pin { scale, shrinks: true, ..Pin::new(cell) };
        let placement = Placement::new(self.pictures.add(picture), Fit::Pinned(pin));
        let lines = anchor.lay(placement, pin.rect(size).size, false, &mut self.screen);
        if let Some(row) = anchor.nearest_row(lines - 1) {
            self.screen.place_cursor(row, anchor.origin.col);
        }
        self.announce_picture(placement.picture);
        self.trim_pictures(placement.picture);
    }

    /// `None` if every image is wanted, and the store has no room for another.
    fn add_whole_picture(&mut self, picture: Picture) -> Option<PictureId> {
        let is_full = self.pictures.memory_used() + picture.memory_used() > Store::MAX_BYTES;
        if self.keeps_every_image && is_full && self.pictures.latest().is_some() {
            self.exceed(Limit::ImageHistory);
            return None;
        }
        Some(self.pictures.add(picture))
    }

    /// It has been placed, so the user can find it and a frame is due.
    fn announce_picture(&mut self, picture: PictureId) {
        self.pictures.list(picture);
        self.has_had_image = true;
        self.ends_frame = true;
    }

    /// Lets it go early, once no line shows it.
    fn release_picture(&mut self, picture: PictureId) {
        if !self.keeps_every_image {
            self.pictures.mark_as_passing(picture);
        }
    }

    fn spot_at_cursor(&self, size: PixelSize) -> Spot {
        Spot { origin: self.screen.cursor(), scrolls: self.screen.tally().scrolls, size }
    }

    /// Drops the slices that `placements` hide, if `may_go` holds for the lower and the upper.
    fn drop_hidden_slices(
        &mut self,
        placements: &[Stamp],
        may_go: impl Fn(&Slice, &Slice) -> bool,
    ) -> Vec<PictureId> {
        layers::drop_hidden(placements, may_go, &mut self.screen, &self.pictures)
    }

    /// Frees the lines of what the finished image hides, and the store of what nobody will miss.
    fn clear_up_after(&mut self, placements: &[Stamp], picture: PictureId, spot: Spot) {
        // Whatever could remove the upper would remove the lower too.
        let goes_together = |under: &Slice, cover: &Slice| {
            let (under, cover) = (under.placement, cover.placement);
            matches!(
                (under.hold, cover.hold),
                (Hold::Cells, Hold::Cells) | (Hold::Line, Hold::Line)
            ) && under.z == cover.z
        };
        let mut passing = self.drop_hidden_slices(placements, goes_together);
        passing.extend(layers::merge_piles(&mut self.screen, &mut self.pictures));
        let previous = self.last_image.replace((picture, spot));
        passing.extend(previous.filter(|&(_, old)| old == spot).map(|(frame, _)| frame));
        passing.into_iter().for_each(|picture| self.release_picture(picture));
        self.trim_pictures(picture);
    }
}
