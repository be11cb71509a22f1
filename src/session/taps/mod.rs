//! Where a session's bytes go besides the screen.

mod album;
mod log;
mod printer;
mod record;
mod share;

pub use log::Log;
pub use record::Record;
pub use share::{Broadcast, Share};

use crate::failure::Failure;
use crate::settings::Settings;
use crate::terminal::Terminal;
use album::Album;
use printer::Printer;

/// Those that only a live terminal has. The console has the sharing.
pub struct Taps {
    pub log: Option<Log>,
    pub record: Option<Record>,
    pub printer: Option<Printer>,
    pub album: Option<Album>,
}

impl Taps {
    /// A recording starts later, once the size is known.
    pub fn open(settings: &Settings) -> Result<Self, Failure> {
        let printer = settings.printer.clone().map(Printer::start).transpose();
        Ok(Self {
            log: settings.log.as_deref().map(Log::open).transpose()?,
            record: None,
            album: settings
                .save_pictures
                .as_deref()
                .map(|folder| Album::open(folder, settings.file_theme()))
                .transpose()?,
            printer: printer.map_err(|error| Failure::io("cannot start the printer", &error))?,
        })
    }

    pub fn received(&mut self, bytes: &[u8]) {
        if let Some(log) = &mut self.log {
            log.write(bytes);
        }
        if let Some(record) = &mut self.record {
            record.write(bytes);
        }
    }

    /// Something that has gone wrong, which is told only once.
    pub fn take_trouble(&mut self) -> Option<String> {
        (self.log.as_mut().and_then(Log::take_trouble))
            .or_else(|| self.record.as_mut()?.take_trouble())
            .or_else(|| self.album.as_mut()?.take_trouble())
            .or_else(|| self.printer.as_ref()?.take_error())
    }

    /// Saves the last picture and waits for the printer's last job. Returns what went wrong.
    pub fn finish(self, terminal: &Terminal) -> impl Iterator<Item = String> + use<> {
        let of_album = self.album.and_then(|mut album| {
            album.follow(terminal, true);
            album.take_trouble()
        });
        of_album.into_iter().chain(self.printer.and_then(|mut printer| printer.finish()))
    }
}
