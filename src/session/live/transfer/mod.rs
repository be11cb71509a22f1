//! Kermit's file transfer on the session's line.
//!
//! Until the far Kermit answers, the terminal goes on working, so that the user can start that.

mod inbox;
mod lookout;
mod report;

pub use lookout::Lookout;

use std::time::{Duration, Instant};

use super::{Live, upload};
use crate::failure::cause;
use crate::kermit::{Opening, Options, Party, Receiver, Sender};
use crate::session::console::{Alarm, Console};
use crate::settings;
use crate::vt::Mode;
use inbox::Inbox;

/// The first wait for the peer. Each silence adds a second, for an old disk is slow.
const PATIENCE: Duration = Duration::from_secs(2);
const MAX_PATIENCE: Duration = Duration::from_secs(6);
/// A sender's first packet may be going to a shell, so it is repeated unasked only so often.
const MAX_KNOCKS: u32 = 2;
/// After a failure, packets that were under way are dropped until the line is this quiet.
const DRAIN_TIME: Duration = Duration::from_millis(300);
/// For so long after the end, a peer that has missed our last packet gets it again.
const LINGER_TIME: Duration = Duration::from_secs(20);
/// What a receiver never sends: the start of a prompt, and a terminal's echo of a packet's mark.
const SIGNS_OF_A_SHELL: [&[u8]; 3] = [b"\x1b[?2004h", b"\x1b]133;A", b"\n^A"];
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The user has the terminal. `knocks` says that our first packet is out.
    Waiting {
        knocks: bool,
    },
    Running,
    Draining,
    Lingering,
}

pub struct Transfer {
    party: Box<dyn Party>,
    is_sending: bool,
    stage: Stage,
    started: Instant,
    /// When a byte last went either way, and how many waits have run out since one came.
    last_traffic: Instant,
    silences: u32,
    last_report: Instant,
    /// What has come since the last packet, such as the far shell's prompt.
    stray_text: Vec<u8>,
}

impl Transfer {
    fn new(party: Box<dyn Party>, is_sending: bool, knocks: bool) -> Self {
        let now = Instant::now();
        Self {
            party,
            is_sending,
            stage: Stage::Waiting { knocks },
            started: now,
            last_traffic: now,
            silences: 0,
            last_report: now,
            stray_text: Vec::new(),
        }
    }

    /// Nothing that is typed or answered may get among its packets.
    fn has_line(&self) -> bool {
        self.stage == Stage::Running
    }

    pub fn is_open(&self) -> bool {
        matches!(self.stage, Stage::Waiting { .. } | Stage::Running)
    }

    /// `None` until it has ended.
    fn summary(&self) -> Option<String> {
        let (link, verb) = (self.party.link(), if self.is_sending { "Sent" } else { "Received" });
        Some(report::outcome(
            link.outcome.as_ref()?,
            verb,
            &link.progress,
            self.last_traffic - self.started,
        ))
    }

    fn describe(&self) -> Option<String> {
        let progress = &self.party.link().progress;
        match self.stage {
            Stage::Waiting { .. } if self.is_sending => {
                Some("Waiting for the far end's kermit -r; Esc cancels".to_owned())
            }
            Stage::Waiting { .. } => {
                Some("Waiting for the far end's kermit -s FILE; Esc cancels".to_owned())
            }
            Stage::Running => Some(report::progress(progress, self.started.elapsed())),
            Stage::Draining | Stage::Lingering => None,
        }
    }

