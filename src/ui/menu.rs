//! The menu that the escape key opens.

use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::symbols::border;
use ratatui::text::{self, Span};
use ratatui::widgets::{Block, Padding, Paragraph};

use super::widgets;
use crate::host::Key;
use crate::terminal::Terminal;
use crate::vt::{Line, Size};

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    View,
    Save,
    ToggleGraphics,
    ErasePage,
    ModeLine,
    Reset,
    Suspend,
    Quit,
    SendEscapeKey,
    Close,
}

const ENTRIES: [(char, Action); 8] = [
    ('v', Action::View),
    ('w', Action::Save),
    ('t', Action::ToggleGraphics),
    ('e', Action::ErasePage),
    ('m', Action::ModeLine),
    ('=', Action::Reset),
    ('z', Action::Suspend),
    ('x', Action::Quit),
];

impl Action {
    fn label(self, terminal: &Terminal) -> &'static str {
        match self {
            Self::View => "View the plot full screen",
            Self::Save => "Write the plot to a file",
            Self::ToggleGraphics if terminal.is_in_tek_mode() => "Toggle to text mode",
            Self::ToggleGraphics => "Toggle to Tek graphics mode",
            Self::ErasePage => "Erase the Tek page",
            Self::ModeLine => "Mode line on or off",
            Self::Reset => "Reset the terminal",
            Self::Suspend => "Suspend tekwrap",
            Self::Quit => "Exit tekwrap and hang up",
            Self::SendEscapeKey => "Send this key itself",
            Self::Close => "Close this menu",
        }
    }
}

#[derive(Default)]
pub struct Menu {
    selected: usize,
}

impl Menu {
    /// `None` while the menu stays open.
    pub fn key(&mut self, key: Key) -> Option<Action> {
        match key {
            Key::Up => self.selected = (self.selected + ENTRIES.len() - 1) % ENTRIES.len(),
            Key::Down => self.selected = (self.selected + 1) % ENTRIES.len(),
            Key::ENTER => return Some(ENTRIES[self.selected].1),
            Key::ESCAPE | Key::INTERRUPT => return Some(Action::Close),
            Key::Char(typed) => {
                return ENTRIES
                    .iter()
                    .find(|(key, _)| key.eq_ignore_ascii_case(&typed))
                    .map(|&(_, action)| action);
            }
            _ => {}
        }
        None
    }

    pub fn draw(
        &self,
        lines: &mut [Line],
        size: Size,
        terminal: &Terminal,
        escape_key: &str,
        ascii: bool,
    ) {
        let entries = ENTRIES.iter().map(|(key, action)| (key.to_string(), *action));
        let others =
            [(escape_key.to_owned(), Action::SendEscapeKey), ("Esc".to_owned(), Action::Close)];
        let rows: Vec<_> = (entries.chain(others).enumerate())
            .map(|(index, (key, action))| {
                let row = text::Line::from(vec![
                    Span::raw(format!(" {key:>6}  ")).bold(),
                    Span::raw(format!("{:28}", action.label(terminal))),
                ]);
                if index == self.selected { row.reversed() } else { row }
            })
            .collect();
        let (width, height) = (rows[0].width() as u16 + 4, rows.len() as u16 + 2);
        let area = Rect::new(0, 0, size.cols as u16, size.rows as u16)
            .centered(Constraint::Length(width), Constraint::Length(height));
        let frame =
            Block::bordered().border_set(if ascii { ASCII_BORDER } else { border::ROUNDED });
        let frame = frame.title(" tekwrap ".bold()).padding(Padding::horizontal(1));
        widgets::draw(Paragraph::new(rows).block(frame), area, lines);
    }
}
