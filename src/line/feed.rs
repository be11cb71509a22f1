//! Bytes from a file or a pipe, played as if a child had sent them.

use std::io::{self, Read, Write};
use std::net::Shutdown;

use super::Connection;
use crate::ascii::ETX;
use crate::sys::socket::{self, LocalStream};
use crate::sys::{self, Handle, Signal};

pub struct Feed {
    stream: LocalStream,
    source: LocalStream,

    status: Option<u8>,
}

impl Feed {
    pub fn new(bytes: Vec<u8>) -> io::Result<Self> {
        Self::from_pieces(std::iter::once(bytes))
    }

    pub fn from_pieces(
        mut pieces: impl Iterator<Item = Vec<u8>> + Send + 'static,
    ) -> io::Result<Self> {
        let (stream, source) = socket::pair()?;
        stream.set_nonblocking(true)?;
        let mut copy = source.try_clone()?;
        std::thread::Builder::new().name("feed".into()).spawn(move || {
            let _ = pieces.try_for_each(|piece| copy.write_all(&piece));
            copy.shutdown(Shutdown::Write)
        })?;
        Ok(Self { stream, source, status: None })
    }
}

impl Connection for Feed {
    fn handle(&self) -> Option<Handle<'_>> {
        Some(sys::handle(&self.stream))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.status.is_some() { 0 } else { self.stream.read(buffer)? };
        if count == 0 {
            self.status.get_or_insert(0);
        }
        Ok(count)
    }

    /// Nobody is listening, but Ctrl-C must stop a pipe that never ends.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.contains(&ETX) {
            self.interrupt();
        }
        Ok(bytes.len())
    }

    fn interrupt(&mut self) {
        self.status.get_or_insert(Signal::Interrupt.exit_status());
        // This wakes whoever waits to read.
        let _ = self.source.shutdown(Shutdown::Write);
    }

    fn name(&self) -> String {
        "tekwrap".to_owned()
    }

    fn exit_status(&mut self) -> Option<u8> {
        self.status
    }
}
