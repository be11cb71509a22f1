//! Signals as events that the loop can wait for.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;

use signal_hook::consts::signal::*;
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

/// Those that end a process, but for the keyboard's and those that report a fault in it.
pub const ENDING: [i32; 7] = [SIGHUP, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGXCPU];

pub struct Signals(SignalDelivery<UnixStream, SignalOnly>);

impl Signals {
    pub fn install() -> io::Result<Self> {
        // A log that outgrows `ulimit -f` then fails like one on a full disk, and does not end us.
        signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default())?;
        let (read, write) = UnixStream::pair()?;
        let signals =
            [SIGCHLD, SIGWINCH, SIGINT, SIGQUIT, SIGTSTP, SIGCONT].into_iter().chain(ENDING);
        SignalDelivery::with_pipe(read, write, SignalOnly, signals).map(Self)
    }

    pub fn descriptor(&self) -> BorrowedFd<'_> {
        self.0.get_read().as_fd()
    }

    pub fn take(&mut self) -> Vec<i32> {
        self.0.pending().collect()
    }
}

/// Does what Ctrl-Z does, and returns when the job is continued. With no shell to continue it,
/// the kernel does not stop it at all.
pub fn stop_job() {
    // SAFETY: all-zero is a valid `sigaction` and means the default action. The handler that is
    // set aside is put back unchanged, and no other thread touches this signal.
    unsafe {
        let (default, mut ours): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        libc::sigaction(SIGTSTP, &default, &mut ours);
        libc::kill(0, SIGTSTP);
        libc::sigaction(SIGTSTP, &ours, std::ptr::null_mut());
    }
}
