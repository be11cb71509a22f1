//! ReGIS strings, and the page that they draw on. That is a page like Tek's, in the same history.

mod input;
mod manners;
mod vt340;

use super::junk::Clue;
use super::{Emulation, Event, Limit, Marker, Route, Terminal};
use crate::graphics::regis::{self, InputMode};
use crate::graphics::sixel::{Palette, Rules};
use crate::picture::{Drawing, PageKind, Point, Rgb};
use crate::vt::Encoding;
use vt340::Underlay;

/// Half the side of the output cursor, in Tek units.
const CURSOR_REACH: u16 = 50;

#[derive(Clone)]
pub struct RegisMode {
    decoder: regis::Decoder,
    crosshair: Point,
    /// The stream waits for a key or a click.
    awaits_input: bool,
    /// What the three buttons send, if the child has been allowed to say.
    buttons: [Option<Vec<u8>>; 3],
    /// The child has fallen silent inside a string.
    shows_cursor: bool,
    /// The screen's count of printed text at the latest drawing, until its program has gone.
    drawn_at: Option<u64>,
    /// Text has followed the drawing, and then a clearing that was skipped.
    owes_clearing: bool,
    /// A shell has shown its prompt since the last string.
    follows_prompt: bool,
    underlay: Underlay,
}

impl RegisMode {
    fn new() -> Self {
        Self {
            decoder: regis::Decoder::new(initial_colors()),
            crosshair: Point::CENTRE,
            awaits_input: false,
            buttons: Default::default(),
            shows_cursor: false,
            drawn_at: None,
            owes_clearing: false,
            follows_prompt: false,
            underlay: Underlay::default(),
        }
    }
}

fn initial_colors() -> [Rgb; 16] {
    Palette::new(Rules::Vt340).first_sixteen()
}

impl Terminal {
    pub fn is_in_regis(&self) -> bool {
        matches!(self.route, Route::Regis)
    }

    /// Whether the latest page is a VT340's, and so is one picture with the text.
    pub fn has_page_under_text(&self) -> bool {
        self.is_hardware()
            && self.regis.as_ref().is_some_and(|regis| regis.underlay.is_on(&self.screen))
    }

    pub(super) fn begin_regis(&mut self) {
        self.greet_regis_program();
        self.regis_mut().owes_clearing = false;
        let restarts = self.parser.sequence().selector(0) % 2 == 1;
        let (is_utf8, tells_text) =
            (self.screen.encoding() == Encoding::Utf8, self.config.regis_tells_text);
        self.regis_mut().decoder.begin_string(restarts, is_utf8, tells_text);
        self.route = Route::Regis;
        self.image_end = None;
        self.recheck_placement();
        if self.pages().current().kind() != PageKind::Regis {
            self.start_regis_page();
        }
        if self.is_hardware() {
            self.share_colors_with_regis();
            self.absorb_text();
        }
    }

    pub(super) fn feed_regis(&mut self, input: &mut &[u8]) {
        let (before, length) = (self.page_state(), input.len());
        let mut event = self.draw_regis(|decoder, page| decoder.feed(input, page));
        self.regis_mut().shows_cursor = false;
        self.note_sound_bytes(length - input.len());
        if self.is_hardware() {
            let colors = self.regis_mut().decoder.colors();
            self.registers.set_first_sixteen(colors);
        }
        if !matches!(event, Some(regis::Event::Erased(_))) && self.page_state() != before {
            self.regis_page_changed(before);
        }
        while let Some(next) = event {
            self.obey_regis(next, before);
            event = self.regis_mut().decoder.take_event();
        }
    }

    pub(super) fn end_regis(&mut self) {
        self.route = Route::Text;
        self.parser.reset();
        self.cancel_regis_input();
        self.regis_mut().decoder.end_string();
    }

    /// Tek is about to draw, or the terminal to be reset.
    pub(super) fn leave_regis_page(&mut self) {
        if self.pages().current().kind() == PageKind::Regis {
            self.drop_page_of_only_text();
            self.start_page(Drawing::default());
            self.reset_page_background();
        }
    }

    pub(super) fn show_regis_cursor(&mut self) {
        self.regis_mut().shows_cursor = true;
    }

