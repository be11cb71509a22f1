//! `--record`: the received bytes with their times. A failure stops it, and nothing else.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::failure::{Failure, cause};
use crate::line::recording::{Recorder, ScreenSize};
use crate::settings::Settings;
use crate::vt::Size;

pub struct Record {
    path: PathBuf,
    recorder: Option<Recorder>,
    started: Instant,
    size: Size,
    trouble: Option<String>,
    /// A far end that has started has been told its size, even if it says nothing.
    has_far_end: bool,
}

impl Record {
    pub fn start(path: &Path, size: Size, settings: &Settings) -> Result<Self, Failure> {
        let created =
            Recorder::create(path, screen_size(size), settings.term(), settings.to_record());
        let recorder = created.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => Failure::new(format!(
                "{} exists; record to another name, or remove it",
                path.display()
            )),
            _ => Failure::io(format!("cannot record to {}", path.display()), &error),
        })?;
        Ok(Self {
            path: path.to_owned(),
            recorder: Some(recorder),
            started: Instant::now(),
            size,
            trouble: None,
            has_far_end: false,
        })
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.has_far_end = true;
        let elapsed = self.started.elapsed();
        self.attempt(|recorder| recorder.output(elapsed, bytes));
    }

    /// `room` is what the window offers, whatever size the far end has asked for.
    pub fn resize(&mut self, room: Size) {
        self.has_far_end = true;
        if std::mem::replace(&mut self.size, room) != room {
            let elapsed = self.started.elapsed();
            self.attempt(|recorder| recorder.resize(elapsed, screen_size(room)));
        }
    }

    pub fn take_trouble(&mut self) -> Option<String> {
        self.trouble.take()
    }

    /// The file, while it is being written.
    pub fn path(&self) -> Option<&Path> {
        self.recorder.as_ref().map(|_| self.path.as_path())
    }

    fn attempt(&mut self, write: impl FnOnce(&mut Recorder) -> io::Result<()>) {
        if let Some(Err(error)) = self.recorder.as_mut().map(write) {
            self.recorder = None;
            self.trouble = Some(format!(
                "the recording {} has stopped: {}",
                self.path.display(),
                cause(&error)
            ));
        }
    }
}

impl Drop for Record {
    /// The bare header that a mistyped command leaves would be in the way of the next try.
    fn drop(&mut self) {
        if !self.has_far_end {
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn screen_size(size: Size) -> ScreenSize {
    ScreenSize { cols: size.cols as u16, rows: size.rows as u16 }
}
