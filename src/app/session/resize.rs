//! Following the host's window.
//!
//! The host rewraps its own screen and may pull lines back from its history, so afterwards we ask
//! where its cursor is and line our screen up with that. The child waits meanwhile.

use std::time::{Duration, Instant};

use super::Session;
use crate::host::Urgency;
use crate::line::Connection;

const ANSWER_PATIENCE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Aligned,
    Asking {
        until: Instant,
    },
    /// The main screen was resized behind the alternate one, and can be asked about only later.
    Postponed,
}

impl Alignment {
    pub fn deadline(self) -> Option<Instant> {
        match self {
            Self::Asking { until } => Some(until),
            Self::Aligned | Self::Postponed => None,
        }
    }
}

impl Session {
    pub(super) fn window_changed(&mut self) {
        if !self.host.tty().measure_again() {
            return;
        }
        // Lines that are waiting were laid out for the old size.
        if self.alignment.deadline().is_none() {
            self.paint(Urgency::Flush);
        }
        self.terminal.resize(self.host.size(), self.screen().cell_size());
        self.ask_where_the_cursor_is();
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
    pub(super) fn align(&mut self, connection: &mut dyn Connection) {
        let now = Instant::now();
        if self
            .alignment
            .deadline()
            .is_none_or(|deadline| self.host.awaits_replies() && now < deadline)
        {
            return;
        }
        let (ours, is_alternate) = (self.screen().cursor(), self.host.is_on_alternate_screen());
        if let Some(theirs) = self.host.take_cursor_report().filter(|_| !is_alternate) {
            self.terminal.screen_mut().realign(ours.row, theirs.row);
        }
        self.terminal.resize(self.host.size(), self.host.cell_size());
        self.host.adopt(&self.terminal);
        connection.resize(self.window_size());
        self.pacer.screen_changed(now);
        self.alignment = if is_alternate { Alignment::Postponed } else { Alignment::Aligned };
    }
}
