//! A TCP connection with no protocol on it.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use super::endpoint::Endpoint;
use super::{Connection, DialError};
use crate::failure::cause;
use crate::sys::{self, Handle, socket};

const CONNECT_PATIENCE: Duration = Duration::from_secs(10);

pub struct Tcp(TcpStream);

/// Tries each address that the name has.
pub fn connect(endpoint: &Endpoint) -> Result<TcpStream, DialError> {
    let Endpoint { host, port } = endpoint;
    let addresses = (host.as_str(), *port).to_socket_addrs().map_err(|_| {
        DialError::new(format!("cannot find the host {host}"), "check its name and the network")
    })?;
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
    Err(DialError::new(format!("cannot connect to {endpoint}: {}", cause(&failure)), cure))
}

fn prepare(stream: TcpStream) -> io::Result<TcpStream> {
    stream.set_nonblocking(true)?;
    stream.set_nodelay(true)?;
    socket::keep_alive(&stream)?;
    // Telnet's Synch is urgent data, which would otherwise be cut out of the stream.
    socket::keep_urgent_data_in_line(&stream)?;
    Ok(stream)
}

impl Tcp {
    pub fn new(stream: TcpStream) -> Self {
        Self(stream)
    }

    /// Whether what has been read lies before an urgent byte. A read never goes past one.
    pub fn is_before_urgent_data(&self) -> bool {
        socket::has_urgent_data(&self.0)
    }
}

impl Connection for Tcp {
    fn handle(&self) -> Option<Handle<'_>> {
        Some(sys::handle(&self.0))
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
