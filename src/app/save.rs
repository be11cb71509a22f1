//! Saving a page from the menu or the viewer.

use super::settings::Settings;
use super::{Failure, files};
use crate::export::{self, Effort};
use crate::picture::{Bitmap, Finish, PixelSize, Raster};
use crate::terminal::Terminal;
use crate::ui::Snapshot;

/// Enough for a slide or a printed page.
const SIZE: PixelSize = PixelSize::new(2048, 1560);

/// Writes the next free `tekwrap-NNN.png` in the current folder, and returns what to tell the user.
pub fn save_page(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    notice(draw(snapshot, terminal, settings, Some(SIZE), Finish::Smooth).and_then(|bitmap| {
        let contents = export::encode_png(&bitmap, Effort::Thorough);
        files::write_numbered(|number| format!("tekwrap-{number:03}.png"), &contents)
    }))
}

/// Kermit's screen dump: the next free `TEKPLTnn.TIF`, with a pixel for each of the terminal's dots.
pub fn dump_page(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    notice(draw(snapshot, terminal, settings, None, Finish::Sharp).and_then(|bitmap| {
        let contents = export::encode_tiff(&bitmap);
        files::write_numbered(|number| format!("TEKPLT{number:02}.TIF"), &contents)
    }))
}

fn draw(
    snapshot: Snapshot,
    terminal: &Terminal,
    settings: &Settings,
    size: Option<PixelSize>,
    finish: Finish,
) -> Result<Bitmap, Failure> {
    let page = terminal
        .pages()
        .get(snapshot.page)
        .ok_or(Failure::new("that page has left the history"))?;
    let viewport = terminal.emulation().file_viewport(size).zoomed(snapshot.zoom);
    let theme = snapshot.theme.unwrap_or(settings.file_theme());
    Ok(Raster::new(page, viewport, theme, finish).to_bitmap())
}

fn notice(saved: Result<String, Failure>) -> String {
    saved.map_or_else(|failure| format!("Not saved: {failure}"), |name| format!("Saved {name}"))
}
