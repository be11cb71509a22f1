//! Noticing that the host has cleared or scrolled its screen by itself, as for its own clear key.
//!
//! No host tells of that. Plain text goes on working, because our moves are relative. So after a
//! lull the host is asked where its cursor is, and only output that counts on the rows waits for that.

use std::time::{Duration, Instant};

use super::Live;
use crate::ascii::ESC;
use crate::host::Urgency;
use crate::session::console::{Alarm, Console};
use crate::vt::Row;

/// Long enough for the user to have pressed a key that we did not see.
const LULL: Duration = Duration::from_millis(250);
/// Output does not wait for a host that is further away.
const HOLD_PATIENCE: Duration = Duration::from_millis(60);

pub struct DriftWatch {
    last_activity: Instant,
    /// There has been a lull since the host was last asked.
    is_in_doubt: bool,
    question: Option<Question>,
}

struct Question {
    expected: Row,
    asked: Instant,
    holds_output: bool,
}

impl DriftWatch {
    pub fn new(now: Instant) -> Self {
        Self { last_activity: now, is_in_doubt: false, question: None }
    }

    pub fn holds_output(&self) -> bool {
        self.question.as_ref().is_some_and(|question| question.holds_output)
    }

    fn note_activity(&mut self) {
        let last = std::mem::replace(&mut self.last_activity, Instant::now());
        self.is_in_doubt |= self.last_activity - last >= LULL;
    }
}

impl Live<'_> {
    /// Asks the host, if there has been a lull.
    pub(super) fn check_drift(&mut self, console: &mut Console) {
        self.drift.note_activity();
        if self.drift.is_in_doubt
            && self.drift.question.is_none()
            && self.resizer.is_aligned()
            && let Some(expected) = console.host.check_cursor_row()
        {
            self.drift.is_in_doubt = false;
            self.drift.question =
                Some(Question { expected, asked: Instant::now(), holds_output: false });
        }
    }

    /// Whether the output that has been read must wait for the host's answer.
    pub(super) fn must_check_drift_first(&mut self, console: &mut Console) -> bool {
        self.drift.note_activity();
        let is_unsure = self.drift.is_in_doubt || self.drift.question.is_some();
        if !is_unsure
            || console.host.is_on_alternate_screen()
            || !counts_on_rows(self.relay.unfed())
        {
            return false;
        }
        self.check_drift(console);
        let is_near = console.host.round_trip().is_some_and(|time| time < HOLD_PATIENCE);
        if let Some(question) = &mut self.drift.question {
            question.holds_output = is_near && question.asked.elapsed() < HOLD_PATIENCE;
        }
        self.drift.holds_output()
    }

    pub(super) fn follow_drift(&mut self, console: &mut Console, alarm: &mut Alarm) {
        let Some(question) = &mut self.drift.question else { return };
        if !self.resizer.is_aligned() {
            // A resize has come between, and asks for itself.
            self.drift.question = None;
        } else if console.host.awaits_cursor() {
            if question.holds_output && alarm.has_come(Some(question.asked + HOLD_PATIENCE)) {
                question.holds_output = false;
            }
        } else {
            let reported = console.host.take_cursor_report();
            let has_drifted = reported.is_some_and(|cursor| cursor.row != question.expected);
            self.drift.question = None;
            if has_drifted {
                self.paint_with(Urgency::Flush, console);
                self.terminal.screen_mut().doubt_history();
                self.resizer.ask_where_the_cursor_is(&mut console.host);
            }
        }
    }
}

/// Whether `output` moves the cursor up or to a row, sets margins, or asks where the cursor is.
fn counts_on_rows(output: &[u8]) -> bool {
    memchr::memchr_iter(ESC, output).any(|start| match &output[start + 1..] {
        [b'[', rest @ ..] => {
            rest.iter().find(|&&byte| byte >= b'@').is_none_or(|last| b"AFHfdnr".contains(last))
        }
        [] | [b'M' | b'8' | b'Y', ..] => true,
        _ => false,
    })
}
