//! Writes to the host on a thread of its own.
//!
//! Standard output is shared with other programs and so must stay blocking. A thread keeps keys
//! and signals flowing while the host is slow, and overlaps its writes with our parsing.

use std::io::{self, Read, Write};

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::sys::socket::{self, LocalStream};
use crate::sys::stdio::{WriteError, write_all};
use crate::sys::{self, Handle};

/// Past this the child has to wait for the host.
const MAX_QUEUED: usize = 1 << 17;

#[derive(Default)]
struct State {
    queue: Vec<u8>,
    writing: bool,
    wants_wake_up: bool,
    error: Option<WriteError>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Load {
    Idle,
    Busy,
    Full,
}

pub struct Output {
    shared: Arc<Shared>,
    wake_ups: LocalStream,
}

impl Output {
    pub fn start() -> io::Result<Self> {
        let (wake_ups, waker) = socket::pair()?;
        wake_ups.set_nonblocking(true)?;
        waker.set_nonblocking(true)?;
        let shared = Arc::<Shared>::default();
        let for_thread = Arc::clone(&shared);
        std::thread::Builder::new()
            .name("output".into())
            .spawn(move || write_queue(&for_thread, waker))?;
        Ok(Self { shared, wake_ups })
    }

    pub fn send(&mut self, bytes: Vec<u8>) {
        let mut state = self.shared.lock();
        if bytes.is_empty() || state.error.is_some() {
            return;
        }
        if state.queue.is_empty() {
            state.queue = bytes;
        } else {
            state.queue.extend_from_slice(&bytes);
        }
        drop(state);
        self.shared.changed.notify_all();
    }

    /// Unless the answer is `Idle`, [`Self::wake_up`] becomes readable when it may have changed.
    pub fn load(&mut self) -> Result<Load, WriteError> {
        let mut state = self.shared.lock();
        let load = match (state.error, state.queue.len()) {
            (Some(error), _) => return Err(error),
            (None, 0) if !state.writing => Load::Idle,
            (None, ..MAX_QUEUED) => Load::Busy,
            (None, _) => Load::Full,
        };
        state.wants_wake_up = load != Load::Idle;
        Ok(load)
    }

    pub fn wake_up(&self) -> Handle<'_> {
        sys::handle(&self.wake_ups)
    }

    pub fn clear_wake_up(&mut self) {
        let _ = self.wake_ups.read(&mut [0; 64]);
    }

    pub fn wait_until_written(&self, patience: Duration) {
        let busy = |state: &mut State| state.writing || !state.queue.is_empty();
        drop(self.shared.changed.wait_timeout_while(self.shared.lock(), patience, busy));
    }
}

fn write_queue(shared: &Shared, mut waker: LocalStream) {
    let mut result = Ok(());
    loop {
        let mut state = shared.lock();
        state.writing = false;
        state.error = result.err();
        if state.error.is_some() {
            state.queue.clear();
        }
        if std::mem::take(&mut state.wants_wake_up) || state.error.is_some() {
            let _ = waker.write(&[0]);
        }
        shared.changed.notify_all();
        let waited = shared.changed.wait_while(state, |state| state.queue.is_empty());
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        let bytes = std::mem::take(&mut state.queue);
        state.writing = true;
        drop(state);
        result = write_all(&bytes);
    }
}
