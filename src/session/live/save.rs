//! Saving a picture or the history, from the menu or the viewer.

use crate::export::{Format, Notebook};
use crate::files;
use crate::scene::Scene;
use crate::settings::Settings;
use crate::terminal::Terminal;
use crate::ui::Snapshot;

pub const GONE: &str = "That picture has left the history";

pub fn encode(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> Option<Vec<u8>> {
    let Snapshot { picture, zoom, theme, format } = snapshot;
    let (picture, theme) =
        (terminal.pictures().get(picture)?, theme.unwrap_or(settings.file_theme()));
    Some(format.encode(&format.sheet_of_picture(picture, zoom, theme, terminal.emulation())))
}

/// Writes the next free `tekwrap-NNN` or `TEKPLTnn.TIF` in the current folder, in the snapshot's
/// format, and returns what to tell the user.
pub fn save_picture(snapshot: Snapshot, terminal: &Terminal, settings: &Settings) -> String {
    let name = |number: usize| match snapshot.format {
        Format::Tiff => format!("TEKPLT{number:02}.TIF"),
        format => format!("tekwrap-{number:03}.{}", format.extension()),
    };
    encode(snapshot, terminal, settings).map_or(GONE.to_owned(), |contents| write(name, &contents))
}

pub fn save_notebook(terminal: &Terminal, settings: &Settings) -> String {
    let (scene, screen) = (Scene::of(terminal), terminal.screen());
    let mut notebook = Notebook::new(settings.preferences().theme);
    notebook.add_screen(&screen.lines_with_history().0, &scene);
    notebook.add_the_rest(&scene);
    write(|number| format!("tekwrap-{number:03}.html"), &notebook.finish("tekwrap", screen))
}

fn write(name: impl Fn(usize) -> String, contents: &[u8]) -> String {
    files::write_numbered(name, contents)
        .map_or_else(|failure| format!("Not saved: {failure}"), |name| format!("Saved {name}"))
}
