//! The latest lines that scrolled off, to roll back through. The host keeps its own copy.

use std::collections::VecDeque;

use super::{Departure, Screen};
use crate::vt::{Color, Line, Model, Size};

/// Sixel images are large, so only this many of the latest lines keep theirs.
const LINES_WITH_PIXELS: usize = 400;

#[derive(Clone, Default)]
pub struct History {
    pub(super) lines: VecDeque<Line>,
    /// How many have been dropped from the front.
    forgotten: u64,
}

impl History {
    /// Returns the line that has no more room.
    #[inline]
    pub(super) fn push(&mut self, line: Line, capacity: usize) -> Option<Line> {
        self.lines.push_back(line);
        if let Some(index) = self.lines.len().checked_sub(LINES_WITH_PIXELS + 1) {
            self.lines[index].picture.take_if(|picture| picture.page_slice().is_none());
        }
        let dropped = if self.lines.len() > capacity { self.lines.pop_front() } else { None };
        self.forgotten += u64::from(dropped.is_some());
        dropped
    }

    pub(super) fn erase(&mut self) {
        self.forgotten += std::mem::take(&mut self.lines).len() as u64;
    }
}

impl Screen {
    /// The screen's lines. DOS art that was given the tallest screen as its canvas has as many as
    /// it wrote on, with those that scrolled off.
    pub fn canvas_lines(&self) -> Vec<&Line> {
        if self.setup.model != Model::Dos || self.size.rows < Size::MAX_SIDE {
            return self.lines().collect();
        }
        let (mut lines, _) = self.lines_with_history();
        let is_written = |line: &&Line| {
            line.picture.is_some()
                || line.cells().iter().any(|cell| cell.style.foreground != Color::DEFAULT)
        };
        lines.truncate(lines.iter().rposition(is_written).unwrap_or(0) + 1);
        lines
    }

    /// The history and the main screen, and the number of the first line, which stays with it.
    pub fn lines_with_history(&self) -> (Vec<&Line>, u64) {
        let scrolled = self
            .outbox
            .departures
            .iter()
            .filter(|departure| matches!(departure, Departure::Scrolled(_)));
        let lines = self
            .history
            .lines
            .iter()
            .chain(scrolled.flat_map(Departure::lines))
            .chain(self.main().0);
        (lines.collect(), self.history.forgotten)
    }
}
