//! The terminal device: which of our descriptors it is, its size and its line discipline.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::process::Stdio;

use rustix::termios::{self, LocalModes, OptionalActions, Termios};

use crate::ascii::EOT;
use crate::sys::{Handle, WindowSize, handle};

/// A line discipline's modes and special keys.
pub type TtySettings = Termios;

pub struct Tty {
    keyboard: Option<File>,
    /// The keyboard's settings as we found them.
    original: Option<Termios>,
    is_display: bool,
    is_raw: bool,
    hides_typing: bool,
    window: Option<WindowSize>,
}

impl Tty {
    /// With a terminal on standard output, takes the keyboard raw, even if standard input is a
    /// pipe. Without one the keyboard stays as it is, for a pager may be sharing it.
    pub fn open() -> io::Result<Self> {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let is_display = io::stdout().is_terminal() && !is_dumb;
        let keyboard = match io::stdin().is_terminal() {
            true => Some(File::from(io::stdin().as_fd().try_clone_to_owned()?)),
            false => File::open(super::fs::TERMINAL).ok().filter(|_| is_display),
        };
        let original = keyboard.as_ref().map(termios::tcgetattr).transpose()?;
        let is_raw = is_display && keyboard.is_some();
        if is_raw {
            crossterm::terminal::enable_raw_mode()?;
        }
        Ok(Self { keyboard, original, is_display, is_raw, hides_typing: false, window: measure() })
    }

    pub fn is_display(&self) -> bool {
        self.is_display
    }

    pub fn is_raw(&self) -> bool {
        self.is_raw
    }

    pub fn original_settings(&self) -> Option<&TtySettings> {
        self.original.as_ref()
    }

    pub fn window_size(&self) -> Option<WindowSize> {
        self.window
    }

    /// Returns whether the window has changed.
    pub fn measure_again(&mut self) -> bool {
        std::mem::replace(&mut self.window, measure()) != self.window
    }

    pub fn keyboard(&self) -> Option<Handle<'_>> {
        self.keyboard.as_ref().map(handle)
    }

    /// The keyboard as a child's standard input, even if ours is a pipe.
    pub fn keyboard_for_child(&self) -> Option<Stdio> {
        Some(self.keyboard.as_ref()?.try_clone().ok()?.into())
    }

    /// Fails with `UnexpectedEof` once the terminal has hung up.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(keyboard) = &mut self.keyboard else { return Ok(0) };
        match keyboard.read(buffer) {
            // A keyboard that is not raw reports Ctrl-D as an empty read.
            Ok(0) if !self.is_raw && termios::tcgetattr(keyboard).is_ok() => {
                buffer[0] = EOT;
                Ok(1)
            }
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock
                ) =>
            {
                Ok(0)
            }
            result => result,
        }
    }

    pub fn release(&mut self) {
        self.hide_typing(false);
        // This fails only if the terminal is gone, and then there is nothing to restore.
        let _ = crossterm::terminal::disable_raw_mode();
    }

    pub fn reclaim(&mut self) {
        if self.is_raw {
            self.release();
            let _ = crossterm::terminal::enable_raw_mode();
        }
        self.measure_again();
    }

    /// Whether a shell has set the terminal up for itself while we were stopped.
    pub fn was_taken(&self) -> bool {
        let settings =
            self.keyboard.as_ref().and_then(|keyboard| termios::tcgetattr(keyboard).ok());
        self.is_raw
            && settings.is_some_and(|settings| settings.local_modes.contains(LocalModes::ISIG))
    }

    /// Stops a keyboard that is not raw from echoing, for a password.
    pub fn hide_typing(&mut self, hide: bool) {
        if !self.is_raw
            && hide != self.hides_typing
            && let (Some(keyboard), Some(mut settings)) = (&self.keyboard, self.original.clone())
        {
            if hide {
                settings.local_modes -= LocalModes::ECHO;
            }
            self.hides_typing =
                termios::tcsetattr(keyboard, OptionalActions::Now, &settings).is_ok() && hide;
        }
    }
}

impl Drop for Tty {
    fn drop(&mut self) {
        self.release();
    }
}

/// The size of standard output, which need not be the controlling terminal that crossterm asks.
fn measure() -> Option<WindowSize> {
    size_of(io::stdout())
}

pub(super) fn size_of(terminal: impl AsFd) -> Option<WindowSize> {
    let size = termios::tcgetwinsize(terminal).ok()?;
    (size.ws_col > 0 && size.ws_row > 0).then_some(WindowSize {
        cols: size.ws_col,
        rows: size.ws_row,
        pixel_width: size.ws_xpixel,
        pixel_height: size.ws_ypixel,
    })
}
