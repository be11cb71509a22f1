//! The latest lines that scrolled off, to roll back through. The host keeps its own copy.

use std::collections::VecDeque;

use super::{Departure, Screen};
use crate::vt::{Color, Line, Model, Size};

/// Sixel images are large, so only the latest lines keep theirs.
const MAX_PIXEL_BYTES: usize = 64 << 20;

#[derive(Clone, Default)]
pub struct History {
    pub(super) lines: VecDeque<Line>,
    /// How many have been dropped from the front.
    forgotten: u64,
    /// The number of each line that keeps pixels, and their size.
    with_pixels: VecDeque<(u64, usize)>,
    pixel_bytes: usize,
}

impl History {
    /// Returns the line that has no more room.
    #[inline]
    pub(super) fn push(&mut self, line: Line, capacity: usize) -> Option<Line> {
        let bytes = line.pixel_bytes();
        self.lines.push_back(line);
        if bytes > 0 {
            self.make_room_for_pixels(bytes);
        }
        let dropped = if self.lines.len() > capacity { self.lines.pop_front() } else { None };
        self.forgotten += u64::from(dropped.is_some());
        dropped
    }

    /// They are those of the last line.
    fn make_room_for_pixels(&mut self, bytes: usize) {
        self.with_pixels.push_back((self.forgotten + self.lines.len() as u64 - 1, bytes));
        self.pixel_bytes += bytes;
        while self.pixel_bytes > MAX_PIXEL_BYTES
            && let Some((number, bytes)) = self.with_pixels.pop_front()
        {
            self.pixel_bytes -= bytes;
            if let Some(index) = number.checked_sub(self.forgotten) {
                self.lines[index as usize].picture = None;
            }
        }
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
