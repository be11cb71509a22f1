//! A file or a pipe, recognised by its content and ready to be fed to a terminal.

mod cleaning;
mod foreign;
mod image;
mod replay;
#[cfg(test)]
mod tests;

pub use replay::{Picture, Replay};

use std::path::Path;
use std::time::Duration;

use super::settings::Settings;
use super::{Failure, files};
use crate::ascii::{ESC, GS};
use crate::host::encode_sixel;
use crate::line::recording::{Change, Event, Recording, ScreenSize};
use crate::picture::{Bitmap, Indexed};
use crate::tek;
use crate::terminal::Terminal;
use crate::vt::{Overflow, Size};

/// The 8-bit control that starts a Sixel image.
const DCS: u8 = 0x90;

#[derive(Debug, PartialEq, Eq)]
pub enum Kind {
    /// What a program wrote to its terminal: Tek, Sixel, text with escape sequences, or a mixture.
    Stream,
    PlainText,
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
    /// `-` is standard input.
    pub fn open(path: &Path, settings: &Settings) -> Result<Self, Failure> {
        let name = files::display_name(path).replace(char::is_control, "?");
        Self::recognise(&name, files::read(path)?, settings)
            .map_err(|complaint| Failure::new(format!("{name} {complaint}")))
    }

    /// A terminal with no host, as the first event expects to find it.
    pub fn terminal(&self, settings: &Settings) -> Terminal {
        let mut terminal = Terminal::new(self.size, settings.file_config());
        if self.starts_in_tek_mode() {
            terminal.start_in_tek_mode();
        }
        terminal
    }

    /// Whether it was written for a terminal that has no text mode, and so has no way into Tek mode.
    pub fn starts_in_tek_mode(&self) -> bool {
        tek::starts_as_graphics(self.events.iter().flat_map(Event::output))
    }

    pub fn lacks_picture(&self) -> Failure {
        Failure::new(format!("{} holds no picture", self.name))
    }

    /// An error is worded to follow the name.
    fn recognise(name: &str, file: Vec<u8>, settings: &Settings) -> Result<Self, String> {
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

        let stream = cleaning::clean(file, settings.file_config().high_bit);
        if stream.is_empty() {
            return Err("is empty".to_owned());
        }
        if let Some(Recording { size, mut events }) =
            Recording::read(&stream).map_err(|error| error.to_string())?
        {
            if events.iter().all(|event| event.output().is_empty()) {
                return Err("is an empty recording".to_owned());
            }
            events
                .retain(|event| fixed_size.is_none() || matches!(event.change, Change::Output(_)));
            let size = fixed_size.or(size.map(cells)).unwrap_or(Size::STANDARD);
            return Ok(Self { name: name.to_owned(), kind: Kind::Recording, size, events });
        }
        let is_graphics = tek::starts_as_graphics(&stream);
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

pub fn cells(size: ScreenSize) -> Size {
    Size::new(size.cols.into(), size.rows.into())
}

fn has_sequences(stream: &[u8]) -> bool {
    const CSI: u8 = 0x9b;
    memchr::memchr2(ESC, GS, stream).is_some()
        || stream.utf8_chunks().any(|chunk| matches!(chunk.invalid(), [DCS | CSI]))
}
