//! A line of text to type in.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Dialog, DialogArea, Outcome};
use crate::host::{Key, Keystroke};
use crate::terminal::Terminal;
use crate::ui::action::Action;

const WIDTH: usize = 64;
const MAX_LENGTH: usize = 4096;

pub struct Prompt {
    question: &'static str,
    action: fn(String) -> Action,
    text: String,
    /// What no text stands for.
    default: &'static str,
}

impl Prompt {
    pub fn new(question: &'static str, action: fn(String) -> Action) -> Self {
        Self { question, action, text: String::new(), default: "" }
    }

    pub fn or(self, default: &'static str) -> Self {
        Self { default, ..self }
    }
}

impl Dialog for Prompt {
    fn key(&mut self, stroke: Keystroke, _: &Terminal) -> Outcome {
        let answer = [self.text.trim(), self.default].into_iter().find(|text| !text.is_empty());
        if let Some(answer) = answer.filter(|_| stroke.key == Key::ENTER) {
            return Outcome::Chose((self.action)(answer.to_owned()));
        }
        match stroke.key {
            Key::ENTER | Key::ESCAPE | Key::INTERRUPT => return Outcome::Closed,
            Key::Char('\x7f' | '\x08') => drop(self.text.pop()),
            Key::Char('\x15') => self.text.clear(),
            Key::Char(character) => self.paste(&character.to_string()),
            _ => {}
        }
        Outcome::Open
    }

    fn draw(&mut self, area: &mut DialogArea, _: &Terminal) {
        let width = WIDTH.min(area.room());
        let tails = self.text.char_indices().map(|(start, _)| &self.text[start..]);
        let shown = tails.rev().take_while(|tail| tail.width() < width).last().unwrap_or_default();
        let field = vec![
            Span::raw(shown),
            " ".reversed(),
            Span::raw(" ".repeat(width - 1 - shown.width())),
        ];
        area.draw_box(self.question, "Enter goes ahead, Esc cancels", vec![Line::from(field)], 0);
    }

    fn paste(&mut self, text: &str) {
        let room = MAX_LENGTH.saturating_sub(self.text.len());
        self.text.extend(text.chars().filter(|character| !character.is_control()).take(room));
    }
}
