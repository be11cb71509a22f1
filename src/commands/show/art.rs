//! DOS art as coloured characters, on its own black whatever the terminal's colours are.

use crate::failure::Failure;
use crate::host::write_cells;
use crate::line::Feed;
use crate::session::Session;
use crate::settings::Settings;
use crate::vt::Screen;

/// What does not fit the terminal's width is cut off.
pub fn show(art: &Screen, credits: &[(&str, String)], settings: &Settings) -> Result<u8, Failure> {
    let (session, mut stream) = (Session::open(&settings.for_showing())?, Vec::new());
    let cols = art.size().cols.min(session.screen().size().cols);
    for line in art.canvas_lines() {
        write_cells(line.on_dos_black(cols).cells(), art.symbols(), &mut stream);
        stream.extend(b"\r\n");
    }
    let makers =
        credits.iter().filter(|(field, _)| ["Title", "Author", "Group", "Date"].contains(field));
    let caption = makers.map(|(_, value)| value.as_str()).collect::<Vec<_>>().join(", ");
    if !caption.is_empty() {
        stream.extend(format!("{caption}\r\n").bytes());
    }
    session.run(&mut Feed::new(stream).map_err(|error| Failure::io("cannot show the art", &error))?)
}
