//! The whole emulated terminal: routes each byte to the text, Tek or Sixel decoder, and puts their
//! pictures among the text. It has no IO and no clock, so live use and files give the same result.

mod compositor;
mod image;
mod limit;
mod pages;
mod tek_mode;
#[cfg(test)]
pub mod tests;

pub use compositor::{Compositor, Strip, Version};
pub use limit::Limit;
pub use pages::Pages;

use crate::ascii::{FF, GS};
use crate::picture::{Bitmap, PixelSize};
use crate::tek;
use crate::vt::{Command, Mode, Parser, Screen, Size, Token};
use image::IncomingImage;
use limit::Limits;
use tek_mode::{Entry, Placed};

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
}

#[derive(Clone)]
pub struct Terminal {
    route: Route,
    parser: Parser,
    screen: Screen,
    tek: tek::Decoder,
    /// How Tek mode was last entered, if it ever was.
    entry: Option<Entry>,
    pages: Pages,
    placed: Option<Placed>,
    keeps_last_image: bool,
    last_image: Option<Bitmap>,
    /// The last thing done was to end an image, so the cursor is still on it.
    just_drew_image: bool,
    limits: Limits,
}

impl Terminal {
    pub fn new(size: Size) -> Self {
        Self {
            route: Route::Text,
            parser: Parser::default(),
            screen: Screen::new(size),
            tek: tek::Decoder::default(),
            entry: None,
            pages: Pages::default(),
            placed: None,
            keeps_last_image: false,
            last_image: None,
            just_drew_image: false,
            limits: Limits::default(),
        }
    }

    /// Keeps the latest Sixel image whole, however little of it fits the screen.
    pub fn keep_last_image(&mut self) {
        self.keeps_last_image = true;
    }

    pub fn last_image(&self) -> Option<&Bitmap> {
        self.last_image.as_ref()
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

    pub fn resize(&mut self, size: Size, cell_size: PixelSize) {
        self.screen.resize(size);
        self.screen.set_cell_size(cell_size);
        self.doubt_placement();
    }

    /// Consumes `input`, but stops early when the screen is backed up: collect its departures
    /// and effects, then call again.
    pub fn feed(&mut self, input: &mut &[u8]) {
        while !input.is_empty() && !self.screen.is_backed_up() {
            match self.route {
                Route::Text => self.feed_text(input),
                Route::AfterGs(_) => self.feed_after_gs(input),
                Route::Tek => self.feed_tek(input),
                Route::TekSequence => self.feed_tek_sequence(input),
                Route::Sixel(_) => self.feed_image(input),
            }
        }
    }

    /// Feeds all of `input` where there is no host: what scrolls off, and any answer, is dropped.
    pub fn feed_unattended(&mut self, mut input: &[u8]) {
        while !input.is_empty() {
            self.feed(&mut input);
            self.screen.clear_departures();
            self.screen.take_effects();
            self.screen.take_replies();
        }
    }

    /// Whether the child is in the middle of a picture.
    pub fn is_drawing(&self) -> bool {
        matches!(self.route, Route::Tek | Route::TekSequence | Route::Sixel(_))
    }

    /// The stream has ended: shows whatever was waiting for more.
    pub fn finish(&mut self) {
        match self.route {
            Route::AfterGs(_) => self.reject_gs(),
            Route::Sixel(_) => self.end_image(),
            _ => {}
        }
    }

    /// The user typed, and so expects to see text. `stream_is_quiet` says that the child has been
    /// silent for so long that whatever it was in the middle of will not be finished.
    pub fn key_typed(&mut self, stream_is_quiet: bool) {
        if stream_is_quiet {
            self.finish();
        }
        if matches!(self.route, Route::Tek) && (self.tek.is_in_alpha_mode() || stream_is_quiet) {
            self.leave_tek_with_prompt();
        }
    }

    fn feed_text(&mut self, input: &mut &[u8]) {
        while let Some(token) = self.parser.next(input) {
            self.text_token(token);
            if !matches!(self.route, Route::Text) || self.screen.is_backed_up() {
                break;
            }
        }
    }

    #[inline]
    fn text_token(&mut self, token: Token) {
        let sequence = self.parser.sequence();
        match token {
            Token::EscapedControl(FF) => return self.enter_tek(Entry::NewPage),
            Token::Escape if sequence.final_byte == b'1' && sequence.intermediates().is_empty() => {
                return self.enter_tek(Entry::NewPage);
            }
            Token::Control(GS) if self.parser.is_idle() => {
                return self.route = Route::AfterGs(Vec::new());
            }
            Token::Sixel => return self.begin_image(),
            Token::StringTooLong => return self.limits.exceed(Limit::ControlString),
            _ => {}
        }
        let Some(command) = Command::decode(token, &self.parser) else { return };
        let sets = |mode| matches!(command, Command::SetModes(list, true) if list.contains(mode));
        let enters_tek = sets(Mode::Tektronix);
        // Most image tools end without a newline. A line editor announces its prompt with this
        // mode, and would otherwise write it over the image's last line.
        if std::mem::take(&mut self.just_drew_image) && sets(Mode::BracketedPaste) {
            self.screen.execute(Command::NextLine);
        }
        self.screen.execute(command);
        if enters_tek {
            self.enter_tek(Entry::DecMode);
        }
    }

    /// Passes bytes that hold no escape sequence to the text screen.
    fn print(&mut self, mut text: &[u8]) {
        let mut parser = Parser::default();
        while let Some(token) = parser.next(&mut text) {
            if let Some(command) = Command::decode(token, &parser) {
                self.screen.execute(command);
            }
        }
    }
}
