//! Saving a page from the menu or the viewer.

use super::files;
use super::settings::Settings;
use crate::export::{Format, Sheet};
use crate::picture::PixelSize;
use crate::terminal::Terminal;
use crate::ui::Snapshot;

/// Enough for a slide or a printed page.
const PNG_SIZE: PixelSize = PixelSize::new(2048, 1560);

/// Writes the next free `tekwrap-NNN` or `TEKPLTnn.TIF` in the current folder, in the snapshot's
/// format, and returns what to tell the user.
pub fn save_page(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    let Snapshot { page, zoom, theme, format } = snapshot;
    let Some(page) = terminal.pages().get(page) else {
        return "Not saved: that page has left the history".to_owned();
    };
    let size = (format == Format::Png).then_some(PNG_SIZE);
    let viewport = terminal.emulation().file_viewport(page, size).zoomed(zoom);
    let sheet = Sheet::Page { page, viewport, theme: theme.unwrap_or(settings.file_theme()) };
    let name = |number: usize| match format {
        Format::Tiff => format!("TEKPLT{number:02}.TIF"),
        _ => format!("tekwrap-{number:03}.{}", format.extension()),
    };
    files::write_numbered(name, &sheet.encode(format))
        .map_or_else(|failure| format!("Not saved: {failure}"), |name| format!("Saved {name}"))
}

/// Kermit's screen dump: a TIFF, with a pixel for each of the terminal's dots.
pub fn dump_page(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    save_page(Snapshot { format: Format::Tiff, ..snapshot }, terminal, settings)
}
