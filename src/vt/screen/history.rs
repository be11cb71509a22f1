//! The latest lines that scrolled off, to roll back through. The host keeps its own copy.

use std::collections::VecDeque;

use super::{Screen, ScrollbackChange};
use crate::vt::{Color, Line, Model, Size};

#[derive(Clone, Default)]
pub struct History {
    pub(super) lines: VecDeque<Line>,
    /// How many have been dropped from the front.
    forgotten: u64,
    /// So many of the latest are also the latest rows of the host's history.
    shared: usize,
    pub(super) wants_every_clearing: bool,
}

impl History {
    /// Returns the line that has no more room.
    #[inline]
    pub(super) fn push(&mut self, line: Line, capacity: usize) -> Option<Line> {
        self.lines.push_back(line);
        self.shared += 1;
        let dropped = if self.lines.len() > capacity { self.lines.pop_front() } else { None };
        self.forgotten += u64::from(dropped.is_some());
        dropped
    }

    /// The line that the host has just brought back from its history, if we still have it.
    pub(super) fn take_back(&mut self) -> Option<Line> {
        self.shared = self.shared.checked_sub(1)?;
        self.lines.pop_back()
    }

    pub(super) fn erase(&mut self) {
        self.forgotten += std::mem::take(&mut self.lines).len() as u64;
    }
}

impl Screen {
    /// Erasing onwards from the home position, as a VT320's `clear` does, then counts as clearing too.
    pub fn report_every_clearing(&mut self) {
        self.history.wants_every_clearing = true;
    }

    /// The host's history has changed without us.
    pub fn doubt_history(&mut self) {
        self.history.shared = 0;
    }

    /// The screen's lines. DOS art that was given the tallest screen as its canvas has as many as
    /// it wrote on, with those that scrolled off.
    pub fn canvas_lines(&self) -> Vec<&Line> {
        if self.setup.model != Model::Dos || self.size.rows < Size::MAX_SIDE {
            return self.lines().collect();
        }
        let (mut lines, _) = self.lines_with_history();
        let is_written = |line: &&Line| {
            line.slices.is_some()
                || line.cells().iter().any(|cell| cell.style.foreground != Color::DEFAULT)
        };
        lines.truncate(lines.iter().rposition(is_written).unwrap_or(0) + 1);
        lines
    }

    /// The history and the main screen, and the number of the first line, which stays with it.
    pub fn lines_with_history(&self) -> (Vec<&Line>, u64) {
        let scrolled = self
            .outbox
            .scrollback_changes
            .iter()
            .filter(|change| matches!(change, ScrollbackChange::Scrolled(_)));
        let lines = self
            .history
            .lines
            .iter()
            .chain(scrolled.flat_map(ScrollbackChange::lines))
            .chain(self.main().0);
        (lines.collect(), self.history.forgotten)
    }
}
