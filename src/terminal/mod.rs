//! The whole emulated terminal: routes each byte to the text, Tek or Sixel decoder, and puts their
//! pictures among the text. It has no IO and no clock, so live use and files give the same result.

mod compositor;
mod config;
mod dos;
mod image;
mod limit;
mod macros;
mod pages;
mod printer;
mod registers;
mod tek_mode;
#[cfg(test)]
pub mod tests;

pub use compositor::{Compositor, Lattice, Marker, Strip, Version};
pub use config::{Config, Emulation, Terminator, View};
pub use limit::Limit;
pub use macros::Macro;
pub use pages::Pages;
pub use tek_mode::Button;

use crate::picture::{Bitmap, Pixel, PixelSize, Point};
use crate::sixel::Palette;
use crate::vt::{Cell, Command, Mode, Overflow, Parser, Printing, Query, Screen, Size, Token};
use image::{ImageEnd, IncomingImage};
use limit::Limits;
use tek_mode::{Entry, PageImage, TekMode};

/// So little after a picture, such as a newline and a prompt, belongs to the same frame.
const SHORT_TAIL: usize = 64;

/// Filling the page fifty times takes about a tenth of a second, during which no key is read.
const MAX_UNPAINTED_WORK: u64 = 50 * Point::PAGE_WIDTH as u64 * Point::PAGE_HEIGHT as u64;

/// Which decoder gets the next byte.
#[derive(Clone)]
enum Route {
    Text,
    /// A GS came in text mode, and then these bytes, which may be the start of an address.
    AfterGs(Vec<u8>),
    Tek,
    /// An ANSI sequence in Tek mode, which the text parser reads.
    TekSequence,
    Sixel(Box<IncomingImage>),
    /// Sixel in Tek mode.
    PageImage(Box<PageImage>),
    /// Printer controller mode, with what may be the start of its end.
    Printer(Vec<u8>),
    /// ANSI music, of which so many bytes have been skipped.
    Music(usize),
}

#[derive(Clone)]
pub struct Terminal {
    config: Config,
    route: Route,
    parser: Parser,
    screen: Screen,
    tek: TekMode,
    pages: Pages,
    /// Sixel's colours, for when images share them.
    registers: Palette,
    /// The last Sixel string only defined colours.
    registers_were_loaded: bool,
    /// A picture has just been completed.
    ends_frame: bool,
    /// What drawing the latest marks will cost. A few bytes can fill a whole page.
    unpainted_work: u64,
    has_had_image: bool,
    keeps_every_page: bool,
    /// How many bytes the latest image may take, if it is kept.
    image_room: Option<usize>,
    last_image: Option<Bitmap>,
    /// Set while the last thing done was to end an image.
    image_end: Option<ImageEnd>,
    called_macro: Option<Macro>,
    limits: Limits,
}

impl Terminal {
    pub fn new(size: Size, config: Config) -> Self {
        let mut terminal = Self {
            route: Route::Text,
            parser: Parser::default(),
            screen: Screen::new(size, config.screen_setup()),
            tek: TekMode::new(&config),
            pages: Pages::default(),
            registers: Palette::new(config.emulation.sixel_rules()),
            registers_were_loaded: false,
            ends_frame: false,
            unpainted_work: 0,
            has_had_image: false,
            keeps_every_page: false,
            image_room: None,
            last_image: None,
            image_end: None,
            called_macro: None,
            limits: Limits::default(),
            config,
        };
        terminal.pages.current_mut().set_background(terminal.config.background);
        terminal.set_cell_size(Screen::STANDARD_CELL);
        terminal.switch_on();
        terminal
    }

    /// A storage tube terminal has no text screen, and so no cursor there.
    fn switch_on(&mut self) {
        if self.dialect().is_tek_only() {
            self.start_in_tek_mode();
            self.screen.set_mode(Mode::CursorVisible, false);
        }
    }

    /// The size that the child is told.
    pub fn text_size(&self) -> Size {
        if self.dialect().is_tek_only() { Size::new(74, 35) } else { self.screen.size() }
    }

    /// For a stream that has no way in of its own.
    pub fn start_in_tek_mode(&mut self) {
        self.enter_tek(Entry::Other);
    }

    pub fn emulation(&self) -> Emulation {
        self.config.emulation
    }

    /// Gives each page a place of its own, where an animation would reuse one.
    pub fn keep_every_page(&mut self) {
        self.keeps_every_page = true;
    }

    /// Keeps the latest Sixel image whole, however little of it fits the screen. One that
    /// outgrows `room` bytes is broken off after that band.
    pub fn keep_last_image(&mut self, room: usize) {
        self.image_room = Some(room);
    }

    pub fn take_last_image(&mut self) -> Option<Bitmap> {
        self.last_image.take()
    }

    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    pub fn screen_mut(&mut self) -> &mut Screen {
        &mut self.screen
    }

    pub fn pages(&self) -> &Pages {
        &self.pages
    }

