//! Bytes that are already at hand, played as if a child had sent them.

use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;

use super::Connection;

pub struct Feed {
    stream: UnixStream,
    has_ended: bool,
}

impl Feed {
    pub fn new(bytes: Vec<u8>) -> io::Result<Self> {
        let (stream, mut source) = UnixStream::pair()?;
        stream.set_nonblocking(true)?;
        std::thread::Builder::new().name("feed".into()).spawn(move || source.write_all(&bytes))?;
        Ok(Self { stream, has_ended: false })
    }
}

impl Connection for Feed {
    fn descriptor(&self) -> Option<BorrowedFd<'_>> {
        Some(self.stream.as_fd())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer).inspect(|&count| self.has_ended |= count == 0)
    }

    /// Nobody is listening.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn name(&self) -> String {
        "tekwrap".to_owned()
    }

    fn exit_status(&mut self) -> Option<u8> {
        self.has_ended.then_some(0)
    }
}
