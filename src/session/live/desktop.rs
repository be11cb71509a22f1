//! Shows a picture in the desktop's own viewer.

use std::io::{self, Write};
use std::process::Child;

use tempfile::TempPath;

use crate::failure::cause;
use crate::sys;

/// The files stay until the session ends, for an opener may return before its viewer has started.
#[derive(Default)]
pub struct Desktop {
    files: Vec<TempPath>,
    openers: Vec<Child>,
}

impl Desktop {
    /// Returns what to tell the user.
    pub fn open(&mut self, contents: &[u8], extension: &str) -> String {
        let Some(mut opener) = sys::desktop::opener() else {
            return "There is no desktop here; s saves the picture".to_owned();
        };
        let program = opener.get_program().to_string_lossy().into_owned();
        let mut open = || -> io::Result<()> {
            let suffix = format!(".{extension}");
            let mut file =
                tempfile::Builder::new().prefix("tekwrap-").suffix(&suffix).tempfile()?;
            file.write_all(contents)?;
            self.openers.push(opener.arg(file.path()).spawn()?);
            self.files.push(file.into_temp_path());
            Ok(())
        };
        match open() {
            Ok(()) => "Opening it on the desktop".to_owned(),
            Err(error) => format!("Cannot open it with {program}: {}", cause(&error)),
        }
    }

    pub fn take_trouble(&mut self) -> Option<&'static str> {
        let mut has_failed = false;
        self.openers.retain_mut(|opener| {
            let status = opener.try_wait().ok().flatten();
            has_failed |= status.is_some_and(|status| !status.success());
            status.is_none()
        });
        has_failed.then_some("The desktop could not open the picture")
    }
}
