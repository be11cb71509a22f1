//! Options of sockets, and pairs of them between our own threads.

use std::io;
use std::net::TcpStream;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::net::sockopt;

/// One end of a pair that can be waited on.
#[cfg(unix)]
pub type LocalStream = std::os::unix::net::UnixStream;
#[cfg(windows)]
pub type LocalStream = TcpStream;

#[cfg(unix)]
pub fn pair() -> io::Result<(LocalStream, LocalStream)> {
    LocalStream::pair()
}

#[cfg(windows)]
pub fn pair() -> io::Result<(LocalStream, LocalStream)> {
    let listener = std::net::TcpListener::bind((std::net::Ipv4Addr::LOCALHOST, 0))?;
    let one = TcpStream::connect(listener.local_addr()?)?;
    loop {
        // Another program could have connected first.
        let (other, peer) = listener.accept()?;
        if peer == one.local_addr()? {
            one.set_nodelay(true)?;
            other.set_nodelay(true)?;
            return Ok((one, other));
        }
    }
}

pub fn keep_alive(stream: &TcpStream) -> io::Result<()> {
    Ok(sockopt::set_socket_keepalive(stream, true)?)
}

pub fn keep_urgent_data_in_line(stream: &TcpStream) -> io::Result<()> {
    Ok(sockopt::set_socket_oobinline(stream, true)?)
}

/// Whether urgent data has come that has not been read yet. Windows does not tell.
pub fn has_urgent_data(stream: &TcpStream) -> bool {
    cfg!(unix) && is_ready(stream, PollFlags::PRI)
}

#[cfg(windows)]
pub(super) fn has_input(stream: &TcpStream) -> bool {
    is_ready(stream, PollFlags::IN)
}

fn is_ready(stream: &TcpStream, condition: PollFlags) -> bool {
    let mut entry = [PollFd::new(stream, condition)];
    poll(&mut entry, Some(&Timespec::default())).is_ok() && entry[0].revents().intersects(condition)
}

pub fn limit_send_buffer(stream: &TcpStream, bytes: usize) -> io::Result<()> {
    Ok(sockopt::set_socket_send_buffer_size(stream, bytes)?)
}

#[cfg(windows)]
pub(super) fn limit_receive_buffer(stream: &TcpStream, bytes: usize) -> io::Result<()> {
    Ok(sockopt::set_socket_recv_buffer_size(stream, bytes)?)
}
