//! What the terminal learns from the child's silence. It has no clock, and is told.

use super::{Route, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pause {
    /// A burst of output is over.
    Brief,
    /// The child is waiting for the user.
    Prompt,
    /// Whatever the child was in the middle of may never be finished.
    Long,
}

impl Terminal {
    /// Whether [`Self::stream_paused`] could have anything to do.
    pub fn heeds_pauses(&self) -> bool {
        match &self.route {
            Route::Junk(_) | Route::Regis => true,
            Route::Interrupted(interruption) => {
                interruption.is_holding() || interruption.awaits_echo()
            }
            _ => self.suspicion.is_some() || self.may_be_prompting(),
        }
    }

    pub fn stream_paused(&mut self, pause: Pause) {
        match self.route {
            Route::Junk(_) => self.leave_junk(),
            Route::Regis if pause >= Pause::Prompt => self.show_regis_cursor(),
            Route::Interrupted(_) => self.judge_interruption(Some(pause)),
            _ => {}
        }
        if pause >= Pause::Prompt {
            self.suspicion = None;
            self.look_for_prompt();
        }
    }
}
