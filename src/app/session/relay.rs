//! The bytes on their way to and from the far end.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use crate::line::Connection;
use crate::terminal::Terminal;

const READ_SIZE: usize = 1 << 16;
/// Past this the keyboard is not read, and answers to the child's questions are dropped.
const MAX_UNSENT: usize = 1 << 20;
/// More than a pty holds. Whatever comes after that is from a process that outlived the child.
const MAX_READ_AFTER_EXIT: usize = 1 << 18;

pub struct Relay {
    buffer: Box<[u8]>,
    unfed: Range<usize>,
    unsent: VecDeque<u8>,
    /// Once the far end has exited, how much more is worth reading.
    allowance: Option<usize>,
}

impl Default for Relay {
    fn default() -> Self {
        Self {
            buffer: vec![0; READ_SIZE].into(),
            unfed: 0..0,
            unsent: VecDeque::new(),
            allowance: None,
        }
    }
}

impl Relay {
    /// Reads what there is without waiting. Returns whether there was anything.
    pub fn receive(&mut self, connection: &mut dyn Connection) -> bool {
        self.unfed = 0..0;
        while self.unfed.end < READ_SIZE && self.allowance != Some(0) {
            match connection.read(&mut self.buffer[self.unfed.end..]) {
                Ok(count @ 1..) => {
                    self.unfed.end += count;
                    self.allowance = self.allowance.map(|left| left.saturating_sub(count));
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error)
                    if error.kind() == io::ErrorKind::WouldBlock && self.allowance.is_none() =>
                {
                    break;
                }
                Ok(0) | Err(_) => self.allowance = Some(0),
            }
        }
        self.has_unfed()
    }

    pub fn has_unfed(&self) -> bool {
        !self.unfed.is_empty()
    }

    pub fn feed(&mut self, terminal: &mut Terminal) {
        let mut input = &self.buffer[self.unfed.clone()];
        terminal.feed(&mut input);
        self.unfed.start = self.unfed.end - input.len();
        let replies = terminal.screen_mut().take_replies();
        if self.has_room() {
            self.queue(&replies);
        }
    }

    pub fn far_end_exited(&mut self) {
        self.allowance.get_or_insert(MAX_READ_AFTER_EXIT);
    }

    /// Whether all that the far end will ever send has been fed.
    pub fn is_drained(&self) -> bool {
        self.allowance == Some(0) && !self.has_unfed()
    }

    pub fn queue(&mut self, bytes: &[u8]) {
        self.unsent.extend(bytes);
    }

    pub fn has_unsent(&self) -> bool {
        !self.unsent.is_empty()
    }

    pub fn has_room(&self) -> bool {
        self.unsent.len() < MAX_UNSENT
    }

    /// Writes as much as the far end takes without waiting.
    pub fn send(&mut self, connection: &mut dyn Connection) {
        while self.has_unsent() {
            match connection.write(self.unsent.as_slices().0) {
                Ok(count @ 1..) => drop(self.unsent.drain(..count)),
                Err(error)
                    if matches!(
                        error.kind(),
                        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                    ) =>
                {
                    break;
                }
                Ok(0) | Err(_) => self.unsent.clear(),
            }
        }
    }
}
