//! Asks the host what it can do.

use std::time::{Duration, Instant};

use super::courier::Spool;
use super::facts::Facts;
use super::gnu_screen;
use super::reply::Reply;
use super::tmux::{self, Audience, Pane};
use crate::vt::{ColorSlot, Position};

/// DA1 goes last in every round: its answer says that no others will come.
const END_MARKER: &str = "\x1b[c";
/// Cursor, name, model, cell size, text area and the default colours. No host prints these.
const FIRST_ROUND: &str = "\x1b[6n\x1b[>0q\x1b[>c\x1b[16t\x1b[14t\x1b]10;?\x1b\\\x1b]11;?\x1b\\";
const CURSOR_QUESTION: &str = "\x1b[6n";
const GEOMETRY_ROUND: &str = "\x1b[6n\x1b[16t\x1b[14t";
/// A few hosts print an APC instead of swallowing it, so it is rubbed out again.
const KITTY_QUESTION: &str = "\x1b7\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\x1b8\x1b[K";
/// Mouse pixels and the kitty keyboard. A host that takes the second for SCORC stays in place.
const INPUT_QUESTIONS: &str = "\x1b[?1016$p\x1b7\x1b[?u";
/// Name, cell size and the default colours, which tmux 3.3 does not tell.
const OUTER_ROUND: &str = "\x1b[>0q\x1b[16t\x1b]10;?\x1b\\\x1b]11;?\x1b\\\x1b[c";
const AROUND_SCREEN_ROUND: &str = "\x1b[>0q\x1b[c";
const THEME_REPORT_QUESTION: &str = "\x1b[?2031$p";
/// iTerm2 has no other way to tell it.
const CELL_SIZE_QUESTION: &str = "\x1b]1337;ReportCellSize\x07";
const SIXEL_QUESTIONS: &str = "\x1b[?1;1;0S\x1b[?2;4;0S";

/// What a host that has answered before may take beyond its usual time.
const EXIT_PATIENCE: Duration = Duration::from_millis(220);
/// A slow host cannot be told from a silent one any sooner. It counts from the question.
const FIRST_ANSWER_PATIENCE: Duration = Duration::from_millis(1200);
/// A tmux that does not pass questions through never says so.
const OUTER_PATIENCE: Duration = Duration::from_millis(200);
/// A question this old will not be answered any more.
const FORGOTTEN_AFTER: Duration = Duration::from_secs(10);

struct Round {
    asked: Instant,
    asks_for_cursor: bool,
}

#[derive(Default)]
pub struct Probe {
    facts: Facts,
    /// Oldest first.
    open_rounds: Vec<Round>,
    round_trip: Option<Duration>,
    first_answered: Option<Instant>,
    second_round_asked: bool,
    has_looked_beyond: bool,
    /// When the terminal around tmux was asked, until it answers.
    outer_asked: Option<Instant>,
    cursor: Option<Position>,
}

impl Probe {
    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    pub fn first_round(&mut self) -> Vec<u8> {
        self.ask(FIRST_ROUND)
    }

    /// The questions that only some hosts can be asked safely. Empty until the first round has
    /// been answered, and after the first time.
    pub fn second_round(&mut self, ask_kitty: bool) -> Vec<u8> {
        if !self.has_answered() || std::mem::replace(&mut self.second_round_asked, true) {
            return Vec::new();
        }
        let (facts, mut questions) = (&self.facts, String::new());
        if ask_kitty && facts.may_have_kitty_graphics() {
            questions += KITTY_QUESTION;
        }
        if facts.takes_any_question() {
            questions += INPUT_QUESTIONS;
            questions += THEME_REPORT_QUESTION;
            questions.extend(palette().map(color_question));
        }
        if facts.is_iterm2() {
            questions += CELL_SIZE_QUESTION;
        }
        if facts.has_sixel() {
            questions += SIXEL_QUESTIONS;
        }
        if questions.is_empty() { Vec::new() } else { self.ask(&questions) }
    }

    /// The questions for the terminal around tmux, the first time only. Its answers go to the
    /// active pane, so no other asks.
    /// Around screen only a tekwrap is of use, and so that is asked for only if `wants_parcels`.
    pub fn outer_round(&mut self, wants_parcels: bool) -> Vec<u8> {
        if self.facts.is_surely_screen() && wants_parcels && !self.has_looked_beyond {
            (self.has_looked_beyond, self.outer_asked) = (true, Some(Instant::now()));
            self.facts.look_beyond(None);
            return gnu_screen::wrap(AROUND_SCREEN_ROUND.as_bytes());
        }
        if !self.facts.is_tmux() || std::mem::replace(&mut self.has_looked_beyond, true) {
            return Vec::new();
        }
        let pane = Pane::ask();
        let can_ask = pane.as_ref().is_none_or(|pane| pane.passes_through && pane.is_active)
            && !self.facts.has_tekwrap_attached();
        self.facts.look_beyond(pane);
        self.outer_asked = can_ask.then(Instant::now);
        if can_ask { tmux::wrap(OUTER_ROUND.as_bytes()) } else { Vec::new() }
    }

