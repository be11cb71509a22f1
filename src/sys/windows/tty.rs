//! The console as a terminal device.

use std::io::{self, BufRead, Read, Write};
use std::process::Stdio;
use std::time::Duration;

use super::console::{self, Console, is_console};
use super::{bridge, keyboard};
use crate::ascii::EOT;
use crate::sys::socket::LocalStream;
use crate::sys::{Handle, WindowSize, handle};

/// A console has no settings that a child could inherit.
pub struct TtySettings;

pub struct Tty {
    /// The loop's end and the reader's.
    keys: Option<(LocalStream, LocalStream)>,
    /// If we show things on it, and so take it raw.
    display: Option<&'static Console>,
    reader: Option<keyboard::Reader>,
    window: Option<WindowSize>,
}

impl Tty {
    /// With a console on standard output, takes the keyboard raw, even if standard input is a
    /// pipe. Without one the keyboard stays as it is.
    pub fn open() -> io::Result<Self> {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let display = console::attached()
            .filter(|console| is_console(&io::stdout()) && !is_dumb && console.cook());
        let has_keyboard = display.is_some() || is_console(&io::stdin());
        let keys = has_keyboard.then(bridge::ends).transpose()?;
        if let Some((_, far)) = &keys {
            // A reader that is to stop must not be stuck behind a paste that nobody takes.
            far.set_write_timeout(display.map(|_| Duration::from_secs(60)))?;
            if display.is_none() {
                let far = far.try_clone()?;
                bridge::in_background("keyboard", || drop(forward_lines(far)))?;
            }
        }
        let mut tty = Self { keys, display, reader: None, window: None };
        tty.take()?;
        Ok(tty)
    }

    fn take(&mut self) -> io::Result<()> {
        self.measure_again();
        if let Some((console, (_, far))) = self.display.zip(self.keys.as_ref()) {
            console.make_raw();
            self.reader = Some(keyboard::Reader::start(console, far)?);
        }
        Ok(())
    }

    pub fn is_display(&self) -> bool {
        self.display.is_some()
    }

    pub fn is_raw(&self) -> bool {
        self.is_display()
    }

    pub fn original_settings(&self) -> Option<&TtySettings> {
        self.keys.as_ref().and(Some(&TtySettings))
    }

    pub fn window_size(&self) -> Option<WindowSize> {
        self.window
    }

    /// Returns whether the window has changed.
    pub fn measure_again(&mut self) -> bool {
        std::mem::replace(&mut self.window, self.display.and_then(Console::size)) != self.window
    }

    pub fn keyboard(&self) -> Option<Handle<'_>> {
        self.keys.as_ref().map(|(near, _)| handle(near))
    }

    /// The keyboard as a child's standard input, even if ours is a pipe.
    pub fn keyboard_for_child(&self) -> Option<Stdio> {
        Some(self.display?.input.try_clone().ok()?.into())
    }

    /// Fails with `UnexpectedEof` once the console has gone.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some((near, _)) = &mut self.keys else { return Ok(0) };
        match near.read(buffer) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(0),
            result => result,
        }
    }

    pub fn release(&mut self) {
        self.reader = None;
        self.display.map(Console::cook);
    }

    pub fn reclaim(&mut self) {
        self.release();
        // It has worked before, and fails only if the system has run out of threads.
        let _ = self.take();
    }

    /// Nothing can stop us, and so no shell takes the console meanwhile.
    pub fn was_taken(&self) -> bool {
        false
    }

    /// No child tells us that it asks for a password.
    pub fn hide_typing(&mut self, _: bool) {}
}

impl Drop for Tty {
    fn drop(&mut self) {
        // This frees a reader that waits for room.
        if let Some((near, _)) = &self.keys {
            let _ = near.shutdown(std::net::Shutdown::Both);
        }
        self.release();
    }
}

/// A console that is not raw gives whole lines, and nothing for Ctrl-Z.
fn forward_lines(mut keys: LocalStream) -> io::Result<()> {
    loop {
        let mut line = String::new();
        match io::stdin().lock().read_line(&mut line)? {
            0 => keys.write_all(&[EOT])?,
            _ => keys.write_all(line.replace("\r\n", "\n").as_bytes())?,
        }
    }
}
