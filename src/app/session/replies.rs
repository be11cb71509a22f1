//! Waiting for the host's answers. Keys that come meanwhile are kept for the child.

use std::time::Instant;

use signal_hook::consts::SIGHUP;

use super::Session;
use super::wait::{Until, wait};

impl Session {
    pub(super) fn await_replies(&mut self, deadline: Instant) {
        while self.host.awaits_replies() && Instant::now() < deadline && self.listen(deadline) {}
    }

    /// Before another program gets the terminal, which would read them as typing.
    pub(super) fn await_last_replies(&mut self) {
        self.await_replies(Instant::now() + self.host.reply_patience());
        while self.host.straggler_deadline().is_some_and(|deadline| self.listen(deadline)) {}
    }

    /// Returns false if the host has gone.
    fn listen(&mut self, deadline: Instant) -> bool {
        let [typed] = wait([self.host.keyboard().map(Until::Readable)], Some(deadline));
        let is_gone = typed && self.read_keyboard().is_err();
        if is_gone {
            self.pending_signals.push(SIGHUP);
        }
        !is_gone
    }
}
