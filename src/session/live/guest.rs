//! A local program that has borrowed the terminal, and perhaps the line.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use super::relay::Relay;
use crate::failure::notify;
use crate::line::is_transient;
use crate::session::console::{Alarm, Console, Interests, Stop};
use crate::session::event_loop::{self, Activity};
use crate::sys::{self, GuestPty, Signal, Until, process, signals};

/// A serial line does not wait for us, so this much is collected while a shell runs.
const MAX_COLLECTED: usize = 8 << 20;
const PIECE: usize = 1 << 12;

/// G-Kermit empties its input as it starts.
const OPENING_DELAY: Duration = Duration::from_millis(300);

/// What the far program said before the guest had the line. Anything newer outdates it.
struct Opening {
    bytes: Vec<u8>,
    due: Instant,
}

struct Guest<'a, 'line> {
    child: Child,
    relay: &'a mut Relay<'line>,
    /// The guest's way to the line, if it has been handed that.
    pty: Option<&'a GuestPty>,
    /// From the line. What the guest does not take is the terminal's afterwards.
    received: &'a mut Vec<u8>,
    opening: Option<Opening>,
    is_line_open: bool,
    /// Those that the live terminal must hear of.
    kept_signals: Vec<Signal>,
}

pub fn run_shell(
    mut shell: Command,
    relay: &mut Relay,
    console: &mut Console,
) -> io::Result<ExitStatus> {
    if let Some(keyboard) = console.host.tty().keyboard_for_child() {
        shell.stdin(keyboard);
    }
    if shell.get_args().len() == 0 {
        eprintln!();
        notify("this is a local shell; exit returns to the line");
    }
    let mut received = Vec::new();
    let status = wait_for(shell.spawn()?, None, None, &mut received, relay, console);
    relay.put_back(&received);
    status
}

/// The command reads a raw pty, so that it finds a terminal device whatever the line is, and
/// telnet's escaping and the parity stay ours. It first gets `opening`, which the terminal has shown.
pub fn hand_line(
    command: &str,
    opening: Vec<u8>,
    relay: &mut Relay,
    console: &mut Console,
) -> io::Result<ExitStatus> {
    eprintln!();
    notify(format!("{command} has the line; Ctrl-C stops it"));
    let pty = GuestPty::open()?;
    let child = pty.spawn(&mut process::shell_command(command))?;
    let logged = relay.inbound.logged_ahead();
    let unfed = relay.take_unfed();
    let (at_hand, received_before) = (unfed.len(), relay.received);
    let opening =
        unfed.is_empty().then(|| Opening { bytes: opening, due: Instant::now() + OPENING_DELAY });
    let mut waiting = unfed;
    let status = wait_for(child, Some(&pty), opening, &mut waiting, relay, console);
    // What the command did not read, such as the next prompt, is the terminal's again.
    let mut unread = [pty.into_unread(), waiting].concat();
    let offered = at_hand + (relay.received - received_before) as usize;
    unread.drain(..unread.len().saturating_sub(offered));
    relay.put_back(&unread);
    relay.inbound.recall_input(logged.saturating_sub(offered.saturating_sub(unread.len())));
    status
}

fn wait_for(
    child: Child,
    pty: Option<&GuestPty>,
    opening: Option<Opening>,
    received: &mut Vec<u8>,
    relay: &mut Relay,
    console: &mut Console,
) -> io::Result<ExitStatus> {
    process::watch(&child)?;
    let mut guest = Guest {
        child,
        relay,
        pty,
        received,
        opening,
        is_line_open: true,
        kept_signals: Vec::new(),
    };
    // A console that is lent neither reads nor writes, and so never stops the loop.
    let status = event_loop::run(&mut guest, console)
        .unwrap_or_else(|_| Err(io::ErrorKind::Interrupted.into()));
    // The Ctrl-C that ended the guest would otherwise end the session too.
    for signal in console.take_signals() {
        guest.hear(signal);
    }
    guest.kept_signals.into_iter().for_each(|signal| console.queue_signal(signal));
    status
}

impl Guest<'_, '_> {
    /// The keyboard's signals have reached the guest too, and were meant for it.
    fn hear(&mut self, signal: Signal) {
        match signal {
            Signal::Suspend => return signals::stop_job(),
            Signal::End(_) => drop(self.child.kill()),
            Signal::ChildChanged => {}
            Signal::WindowChanged | Signal::Continue | Signal::Interrupt | Signal::Quit => return,
        }
        if !self.kept_signals.contains(&signal) {
            self.kept_signals.push(signal);
        }
    }

    /// A guest that is running has to wait for the line. One that has ended leaves the rest queued.
    fn forward_output(&mut self, has_ended: bool) {
        let mut buffer = [0; PIECE];
        for mut end in self.pty.into_iter().flat_map(|pty| [&pty.input, &pty.output]) {
            while (has_ended && self.relay.has_room() || !self.relay.has_unsent())
                && let Ok(count @ 1..) = end.read(&mut buffer)
            {
                self.relay.queue(&buffer[..count]);
                self.relay.send();
            }
        }
    }
}

impl Activity for Guest<'_, '_> {
    type Outcome = io::Result<ExitStatus>;

    fn on_signal(&mut self, signal: Signal, _: &mut Console) -> Result<(), Stop> {
        self.hear(signal);
        Ok(())
    }

    fn advance(
        &mut self,
        _: &mut Console,
        alarm: &mut Alarm,
    ) -> Result<Option<Self::Outcome>, Stop> {
        if let Some(opening) = self.opening.take_if(|opening| alarm.has_come(Some(opening.due))) {
            self.received.extend(opening.bytes);
        }
        let outcome = self.child.try_wait().transpose();
        self.pty.filter(|_| outcome.is_some()).map(GuestPty::expect_end);
        self.forward_output(outcome.is_some());
        if let Some(pty) = self.pty.filter(|_| outcome.is_none()) {
            self.received.drain(..(&pty.input).write(self.received).unwrap_or(0));
        }
        self.relay.send();
        Ok(outcome)
    }

    fn interests(&self, _: &Console) -> Interests<'_> {
        let line = self.relay.line.handle().filter(|_| self.is_line_open);
        let mut others = Vec::new();
        if self.relay.has_unsent() {
            others.extend(line.map(Until::Writable));
        } else if let Some(pty) = self.pty {
            others.extend([&pty.input, &pty.output].map(|end| Until::Readable(sys::handle(end))));
        }
        if let Some(pty) = self.pty.filter(|_| !self.received.is_empty()) {
            others.push(Until::Writable(sys::handle(&pty.input)));
        }
        Interests {
            keys: false,
            incoming: line.filter(|_| self.received.len() < MAX_COLLECTED),
            others,
        }
    }

    fn on_wake(&mut self, has_incoming: bool, _: &mut Console) {
        if !has_incoming {
            return;
        }
        let mut buffer = [0; PIECE];
        match self.relay.line.read(&mut buffer) {
            Ok(count @ 1..) => {
                self.received.extend_from_slice(&buffer[..count]);
                self.relay.received += count as u64;
                self.opening = None;
            }
            Err(error) if is_transient(&error) => {}
            Ok(0) | Err(_) => self.is_line_open = false,
        }
        if self.pty.is_some() && (!self.is_line_open || self.relay.line.handle().is_none()) {
            notify("the line is down; Ctrl-C stops the command");
        }
    }
}
