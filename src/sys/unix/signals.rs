//! Signals as events that the loop can wait for.

use std::io;

use std::os::unix::net::UnixStream;
use std::sync::{Arc, LazyLock};

use signal_hook::consts::signal::*;
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

use crate::sys::{Handle, Reach, Signal, handle};

/// Those that end a process, but for the keyboard's and those that report a fault in it.
const ENDING: [i32; 7] = [SIGHUP, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGXCPU];

/// What `nohup` and a script's `&` shield us from. It is read once, before any handler is set.
static IGNORED_BY_CALLER: LazyLock<Vec<i32>> = LazyLock::new(|| {
    [SIGHUP, SIGINT, SIGQUIT].into_iter().filter(|&signal| is_ignored(signal)).collect()
});

pub const HAS_JOB_CONTROL: bool = true;

const NUMBERED: [(i32, Signal); 6] = [
    (SIGCHLD, Signal::ChildChanged),
    (SIGWINCH, Signal::WindowChanged),
    (SIGINT, Signal::Interrupt),
    (SIGQUIT, Signal::Quit),
    (SIGTSTP, Signal::Suspend),
    (SIGCONT, Signal::Continue),
];

fn from_number(number: i32) -> Signal {
    let known = NUMBERED.into_iter().find(|&(known, _)| known == number);
    known.map_or(Signal::End(number), |(_, signal)| signal)
}

pub struct Signals(SignalDelivery<UnixStream, SignalOnly>);

impl Signals {
    pub fn install() -> io::Result<Self> {
        // With SIGXFSZ dropped, a log that outgrows `ulimit -f` fails like one on a full disk.
        // An idle handler does the dropping, for the child would inherit an ignored signal.
        for &signal in IGNORED_BY_CALLER.iter().chain(&[SIGXFSZ]) {
            signal_hook::flag::register(signal, Arc::default())?;
        }
        let (read, write) = UnixStream::pair()?;
        let signals = NUMBERED
            .map(|(number, _)| number)
            .into_iter()
            .chain(ENDING)
            .filter(|signal| !IGNORED_BY_CALLER.contains(signal));
        SignalDelivery::with_pipe(read, write, SignalOnly, signals).map(Self)
    }

    pub fn handle(&self) -> Handle<'_> {
        handle(self.0.get_read())
    }

    pub fn take(&mut self) -> Vec<Signal> {
        self.0.pending().map(from_number).collect()
    }
}

fn is_ignored(signal: i32) -> bool {
    // SAFETY: all-zero is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// A blocked signal is inherited, and without SIGCHLD the child's end would never be noticed.
pub(super) fn unblock_all() {
    // SAFETY: the set is initialised before it is read, and only this thread's mask changes.
    unsafe {
        let mut none = std::mem::zeroed();
        libc::sigemptyset(&mut none);
        libc::pthread_sigmask(libc::SIG_SETMASK, &none, std::ptr::null_mut());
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

/// Ends this process by SIGINT. A shell leaves a loop for that, but not for a status of 130.
pub fn die_of_interrupt(reach: Reach) {
    // SAFETY: the default action needs no handler, and the other call only sends a signal.
    unsafe {
        libc::signal(SIGINT, libc::SIG_DFL);
        libc::kill(if reach == Reach::Job { 0 } else { libc::getpid() }, SIGINT);
    }
}

/// Stops this process alone, and returns when it is continued.
pub fn stop_process() {
    let _ = signal_hook::low_level::raise(SIGSTOP);
}
