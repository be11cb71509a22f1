//! The bytes on their way to and from the far end.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use crate::app::inbound::Inbound;
use crate::line::{Connection, is_transient};
use crate::terminal::Terminal;

const READ_SIZE: usize = 1 << 16;
/// Past this, answers to the child's questions are dropped.
const MAX_UNSENT: usize = 1 << 20;
/// Past this the keyboard is not read. Only the user can queue so much, so the far end alone can
/// never put the menu out of reach.
const MAX_UNSENT_KEYS: usize = 64 << 20;
/// More than a pty holds. Whatever comes after that is from a process that outlived the child.
const MAX_READ_AFTER_EXIT: usize = 1 << 18;

pub struct Relay {
    pub inbound: Inbound,
    buffer: Vec<u8>,
    unfed: Range<usize>,
    unsent: VecDeque<u8>,
    /// The line has bytes of its own that wait.
    line_is_backed_up: bool,
    /// Once the far end has exited, how much more is worth reading.
    allowance: Option<usize>,
    pub received: u64,
    pub sent: u64,
}

impl Relay {
    pub fn new(inbound: Inbound) -> Self {
        Self {
            inbound,
            buffer: vec![0; READ_SIZE],
            unfed: 0..0,
            unsent: VecDeque::new(),
            line_is_backed_up: false,
            allowance: None,
            received: 0,
            sent: 0,
        }
    }

    /// Reads what there is without waiting. Returns whether there was anything.
    pub fn receive(&mut self, connection: &mut dyn Connection) -> bool {
        self.unfed = 0..0;
        while self.unfed.end < READ_SIZE && self.allowance != Some(0) {
            match connection.read(&mut self.buffer[self.unfed.end..READ_SIZE]) {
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
        self.received += self.unfed.len() as u64;
        self.has_unfed()
    }

    pub fn has_unfed(&self) -> bool {
        !self.unfed.is_empty() || self.inbound.has_pending()
    }

    pub fn take_unfed(&mut self) -> Vec<u8> {
        self.inbound.forget_input();
        self.buffer[std::mem::take(&mut self.unfed)].to_vec()
    }

    /// Adds bytes that were read from the line on our behalf.
    pub fn put_back(&mut self, bytes: &[u8]) {
        self.buffer = [&self.buffer[self.unfed.clone()], bytes].concat();
        self.unfed = 0..self.buffer.len();
        self.buffer.resize(self.unfed.end.max(READ_SIZE), 0);
    }

    pub fn feed(&mut self, terminal: &mut Terminal, log: impl FnMut(&[u8])) {
        let mut input = &self.buffer[self.unfed.clone()];
        self.inbound.feed(&mut input, terminal, log);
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
        !self.unsent.is_empty() || self.line_is_backed_up
    }

    pub fn has_room(&self) -> bool {
        self.unsent.len() < MAX_UNSENT
    }

    pub fn has_room_for_keys(&self) -> bool {
        self.unsent.len() < MAX_UNSENT_KEYS
    }

    /// Writes as much as the far end takes without waiting.
    pub fn send(&mut self, connection: &mut dyn Connection) {
        while !self.unsent.is_empty() {
            match connection.write(self.unsent.as_slices().0) {
                Ok(count @ 1..) => self.sent += self.unsent.drain(..count).len() as u64,
                Err(error) if is_transient(&error) => break,
                Ok(0) | Err(_) => self.unsent.clear(),
            }
        }
        self.line_is_backed_up = connection.flush();
    }
}
