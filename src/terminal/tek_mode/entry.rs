//! The ways into Tek mode, and what a program finds there of the one before it.

use super::{Entry, TekMode};
use crate::ascii::{CAN, ESC, FF, FS, GS};
use crate::graphics::tek::{Dialect, Verdict, judge_entry};
use crate::terminal::{Emulation, Route, Terminal};
use crate::vt::Token;

/// A control that may start a drawing, and what has come since.
#[derive(Clone)]
pub struct PossibleEntry {
    lead: u8,
    held: Vec<u8>,
}

impl PossibleEntry {
    pub fn after(lead: u8) -> Self {
        Self { lead, held: Vec::new() }
    }

    /// Whether text would be no surprise.
    pub fn is_only_a_way_out(&self) -> bool {
        self.lead == CAN && self.held.is_empty()
    }
}

impl Terminal {
    pub(in crate::terminal) fn enter_tek(&mut self, entry: Entry) {
        self.parser.reset();
        self.leave_regis_page();
        self.route = Route::Tek;
        self.tek.entry = Some(entry);
        self.recheck_placement();
        if entry == Entry::NewPage {
            self.start_new_plot();
        }
    }

    /// Acts on a token of the text stream if it is, or may start, a way into Tek mode.
    pub(in crate::terminal) fn takes_to_tek(&mut self, token: Token) -> bool {
        let sequence = self.parser.sequence();
        match (token, sequence.intermediates(), sequence.final_byte) {
            _ if self.config.emulation == Emulation::Ansi => return false,
            (Token::EscapedControl(FF), ..) | (Token::Escape, b"", b'1') => {
                self.enter_tek(Entry::NewPage)
            }
            (Token::EscapedControl(FS), ..) => {
                self.enter_tek(Entry::Other);
                self.feed_held(&[ESC, FS]);
            }
            (Token::Control(lead @ (GS | FS)), ..) if self.parser.is_idle() => {
                self.route = Route::PossibleEntry(PossibleEntry::after(lead))
            }
            (Token::Escape, b"%!" | b"%%!", b'0') => {
                self.enter_tek(Entry::Other);
                self.tek.decoder.select_4100();
            }
            (Token::Sixel, ..) if self.dialect() == Dialect::Kermit => self.enter_tek_for_image(),
            _ => return false,
        }
        true
    }

    pub(in crate::terminal) fn feed_possible_entry(&mut self, input: &mut &[u8]) {
        let Route::PossibleEntry(PossibleEntry { lead, held }) = &mut self.route else { return };
        let bytes = [held, &input[..1]].concat();
        match judge_entry(*lead, &bytes, self.tek.entry.is_some()) {
            Verdict::Undecided => {
                *held = bytes;
                *input = &input[1..];
            }
            Verdict::Picture => {
                let lead = Some(*lead).filter(|&lead| lead != CAN);
                let start: Vec<u8> = lead.into_iter().chain(held.drain(..)).collect();
                self.enter_tek(Entry::Other);
                self.feed_held(&start);
            }
            Verdict::Text => self.reject_entry(),
        }
    }

    pub(in crate::terminal) fn reject_entry(&mut self) {
        if let Route::PossibleEntry(entry) = std::mem::replace(&mut self.route, Route::Text) {
            self.feed_held(&entry.held);
        }
    }

    /// The stream has cleared the page. If that is the first thing that it does after a stay in
    /// text mode, this may be another program, which expects the default colours.
    pub(super) fn start_new_plot(&mut self) {
        self.turn_page();
        if self.dialect() == Dialect::Hybrid && self.tek.decoder.has_inherited_pen() {
            self.tek.decoder.reset_pen(self.config.ink);
            self.tek.sgr_color = None;
            self.reset_page_background();
        }
    }

    /// A shell has shown its prompt, so the program that defined colours or a dialect is gone.
    pub(in crate::terminal) fn forget_tek_program(&mut self) {
        if self.tek.entry.is_some() && self.dialect() == Dialect::Hybrid {
            self.end_status_text();
            self.tek.decoder.forget_program();
            self.tek.palette = TekMode::first_palette(&self.config);
        }
    }

    /// RIS. The earlier pages stay in the history.
    pub(in crate::terminal) fn reset_tek(&mut self) {
        self.tek = TekMode::new(&self.config);
        self.leave_regis_page();
        self.regis = None;
        self.start_blank_page();
        self.reset_page_background();
    }

    pub(in crate::terminal) fn reset_page_background(&mut self) {
        let background = self.config.background;
        self.change_page(|page| page.set_background(background));
    }
}
