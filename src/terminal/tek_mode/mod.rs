//! The Tek sub-mode: the ways in and out, and the decoder's events.

mod entry;
mod gin;
mod placement;
mod sequences;
mod sixel_on_page;
#[cfg(test)]
mod tests;

pub use entry::PossibleEntry;
pub use gin::Button;
pub use sixel_on_page::SixelOnPage;

use super::{Clue, Config, Limit, Route, Terminal};
use crate::ascii::CAN;
use crate::graphics::sixel::{Palette, Rules, kermit};
use crate::graphics::tek::{self, Dialect, Event, ReportForm};
use crate::picture::{Element, Ink, Pen, PictureId, Point};
use crate::vt::{Command, Effect, Erasure, Extent};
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

/// Something shown on the current page that is not part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Crosshair(Point),
    /// The box of the next character, by its lowest and highest corner.
    Cursor(Point, Point),
}

/// What the terminal keeps about Tek mode, whether or not it is in it.
#[derive(Clone)]
pub struct TekMode {
    decoder: tek::Decoder,
    /// How it was last entered, if it ever was.
    entry: Option<Entry>,
    placed: Option<Placed>,
    /// A page that has covered the screen and has no place among the text.
    unplaced: Option<PictureId>,
    crosshair: Point,
    /// Set while the program is asking for the crosshair.
    gin: Option<ReportForm>,
    /// The page has only lines of text so far, and is not shown in case they are a prompt.
    is_withheld: bool,
    /// The cursor's line holds text that xgterm would show in its status line.
    has_status_text: bool,
    /// Kermit's screen is full and waits for a key. The page had this many elements before it said so.
    more: Option<usize>,
    /// The colour of SGR, as the bits of an IBM PC colour.
    sgr_color: Option<u8>,
    /// Sixel's registers outlive the string here.
    palette: Palette,
    /// The colours that Sixel has left on Kermit's screen, for the next to be ORed with.
    dots: Vec<u16>,
    /// A Sixel string that an escape sequence has interrupted.
    interrupted: Option<Box<SixelOnPage>>,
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
        Self {
            decoder,
            entry: None,
            placed: None,
            unplaced: None,
            crosshair: Point::CENTRE,
            gin: None,
            is_withheld: false,
            has_status_text: false,
            more: None,
            sgr_color: None,
            palette: Self::first_palette(config),
            dots: Vec::new(),
            interrupted: None,
        }
    }

    fn first_palette(config: &Config) -> Palette {
        let is_kermit = config.emulation.dialect() == Dialect::Kermit;
        let mut palette = Palette::new(if is_kermit { Rules::Kermit } else { Rules::Page });
        palette.define(Palette::FOREGROUND, 2, kermit::to_percent(first_color(config)));
        if let Some(Ink::Rgb(color)) = config.background {
            palette.define(Palette::BACKGROUND, 2, kermit::to_percent(kermit::from_rgb(color)));
        }
        palette
    }

    pub fn decoder_mut(&mut self) -> &mut tek::Decoder {
        &mut self.decoder
    }

    pub fn without_parity(&self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().map(|&byte| self.decoder.without_parity(byte)).collect()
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
        matches!(self.route, Route::Tek | Route::TekSequence | Route::SixelOnPage(_))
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

    /// Answers `More >`, or gives up a ReGIS crosshair that holds the stream.
    pub fn continue_on_new_page(&mut self) {
        self.cancel_regis_input();
        if let Some(elements) = self.tek.more {
            self.change_page(|page| page.truncate(elements));
            self.turn_page();
        }
    }

    /// Whether [`Self::look_for_prompt`] would do anything.
    pub(super) fn may_be_prompting(&self) -> bool {
        self.tek.is_withheld || self.is_prompting_on_page()
    }

    fn is_prompting_on_page(&self) -> bool {
        matches!(self.route, Route::Tek)
            && self.dialect() == Dialect::Hybrid
            && self.tek.gin.is_none()
            && self.tek.decoder.is_prompting()
    }

    /// The child has gone quiet. If it is showing a prompt on the page, it is waiting for the user.
    pub(super) fn look_for_prompt(&mut self) {
        if self.is_prompting_on_page() {
            self.leave_tek_with_prompt();
        }
        self.show_withheld_page();
    }

    /// Moves a page that has nothing but lines of text to the text screen.
    pub fn take_text_off_page(&mut self) {
        if matches!(self.route, Route::Tek) && self.tek.decoder.has_only_talked() {
            self.leave_tek_with_prompt();
        }
    }

    /// Prepares for text mode, but leaves the decoder as it is. Returns the text that was moved
    /// off the page in case it was a prompt, and that may well have been a label.
    pub(super) fn interrupt_tek(&mut self) -> String {
        self.tek.gin = None;
        if !self.tek.is_in_alpha_mode() {
            self.show_withheld_page();
            return String::new();
        }
        let is_surely_prompt = self.tek.decoder.is_prompting();
        let moved = self.move_prompt_to_screen();
        if is_surely_prompt { String::new() } else { moved }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.config.emulation.dialect()
    }

    pub(super) fn leave_tek(&mut self) {
        self.continue_on_new_page();
        self.show_withheld_page();
        self.tek.decoder.suspend();
        self.route = Route::Text;
        self.tek.gin = None;
        self.tek.interrupted = None;
    }

    /// Leaves on behalf of a program that never will, and brings its prompt along.
    fn leave_tek_with_prompt(&mut self) {
        self.move_prompt_to_screen();
        self.leave_tek();
    }

    fn move_prompt_to_screen(&mut self) -> String {
        self.continue_on_new_page();
        let prompt = self.draw_on_page(|decoder, surface| decoder.take_prompt(&mut surface.page));
        self.withdraw_blank_page();
        self.show_withheld_page();
        self.print(prompt.as_bytes());
        prompt
    }

    fn cancel_tek(&mut self) {
        self.leave_tek();
        self.end_status_text();
        if self.dialect() == Dialect::Hybrid {
            self.route = Route::PossibleEntry(PossibleEntry::after(CAN));
        }
    }

    /// The line below the plot stands in for xgterm's status line, so each text replaces the last.
    fn begin_status_text(&mut self) {
        self.leave_tek();
        self.tek.decoder.keep_pen();
        if std::mem::replace(&mut self.tek.has_status_text, true) {
            self.screen.execute(Command::CarriageReturn);
            self.screen.execute(Command::EraseInLine(Extent::All, Erasure::Ordinary));
        }
    }

    fn end_status_text(&mut self) {
        if std::mem::take(&mut self.tek.has_status_text) {
            self.end_line();
        }
    }

    /// Leaves Tek mode, and removes what junk has drawn since `page` had so many `marks`.
    pub(super) fn take_back_marks(&mut self, page: PictureId, marks: usize) {
        self.continue_on_new_page();
        let kept = if page == self.pages().current_id() { marks } else { 0 };
        self.change_page(|page| page.truncate(kept));
        self.fade_write_through();
        self.withdraw_blank_page();
        if self.is_in_tek_mode() {
            self.leave_tek();
        }
    }

    pub(super) fn feed_tek(&mut self, input: &mut &[u8]) {
        let before = self.pages().mark_count();
        let mut portion = &input[..input.len().min(PORTION)];
        let length = portion.len();
        let event = self.draw_on_page(|decoder, surface| decoder.feed(&mut portion, surface));
        *input = &input[length - portion.len()..];
        self.note_sound_bytes(length - portion.len());
        let (page, write_through) = (self.pages().current(), self.pages().write_through());
        let work: u64 = page.work_from(before.0).chain(write_through.work_from(before.1)).sum();
        self.unpainted_work += work;
        if self.pages().mark_count() != before {
            self.tek.decoder.keep_pen();
            self.show_or_withhold_page();
        }
        match event {
            Some(Event::NewPage) => self.start_new_plot(),
            Some(Event::Cancel) => self.cancel_tek(),
            Some(Event::StatusText) => self.begin_status_text(),
            Some(Event::StrayControl(control)) => _ = self.note_clue(Clue::StrayControl(control)),
            Some(Event::Leave) => self.leave_tek(),
            Some(Event::LeaveIfEnteredPlainly)
                if self.tek.entry == Some(Entry::NewPage) || self.dialect() == Dialect::Kermit =>
            {
                self.leave_tek();
            }
            Some(Event::Ansi(introducer)) => self.begin_tek_sequence(introducer),
            Some(Event::Bell) => self.screen.execute(Command::Host(Effect::Bell)),
            Some(Event::Gin(form)) => self.start_gin(form),
            Some(Event::CrosshairToBeam) => self.move_crosshair(self.tek.decoder.beam()),
            Some(Event::StatusRequest) => self.report_status(),
            Some(Event::Answer(answer)) => self.screen.reply(answer),
            Some(Event::More) => self.ask_for_more(),
            Some(Event::LeaveIfEnteredPlainly) | None => {}
        }
    }

    fn ask_for_more(&mut self) {
        const SIGN: &str = "More >";
        let pen = Pen { text: self.tek.decoder.pen().text, ..Pen::default() };
        self.tek.more = Some(self.pages().current().len());
        let at = |index: usize| {
            Point::new(pen.text.step(Point::PAGE_WIDTH, index as i32 - SIGN.len() as i32), 0)
        };
        let (low, high) = pen.text.cells(at(0), SIGN.len() as u16);
        self.change_page(|page| {
            page.draw(&pen.wiper(), Element::Rectangle(low, high));
            for (index, character) in
                SIGN.chars().enumerate().filter(|&(_, character)| character != ' ')
            {
                page.draw(&pen, Element::Glyph(at(index), character));
            }
        });
        self.screen.execute(Command::Host(Effect::Bell));
        self.show_page();
    }

    fn turn_page(&mut self) {
        self.show_withheld_page();
        // Inline, the finished page stays until the next has a mark; a cover would go blank.
        self.ends_frame = !self.pages().current().is_blank() && !self.covers_screen();
        self.start_blank_page();
        self.unpainted_work = 0;
        self.tek.decoder.start_page();
        self.tek.gin = None;
        self.tek.more = None;
        self.tek.dots = Vec::new();
    }

    pub(super) fn check_page_limits(&mut self) {
        if self.pages().current().has_overflowed() {
            self.exceed(Limit::PageElements);
        }
        self.trim_pictures(self.pages().current_id());
    }

    /// What is shown on the current page besides its marks. An inline page of the text terminal
    /// has no cursor: the text's own is right below it.
    pub fn marker(&self) -> Option<Marker> {
        let decoder = &self.tek.decoder;
        let has_cursor =
            self.config.shows_tek_cursor && (self.dialect().is_tek_only() || self.covers_screen());
        match self.crosshair() {
            Some(at) => Some(Marker::Crosshair(at)),
            None if self.is_in_regis() => self.regis_cursor(),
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
        self.tek.gin = None;
        self.config.shows_tek_cursor = false;
    }
}
