//! Remembers the text at the end of a page that may turn out to be a prompt.
//!
//! A program that never leaves Tek mode parks the beam at the left margin and goes on talking.
//! When the user answers, that text belongs on the text screen.

use super::beam::Beam;
use crate::picture::{TextSize, overstruck};

/// More than a page can show.
const MAX_BYTES: usize = 1 << 16;

/// A place to which the page and the beam can be wound back.
#[derive(Clone, Copy, Debug)]
pub struct Rewind {
    pub elements: usize,
    pub beam: Beam,
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub size: TextSize,
    text: String,
    start: Rewind,
    /// Where the last line starts, in `text` and on the page.
    last_line: (usize, Rewind),
    ran_off_page: bool,
}

impl Prompt {
    pub fn new(start: Rewind, size: TextSize) -> Self {
        Self { size, text: String::new(), start, last_line: (0, start), ran_off_page: false }
    }

    /// Notes a character or a control; `after` is the state once it has acted.
    pub fn push(&mut self, character: char, after: Rewind, ran_off_page: bool) {
        if self.text.len() >= MAX_BYTES {
            *self = Self::new(after, self.size);
            return;
        }
        let under = self.text.strip_suffix('\x08').and_then(|text| text.chars().next_back());
        match under.and_then(|under| Some((under, overstruck(under, character)?))) {
            Some((under, symbol)) => self.text.replace_range(
                self.text.len() - under.len_utf8() - 1..,
                symbol.encode_utf8(&mut [0; 4]),
            ),
            None => self.text.push(character),
        }
        self.ran_off_page |= ran_off_page;
        if character == '\n' {
            self.last_line = (self.text.len(), after);
        }
    }

    pub fn is_whole_page(&self) -> bool {
        self.start.elements == 0
    }

    /// Text that ends as prompts do, or that began on the last line of a picture and went on, is no
    /// label. A full page of text is left alone: it is what a Tek terminal looks like.
    pub fn is_evident(&self) -> bool {
        let ends_as_prompt = self
            .text
            .strip_suffix(' ')
            .is_some_and(|text| text.ends_with(['>', '$', '#', '%', ':', '?']));
        let began_on_last_line =
            self.ran_off_page && self.start.beam.at.y < TextSize::STANDARD[0].height;
        if self.is_whole_page() {
            !self.ran_off_page
                && self.text.trim_end_matches(' ').ends_with(['>', '$', '#', '%', ':', '?', '*'])
        } else {
            ends_as_prompt || began_on_last_line
        }
    }

    /// Finished lines that fit a page with a picture are taken for its caption, and stay there.
    pub fn into_text(mut self) -> (String, Rewind) {
        match self.ran_off_page || self.is_whole_page() {
            true => (self.text, self.start),
            false => (self.text.split_off(self.last_line.0), self.last_line.1),
        }
    }
}
