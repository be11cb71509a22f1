//! Lets Ctrl-Z in a wrapped program suspend tekwrap, as it would the program itself.
//!
//! The kernel ignores Ctrl-Z for a process that leads its session, since no shell is there to
//! resume it. So this program, under another name, leads the session and runs the child as a job.
//! When the job stops the monitor stops too, which the real tekwrap then sees.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::process::{self, Pid, Signal, WaitOptions};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

use super::signals::die_of_interrupt;
use crate::sys::Reach;

const NAME: &str = "tekwrap-monitor";

/// A command that runs its arguments under a monitor, if a shell is there to resume us.
pub(super) fn command() -> Option<Command> {
    // A leader outside our container has the id 0, which rustix's `Pid` cannot hold.
    // SAFETY: both calls only return a number.
    let is_a_job = unsafe { libc::getsid(0) != libc::getpgrp() };
    let mut command =
        Command::new(std::env::current_exe().ok().filter(|path| is_a_job && path.exists())?);
    command.arg0(NAME);
    Some(command)
}

/// The command line to monitor, if this process is a monitor.
pub fn monitored_command() -> Option<Vec<OsString>> {
    let mut arguments = std::env::args_os();
    arguments.next().filter(|name| name == NAME).map(|_| arguments.collect())
}

/// Returns the status to exit with.
pub fn run(program: &OsString, arguments: &[OsString]) -> io::Result<u8> {
    let mut signals = Signals::new([SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    let mut command = Command::new(program);
    command.args(arguments).process_group(0);
    // SAFETY: between fork and exec this makes only system calls, and installs no handler.
    unsafe {
        command.pre_exec(|| {
            // Taking the terminal from the background would otherwise stop the process.
            let before = libc::signal(libc::SIGTTOU, libc::SIG_IGN);
            let taken = rustix::termios::tcsetpgrp(rustix::stdio::stdout(), process::getpid());
            libc::signal(libc::SIGTTOU, before);
            Ok(taken?)
        });
    }
    let job = Pid::from_child(&command.spawn()?);
    for signal in signals.forever() {
        match signal {
            SIGCHLD => {
                match process::waitpid(Some(job), WaitOptions::NOHANG | WaitOptions::UNTRACED)? {
                    Some((_, status)) if status.stopped() => {
                        process::kill_process(process::getpid(), Signal::STOP)?;
                        process::kill_process_group(job, Signal::CONT)?;
                    }
                    Some((_, status)) => {
                        if status.terminating_signal() == Some(SIGINT) {
                            die_of_interrupt(Reach::Process);
                        }
                        return Ok(super::process::shell_status(
                            status.exit_status(),
                            status.terminating_signal(),
                        ));
                    }
                    None => {}
                }
            }
            SIGHUP => [Signal::HUP, Signal::CONT]
                .into_iter()
                .try_for_each(|signal| process::kill_process_group(job, signal))?,
            // The child takes us for its terminal.
            _ => {
                _ = process::getppid()
                    .zip(Signal::from_named_raw(signal))
                    .map(|(parent, signal)| process::kill_process(parent, signal))
            }
        }
    }
    Ok(0)
}
