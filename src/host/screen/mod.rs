//! Our copy of the host's screen, and the bytes that change both together.

mod lines;
mod marks;
mod pictures;
mod row;
pub mod sgr;
mod writer;

pub use marks::{UNKNOWN, is_text, is_under_image};
pub use pictures::Change;
pub use row::{ShownLine, ShownPicture};
pub use writer::{HostCursor, Writer};

use std::collections::VecDeque;
use std::ops::Range;

use super::Capabilities;
use super::protocols::kitty::{ImageId, RowPlacement};
use super::protocols::placeholders;
use crate::vt::{Col, Row, Size, Stamp};

pub struct HostScreen {
    pub capabilities: Capabilities,
    /// The part of the host that we paint, which on its main screen may have fewer rows.
    pub size: Size,
    pub shown: VecDeque<ShownLine>,
    pub writer: Writer,
    /// Kitty placements to delete once their successors show.
    pub retired: Vec<RowPlacement>,
    /// Kitty images whose placeholders have gone into the host's history.
    pub images_in_history: Vec<ImageId>,
    /// How many times pixels have been sent.
    pub pixel_updates: usize,
    /// Prompt marks older than this have been sent.
    pub marks_sent: Stamp,
    /// Since the painter last looked.
    pub has_erased_whole_row: bool,
}

impl HostScreen {
    pub fn new(size: Size, capabilities: Capabilities) -> Self {
        Self {
            capabilities,
            size,
            shown: blank_lines(size),
            writer: Writer::new(size),
            retired: Vec::new(),
            images_in_history: Vec::new(),
            pixel_updates: 0,
            marks_sent: Stamp::fresh(),
            has_erased_whole_row: false,
        }
    }

    /// Rows that are given up are erased, and new ones are not trusted to be blank.
    pub fn set_size(&mut self, size: Size) {
        let existing = self.shown.len().min(self.writer.host_cursor().reached.0 + 1);
        for row in (size.rows..existing).map(Row) {
            self.start_over(row);
        }
        if self.writer.host_cursor().row >= Row(size.rows) {
            self.writer.move_to(Row(size.rows - 1), Col(0));
        }
        self.shown.resize_with(size.rows, ShownLine::unknown);
        self.size = size;
        self.writer.set_size(size);
    }

    pub fn clear(&mut self) {
        self.writer.clear_screen();
        self.shown = blank_lines(self.size);
    }

    /// Scrolls the top row into the host's history.
    #[inline]
    pub fn scroll(&mut self) {
        self.writer.scroll();
        self.note_scroll();
    }

    /// An image that is partly in the host's history must stay there.
    pub fn keep_in_history(&mut self, picture: &ShownPicture) {
        self.images_in_history.extend(placeholders::images_in(&picture.art));
        self.images_in_history.dedup();
    }

    pub fn has_pictures(&self) -> bool {
        self.shown.iter().any(|line| line.picture.is_some())
    }

    pub fn outdate_pictures(&mut self) {
        self.shown.iter_mut().for_each(ShownLine::outdate_picture);
    }

    #[inline]
    fn note_scroll(&mut self) {
        if let Some(picture) = self.shown[0].picture.take() {
            self.keep_in_history(&picture);
        }
        self.shown.rotate_left(1);
        self.shown[self.size.rows - 1].clear();
    }
}

pub fn blank_lines(size: Size) -> VecDeque<ShownLine> {
    std::iter::repeat_with(ShownLine::default).take(size.rows).collect()
}

/// The ranges of consecutive items that are true.
pub fn runs(items: &[bool]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    items.chunk_by(|one, next| one == next).filter_map(move |run| {
        end += run.len();
        run[0].then_some(end - run.len()..end)
    })
}
