//! A command whose data is in a file. The decoders have no IO, and so ask for that.

use super::command::{Command, Medium};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileRequest {
    pub command: Command,
    pub medium: Medium,
    /// As the child sent it.
    pub name: Vec<u8>,
}

impl FileRequest {
    pub fn offset(&self) -> u64 {
        self.command.number(b'O').into()
    }

    /// `None` for all the rest.
    pub fn length(&self) -> Option<usize> {
        Some(self.command.count(b'S')).filter(|&length| length > 0)
    }
}
