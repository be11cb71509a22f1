//! The console's control events, and the ends of children, as events that the loop can wait for.

use std::io::{self, Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::core::BOOL;

use super::{bridge, console};
use crate::sys::socket::LocalStream;
use crate::sys::{Handle, Reach, Signal, handle};

/// Windows allows five seconds after its window is closed.
const CLOSING_TIME: Duration = Duration::from_secs(4);

pub const HAS_JOB_CONTROL: bool = false;

/// There is one while an event loop listens.
static MAILBOX: Mutex<Option<Mailbox>> = Mutex::new(None);

struct Mailbox {
    pending: Vec<Signal>,
    bell: LocalStream,
}

pub struct Signals(LocalStream);

impl Signals {
    pub fn install() -> io::Result<Self> {
        let (near, bell) = bridge::ends()?;
        *mailbox() = Some(Mailbox { pending: Vec::new(), bell });
        Ok(Self(near))
    }

    pub fn handle(&self) -> Handle<'_> {
        handle(&self.0)
    }

    pub fn take(&mut self) -> Vec<Signal> {
        let _ = self.0.read(&mut [0; 64]);
        mailbox().as_mut().map(|mailbox| std::mem::take(&mut mailbox.pending)).unwrap_or_default()
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        *mailbox() = None;
    }
}

fn mailbox() -> MutexGuard<'static, Option<Mailbox>> {
    MAILBOX.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn raise(signal: Signal) {
    if let Some(mailbox) = mailbox().as_mut().filter(|mailbox| !mailbox.pending.contains(&signal)) {
        mailbox.pending.push(signal);
        let _ = mailbox.bell.write(&[0]);
    }
}

pub(super) fn handle_control_events() {
    // SAFETY: the handler is a function of ours, which Windows calls on a thread of its own.
    unsafe { SetConsoleCtrlHandler(Some(on_control_event), 1) };
}

/// Returning zero ends the process, as does returning at all from a closing.
extern "system" fn on_control_event(event: u32) -> BOOL {
    let signal = match event {
        CTRL_C_EVENT => Signal::Interrupt,
        CTRL_BREAK_EVENT => Signal::Quit,
        _ => Signal::HANG_UP,
    };
    if mailbox().is_some() {
        raise(signal);
        if signal != Signal::HANG_UP {
            return 1;
        }
        // The main thread closes the logs and exits meanwhile.
        std::thread::sleep(CLOSING_TIME);
    }
    console::restore();
    0
}

pub fn stop_job() {}

pub fn stop_process() {}

/// An exit status says all that can be said here.
pub fn die_of_interrupt(_: Reach) {}
