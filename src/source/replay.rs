//! Feeds a source to a terminal that has no host.

use super::{Kind, MAX_ART_ROWS, Source};
use crate::failure::{Failure, notify};
use crate::line::recording::Change;
use crate::picture::Picture;
use crate::settings::Settings;
use crate::terminal::Terminal;
use crate::vt::{Line, Size};

/// How much is fed between two looks at the terminal.
const PORTION: usize = 1 << 14;

pub struct Replay<'a> {
    pub source: &'a Source,
    pub terminal: Terminal,
}

impl<'a> Replay<'a> {
    /// Nothing is fed yet.
    pub fn new(source: &'a Source, settings: &Settings) -> Self {
        Self { source, terminal: source.terminal(settings) }
    }

    /// Feeds the whole source. `progress` is told how many bytes of how many are done.
    pub fn run(&mut self, progress: impl FnMut(usize, usize)) {
        self.run_watched(progress, |_| {});
    }

    /// See [`Terminal::feed_watched`].
    pub fn run_watched(
        &mut self,
        mut progress: impl FnMut(usize, usize),
        watch: impl FnMut(&Terminal),
    ) {
        let total = self.source.events.iter().map(|event| event.output().len()).sum();
        self.run_while(watch, |_, done| {
            progress(done, total);
            true
        });
    }

    /// Feeds no more than it takes to find that `is_found` holds. Returns whether it does.
    pub fn finds(&mut self, is_found: impl Fn(&Self) -> bool) -> bool {
        self.run_while(|_| {}, |replay, _| !is_found(replay));
        is_found(self)
    }

    /// In the order in which they began.
    pub fn pictures(&self) -> Vec<&Picture> {
        self.terminal.pictures().listed().map(|(_, picture)| picture).collect()
    }

    pub fn has_pictures(&self) -> bool {
        self.terminal.pictures().latest().is_some()
    }

    pub fn has_text(&self) -> bool {
        self.terminal.screen().print_count() > 0
    }

    /// Whether there has been nothing to see.
    pub fn is_blank(&self) -> bool {
        !self.has_pictures()
            && !self.has_text()
            && self.terminal.screen().lines().all(Line::is_empty)
    }

    pub fn tell_refusals(&self) {
        self.terminal
            .refusals()
            .iter()
            .for_each(|refusal| notify(format!("{}: {refusal}", self.source.name)));
    }

    pub fn check_limits(&self) -> Result<(), Failure> {
        let has_lost_art = self.source.size.rows == Size::MAX_SIDE
            && matches!(self.source.kind, Kind::Art(_))
            && self.terminal.screen().lines_with_history().1 > 0;
        let limit = match self.terminal.exceeded_limits().first() {
            Some(limit) => limit.to_string(),
            None if has_lost_art => format!("it exceeds the limit of {MAX_ART_ROWS} rows"),
            None => return Ok(()),
        };
        Err(Failure::new(format!("{}: {limit}; the excess was left out", self.source.name)))
    }

    /// `goes_on` is also told how many bytes are done.
    fn run_while(
        &mut self,
        mut watch: impl FnMut(&Terminal),
        mut goes_on: impl FnMut(&Self, usize) -> bool,
    ) {
        if let Kind::Image(picture) = &self.source.kind {
            self.terminal.show_raster(picture.clone());
        }
        let mut done = 0;
        for event in &self.source.events {
            if let Change::Resize(size) = event.change {
                super::resize(&mut self.terminal, size);
            }
            for portion in event.output().chunks(PORTION) {
                self.terminal.feed_watched(portion, &mut watch);
                done += portion.len();
                if !goes_on(self, done) {
                    return;
                }
            }
        }
        self.terminal.refuse_unfinished_image();
        self.terminal.finish();
    }
}
