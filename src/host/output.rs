//! Writes to the host on a thread of its own.
//!
//! Standard output is shared with other programs and so must stay blocking. A thread keeps keys
//! and signals flowing while the host is slow, and overlaps its writes with our parsing.

use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustix::io::Errno;

/// Past this the child has to wait for the host.
const MAX_QUEUED: usize = 1 << 17;

#[derive(Default)]
struct State {
    queue: Vec<u8>,
    writing: bool,
    wants_wake_up: bool,
    error: Option<Errno>,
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
    wake_ups: UnixStream,
}

impl Output {
    pub fn start() -> io::Result<Self> {
        let (wake_ups, waker) = UnixStream::pair()?;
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
    pub fn load(&mut self) -> io::Result<Load> {
        let mut state = self.shared.lock();
        let load = match (state.error, state.queue.len()) {
            (Some(error), _) => return Err(error.into()),
            (None, 0) if !state.writing => Load::Idle,
            (None, ..MAX_QUEUED) => Load::Busy,
            (None, _) => Load::Full,
        };
        state.wants_wake_up = load != Load::Idle;
        Ok(load)
    }

    pub fn wake_up(&self) -> BorrowedFd<'_> {
        self.wake_ups.as_fd()
    }

    pub fn clear_wake_up(&mut self) {
        let _ = self.wake_ups.read(&mut [0; 64]);
    }

    pub fn wait_until_written(&self, patience: Duration) {
        let busy = |state: &mut State| state.writing || !state.queue.is_empty();
        drop(self.shared.changed.wait_timeout_while(self.shared.lock(), patience, busy));
    }
}

fn write_queue(shared: &Shared, mut waker: UnixStream) {
    let mut result = Ok(());
    loop {
        let mut state = shared.lock();
        (state.writing, state.error) = (false, result.err());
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

fn write_all(mut bytes: &[u8]) -> Result<(), Errno> {
    let stdout = rustix::stdio::stdout();
    while !bytes.is_empty() {
        match rustix::io::write(stdout, bytes) {
            Ok(count) => bytes = &bytes[count..],
            Err(Errno::INTR) => {}
            // Another program left the terminal non-blocking.
            Err(Errno::AGAIN) => {
                let entry = filedescriptor::pollfd {
                    fd: stdout.as_raw_fd(),
                    events: filedescriptor::POLLOUT,
                    revents: 0,
                };
                let _ = filedescriptor::poll(&mut [entry], None);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
