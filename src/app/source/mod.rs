//! A file or a pipe, recognised by its content and ready to be fed to a terminal.

mod art;
mod cleaning;
mod foreign;
mod image;
mod replay;
#[cfg(test)]
mod tests;

pub use replay::{Picture, Replay};

use std::num::NonZeroU32;
use std::path::Path;
use std::time::Duration;

use super::settings::Settings;
use super::{Failure, files};
use crate::ascii::{ESC, GS};
use crate::host::encode_sixel;
use crate::line::recording::{Change, Event, Recording, ScreenSize};
use crate::picture::{Bitmap, Indexed};
use crate::tek::{self, HighBit};
use crate::terminal::{Config, Emulation, Terminal};
use crate::vt::{Encoding, LineEnd, Overflow, Size};

/// The speed that VT100 animations were made for.
pub const DEFAULT_BAUD: NonZeroU32 = NonZeroU32::new(9600).unwrap();
/// At 80 columns its picture takes 200 MB.
const MAX_ART_ROWS: usize = 5000;
/// The 8-bit control that starts a Sixel image.
const DCS: u8 = 0x90;

#[derive(Debug, PartialEq, Eq)]
pub enum Kind {
    /// What a program wrote to its terminal: Tek, Sixel, text with escape sequences, or a mixture.
    Stream,
    PlainText,
    /// DOS ANSI art or an ANSI animation.
    Art(art::Sauce),
    /// The only kind whose events have times.
    Recording,
    /// A PNG or a TIFF. Its event draws it in Sixel, which may have fewer colours.
    Image(Bitmap),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    /// For messages. It has no control characters.
    pub name: String,
    pub kind: Kind,
    /// The screen that the events start on.
    pub size: Size,
    /// Any kind but a recording has one, at time zero.
    pub events: Vec<Event>,
}

impl Source {
    /// `-` is standard input. `settings` take on those that a recording carries.
    pub fn open(path: &Path, settings: &mut Settings) -> Result<Self, Failure> {
        let name = files::display_name(path).replace(char::is_control, "?");
        Self::recognise(&name, files::read(path)?, settings)
            .map_err(|complaint| Failure::new(format!("{name} {complaint}")))
    }

    /// A terminal with no host, as the first event expects to find it.
    pub fn terminal(&self, settings: &Settings) -> Terminal {
        self.terminal_with(settings.file_config())
    }

    pub fn terminal_for_playing(&self, settings: &Settings) -> Terminal {
        let mut config = settings.file_config();
        config.setup.counts_characters = true;
        self.terminal_with(config)
    }

    fn terminal_with(&self, mut config: Config) -> Terminal {
        if let Kind::Art(sauce) = &self.kind {
            config.emulation = Emulation::Ansi;
            config.setup.dos.blink_is_bright.get_or_insert(sauce.has_ice_colors);
            config.setup.history =
                if self.size.rows == Size::MAX_SIDE { MAX_ART_ROWS - Size::MAX_SIDE } else { 0 };
        }
        let mut terminal = Terminal::new(self.size, config);
        if self.starts_in_tek_mode() {
            terminal.start_in_tek_mode();
        }
        terminal
    }

    /// Gives art all the rows that it draws on, unless the user has named a size.
    pub fn spread_out(mut self, settings: &Settings) -> Self {
        if matches!(self.kind, Kind::Art(_)) && settings.chosen_size().is_none() {
            self.size.rows = Size::MAX_SIDE;
        }
        self
    }

    pub fn has_sixel(&self) -> bool {
        let starts_image =
            |rest: &[u8]| rest.iter().find(|byte| !b"0123456789;".contains(byte)) == Some(&b'q');
        self.events.iter().map(Event::output).any(|bytes| {
            memchr::memmem::find_iter(bytes, b"\x1bP").any(|at| starts_image(&bytes[at + 2..]))
        })
    }

    /// Whether it was written for a terminal that has no text mode, and so has no way into Tek mode.
    pub fn starts_in_tek_mode(&self) -> bool {
        !matches!(self.kind, Kind::Art(_))
            && tek::starts_as_graphics(self.events.iter().flat_map(Event::output))
    }

