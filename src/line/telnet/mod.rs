//! A telnet client.

mod protocol;

pub use protocol::{IAC, Protocol, Role};

use std::io::{self, ErrorKind};

use super::tcp::Tcp;
use super::{Break, Connection};
use crate::sys::{Handle, WindowSize};

pub struct Telnet {
    tcp: Tcp,
    protocol: Protocol,
}

impl Telnet {
    pub fn new(tcp: Tcp, term: &str) -> Self {
        Self { tcp, protocol: Protocol::new(Role::Client { term: term.to_owned() }) }
    }
}

impl Connection for Telnet {
    fn handle(&self) -> Option<Handle<'_>> {
        self.tcp.handle()
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.tcp.read(buffer)?;
        match self.protocol.receive(&mut buffer[..count]) {
            0 if count > 0 => Err(ErrorKind::WouldBlock.into()),
            // A Synch: its commands count, but the data before its mark is discarded.
            1.. if self.tcp.is_before_urgent_data() => Err(ErrorKind::WouldBlock.into()),
            data => Ok(data),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.flush() {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.protocol.send(bytes);
        self.flush();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> bool {
        while !self.protocol.outgoing.is_empty() {
            match self.tcp.write(&self.protocol.outgoing) {
                Ok(count @ 1..) => drop(self.protocol.outgoing.drain(..count)),
                Err(error) if super::is_transient(&error) => return true,
                // The next read tells why.
                Ok(0) | Err(_) => self.protocol.outgoing.clear(),
            }
        }
        false
    }

    fn resize(&mut self, size: WindowSize) {
        self.protocol.resize(size.cols, size.rows);
    }

    fn send_break(&mut self, _: Break) -> io::Result<()> {
        self.protocol.send_break();
        Ok(())
    }

    fn leaves_echo_to_us(&self) -> bool {
        self.protocol.leaves_echo_to_us()
    }

    fn name(&self) -> String {
        format!("{}, {}", self.tcp.name(), self.protocol.describe())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;
    use std::net::TcpListener;

    use rustix::net::{SendFlags, send};

    use super::*;
    use crate::line::{Endpoint, tcp};

    #[test]
    fn a_synch_discards_the_data_before_its_mark_but_not_the_commands() {
        const DATA_MARK: u8 = 242;
        const WILL_ECHO: [u8; 3] = [IAC, 251, 1];
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let endpoint =
            Endpoint { host: "127.0.0.1".into(), port: listener.local_addr().unwrap().port() };
        let mut telnet = Telnet::new(Tcp::new(tcp::connect(&endpoint).unwrap()), "vt100");
        let (mut server, _) = listener.accept().unwrap();
        server.write_all(&[b"stale", &WILL_ECHO[..], b"output"].concat()).unwrap();
        send(&server, &[IAC, DATA_MARK], SendFlags::OOB).unwrap();
        server.write_all(b"fresh").unwrap();
        while !telnet.tcp.is_before_urgent_data() {
            std::thread::yield_now();
        }

        let (mut received, mut buffer) = (Vec::new(), [0; 4]);
        while !received.ends_with(b"fresh") {
            let count = telnet.read(&mut buffer).unwrap_or(0);
            received.extend(&buffer[..count]);
        }
        assert_eq!(received, b"fresh");
        assert!(telnet.name().ends_with(", remote echo"));
    }
}
