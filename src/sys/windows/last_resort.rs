//! Puts the terminal back when Windows ends the process before the event loop has ended.

use std::io;

use super::console::UNDO;
use super::tty::TtySettings;
use crate::sys::{BREAK_OFF, Handle};

pub struct LastResort;

impl LastResort {
    pub fn install(_: Handle, _: &TtySettings) -> io::Result<Self> {
        Ok(Self)
    }

    pub fn keep_ready(&self, bytes: Vec<u8>) {
        if let Ok(mut undo) = UNDO.lock() {
            *undo = [BREAK_OFF, &bytes].concat();
        }
    }
}

impl Drop for LastResort {
    fn drop(&mut self) {
        let _ = UNDO.lock().map(|mut undo| undo.clear());
    }
}
