//! A COM port. The serial2 crate can read and write one at the same time, as serialport cannot.

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serial2::{SerialPort, Settings};
use windows_sys::Win32::Devices::Communication::{
    COMSTAT, ClearCommError, EVENPARITY, MARKPARITY, NOPARITY, ODDPARITY, ONESTOPBIT, SPACEPARITY,
    TWOSTOPBITS,
};
use windows_sys::Win32::System::IO::CancelIoEx;

use super::bridge;
use super::fs::is_device;
use crate::failure::cause;
use crate::sys::port::{ModemLines, OpenError, Parameters, Parity};
use crate::sys::socket::{self, LocalStream};

/// About what a driver holds, so that the bridge hides no more of a slow line than that.
const BUFFER: usize = 1 << 12;
/// A call that times out is made again.
const TIMEOUT: Duration = Duration::from_secs(3600);

/// The flags of a `DCB`. Parity is not checked, and errors do not stop the port.
const BINARY: u32 = 1;
const HEEDS_CTS: u32 = 1 << 2;
const RAISES_DTR: u32 = 1 << 4;
const XON_XOFF: u32 = 1 << 7 | 1 << 8 | 1 << 9;
const RAISES_RTS: u32 = 1 << 12;
const RTS_HANDSHAKE: u32 = 2 << 12;

pub struct Device {
    port: Shared,
    stream: LocalStream,
    far: LocalStream,
}

/// The port as the bridge's threads have it.
#[derive(Clone)]
struct Shared {
    port: Arc<SerialPort>,
    is_closed: Arc<AtomicBool>,
    is_writing: Arc<AtomicBool>,
}

impl Device {
    pub fn open(name: &str, parameters: &Parameters) -> Result<Self, OpenError> {
        Self::try_open(name, parameters).map_err(|error| match error.kind() {
            _ if !is_device(Path::new(name)) && Path::new(name).exists() => OpenError::NotAPort,
            ErrorKind::NotFound => OpenError::Missing(error),
            ErrorKind::PermissionDenied => OpenError::Busy,
            _ => OpenError::Refused(cause(&error)),
        })
    }

    fn try_open(name: &str, parameters: &Parameters) -> io::Result<Self> {
        let mut port = SerialPort::open(name, |settings| Ok(configure(settings, parameters)))?;
        port.set_read_timeout(TIMEOUT)?;
        port.set_write_timeout(TIMEOUT)?;
        let port =
            Shared { port: Arc::new(port), is_closed: Arc::default(), is_writing: Arc::default() };
        let (stream, far) = bridge::ends()?;
        socket::limit_send_buffer(&stream, BUFFER)?;
        socket::limit_receive_buffer(&far, BUFFER)?;
        bridge::carry_in(&far, port.clone(), || {})?;
        bridge::carry_out(&far, port.clone())?;
        Ok(Self { port, stream, far })
    }

    /// Reading and writing it never block.
    pub fn stream(&self) -> &LocalStream {
        &self.stream
    }

    pub fn start_break(&mut self) -> io::Result<()> {
        self.port.port.set_break(true)
    }

    pub fn drop_dtr(&mut self) -> io::Result<()> {
        self.port.port.set_dtr(false)
    }

    /// What ends a BREAK and raises DTR, for another thread to call.
    pub fn restorer(&self) -> io::Result<impl FnOnce() + Send + use<>> {
        let port = Arc::clone(&self.port.port);
        Ok(move || drop([port.set_break(false), port.set_dtr(true)]))
    }

    /// Windows tells only those that come in. `None` if the port has none.
    pub fn modem_lines(&self) -> Option<ModemLines> {
        let port = &self.port.port;
        Some(vec![
            ("DSR", port.read_dsr().ok()?),
            ("CTS", port.read_cts().ok()?),
            ("CD", port.read_cd().ok()?),
        ])
    }

    pub fn has_unsent(&self) -> bool {
        socket::has_input(&self.far)
            || self.port.is_writing.load(Ordering::SeqCst)
            || self.port.queues().cbOutQue > 0
    }

    pub fn discard_unsent(&self) {
        let _ = self.port.port.discard_output_buffer();
    }
}

impl Drop for Device {
    /// The port is free again only when both threads have let go of it.
    fn drop(&mut self) {
        self.port.is_closed.store(true, Ordering::SeqCst);
        let _ = self.stream.shutdown(Shutdown::Both);
        for _ in 0..100 {
            // SAFETY: the handle is open, and whoever waits for a cancelled call is told so.
            unsafe { CancelIoEx(self.port.port.as_raw_handle(), std::ptr::null()) };
            if Arc::strong_count(&self.port.port) == 1 {
                return;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

impl Shared {
    fn queues(&self) -> COMSTAT {
        let (mut errors, mut queues) = (0, COMSTAT::default());
        // SAFETY: the handle is open, and the call fills in both.
        unsafe { ClearCommError(self.port.as_raw_handle(), &mut errors, &mut queues) };
        queues
    }

    fn while_open(
        &self,
        mut call: impl FnMut(&SerialPort) -> io::Result<usize>,
    ) -> io::Result<usize> {
        while !self.is_closed.load(Ordering::SeqCst) {
            match call(&self.port) {
                Err(error) if error.kind() == ErrorKind::TimedOut => {}
                result => return result,
            }
        }
        Ok(0)
    }
}

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Not every driver returns a short read, so no more is asked for than is there, or one byte.
        let length = (self.queues().cbInQue as usize).max(1).min(buffer.len());
        self.while_open(|port| port.read(&mut buffer[..length]))
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_writing.store(true, Ordering::SeqCst);
        let written = self.while_open(|port| port.write(bytes));
        self.is_writing.store(false, Ordering::SeqCst);
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn configure(mut settings: Settings, parameters: &Parameters) -> Settings {
    let block = settings.as_raw_dbc_mut();
    (block.BaudRate, block.ByteSize) = (parameters.baud, parameters.data_bits);
    block.StopBits = if parameters.has_two_stop_bits { TWOSTOPBITS } else { ONESTOPBIT };
    block.Parity = match parameters.parity {
        Parity::None => NOPARITY,
        Parity::Odd => ODDPARITY,
        Parity::Even => EVENPARITY,
        Parity::Mark => MARKPARITY,
        Parity::Space => SPACEPARITY,
    };
    (block.XonChar, block.XoffChar) = (0x11, 0x13);
    block._bitfield = BINARY
        | RAISES_DTR
        | if parameters.has_xon_xoff { XON_XOFF } else { 0 }
        | if parameters.has_rts_cts { HEEDS_CTS | RTS_HANDSHAKE } else { RAISES_RTS };
    settings
}

/// What the user means by `name`, which may be written `COM3:` or `\\.\COM3`.
pub fn full_name(name: &str) -> String {
    name.trim_start_matches(r"\\.\").trim_end_matches(':').to_owned()
}

pub fn can_list_ports() -> bool {
    true
}
