//! The line, and the bytes on their way to and from it.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::inbound::Inbound;
use crate::line::{Connection, is_transient};
use crate::session::console::Alarm;
use crate::sys::{Handle, Until, WindowSize};
use crate::terminal::Terminal;

const READ_SIZE: usize = 1 << 16;
/// Past this, answers to the child's questions are dropped.
const MAX_UNSENT: usize = 1 << 20;
/// Past this the keyboard is not read. Only the user can queue so much, so the far end alone can
/// never put the menu out of reach.
const MAX_UNSENT_KEYS: usize = 64 << 20;
/// More than a pty holds. Whatever comes after that is from a process that outlived the child.
const MAX_READ_AFTER_EXIT: usize = 1 << 18;

/// Scripts ask first and turn their echo off after, which works because terminals are this slow.
const ANSWER_DELAY: Duration = Duration::from_millis(10);

pub struct Relay<'a> {
    pub line: &'a mut dyn Connection,
    /// Why the line is down.
    pub outage: Option<String>,
    pub inbound: Inbound,
    buffer: Vec<u8>,
    unfed: Range<usize>,
    unsent: VecDeque<u8>,
    /// The line has bytes of its own that wait.
    line_is_backed_up: bool,
    /// Once the far end has exited, how much more is worth reading.
    allowance: Option<usize>,
    exit_status: Option<u8>,
    /// Until when an answer to the child is held back.
    answer_due: Option<Instant>,
    told_size: Option<WindowSize>,
    leaves_echo_to_us: bool,
    pub received: u64,
    pub sent: u64,
}

impl<'a> Relay<'a> {
    pub fn new(line: &'a mut dyn Connection, inbound: Inbound) -> Self {
        Self {
            line,
            outage: None,
            exit_status: None,
            answer_due: None,
            told_size: None,
            leaves_echo_to_us: false,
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

    /// Reads what there is without waiting, but no more than `most`. Returns whether there was anything.
    pub fn receive(&mut self, most: usize) -> bool {
        let most = most.min(READ_SIZE);
        self.unfed = 0..0;
        while self.unfed.end < most && self.allowance != Some(0) {
            match self.line.read(&mut self.buffer[self.unfed.end..most]) {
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

    pub fn unfed(&self) -> &[u8] {
        &self.buffer[self.unfed.clone()]
    }

    /// So many of the bytes that have just been read are not the terminal's.
    pub fn skip(&mut self, count: usize) {
        self.unfed.start += count;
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
    }

    /// Whether there is something to feed, or to read without waiting for it.
    pub fn has_work(&self) -> bool {
        self.has_unfed() || self.exit_status.is_some()
    }

    pub fn check_for_exit(&mut self) {
        self.exit_status = self.exit_status.or_else(|| self.line.exit_status());
        if self.exit_status.is_some() {
            self.allowance.get_or_insert(MAX_READ_AFTER_EXIT);
        }
    }

    /// The far end's exit status, once all that it sent has been fed.
    pub fn final_status(&mut self) -> Option<u8> {
        self.is_drained().then(|| self.exit_status.or_else(|| self.line.exit_status()))?
    }

    fn is_drained(&self) -> bool {
        self.allowance == Some(0) && !self.has_unfed()
    }

    /// What to wait on for more to read.
    pub fn incoming(&self) -> Option<Handle<'_>> {
        self.line.handle().filter(|_| !self.is_drained())
    }

    /// What to wait for before more can be sent.
    pub fn outgoing(&self) -> Option<Until<'_>> {
        self.line
            .handle()
            .filter(|_| self.has_unsent() && self.answer_due.is_none())
            .map(Until::Writable)
    }

    /// Returns whether it is a new one.
    pub fn tell_size(&mut self, size: WindowSize) -> bool {
        let is_new = self.told_size.replace(size) != Some(size);
        if is_new {
            self.line.resize(size);
        }
        is_new
    }

    /// Whether the far end leaves the echo to us, if that has changed.
    pub fn take_echo_change(&mut self) -> Option<bool> {
        let now = self.line.leaves_echo_to_us();
        (std::mem::replace(&mut self.leaves_echo_to_us, now) != now).then_some(now)
    }

    pub fn queue_answer(&mut self, bytes: &[u8]) {
        if self.has_room() {
            self.queue(bytes);
        }
    }

    /// Delays what has just been queued, if the far end would echo it.
    pub fn hold_back_answer(&mut self) {
        if self.has_unsent() && self.line.echoes() {
            self.answer_due = Some(Instant::now() + ANSWER_DELAY);
        }
    }

    pub fn send_if_due(&mut self, alarm: &mut Alarm) {
        if self.answer_due.is_none() || alarm.has_come(self.answer_due) {
            self.answer_due = None;
            self.send();
        }
    }

    pub fn queue(&mut self, bytes: &[u8]) {
        self.unsent.extend(bytes);
    }

    pub fn forget_unsent(&mut self) {
        self.unsent.clear();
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
    pub fn send(&mut self) {
        while !self.unsent.is_empty() {
            match self.line.write(self.unsent.as_slices().0) {
                Ok(count @ 1..) => self.sent += self.unsent.drain(..count).len() as u64,
                Err(error) if is_transient(&error) => break,
                Ok(0) | Err(_) => self.unsent.clear(),
            }
        }
        self.line_is_backed_up = self.line.flush();
    }
}
