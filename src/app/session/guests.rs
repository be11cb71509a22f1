//! Local programs that borrow the terminal, and perhaps the line.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, FromRawFd, IntoRawFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};

use serialport::TTYPort;
use signal_hook::consts::{SIGCHLD, SIGINT, SIGTSTP};

use super::wait::{Until, wait};
use super::{Session, signals};
use crate::app::failure::{cause, notify};
use crate::app::wrap;
use crate::line::Connection;

/// A serial line does not wait for us, so this much is collected while a shell runs.
const MAX_COLLECTED: usize = 8 << 20;
const PIECE: usize = 1 << 12;

impl Session {
    pub(super) fn run_shell(&mut self, command: Option<&str>, connection: &mut dyn Connection) {
        let mut guest = command.map_or_else(|| Command::new(wrap::shell()), shell_command);
        if let Some(keyboard) =
            self.host.keyboard().and_then(|keyboard| keyboard.try_clone_to_owned().ok())
        {
            guest.stdin(keyboard);
        }
        let outcome = self.lend_terminal(connection, |session, connection| {
            if command.is_none() {
                eprintln!();
                notify("this is a local shell; exit returns to the line");
            }
            let mut collected = Vec::new();
            let status = session.wait_for(guest.spawn()?, None, &mut collected, connection);
            session.relay.put_back(&collected);
            status
        });
        // An interactive shell's status is only that of its last command.
        if command.is_some() || outcome.is_err() {
            self.report_guest(command.unwrap_or("The shell"), outcome);
        }
    }

    /// The command reads a raw pty, so that it finds a terminal device whatever the line is,
    /// and telnet's escaping and the parity stay ours.
    pub(super) fn hand_line(&mut self, command: &str, connection: &mut dyn Connection) {
        let outcome = self.lend_terminal(connection, |session, connection| {
            eprintln!();
            notify(format!("{command} has the line; Ctrl-C stops it"));
            let (ours, mut theirs) = raw_pty()?;
            // sz flushes its terminal as it ends, which on a pty would discard its last bytes.
            let (output, their_output) = io::pipe()?;
            let ends = [ours, OwnedFd::from(output).into()];
            ends.iter().try_for_each(|end| rustix::io::ioctl_fionbio(end, true))?;
            let child = shell_command(command)
                .stdin(theirs.try_clone()?)
                .stdout(their_output.try_clone()?)
                .spawn()?;
            let logged = session.relay.inbound.logged_ahead();
            let mut waiting = session.relay.take_unfed();
            let (at_hand, received_before) = (waiting.len(), session.relay.received);
            let status = session.wait_for(child, Some(&ends), &mut waiting, connection);
            // What the command did not read, such as the next prompt, is the terminal's again.
            let mut unread = Vec::new();
            let _ =
                rustix::io::ioctl_fionbio(&theirs, true).map(|()| theirs.read_to_end(&mut unread));
            unread.append(&mut waiting);
            let offered = at_hand + (session.relay.received - received_before) as usize;
            let taken = offered.saturating_sub(unread.len());
            session.relay.put_back(&unread);
            session.relay.inbound.recall_input(logged.saturating_sub(taken));
            status
        });
        self.report_guest(command, outcome);
    }

    /// Meanwhile the line's bytes gather in `received`, and go on to the first of the guest's
    /// `ends` if it has any. What comes out of either is sent.
    fn wait_for(
        &mut self,
        mut child: Child,
        ends: Option<&[File; 2]>,
        received: &mut Vec<u8>,
        connection: &mut dyn Connection,
    ) -> io::Result<ExitStatus> {
        let mut is_open = true;
        loop {
            let status = child.try_wait()?;
            let mut buffer = [0; PIECE];
            for mut end in ends.into_iter().flatten() {
                while (status.is_some() && self.relay.has_room() || !self.relay.has_unsent())
                    && let Ok(count @ 1..) = end.read(&mut buffer)
                {
                    self.relay.queue(&buffer[..count]);
                    self.relay.send(connection);
                }
            }
            if let Some([pty, _]) = ends.filter(|_| status.is_none()) {
                received.drain(..(&*pty).write(received).unwrap_or(0));
            }
            self.relay.send(connection);
            if let Some(status) = status {
                // The Ctrl-C that ended the guest would otherwise end the session too.
                return self.share_signals(&mut child).map(|()| status);
            }
            let line = connection.descriptor().filter(|_| is_open);
            let [pty, output] = [0, 1].map(|index| ends.map(|ends| ends[index].as_fd()));
            let [signalled, has_come, ..] = wait(
                [
                    Some(Until::Readable(self.signals.descriptor())),
                    line.filter(|_| received.len() < MAX_COLLECTED).map(Until::Readable),
                    line.filter(|_| self.relay.has_unsent()).map(Until::Writable),
                    pty.filter(|_| !self.relay.has_unsent()).map(Until::Readable),
                    output.filter(|_| !self.relay.has_unsent()).map(Until::Readable),
                    pty.filter(|_| !received.is_empty()).map(Until::Writable),
                ],
                None,
            );
            if has_come {
                match connection.read(&mut buffer) {
                    Ok(count @ 1..) => {
                        received.extend_from_slice(&buffer[..count]);
                        self.relay.received += count as u64;
                    }
                    Err(error) if crate::line::is_transient(&error) => {}
                    Ok(0) | Err(_) => is_open = false,
                }
                if ends.is_some() && (!is_open || connection.descriptor().is_none()) {
                    notify("the line is down; Ctrl-C stops the command");
                }
            }
            if signalled {
                self.share_signals(&mut child)?;
            }
        }
    }

    /// The keyboard's signals have reached the guest too, and were meant for it.
    fn share_signals(&mut self, child: &mut Child) -> io::Result<()> {
        for signal in self.signals.take() {
            let ends = signals::ENDING.contains(&signal);
            if ends {
                child.kill()?;
            } else if signal == SIGTSTP {
                signals::stop_job();
            }
            if (ends || signal == SIGCHLD) && !self.pending_signals.contains(&signal) {
                self.pending_signals.push(signal);
            }
        }
        Ok(())
    }

    fn report_guest(&mut self, name: &str, outcome: io::Result<ExitStatus>) {
        self.ui.notify(match outcome {
            Ok(status) if status.success() => format!("{name} is done"),
            Ok(status) if status.signal() == Some(SIGINT) => format!("{name} was stopped"),
            Ok(status) => format!("{name} ended with {status}"),
            Err(error) => format!("{name} could not be run: {}", cause(&error)),
        });
    }
}

fn shell_command(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]);
    shell
}

/// The master and the slave.
fn raw_pty() -> io::Result<(File, File)> {
    let (master, slave) = TTYPort::pair()?;
    // SAFETY: each port gives up its descriptor, which then has no other owner.
    let [master, slave] =
        [master, slave].map(|port| unsafe { File::from_raw_fd(port.into_raw_fd()) });
    // The copies are closed on exec, as serialport's own are not.
    Ok((master.try_clone()?, slave.try_clone()?))
}
