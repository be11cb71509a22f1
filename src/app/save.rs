//! Saving a page from the menu or the viewer.

use super::settings::Settings;
use super::{Failure, files};
use crate::export::{self, Effort};
use crate::picture::{Finish, PixelSize, Raster};
use crate::terminal::Terminal;
use crate::ui::Snapshot;

/// Enough for a slide or a printed page.
const SIZE: PixelSize = PixelSize::new(2048, 1560);

/// Writes the next free `tekwrap-NNN.png` in the current folder, and returns what to tell the user.
pub fn save_page(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    let saved = || {
        let page = terminal
            .pages()
            .get(snapshot.page)
            .ok_or(Failure::new("that page has left the history"))?;
        let viewport = terminal.emulation().file_viewport(Some(SIZE)).zoomed(snapshot.zoom);
        let raster = Raster::new(
            page,
            viewport,
            snapshot.theme.unwrap_or(settings.file_theme()),
            Finish::Smooth,
        );
        files::write_numbered(
            |number| format!("tekwrap-{number:03}.png"),
            &export::encode_png(&raster.to_bitmap(), Effort::Thorough),
        )
    };
    saved().map_or_else(|failure| format!("Not saved: {failure}"), |name| format!("Saved {name}"))
}
