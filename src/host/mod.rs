//! The user's real terminal: finding out what it can do, reading its keys and painting on it.

mod event;
mod graphics;
mod input;
mod output;
mod overlay;
mod painter;
mod probe;
mod reply;
#[cfg(test)]
mod tests;
mod transcript;
mod tty;

pub use event::{Key, Keystroke, Mouse, MouseAction};
pub use graphics::Graphics;
pub use graphics::sixel::encode as encode_sixel;
pub use input::Input;
pub use output::Load;
pub use overlay::Overlay;

use std::io;
use std::os::fd::BorrowedFd;
use std::time::{Duration, Instant};

use rustix::termios::Termios;

use crate::picture::{PixelSize, Theme};
use crate::terminal::{Lattice, Terminal};
use crate::vt::{Position, Size};
use input::InputDecoder;
use output::Output;
use painter::Painter;
use probe::Probe;
use transcript::Transcript;
use tty::Tty;

/// How long a host that has stopped reading can delay our exit.
const FAREWELL_PATIENCE: Duration = Duration::from_secs(1);

/// What the user chose instead of what the host would suggest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Preferences {
    pub graphics: Option<Graphics>,
    pub theme: Option<Theme>,
}

/// Why a frame is painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// The child has paused.
    Settled,
    /// The main screen's lines cannot wait, even if something covers them.
    Flush,
}

enum Presenter {
    Painter(Box<Painter>),
    /// Standard output is not a terminal.
    Transcript(Box<Transcript>),
}

/// Dropping it puts the terminal back as it was, however the program ends.
pub struct Host {
    preferences: Preferences,
    presenter: Presenter,
    probe: Probe,
    decoder: InputDecoder,
    output: Output,
    tty: Tty,
}

impl Host {
    pub fn open(preferences: Preferences) -> io::Result<Self> {
        let tty = Tty::open()?;
        let mut probe = Probe::default();
        let mut output = Output::start()?;
        if tty.is_raw() {
            output.send(probe.first_round());
        }
        let outlet = probe.facts().outlet(preferences, tty.window());
        let presenter = match tty.is_display() || outlet.graphics.is_pixels() {
            true => Presenter::Painter(Box::new(Painter::new(tty.window().size, outlet))),
            false => Presenter::Transcript(Box::new(Transcript::new(outlet))),
        };
        Ok(Self { preferences, presenter, probe, decoder: InputDecoder::default(), output, tty })
    }

    pub fn tty(&mut self) -> &mut Tty {
        &mut self.tty
    }

    pub fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    pub fn output_wake_up(&self) -> BorrowedFd<'_> {
        self.output.wake_up()
    }

    pub fn original_settings(&self) -> Option<&Termios> {
        self.tty.original_settings()
    }

    /// Whether there is a keyboard that its own line discipline still edits and echoes.
    pub fn is_line_buffered(&self) -> bool {
        self.keyboard().is_some() && !self.tty.is_raw()
    }

    pub fn keyboard(&self) -> Option<BorrowedFd<'_>> {
        self.tty.keyboard()
    }

    pub fn size(&self) -> Size {
        self.tty.window().size
    }

    pub fn cell_size(&self) -> PixelSize {
        self.probe.facts().cell_size(self.tty.window())
    }

    pub fn graphics(&self) -> Graphics {
        self.outlet().graphics
    }

    pub fn colors(&self) -> Theme {
        self.probe.facts().colors()
    }

    /// Reads what the host has sent. Its answers to our questions are kept, never returned.
    pub fn read_input(&mut self) -> io::Result<Vec<Input>> {
        let mut buffer = [0; 1 << 14];
        let count = self.tty.read(&mut buffer)?;
        let mut inputs = self.decoder.feed(&buffer[..count], self.probe.is_open());
        inputs.retain(|input| {
            let Input::Reply(reply) = input else { return true };
            self.probe.note(reply);
            false
        });
        Ok(inputs)
    }

    /// When to stop waiting for the rest of a key and call [`Self::flush_input`].
    pub fn input_deadline(&self) -> Option<Instant> {
        self.decoder.deadline(self.probe.is_open())
    }

    pub fn flush_input(&mut self) -> Vec<Input> {
        self.decoder.flush()
    }

    /// Asks the questions that depend on the first answers, if they are in and leave any open.
    pub fn continue_probe(&mut self) {
        self.output.send(self.probe.second_round(self.preferences.graphics.is_none()));
    }

    pub fn awaits_replies(&self) -> bool {
        self.probe.is_open()
    }

    /// How long to wait before exiting, so that open replies do not land in the outer shell.
    pub fn reply_patience(&self) -> Duration {
        self.probe.patience()
    }

    /// Asks where the cursor is and how large a cell is. Returns false if no answer will come.
    pub fn ask_geometry(&mut self) -> bool {
        self.output.send(self.probe.geometry_round());
        self.probe.has_answered()
    }

    pub fn take_cursor_report(&mut self) -> Option<Position> {
        self.probe.take_cursor()
    }

    /// Tells the painter that the host already shows `terminal`'s screen, more or less.
    pub fn adopt(&mut self, terminal: &Terminal) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            painter.adopt(terminal.screen());
        }
    }

    /// Whether the host has learnt something that changes how pictures look.
    pub fn wants_repaint(&self) -> bool {
        matches!(&self.presenter, Presenter::Painter(painter) if painter.outlet() != self.outlet())
    }

    pub fn is_transcript(&self) -> bool {
        matches!(self.presenter, Presenter::Transcript(_))
    }

    pub fn is_on_alternate_screen(&self) -> bool {
        matches!(&self.presenter, Presenter::Painter(painter) if painter.is_on_alternate_screen())
    }

    /// Whether there is both a keyboard and a screen.
    pub fn is_interactive(&self) -> bool {
        self.tty.is_raw()
    }

    pub fn lattice(&self) -> Lattice {
        self.outlet().lattice()
    }

    /// Reads a report of the kind that an overlay asks for.
    pub fn parse_mouse(&self, bytes: &[u8]) -> Option<Mouse> {
        Mouse::parse(bytes, self.outlet().pixel_mouse.then(|| self.cell_size()))
    }

    /// Brings the host up to date.
    pub fn paint(&mut self, terminal: &mut Terminal, overlay: &Overlay, urgency: Urgency) {
        let (outlet, effects) = (self.outlet(), terminal.screen_mut().take_effects());
        let bytes = match &mut self.presenter {
            Presenter::Painter(painter) => {
                painter.set_outlet(outlet);
                painter.paint(terminal, overlay, &effects, urgency)
            }
            Presenter::Transcript(transcript) => {
                let bytes = transcript.update(terminal, urgency == Urgency::Settled);
                terminal.screen_mut().clear_departures();
                bytes
            }
        };
        self.output.send(bytes);
    }

    /// Paints the last frame and leaves the cursor where the next program should go on.
    pub fn paint_last(&mut self, terminal: &mut Terminal) {
        self.paint(terminal, &Overlay::default(), Urgency::Settled);
        self.output.send(match &mut self.presenter {
            Presenter::Painter(painter) => painter.hand_over(terminal.screen()),
            Presenter::Transcript(transcript) => transcript.finish(terminal),
        });
    }

    fn outlet(&self) -> graphics::Outlet {
        self.probe.facts().outlet(self.preferences, self.tty.window())
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            self.output.send(painter.restore());
        }
        self.output.wait_until_written(FAREWELL_PATIENCE);
    }
}