    /// The limits that have been passed for the first time since the last call.
    pub fn take_exceeded_limits(&mut self) -> Vec<Limit> {
        self.limits.take_new()
    }

    /// What a terminal's RESET key does.
    pub fn reset(&mut self) {
        self.screen.execute(Command::Reset);
        self.change_emulation(self.config.emulation);
    }

    /// Becomes another terminal. The text and the earlier pages stay.
    pub fn change_emulation(&mut self, emulation: Emulation) {
        self.finish();
        self.config.emulation = emulation;
        (self.route, self.parser, self.tek) =
            (Route::Text, Parser::default(), TekMode::new(&self.config));
        self.screen.change_setup(self.config.screen_setup());
        self.registers = Palette::new(emulation.sixel_rules());
        self.pages.turn();
        self.switch_on();
    }

    /// Shows a typed key, for a line that does not echo. Enter also starts a new line.
    pub fn echo(&mut self, key: &[u8]) {
        let key = match key {
            [line @ .., b'\r', b'\n'] | [line @ .., b'\r' | b'\n'] => &[line, b"\r\n"].concat()[..],
            b"\x7f" | b"\x08" if !self.is_in_tek_mode() => b"\x08 \x08",
            _ => key,
        };
        if matches!(self.route, Route::Tek) { self.feed(&mut &key[..]) } else { self.print(key) }
    }

    pub fn resize(&mut self, size: Size, cell_size: PixelSize, overflow: Overflow) {
        self.screen.resize(size, overflow);
        self.set_cell_size(cell_size);
        self.doubt_placement();
    }

    /// Unless the emulation has its own.
    pub fn set_cell_size(&mut self, cell_size: PixelSize) {
        self.screen.set_cell_size(self.config.emulation.fixed_cell().unwrap_or(cell_size));
    }

    /// About how much memory a clone comes to hold by itself.
    pub fn size_of_copy(&self) -> usize {
        let (size, cell) = (self.screen.size(), self.screen.cell_size());
        let pictures = self.screen.lines().filter(|line| {
            line.picture.as_ref().is_some_and(|picture| picture.page_slice().is_none())
        });
        let incoming = if matches!(self.route, Route::Sixel(_)) { size.rows } else { 0 };
        size.cols
            * (2 * size.rows * size_of::<Cell>()
                + (pictures.count() + incoming) * cell.area() * size_of::<Pixel>())
            + self.pages.size_of_copy()
    }

    /// Consumes `input`, but stops early when it [is backed up](Self::is_backed_up): paint it,
    /// then call again. It also stops while it [awaits a key](Self::awaits_key), and
    /// after each picture, which is the moment to paint a frame of an animation.
    pub fn feed(&mut self, input: &mut &[u8]) {
        (self.ends_frame, self.called_macro) = (false, None);
        while !(input.is_empty()
            || self.needs_attention()
            || self.ends_frame && input.len() > SHORT_TAIL)
        {
            match self.route {
                Route::Text => self.feed_text(input),
                Route::AfterGs(_) => self.feed_after_gs(input),
                Route::Tek => self.feed_tek(input),
                Route::TekSequence => self.feed_tek_sequence(input),
                Route::Sixel(_) => self.feed_image(input),
                Route::PageImage(_) => self.feed_page_image(input),
                Route::Printer(_) => self.feed_printer(input),
                Route::Music(_) => self.skip_music(input),
            }
        }
    }

    /// Whether something must be collected or answered before any more is fed.
    #[inline]
    pub fn needs_attention(&self) -> bool {
        self.is_backed_up() || self.awaits_key() || self.called_macro.is_some()
    }

    /// Whether so much is waiting that it should be painted before any more is fed.
    #[inline]
    pub fn is_backed_up(&self) -> bool {
        self.screen.is_backed_up() || self.unpainted_work > MAX_UNPAINTED_WORK
    }

    /// The page has been painted as it is now, or is not going to be.
    pub fn page_painted(&mut self) {
        self.unpainted_work = 0;
    }

    /// Feeds all of `input` where there is no host: what scrolls off, and any answer, is dropped.
    pub fn feed_unattended(&mut self, mut input: &[u8]) {
        while !input.is_empty() {
            self.feed(&mut input);
            self.continue_on_new_page();
            self.page_painted();
            self.screen.clear_departures();
            self.screen.take_effects();
            self.screen.take_print_orders();
            self.screen.take_replies();
        }
    }

    /// Whether the next byte would be text, and no part of a sequence or a picture.
    pub fn expects_text(&self) -> bool {
        match self.route {
            Route::Text => self.parser.is_idle(),
            Route::Tek => self.tek.is_in_alpha_mode(),
            _ => false,
        }
    }

    /// Whether there has been any picture.
    pub fn has_drawn(&self) -> bool {
        self.has_had_image || self.is_in_tek_mode() || self.pages.last_drawn_id().is_some()
    }

