//! A serial port: the serialport crate, and what that has no call for.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::path::Path;

use rustix::termios::{self, ControlModes, InputModes, OptionalActions};
use serialport::{ClearBuffer, DataBits, SerialPort, StopBits, TTYPort};

use super::fs::is_device;
use crate::sys::port::{ModemLines, OpenError, Parameters, Parity};

/// macOS sets a speed by a call of its own, which a pty refuses, and after which `tcsetattr` refuses
/// any unusual speed. So there the port is opened with none, and gets its speed last.
const SETS_SPEED_LAST: bool = cfg!(target_os = "macos");

pub struct Device {
    port: TTYPort,
    /// A copy of the port's descriptor, whose reads do not wait as serialport's do.
    stream: File,
}

impl Device {
    pub fn open(name: &str, parameters: &Parameters) -> Result<Self, OpenError> {
        Self::try_open(name, parameters).map_err(|error| {
            match (std::fs::metadata(name), error.kind()) {
                (_, serialport::ErrorKind::Io(ErrorKind::PermissionDenied)) => {
                    OpenError::Forbidden(
                        "join the group that owns it, often dialout or uucp, and log in again",
                    )
                }
                (Err(error), _) => OpenError::Missing(error),
                _ if !is_device(Path::new(name)) => OpenError::NotAPort,
                (_, serialport::ErrorKind::NoDevice) => OpenError::Busy,
                _ => OpenError::Refused(error.to_string()),
            }
        })
    }

    fn try_open(name: &str, parameters: &Parameters) -> serialport::Result<Self> {
        let port = serialport::new(name, if SETS_SPEED_LAST { 0 } else { parameters.baud })
            .data_bits(DataBits::try_from(parameters.data_bits).unwrap_or(DataBits::Eight))
            .parity(match parameters.parity {
                Parity::None => serialport::Parity::None,
                Parity::Odd | Parity::Mark => serialport::Parity::Odd,
                Parity::Even | Parity::Space => serialport::Parity::Even,
            })
            .stop_bits(if parameters.has_two_stop_bits { StopBits::Two } else { StopBits::One })
            .exclusive(true)
            .open_native()?;
        // SAFETY: `port` owns this descriptor and outlives the borrow.
        let stream =
            File::from(unsafe { BorrowedFd::borrow_raw(port.as_raw_fd()) }.try_clone_to_owned()?);
        set_modes(&stream, parameters)?;
        let mut device = Self { port, stream };
        // A pty has no modem lines, and needs no speed.
        if SETS_SPEED_LAST
            && let Err(error) = device.port.set_baud_rate(parameters.baud)
            && device.modem_lines().is_some()
        {
            return Err(error);
        }
        Ok(device)
    }

    /// Reading and writing it never block.
    pub fn stream(&self) -> &File {
        &self.stream
    }

    pub fn start_break(&mut self) -> io::Result<()> {
        Ok(self.port.set_break()?)
    }

    pub fn drop_dtr(&mut self) -> io::Result<()> {
        Ok(self.port.write_data_terminal_ready(false)?)
    }

    /// What ends a BREAK and raises DTR, for another thread to call.
    pub fn restorer(&self) -> io::Result<impl FnOnce() + Send + use<>> {
        // Dropping a copy of the port would give up the lock, so the copy is a bare descriptor.
        let copy = self.stream.try_clone()?;
        // SAFETY: the descriptor is open, and TIOCMBIS reads one int, which outlives the call.
        Ok(move || unsafe {
            libc::ioctl(copy.as_raw_fd(), libc::TIOCCBRK as _);
            libc::ioctl(copy.as_raw_fd(), libc::TIOCMBIS as _, &libc::TIOCM_DTR);
        })
    }

    /// `None` if the port has none.
    pub fn modem_lines(&self) -> Option<ModemLines> {
        let mut lines: libc::c_int = 0;
        // SAFETY: the descriptor is open, and TIOCMGET writes one int, which outlives the call.
        let has_lines =
            unsafe { libc::ioctl(self.stream.as_raw_fd(), libc::TIOCMGET as _, &mut lines) } == 0;
        let bits = [
            ("DTR", libc::TIOCM_DTR),
            ("RTS", libc::TIOCM_RTS),
            ("DSR", libc::TIOCM_DSR),
            ("CTS", libc::TIOCM_CTS),
            ("CD", libc::TIOCM_CD),
        ];
        has_lines.then(|| bits.map(|(name, bit)| (name, lines & bit != 0)).into())
    }

    pub fn has_unsent(&self) -> bool {
        self.port.bytes_to_write().is_ok_and(|count| count > 0)
    }

    pub fn discard_unsent(&self) {
        let _ = self.port.clear(ClearBuffer::Output);
    }
}

fn set_modes(stream: &File, parameters: &Parameters) -> io::Result<()> {
    rustix::io::ioctl_fionbio(stream, true)?;
    let mut settings = termios::tcgetattr(stream)?;
    // Kermit does not check parity, and a driver that does turns the byte into NUL.
    settings.input_modes.remove(InputModes::INPCK);
    // The driver must take the parity off before it looks for XON and XOFF.
    settings.input_modes.set(InputModes::ISTRIP, parameters.strips_eighth_bit);
    settings.input_modes.set(InputModes::IXON | InputModes::IXOFF, parameters.has_xon_xoff);
    settings.control_modes.set(ControlModes::CRTSCTS, parameters.has_rts_cts);
    let has_stuck_parity = matches!(parameters.parity, Parity::Mark | Parity::Space);
    #[cfg(target_os = "linux")]
    settings.control_modes.set(ControlModes::CMSPAR, has_stuck_parity);
    if has_stuck_parity && !cfg!(target_os = "linux") {
        return Err(io::Error::other("this system has no mark or space parity with 8 data bits"));
    }
    Ok(termios::tcsetattr(stream, OptionalActions::Now, &settings)?)
}

/// What the user means by `name`, which may leave `/dev` out.
pub fn full_name(name: &str) -> String {
    let is_bare = !name.contains('/') && !Path::new(name).exists();
    if is_bare { format!("/dev/{name}") } else { name.to_owned() }
}

/// serialport panics where Linux lacks this folder.
pub fn can_list_ports() -> bool {
    !cfg!(target_os = "linux") || Path::new("/sys/class/tty").is_dir()
}
