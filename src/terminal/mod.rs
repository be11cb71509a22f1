//! The whole emulated terminal: routes each byte to the text parser or a picture's decoder, and puts
//! the pictures among the text. It has no IO and no clock, so live use and files give the same result.

mod config;
mod dos;
mod event;
mod glow;
mod image;
mod interruption;
mod junk;
mod limit;
mod macros;
mod pages;
mod pause;
mod printer;
mod refusal;
mod regis_mode;
mod registers;
mod tek_mode;
#[cfg(test)]
pub mod tests;
mod wreckage;

pub use config::{Config, Emulation, Terminator, View};
pub use event::{Event, Painted};

pub use limit::Limit;
pub use macros::Macro;
pub use pages::Pages;
pub use pause::Pause;
pub use refusal::Refusal;
pub use tek_mode::{Button, Marker};

use std::collections::BTreeSet;

use crate::ascii::{NUL, is_stray_control};
use crate::graphics::iterm2;
use crate::graphics::sixel::Palette;
use crate::picture::{PictureId, PixelSize, Point, Store};
use crate::vt::{
    Cell, Command, HostTraits, Line, Mode, Overflow, Parser, Printing, Query, Screen, Size, Token,
};
use image::{DrawnCells, ImageEnd, ImageString, IncomingImage, Kitty, Parcels, Protocol, Spot};
use interruption::Interruption;
use junk::{Clue, Suspicion};
use pages::Tube;
use regis_mode::RegisMode;
use tek_mode::{Entry, PossibleEntry, SixelOnPage, TekMode};

/// So little after a picture, such as a newline and a prompt, belongs to the same frame.
const SHORT_TAIL: usize = 64;

/// Filling the page fifty times takes about a tenth of a second, during which no key is read.
const MAX_UNPAINTED_WORK: u64 = 50 * Point::PAGE_WIDTH as u64 * Point::PAGE_HEIGHT as u64;

/// Which decoder gets the next byte.
#[derive(Clone)]
enum Route {
    Text,
    PossibleEntry(PossibleEntry),
    Tek,
    /// An ANSI sequence in Tek mode, which the text parser reads.
    TekSequence,
    Sixel(Box<IncomingImage>),
    ImageString(ImageString),
    Regis,
    /// Sixel in Tek mode.
    SixelOnPage(Box<SixelOnPage>),
    /// Printer controller mode, with what may be the start of its end.
    Printer(Vec<u8>),
    /// ANSI music, of which so many bytes have been skipped.
    Music(usize),
    /// A binary file, with the sequence that is held back until it is known to be meant.
    Junk(Vec<u8>),
    Interrupted(Box<Interruption>),
}

#[derive(Clone)]
pub struct Terminal {
    config: Config,
    route: Route,
    parser: Parser,
    screen: Screen,
    tek: TekMode,
    /// From its first use.
    regis: Option<Box<RegisMode>>,
    pictures: Store,
    tube: Tube,
    /// For the theme that has one.
    glow: Option<Box<glow::Glow>>,
    kitty: Box<Kitty>,
    iterm2: iterm2::Decoder,
    parcels: Box<Parcels>,
    drawn_cells: DrawnCells,
    /// The pictures that have frames.
    animated: BTreeSet<PictureId>,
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
    /// For pages of Tek and of ReGIS, in place of three quarters of the screen.
    page_rows: Option<[usize; 2]>,
    keeps_every_image: bool,
    last_image: Option<(PictureId, Spot)>,
    /// Set while the last thing done was to end an image.
    image_end: Option<ImageEnd>,
    events: Vec<Event>,
    /// An event has come that must be dealt with before any more is fed.
    has_urgent_event: bool,
    refusals: Vec<Refusal>,
    exceeded_limits: Vec<Limit>,
    /// Set while the stream may be turning into junk.
    suspicion: Option<Suspicion>,
}

