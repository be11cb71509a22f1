//! One name from a grid of them, by the arrows or by typing it.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Canvas, Dialog, Outcome};
use crate::host::{Key, Keystroke};
use crate::terminal::Terminal;
use crate::ui::Action;

const MAX_COLUMNS: usize = 5;
const MAX_TYPED: usize = 12;

pub struct Chooser {
    title: &'static str,
    action: Action,
    names: Vec<String>,
    selected: usize,
    typed: String,
    columns: usize,
}

impl Chooser {
    pub fn new(title: &'static str, action: Action, names: Vec<String>, current: &str) -> Self {
        let selected = names.iter().position(|name| name == current).unwrap_or(0);
        Self { title, action, names, selected, typed: String::new(), columns: MAX_COLUMNS }
    }

    /// The first name that starts with what has been typed.
    fn first_match(&self) -> Option<usize> {
        self.names.iter().position(|name| name.starts_with(&self.typed))
    }

    fn type_ahead(&mut self, character: char) {
        match character {
            '\x7f' | '\x08' => drop(self.typed.pop()),
            _ if character.is_control() || self.typed.len() >= MAX_TYPED => {}
            _ => self.typed.push(character.to_ascii_lowercase()),
        }
        self.selected = self.first_match().unwrap_or(self.selected);
    }
}

impl Dialog for Chooser {
    fn key(&mut self, stroke: Keystroke, _: &Terminal) -> Outcome {
        let step = match stroke.key {
            Key::ENTER if self.first_match().is_none() => return Outcome::Open,
            Key::ENTER => return Outcome::Chose(self.action.with(&self.names[self.selected])),
            Key::ESCAPE | Key::INTERRUPT => return Outcome::Closed,
            Key::Char(character) => {
                self.type_ahead(character);
                return Outcome::Open;
            }
            Key::Left => -1,
            Key::Right => 1,
            Key::Up => -(self.columns as isize),
            Key::Down => self.columns as isize,
            _ => 0,
        };
        self.typed.clear();
        self.selected = self
            .selected
            .checked_add_signed(step)
            .filter(|&index| index < self.names.len())
            .unwrap_or(self.selected);
        Outcome::Open
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Terminal) {
        let width = self.names.iter().map(String::len).max().unwrap_or(0);
        self.columns = (canvas.room() / (width + 2)).clamp(1, MAX_COLUMNS);
        let cells: Vec<Span> = (self.names.iter().enumerate())
            .map(|(index, name)| (index, Span::raw(format!(" {name:width$} "))))
            .map(|(index, cell)| if index == self.selected { cell.reversed() } else { cell })
            .collect();
        let rows = cells.chunks(self.columns).map(|row| Line::from(row.to_vec())).collect();
        let hint = match self.first_match() {
            Some(_) => "Arrows or its name, then Enter".to_owned(),
            None => format!("There is no {}", self.typed),
        };
        canvas.draw_box(self.title, &hint, rows, self.selected / self.columns);
    }
}
