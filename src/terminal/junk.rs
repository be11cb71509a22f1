//! Recognises a binary file that was printed by accident, and shows it without obeying it.
//!
//! Junk gives itself away by a variety of controls that no terminal has a use for. From then on
//! only its text is shown. A sequence is held back, and obeyed only if no more junk follows it.

use super::{Route, Terminal};
use crate::ascii::{BS, CR, ESC, FS, GS, HT, LF, NUL, is_stray_control};
use crate::picture::PictureId;
use crate::vt::{Command, Decoding, Token};

/// So many sound bytes in a row show that the junk is over, or that there never was any.
const SOUND_RUN: usize = 256;
/// Programs hold long texts too, so after junk it takes this many to clear a stream of suspicion.
const SOUND_RUN_AFTER_JUNK: usize = 4096;
/// Or this many control sequences.
const SEQUENCES_AFTER_JUNK: usize = 8;
/// Text in Latin-1 is not UTF-8 either, so that alone never convicts.
const INVALID_BYTES_THAT_COUNT: usize = 4;

/// Something that junk has a lot of, and a sound stream little.
#[derive(Clone, Copy)]
pub enum Clue {
    StrayControl(u8),
    Nul,
    InvalidUtf8,
}

/// The clues since the stream was last known to be sound.
#[derive(Clone)]
pub struct Suspicion {
    /// A bit for each stray control that has come.
    stray_controls: u32,
    has_nul: bool,
    invalid_bytes: usize,
    /// The sound bytes since the latest clue.
    sound_run: usize,
    sequences: usize,
    follows_junk: bool,
    /// What to go back to if this is junk: its first bytes were obeyed.
    decoding: Decoding,
    page: PictureId,
    marks: usize,
}

impl Suspicion {
    /// Returns whether the stream is now known to be junk.
    fn add(&mut self, clue: Clue, in_tek_mode: bool) -> bool {
        self.sound_run = 0;
        match clue {
            Clue::StrayControl(control) => self.stray_controls |= 1 << control,
            Clue::Nul => self.has_nul = true,
            Clue::InvalidUtf8 => self.invalid_bytes += 1,
        }
        let kinds = self.stray_controls.count_ones();
        let is_not_utf8 = self.invalid_bytes >= INVALID_BYTES_THAT_COUNT;
        // Old plots have padding, parity and a few odd controls.
        let needed = match (in_tek_mode, is_not_utf8, self.has_nul) {
            (true, ..) => 5,
            (false, true, _) => 2,
            (false, false, true) => 3,
            (false, false, false) => 4,
        };
        kinds >= needed || self.follows_junk && !matches!(clue, Clue::InvalidUtf8)
    }
}

impl Terminal {
    /// Returns whether the stream has turned out to be junk, and has been sent on that route.
    #[cold]
    pub(super) fn note_clue(&mut self, clue: Clue) -> bool {
        if !self.config.emulation.recognises_junk() {
            return false;
        }
        let in_tek_mode = self.is_in_tek_mode();
        let mut suspicion = self.suspicion.take().unwrap_or_else(|| self.new_suspicion());
        if !suspicion.add(clue, in_tek_mode) {
            self.suspicion = Some(suspicion);
            return false;
        }
        self.take_back_marks(suspicion.page, suspicion.marks);
        self.screen.restore_decoding(suspicion.decoding);
        self.parser.reset();
        self.route = Route::Junk(Vec::new());
        true
    }

    #[inline]
    pub(super) fn note_sound_bytes(&mut self, count: usize) {
        if let Some(suspicion) = &mut self.suspicion {
            suspicion.sound_run += count;
            let needed = if suspicion.follows_junk { SOUND_RUN_AFTER_JUNK } else { SOUND_RUN };
            if suspicion.sound_run >= needed {
                self.suspicion = None;
            }
        }
    }

    /// Junk seldom has a control sequence with parameters, where art and prompts have many.
    #[inline]
    pub(super) fn note_control_sequence(&mut self) {
        if self.parser.sequence().len() > 0 && !self.parser.is_doubtful() {
            self.suspicion.take_if(|suspicion| {
                suspicion.sequences += 1;
                !suspicion.follows_junk || suspicion.sequences == SEQUENCES_AFTER_JUNK
            });
        }
    }

    fn new_suspicion(&self) -> Suspicion {
        Suspicion {
            stray_controls: 0,
            has_nul: false,
            invalid_bytes: 0,
            sound_run: 0,
            sequences: 0,
            follows_junk: false,
            decoding: self.screen.decoding(),
            page: self.pages().current_id(),
            marks: self.pages().current().len(),
        }
    }

    pub(super) fn feed_junk(&mut self, input: &mut &[u8]) {
        let Route::Junk(held) = &mut self.route else { return };
        let may_start_sequence = |byte: u8| matches!(byte, ESC | GS | FS);
        if held.is_empty() && !may_start_sequence(input[0]) {
            // A little at a time, so that the caller can stop when the host has fallen behind.
            let length = (1..input.len().min(SOUND_RUN))
                .find(|&index| may_start_sequence(input[index]))
                .unwrap_or(input.len().min(SOUND_RUN));
            let text;
            (text, *input) = input.split_at(length);
            return self.show_as_junk(text);
        }
        let byte = input[0];
        *input = &input[1..];
        let may_break_utf8 = !byte.is_ascii() || held.last().is_some_and(|last| !last.is_ascii());
        held.push(byte);
        // DOS art is not UTF-8, and may follow the binary record that ends another piece.
        let may_be_art = matches!(held[..], [ESC, b'[', b'0'..=b'9', ..]);
        let is_invalid = may_break_utf8
            && !may_be_art
            && str::from_utf8(held).is_err_and(|error| error.error_len().is_some());
        if is_invalid || byte == NUL || is_stray_control(byte) {
            let junk = std::mem::take(held);
            self.show_as_junk(&junk);
        } else if held.len() == SOUND_RUN {
            self.leave_junk();
        }
    }

    /// Obeys what was held back. One stray control is then enough to convict the stream again.
    pub(super) fn leave_junk(&mut self) {
        if let Route::Junk(held) = std::mem::replace(&mut self.route, Route::Text) {
            self.parser.reset();
            self.suspicion = Some(Suspicion { follows_junk: true, ..self.new_suspicion() });
            self.feed_held(&held);
        }
    }

    fn show_as_junk(&mut self, mut junk: &[u8]) {
        self.parser.read_as(self.screen.reading());
        while !junk.is_empty() {
            let token = self.parser.step(&mut junk).filter(|token| match token {
                Token::Control(control) => matches!(*control, BS | HT | LF | CR),
                _ => matches!(
                    token,
                    Token::Ascii(_) | Token::Char(_) | Token::Byte(_) | Token::Invalid
                ),
            });
            if let Some(command) = token.and_then(|token| Command::decode(token, &self.parser)) {
                self.screen.execute(command);
            }
            if !self.parser.is_idle() {
                self.parser.reset();
            }
        }
    }
}
