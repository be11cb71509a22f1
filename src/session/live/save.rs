//! Saving a picture from the menu or the viewer.

use crate::export::{Format, Sheet};
use crate::files;
use crate::picture::PageKind;
use crate::picture::{Picture, PixelSize};
use crate::settings::Settings;
use crate::terminal::Terminal;
use crate::ui::Snapshot;

/// For a drawing. It is enough for a slide or a printed page.
const PNG_SIZE: PixelSize = PixelSize::new(2048, 1560);
const REGIS_PNG_SIZE: PixelSize = PixelSize::new(2400, 1440);

/// Writes the next free `tekwrap-NNN` or `TEKPLTnn.TIF` in the current folder, in the snapshot's
/// format, and returns what to tell the user.
///
/// A drawing is saved as it is zoomed. A raster is saved whole, pixel for pixel.
pub fn save_picture(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    let Snapshot { picture, zoom, theme, format } = snapshot;
    let theme = theme.unwrap_or(settings.file_theme());
    let sheet = match terminal.pictures().get(picture) {
        None => return "Not saved: that picture has left the history".to_owned(),
        Some(Picture::Drawing(page)) => {
            let size = (format == Format::Png).then_some(if page.kind() == PageKind::Regis {
                REGIS_PNG_SIZE
            } else {
                PNG_SIZE
            });
            Sheet::Page {
                page,
                viewport: terminal.emulation().file_viewport(page, size).zoomed(zoom),
                theme,
            }
        }
        Some(Picture::Raster(raster)) => format.sheet_of(raster.to_bitmap(), theme.paper),
    };
    let name = |number: usize| match format {
        Format::Tiff => format!("TEKPLT{number:02}.TIF"),
        _ => format!("tekwrap-{number:03}.{}", format.extension()),
    };
    files::write_numbered(name, &format.encode(&sheet))
        .map_or_else(|failure| format!("Not saved: {failure}"), |name| format!("Saved {name}"))
}
