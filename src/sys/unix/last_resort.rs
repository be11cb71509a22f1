//! Puts the terminal back when the process aborts, as it does if memory runs out. No destructor
//! runs then, so the bytes that undo the latest frame's modes are kept ready.

use std::io;
use std::os::fd::BorrowedFd;
use std::sync::{Arc, Mutex};

use rustix::stdio::stdout;
use rustix::termios::{self, OptionalActions, Termios};
use signal_hook::consts::SIGABRT;
use signal_hook::{SigId, low_level};

use crate::sys::BREAK_OFF;

pub struct LastResort {
    handler: SigId,
    undo: Arc<Mutex<Vec<u8>>>,
}

impl LastResort {
    pub fn install(keyboard: BorrowedFd, original: &Termios) -> io::Result<Self> {
        let (keyboard, original) = (keyboard.try_clone_to_owned()?, original.clone());
        let undo = Arc::<Mutex<Vec<u8>>>::default();
        let for_handler = Arc::clone(&undo);
        let restore = move || {
            // First, for a write blocks if the host has stopped reading.
            let _ = termios::tcsetattr(&keyboard, OptionalActions::Now, &original);
            let _ = rustix::io::write(stdout(), BREAK_OFF);
            if let Ok(undo) = for_handler.try_lock() {
                let _ = rustix::io::write(stdout(), &undo);
            }
            let _ = low_level::emulate_default_handler(SIGABRT);
        };
        // SAFETY: the handler makes only async-signal-safe calls. It neither allocates nor waits
        // for the lock, which nobody else ever waits for either.
        let handler = unsafe { low_level::register(SIGABRT, restore) }?;
        Ok(Self { handler, undo })
    }

    pub fn keep_ready(&self, bytes: Vec<u8>) {
        if let Ok(mut undo) = self.undo.try_lock() {
            *undo = bytes;
        }
    }
}

impl Drop for LastResort {
    fn drop(&mut self) {
        low_level::unregister(self.handler);
    }
}
