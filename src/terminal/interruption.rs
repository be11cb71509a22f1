//! A key that is typed in the middle of a picture.
//!
//! The program may have died there, and then the user must see what they type. Or it may only be
//! slow, and then the rest of its picture must not become text. So the picture is set aside and the
//! echo is shown as text. What the child sends besides decides which it was.

use std::collections::VecDeque;

use super::{Pause, Route, Terminal};
use crate::ascii::{CR, DEL, ESC, HT, LF};
use crate::graphics::tek::{self, Dialect, Verdict};

/// No line of text is this long without a space.
const SIXEL_PROOF: usize = 256;

#[derive(Clone)]
pub struct Interruption {
    picture: Route,
    /// Text that was taken off the page as a possible prompt, and goes back if the plot goes on.
    label: String,
    /// What a tty would echo for the keys typed, as far as that has not come.
    expected_echo: VecDeque<u8>,
    /// What came besides the echo, until it is clear whose it is.
    held: Vec<u8>,
}

impl Interruption {
    pub fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    pub fn awaits_echo(&self) -> bool {
        !self.expected_echo.is_empty()
    }

    fn expect_echo_of(&mut self, keys: &[u8]) {
        const LONGEST_ECHO: usize = 4096;
        for &key in keys.iter().take(LONGEST_ECHO.saturating_sub(self.expected_echo.len())) {
            match key {
                CR | LF => {
                    // It has been answered, so it was a prompt.
                    self.label.clear();
                    self.expected_echo.extend([CR, LF]);
                }
                DEL => self.expected_echo.extend(b"\x08 \x08"),
                HT | b' '.. => self.expected_echo.push_back(key),
                control => self.expected_echo.extend([b'^', control ^ 0x40]),
            }
        }
    }
}

impl Terminal {
    /// The user typed `keys`, and so expects to see text. `pause` is how long the child had been
    /// silent.
    pub fn key_typed(&mut self, keys: &[u8], pause: Option<Pause>) {
        if pause == Some(Pause::Long) {
            self.give_up_on_sequence();
        }
        let is_hybrid = self.dialect() == Dialect::Hybrid;
        let interrupts = match &self.route {
            Route::Tek => is_hybrid && (pause.is_some() || self.tek.is_in_alpha_mode()),
            Route::SixelOnPage(_) => is_hybrid && pause.is_some(),
            Route::Sixel(_) => pause.is_some(),
            Route::Regis => pause.is_some() && self.regis_crosshair().is_none(),
            _ => false,
        };
        if interrupts {
            let mut picture = std::mem::replace(&mut self.route, Route::Text);
            let mut label = String::new();
            match &mut picture {
                Route::Sixel(image) => self.interrupt_image(image),
                Route::Regis => {}
                _ => label = self.interrupt_tek(),
            }
            self.parser.reset();
            self.route = Route::Interrupted(Box::new(Interruption {
                picture,
                label,
                expected_echo: VecDeque::new(),
                held: Vec::new(),
            }));
        }
        if let Route::Interrupted(interruption) = &mut self.route {
            interruption.expect_echo_of(keys);
        }
    }

    /// Nothing that the child was in the middle of can go on, as when its line has gone down.
    pub fn break_off(&mut self) {
        self.key_typed(b"", Some(Pause::Long));
        self.finish();
    }

    /// Ends anything unfinished that is not a picture to be taken up again.
    fn give_up_on_sequence(&mut self) {
        match self.route {
            Route::Sixel(_) | Route::Regis | Route::Interrupted(_) => return,
            Route::SixelOnPage(_) if self.dialect() == Dialect::Hybrid => return,
            // A sequence ends within a few bytes anyway, and may be the start of a picture.
            Route::Text if !self.parser.is_in_string() => return,
            Route::TekSequence => self.route = Route::Tek,
            _ => self.finish(),
        }
        self.parser.reset();
    }

