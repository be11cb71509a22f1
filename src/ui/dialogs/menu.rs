//! The menu that the escape key opens.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Dialog, DialogArea, Outcome};
use crate::host::{Key, Keystroke};
use crate::terminal::Terminal;
use crate::ui::action::{Action, Distance, Entry, GROUPS, entries};

const LABEL_WIDTH: usize = 29;
const COLUMN_WIDTH: usize = LABEL_WIDTH + 8;
const GUTTER: &str = "  ";

#[derive(Default)]
pub struct Menu {
    selected: usize,
}

impl Dialog for Menu {
    fn key(&mut self, stroke: Keystroke, _: &Terminal) -> Outcome {
        let (count, in_left_column) = (entries().count(), GROUPS[0].1.len() + GROUPS[1].1.len());
        let chose = |entry: Option<&Entry>| {
            entry.map_or(Outcome::Open, |entry| Outcome::Chose(entry.action.clone()))
        };
        match stroke.key {
            Key::Up => self.selected = (self.selected + count - 1) % count,
            Key::Down => self.selected = (self.selected + 1) % count,
            Key::Left => {
                self.selected = self.selected.checked_sub(in_left_column).unwrap_or(self.selected)
            }
            Key::Right if self.selected < in_left_column => {
                self.selected = (self.selected + in_left_column).min(count - 1)
            }
            Key::PageUp => return Outcome::Chose(Action::RollBack(Distance::Screen)),
            Key::ENTER => return chose(entries().nth(self.selected)),
            Key::ESCAPE | Key::INTERRUPT => return Outcome::Closed,
            // Kermit's key to close the connection.
            Key::Char('c' | 'C') => return Outcome::Chose(Action::Quit),
            Key::Char(typed) => {
                return chose(
                    entries().find(|entry| entry.key == Some(typed.to_ascii_lowercase())),
                );
            }
            _ => {}
        }
        Outcome::Open
    }

    fn draw(&mut self, area: &mut DialogArea, terminal: &Terminal) {
        let has_two_columns = area.room() >= 2 * COLUMN_WIDTH + GUTTER.len();
        let (mut columns, mut index, mut focus) = ([Vec::new(), Vec::new()], 0, 0);
        for (group, (heading, entries)) in GROUPS.iter().enumerate() {
            let rows: &mut Vec<Vec<Span>> =
                &mut columns[usize::from(has_two_columns && group >= 2)];
            if !rows.is_empty() {
                rows.push(vec![Span::raw(" ".repeat(COLUMN_WIDTH))]);
            }
            rows.push(vec![format!("{:8}{heading:LABEL_WIDTH$}", "").dim()]);
            for entry in entries.iter().filter(|entry| entry.is_offered()) {
                let key = entry.key.map_or(area.escape_key.to_owned(), String::from);
                let row = [
                    format!("{key:>6}  ").bold(),
                    Span::raw(format!("{:LABEL_WIDTH$}", label(entry, terminal))),
                ];
                let is_selected = index == self.selected;
                (index, focus) = (index + 1, if is_selected { rows.len() } else { focus });
                rows.push(row.map(|span| if is_selected { span.reversed() } else { span }).into());
            }
        }
        let [mut left, right] = columns;
        left.resize(left.len().max(right.len()), vec![Span::raw(" ".repeat(COLUMN_WIDTH))]);
        let mut right = right.into_iter();
        let rows = left.into_iter().map(|row| match right.next() {
            Some(beside) => Line::from([row, vec![Span::raw(GUTTER)], beside].concat()),
            None => Line::from(row),
        });
        area.draw_box(
            "tekwrap",
            "Type a key, or use the arrows and Enter. Esc closes",
            rows.collect(),
            focus,
        );
    }

    fn is_menu(&self) -> bool {
        true
    }
}

fn label(entry: &Entry, terminal: &Terminal) -> &'static str {
    if entry.action == Action::ToggleGraphics && terminal.is_in_tek_mode() {
        "Toggle to text mode"
    } else {
        entry.label
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_label_fits_its_column_and_every_key_is_its_own() {
        let terminal = Terminal::new(crate::vt::Size::STANDARD, Default::default());
        for entry in entries() {
            assert!(entry.label.len() <= LABEL_WIDTH, "{}", entry.label);
            let Some(key) = entry.key else { continue };
            let outcome = Menu::default().key(Keystroke::parse(&[key as u8]).unwrap(), &terminal);
            assert!(matches!(outcome, Outcome::Chose(action) if action == entry.action), "{key}");
        }
    }
}
