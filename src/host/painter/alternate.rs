//! Going to the host's alternate screen and back.

use std::collections::VecDeque;

use super::lines::ShownLine;
use super::writer::Whereabouts;
use super::{Painter, blank_lines};
use crate::host::graphics::Method;
use crate::vt::Row;

/// What the host's main screen holds while its alternate screen shows.
pub struct Parked {
    pub shown: VecDeque<ShownLine>,
    pub whereabouts: Whereabouts,
    pub images_came_between: bool,
    /// The host may not have switched at all, so we have saved its cursor ourselves.
    is_in_doubt: bool,
    /// The host's row to put the cursor in, if the host would get that wrong.
    pub cursor_row: Option<Row>,
}

impl Painter {
    pub(super) fn enter_alternate_screen(&mut self) {
        if self.parked.is_none() {
            let shown = std::mem::replace(&mut self.shown, blank_lines(self.framing.host));
            self.parked = Some(Parked {
                shown,
                whereabouts: self.writer.whereabouts(),
                images_came_between: false,
                is_in_doubt: self.outlet.may_lack_alternate_screen,
                cursor_row: None,
            });
            if self.outlet.may_lack_alternate_screen {
                self.writer.reset_pen();
                self.writer.raw(b"\x1b7");
            }
            self.switch_screens(b"\x1b[?1049h");
            self.writer.use_absolute_moves(self.framing.host);
            self.set_rows(self.framing.host.rows);
            self.writer.clear_screen();
        }
    }

    pub(super) fn leave_alternate_screen(&mut self) {
        if let Some(parked) = self.parked.take() {
            let pictures = std::mem::replace(&mut self.shown, parked.shown)
                .into_iter()
                .filter_map(|line| line.picture);
            pictures
                .flat_map(|picture| picture.placements)
                .for_each(|placement| placement.delete(&mut self.writer.out));
            if parked.is_in_doubt {
                self.leave_without_trace();
            } else {
                self.switch_screens(b"\x1b[?1049l");
            }
            if let Some(row) = parked.cursor_row {
                self.writer.raw(format!("\x1b[{}H", row.0 + 1).as_bytes());
            }
            self.writer.assume(parked.whereabouts, self.framing.host);
            self.set_rows(self.shown.len());
            if parked.images_came_between {
                self.recover_images();
            }
            self.owes_pixels |= self.outlet.method() == Method::OverTmux
                && self.shown.iter().any(|line| line.picture.is_some());
        }
    }

    /// Right whether the host switches back or has had only one screen all along.
    fn leave_without_trace(&mut self) {
        self.writer.erase_down_from(Row(0));
        self.switch_screens(b"\x1b[?1049l\x1b8");
        self.shown.iter_mut().for_each(ShownLine::repaint_own_cells);
    }

    fn switch_screens(&mut self, sequence: &[u8]) {
        self.writer.reset_pen();
        self.modes.set_keyboard_flags(0, &mut self.writer.out);
        self.writer.raw(sequence);
        self.doubt_laid_pixels();
    }
}
