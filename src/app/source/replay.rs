//! Feeds a source to a terminal that has no host, and gathers the pictures.

use super::{DCS, Kind, Source};
use crate::app::Failure;
use crate::app::settings::Settings;
use crate::ascii::ESC;
use crate::line::recording::Change;
use crate::picture::{Bitmap, PageId};
use crate::terminal::{Pages, Terminal};
use crate::vt::{Line, Size};

/// How much is fed between two reports of progress.
const PORTION: usize = 1 << 16;

pub enum Picture {
    Page(PageId),
    Image(Bitmap),
}

pub struct Replay<'a> {
    pub source: &'a Source,
    pub terminal: Terminal,
    /// In the order in which they began. If only the latest image is kept, it comes last.
    pub pictures: Vec<Picture>,
    /// Whether anything was drawn that a storage tube shows only for a moment.
    pub has_write_through: bool,
    keeps_every_image: bool,
    /// The pages before this one are among the pictures.
    next_page: PageId,
    image_bytes: usize,
}

impl<'a> Replay<'a> {
    /// Nothing is fed yet. Of the Sixel images, only the latest will be kept.
    pub fn new(source: &'a Source, settings: &Settings) -> Self {
        let mut terminal = source.terminal(settings);
        terminal.keep_last_image(usize::MAX);
        Self {
            source,
            terminal,
            pictures: Vec::new(),
            has_write_through: false,
            keeps_every_image: false,
            next_page: PageId::default(),
            image_bytes: 0,
        }
    }

    /// Keeps as many as the history of pages would have room for.
    pub fn keep_every_image(&mut self) {
        self.keeps_every_image = true;
        self.terminal.keep_last_image(Pages::MAX_BYTES);
    }

    pub fn has_lost_images(&self) -> bool {
        self.image_bytes > Pages::MAX_BYTES
    }

    /// Feeds the whole source. `progress` is told how many bytes of how many are done.
    pub fn run(&mut self, mut progress: impl FnMut(usize, usize)) {
        let events = &self.source.events;
        let (mut done, total) = (0, events.iter().map(|event| event.output().len()).sum());
        for event in events {
            if let Change::Resize(size) = event.change {
                super::resize(&mut self.terminal, size);
            }
            for portion in event.output().chunks(PORTION) {
                self.feed(portion);
                done += portion.len();
                progress(done, total);
            }
        }
        self.finish();
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        // No piece holds the start of one picture as well as the end of the one before.
        let mut start = 0;
        for end in memchr::memchr2_iter(ESC, DCS, bytes).map(|at| at + 1).chain([bytes.len()]) {
            self.terminal.feed_unattended(&bytes[std::mem::replace(&mut start, end)..end]);
            self.gather();
        }
    }

    pub fn finish(&mut self) {
        self.terminal.finish();
        self.gather();
        self.pictures.extend(self.terminal.take_last_image().map(Picture::Image));
        let pages = self.terminal.pages();
        self.pictures.retain(|picture| match picture {
            Picture::Page(id) => pages.get(*id).is_some_and(|page| !page.is_blank()),
            Picture::Image(_) => true,
        });
        if let Kind::Image(original) = &self.source.kind {
            self.pictures = vec![Picture::Image(original.clone())];
        }
    }

    pub fn has_text(&self) -> bool {
        self.terminal.screen().print_count() > 0
    }

    /// Whether there has been nothing to see.
    pub fn is_blank(&self) -> bool {
        self.pictures.is_empty()
            && !self.has_text()
            && self.terminal.screen().lines().all(Line::is_empty)
    }

    pub fn check_limits(&mut self) -> Result<(), Failure> {
        let limit = match self.terminal.take_exceeded_limits().first() {
            Some(limit) => limit.to_string(),
            None if self.has_lost_images() => {
                format!("its images exceed the limit of {} MB", Pages::MAX_BYTES >> 20)
            }
            None if self.source.size.rows == Size::MAX_SIDE
                && matches!(self.source.kind, Kind::Art(_))
                && self.terminal.screen().lines_with_history().1 > 0 =>
            {
                format!("it exceeds the limit of {} rows", super::MAX_ART_ROWS)
            }
            None => return Ok(()),
        };
        Err(Failure::new(format!("{}: {limit}; the excess was left out", self.source.name)))
    }

    fn gather(&mut self) {
        self.has_write_through |= !self.terminal.pages().write_through().is_blank();
        if self.keeps_every_image
            && let Some(image) = self.terminal.take_last_image()
        {
            self.image_bytes += size_of_val(image.pixels());
            self.terminal.keep_last_image(Pages::MAX_BYTES.saturating_sub(self.image_bytes));
            if !self.has_lost_images() {
                self.pictures.push(Picture::Image(image));
            }
        }
        while Some(self.next_page) <= self.terminal.pages().last_drawn_id() {
            self.pictures.push(Picture::Page(self.next_page));
            self.next_page.0 += 1;
        }
    }
}
