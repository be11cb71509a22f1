//! The page being drawn and those before it.

use std::collections::VecDeque;

use crate::picture::{Page, PageId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pages {
    current: Page,
    /// Oldest first. None of them is blank.
    earlier: VecDeque<Page>,
    earlier_bytes: usize,
    forgotten: usize,
}

impl Pages {
    pub const MAX_BYTES: usize = 256 << 20;

    pub fn current(&self) -> &Page {
        &self.current
    }

    pub fn current_id(&self) -> PageId {
        PageId(self.forgotten + self.earlier.len())
    }

    pub fn get(&self, id: PageId) -> Option<&Page> {
        if id == self.current_id() {
            return Some(&self.current);
        }
        self.earlier.get(id.0.checked_sub(self.forgotten)?)
    }

    pub fn last_drawn(&self) -> Option<&Page> {
        Some(&self.current).filter(|page| !page.is_blank()).or(self.earlier.back())
    }

    pub(super) fn current_mut(&mut self) -> &mut Page {
        &mut self.current
    }

    /// Starts a new page of the same colour, unless the current one is still blank.
    pub(super) fn turn(&mut self) {
        if self.current.is_blank() {
            return;
        }
        let mut finished = std::mem::take(&mut self.current);
        self.current.set_background(finished.background());
        finished.shrink_to_fit();
        self.earlier_bytes += finished.memory_used();
        self.earlier.push_back(finished);
    }

    /// Forgets the oldest pages while there are too many. Returns whether any went.
    pub(super) fn trim(&mut self) -> bool {
        let before = self.forgotten;
        while self.earlier_bytes + self.current.memory_used() > Self::MAX_BYTES
            && let Some(oldest) = self.earlier.pop_front()
        {
            self.earlier_bytes -= oldest.memory_used();
            self.forgotten += 1;
        }
        self.forgotten > before
    }
}
