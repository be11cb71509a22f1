//! Gives the page a place among the text, or asks for it to cover the screen.

use crate::graphics::tek::Dialect;
use crate::picture::{Drawing, PageKind};
use crate::picture::{PictureId, Point};
use crate::terminal::{Event, Terminal, View};
use crate::vt::{Fit, Frame, Placement, Size, Stamp};

/// The latest place that a page was given.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    stamp: Stamp,
    page: PictureId,
    kind: PageKind,
    /// The page that was here before.
    replaced: Option<PictureId>,
    /// The screen's count of printed text at the time, to tell whether any came since.
    print_count: u64,
    /// The text screen has not moved since this place was last found whole.
    checked: bool,
}

impl Terminal {
    /// A program on the alternate screen owns every line of it, so there is no room there.
    pub fn covers_screen(&self) -> bool {
        self.config.view.unwrap_or(self.config.emulation.view()) == View::Full
            || self.screen.is_alternate()
    }

    pub(in crate::terminal) fn recheck_placement(&mut self) {
        if let Some(placed) = &mut self.tek.placed {
            placed.checked = false;
        }
    }

    /// A page would take most of the screen, which a few lines of talk are not worth.
    pub(super) fn show_or_withhold_page(&mut self) {
        let is_inline = self.dialect() == Dialect::Hybrid && !self.covers_screen();
        let is_shown =
            self.tek.placed.is_some_and(|placed| placed.page == self.pages().current_id());
        if is_inline && !is_shown && self.tek.decoder.has_only_talked() {
            self.tek.is_withheld = true;
        } else {
            self.show_page();
        }
    }

    pub(in crate::terminal) fn show_withheld_page(&mut self) {
        if std::mem::take(&mut self.tek.is_withheld) && !self.pages().current().is_blank() {
            self.show_page();
        }
    }

    /// The page has new marks, or a crosshair.
    pub(in crate::terminal) fn show_page(&mut self) {
        self.tek.is_withheld = false;
        self.check_page_limits();
        if self.covers_screen() {
            self.tek.unplaced = Some(self.pages().current_id());
            self.emit(Event::CoverRequested);
        } else {
            self.place(self.pages().current_id());
        }
    }

    /// A page that was only ever shown full screen would vanish with the program.
    pub(in crate::terminal) fn place_last_cover(&mut self) {
        self.recheck_placement();
        if let Some(page) = self.tek.unplaced.and(self.pages().last_drawn_id()) {
            self.place(page);
        }
    }

    /// The page stays where it is, or takes over the last page's place if no text came between,
    /// or else gets lines of its own at the cursor.
    fn place(&mut self, page: PictureId) {
        let (print_count, size) = (self.screen.print_count(), self.inline_size(page));
        let kind = self.pages().get(page).map(Drawing::kind).unwrap_or_default();
        let usable = self.tek.placed.filter(|placed| {
            (placed.page == page
                || placed.print_count == print_count
                    && !self.keeps_every_page
                    && placed.kind == kind)
                && (placed.checked || self.screen.shows_whole_page(placed.stamp))
        });
        let placed = usable.unwrap_or_else(|| {
            if let Some(old) = self.tek.placed {
                self.screen.change_placement(old.stamp, |placement| {
                    if let Fit::Framed(frame) = &mut placement.fit {
                        frame.is_latest = false;
                    }
                });
            }

            let placement = Placement::new(page, Fit::Framed(Frame::new(size)));
            self.screen.place_page(placement, size);
            Placed { stamp: placement.id, page, kind, replaced: None, print_count, checked: true }
        });
        let mut replaced = placed.replaced;
        if placed.page != page {
            self.screen.change_placement(placed.stamp, |placement| placement.picture = page);
            replaced = Some(placed.page);
        }
        self.tek.placed = Some(Placed { page, replaced, checked: true, ..placed });
        self.tek.unplaced = None;
    }

    /// Shows the new, blank page at once where the last one was, if no text has followed that.
    pub(super) fn blank_placed_page(&mut self) {
        if self.tek.placed.is_some_and(|placed| placed.print_count == self.screen.print_count())
            && !self.covers_screen()
        {
            self.place(self.pages().current_id());
        }
    }

    /// Gives a blank page's place back to the page that had it, or else to the text.
    pub(super) fn withdraw_blank_page(&mut self) {
        let page = self.pages().current_id();
        if self.pages().current().is_blank()
            && let Some(placed) = self.tek.placed.take_if(|placed| placed.page == page)
        {
            match placed.replaced {
                Some(page) => {
                    self.screen
                        .change_placement(placed.stamp, |placement| placement.picture = page);
                    self.tek.placed = Some(Placed { page, replaced: None, ..placed });
                }
                None => self.screen.withdraw_page(placed.stamp),
            }
        }
    }

    /// Up to three quarters of the screen's height, in the page's proportions.
    fn inline_size(&self, page: PictureId) -> Size {
        let (size, cell) = (self.screen.size(), self.screen.cell_size());
        let cols_per_row = self.pages().get(page).map_or(Point::PAGE_ASPECT, Drawing::aspect)
            * cell.height as f32
            / cell.width as f32;
        let kind = self.pages().get(page).map(Drawing::kind).unwrap_or_default();
        let rows = self
            .page_rows
            .map_or(size.rows * 3 / 4, |rows| rows[usize::from(kind == PageKind::Regis)])
            .min(self.screen.scrolling_rows().len() - 1)
            .min((size.cols as f32 / cols_per_row).round() as usize)
            .max(1);
        Size::new(((rows as f32 * cols_per_row).ceil() as usize).min(size.cols), rows)
    }
}