    pub(super) fn feed_interrupted(&mut self, input: &mut &[u8]) {
        let Route::Interrupted(interruption) = &mut self.route else { return };
        let byte = input[0];
        *input = &input[1..];
        if interruption.expected_echo.pop_front() == Some(byte) && !interruption.is_holding() {
            return self.show_echo(byte);
        }
        interruption.expected_echo.clear();
        interruption.held.push(byte);
        self.judge_interruption(None);
    }

    fn show_echo(&mut self, byte: u8) {
        let route = std::mem::replace(&mut self.route, Route::Text);
        self.feed_text(&mut &[byte][..]);
        self.route = route;
    }

    pub(super) fn judge_interruption(&mut self, pause: Option<Pause>) {
        let Route::Interrupted(interruption) = &mut self.route else { return };
        if pause == Some(Pause::Long) {
            interruption.expected_echo.clear();
        }
        let verdict = match interruption.picture {
            _ if !interruption.is_holding() => return,
            Route::Tek => {
                let held = self.tek.without_parity(&interruption.held);
                tek::judge_sequel(&held, self.tek.is_in_alpha_mode(), pause.is_some())
            }
            Route::Regis => judge_regis(&interruption.held),
            _ => judge_sixel(&interruption.held, pause.is_some()),
        };
        match verdict {
            Verdict::Picture => self.resume_picture(),
            Verdict::Undecided if pause != Some(Pause::Long) => {}
            Verdict::Text | Verdict::Undecided => self.abandon_picture(),
        }
    }

    fn resume_picture(&mut self) {
        if let Route::Interrupted(interruption) = std::mem::replace(&mut self.route, Route::Text) {
            self.route = interruption.picture;
            self.image_end = None;
            self.recheck_placement();
            if let Route::Sixel(image) = &mut self.route {
                image.resume(&self.screen);
            }
            self.feed_held(interruption.label.as_bytes());
            self.feed_held(&interruption.held);
        }
    }

    pub(super) fn abandon_picture(&mut self) {
        if let Route::Interrupted(interruption) = std::mem::replace(&mut self.route, Route::Text) {
            match interruption.picture {
                Route::Sixel(_) => {}
                Route::Regis => self.end_regis(),
                _ => self.leave_tek(),
            }
            self.feed_held(&interruption.held);
        }
    }
}

/// Sixel data has no spaces, and seldom goes far without its punctuation.
fn judge_sixel(bytes: &[u8], has_paused: bool) -> Verdict {
    const ST: u8 = 0x9c;
    let is_data = |byte: &u8| byte.is_ascii_graphic() || matches!(*byte, CR | LF);
    let (data, rest) = bytes.split_at(bytes.iter().take_while(|byte| is_data(byte)).count());
    match rest {
        [ESC, b'\\'] | [ST] => Verdict::Picture,
        [] if data.len() >= SIXEL_PROOF => Verdict::Picture,
        [] if has_paused && data.iter().any(|byte| b"!#$-~?".contains(byte)) => Verdict::Picture,
        [] | [ESC] => Verdict::Undecided,
        _ => Verdict::Text,
    }
}

/// ReGIS soon has a bracket after one of its command letters, or ends its string.
fn judge_regis(bytes: &[u8]) -> Verdict {
    const PROOF_WITHIN: usize = 24;
    let is_proof = |pair: &[u8]| match *pair {
        [letter, b'[' | b'('] => b"PVCWSTFLR]".contains(&letter.to_ascii_uppercase()),
        _ => pair == [ESC, b'\\'],
    };
    let is_text = |pair: &[u8]| {
        pair[0] == ESC
            || pair[0].is_ascii_alphabetic() && pair[1].is_ascii_lowercase()
            || pair[1] == b' '
    };
    match bytes.windows(2).find(|pair| is_proof(pair) || is_text(pair)) {
        Some(pair) if is_proof(pair) => Verdict::Picture,
        None if bytes.len() < PROOF_WITHIN => Verdict::Undecided,
        _ => Verdict::Text,
    }
}
