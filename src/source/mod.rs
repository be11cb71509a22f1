//! A file or a pipe, recognised by its content and ready to be fed to a terminal.

mod art;
mod art_font;
mod cleaning;
mod error;
mod foreign;

mod pipe;
mod replay;
mod scrolls;
#[cfg(test)]
mod tests;
mod text;

pub use art::Sauce;
pub use pipe::Pipe;
pub use replay::Replay;
pub use scrolls::{SCROLL_TIME, smooth_scrolls};

use std::num::NonZeroU32;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crate::ascii::{ESC, FS, GS};
use crate::failure::Failure;
use crate::failure::notify;
use crate::files;
use crate::graphics::tek::{self, HighBit};
use crate::host::encode_sixel;
use crate::line::recording::{Change, Event, Recording, ScreenSize, typescript};
use crate::picture::{Indexed, Picture, decode};
use crate::settings::Newline;
use crate::settings::{Settings, name_of};
use crate::terminal::{Config, Emulation, Terminal};
use crate::vt::{Encoding, LineEnd, Overflow, Size};
use error::SourceError;

/// The speed that VT100 animations were made for.
pub const DEFAULT_BAUD: NonZeroU32 = NonZeroU32::new(9600).unwrap();
/// At 80 columns its picture takes 200 MB.
const MAX_ART_ROWS: usize = 5000;

#[derive(Debug, PartialEq, Eq)]
pub enum Kind {
    /// What a program wrote to its terminal: Tek, Sixel, text with escape sequences, or a mixture.
    Stream,
    PlainText,
    /// DOS ANSI art or an ANSI animation.
    Art(art::Sauce),
    /// The only kind whose events have times.
    Recording,
    /// An image file. It has no events.
    Image(Arc<Picture>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    /// For messages. It has no control characters.
    pub name: String,
    pub kind: Kind,
    /// The screen that the events start on.
    pub size: Size,
    /// A file without times has one, at time zero.
    pub events: Vec<Event>,
    /// What started a new line in the file. The events have CR LF.
    pub newline: Newline,
    /// What had to be guessed and may be wrong, worded to follow the name.
    guesses: Vec<String>,
    /// The text before the first drawing is part of the page.
    has_heading: bool,
}

impl Source {
    /// `-` is standard input. `settings` take on those that a recording carries.
    pub fn open(path: &Path, settings: &mut Settings) -> Result<Self, Failure> {
        Self::from_bytes(path, files::read(path)?, settings)
    }

    /// A log that `script` wrote, if `timings` names the file of its times.
    pub fn open_timed(
        path: &Path,
        timings: Option<&Path>,
        settings: &mut Settings,
    ) -> Result<Self, Failure> {
        let Some(timings) = timings else { return Self::open(path, settings) };
        let mut log = files::read(path)?;
        let size = typescript::unwrap_log(&mut log);
        let recording = typescript::read_timed(&log, &files::read(timings)?).map_err(|line| {
            let name = files::display_name(timings);
            Failure::new(format!("{name} is not a timing file of script: see its line {line}"))
        })?;
        let name = safe_name(path);
        Self::from_recording(&name, Recording { size, ..recording }, settings)
            .map_err(|complaint| Failure::new(format!("{name} {complaint}")))
    }

    pub fn from_bytes(
        path: &Path,
        file: Vec<u8>,
        settings: &mut Settings,
    ) -> Result<Self, Failure> {
        let name = safe_name(path);
        Self::recognise(&name, file, settings)
            .map_err(|complaint| Failure::new(format!("{name} {complaint}")))
    }

    /// Whether `start` is enough of a file to know its kind.
    pub fn can_tell_from(start: &[u8]) -> bool {
        const LONGEST_SIGNATURE: usize = 5;
        let is_enough =
            start.len() >= LONGEST_SIGNATURE || start.contains(&b'\n') || has_sequences(start);
        is_enough && !decode::may_become_signature(start)
    }

    /// `None` unless `start` begins a stream whose rest can be drawn as it comes.
    pub fn from_start_of(path: &Path, start: &[u8], settings: &mut Settings) -> Option<Self> {
        if start.starts_with(b"{") || cleaning::recodes(start, settings.file_config().high_bit) {
            return None;
        }
        let mut source = Self::recognise(&safe_name(path), start.to_vec(), settings).ok()?;
        // A start without any line end says nothing about them.
        source.newline = match source.newline {
            _ if !start.contains(&b'\r') => Newline::Lf,
            Newline::Cr => Newline::Any,
            newline => newline,
        };
        matches!(source.kind, Kind::Stream | Kind::PlainText).then_some(source)
    }