    /// PGPLOT lets the user steer this one.
    pub(super) fn regis_cursor(&self) -> Option<Marker> {
        let regis = self
            .regis
            .as_ref()
            .filter(|regis| regis.shows_cursor && regis.decoder.shows_cursor())?;
        let Point { x, y } = regis.decoder.position();
        let low = Point::new(x.saturating_sub(CURSOR_REACH), y - CURSOR_REACH);
        Some(Marker::Cursor(low, Point::new(x + CURSOR_REACH, y + CURSOR_REACH)))
    }

    /// A VT340 has one colour map for ReGIS, Sixel and text.
    pub(super) fn share_colors_with_regis(&mut self) {
        if self.is_hardware() && self.pages().current().kind() == PageKind::Regis {
            let colors = self.registers.first_sixteen();
            self.draw_regis(|decoder, page| decoder.set_colors(colors, page));
        }
    }

    fn obey_regis(&mut self, event: regis::Event, before: (usize, u32)) {
        match event {
            regis::Event::Ended => self.end_regis(),
            regis::Event::Erased(old) => self.turn_regis_page(*old, before),
            regis::Event::Reply(reply) => {
                self.send_regis_report(reply, false);
                if self.regis_mut().decoder.input_mode() == InputMode::Multiple {
                    self.show_regis_page();
                }
            }
            regis::Event::InputWanted => self.start_regis_input(),
            regis::Event::Wait(time) => self.emit(Event::Wait(time)),
            regis::Event::LimitExceeded => self.exceed(Limit::Regis),
            regis::Event::StrayControl(control) => _ = self.note_clue(Clue::StrayControl(control)),
        }
    }

    /// The current page has been exchanged for a blank one. `old` goes back, to stay in the history.
    fn turn_regis_page(&mut self, old: Drawing, before: (usize, u32)) {
        let has_grown = old.len() > before.0;
        let blank = self.change_page(|page| page.exchange(old));
        if has_grown {
            self.show_regis_page();
        }
        self.drop_page_of_only_text();
        self.ends_frame =
            !self.pages().current().is_blank() && !self.covers_screen() && !self.is_hardware();
        self.start_page(blank);
        self.unpainted_work = 0;
        if self.is_hardware() {
            self.erase_text_for_regis();
        }
    }

    fn regis_page_changed(&mut self, (length, edition): (usize, u32)) {
        let page = self.pages().current();
        let has_only_grown = page.edition() == edition;
        self.unpainted_work += page.work_from(length).sum::<u64>();
        let (is_blank, has_grown) =
            (self.pages().current().is_blank(), self.pages().current().len() != length);
        if self.is_hardware() {
            self.cover_text_under_marks(length);
        }
        // New colours alone bring back no page that has scrolled away.
        if !is_blank && (has_only_grown || has_grown) {
            self.show_regis_page();
        }
    }

    fn show_regis_page(&mut self) {
        if self.is_hardware() {
            self.check_page_limits();
            return self.lay_page_under_text(true);
        }
        self.make_way_for_regis();
        self.show_page();
        self.regis_mut().drawn_at = Some(self.screen.print_count());
    }

    fn start_regis_page(&mut self) {
        let blank = self.regis_mut().decoder.blank_page();
        self.start_page(blank);
        self.draw_regis(|decoder, page| decoder.adopt_page(page));
        self.regis_mut().underlay = Underlay::default();
    }

    fn draw_regis<T>(&mut self, draw: impl FnOnce(&mut regis::Decoder, &mut Drawing) -> T) -> T {
        let mut regis = self.regis.take().unwrap_or_else(|| Box::new(RegisMode::new()));
        let result = self.change_page(|page| draw(&mut regis.decoder, page));
        self.regis = Some(regis);
        result
    }

    fn regis_mut(&mut self) -> &mut RegisMode {
        self.regis.get_or_insert_with(|| Box::new(RegisMode::new()))
    }

    fn page_state(&self) -> (usize, u32) {
        (self.pages().current().len(), self.pages().current().edition())
    }

    fn is_hardware(&self) -> bool {
        self.emulation() == Emulation::Vt340
    }
}
