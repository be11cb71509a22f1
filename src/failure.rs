//! Why the program stops, and with which status.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Mutex;

static PANIC_MESSAGE: Mutex<String> = Mutex::new(String::new());

#[derive(Debug)]
pub struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    pub const GENERAL: u8 = 1;
    pub const USAGE: u8 = 2;
    pub const PANIC: u8 = 101;
    pub const CANNOT_RUN: u8 = 126;
    pub const NOT_FOUND: u8 = 127;

    pub fn new(message: impl Display) -> Self {
        Self::with_status(Self::GENERAL, message)
    }

    pub fn usage(message: impl Display) -> Self {
        Self::with_status(Self::USAGE, message)
    }

    pub fn with_status(status: u8, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    /// "`doing`: the cause", without the error's number, and with the usual cure.
    pub fn io(doing: impl Display, error: &io::Error) -> Self {
        let cure = match error.kind() {
            io::ErrorKind::NotFound => "; check the path",
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "; check its permissions, or use another place"
            }
            io::ErrorKind::IsADirectory => "; name a file",
            io::ErrorKind::StorageFull => "; make room, or use another disk",
            _ => "",
        };
        Self::new(format!("{doing}: {}{cure}", cause(error)))
    }

    pub fn from_panic() -> Self {
        let message = PANIC_MESSAGE.lock().map(|message| message.clone()).unwrap_or_default();
        Self::with_status(Self::PANIC, format!("internal error, please report it: {message}"))
    }

    pub fn report(self) -> u8 {
        notify(self.message);
        self.status
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.message)
    }
}

/// An error's text without its number.
pub fn cause(error: &io::Error) -> String {
    error
        .to_string()
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .trim_end_matches('.')
        .to_owned()
}

/// One line on standard error. Names in it may come from anywhere, so controls are disarmed.
pub fn notify(message: impl Display) {
    let message = message.to_string().replace(char::is_control, " ");
    let _ = writeln!(io::stderr(), "tekwrap: {message}");
}

/// A panic's message is printed only after the terminal has been restored, where it can be read.
pub fn hold_panic_messages() {
    std::panic::set_hook(Box::new(|panic| {
        if let Ok(mut message) = PANIC_MESSAGE.lock() {
            *message = panic.to_string();
        }
    }));
}
