//! Giving the terminal back for a while.

use std::time::Instant;

use super::{PROBE_PATIENCE, Session, signals};
use crate::host::{Overlay, Urgency};
use crate::line::Connection;

/// Who asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suspension {
    /// The child stopped, or the user chose to: like Ctrl-Z, this stops our whole job.
    Job,
    /// A signal for this process alone.
    Signal,
}

impl Session {
    pub(super) fn suspend(&mut self, suspension: Suspension, connection: &mut dyn Connection) {
        self.lend_terminal(connection, |_, _| match suspension {
            Suspension::Job => signals::stop_job(),
            Suspension::Signal => _ = signal_hook::low_level::raise(libc::SIGSTOP),
        });
        connection.resume();
        self.playing.iter_mut().for_each(|playing| playing.player.resume());
    }

    /// Runs `borrower` with the terminal as we found it.
    pub(super) fn lend_terminal<T>(
        &mut self,
        connection: &mut dyn Connection,
        borrower: impl FnOnce(&mut Self, &mut dyn Connection) -> T,
    ) -> T {
        // Neither the mode line nor a notice may stay among what the borrower writes.
        self.prepare_for_pictures();
        self.host.paint(&mut self.terminal, &Overlay::default(), Urgency::Flush);
        self.await_last_replies();
        self.host.release();
        let result = borrower(self, connection);
        self.take_terminal_back(connection);
        result
    }

    /// Whatever was written meanwhile stays, and the cursor's line is shown again below it.
    pub(super) fn take_terminal_back(&mut self, connection: &mut dyn Connection) {
        let (screen, cursor) = (self.screen(), self.screen().cursor());
        let line = screen
            .lines()
            .nth(cursor.row.0)
            .filter(|line| !screen.is_alternate() && !line.is_empty())
            .cloned();
        self.host.reclaim();
        self.host.ask_geometry();
        self.await_replies(Instant::now() + PROBE_PATIENCE);
        self.inherit_host_screen();
        if let Some(line) = line {
            self.terminal.screen_mut().restore_cursor_line(line, cursor.col);
        }
        self.tell_size(connection);
        self.pacer.screen_changed(Instant::now());
    }
}
