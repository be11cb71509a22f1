//! `S`: erasing, the colour map, addressing, scrolling and the two pages.

use std::time::Duration;

use super::{Error, Event, Interpreter};
use crate::graphics::regis::addressing::Addressing;
use crate::graphics::regis::options::{Arguments, Position, Term};
use crate::graphics::regis::plane;
use crate::graphics::regis::writing::{color_in, entry_in};
use crate::picture::regis_page::ALL_PLANES;
use crate::picture::{Drawing, Ink, PageKind, Rgb};

const TICK: Duration = Duration::from_micros(16_667);
const MAX_TICKS: i32 = 300;
/// Scrolling moves every element. It may move so many, and more for each byte of the stream.
const MAX_SCROLLED: usize = 20_000_000;
const SCROLLED_PER_BYTE: usize = 500;
/// What a macrograph is charged for a new page or a wait: the area of the page.
const PAGE_WORK: u64 = 4000 * 2400;

impl Interpreter {
    pub fn blank_page(&self) -> Drawing {
        let mut page = Drawing::of_kind(PageKind::Regis);
        page.set_background(Some(Ink::Entry(self.background)));
        define_colors(self.colors, &mut page);
        page
    }

    pub fn adopt_page(&mut self, page: &Drawing) {
        self.varying_planes =
            if page.is_blank() && self.hidden_page.is_blank() { 0 } else { ALL_PLANES };
        self.line_pen = None;
    }

    pub fn colors(&self) -> [Rgb; 16] {
        self.colors
    }

    pub fn set_colors(&mut self, colors: [Rgb; 16], page: &mut Drawing) {
        self.colors = colors;
        define_colors(colors, page);
        define_colors(colors, &mut self.hidden_page);
    }

    /// So many bytes of the stream have been taken.
    #[inline]
    pub fn earn(&mut self, bytes: usize) {
        self.work = 0;
        self.scrolled = self.scrolled.saturating_sub(bytes * SCROLLED_PER_BYTE);
    }

    pub(super) fn set_screen_option(
        &mut self,
        option: u8,
        arguments: Arguments,
        page: &mut Drawing,
    ) {
        match (option, arguments.whole_number()) {
            (b'A', _) => self.set_addressing(arguments),
            (b'E', _) => self.erase(page),
            (b'I', _) => {
                self.background = entry_in(arguments, &self.colors).unwrap_or(self.background);
                self.line_pen = None;
            }
            (b'M', _) => self.map_colors(arguments, page),
            (b'P', Some(number)) if self.shown_page != (number == 1) => {
                self.shown_page = number == 1;
                self.hidden_page = page.exchange(std::mem::take(&mut self.hidden_page));
            }
            (b'T', Some(ticks @ 1..)) => {
                self.work += PAGE_WORK;
                self.events.push_back(Event::Wait(TICK * ticks.min(MAX_TICKS) as u32));
            }
            (b'C', Some(number)) => self.shows_cursor = number != 0,
            (b'H', _) if arguments.positions().count() > 2 => self.error = Error::TOO_MANY_CORNERS,
            _ => {}
        }
    }

    /// `position` is counted from the top left corner, and becomes that.
    pub(super) fn scroll(&mut self, position: Position, shown: &mut Drawing) {
        let corner = self.addressing.to_user((0.0, 0.0));
        let (x, y) =
            self.addressing.to_pixels((position.x.from(corner.0), position.y.from(corner.1)));
        if self.scrolled > MAX_SCROLLED {
            return self.events.push_back(Event::LimitExceeded);
        }
        self.scrolled += shown.memory_used() / 10;
        if shown.background() != Some(Ink::Entry(self.background)) {
            self.varying_planes = ALL_PLANES;
            self.line_pen = None;
        }
        plane::scroll(shown, (x.round(), y.round()), self.background);
    }

    fn set_addressing(&mut self, arguments: Arguments) {
        let corners: Vec<_> =
            arguments.positions().map(|corner| corner.numbers((0.0, 0.0))).collect();
        if let [top_left, bottom_right] = corners[..]
            && let Some(addressing) = Addressing::new(top_left, bottom_right)
        {
            self.at = addressing.to_user(self.pixel());
            self.addressing = addressing;
        }
    }

    fn erase(&mut self, shown: &mut Drawing) {
        let blank = self.blank_page();
        if self.drawn_page == self.shown_page {
            self.events.push_back(Event::Erased(Box::new(shown.exchange(blank))));
        } else {
            self.hidden_page = blank;
        }
        self.work += PAGE_WORK;
        self.writing.shading = None;
        self.stack.clear();
        self.adopt_page(shown);
    }

    /// Each entry's number is followed by its colours.
    fn map_colors(&mut self, arguments: Arguments, page: &mut Drawing) {
        let mut colors = self.colors;
        for definition in
            arguments.0.chunk_by(|_, next| !matches!(next, Term::Number(..))).map(Arguments)
        {
            if let Some((entry @ 0..16, color)) =
                definition.whole_number().zip(color_in(definition))
            {
                colors[entry as usize] = color;
            }
        }
        self.set_colors(colors, page);
    }
}

fn define_colors(colors: [Rgb; 16], page: &mut Drawing) {
    (0..).zip(colors).for_each(|(entry, color)| page.define_entry(entry, Ink::Rgb(color)));
}