    /// Returns what is the terminal's.
    fn take<'a>(&mut self, input: &'a [u8]) -> &'a [u8] {
        let (mut rest, was_running) = (input, self.stage == Stage::Running);
        self.party.feed(&mut rest);
        let link = self.party.link();
        if link.has_begun && matches!(self.stage, Stage::Waiting { .. }) {
            (self.stage, self.started) = (Stage::Running, Instant::now());
        } else if !was_running && self.stage != Stage::Draining {
            return input;
        }
        (self.last_traffic, self.silences) = (Instant::now(), 0);
        if link.outcome.as_ref().is_some_and(Result::is_ok) {
            return rest;
        }
        self.keep_stray_text(input);
        if self.is_sending
            && SIGNS_OF_A_SHELL.iter().any(|sign| memchr::memmem::find(input, sign).is_some())
        {
            self.abandon();
        }
        &[]
    }

    /// Packets that reached a shell would be run as commands.
    fn abandon(&mut self) {
        if self.party.link().outcome.is_none() {
            self.party.peer_left();
            self.party.link_mut().output.clear();
        }
    }

    fn keep_stray_text(&mut self, input: &[u8]) {
        const MOST: usize = 1 << 15;
        if let Some(start) = memchr::memrchr2(0x01, 0x81, input) {
            self.stray_text = input[start..].to_vec();
        } else if self.stray_text.len() < MOST {
            self.stray_text.extend_from_slice(input);
        }
    }

    fn deadline(&self, byte_time: Duration) -> Option<Instant> {
        let patience = (PATIENCE + Duration::from_secs(self.silences.into())).min(MAX_PATIENCE);
        let wait = match self.stage {
            Stage::Waiting { knocks } => {
                (knocks && self.silences < MAX_KNOCKS).then_some(patience)?
            }
            // The sender tries again first, or both would at once.
            Stage::Running if !self.is_sending && !self.party.link().is_inside_packet() => {
                2 * patience
            }
            Stage::Running => patience + byte_time * self.party.bytes_under_way() as u32,
            Stage::Draining => DRAIN_TIME,
            Stage::Lingering => LINGER_TIME,
        };
        Some(self.last_traffic + wait)
    }
}

