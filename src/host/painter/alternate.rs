//! Going to the host's alternate screen and back.

use std::collections::VecDeque;

use super::Painter;
use crate::host::screen::{HostCursor, ShownLine, blank_lines};
use crate::vt::Row;

/// What the host's main screen holds while its alternate screen shows.
pub struct Parked {
    pub shown: VecDeque<ShownLine>,
    pub host_cursor: HostCursor,
    /// The count of the host screen's pixel updates at the time.
    pixel_updates: usize,
    /// The host may not have switched at all, so we have saved its cursor ourselves.
    is_in_doubt: bool,
    /// The host's row to put the cursor in, if the host would get that wrong.
    pub cursor_row: Option<Row>,
}

impl Painter {
    pub(super) fn enter_alternate_screen(&mut self) {
        if self.parked.is_none() {
            let shown = std::mem::replace(&mut self.host.shown, blank_lines(self.framing.host));
            self.parked = Some(Parked {
                shown,
                host_cursor: self.host.writer.host_cursor(),
                pixel_updates: self.host.pixel_updates,
                is_in_doubt: self.host.capabilities.may_lack_alternate_screen,
                cursor_row: None,
            });
            if self.host.capabilities.may_lack_alternate_screen {
                self.host.writer.reset_pen();
                self.host.writer.raw(b"\x1b7");
            }
            self.switch_screens(b"\x1b[?1049h");
            self.host.writer.use_absolute_moves(self.framing.host);
            self.set_rows(self.framing.host.rows);
            self.host.writer.clear_screen();
        }
    }

    pub(super) fn leave_alternate_screen(&mut self) {
        if let Some(parked) = self.parked.take() {
            let pictures = std::mem::replace(&mut self.host.shown, parked.shown)
                .into_iter()
                .filter_map(|line| line.picture);
            pictures
                .flat_map(|picture| picture.placements)
                .for_each(|placement| placement.delete(&mut self.host.writer.out));
            if parked.is_in_doubt {
                self.leave_without_trace();
            } else {
                self.switch_screens(b"\x1b[?1049l");
            }
            if let Some(row) = parked.cursor_row {
                self.host.writer.raw(format!("\x1b[{}H", row.0 + 1).as_bytes());
            }
            self.host.writer.assume(parked.host_cursor, self.framing.host);
            self.set_rows(self.host.shown.len());
            if parked.pixel_updates != self.host.pixel_updates {
                self.backend.recover_pictures(&mut self.host);
            }
            if self.host.has_pictures() {
                self.backend.pictures_moved();
            }
        }
    }

    /// Right whether the host switches back or has had only one screen all along.
    fn leave_without_trace(&mut self) {
        self.host.writer.erase_down_from(Row(0));
        self.switch_screens(b"\x1b[?1049l\x1b8");
        self.host.shown.iter_mut().for_each(ShownLine::repaint_own_cells);
    }

    fn switch_screens(&mut self, sequence: &[u8]) {
        self.host.writer.reset_pen();
        self.modes.set_keyboard_flags(0, &mut self.host.writer.out);
        self.host.writer.raw(sequence);
        self.backend.screen_replaced();
    }
}
