//! The Tek sub-mode: the ways in and out, and the decoder's events.

mod gin;
mod page_image;
mod placement;
mod sequences;
#[cfg(test)]
mod tests;

pub use gin::Button;
pub use page_image::PageImage;

use super::{Config, Emulation, Limit, Marker, Route, Terminal};
use crate::ascii::{ESC, FF, GS, US};
use crate::picture::{Element, Ink, PageId, Pen, Point};
use crate::sixel::{Palette, Rules, kermit};
use crate::tek::{self, Dialect, Event, Plausibility, judge_address};
use crate::vt::{Command, Effect, Token};
use placement::Placed;
use sequences::first_color;

/// So many bytes are decoded before looking at how much work they have made.
const PORTION: usize = 1 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// `ESC FF` or `ESC 1`.
    NewPage,
    /// `CSI ? 38 h` to the letter, as programs send it for xterm.
    Xterm,
    /// That mode among other parameters, a bare GS, `ESC % ! 0` or the menu.
    Other,
}

/// What the terminal keeps about Tek mode, whether or not it is in it.
#[derive(Clone)]
pub struct TekMode {
    decoder: tek::Decoder,
    /// How it was last entered, if it ever was.
    entry: Option<Entry>,
    placed: Option<Placed>,
    /// A page that has covered the screen and has no place among the text.
    unplaced: Option<PageId>,
    wants_cover: bool,
    crosshair: Point,
    in_gin: bool,
    /// Kermit's screen is full and waits for a key. The page had this many elements before it said so.
    more: Option<usize>,
    /// The colour of SGR, as the bits of an IBM PC colour.
    sgr_color: Option<u8>,
    /// Sixel's registers outlive the string here.
    palette: Palette,
    /// The colours that Sixel has left on Kermit's screen, for the next to be ORed with.
    dots: Vec<u16>,
    /// A Sixel string that an escape sequence has interrupted.
    interrupted: Option<Box<PageImage>>,
}

impl TekMode {
    pub fn new(config: &Config) -> Self {
        let dialect = config.emulation.dialect();
        let mut decoder = tek::Decoder::new(tek::Options {
            dialect,
            high_bit: config.high_bit,
            opaque_text: config.opaque_text,
        });
        decoder.set_ink(config.ink);
        let mut palette =
            Palette::new(if dialect == Dialect::Kermit { Rules::Kermit } else { Rules::Page });
        palette.define(Palette::FOREGROUND, 2, kermit::to_percent(first_color(config)));
        if let Some(Ink::Rgb(color)) = config.background {
            palette.define(Palette::BACKGROUND, 2, kermit::to_percent(kermit::from_rgb(color)));
        }
        Self {
            decoder,
            entry: None,
            placed: None,
            unplaced: None,
            wants_cover: false,
            crosshair: Point::CENTRE,
            in_gin: false,
            more: None,
            sgr_color: None,
            palette,
            dots: Vec::new(),
            interrupted: None,
        }
    }

    pub fn is_in_alpha_mode(&self) -> bool {
        self.decoder.is_in_alpha_mode()
    }

    /// Kermit's answer to `CSI 2;2 $ u`.
    pub fn palette_report(&self) -> String {
        let entry =
            |register| self.palette.percent(register).map(|value| value.to_string()).join(";");
        format!("\x1bP2$s{}\x1b\\", (0..16).map(entry).collect::<Vec<_>>().join("/"))
    }
}

impl Terminal {
    pub fn is_in_tek_mode(&self) -> bool {
        matches!(self.route, Route::Tek | Route::TekSequence | Route::PageImage(_))
    }

    /// Switches between text and graphics by hand. A storage tube terminal has only graphics.
    pub fn toggle_tek_mode(&mut self) {
        self.finish();
        if !self.is_in_tek_mode() {
            self.enter_tek(Entry::Other);
            self.show_page();
        } else if !self.dialect().is_tek_only() {
            self.leave_tek_with_prompt();
        }
    }

