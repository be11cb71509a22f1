//! Rolling back through the lines that have scrolled off, with Kermit's keys.

use super::{Dialog, DialogArea, Outcome};
use crate::host::{Key, Keystroke};
use crate::terminal::Terminal;
use crate::ui::action::Distance;
use crate::ui::widgets;

pub struct History {
    /// The number of the top line, so that new output does not move the view.
    top: u64,
    height: u64,
}

impl History {
    pub fn new(terminal: &Terminal, distance: Distance) -> Self {
        let (lines, first) = terminal.screen().lines_with_history();
        let height = terminal.screen().size().rows as u64;
        let top_of_screen = (first + lines.len() as u64).saturating_sub(height);
        let top = match distance {
            Distance::Line => top_of_screen.saturating_sub(1),
            Distance::Screen => (top_of_screen + 1).saturating_sub(height),
            Distance::All => first,
        };
        Self { top, height }
    }
}

impl Dialog for History {
    fn key(&mut self, stroke: Keystroke, terminal: &Terminal) -> Outcome {
        let page = if stroke.control { 1 } else { self.height };
        let top = match stroke.key {
            Key::Up | Key::Char('k') => self.top.saturating_sub(1),
            Key::Down | Key::Char('j') => self.top + 1,
            Key::PageUp | Key::Char('u' | 'b') => self.top.saturating_sub(page),
            Key::PageDown | Key::Char(' ') => self.top + page,
            Key::Home | Key::Char('g') => 0,
            Key::End | Key::Char('G') => u64::MAX,
            _ => return Outcome::Closed,
        };
        let (lines, first) = terminal.screen().lines_with_history();
        self.top = top.clamp(first, first + (lines.len() as u64).saturating_sub(self.height));
        Outcome::Open
    }

    fn draw(&mut self, area: &mut DialogArea, terminal: &Terminal) {
        let ((lines, first), height) =
            (terminal.screen().lines_with_history(), area.size.rows.max(2) - 1);
        let start =
            (self.top.saturating_sub(first) as usize).min(lines.len().saturating_sub(height));
        self.top = first + start as u64;
        self.height = height as u64;
        area.lines = widgets::fitted(lines[start..].iter().copied().cloned(), area.size);
        let position =
            format!("Lines {}-{} of {}", start + 1, (start + height).min(lines.len()), lines.len());
        let hints = ["Home End", "arrows", "PgUp PgDn", "q back"].map(String::from);
        if let Some(line) = area.lines.last_mut() {
            *line = widgets::bar_line(&position, &hints, area.size.cols);
        }
    }
}
