//! The bounds on what a stream can make us keep.

use std::fmt;

use super::Pages;
use crate::picture::Page;
use crate::sixel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    ImageSize,
    PageElements,
    PageHistory,
    ControlString,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::ImageSize => {
                write!(out, "a Sixel image exceeds the limit of {0}x{0} pixels", sixel::MAX_SIDE)
            }
            Self::PageElements => {
                let millions = Page::MAX_ELEMENTS / 1_000_000;
                write!(out, "a Tek page exceeds the limit of {millions} million elements")
            }
            Self::PageHistory => {
                let megabytes = Pages::MAX_BYTES >> 20;
                write!(out, "the page history reached its limit of {megabytes} MB; the oldest go")
            }
            Self::ControlString => {
                write!(out, "a control string exceeds the limit of 1 MB (8 MB for the clipboard)")
            }
        }
    }
}

/// Makes sure that each limit gets one notice only.
#[derive(Clone, Default)]
pub struct Limits {
    exceeded: Vec<Limit>,
    reported: usize,
}

impl Limits {
    pub fn exceed(&mut self, limit: Limit) {
        if !self.exceeded.contains(&limit) {
            self.exceeded.push(limit);
        }
    }

    pub fn take_new(&mut self) -> Vec<Limit> {
        let first = std::mem::replace(&mut self.reported, self.exceeded.len());
        self.exceeded[first..].to_vec()
    }
}
