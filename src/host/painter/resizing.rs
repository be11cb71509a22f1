//! Finding our lines again after the host has rewrapped its screen.
//!
//! We shrink or cut a picture that has become too wide. The host knows only its characters, and
//! wraps those, so the picture *spills* into more rows than we have for it.

use std::collections::VecDeque;

use super::Painter;
use super::framing::Window;
use super::lines::ShownLine;
use super::pictures::ShownPicture;
use super::writer::Whereabouts;
use crate::host::Overlay;
use crate::host::graphics::kitty::ImageId;
use crate::host::graphics::{Method, Narrowing};
use crate::terminal::Strip;
use crate::vt::{Col, Line, Row, Screen, Size};

impl Painter {
    /// Until [`Self::adopt`], a picture that was drawn again would land on other rows' text.
    pub fn window_changed(&mut self) {
        self.pictures_wait = true;
    }

    pub(super) fn waits_for_its_place(&self, top: Row, strip: &Strip) -> bool {
        self.pictures_wait
            && !self.is_on_alternate_screen()
            && self.shown.range(top.0..).zip(&strip.lines).all(|(shown, picture)| {
                shown.picture.as_ref().is_some_and(|shown| shown.shape == picture.shape())
            })
    }

    /// How many rows the pictures above the cursor have surely spilled into, in a window of `host`.
    fn spilled_rows(&self, screen: &Screen, host: Size) -> usize {
        if self.outlet.narrowing != Narrowing::Rewraps {
            return 0;
        }
        let shown = || self.shown.iter().filter_map(|line| line.picture.as_ref());
        screen
            .lines()
            .take(screen.cursor().row.0)
            .filter_map(|line| line.picture.as_ref())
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
        self.writer
            .assume(Whereabouts { row: cursor, reached: host.last_row(), top: Row(0) }, host);
        self.writer.erase_down_from(top);
        let cursor = cursor.min(top + distance);
        self.writer.move_to(cursor, Col(0));
        cursor
    }

    /// Takes the host's main screen to hold what ours does, with the cursor in the same place. That
    /// is so at the start, and roughly so after both have rewrapped for a new size. A line above
    /// the pictures and the prompt is not sent until it changes, so a host that rewraps differently
    /// does not lose it.
    pub fn adopt(&mut self, screen: &Screen, host: Size, cursor_row: Option<Row>) {
        let has_grown = host.rows > std::mem::replace(&mut self.framing.host, host).rows;
        let none = Overlay::default();
        let Window { lines, cursor } = self.main_window(screen, &none);
        let main = self.parked.as_mut().map_or(&mut self.shown, |parked| &mut parked.shown);
        let mut old = std::mem::take(main);
        *main = lines.iter().map(|line| ShownLine::presumed(line, &mut old)).collect();
        // Pictures are drawn again, and the text below them must not be lost if they miss their rows.
        let picture = first_picture(lines.iter().map(AsRef::as_ref)).unwrap_or(lines.len());
        let doubted = screen.wiped_prompt().map_or(picture, |prompt| prompt.0.min(picture));
        main.range_mut(doubted..).for_each(ShownLine::distrust_own);
        // xterm does not always move its images with their lines.
        if self.outlet.narrowing == Narrowing::Cuts && self.outlet.method() == Method::InCells {
            main.range_mut(picture..).for_each(|line| line.doubt_pixels(host.cols));
        }
        if screen.has_status_row() {
            main.iter_mut().rev().take(1).for_each(ShownLine::distrust);
        }
        let redrawn = main.iter().find_map(|line| line.picture.as_ref()).map(ShownPicture::image);
        self.leave_behind(&old, redrawn.flatten(), host);
        let whereabouts = Whereabouts {
            row: cursor.row,
            reached: cursor.row,
            top: cursor_row.map_or(Row(0), |row| row - cursor.row.0),
        };
        match &mut self.parked {
            Some(parked) => {
                let old = std::mem::replace(&mut parked.whereabouts, whereabouts);
                let is_misplaced = self.outlet.misplaces_saved_cursor
                    && (has_grown || parked.cursor_row.is_some());
                parked.cursor_row = is_misplaced.then(|| old.top + cursor.row.0);
                self.shown.resize_with(host.rows, ShownLine::default);
                self.shown.iter_mut().for_each(ShownLine::distrust);
                self.writer.use_absolute_moves(host);
            }
            None => {
                self.writer.assume(whereabouts, host);
                self.pictures_wait = false;
            }
        }
        self.set_rows(self.shown.len());
    }

    /// The pictures still in `old` are on rows that went to the host's history. If `redrawn` has
    /// spilled there, it would show in stripes above itself, and is better freed.
    fn leave_behind(&mut self, old: &VecDeque<ShownLine>, redrawn: Option<ImageId>, host: Size) {
        for picture in old.iter().filter_map(|line| line.picture.as_ref()) {
            if picture.width <= host.cols || picture.image() != redrawn {
                self.keep_images_of(&picture.art);
            }
            if self.outlet.strands_placements && self.pictures_wait {
                self.stale.extend(&picture.placements);
            }
        }
    }
}

fn first_picture<'a>(mut lines: impl Iterator<Item = &'a Line>) -> Option<usize> {
    lines.position(|line| line.picture.is_some())
}
