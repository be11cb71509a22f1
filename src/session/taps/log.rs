//! The log of received bytes. Nothing is buffered, so it is complete however we end.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, cause};
use crate::sys;

pub struct Log {
    path: PathBuf,
    file: File,
    is_paused: bool,
    trouble: Option<String>,
}

impl Log {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let file = sys::fs::open_to_append(path)
            .map_err(|error| Failure::io(format!("cannot log to {}", path.display()), &error))?;
        Ok(Self { path: path.to_owned(), file, is_paused: false, trouble: None })
    }

    /// A failure pauses the log, so that it can be resumed once there is room.
    pub fn write(&mut self, bytes: &[u8]) {
        if !self.is_paused
            && let Err(error) = self.file.write_all(bytes)
        {
            self.is_paused = true;
            self.trouble =
                Some(format!("the log {} has stopped: {}", self.path.display(), cause(&error)));
        }
    }

    pub fn pause(&mut self) {
        self.is_paused = true;
    }

    pub fn resume(&mut self) {
        self.is_paused = false;
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    pub fn take_trouble(&mut self) -> Option<String> {
        self.trouble.take()
    }

    pub fn describe(&self) -> String {
        format!("{}{}", self.path.display(), if self.is_paused { ", paused" } else { "" })
    }
}