    /// Whether the child is in the middle of a picture.
    pub fn is_drawing(&self) -> bool {
        (self.is_in_tek_mode() || matches!(self.route, Route::Sixel(_))) && !self.ends_frame
    }

    /// Whether the last thing fed was the end of a picture.
    pub fn has_completed_picture(&self) -> bool {
        self.ends_frame
    }

    /// The stream has ended: shows whatever was waiting for more.
    pub fn finish(&mut self) {
        match self.route {
            Route::AfterGs(_) => self.reject_gs(),
            Route::Sixel(_) => self.end_image(),
            Route::PageImage(_) => self.end_page_image(),
            Route::Printer(_) => self.leave_printer(),
            Route::Music(_) => self.route = Route::Text,
            _ => {}
        }
    }

    /// The session is over: leaves the main screen as it should stay.
    pub fn close(&mut self) {
        self.finish();
        self.stream_paused();
        self.continue_on_new_page();
        self.fade_write_through();
        self.hide_markers();
        self.screen.leave_alternate_screen();
        self.place_last_cover();
        self.screen.remove_status_row();
        self.screen.step_below_pictures();
    }

    /// Goes to the next line, unless nothing is written on the cursor's.
    pub fn end_line(&mut self) {
        if self.screen.lines().nth(self.screen.cursor().row.0).is_some_and(|line| !line.is_empty())
        {
            self.screen.execute(Command::NextLine);
        }
    }

    /// Write-through drawing has been seen, and goes. Returns whether there was any.
    pub fn fade_write_through(&mut self) -> bool {
        let layer = &mut self.pages.surface_mut().write_through;
        let was_blank = layer.is_blank();
        layer.truncate(0);
        !was_blank
    }

    /// The user typed, and so expects to see text. `stream_is_quiet` says that the child has been
    /// silent for so long that whatever it was in the middle of will not be finished.
    pub fn key_typed(&mut self, stream_is_quiet: bool) {
        if stream_is_quiet {
            self.finish();
            self.parser.reset();
            if matches!(self.route, Route::TekSequence) {
                self.route = Route::Tek;
            }
        }
        self.leave_tek_for_key(stream_is_quiet);
    }

    fn feed_text(&mut self, input: &mut &[u8]) {
        self.parser.read_as(self.screen.reading());
        while let Some(token) = self.parser.next(input) {
            if let Token::Char(character) = token
                && self.image_end.is_none()
            {
                self.screen.execute(Command::Print(character));
                self.screen.print_more(|| self.parser.next_character(input));
            } else {
                self.text_token(token);
            }
            if matches!(token, Token::Escape | Token::Csi | Token::Dcs) {
                self.parser.read_as(self.screen.reading());
            }
            if !matches!(self.route, Route::Text)
                || self.screen.is_backed_up()
                || self.called_macro.is_some()
            {
                break;
            }
        }
    }

    #[inline]
    fn text_token(&mut self, token: Token) {
        match token {
            Token::Ascii(_) | Token::Char(_) => {}
            _ if self.config.emulation == Emulation::Ansi && self.dos_token(token) => return,
            Token::Csi => {
                self.called_macro = Macro::called_by(self.parser.sequence()).or(self.called_macro)
            }
            _ if self.config.enters_tek && self.takes_to_tek(token) => return,
            Token::Sixel => return self.begin_image(),
            // The ST of an image.
            Token::Escape if self.parser.sequence().final_byte == b'\\' => return,
            Token::StringTooLong => return self.limits.exceed(Limit::ControlString),
            _ => {}
        }
        let Some(command) = Command::decode(token, &self.parser) else { return };
        let enters_tek = matches!(command, Command::SetModes(list, true) if list.contains(Mode::Tektronix))
            && self.config.enters_tek;
        match command {
            Command::Printer(Printing::Controller) => {
                return self.route = Route::Printer(Vec::new());
            }
            Command::Report(Query::Graphics { item, action }) => {
                return self.report_graphics(item, action);
            }
            Command::Report(Query::ColorTable) => return self.report_color_table(),
            Command::RestoreColorTable(table) => {
                return Self::restore_color_table(&mut self.registers, table);
            }
            Command::Reset => self.registers = Palette::new(self.registers.rules()),
            _ => {}
        }
        if self.image_end.take().is_some_and(|end| end.needs_new_line(&command)) {
            self.screen.execute(Command::NextLine);
        }
        self.screen.execute(command);
        if enters_tek {
            self.enter_tek(Entry::by_mode(self.parser.sequence()));
        }
    }

    /// Passes text to the screen, without disturbing a sequence that the child is in the middle of.
    pub fn print(&mut self, mut text: &[u8]) {
        let mut parser = Parser::default();
        parser.read_as(self.screen.reading());
        while let Some(token) = parser.next(&mut text) {
            if let Some(command) = Command::decode(token, &parser) {
                self.screen.execute(command);
            }
        }
    }
}
