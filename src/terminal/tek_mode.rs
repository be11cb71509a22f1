//! Entering and leaving the Tek sub-mode, and giving its page a place among the text.

use super::{Limit, Route, Terminal};
use crate::ascii::{ESC, GS, US};
use crate::picture::{Ink, PageId, Point};
use crate::tek::{Event, Plausibility, judge_address};
use crate::vt::{Color, Command, Mode, Rendition, Size, Stamp, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// `ESC FF` or `ESC 1`.
    NewPage,
    /// `CSI ? 38 h`.
    DecMode,
    BareGs,
}

/// The latest place that a page was given.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    stamp: Stamp,
    page: PageId,
    /// The screen's count of printed text at the time, to tell whether any came since.
    print_count: u64,
    /// The text screen has not moved since this place was last found whole.
    checked: bool,
}

impl Terminal {
    pub(super) fn enter_tek(&mut self, entry: Entry) {
        self.parser.reset();
        (self.route, self.entry) = (Route::Tek, Some(entry));
        self.doubt_placement();
        if entry == Entry::NewPage {
            self.turn_page();
        }
    }

    fn leave_tek(&mut self) {
        self.tek.suspend();
        self.route = Route::Text;
    }

    /// Leaves on behalf of a program that never will, and brings its prompt along.
    pub(super) fn leave_tek_with_prompt(&mut self) {
        let prompt = self.tek.take_prompt(self.pages.current_mut());
        let page = self.pages.current_id();
        if self.pages.current().is_blank()
            && let Some(placed) = self.placed.take_if(|placed| placed.page == page)
        {
            self.screen.withdraw_page(placed.stamp);
        }
        self.leave_tek();
        self.print(prompt.as_bytes());
    }

    /// Once a program has used Tek mode it may come back with a short address, or with an escape
    /// sequence first. Before that, a GS in text is too likely to be noise.
    pub(super) fn feed_after_gs(&mut self, input: &mut &[u8]) {
        let Route::AfterGs(held) = &mut self.route else { return };
        let (byte, has_used_tek) = (input[0], self.entry.is_some());
        let verdict = match byte {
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
                self.enter_tek(Entry::BareGs);
                self.feed_tek(&mut &start[..]);
            }
            Plausibility::NotAnAddress => self.reject_gs(),
        }
    }

    pub(super) fn reject_gs(&mut self) {
        if let Route::AfterGs(held) = std::mem::replace(&mut self.route, Route::Text) {
            self.print(&held);
        }
    }

    pub(super) fn feed_tek(&mut self, input: &mut &[u8]) {
        let before = self.pages.current().len();
        let event = self.tek.feed(input, self.pages.current_mut());
        if self.pages.current().len() > before {
            self.show_page();
        }
        match event {
            Some(Event::NewPage) => self.turn_page(),
            Some(Event::Leave) => self.leave_tek(),
            Some(Event::LeaveIfEnteredPlainly) if self.entry == Some(Entry::NewPage) => {
                self.leave_tek()
            }
            Some(Event::AnsiEscape) => {
                self.parser.begin_escape();
                self.route = Route::TekSequence;
            }
            Some(Event::Bell) => self.screen.execute(Command::Bell),
            Some(Event::PageFull) => self.limits.exceed(Limit::PageElements),
            Some(Event::LeaveIfEnteredPlainly) | None => {}
        }
    }

    pub(super) fn feed_tek_sequence(&mut self, input: &mut &[u8]) {
        // A Tek command cuts a broken sequence short, so that drawing resynchronises.
        if (0x1c..=0x1f).contains(&input[0]) {
            self.parser.reset();
            return self.route = Route::Tek;
        }
        let mut byte = &input[..1];
        let token = self.parser.step(&mut byte);
        *input = &input[1 - byte.len()..];
        if self.parser.is_idle() {
            self.route = Route::Tek;
        }
        match token {
            None | Some(Token::Control(_)) => {}
            Some(Token::EscapedControl(byte)) => {
                self.parser.reset();
                self.route = Route::Tek;
                self.feed_tek(&mut &[ESC, byte][..]);
            }
            Some(token) => self.tek_sequence(token),
        }
    }

    /// Whatever Tek mode does not define can only have come from a text program.
    fn tek_sequence(&mut self, token: Token) {
        match Command::decode(token, &self.parser) {
            Some(Command::Renditions(sequence)) => {
                let renditions: Vec<_> = Rendition::all_in(sequence).collect();
                renditions.into_iter().for_each(|rendition| self.tek_rendition(rendition));
            }
            Some(Command::SetModes(list, true)) if list.contains(Mode::Tektronix) => {
                self.entry = Some(Entry::DecMode);
            }
            Some(Command::SetModes(list, false)) if list.contains(Mode::Tektronix) => {
                self.leave_tek()
            }
            _ => {
                self.leave_tek_with_prompt();
                self.text_token(token);
            }
        }
    }

    /// A reset keeps the background, and only a blank page can be given one.
    fn tek_rendition(&mut self, rendition: Rendition) {
        let ink = |color: Color| color.index().map(Ink::Indexed).or(color.rgb().map(Ink::Rgb));
        match rendition {
            Rendition::Reset => self.tek.set_ink(Ink::Foreground),
            Rendition::Foreground(color) => self.tek.set_ink(ink(color).unwrap_or_default()),
            Rendition::Background(color) if self.pages.current().is_blank() => {
                self.pages.current_mut().set_background(ink(color));
            }
            _ => {}
        }
    }

    fn turn_page(&mut self) {
        self.pages.turn();
        self.tek.start_page();
    }

    pub(super) fn doubt_placement(&mut self) {
        if let Some(placed) = &mut self.placed {
            placed.checked = false;
        }
    }

    /// The page has new marks. It stays where it is, or takes over the last page's place if no
    /// text came between, or else gets lines of its own at the cursor.
    fn show_page(&mut self) {
        if self.pages.trim() {
            self.limits.exceed(Limit::PageHistory);
        }
        let (page, print_count) = (self.pages.current_id(), self.screen.print_count());
        let usable = self.placed.filter(|placed| {
            (placed.page == page || placed.print_count == print_count)
                && (placed.checked || self.screen.shows_whole_page(placed.stamp))
        });
        let stamp = usable.map_or_else(Stamp::fresh, |placed| placed.stamp);
        match usable {
            Some(placed) if placed.page == page => {}
            Some(_) => self.screen.replace_page(stamp, page),
            None => self.screen.place_page(page, self.inline_size(), stamp),
        }
        let print_count = usable.map_or(print_count, |placed| placed.print_count);
        self.placed = Some(Placed { stamp, page, print_count, checked: true });
    }

    /// Up to three quarters of the screen's height, in the page's proportions.
    fn inline_size(&self) -> Size {
        let (size, cell) = (self.screen.size(), self.screen.cell_size());
        let cols_per_row = Point::PAGE_ASPECT * cell.height as f32 / cell.width as f32;
        let rows = (size.rows * 3 / 4)
            .min(self.screen.scrolling_rows() - 1)
            .min((size.cols as f32 / cols_per_row).round() as usize)
            .max(1);
        Size::new(((rows as f32 * cols_per_row).ceil() as usize).min(size.cols), rows)
    }
}
