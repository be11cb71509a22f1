//! Carries bytes between things that block and a socket that the event loop can wait for.

use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::thread;

use crate::sys::socket::{self, LocalStream};

pub fn in_background(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.into()).spawn(work).map(drop)
}

/// The loop's end, which never blocks, and the threads' end.
pub fn ends() -> io::Result<(LocalStream, LocalStream)> {
    let (near, far) = socket::pair()?;
    near.set_nonblocking(true)?;
    Ok((near, far))
}

/// Gives `writer` what the loop writes, and closes it when the loop's end closes.
pub fn carry_out(far: &LocalStream, mut writer: impl Write + Send + 'static) -> io::Result<()> {
    let mut far = far.try_clone()?;
    in_background("bridge out", move || {
        // With nobody left to take them, bytes are dropped, so that the loop is never held up.
        let _ = io::copy(&mut far, &mut writer).or_else(|_| io::copy(&mut far, &mut io::sink()));
    })
}

/// Gives the loop what `reader` has. The loop sees the end only after `finish` has returned.
pub fn carry_in(
    far: &LocalStream,
    mut reader: impl Read + Send + 'static,
    finish: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    let mut far = far.try_clone()?;
    in_background("bridge in", move || {
        let _ = io::copy(&mut reader, &mut far);
        // A pseudoconsole cannot close while its pipe is open and full.
        drop(reader);
        finish();
        let _ = far.shutdown(Shutdown::Write);
    })
}