    pub fn guesses(&self) -> impl Iterator<Item = String> {
        self.guesses.iter().map(|guess| format!("{} {guess}", self.name))
    }

    pub fn tell_guesses(&self) {
        self.guesses().for_each(notify);
    }

    /// For output that has only the pages, where text that was left beside them would be lost.
    pub fn with_heading_on_page(mut self) -> Self {
        let stream = self.events.first().map_or(&[][..], Event::output);
        self.has_heading = self.kind == Kind::Stream && tek::starts_with_heading(stream);
        self
    }

    /// Turns an image file into Sixel, which can arrive bit by bit as over a line.
    pub fn into_stream(self) -> Self {
        let Kind::Image(picture) = &self.kind else { return self };
        let mut sixel = Vec::new();
        if let Some(raster) = picture.as_raster() {
            let mut bitmap = raster.to_bitmap().into_owned();
            bitmap.round_alpha();
            encode_sixel(&bitmap, Indexed::MAX_COLORS, &mut sixel);
        }
        let events = vec![Event { time: Duration::ZERO, change: Change::Output(sixel) }];
        Self { kind: Kind::Stream, events, ..self }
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
            config.setup.dos.font = sauce.font.card;
            config.setup.dos.upper_half = sauce.font.upper_half;
            config.setup.history =
                if self.size.rows == Size::MAX_SIDE { MAX_ART_ROWS - Size::MAX_SIDE } else { 0 };
        }
        let mut terminal = Terminal::new(self.size, config);
        if self.starts_in_tek_mode() {
            terminal.start_in_tek_mode();
        }
        terminal
    }

    /// In hundredths of their width.
    pub fn pixel_height(&self) -> usize {
        if let Kind::Art(sauce) = &self.kind { sauce.font.pixel_height } else { 100 }
    }

    /// Gives art all the rows that it draws on, unless the user has named a size.
    pub fn spread_out(mut self, settings: &Settings) -> Self {
        if matches!(self.kind, Kind::Art(_)) && settings.chosen_size().is_none() {
            self.size.rows = Size::MAX_SIDE;
        }
        self
    }

    pub fn has_images(&self) -> bool {
        let starts_image = |rest: &[u8]| {
            matches!(rest.iter().find(|byte| !b"0123456789;".contains(byte)), Some(b'q' | b'p'))
        };
        self.events.iter().map(Event::output).any(|bytes| {
            memchr::memmem::find_iter(bytes, b"\x1bP").any(|at| starts_image(&bytes[at + 2..]))
                || text::has_image_strings(bytes)
        })
    }

    /// Whether it was written for a terminal that has no text mode, and so has no way into Tek mode.
    pub fn starts_in_tek_mode(&self) -> bool {
        self.has_heading
            || !matches!(self.kind, Kind::Art(_))
                && tek::starts_as_graphics(self.events.iter().flat_map(Event::output))
    }

    pub fn lacks_picture(&self) -> Failure {
        Failure::new(format!("{} holds no picture", self.name))
    }

