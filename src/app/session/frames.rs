//! Painting when it is due, and the changes that time alone brings.

use std::time::{Duration, Instant};

use super::Session;
use super::pacing::Rhythm;
use crate::app::share::Share;
use crate::host::{Graphics, TMUX_SETTLING_TIME, Urgency};
use crate::line::Connection;
use crate::vt::Mode;

/// A child that shows a prompt on the page and then says nothing for this long is waiting.
const PROMPT_PAUSE: Duration = Duration::from_millis(120);
/// How long write-through drawing stays after the frame that showed it.
const AFTERGLOW: Duration = Duration::from_millis(60);

impl Session {
    /// Returns when the next frame is due, if that is later.
    pub(super) fn paint_if_due(&mut self, connection: &dyn Connection) -> Option<Instant> {
        let due =
            self.pacer.next_frame(self.rhythm()).filter(|_| self.alignment.deadline().is_none())?;
        let now = Instant::now();
        if due > now {
            return Some(due);
        }
        if self.host.is_line_buffered() {
            self.host.tty().hide_typing(connection.hides_typing());
        }
        self.paint(Urgency::Settled);
        self.pacer.painted(now, Instant::now());
        if self.terminal.fade_write_through() {
            self.afterglow_ends = Some(now + AFTERGLOW);
        }
        self.frame_painted();
        None
    }

    pub(super) fn paint(&mut self, urgency: Urgency) {
        self.prepare_for_pictures();
        self.share.iter_mut().for_each(Share::scene_changed);
        if self.playing.is_some() {
            self.paint_player()
        } else {
            self.paint_terminal(urgency)
        }
        let now = Instant::now();
        self.pixels_due =
            self.host.owes_pixels().then(|| self.pixels_due.unwrap_or(now + TMUX_SETTLING_TIME));
    }

    fn paint_terminal(&mut self, urgency: Urgency) {
        self.update_indicators();
        let overlay = self.ui.overlay(
            &self.terminal,
            self.host.size(),
            self.host.graphics() == Graphics::Ascii,
        );
        self.host.paint(&mut self.terminal, &overlay, urgency);
        if self.pixels_due.is_some_and(|due| due <= Instant::now()) {
            // In an animation the pause never comes, but nor does the text change.
            self.host.lay_pixels(&self.terminal, &overlay);
        }
    }

    /// Some questions are asked only when there is a picture: of a host that answered late, and of
    /// the terminal around tmux.
    pub(super) fn prepare_for_pictures(&mut self) {
        if self.terminal.has_drawn() || self.playing.is_some() {
            self.ask_everything();
        }
    }

    pub(super) fn ask_everything(&mut self) {
        self.host.continue_probe();
        if let Some(deadline) = self.host.look_beyond_tmux() {
            self.await_replies(deadline);
        }
    }

    /// Does what has come due, and returns when the next thing will.
    pub(super) fn run_timers(&mut self) -> Option<Instant> {
        let now = Instant::now();
        let prompt =
            self.terminal.is_prompting_on_page().then(|| self.pacer.last_output() + PROMPT_PAUSE);
        let timers = [prompt, self.ui.notice_deadline(), self.afterglow_ends, self.pixels_due];
        let [prompt_is_due, notice_is_due, afterglow_is_due, pixels_are_due] =
            timers.map(|timer| timer.is_some_and(|timer| timer <= now));
        if prompt_is_due {
            self.terminal.stream_paused();
        }
        if notice_is_due {
            self.ui.dismiss_notice();
        }
        self.afterglow_ends.take_if(|_| afterglow_is_due);
        if prompt_is_due || notice_is_due || afterglow_is_due || pixels_are_due {
            self.pacer.screen_changed(now);
        }
        timers.into_iter().flatten().filter(|&timer| timer > now).min()
    }

    fn rhythm(&self) -> Rhythm {
        if self.host.is_transcript() {
            Rhythm::TRANSCRIPT
        } else if self.screen().is_set(Mode::Synchronized) {
            Rhythm::SYNCHRONIZED
        } else if self.terminal.is_drawing() {
            Rhythm::DRAWING
        } else if self.terminal.has_completed_picture() {
            Rhythm::PICTURE
        } else {
            Rhythm::TEXT
        }
    }
}
