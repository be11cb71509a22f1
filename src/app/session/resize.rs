//! Following the host's window.
//!
//! The host rewraps its own screen and may pull lines back from its history, so afterwards we ask
//! where its cursor is and line our screen up with that. The child waits meanwhile.

use std::time::{Duration, Instant};

use super::Session;
use crate::host::Urgency;
use crate::line::Connection;
use crate::vt::{Overflow, Size};

/// For a host that has answered before, and is now busy with its new size or far away.
const ANSWER_PATIENCE: Duration = Duration::from_secs(1);
/// A window that has kept its size this long is no longer being dragged.
const SETTLING_TIME: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Aligned,
    /// There are pictures on the main screen. Drawn again at every step of a drag, they would reach
    /// the host in the next, and be wrapped into its history each time.
    Settling {
        until: Instant,
    },
    Asking {
        until: Instant,
    },
    /// The main screen was resized behind the alternate one, and can be asked about only later.
    Postponed,
}

impl Alignment {
    pub fn deadline(self) -> Option<Instant> {
        match self {
            Self::Settling { until } | Self::Asking { until } => Some(until),
            Self::Aligned | Self::Postponed => None,
        }
    }
}

impl Session {
    pub(super) fn window_changed(&mut self) {
        if !self.host.follow_window() {
            return;
        }
        // Lines that are waiting were laid out for the old size.
        if self.alignment.deadline().is_none() {
            self.paint(Urgency::Flush);
        }
        // A host that does not rewrap has only changed its height so far.
        let cols =
            if self.host.rewraps() { self.host.size().cols } else { self.screen().room().cols };
        self.resize_terminal(Size { cols, ..self.host.size() }, Overflow::HostKeeps);
        let has_pictures = self.screen().lines().any(|line| line.picture.is_some());
        if has_pictures && !self.host.is_on_alternate_screen() {
            self.alignment = Alignment::Settling { until: Instant::now() + SETTLING_TIME };
        } else {
            self.ask_where_the_cursor_is();
        }
    }

    /// Starts from whatever the host shows, with its cursor where it last said.
    pub(super) fn inherit_host_screen(&mut self) {
        self.resize_terminal(self.host.size(), Overflow::HostKeeps);
        let cursor = self.host.take_cursor_report();
        if !self.host.is_transcript() {
            // A screen of its own size starts at the cursor, and moves down the host as it scrolls.
            let start = cursor.filter(|_| self.settings.fixed_size().is_none());
            self.terminal.screen_mut().inherit(start.unwrap_or_default());
        }
        self.host.adopt(&self.terminal, cursor.map(|cursor| cursor.row));
    }

    pub(super) fn tell_size(&mut self, connection: &mut dyn Connection) {
        let size = self.window_size();
        if self.alignment.deadline().is_none() && self.told_size.replace(size) != Some(size) {
            connection.resize(size);
            let size = self.recorded_size();
            self.record.iter_mut().for_each(|record| record.resize(size));
        }
    }

    /// What the window leaves the far end. Its own changes of size are in the stream already.
    pub(super) fn recorded_size(&self) -> Size {
        let (room, mode_line) = (self.screen().room(), usize::from(self.screen().has_mode_line()));
        self.settings.fixed_size().unwrap_or(Size::new(room.cols, room.rows - mode_line))
    }

    /// An emulation may have a size or a cell of its own.
    pub(super) fn fit_emulation(&mut self) {
        self.resize_terminal(self.host.size(), Overflow::Departs);
        self.host.distrust();
    }

    fn resize_terminal(&mut self, size: Size, overflow: Overflow) {
        self.terminal.resize(
            self.settings.fixed_size().unwrap_or(size),
            self.host.cell_size(),
            overflow,
        );
    }

    pub(super) fn frame_painted(&mut self) {
        if self.alignment == Alignment::Postponed && !self.host.is_on_alternate_screen() {
            self.ask_where_the_cursor_is();
        }
    }

    fn ask_where_the_cursor_is(&mut self) {
        let patience = if self.host.ask_geometry() { ANSWER_PATIENCE } else { Duration::ZERO };
        self.alignment = Alignment::Asking { until: Instant::now() + patience };
    }

    /// Completes a resize once the host has answered, or has had its time.
    pub(super) fn align(&mut self) {
        let now = Instant::now();
        match self.alignment {
            Alignment::Settling { until } if until <= now => return self.ask_where_the_cursor_is(),
            Alignment::Asking { until } if until <= now || !self.host.awaits_replies() => {}
            _ => return,
        }
        let (ours, is_alternate) = (self.screen().cursor(), self.host.is_on_alternate_screen());
        let mut theirs =
            self.host.take_cursor_report().filter(|_| !is_alternate).map(|cursor| cursor.row);
        if let Some(row) = theirs.as_mut().filter(|_| self.settings.fixed_size().is_none()) {
            *row = self.host.unwrap_pictures(self.terminal.screen(), *row);
            self.terminal.screen_mut().realign(ours.row, *row);
        }
        self.host.adopt(&self.terminal, theirs);
        // We rewrap for a host that has only cut its lines.
        let before = self.screen().room();
        self.resize_terminal(self.host.size(), Overflow::Departs);
        if self.screen().room() != before || self.settings.fixed_size().is_some() {
            self.host.distrust();
        }
        self.pacer.screen_changed(now);
        self.alignment = if is_alternate { Alignment::Postponed } else { Alignment::Aligned };
    }
}