    pub fn recognise(
        name: &str,
        mut file: Vec<u8>,
        settings: &mut Settings,
    ) -> Result<Self, SourceError> {
        let fixed_size = settings.fixed_size();
        let untimed = |kind, bytes| Self {
            name: name.to_owned(),
            kind,
            size: fixed_size.unwrap_or(Size::STANDARD),
            events: vec![Event { time: Duration::ZERO, change: Change::Output(bytes) }],
            newline: Newline::CrLf,
            guesses: Vec::new(),
            has_heading: false,
        };

        // Kinds in which every byte counts are recognised here, before the cleaning.
        if let Some(raster) = decode::still(&file)? {
            let kind = Kind::Image(Arc::new(Picture::Raster(raster)));
            return Ok(Self { events: Vec::new(), ..untimed(kind, Vec::new()) });
        }

        let (sauce, config) = (art::take_sauce(&mut file), settings.file_config());
        let may_be_art =
            config.emulation == Emulation::default() && config.setup.encoding == Encoding::Utf8;
        let is_known_art = config.emulation == Emulation::Ansi || may_be_art && sauce.is_some();
        let mut stream =
            cleaning::clean(file, if is_known_art { HighBit::C1 } else { config.high_bit });
        let logged_size = typescript::unwrap_log(&mut stream);
        if stream.is_empty() {
            return Err(SourceError::Empty);
        }
        if typescript::is_timing_file(&stream) {
            return Err(SourceError::TimingFile { name: name.to_owned() });
        }
        if let Some(recording) = Recording::read(&stream)? {
            return Self::from_recording(name, recording, settings);
        }
        let is_graphics = tek::starts_as_graphics(&stream) || config.emulation == Emulation::Ards;
        if is_known_art || may_be_art && !is_graphics && art::looks_like_art(&stream) {
            art::end_at_sub(&mut stream);
            // Someone has converted it for today's terminals.
            if str::from_utf8(&stream).is_ok()
                && sauce.as_ref().is_none_or(|sauce| sauce.font.upper_half.is_none())
            {
                stream = Encoding::Cp437.encode(&stream);
            }
            if config.setup.dos.lf == LineEnd::Itself {
                let newline = settings.chosen_newline().unwrap_or(text::guess_newline(&stream));
                stream = text::with_line_ends(stream, newline);
            }
            let sauce = sauce.unwrap_or_default();
            let size = settings.chosen_size().unwrap_or(Size::new(sauce.cols.unwrap_or(80), 25));
            return Ok(Self { size, ..untimed(Kind::Art(sauce), stream) });
        }
        if !is_graphics {
            foreign::check(&stream)?;
        }
        let kind =
            if is_graphics || has_sequences(&stream) { Kind::Stream } else { Kind::PlainText };
        let mut guesses = Vec::from_iter(guess_encoding(&stream, settings));
        let newline = settings.chosen_newline().unwrap_or(text::guess_newline(&stream));
        let stream = text::with_line_ends(stream, newline);
        if let Some(line) =
            text::overwritten_line(&stream).filter(|_| settings.chosen_newline().is_none())
        {
            guesses.push(format!(
                "has a CR with no LF in line {line}, which writes over that line; \
                 if it is a line end, add --set line.newline=any"
            ));
        }
        let size = fixed_size.or(logged_size.map(cells)).unwrap_or(Size::STANDARD);
        Ok(Self { size, newline, guesses, ..untimed(kind, stream) })
    }

    fn from_recording(
        name: &str,
        Recording { size, settings: recorded, mut events }: Recording,
        settings: &mut Settings,
    ) -> Result<Self, SourceError> {
        if events.iter().all(|event| event.output().is_empty()) {
            return Err(SourceError::EmptyRecording);
        }
        let fixed_size = settings.fixed_size();
        settings.adopt(&recorded)?;
        events.retain(|event| fixed_size.is_none() || matches!(event.change, Change::Output(_)));
        Ok(Self {
            name: name.to_owned(),
            kind: Kind::Recording,
            size: fixed_size.or(size.map(cells)).unwrap_or(Size::STANDARD),
            events,
            newline: Newline::CrLf,
            guesses: Vec::new(),
            has_heading: false,
        })
    }
}

fn safe_name(path: &Path) -> String {
    files::display_name(path).replace(char::is_control, "?")
}

/// Sets the encoding for a stream that is not the UTF-8 expected, and returns what to say of that.
fn guess_encoding(stream: &[u8], settings: &mut Settings) -> Option<String> {
    let text::NotUtf8 { line, likely } =
        settings.expects_utf8().then(|| text::check_utf8(stream))??;
    let outcome = likely.map_or("such bytes are shown as U+FFFD".to_owned(), |encoding| {
        settings.read_as(encoding);
        format!("it was read as {}", name_of(Encoding::NAMED, encoding))
    });
    Some(format!("is not UTF-8 in line {line}, so {outcome}; --set encoding=NAME chooses"))
}

/// Carries out a [`Change::Resize`].
pub fn resize(terminal: &mut Terminal, size: ScreenSize) {
    terminal.resize(cells(size), terminal.screen().cell_size(), Overflow::Scrolls);
}

/// A byte takes ten bits, with its start and stop bits.
pub fn bytes_per_second(baud: NonZeroU32) -> f64 {
    f64::from(baud.get()) / 10.0
}

pub fn cells(size: ScreenSize) -> Size {
    Size::new(size.cols.into(), size.rows.into())
}

/// Whether `piece`, which may start and end inside a character, is text in another encoding.
pub fn is_other_than_utf8(piece: &[u8]) -> bool {
    let tail = piece.iter().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count();
    let piece = &piece[tail..];
    str::from_utf8(piece).is_err_and(|error| error.error_len().is_some())
        && text::check_utf8(piece).is_some()
}

pub fn has_sequences(stream: &[u8]) -> bool {
    memchr::memchr3(ESC, GS, FS, stream).is_some() || text::has_8_bit_controls(stream)
}
