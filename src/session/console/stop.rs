//! Why the loop ends before its activity does.

use crate::failure::Failure;
use crate::sys::Signal;
use crate::sys::stdio::WriteError;

pub enum Stop {
    Signal(Signal),
    Output(WriteError),
    /// The user chose to.
    Quit,
}

impl Stop {
    pub(super) fn exit_status(self, was_interactive: bool) -> Result<u8, Failure> {
        match self {
            Self::Quit => Ok(0),
            Self::Signal(signal) => Ok(signal.exit_status()),
            Self::Output(error) if error.has_lost_reader() => Ok(Signal::BROKEN_PIPE.exit_status()),
            // The window has gone, and the signal that says so may have stopped at our shell.
            Self::Output(error) if was_interactive && error.may_be_hang_up() => {
                Ok(Signal::HANG_UP.exit_status())
            }
            Self::Output(error) => {
                Err(Failure::io("cannot write to standard output", &error.into()))
            }
        }
    }
}