    /// `patience` is for a terminal that is just attaching to tmux.
    pub fn look_for_tekwrap(&mut self, patience: Duration) {
        if self.facts.is_screen()
            && !self.facts.has_heard_from_outside()
            && self.outer_deadline().is_none()
        {
            // screen passes nothing on from a hidden window, which this may no longer be.
            self.has_looked_beyond = false;
        }
        let deadline = Instant::now() + patience;
        while let Some(audience) = self.facts.is_tmux().then(Audience::ask).flatten() {
            let is_attached = match audience {
                Audience::Newcomer if Instant::now() < deadline => {
                    std::thread::sleep(Duration::from_millis(20));
                    continue;
                }
                Audience::Tekwrap => true,
                Audience::Others | Audience::Newcomer => false,
                // One that has been there is likely to come back.
                Audience::Nobody { has_had_parcels } => {
                    has_had_parcels
                        || self.facts.has_tekwrap_attached()
                        || std::env::var_os("TEKWRAP").is_some()
                }
            };
            return self.facts.set_tekwrap_attached(is_attached && Spool::open().is_some());
        }
    }

    /// Until when the terminal around tmux may still answer.
    pub fn outer_deadline(&self) -> Option<Instant> {
        self.outer_asked
            .map(|asked| asked + OUTER_PATIENCE)
            .filter(|&deadline| deadline > Instant::now())
    }

    pub fn geometry_round(&mut self) -> Vec<u8> {
        self.cursor = None;
        self.facts.forget_text_area();
        let cell_size = if self.facts.is_iterm2() { CELL_SIZE_QUESTION } else { "" };
        if self.has_answered() {
            self.ask(&[GEOMETRY_ROUND, cell_size].concat())
        } else {
            Vec::new()
        }
    }

    /// Empty for a host that has never answered, or still owes this answer.
    pub fn cursor_round(&mut self) -> Vec<u8> {
        if !self.has_answered() || self.awaits_cursor() {
            return Vec::new();
        }
        self.cursor = None;
        self.ask(CURSOR_QUESTION)
    }

    /// Empty for a host that does not tell its colours. Those that the child has set are not the host's own.
    pub fn color_round(&mut self, is_childs: impl Fn(ColorSlot) -> bool) -> Vec<u8> {
        if !self.facts.tells_colors() {
            return Vec::new();
        }
        let palette = palette().filter(|_| self.facts.has_told_palette());
        let slots = [ColorSlot::Foreground, ColorSlot::Background].into_iter().chain(palette);
        self.ask(&String::from_iter(slots.filter(|&slot| !is_childs(slot)).map(color_question)))
    }

    pub fn awaits_cursor(&self) -> bool {
        self.open_rounds.iter().any(|round| round.asks_for_cursor)
    }

    pub fn round_trip(&self) -> Option<Duration> {
        self.round_trip
    }

    pub fn has_answered(&self) -> bool {
        self.round_trip.is_some()
    }

    pub fn is_open(&self) -> bool {
        !self.open_rounds.is_empty() || self.outer_deadline().is_some()
    }

    /// Until when an answer that no end marker follows may still come.
    pub fn straggler_deadline(&self) -> Option<Instant> {
        let deadline = self.first_answered? + OUTER_PATIENCE;
        (self.facts.owes_background() && deadline > Instant::now()).then_some(deadline)
    }

    /// A host that is known to answer is waited for as long as it needs.
    pub fn patience(&self) -> Duration {
        match self.open_rounds.last().map(|round| round.asked.elapsed()) {
            Some(age) if age < FORGOTTEN_AFTER => match self.round_trip {
                Some(usual) => EXIT_PATIENCE + usual.saturating_sub(age),
                None => FIRST_ANSWER_PATIENCE.saturating_sub(age).max(EXIT_PATIENCE),
            },
            _ => Duration::ZERO,
        }
    }

    /// The answer to the latest question about the cursor, once.
    pub fn take_cursor(&mut self) -> Option<Position> {
        self.cursor.take()
    }

    pub fn note(&mut self, reply: &Reply) {
        match *reply {
            Reply::Attributes { is_vt100: false, .. } if self.has_looked_beyond => {
                self.outer_asked = None
            }
            Reply::Attributes { .. } if self.open_rounds.is_empty() => return,
            Reply::Attributes { .. } => {
                self.round_trip = Some(self.open_rounds.remove(0).asked.elapsed());
                self.first_answered.get_or_insert_with(Instant::now);
            }
            Reply::Cursor(position)
                if !self.open_rounds.iter().skip(1).any(|round| round.asks_for_cursor) =>
            {
                self.cursor = Some(position)
            }
            _ => {}
        }
        self.facts.note(reply);
    }

    fn ask(&mut self, questions: &str) -> Vec<u8> {
        self.open_rounds.push(Round {
            asked: Instant::now(),
            asks_for_cursor: questions.starts_with(CURSOR_QUESTION),
        });
        [questions, END_MARKER].concat().into_bytes()
    }
}

fn palette() -> impl Iterator<Item = ColorSlot> {
    (0..16).map(ColorSlot::Indexed)
}

fn color_question(slot: ColorSlot) -> String {
    let (number, index) = slot.osc();
    format!("\x1b]{number};{}?\x1b\\", index.map_or(String::new(), |index| format!("{index};")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Rgb;

    #[test]
    fn the_background_may_come_after_the_end_marker_from_screen_alone() {
        let answered_as = |kind| {
            let mut probe = Probe::default();
            probe.first_round();
            probe.note(&Reply::Model { kind, version: 40900 });
            probe.note(&Reply::Attributes { sixel: false, is_vt100: true });
            // However long this test is held up.
            probe.first_answered = probe.first_answered.map(|at| at + FORGOTTEN_AFTER * 100);
            probe
        };
        let mut screen = answered_as(83);
        assert!(screen.straggler_deadline().is_some());
        screen.note(&Reply::Background(Rgb::WHITE));
        assert!(screen.straggler_deadline().is_none());
        assert!(answered_as(41).straggler_deadline().is_none());
    }
}
