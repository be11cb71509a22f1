//! What the serialport crate has no call for.

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::path::Path;

use rustix::termios::{self, ControlModes, InputModes, OptionalActions};

pub type NativePort = serialport::TTYPort;

pub struct Extras {
    pub strips_eighth_bit: bool,
    pub has_xon_xoff: bool,
    pub has_rts_cts: bool,
    /// Odd parity then means mark, and even parity space.
    pub has_stuck_parity: bool,
}

/// Returns a copy of the port's descriptor, whose reads do not wait as serialport's do.
pub fn finish_setting_up(port: &NativePort, extras: Extras) -> io::Result<File> {
    // SAFETY: `port` owns this descriptor and outlives the borrow.
    let stream =
        File::from(unsafe { BorrowedFd::borrow_raw(port.as_raw_fd()) }.try_clone_to_owned()?);
    rustix::io::ioctl_fionbio(&stream, true)?;
    let mut settings = termios::tcgetattr(&stream)?;
    // Kermit does not check parity, and a driver that does turns the byte into NUL.
    settings.input_modes.remove(InputModes::INPCK);
    // The driver must take the parity off before it looks for XON and XOFF.
    settings.input_modes.set(InputModes::ISTRIP, extras.strips_eighth_bit);
    settings.input_modes.set(InputModes::IXON | InputModes::IXOFF, extras.has_xon_xoff);
    settings.control_modes.set(ControlModes::CRTSCTS, extras.has_rts_cts);
    #[cfg(target_os = "linux")]
    settings.control_modes.set(ControlModes::CMSPAR, extras.has_stuck_parity);
    if extras.has_stuck_parity && !cfg!(target_os = "linux") {
        return Err(io::Error::other("this system has no mark or space parity with 8 data bits"));
    }
    termios::tcsetattr(&stream, OptionalActions::Now, &settings)?;
    Ok(stream)
}

pub fn end_break_and_raise_dtr(stream: &File) {
    // SAFETY: the descriptor is open, and TIOCMBIS reads one int, which outlives the call.
    unsafe {
        libc::ioctl(stream.as_raw_fd(), libc::TIOCCBRK as _);
        libc::ioctl(stream.as_raw_fd(), libc::TIOCMBIS as _, &libc::TIOCM_DTR);
    }
}

/// Each line's name and whether it is on. `None` if the port has none.
pub fn modem_lines(stream: &File) -> Option<[(&'static str, bool); 5]> {
    let mut lines: libc::c_int = 0;
    // SAFETY: the descriptor is open, and TIOCMGET writes one int, which outlives the call.
    let has_lines =
        unsafe { libc::ioctl(stream.as_raw_fd(), libc::TIOCMGET as _, &mut lines) } == 0;
    let bits = [
        ("DTR", libc::TIOCM_DTR),
        ("RTS", libc::TIOCM_RTS),
        ("DSR", libc::TIOCM_DSR),
        ("CTS", libc::TIOCM_CTS),
        ("CD", libc::TIOCM_CD),
    ];
    has_lines.then(|| bits.map(|(name, bit)| (name, lines & bit != 0)))
}

/// serialport panics where Linux lacks this folder.
pub fn can_list_ports() -> bool {
    !cfg!(target_os = "linux") || Path::new("/sys/class/tty").is_dir()
}