    /// The 4014's PAGE key.
    pub fn erase_page(&mut self) {
        self.turn_page();
        self.blank_placed_page();
    }

    /// Whether the stream is held up until a key is typed.
    pub fn awaits_key(&self) -> bool {
        self.tek.more.is_some()
    }

    /// Answers `More >`.
    pub fn continue_on_new_page(&mut self) {
        if let Some(elements) = self.tek.more {
            self.pages.current_mut().truncate(elements);
            self.turn_page();
        }
    }

    /// Whether [`Self::stream_paused`] would do anything.
    pub fn is_prompting_on_page(&self) -> bool {
        matches!(self.route, Route::Tek)
            && self.dialect() == Dialect::Hybrid
            && !self.tek.in_gin
            && self.tek.decoder.is_prompting()
    }

    /// The child has gone quiet. If it is showing a prompt on the page, it is waiting for the user.
    pub fn stream_paused(&mut self) {
        if self.is_prompting_on_page() {
            self.leave_tek_with_prompt();
        }
    }

    pub(super) fn leave_tek_for_key(&mut self, stream_is_quiet: bool) {
        let is_between_vectors = self.tek.decoder.is_in_alpha_mode() || stream_is_quiet;
        if matches!(self.route, Route::Tek)
            && self.dialect() == Dialect::Hybrid
            && is_between_vectors
        {
            self.leave_tek_with_prompt();
        }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.config.emulation.dialect()
    }

    pub(super) fn enter_tek(&mut self, entry: Entry) {
        self.parser.reset();
        (self.route, self.tek.entry) = (Route::Tek, Some(entry));
        self.doubt_placement();
        if entry == Entry::NewPage {
            self.turn_page();
        }
    }

