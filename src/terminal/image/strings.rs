//! Finds the end of a string of the Kitty or the iTerm2 protocol, whose body streams to its decoder.

use crate::ascii::{BEL, CAN, ESC};
use crate::terminal::{Limit, Refusal, Route, Terminal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Iterm2,
}

#[derive(Clone, Copy)]
pub struct ImageString {
    protocol: Protocol,
    is_after_escape: bool,
}

impl Terminal {
    pub(in crate::terminal) fn begin_image_string(&mut self, protocol: Protocol) {
        self.route = Route::ImageString(ImageString { protocol, is_after_escape: false });
    }

    pub(in crate::terminal) fn feed_image_string(&mut self, input: &mut &[u8]) {
        let Route::ImageString(ImageString { protocol, is_after_escape }) = self.route else {
            return;
        };
        if is_after_escape {
            if let Some(rest) = input.strip_prefix(b"\\") {
                *input = rest;
                return self.end_image_string(protocol);
            }
            self.abandon_image_string();
            return self.parser.begin_escape();
        }
        let (body, rest) =
            input.split_at(memchr::memchr3(ESC, BEL, CAN, input).unwrap_or(input.len()));
        let is_over_limit = match protocol {
            Protocol::Kitty => {
                self.kitty.decoder.feed(body);
                self.kitty.decoder.is_over_limit()
            }
            Protocol::Iterm2 => {
                self.iterm2.feed(body);
                self.iterm2.is_over_limit()
            }
        };
        if is_over_limit {
            self.exceed(Limit::ImageData);
        }
        *input = rest;
        match input.split_off_first() {
            Some(&ESC) => {
                self.route = Route::ImageString(ImageString { protocol, is_after_escape: true })
            }
            Some(&BEL) => self.end_image_string(protocol),
            Some(_) => self.abandon_image_string(),
            None => {}
        }
    }

    pub(in crate::terminal) fn abandon_image_string(&mut self) {
        self.route = Route::Text;
        self.forget_uploads();
    }

    /// Their program has gone, and the next one's first chunk must not be taken for their next.
    pub(in crate::terminal) fn forget_uploads(&mut self) {
        self.kitty.decoder = Default::default();
        self.iterm2 = Default::default();
    }

    /// For the end of a file. On a line, a program may have been stopped on purpose.
    pub fn refuse_unfinished_image(&mut self) {
        if self.kitty.decoder.has_upload() || self.iterm2.has_upload() {
            self.refuse(Refusal::UnfinishedImage);
        }
    }

    fn end_image_string(&mut self, protocol: Protocol) {
        self.route = Route::Text;
        if protocol == Protocol::Kitty {
            if let Some(message) = self.kitty.decoder.end_string() {
                self.obey_kitty(message);
            }
        } else if let Some(message) = self.iterm2.end_string() {
            self.obey_iterm2(message);
        }
    }
}
