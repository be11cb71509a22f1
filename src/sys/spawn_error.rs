//! Why a child did not start.

use std::io;

#[derive(Debug)]
pub enum SpawnError {
    Pty(anyhow::Error),
    Exec(io::Error),
}

impl<Cause: Into<io::Error>> From<Cause> for SpawnError {
    fn from(cause: Cause) -> Self {
        Self::Pty(cause.into().into())
    }
}