    pub fn lacks_picture(&self) -> Failure {
        Failure::new(format!("{} holds no picture", self.name))
    }

    /// An error is worded to follow the name.
    pub fn recognise(
        name: &str,
        mut file: Vec<u8>,
        settings: &mut Settings,
    ) -> Result<Self, String> {
        let fixed_size = settings.fixed_size();
        let untimed = |kind, bytes| Self {
            name: name.to_owned(),
            kind,
            size: fixed_size.unwrap_or(Size::STANDARD),
            events: vec![Event { time: Duration::ZERO, change: Change::Output(bytes) }],
        };

        // Kinds in which every byte counts are recognised here, before the cleaning.
        if let Some(bitmap) = image::decode(&file)? {
            let mut sixel = Vec::new();
            encode_sixel(&bitmap, Indexed::MAX_COLORS, &mut sixel);
            return Ok(untimed(Kind::Image(bitmap), sixel));
        }

        let (sauce, config) = (art::take_sauce(&mut file), settings.file_config());
        let may_be_art =
            config.emulation == Emulation::default() && config.setup.encoding == Encoding::Utf8;
        let is_known_art = config.emulation == Emulation::Ansi || may_be_art && sauce.is_some();
        let mut stream =
            cleaning::clean(file, if is_known_art { HighBit::C1 } else { config.high_bit });
        if stream.is_empty() {
            return Err("is empty".to_owned());
        }
        if let Some(Recording { size, settings: recorded, mut events }) =
            Recording::read(&stream).map_err(|error| error.to_string())?
        {
            if events.iter().all(|event| event.output().is_empty()) {
                return Err("is an empty recording".to_owned());
            }
            settings.adopt(&recorded)?;
            events
                .retain(|event| fixed_size.is_none() || matches!(event.change, Change::Output(_)));
            let size = fixed_size.or(size.map(cells)).unwrap_or(Size::STANDARD);
            return Ok(Self { name: name.to_owned(), kind: Kind::Recording, size, events });
        }
        let is_graphics = tek::starts_as_graphics(&stream);
        if is_known_art || may_be_art && !is_graphics && art::looks_like_art(&stream) {
            art::end_at_sub(&mut stream);
            // Someone has converted it for today's terminals.
            if str::from_utf8(&stream).is_ok() {
                stream = Encoding::Cp437.encode(&stream);
            }
            if config.setup.dos.lf == LineEnd::Itself {
                stream = cleaning::with_carriage_returns(stream);
            }
            let sauce = sauce.unwrap_or_default();
            let size = settings.chosen_size().unwrap_or(Size::new(sauce.cols.unwrap_or(80), 25));
            return Ok(Self { size, ..untimed(Kind::Art(sauce), stream) });
        }
        if let Some(complaint) = foreign::complaint(&stream).filter(|_| !is_graphics) {
            return Err(complaint);
        }
        let kind =
            if is_graphics || has_sequences(&stream) { Kind::Stream } else { Kind::PlainText };
        Ok(untimed(kind, cleaning::with_carriage_returns(stream)))
    }
}

/// Carries out a [`Change::Resize`].
pub fn resize(terminal: &mut Terminal, size: ScreenSize) {
    terminal.resize(cells(size), terminal.screen().cell_size(), Overflow::Departs);
}

/// A byte takes ten bits, with its start and stop bits.
pub fn bytes_per_second(baud: NonZeroU32) -> f64 {
    f64::from(baud.get()) / 10.0
}

pub fn cells(size: ScreenSize) -> Size {
    Size::new(size.cols.into(), size.rows.into())
}

pub fn has_sequences(stream: &[u8]) -> bool {
    const CSI: u8 = 0x9b;
    memchr::memchr2(ESC, GS, stream).is_some()
        || stream.utf8_chunks().any(|chunk| matches!(chunk.invalid(), [DCS | CSI]))
}
