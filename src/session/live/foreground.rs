//! Stands in for the child's foreground program, for a host that looks at our process to name a
//! window or to open a new one in the same folder.

use std::time::{Duration, Instant};

use crate::files;
use crate::host::Host;
use crate::line::Connection;
use crate::session::console::Alarm;

/// A shell starts a command this soon after Enter, or changes its folder.
const FIRST_LOOK: Duration = Duration::from_millis(20);
/// For a slower one. After this nothing wakes us until there are keys or output again.
const LAST_LOOK: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct Foreground {
    first_look: Option<Instant>,
    last_look: Option<Instant>,
}

impl Foreground {
    /// There was a key or output.
    pub fn may_change(&mut self, now: Instant) {
        self.first_look.get_or_insert(now + FIRST_LOOK);
        self.last_look = Some(now + LAST_LOOK);
    }

    pub fn follow(&mut self, line: &dyn Connection, host: &mut Host, alarm: &mut Alarm) {
        let is_first = self.first_look.take_if(|due| alarm.has_come(Some(*due))).is_some();
        let is_last = self.last_look.take_if(|due| alarm.has_come(Some(*due))).is_some();
        if (is_first || is_last)
            && host.is_interactive()
            && let Some(program) = line.foreground()
        {
            files::move_to_folder(&program.folder());
            host.name_window_after(program);
        }
    }
}
