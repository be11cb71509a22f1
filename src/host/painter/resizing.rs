//! Finding our lines again after the host has rewrapped its screen.
//!
//! We shrink or cut a picture that has become too wide. The host knows only its characters, and
//! wraps those, so the picture *spills* into more rows than we have for it.

use std::collections::VecDeque;

use super::Painter;
use crate::host::backends::Visible;
use crate::host::protocols::kitty::ImageId;
use crate::host::screen::{HostCursor, ShownLine, ShownPicture};
use crate::host::{Narrowing, Overlay};
use crate::scene::Strip;
use crate::vt::{Col, Line, Row, Screen, Size};

impl Painter {
    /// Until [`Self::adopt`], a picture that was drawn again would land on other rows' text.
    pub fn window_changed(&mut self) {
        self.pictures_wait = true;
    }

    pub(super) fn waits_for_its_place(&self, top: Row, strip: &Strip) -> bool {
        self.pictures_wait
            && !self.is_on_alternate_screen()
            && self.host.shown.range(top.0..).zip(&strip.lines).all(|(shown, picture)| {
                shown.picture.as_ref().is_some_and(|shown| shown.shape == picture.shape())
            })
    }

    /// How many rows the pictures above the cursor have surely spilled into, in a window of `host`.
    fn spilled_rows(&self, screen: &Screen, host: Size) -> usize {
        if self.host.capabilities.narrowing != Narrowing::Rewraps {
            return 0;
        }
        let shown = || self.host.shown.iter().filter_map(|line| line.picture.as_ref());
        screen
            .lines()
            .take(screen.cursor().row.0)
            .filter_map(|line| line.slices.as_ref())
            .filter_map(|picture| shown().find(|shown| shown.shape == picture.shape()))
            .map(|shown| shown.width.saturating_sub(1) / host.cols)
            .sum()
    }

    /// Erases the host's screen from the first picture down, if any has spilled, and moves its
    /// cursor up by the rows that this frees. Returns the row that the cursor is then in.
    pub fn take_back_spill(&mut self, screen: &Screen, host: Size, cursor: Row) -> Row {
        let spilled = self.spilled_rows(screen, host);
        let Some(first) = first_picture(screen.lines()).filter(|_| spilled > 0) else {
            return cursor;
        };
        let (cursor, distance) = (cursor.min(host.last_row()), screen.cursor().row.0 - first);
        let top = cursor - distance - spilled;
        self.host
            .writer
            .assume(HostCursor { row: cursor, reached: host.last_row(), top: Row(0) }, host);
        self.host.writer.erase_down_from(top);
        let cursor = cursor.min(top + distance);
        self.host.writer.move_to(cursor, Col(0));
        cursor
    }

    /// Takes the host's main screen to hold what ours does, with the cursor in the same place. That
    /// is so at the start, and roughly so after both have rewrapped for a new size. A line above
    /// the pictures and the prompt is not sent until it changes, so a host that rewraps differently
    /// does not lose it.
    pub fn adopt(&mut self, screen: &Screen, host: Size, cursor_row: Option<Row>) {
        let has_grown = host.rows > std::mem::replace(&mut self.framing.host, host).rows;
        let none = Overlay::default();
        let Visible { lines, cursor } = self.main_lines(screen, &none);
        let main = self.parked.as_mut().map_or(&mut self.host.shown, |parked| &mut parked.shown);
        let mut old = std::mem::take(main);
        *main = lines.iter().map(|line| ShownLine::presumed(line, &mut old)).collect();
        // Pictures are drawn again, and the text below them must not be lost if they miss their rows.
        let picture = first_picture(lines.iter().map(AsRef::as_ref)).unwrap_or(lines.len());
        let doubted = screen.wiped_prompt().map_or(picture, |prompt| prompt.0.min(picture));
        main.range_mut(doubted..).for_each(ShownLine::distrust_own);
        // xterm does not always move its images with their lines.
        if self.host.capabilities.narrowing == Narrowing::Cuts && self.backend.draws_into_cells() {
            main.range_mut(picture..).for_each(|line| line.assume_stray_pixels(host.cols));
        }
        if screen.has_status_row() {
            main.iter_mut().rev().take(1).for_each(ShownLine::distrust);
        }
        let redrawn = main.iter().find_map(|line| line.picture.as_ref()).map(ShownPicture::image);
        self.leave_behind(&old, redrawn.flatten(), host);
        let host_cursor = HostCursor {
            row: cursor.row,
            reached: cursor.row,
            top: cursor_row.map_or(Row(0), |row| row - cursor.row.0),
        };
        match &mut self.parked {
            Some(parked) => {
                let old = std::mem::replace(&mut parked.host_cursor, host_cursor);
                let is_misplaced = self.host.capabilities.misplaces_saved_cursor
                    && (has_grown || parked.cursor_row.is_some());
                parked.cursor_row = is_misplaced.then(|| old.top + cursor.row.0);
                self.host.shown.resize_with(host.rows, ShownLine::default);
                self.host.shown.iter_mut().for_each(ShownLine::distrust);
                self.host.writer.use_absolute_moves(host);
            }
            None => {
                self.host.writer.assume(host_cursor, host);
                self.pictures_wait = false;
            }
        }
        self.set_rows(self.host.shown.len());
    }

    /// For a painter that paints only covers, and so knows nothing of the main screen.
    pub fn adopt_size(&mut self, host: Size) {
        self.framing.host = host;
        if self.is_on_alternate_screen() {
            self.host.shown.resize_with(host.rows, ShownLine::default);
            self.host.shown.iter_mut().for_each(ShownLine::distrust);
            self.host.writer.use_absolute_moves(host);
            self.set_rows(host.rows);
        }
    }

    /// The pictures still in `old` are on rows that went to the host's history. If `redrawn` has
    /// spilled there, it would show in stripes above itself, and is better freed.
    fn leave_behind(&mut self, old: &VecDeque<ShownLine>, redrawn: Option<ImageId>, host: Size) {
        for picture in old.iter().filter_map(|line| line.picture.as_ref()) {
            if picture.width <= host.cols || picture.image() != redrawn {
                self.host.keep_in_history(picture);
            }
            if self.host.capabilities.strands_placements && self.pictures_wait {
                self.host.retired.extend(&picture.placements);
            }
        }
    }
}

fn first_picture<'a>(mut lines: impl Iterator<Item = &'a Line>) -> Option<usize> {
    lines.position(|line| line.slices.is_some())
}
