//! What takes the keyboard for a moment: the menu, and what its entries open.

mod chooser;
mod history;
mod menu;
mod panel;
mod prompt;

pub use chooser::Chooser;
pub use history::History;
pub use menu::Menu;
pub use panel::Panel;
pub use prompt::Prompt;

use ratatui::layout::{Constraint, Rect};
use ratatui::style::Stylize;
use ratatui::symbols::border;
use ratatui::text;
use ratatui::widgets::{Block, Padding, Paragraph};

use super::action::Action;
use super::widgets;
use crate::host::Keystroke;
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
/// The columns that a box takes besides its contents.
const FRAME_WIDTH: usize = 4;

pub enum Outcome {
    Open,
    Closed,
    Chose(Action),
}

pub trait Dialog {
    fn key(&mut self, stroke: Keystroke, terminal: &Terminal) -> Outcome;

    fn draw(&mut self, area: &mut DialogArea, terminal: &Terminal);

    fn paste(&mut self, _: &str) {}

    fn is_menu(&self) -> bool {
        false
    }
}

/// The host's whole screen.
pub struct DialogArea<'a> {
    pub lines: Vec<Line>,
    pub size: Size,
    pub escape_key: &'a str,
    /// The host has no UTF-8.
    pub is_ascii: bool,
}

impl DialogArea<'_> {
    /// Draws a box in the middle. If the rows do not fit, `focus` is the one to keep in view.
    pub fn draw_box(&mut self, title: &str, hint: &str, rows: Vec<text::Line>, focus: usize) {
        let widest =
            rows.iter().map(text::Line::width).chain([title.len(), hint.len()]).max().unwrap_or(0);
        let length = |cells: usize| Constraint::Length(cells.min(u16::MAX.into()) as u16);
        let area = Rect::new(0, 0, self.size.cols as u16, self.size.rows as u16)
            .centered(length(widest + FRAME_WIDTH), length(rows.len() + 2));
        let scroll = (focus + 1).saturating_sub(self.height());
        let more = match (scroll > 0, scroll + self.height() < rows.len()) {
            (false, false) => "",
            (false, true) => " more below ",
            (true, false) => " more above ",
            (true, true) => " more above and below ",
        };
        let frame = Block::bordered()
            .border_set(if self.is_ascii { ASCII_BORDER } else { border::ROUNDED })
            .title(text::Line::from(more).right_aligned())
            .title(format!(" {title} ").bold())
            .title_bottom(text::Line::from(format!(" {hint} ")).right_aligned())
            .padding(Padding::horizontal(1));
        let contents = Paragraph::new(rows).block(frame).scroll((scroll as u16, 0));
        widgets::draw(contents, area, &mut self.lines);
    }

    /// The rows that the contents of a box can have.
    fn height(&self) -> usize {
        self.size.rows.saturating_sub(2).max(1)
    }

    /// The columns that the contents of a box can have.
    fn room(&self) -> usize {
        self.size.cols.saturating_sub(FRAME_WIDTH).max(1)
    }
}
