//! The host as an activity has it: its signals and keys, the pacing of its frames, and those who
//! watch from elsewhere.

mod alarm;
mod animator;
mod inputs;
mod pacing;
mod stop;

pub use alarm::Alarm;
pub use animator::Animator;
pub use pacing::Rhythm;
pub use stop::Stop;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::taps::Share;
use crate::failure::{Failure, notify};
use crate::host::{Diagnosis, Host, Load, Overlay, Preferences, TMUX_SETTLING_TIME, Urgency};
use crate::picture::PictureId;
use crate::scene::Scene;
use crate::sys::{Handle, Signal, Signals, Until, wait};
use crate::terminal::Painted;
use inputs::Inputs;
use pacing::Pacer;

/// How long the start is put off for the host's answers. Later ones still count.
const PROBE_PATIENCE: Duration = Duration::from_millis(200);

/// How long a terminal that is attaching to tmux may take to tell its name.
const ATTACHING_PATIENCE: Duration = Duration::from_millis(400);

/// What an activity waits for, besides signals and the alarm.
#[derive(Default)]
pub struct Interests<'a> {
    pub keys: bool,
    /// The activity is told whether this has become readable.
    pub incoming: Option<Handle<'a>>,
    /// These only end the wait.
    pub others: Vec<Until<'a>>,
}

pub struct Console {
    pub host: Host,
    pub pacer: Pacer,
    pub inputs: Inputs,
    pub share: Option<Share>,
    signals: Signals,
    pending_signals: VecDeque<Signal>,
    /// The host's, at the start of this turn. `None` while another program has the terminal.
    load: Option<Load>,
    /// When to lay pixels over tmux.
    pixels_due: Option<Instant>,
    /// For which picture, and when.
    looked_for_tekwrap: Option<(Option<PictureId>, Instant)>,
    /// Said again after the end, for a notice is easily missed.
    warnings: Vec<String>,
}

impl Console {
    /// Takes over the terminal, and finds out what it can do.
    pub fn open(preferences: Preferences, share: Option<Share>) -> Result<Self, Failure> {
        let failure = |error| Failure::io("cannot use the terminal", &error);
        let signals = Signals::install().map_err(failure)?;
        if let Some(share) = &share {
            notify(format!("shared: {}", share.invitation()));
        }
        let mut console = Self {
            host: Host::open(preferences).map_err(failure)?,
            pacer: Pacer::new(Instant::now()),
            inputs: Inputs::default(),
            share,
            signals,
            pending_signals: VecDeque::new(),
            load: Some(Load::Idle),
            pixels_due: None,
            looked_for_tekwrap: None,
            warnings: Vec::new(),
        };
        let deadline = Instant::now() + PROBE_PATIENCE;
        console.await_replies(deadline);
        if Instant::now() < deadline {
            console.host.continue_probe();
            console.await_replies(deadline);
        }
        Ok(console)
    }

    /// Waits for the last frame to go out, puts the terminal back, and returns the status to exit with.
    pub fn close(mut self, outcome: Result<u8, Stop>) -> Result<u8, Failure> {
        let outcome = outcome.and_then(|status| self.drain_output().map(|()| status));
        let (warnings, was_interactive) =
            (std::mem::take(&mut self.warnings), self.host.is_interactive());
        drop(self);
        warnings.into_iter().for_each(notify);
        outcome.or_else(|stop| stop.exit_status(was_interactive))
    }

    /// Returns whether it is a new one.
    pub fn warn(&mut self, warning: &str) -> bool {
        let is_new = !self.warnings.iter().any(|known| known == warning);
        if is_new {
            self.warnings.push(warning.to_owned());
        }
        is_new
    }

    pub fn has_warned(&self) -> bool {
        !self.warnings.is_empty()
    }

    pub fn next_signal(&mut self) -> Option<Signal> {
        self.pending_signals.pop_front()
    }

    /// With those that have come since the last wait.
    pub fn take_signals(&mut self) -> Vec<Signal> {
        self.pending_signals.drain(..).chain(self.signals.take()).collect()
    }

    pub fn queue_signal(&mut self, signal: Signal) {
        self.pending_signals.push_back(signal);
    }

    /// Starts a turn of the loop.
    pub fn advance(&mut self, alarm: &mut Alarm) -> Result<(), Stop> {
        if self.load.is_some() {
            self.load = Some(self.host.output().load().map_err(Stop::Output)?);
            if alarm.has_come(self.pixels_due) {
                self.screen_changed();
            }
        }
        Ok(())
    }

    /// Whether the host is so far behind that the child must wait.
    pub fn is_host_full(&self) -> bool {
        self.load == Some(Load::Full)
    }

    pub fn screen_changed(&mut self) {
        self.pacer.screen_changed(Instant::now());
    }

    /// While the host is busy, frames are dropped rather than queued.
    pub fn next_frame(&self, rhythm: Rhythm) -> Option<Instant> {
        self.pacer.next_frame(rhythm).filter(|_| self.load == Some(Load::Idle))
    }

    pub fn paint(&mut self, scene: &Scene, overlay: &Overlay, urgency: Urgency) -> Painted {
        if let Some(share) = &mut self.share {
            share.scene_changed();
        }
        let painted = self.host.paint(scene, overlay, urgency);
        let now = Instant::now();
        // In an animation the pause never comes, but nor does the text change.
        if self.pixels_due.is_some_and(|due| due <= now) {
            self.host.send_late_pixels(scene, overlay);
        }
        self.pixels_due =
            self.host.owes_pixels().then(|| self.pixels_due.unwrap_or(now + TMUX_SETTLING_TIME));
        painted
    }

