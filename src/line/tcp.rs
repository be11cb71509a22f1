//! A TCP connection with no protocol on it.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use rustix::net::sockopt;

use super::{Connection, Endpoint, cause};

const CONNECT_PATIENCE: Duration = Duration::from_secs(10);

pub struct Tcp(TcpStream);

/// Tries each address that the name has.
pub fn connect(endpoint: &Endpoint) -> Result<TcpStream, String> {
    let Endpoint { host, port } = endpoint;
    let addresses = (host.as_str(), *port)
        .to_socket_addrs()
        .map_err(|_| format!("cannot find the host {host}; check its name and the network"))?;
    let mut failure = io::Error::from(ErrorKind::AddrNotAvailable);
    for address in addresses {
        match TcpStream::connect_timeout(&address, CONNECT_PATIENCE).and_then(prepare) {
            Ok(stream) => return Ok(stream),
            Err(error) => failure = error,
        }
    }
    let cure = match failure.kind() {
        ErrorKind::ConnectionRefused => "check the port, and that the server is running",
        _ => "check the address, the network and any firewall",
    };
    Err(format!("cannot connect to {endpoint}: {}; {cure}", cause(&failure)))
}

fn prepare(stream: TcpStream) -> io::Result<TcpStream> {
    stream.set_nonblocking(true)?;
    stream.set_nodelay(true)?;
    sockopt::set_socket_keepalive(&stream, true)?;
    // Telnet's Synch is urgent data, which would otherwise be cut out of the stream.
    sockopt::set_socket_oobinline(&stream, true)?;
    Ok(stream)
}

impl Tcp {
    pub fn new(stream: TcpStream) -> Self {
        Self(stream)
    }
}

impl Connection for Tcp {
    fn descriptor(&self) -> Option<BorrowedFd<'_>> {
        Some(self.0.as_fd())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn name(&self) -> String {
        self.0.peer_addr().map_or_else(|_| "TCP".to_owned(), |peer| format!("TCP to {peer}"))
    }
}
