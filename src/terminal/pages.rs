//! The Tek page being drawn, which lives in the store beside every other picture.

use super::{Limit, Terminal};
use crate::graphics::tek::{self, Surface};
use crate::picture::{Drawing, Picture, PictureId, Store};

/// Which pictures are the latest pages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tube {
    /// It is never dropped from the store.
    pub page: PictureId,
    previous_page: Option<PictureId>,
    /// What the 4014 shows without storing it.
    pub write_through: Drawing,
    has_had_write_through: bool,
}

impl Tube {
    pub fn new(pictures: &mut Store) -> Self {
        let page = pictures.add(Picture::Drawing(Drawing::default()));
        Self {
            page,
            previous_page: None,
            write_through: Drawing::default(),
            has_had_write_through: false,
        }
    }
}

/// The drawings among a terminal's pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pages<'a> {
    pictures: &'a Store,
    tube: &'a Tube,
}

impl<'a> Pages<'a> {
    pub fn current(self) -> &'a Drawing {
        self.get(self.tube.page).expect("the current page stays in the store")
    }

    pub fn current_id(self) -> PictureId {
        self.tube.page
    }

    pub fn get(self, id: PictureId) -> Option<&'a Drawing> {
        self.pictures.get(id)?.as_drawing()
    }

    pub fn last_drawn_id(self) -> Option<PictureId> {
        let previous = self.tube.previous_page.filter(|&page| self.get(page).is_some());
        if self.current().is_blank() { previous } else { Some(self.tube.page) }
    }

    pub fn write_through(self) -> &'a Drawing {
        &self.tube.write_through
    }

    /// Whether anything has been drawn that a storage tube shows only for a moment.
    pub fn has_had_write_through(self) -> bool {
        self.tube.has_had_write_through
    }

    /// Changes whenever something is drawn, stored or not.
    pub(super) fn mark_count(self) -> (usize, usize, bool) {
        (self.current().len(), self.write_through().len(), self.current().has_overflowed())
    }
}

impl Terminal {
    pub fn pictures(&self) -> &Store {
        &self.pictures
    }

    pub fn pages(&self) -> Pages<'_> {
        Pages { pictures: &self.pictures, tube: &self.tube }
    }

    /// Lets the Tek decoder work on the current page.
    pub(super) fn draw_on_page<T>(
        &mut self,
        draw: impl FnOnce(&mut tek::Decoder, &mut Surface) -> T,
    ) -> T {
        let (tube, decoder) = (&mut self.tube, self.tek.decoder_mut());
        let mut lengths = (0, 0);
        let result = self.pictures.change(tube.page, |picture| {
            let Picture::Drawing(page) = picture else { return None };
            let write_through = std::mem::take(&mut tube.write_through);
            let mut surface = Surface { page: std::mem::take(page), write_through };
            let before = surface.page.len();
            let result = draw(decoder, &mut surface);
            lengths = (before, surface.page.len());
            *page = surface.page;
            tube.has_had_write_through |= !surface.write_through.is_blank();
            tube.write_through = surface.write_through;
            Some(result)
        });
        match lengths {
            (_, 0) => self.pictures.unlist(self.tube.page),
            (before, after) if after > before => self.pictures.list(self.tube.page),
            _ => {}
        }
        result.flatten().expect("the current page stays in the store")
    }

    pub(super) fn change_page<T>(&mut self, change: impl FnOnce(&mut Drawing) -> T) -> T {
        self.draw_on_page(|_, surface| change(&mut surface.page))
    }

    /// Makes `page` the current one. The last stays in the history, unless it is blank.
    pub(super) fn start_page(&mut self, page: Drawing) {
        self.start_blank_page();
        self.change_page(|blank| blank.exchange(page));
    }

    /// Starts a new page of the same colour, unless the current one is still blank.
    pub(super) fn start_blank_page(&mut self) {
        self.tube.write_through.truncate(0);
        if self.pages().current().is_blank() {
            return;
        }
        let mut blank = Drawing::default();
        blank.set_background(self.pages().current().background());
        self.change_page(Drawing::shrink_to_fit);
        self.tube.previous_page = Some(self.tube.page);
        self.tube.page = self.pictures.add(Picture::Drawing(blank));
    }

    /// Forgets old pictures while they take too much memory, but never `newest`.
    pub(super) fn trim_pictures(&mut self, newest: PictureId) {
        if !self.pictures.needs_trimming() {
            return;
        }
        if self.pictures.trim(&self.screen.shown_pictures(), &[self.tube.page, newest]) {
            self.exceed(Limit::PageHistory);
        }
        self.animated.retain(|&id| self.pictures.get(id).is_some());
    }
}
