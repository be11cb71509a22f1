//! Facts to read, in two columns.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Dialog, DialogArea, Outcome};
use crate::host::{Key, Keystroke};
use crate::terminal::Terminal;

pub struct Panel {
    title: &'static str,
    facts: Vec<(String, String)>,
    scroll: usize,
}

impl Panel {
    pub fn new(
        title: &'static str,
        facts: impl IntoIterator<Item = (impl ToString, impl ToString)>,
    ) -> Self {
        let facts = facts
            .into_iter()
            .map(|(subject, fact)| (subject.to_string(), fact.to_string()))
            .collect();
        Self { title, facts, scroll: 0 }
    }

    pub fn help(escape_key: &str) -> Self {
        let facts = [
            ("Plots", "appear by themselves. For ssh: tekwrap --plots auto ssh HOST"),
            (escape_key, "opens the menu; the key after it chooses. Twice sends it"),
            ("Viewer", "+ - zoom, arrows pan, p n turn, Tab shows all, s saves"),
            ("Crosshair", "arrows or the mouse move it; a key or a click answers"),
            ("Dump", "appends text to KERMIT.SCN, and writes a plot to TEKPLTnn.TIF"),
            ("Kermit", "start kermit -s FILE or kermit -r there, then choose i or j"),
            ("Send a file", "types it for you. send.line-delay paces it, and Esc stops it"),
            ("Hand the line", "to a command that talks on it: sz FILE, rz, kermit -l 0 -r"),
            ("Garbage?", "check the speed and framing. Menu: d shows bytes, = resets"),
            ("No echo?", "o in the menu shows what you type"),
            ("No pictures?", "run: tekwrap doctor"),
            ("Settings", "run: tekwrap config"),
        ];
        Self::new("Help", facts)
    }
}

impl Dialog for Panel {
    fn key(&mut self, stroke: Keystroke, _: &Terminal) -> Outcome {
        match stroke.key {
            Key::Up => self.scroll = self.scroll.saturating_sub(1),
            Key::Down => self.scroll += 1,
            _ => return Outcome::Closed,
        }
        Outcome::Open
    }

    fn draw(&mut self, area: &mut DialogArea, _: &Terminal) {
        let width = self.facts.iter().map(|(subject, _)| subject.len()).max().unwrap_or(0);
        let room = area.room().saturating_sub(width + 2).max(1);
        let mut rows = Vec::new();
        for (subject, fact) in &self.facts {
            let subjects = std::iter::once(subject.as_str()).chain(std::iter::repeat(""));
            let row = |(subject, part): (&str, String)| {
                Line::from(vec![format!("{subject:width$}  ").bold(), Span::raw(part)])
            };
            rows.extend(subjects.zip(wrap(fact, room)).map(row));
        }
        let hidden = rows.len().saturating_sub(area.height());
        self.scroll = self.scroll.min(hidden);
        let hint = if hidden > 0 { "Arrows scroll, other keys close" } else { "Any key closes" };
        area.draw_box(self.title, hint, rows, self.scroll + area.height() - 1);
    }
}

/// Breaks at spaces, and inside a word that is longer than a row.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let (mut rows, mut rest) = (Vec::new(), text);
    while let Some((end, _)) = rest.char_indices().nth(width) {
        let (row, after) = rest.split_at(rest[..end].rfind(' ').map_or(end, |space| space + 1));
        rows.push(row.to_owned());
        rest = after;
    }
    rows.push(rest.to_owned());
    rows
}