    /// A paced frame, which was begun at `start`, is out.
    pub fn frame_painted(&mut self, start: Instant) {
        self.pacer.painted(start, Instant::now());
        if self.host.has_drafts() {
            self.pacer.drafts_remain(start);
        }
    }

    /// Sleeps until there is something to do. Returns whether the incoming handle is readable.
    pub fn wait(&mut self, interests: Interests, mut alarm: Alarm) -> Result<bool, Stop> {
        let Interests { keys, incoming, mut others } = interests;
        let is_ours = self.load.is_some();
        if let Some(share) = self.share.as_ref().filter(|_| is_ours) {
            others.extend(share.interests());
            alarm.set(share.due());
        }
        let input_deadline = self.host.input_deadline().filter(|_| keys);
        alarm.set(input_deadline);
        if !self.pending_signals.is_empty() || keys && !self.inputs.is_empty() {
            alarm.ring_now();
        }
        let handles = [
            Some(self.signals.handle()),
            Some(self.host.output_wake_up()),
            self.host.keyboard().filter(|_| keys),
            incoming,
        ];
        let [signalled, written, typed, has_incoming] =
            wait(handles.map(|handle| handle.map(Until::Readable)), &others, alarm.time());
        if signalled {
            self.pending_signals.extend(self.signals.take());
        }
        if written {
            self.host.output().clear_wake_up();
        }
        if typed {
            self.read_keyboard()?;
        } else if input_deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            self.inputs.extend(self.host.flush_input());
        }
        Ok(has_incoming)
    }

    /// Puts the terminal back as we found it, until [`Self::reclaim`].
    pub fn lend(&mut self) {
        self.await_last_replies();
        self.host.release();
        self.load = None;
    }

    /// The host is asked where its cursor has got to.
    pub fn reclaim(&mut self) {
        self.host.reclaim();
        self.load = Some(Load::Idle);
        self.host.ask_geometry();
        self.await_replies(Instant::now() + PROBE_PATIENCE);
        self.screen_changed();
    }

    /// Some questions are asked only when there is a picture: of a host that answered late, and of
    /// the terminal around tmux.
    pub fn prepare_for_pictures(&mut self) {
        self.host.continue_probe();
        self.look_beyond_multiplexer();
    }

    /// Asks again who is around the multiplexer, once for each picture but not for each frame of a
    /// video.
    pub fn note_latest_picture(&mut self, picture: Option<PictureId>) {
        let is_due =
            |(old, asked): (_, Instant)| old != picture && asked.elapsed() > Duration::from_secs(1);
        if self.looked_for_tekwrap.is_none_or(is_due) {
            self.host.look_for_tekwrap(ATTACHING_PATIENCE);
            self.looked_for_tekwrap = Some((picture, Instant::now()));
        }
    }

    pub fn look_beyond_multiplexer(&mut self) {
        if self.looked_for_tekwrap.is_none() {
            self.note_latest_picture(None);
        }
        if let Some(deadline) = self.host.look_beyond_multiplexer() {
            self.await_replies(deadline);
        }
    }

    pub fn diagnose(&mut self) -> Diagnosis {
        // The point is to hear the host, however slow it is.
        self.await_replies(Instant::now() + 5 * PROBE_PATIENCE);
        self.prepare_for_pictures();
        self.await_last_replies();
        self.host.diagnose()
    }

    /// Before another program gets the terminal, which would read them as typing.
    pub fn await_last_replies(&mut self) {
        self.await_replies(Instant::now() + self.host.reply_patience());
        while self.host.straggler_deadline().is_some_and(|deadline| self.listen(deadline)) {}
    }

    /// Keys that come meanwhile are kept.
    fn await_replies(&mut self, deadline: Instant) {
        while self.host.awaits_replies() && Instant::now() < deadline && self.listen(deadline) {}
    }

    /// Returns false if the host has gone.
    fn listen(&mut self, deadline: Instant) -> bool {
        let [typed] = wait([self.host.keyboard().map(Until::Readable)], &[], Some(deadline));
        let is_gone = typed && self.read_keyboard().is_err();
        if is_gone {
            self.queue_signal(Signal::HANG_UP);
        }
        !is_gone
    }

    fn read_keyboard(&mut self) -> Result<(), Stop> {
        self.inputs.extend(self.host.read_input().map_err(|_| Stop::Signal(Signal::HANG_UP))?);
        if self.host.wants_repaint() {
            self.screen_changed();
        }
        Ok(())
    }

    /// Waits for a slow host, unless a signal says to stop.
    fn drain_output(&mut self) -> Result<(), Stop> {
        while self.host.output().load().map_err(Stop::Output)? != Load::Idle {
            let handles = [self.signals.handle(), self.host.output_wake_up()];
            wait(handles.map(|handle| Some(Until::Readable(handle))), &[], None);
            self.host.output().clear_wake_up();
            if let Some(signal) =
                self.signals.take().into_iter().find(|signal| signal.would_end_us())
            {
                return Err(Stop::Signal(signal));
            }
        }
        Ok(())
    }
}
