//! Gives the page a place among the text, or asks for it to cover the screen.

use crate::picture::{PageId, Point};
use crate::terminal::{Terminal, View};
use crate::vt::{Size, Stamp};

/// The latest place that a page was given.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    stamp: Stamp,
    page: PageId,
    /// The screen's count of printed text at the time, to tell whether any came since.
    print_count: u64,
    /// The text screen has not moved since this place was last found whole.
    checked: bool,
}

impl Terminal {
    /// Whether a page has been drawn on, since the last call, that should cover the screen.
    pub fn take_cover_request(&mut self) -> bool {
        std::mem::take(&mut self.tek.wants_cover)
    }

    /// A program on the alternate screen owns every line of it, so there is no room there.
    pub fn covers_screen(&self) -> bool {
        self.config.view.unwrap_or(self.config.emulation.view()) == View::Full
            || self.screen.is_alternate()
    }

    pub(in crate::terminal) fn doubt_placement(&mut self) {
        if let Some(placed) = &mut self.tek.placed {
            placed.checked = false;
        }
    }

    /// The page has new marks, or a crosshair.
    pub(super) fn show_page(&mut self) {
        self.check_page_limits();
        if self.covers_screen() {
            (self.tek.wants_cover, self.tek.unplaced) = (true, Some(self.pages.current_id()));
        } else {
            self.place(self.pages.current_id());
        }
    }

    /// A page that was only ever shown full screen would vanish with the program.
    pub(in crate::terminal) fn place_last_cover(&mut self) {
        self.doubt_placement();
        if let Some(page) = self.tek.unplaced.and(self.pages.last_drawn_id()) {
            self.place(page);
        }
    }

    /// The page stays where it is, or takes over the last page's place if no text came between,
    /// or else gets lines of its own at the cursor.
    fn place(&mut self, page: PageId) {
        let print_count = self.screen.print_count();
        let usable = self.tek.placed.filter(|placed| {
            (placed.page == page || placed.print_count == print_count && !self.keeps_every_page)
                && (placed.checked || self.screen.shows_whole_page(placed.stamp))
        });
        let placed = usable.unwrap_or_else(|| {
            if let Some(old) = self.tek.placed {
                self.screen.change_page(old.stamp, |slice| slice.is_latest = false);
            }
            let stamp = Stamp::fresh();
            self.screen.place_page(page, self.inline_size(), stamp);
            Placed { stamp, page, print_count, checked: true }
        });
        if placed.page != page {
            self.screen.change_page(placed.stamp, |slice| slice.page = page);
        }
        (self.tek.placed, self.tek.unplaced) =
            (Some(Placed { page, checked: true, ..placed }), None);
    }

    /// Shows the new, blank page at once where the last one was, if no text has followed that.
    pub(super) fn blank_placed_page(&mut self) {
        if self.tek.placed.is_some_and(|placed| placed.print_count == self.screen.print_count())
            && !self.covers_screen()
        {
            self.place(self.pages.current_id());
        }
    }

    pub(super) fn withdraw_blank_page(&mut self) {
        let page = self.pages.current_id();
        if self.pages.current().is_blank()
            && let Some(placed) = self.tek.placed.take_if(|placed| placed.page == page)
        {
            self.screen.withdraw_page(placed.stamp);
        }
    }

    /// Up to three quarters of the screen's height, in the page's proportions.
    fn inline_size(&self) -> Size {
        let (size, cell) = (self.screen.size(), self.screen.cell_size());
        let cols_per_row = Point::PAGE_ASPECT * cell.height as f32 / cell.width as f32;
        let rows = (size.rows * 3 / 4)
            .min(self.screen.scrolling_rows().len() - 1)
            .min((size.cols as f32 / cols_per_row).round() as usize)
            .max(1);
        Size::new(((rows as f32 * cols_per_row).ceil() as usize).min(size.cols), rows)
    }
}
