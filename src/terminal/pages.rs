//! The page being drawn and those before it.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::picture::{Page, PageId};
use crate::tek::Surface;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pages {
    surface: Surface,
    /// Oldest first. None of them is blank.
    earlier: VecDeque<Arc<Page>>,
    earlier_bytes: usize,
    forgotten: usize,
}

impl Pages {
    pub const MAX_BYTES: usize = 256 << 20;

    pub fn current(&self) -> &Page {
        &self.surface.page
    }

    pub fn current_id(&self) -> PageId {
        PageId(self.forgotten + self.earlier.len())
    }

    pub fn get(&self, id: PageId) -> Option<&Page> {
        if id == self.current_id() {
            return Some(&self.surface.page);
        }
        self.earlier.get(id.0.checked_sub(self.forgotten)?).map(Arc::as_ref)
    }

    /// The oldest page that is still kept.
    pub fn first_id(&self) -> PageId {
        PageId(self.forgotten)
    }

    pub fn last_drawn_id(&self) -> Option<PageId> {
        let id = self.current_id();
        if self.current().is_blank() {
            self.earlier.back().map(|_| PageId(id.0 - 1))
        } else {
            Some(id)
        }
    }

    pub fn write_through(&self) -> &Page {
        &self.surface.write_through
    }

    /// Clones share the earlier pages.
    pub(super) fn size_of_copy(&self) -> usize {
        self.current().memory_used() + self.earlier.len() * size_of::<Arc<Page>>()
    }

    pub(super) fn surface_mut(&mut self) -> &mut Surface {
        &mut self.surface
    }

    /// Changes whenever something is drawn, stored or not.
    pub(super) fn mark_count(&self) -> (usize, usize, bool) {
        (self.current().len(), self.write_through().len(), self.current().has_overflowed())
    }

    pub(super) fn current_mut(&mut self) -> &mut Page {
        &mut self.surface.page
    }

    /// Starts a new page of the same colour, unless the current one is still blank.
    pub(super) fn turn(&mut self) {
        self.surface.write_through.truncate(0);
        if self.surface.page.is_blank() {
            return;
        }
        let mut finished = std::mem::take(&mut self.surface.page);
        self.surface.page.set_background(finished.background());
        finished.shrink_to_fit();
        self.earlier_bytes += finished.memory_used();
        self.earlier.push_back(Arc::new(finished));
    }

    /// Forgets the oldest pages while there are too many. Returns whether any went.
    pub(super) fn trim(&mut self) -> bool {
        let before = self.forgotten;
        while self.earlier_bytes + self.surface.page.memory_used() > Self::MAX_BYTES
            && let Some(oldest) = self.earlier.pop_front()
        {
            self.earlier_bytes -= oldest.memory_used();
            self.forgotten += 1;
        }
        self.forgotten > before
    }
}
