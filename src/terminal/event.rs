//! What leaves the terminal besides the scene, and what it hears back from whoever paints it.

use super::{Limit, Macro, Refusal, Terminal};
use crate::graphics::kitty::FileRequest;
use crate::vt::{ColorQuestion, Effect, Output, PrintOrder};
use std::time::Duration;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// Bytes for the child.
    Reply(Vec<u8>),
    /// It is answered by [`crate::vt::Screen::answer_about_color`], before any later reply.
    ColorQuestion(ColorQuestion),
    Effect(Effect),
    Print(PrintOrder),
    /// It comes once for each limit.
    LimitExceeded(Limit),
    /// It comes once for each kind.
    Refused(Refusal),
    /// Feeding stops after it. It is answered by [`Terminal::supply_file`].
    FileWanted(Box<FileRequest>),
    /// Feeding stops after it, for what follows may be meant for the macro.
    MacroCalled(Macro),
    /// Feeding stops after it. The child wants the picture to stand for so long.
    Wait(Duration),
    /// A page has been drawn on that should cover the screen.
    CoverRequested,
}

impl From<Output> for Event {
    fn from(output: Output) -> Self {
        match output {
            Output::Reply(bytes) => Self::Reply(bytes),
            Output::ColorQuestion(question) => Self::ColorQuestion(question),
            Output::Effect(effect) => Self::Effect(effect),
            Output::Print(order) => Self::Print(order),
        }
    }
}

/// How much of a scene a frame has dealt with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Painted {
    /// Under a cover, the lines that have scrolled off must wait.
    pub departed_lines: bool,
    /// False if any picture was only a draft.
    pub pictures: bool,
}

impl Painted {
    pub const ALL: Self = Self { departed_lines: true, pictures: true };
}

impl Terminal {
    /// What has happened since the last call, oldest first.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.has_urgent_event = false;
        self.gather_outputs();
        std::mem::take(&mut self.events)
    }

    /// Lets go of what was kept only until it had been painted.
    pub fn acknowledge(&mut self, painted: Painted) {
        if painted.departed_lines {
            self.screen.commit_scrollback();
        }
        if painted.pictures {
            self.unpainted_work = 0;
        }
    }

    /// All that have ever been exceeded, in order.
    pub fn exceeded_limits(&self) -> &[Limit] {
        &self.exceeded_limits
    }

    pub(super) fn emit(&mut self, event: Event) {
        self.gather_outputs();
        self.has_urgent_event |=
            matches!(event, Event::MacroCalled(_) | Event::FileWanted(_) | Event::Wait(_));
        if self.events.last() != Some(&event) {
            self.events.push(event);
        }
    }

    pub(super) fn exceed(&mut self, limit: Limit) {
        if !self.exceeded_limits.contains(&limit) {
            self.exceeded_limits.push(limit);
            self.emit(Event::LimitExceeded(limit));
        }
    }

    pub fn refusals(&self) -> &[Refusal] {
        &self.refusals
    }

    pub(super) fn refuse(&mut self, refusal: Refusal) {
        if !self.refusals.contains(&refusal) {
            self.refusals.push(refusal);
            self.emit(Event::Refused(refusal));
        }
    }

    fn gather_outputs(&mut self) {
        self.events.extend(self.screen.take_outputs().into_iter().map(Event::from));
    }
}