    /// Acts on a token of the text stream if it is, or may start, a way into Tek mode.
    pub(super) fn takes_to_tek(&mut self, token: Token) -> bool {
        let sequence = self.parser.sequence();
        match (token, sequence.intermediates(), sequence.final_byte) {
            _ if self.config.emulation == Emulation::Ansi => return false,
            (Token::EscapedControl(FF), ..) | (Token::Escape, b"", b'1') => {
                self.enter_tek(Entry::NewPage)
            }
            (Token::Control(GS), ..) if self.parser.is_idle() => {
                self.route = Route::AfterGs(Vec::new())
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

    fn leave_tek(&mut self) {
        self.continue_on_new_page();
        self.tek.decoder.suspend();
        (self.route, self.tek.in_gin, self.tek.interrupted) = (Route::Text, false, None);
    }

    /// Leaves on behalf of a program that never will, and brings its prompt along.
    fn leave_tek_with_prompt(&mut self) {
        let prompt = self.tek.decoder.take_prompt(self.pages.current_mut());
        self.withdraw_blank_page();
        self.leave_tek();
        self.print(prompt.as_bytes());
    }

    /// Once a program has used Tek mode it may come back with a short address, or with an escape
    /// sequence first. Before that, a GS in text is too likely to be noise.
    pub(super) fn feed_after_gs(&mut self, input: &mut &[u8]) {
        let Route::AfterGs(held) = &mut self.route else { return };
        let (byte, has_used_tek) = (input[0], self.tek.entry.is_some());
        let verdict = match byte & 0x7f {
            US if held.is_empty() => Plausibility::Address,
            ESC if held.is_empty() && has_used_tek => Plausibility::Address,
            _ => judge_address(&[held, &[byte][..]].concat(), has_used_tek),
        };
        match verdict {
            Plausibility::Unfinished => {
                held.push(byte);
                *input = &input[1..];
            }
            Plausibility::Address => {
                let start = [&[GS], &held[..]].concat();
                self.enter_tek(Entry::Other);
                self.feed_tek(&mut &start[..]);
            }
            Plausibility::NotAnAddress => self.reject_gs(),
        }
    }

    pub(super) fn reject_gs(&mut self) {
        if let Route::AfterGs(held) = std::mem::replace(&mut self.route, Route::Text) {
            // They may end in the middle of a character, so the text parser itself must read them.
            let mut rest = &held[..];
            while !rest.is_empty() {
                self.feed_text(&mut rest);
            }
        }
    }

    pub(super) fn feed_tek(&mut self, input: &mut &[u8]) {
        let before = self.pages.mark_count();
        let mut portion = &input[..input.len().min(PORTION)];
        let length = portion.len();
        let event = self.tek.decoder.feed(&mut portion, self.pages.surface_mut());
        *input = &input[length - portion.len()..];
        self.unpainted_work += self.pages.current().work_from(before.0)
            + self.pages.write_through().work_from(before.1);
        if self.pages.mark_count() != before {
            self.show_page();
        }
        match event {
            Some(Event::NewPage) => self.turn_page(),
            Some(Event::Leave) => self.leave_tek(),
            Some(Event::LeaveIfEnteredPlainly)
                if self.tek.entry == Some(Entry::NewPage) || self.dialect() == Dialect::Kermit =>
            {
                self.leave_tek();
            }
            Some(Event::Ansi(introducer)) => self.begin_tek_sequence(introducer),
            Some(Event::Bell) => self.screen.execute(Command::Host(Effect::Bell)),
            Some(Event::Gin) => self.start_gin(),
            Some(Event::CrosshairToBeam) => self.move_crosshair(self.tek.decoder.beam()),
            Some(Event::StatusRequest) => self.report_status(),
            Some(Event::Identify) => self.screen.reply(b"\x1b[?63;1;2;4;8;9;15c"),
            Some(Event::More) => self.ask_for_more(),
            Some(Event::LeaveIfEnteredPlainly) | None => {}
        }
    }

    fn ask_for_more(&mut self) {
        const SIGN: &str = "More >";
        let (pen, page) =
            (Pen { text: self.tek.decoder.pen().text, ..Pen::default() }, self.pages.current_mut());
        self.tek.more = Some(page.len());
        let at = |index: usize| {
            Point::new(pen.text.step(Point::PAGE_WIDTH, index as i32 - SIGN.len() as i32), 0)
        };
        let (low, high) = pen.text.cells(at(0), SIGN.len() as u16);
        page.draw(&pen.wiper(), Element::Rectangle(low, high));
        for (index, character) in
            SIGN.chars().enumerate().filter(|&(_, character)| character != ' ')
        {
            page.draw(&pen, Element::Glyph(at(index), character));
        }
        self.screen.execute(Command::Host(Effect::Bell));
        self.show_page();
    }

    fn turn_page(&mut self) {
        // Inline, the finished page stays until the next has a mark; a cover would go blank.
        self.ends_frame = !self.pages.current().is_blank() && !self.covers_screen();
        self.pages.turn();
        self.unpainted_work = 0;
        self.tek.decoder.start_page();
        (self.tek.in_gin, self.tek.more, self.tek.dots) = (false, None, Vec::new());
    }

    fn check_page_limits(&mut self) {
        if self.pages.current().has_overflowed() {
            self.limits.exceed(Limit::PageElements);
        }
        if self.pages.trim() {
            self.limits.exceed(Limit::PageHistory);
        }
    }

    /// What is shown on the current page besides its marks. An inline page of the text terminal
    /// has no cursor: the text's own is right below it.
    pub fn marker(&self) -> Option<Marker> {
        let decoder = &self.tek.decoder;
        let has_cursor =
            self.config.shows_tek_cursor && (self.dialect().is_tek_only() || self.covers_screen());
        match self.crosshair() {
            Some(at) => Some(Marker::Crosshair(at)),
            None if has_cursor
                && matches!(self.route, Route::Tek)
                && decoder.is_in_alpha_mode()
                && !self.awaits_key() =>
            {
                let (low, high) = decoder.pen().text.cells(decoder.beam(), 1);
                Some(Marker::Cursor(low, high))
            }
            None => None,
        }
    }

    /// Stops showing the crosshair and the cursor, for good.
    pub(super) fn hide_markers(&mut self) {
        (self.tek.in_gin, self.config.shows_tek_cursor) = (false, false);
    }
}
