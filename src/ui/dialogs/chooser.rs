//! One name from a grid of them, by the arrows or by typing it.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Dialog, DialogArea, Outcome};
use crate::host::{Key, Keystroke};
use crate::terminal::Terminal;
use crate::ui::action::Action;

const MAX_COLUMNS: usize = 5;
const MAX_TYPED: usize = 12;

pub struct Chooser {
    title: &'static str,
    choices: Vec<(String, Action)>,
    selected: usize,
    typed: String,
    columns: usize,
}

impl Chooser {
    pub fn new(title: &'static str, choices: Vec<(String, Action)>, current: &str) -> Self {
        let selected = choices.iter().position(|(name, _)| name == current).unwrap_or(0);
        Self { title, choices, selected, typed: String::new(), columns: MAX_COLUMNS }
    }

    /// The first name that starts with what has been typed.
    fn first_match(&self) -> Option<usize> {
        self.choices.iter().position(|(name, _)| name.starts_with(&self.typed))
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
            Key::ENTER => return Outcome::Chose(self.choices[self.selected].1.clone()),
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
            .filter(|&index| index < self.choices.len())
            .unwrap_or(self.selected);
        Outcome::Open
    }

    fn draw(&mut self, area: &mut DialogArea, _: &Terminal) {
        let width = self.choices.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        self.columns = (area.room() / (width + 2)).clamp(1, MAX_COLUMNS);
        let cells: Vec<Span> = (self.choices.iter().enumerate())
            .map(|(index, (name, _))| (index, Span::raw(format!(" {name:width$} "))))
            .map(|(index, cell)| if index == self.selected { cell.reversed() } else { cell })
            .collect();
        let rows = cells.chunks(self.columns).map(|row| Line::from(row.to_vec())).collect();
        let hint = match self.first_match() {
            Some(_) => "Arrows or its name, then Enter".to_owned(),
            None => format!("There is no {}", self.typed),
        };
        area.draw_box(self.title, &hint, rows, self.selected / self.columns);
    }
}
