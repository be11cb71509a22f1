//! Options of sockets, and pairs of them between our own threads.

use std::io;
use std::net::TcpStream;

use rustix::net::sockopt;

/// One end of a pair that can be waited on.
pub type LocalStream = std::os::unix::net::UnixStream;

pub fn keep_alive(stream: &TcpStream) -> io::Result<()> {
    Ok(sockopt::set_socket_keepalive(stream, true)?)
}

pub fn keep_urgent_data_in_line(stream: &TcpStream) -> io::Result<()> {
    Ok(sockopt::set_socket_oobinline(stream, true)?)
}

pub fn limit_send_buffer(stream: &TcpStream, bytes: usize) -> io::Result<()> {
    Ok(sockopt::set_socket_send_buffer_size(stream, bytes)?)
}
