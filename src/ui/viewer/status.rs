//! What the viewer's status bar says.

use super::{THEMES, Viewer, listed};
use crate::export::Format;
use crate::picture::{PageKind, regis_page};
use crate::picture::{Picture, Point};
use crate::sys::desktop;
use crate::terminal::Terminal;
use crate::ui::crosshair;
use crate::vt::Line;

const DESKTOP_HINT: &str = "d desktop";

impl Viewer {
    /// The text at the left, and hints of which the last matter most.
    pub(super) fn status(&self, terminal: &Terminal, escape_key: &str) -> (String, Vec<String>) {
        let (screen, place) = (terminal.screen(), self.place(terminal));
        let (menu, view) = (format!("{escape_key} menu"), format!("{escape_key} v more"));
        let save = format!("s save {}", Format::ALL[self.format].extension());
        let text = |line: &Line| line.text(screen.symbols()).trim_end().to_owned();
        let (left, hints) = match terminal.crosshair_coordinates() {
            Some(at) => {
                // Programs answer each reading in text, which the page would hide.
                let latest = screen.lines().take(screen.cursor().row.0 + 1).rev().take(2);
                let said = latest.map(text).find(|text| !text.is_empty()).unwrap_or_default();
                (
                    format!("{}  {said}", crosshair::position(at)),
                    vec!["PgUp/PgDn zoom", crosshair::HINT],
                )
            }
            None if self.shows_overview => {
                (place, vec!["PgUp/PgDn more", &save, "arrows choose", "Enter opens", "q close"])
            }
            None if self.has_keyboard => (
                place,
                vec![
                    "0 fit",
                    "t theme",
                    "arrows pan",
                    "f format",
                    DESKTOP_HINT,
                    "n/p page",
                    "Tab all",
                    "+/- zoom",
                    &save,
                    "q close",
                ],
            ),
            None if terminal.is_in_tek_mode() => (place, vec!["wheel zoom", &menu]),
            None => {
                let prompt = screen.lines().nth(screen.cursor().row.0).map(text);
                let prompt = prompt.filter(|prompt| !prompt.is_empty() && self.pointer.is_none());
                (prompt.unwrap_or(place), vec![&view, "+/- zoom", "type or Esc for text"])
            }
        };
        let hints =
            hints.into_iter().filter(|&hint| hint != DESKTOP_HINT || desktop::opener().is_some());
        (left.trim_end().to_owned(), hints.map(str::to_owned).collect())
    }

    /// Which picture it is, and which part of it.
    fn place(&self, terminal: &Terminal) -> String {
        let (store, listed, shown) =
            (terminal.pictures(), listed(terminal), self.picture(terminal));
        // A page that is still blank will be the next.
        let index = listed.iter().position(|&id| id == shown).unwrap_or(listed.len());
        let count = store.forgotten() + listed.len().max(index + 1);
        let number = format!("page {}/{count}", store.forgotten() + index + 1);
        let percent = (100.0 * self.camera.zoom.factor()).round();
        let at = self.pointer.unwrap_or(self.camera.zoom.centre);
        let theme = THEMES[self.theme].0;
        match store.get(shown).and_then(Picture::as_raster).map(|raster| raster.full_size()) {
            _ if self.shows_overview => number,
            Some(size) if self.pointer.is_none() => {
                format!("{number}  {percent}%  {}x{}  {theme}", size.width, size.height)
            }
            Some(size) => {
                let x = usize::from(at.x) * size.width / usize::from(Point::PAGE_WIDTH);
                let from_top = usize::from(Point::PAGE_HEIGHT - 1 - at.y);
                let y = from_top * size.height / usize::from(Point::PAGE_HEIGHT);
                format!("{number}  {percent}%  x {x} y {y}  {theme}")
            }
            None if terminal
                .pages()
                .get(shown)
                .is_some_and(|page| page.kind() == PageKind::Regis) =>
            {
                let (x, y) = regis_page::pixel_at(at);
                format!(
                    "{number}  {percent}%  x {} y {}  {theme}",
                    x.round() as i32,
                    y.round() as i32
                )
            }
            None => format!("{number}  {percent}%  x {} y {}  {theme}", at.x, at.y),
        }
    }
}