impl Live<'_> {
    pub(super) fn send_by_kermit(&mut self, name: &str) {
        match upload::open_plain_file(&settings::path(name)) {
            Ok((name, size, file)) => {
                let knocks =
                    self.lookout.kermit() == Some(Opening::WantsToReceive) || !self.is_at_prompt();
                self.lookout.take();
                let sender = Sender::new(self.kermit_options(), name, size, file);
                self.transfer = Some(Transfer::new(Box::new(sender), true, knocks));
            }
            Err(error) => self.ui.notify(format!("Cannot send {name}: {}", cause(&error))),
        }
    }

    pub(super) fn receive_by_kermit(&mut self, folder: &str) {
        match Inbox::open(&settings::path(folder)) {
            Ok(inbox) => {
                let mut transfer = Transfer::new(
                    Box::new(Receiver::new(self.kermit_options(), inbox)),
                    false,
                    false,
                );
                transfer.take(&self.lookout.take());
                // A sender whose first packet we missed repeats it when asked. To a shell that is a comment.
                if !transfer.has_line() && !self.is_at_prompt() {
                    transfer.party.time_out();
                }
                self.transfer = Some(transfer);
            }
            Err(error) => {
                self.ui.notify(format!("Cannot receive into {folder}: {}", cause(&error)))
            }
        }
    }

    pub(super) fn cancel_transfer(&mut self, reason: &str) {
        if let Some(transfer) = &mut self.transfer {
            transfer.party.link_mut().fail(reason);
        }
    }

    pub(super) fn cancel_transfer_for_user(&mut self) {
        if let Some(transfer) = &mut self.transfer {
            transfer.party.cancel();
        }
    }

    /// The session is ending. Returns how a transfer went that the user has had no time to hear of.
    pub(super) fn end_transfer(&mut self) -> Option<String> {
        self.cancel_transfer("the session ended");
        let mut transfer =
            self.transfer.take().filter(|transfer| transfer.party.link().has_begun)?;
        self.relay.queue(&std::mem::take(&mut transfer.party.link_mut().output));
        self.relay.send();
        transfer
            .summary()
            .filter(|_| transfer.last_traffic.elapsed() < PATIENCE || transfer.is_open())
    }

    pub(super) fn is_line_taken(&self) -> bool {
        self.transfer.as_ref().is_some_and(Transfer::has_line)
    }

    pub(super) fn describe_transfer(&self) -> Option<String> {
        let offer = || format!("Kermit is sending; {} i receives", self.ui.escape_key_name());
        let is_offered = || self.is_talking && self.lookout.kermit() == Some(Opening::WantsToSend);
        self.transfer.as_ref().and_then(Transfer::describe).or_else(|| is_offered().then(offer))
    }

    /// Lets the transfer take its part of what has just been read.
    pub(super) fn sift_output(&mut self) {
        if let Some(transfer) = &mut self.transfer {
            let left = transfer.take(self.relay.unfed()).len();
            self.relay.skip(self.relay.unfed().len() - left);
        }
        self.lookout.note(self.relay.unfed());
    }

    pub(super) fn continue_transfer(&mut self, console: &mut Console, alarm: &mut Alarm) {
        let Some(mut transfer) = self.transfer.take() else { return };
        if transfer.is_sending
            && matches!(transfer.stage, Stage::Waiting { .. })
            && self.lookout.kermit() == Some(Opening::WantsToReceive)
        {
            self.lookout.take();
            (transfer.stage, transfer.silences) = (Stage::Waiting { knocks: true }, 0);
            transfer.party.time_out();
        }
        if alarm.has_come(transfer.deadline(self.relay.line.byte_time())) && !self.relay.has_unfed()
        {
            (transfer.last_traffic, transfer.silences) = (Instant::now(), transfer.silences + 1);
            match transfer.stage {
                Stage::Draining | Stage::Lingering => {
                    return self.show_stray_text(&transfer, alarm);
                }
                Stage::Running if self.is_at_prompt() => transfer.abandon(),
                Stage::Waiting { .. } | Stage::Running => transfer.party.time_out(),
            }
        }
        if transfer.has_line() && transfer.party.link().outcome.is_none() {
            self.relay.send();
        }
        if !self.relay.has_unsent() && transfer.stage != (Stage::Waiting { knocks: false }) {
            transfer.party.go_on();
        }
        if let Some(outcome) = transfer.party.link().outcome.as_ref().filter(|_| transfer.is_open())
        {
            self.ui.notify(transfer.summary().unwrap_or_default());
            if outcome.is_ok() {
                transfer.stray_text.clear();
            } else {
                self.relay.forget_unsent();
            }
            transfer.stage = if outcome.is_err() && transfer.has_line() {
                Stage::Draining
            } else {
                Stage::Lingering
            };
            transfer.party.give_up_file();
            console.screen_changed();
        }
        let output = std::mem::take(&mut transfer.party.link_mut().output);
        if !output.is_empty() {
            self.relay.queue(&output);
            transfer.last_traffic = Instant::now();
            alarm.ring_now();
        }
        if transfer.has_line() && alarm.has_come(Some(transfer.last_report + REPORT_INTERVAL)) {
            transfer.last_report = Instant::now();
            console.screen_changed();
        }
        alarm.set(transfer.deadline(self.relay.line.byte_time()));
        self.transfer = Some(transfer);
    }

    fn show_stray_text(&mut self, transfer: &Transfer, alarm: &mut Alarm) {
        let text = &transfer.stray_text;
        let end_of_packet = memchr::memchr2(b'\r', b'\r' | 0x80, text).unwrap_or(text.len());
        self.relay.put_back(&text[end_of_packet..]);
        alarm.ring_now();
    }

    fn is_at_prompt(&self) -> bool {
        self.relay.line.echoes() || self.terminal.screen().is_set(Mode::BracketedPaste)
    }

    fn kermit_options(&self) -> Options {
        let (line, chosen) = (&*self.relay.line, self.settings.kermit);
        let is_ssh = || {
            line.foreground().is_some_and(|program| {
                program
                    .arguments()
                    .first()
                    .is_some_and(|name| crate::plots::ssh::is_ssh(name.as_ref()))
            })
        };
        // A slow line is often a noisy one, so a packet takes it no more than a second.
        let in_a_second =
            Duration::from_secs(1).as_nanos().checked_div(line.byte_time().as_nanos());
        let streams = chosen.streams.unwrap_or_else(is_ssh);
        let usual = if streams { 9000 } else { 4000 };
        Options {
            is_7_bit: self.settings.reception.is_7_bit
                || self.settings.port.framing.data_bits < 8 && !line.byte_time().is_zero(),
            packet_length: chosen
                .packet_length
                .unwrap_or(in_a_second.map_or(usual, |bytes| (bytes as usize).clamp(94, usual))),
            streams,
            is_text: chosen.is_text,
        }
    }
}
