//! Following the host's colours, which the user may change at any time.
//!
//! A recent host reports a change. Any other is asked again when the child asks us, and now and
//! then while the user types beside a picture.

use std::time::{Duration, Instant};

use super::Live;
use crate::session::console::{Alarm, Console};
use crate::vt::ColorQuestion;

/// A program that asks for the whole palette costs one round trip, and not 256.
const FRESH_FOR_CHILD: Duration = Duration::from_millis(100);
const FRESH_FOR_PICTURES: Duration = Duration::from_secs(1);
const ANSWER_PATIENCE: Duration = Duration::from_secs(1);
const MAX_HELD: usize = 1024;

enum Answer {
    Ready(Vec<u8>),
    AboutColor(ColorQuestion),
}

#[derive(Default)]
pub struct ColorWatch {
    /// The child's answers, in order, while one of them waits for the host.
    held: Vec<Answer>,
    /// When to stop waiting for the host.
    deadline: Option<Instant>,
    last_answered: Option<Instant>,
    /// The host has reported a change, and the child has not heard of it.
    owes_report: bool,
}

impl Live<'_> {
    pub(super) fn answer_child(&mut self, bytes: Vec<u8>) {
        if self.colors.held.is_empty() {
            self.relay.queue_answer(&bytes);
        } else {
            self.hold(Answer::Ready(bytes));
        }
    }

    pub(super) fn answer_about_color(&mut self, question: ColorQuestion, console: &mut Console) {
        self.refresh_colors(FRESH_FOR_CHILD, console);
        match self.colors.deadline {
            Some(_) => self.hold(Answer::AboutColor(question)),
            None => self.answer_child(self.terminal.screen().answer_about_color(question)),
        }
    }

    /// The user is at the window, and may have changed its colours.
    pub(super) fn check_colors_of_pictures(&mut self, console: &mut Console) {
        if console.host.has_pictures() {
            self.refresh_colors(FRESH_FOR_PICTURES, console);
        }
    }

    /// Takes in what the host has said of itself.
    pub(super) fn take_in_traits(&mut self, console: &mut Console) {
        if let Some(traits) = console.host.take_new_traits() {
            let old = self.terminal.screen().host_traits();
            self.colors.owes_report |= old.colors.paper != traits.colors.paper;
            self.terminal.set_host_traits(traits);
        }
    }

    pub(super) fn follow_colors(&mut self, console: &mut Console, alarm: &mut Alarm) {
        self.take_in_traits(console);
        let is_over = !console.host.awaits_replies() || alarm.has_come(self.colors.deadline);
        if self.colors.deadline.take_if(|_| is_over).is_some() {
            self.colors.last_answered = Some(Instant::now());
            self.release_answers();
        }
        if self.colors.deadline.is_none() && console.host.take_theme_report() {
            self.colors.owes_report = true;
            self.refresh_colors(Duration::ZERO, console);
            alarm.set(self.colors.deadline);
        }
        if self.colors.deadline.is_none() && std::mem::take(&mut self.colors.owes_report) {
            self.terminal.screen_mut().report_theme_change();
            self.follow_terminal(console);
        }
    }

    fn refresh_colors(&mut self, fresh_for: Duration, console: &mut Console) {
        let is_fresh = self.colors.last_answered.is_some_and(|time| time.elapsed() < fresh_for);
        if !is_fresh && self.colors.deadline.is_none() && console.host.ask_colors() {
            self.colors.deadline = Some(Instant::now() + ANSWER_PATIENCE);
        }
    }

    fn hold(&mut self, answer: Answer) {
        self.colors.held.push(answer);
        if self.colors.held.len() >= MAX_HELD {
            self.release_answers();
        }
    }

    fn release_answers(&mut self) {
        for answer in std::mem::take(&mut self.colors.held) {
            self.relay.queue_answer(&match answer {
                Answer::Ready(bytes) => bytes,
                Answer::AboutColor(question) => self.terminal.screen().answer_about_color(question),
            });
            self.relay.hold_back_answer();
        }
    }
}
