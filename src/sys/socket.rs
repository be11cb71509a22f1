//! Options of sockets, and pairs of them between our own threads.

use std::io;
use std::net::TcpStream;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::net::sockopt;

/// One end of a pair that can be waited on.
pub type LocalStream = std::os::unix::net::UnixStream;

pub fn keep_alive(stream: &TcpStream) -> io::Result<()> {
    Ok(sockopt::set_socket_keepalive(stream, true)?)
}

pub fn keep_urgent_data_in_line(stream: &TcpStream) -> io::Result<()> {
    Ok(sockopt::set_socket_oobinline(stream, true)?)
}

/// Whether urgent data has come that has not been read yet.
pub fn has_urgent_data(stream: &TcpStream) -> bool {
    let mut entry = [PollFd::new(stream, PollFlags::PRI)];
    poll(&mut entry, Some(&Timespec::default())).is_ok()
        && entry[0].revents().contains(PollFlags::PRI)
}

pub fn limit_send_buffer(stream: &TcpStream, bytes: usize) -> io::Result<()> {
    Ok(sockopt::set_socket_send_buffer_size(stream, bytes)?)
}