impl Terminal {
    pub fn new(size: Size, config: Config) -> Self {
        let mut pictures = Store::default();
        let mut terminal = Self {
            route: Route::Text,
            parser: Parser::default(),
            screen: Screen::new(size, config.screen_setup()),
            tek: TekMode::new(&config),
            regis: None,
            glow: config.glows.then(Box::default),
            tube: Tube::new(&mut pictures),
            pictures,
            kitty: Box::default(),
            iterm2: iterm2::Decoder::default(),
            parcels: Box::default(),
            drawn_cells: DrawnCells::default(),
            animated: BTreeSet::new(),
            refusals: Vec::new(),
            registers: Palette::new(config.emulation.sixel_rules()),
            registers_were_loaded: false,
            ends_frame: false,
            unpainted_work: 0,
            has_had_image: false,
            keeps_every_page: false,
            page_rows: None,
            keeps_every_image: false,
            last_image: None,
            image_end: None,
            events: Vec::new(),
            has_urgent_event: false,
            exceeded_limits: Vec::new(),
            suspicion: None,
            config,
        };
        terminal.reset_page_background();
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

    pub fn limit_page_rows(&mut self, tek: usize, regis: usize) {
        self.page_rows = Some([tek, regis]);
    }

    /// Keeps the frames of a video too. Once the store is full, later images are left out.
    pub fn keep_every_image(&mut self) {
        self.keeps_every_image = true;
    }

    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    pub fn screen_mut(&mut self) -> &mut Screen {
        &mut self.screen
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
        self.route = Route::Text;
        self.parser = Parser::default();
        self.screen.change_setup(self.config.screen_setup());
        self.registers = Palette::new(emulation.sixel_rules());
        self.reset_tek();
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
        self.recheck_placement();
        self.resolve_cells();
    }

    pub fn set_host_traits(&mut self, traits: HostTraits) {
        self.screen.set_host_traits(traits);
        self.resolve_cells();
    }

    /// Unless the emulation has its own.
    pub fn set_cell_size(&mut self, cell_size: PixelSize) {
        self.screen.set_cell_size(self.config.fixed_cell().unwrap_or(cell_size));
    }

    /// About how much memory a clone comes to hold by itself.
    pub fn size_of_copy(&self) -> usize {
        let size = self.screen.size();
        let latest = [Some(self.tube.page), self.pictures.latest()];
        let changing = latest.into_iter().flatten().filter_map(|id| self.pictures.get(id));
        2 * size.cols * size.rows * size_of::<Cell>()
            + changing.map(|picture| picture.memory_used()).sum::<usize>()
            + self.pictures.size_of_copy()
    }

    /// Consumes `input`, but stops early when it [is backed up](Self::is_backed_up): paint it,
    /// then call again. It also stops while it [awaits a key](Self::awaits_key), and
    /// after each picture, which is the moment to paint a frame of an animation.
    pub fn feed(&mut self, input: &mut &[u8]) {
        self.ends_frame = false;
        self.has_urgent_event = false;
        while !(input.is_empty()
            || self.needs_attention()
            || self.ends_frame && input.len() > SHORT_TAIL)
        {
            self.feed_route(input);
        }
        self.resolve_cells();
    }

    /// Feeds a few bytes that were held back, and so cannot be returned to the caller.
    fn feed_held(&mut self, mut held: &[u8]) {
        while !held.is_empty() {
            self.feed_route(&mut held);
        }
        self.resolve_cells();
    }

    /// Gives the lines the pictures that their cells call for.
    #[inline]
    fn resolve_cells(&mut self) {
        self.resolve_placeholders();
        self.resolve_drawn_cells();
    }

    #[inline]
    fn feed_route(&mut self, input: &mut &[u8]) {
        match self.route {
            Route::Text => self.feed_text(input),
            Route::PossibleEntry(_) => self.feed_possible_entry(input),
            Route::Tek => self.feed_tek(input),
            Route::TekSequence => self.feed_tek_sequence(input),
            Route::Sixel(_) => self.feed_image(input),
            Route::Regis => self.feed_regis(input),
            Route::ImageString(_) => self.feed_image_string(input),
            Route::SixelOnPage(_) => self.feed_sixel_on_page(input),
            Route::Printer(_) => self.feed_printer(input),
            Route::Music(_) => self.skip_music(input),
            Route::Junk(_) => self.feed_junk(input),
            Route::Interrupted(_) => self.feed_interrupted(input),
        }
    }

    /// Whether something must be collected or answered before any more is fed.
    #[inline]
    pub fn needs_attention(&self) -> bool {
        self.is_backed_up() || self.holds_stream() || self.has_urgent_event
    }

    /// Whether no more can be fed until the user has answered.
    #[inline]
    pub fn holds_stream(&self) -> bool {
        self.awaits_key() || self.awaits_regis_input()
    }

    /// Whether so much is waiting that it should be painted before any more is fed.
    #[inline]
    pub fn is_backed_up(&self) -> bool {
        self.screen.is_backed_up() || self.unpainted_work > MAX_UNPAINTED_WORK
    }

    /// Feeds all of `input` where there is no host: what scrolls off, and any answer, is dropped.
    pub fn feed_unattended(&mut self, input: &[u8]) {
        self.feed_watched(input, |_| {});
    }

    /// The same, but `watch` sees the lines that have left the screen before they are let go.
    pub fn feed_watched(&mut self, mut input: &[u8], mut watch: impl FnMut(&Self)) {
        while !input.is_empty() {
            self.feed(&mut input);
            self.continue_on_new_page();
            watch(self);
            self.acknowledge(Painted::ALL);
            self.take_events();
        }
    }

    /// Whether the next byte would be text, and no part of a sequence or a picture.
    pub fn expects_text(&self) -> bool {
        match &self.route {
            Route::PossibleEntry(entry) => entry.is_only_a_way_out(),
            Route::Junk(held) => held.is_empty(),
            Route::Interrupted(_) => true,
            Route::Text => self.parser.is_idle(),
            Route::Tek => self.tek.is_in_alpha_mode(),
            _ => false,
        }
    }

    /// Whether there has been any picture.
    pub fn has_drawn(&self) -> bool {
        self.has_had_image || self.is_in_tek_mode() || self.pages().last_drawn_id().is_some()
    }

    /// Whether the child is in the middle of a picture.
    pub fn is_drawing(&self) -> bool {
        (self.is_in_tek_mode() || matches!(self.route, Route::Sixel(_) | Route::Regis))
            && !self.ends_frame
    }

    /// Whether `picture` is a Sixel image that is still arriving.
    pub fn is_growing(&self, picture: PictureId) -> bool {
        matches!(self.route, Route::Sixel(_) | Route::Interrupted(_))
            && self.pictures.latest() == Some(picture)
    }

    /// Whether the last thing fed was the end of a picture.
    pub fn has_completed_picture(&self) -> bool {
        self.ends_frame
    }

    /// The stream has ended: shows whatever was waiting for more.
    pub fn finish(&mut self) {
        // What these hold back may start any of the others.
        match self.route {
            Route::Junk(_) => self.leave_junk(),
            Route::Interrupted(_) => self.abandon_picture(),
            _ => {}
        }
        match self.route {
            Route::PossibleEntry(_) => self.reject_entry(),
            Route::Sixel(_) => self.end_image(),
            Route::Regis => self.end_regis(),
            Route::ImageString(_) => self.abandon_image_string(),
            Route::SixelOnPage(_) => self.end_sixel_on_page(),
            Route::Printer(_) => self.leave_printer(),
            Route::Music(_) => self.route = Route::Text,
            _ => {}
        }
        self.show_withheld_page();
    }

    /// The session is over: leaves the main screen as it should stay.
    pub fn close(&mut self) {
        self.stream_paused(Pause::Prompt);
        self.finish();
        self.look_for_prompt();
        self.continue_on_new_page();
        self.fade_write_through();
        self.hide_markers();
        self.glow = None;
        // A file that ends in a full-screen program would show nothing.
        let is_shown = |id: &PictureId| {
            self.screen
                .lines()
                .flat_map(Line::all_slices)
                .any(|slice| slice.placement.picture == *id)
        };
        let stranded = self
            .pictures
            .latest()
            .filter(|id| self.keeps_every_page && self.screen.is_alternate() && is_shown(id));
        self.screen.leave_alternate_screen();
        if let Some(picture) = stranded.and_then(|id| self.pictures.share(id)) {
            self.show_raster(picture);
        }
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
        let layer = &mut self.tube.write_through;
        let was_blank = layer.is_blank();
        layer.truncate(0);
        !was_blank
    }

    fn feed_text(&mut self, input: &mut &[u8]) {
        self.parser.read_as(self.screen.reading());
        loop {
            if self.is_only_text() {
                self.screen.take_common_run(&mut self.parser, input);
                if self.screen.is_backed_up() {
                    break;
                }
            }
            let Some(token) = self.parser.next(input) else { break };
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
                || self.has_urgent_event
            {
                break;
            }
        }
    }

    /// Whether nothing here needs to see the common commands on their way to the screen.
    #[inline]
    fn is_only_text(&self) -> bool {
        self.suspicion.is_none()
            && self.image_end.is_none()
            && self.regis.is_none()
            && self.config.emulation != Emulation::Ansi
    }

    #[inline]
    fn text_token(&mut self, token: Token) {
        match token {
            Token::Ascii(text) => self.note_sound_bytes(text.len()),
            Token::Char(_) => {}
            Token::Invalid if self.note_clue(Clue::InvalidUtf8) => return,
            Token::Control(NUL) if self.note_clue(Clue::Nul) => return,
            Token::Control(control)
                if is_stray_control(control) && self.note_clue(Clue::StrayControl(control)) =>
            {
                return;
            }
            _ if self.config.emulation == Emulation::Ansi && self.dos_token(token) => return,
            Token::Csi => {
                self.note_control_sequence();
                if let Some(called) = Macro::called_by(self.parser.sequence()) {
                    self.emit(Event::MacroCalled(called));
                }
            }
            _ if self.config.enters_tek && self.takes_to_tek(token) => return,
            Token::Sixel => return self.begin_image(),
            Token::Regis => return self.begin_regis(),
            Token::KittyGraphics => return self.begin_image_string(Protocol::Kitty),
            Token::Iterm2 => return self.begin_image_string(Protocol::Iterm2),
            Token::Osc if self.take_parcel() => return,
            // The ST of an image.
            Token::Escape if self.parser.sequence().final_byte == b'\\' => return,
            Token::StringTooLong => return self.exceed(Limit::ControlString),
            _ => {}
        }
        let Some(command) = Command::decode(token, &self.parser) else { return };
        if self.regis.as_mut().is_some_and(|regis| regis.is_spoiled_by(&command, &mut self.screen))
        {
            return;
        }
        let is_reset = matches!(command, Command::Reset);
        let is_prompt = match &command {
            Command::SetModes(list, true) => list.contains(Mode::BracketedPaste),
            Command::Mark(text) => text.starts_with("133;A"),
            _ => matches!(command, Command::SoftReset),
        };
        let enters_tek = matches!(command, Command::SetModes(list, true) if list.contains(Mode::Tektronix))
            && self.config.enters_tek;
        match command {
            Command::Printer(Printing::Controller) => {
                return self.route = Route::Printer(Vec::new());
            }
            Command::Report(Query::Graphics { item, action }) => {
                return self.report_graphics(item, action);
            }
            Command::DefineButtons(definitions) => {
                let definitions = definitions.to_vec();
                return self.define_buttons(&definitions);
            }
            Command::Report(Query::ColorTable) => return self.report_color_table(),
            Command::RestoreColorTable(table) => {
                return Self::restore_color_table(&mut self.registers, table);
            }
            Command::Reset => self.registers = Palette::new(self.registers.rules()),
            _ => {}
        }
        match self.image_end {
            Some(end) if end.needs_new_line(&command) => {
                self.image_end = None;
                self.screen.execute(Command::NextLine);
            }
            Some(_) if !ImageEnd::outlasts(&command) => self.image_end = None,
            _ => {}
        }
        self.screen.execute(command);
        if enters_tek {
            self.enter_tek(Entry::by_mode(self.parser.sequence()));
        } else if is_reset {
            self.reset_tek();
            self.screen.erase_history_as_host_would();
        } else if is_prompt {
            self.forget_tek_program();
            self.forget_regis_program();
            self.forget_uploads();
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
