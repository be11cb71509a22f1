//! A serial line.

mod port;

pub use port::{Flow, Framing, Port};

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use rustix::termios::{self, ControlModes, InputModes, OptionalActions};
use serialport::{ClearBuffer, DataBits, SerialPort, SerialPortType, StopBits, TTYPort};

use super::{Break, Connection, cause};
use port::Parity;

/// Long enough for any modem to notice.
const DTR_DROP: Duration = Duration::from_millis(500);
/// How long output that flow control holds up can delay closing.
const DRAIN_PATIENCE: Duration = Duration::from_millis(500);

pub struct Serial {
    port: TTYPort,
    /// A copy of the port's descriptor, whose reads do not wait as serialport's do.
    stream: File,
    data_mask: u8,
    /// Mark parity, when it is sent as one more data bit.
    mark_bit: u8,
}

impl Serial {
    /// An error names the cause and the cure.
    pub fn open(port: &Port) -> Result<Self, String> {
        Self::try_open(port)
            .map_err(|error| format!("cannot open {}: {}", port.device, explain(port, &error)))
    }

    fn try_open(Port { device, baud, framing, flow }: &Port) -> serialport::Result<Self> {
        // Few adapters have mark and space parity, but below eight bits it is just a fixed data bit.
        let is_stuck = matches!(framing.parity, Parity::Mark | Parity::Space);
        let is_data_bit = is_stuck && framing.data_bits < 8;
        let port = serialport::new(device, *baud)
            .data_bits(
                DataBits::try_from(framing.data_bits + u8::from(is_data_bit))
                    .unwrap_or(DataBits::Eight),
            )
            .parity(match framing.parity {
                _ if is_data_bit => serialport::Parity::None,
                Parity::None => serialport::Parity::None,
                Parity::Odd | Parity::Mark => serialport::Parity::Odd,
                Parity::Even | Parity::Space => serialport::Parity::Even,
            })
            .stop_bits(if framing.has_two_stop_bits { StopBits::Two } else { StopBits::One })
            .exclusive(true)
            .open_native()?;
        // SAFETY: `port` owns this descriptor and outlives the borrow.
        let stream =
            File::from(unsafe { BorrowedFd::borrow_raw(port.as_raw_fd()) }.try_clone_to_owned()?);
        finish_setting_up(&stream, *framing, *flow, is_stuck && !is_data_bit)?;
        let mark_bit =
            if is_data_bit && framing.parity == Parity::Mark { 1 << framing.data_bits } else { 0 };
        Ok(Self { port, stream, data_mask: framing.data_mask(), mark_bit })
    }

    /// Holds a signal for `time`, while the terminal goes on.
    fn pulse(
        &mut self,
        time: Duration,
        start: fn(&mut TTYPort) -> serialport::Result<()>,
    ) -> io::Result<()> {
        start(&mut self.port)?;
        // Dropping a copy of the port would give up the lock, so the copy is a bare descriptor.
        let copy = self.stream.try_clone()?;
        thread::Builder::new().name("pulse".into()).spawn(move || {
            thread::sleep(time);
            end_pulses(&copy);
        })?;
        Ok(())
    }
}

/// Ends a BREAK and raises DTR.
fn end_pulses(port: &File) {
    // SAFETY: the descriptor is open, and TIOCMBIS reads one int, which outlives the call.
    unsafe {
        libc::ioctl(port.as_raw_fd(), libc::TIOCCBRK as _);
        libc::ioctl(port.as_raw_fd(), libc::TIOCMBIS as _, &libc::TIOCM_DTR);
    }
}

/// What serialport has no setting for.
fn finish_setting_up(
    stream: &File,
    framing: Framing,
    flow: Flow,
    has_stuck_parity: bool,
) -> io::Result<()> {
    rustix::io::ioctl_fionbio(stream, true)?;
    let mut settings = termios::tcgetattr(stream)?;
    // Kermit does not check parity, and a driver that does turns the byte into NUL.
    settings.input_modes.remove(InputModes::INPCK);
    // The driver must take the parity off before it looks for XON and XOFF.
    settings.input_modes.set(InputModes::ISTRIP, framing.data_bits < 8);
    settings
        .input_modes
        .set(InputModes::IXON | InputModes::IXOFF, matches!(flow, Flow::XonXoff | Flow::Both));
    settings.control_modes.set(ControlModes::CRTSCTS, matches!(flow, Flow::RtsCts | Flow::Both));
    #[cfg(target_os = "linux")]
    settings.control_modes.set(ControlModes::CMSPAR, has_stuck_parity);
    if has_stuck_parity && !cfg!(target_os = "linux") {
        return Err(io::Error::other("this system has no mark or space parity with 8 data bits"));
    }
    Ok(termios::tcsetattr(stream, OptionalActions::Now, &settings)?)
}

fn explain(port: &Port, error: &serialport::Error) -> String {
    const LIST: &str = "tekwrap serial --list shows the ports";
    match (fs::metadata(&port.device), error.kind()) {
        (_, serialport::ErrorKind::Io(ErrorKind::PermissionDenied)) => {
            "permission denied; join the group that owns it, often dialout or uucp, and log in again".to_owned()
        }
        (Err(error), _) => format!("{}; is it plugged in? {LIST}", cause(&error)),
        (Ok(metadata), _) if !metadata.file_type().is_char_device() => format!("it is not a serial port; {LIST}"),
        (_, serialport::ErrorKind::NoDevice) => "it is busy; close the other program that has it open".to_owned(),
        _ => format!("{error}; check that it is a serial port and can do {} {}", port.baud, port.framing),
    }
}

/// Each port's device and what it is.
pub fn list() -> io::Result<Vec<(String, String)>> {
    // serialport panics without this folder.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Ok(Vec::new());
    }
    let describe = |kind| match kind {
        SerialPortType::UsbPort(usb) => {
            let words = [usb.manufacturer, usb.product, usb.serial_number].into_iter().flatten();
            format!("USB {:04x}:{:04x} {}", usb.vid, usb.pid, words.collect::<Vec<_>>().join(" "))
        }
        SerialPortType::BluetoothPort => "Bluetooth".to_owned(),
        SerialPortType::PciPort => "PCI".to_owned(),
        SerialPortType::Unknown => String::new(),
    };
    let mut ports: Vec<_> = serialport::available_ports()?
        .into_iter()
        .map(|port| (port.port_name, describe(port.port_type)))
        .collect();
    ports.sort();
    Ok(ports)
}

impl Connection for Serial {
    fn descriptor(&self) -> Option<BorrowedFd<'_>> {
        Some(self.stream.as_fd())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        buffer[..count].iter_mut().for_each(|byte| *byte &= self.data_mask);
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let framed: Vec<_> =
            bytes.iter().take(1 << 12).map(|byte| byte & self.data_mask | self.mark_bit).collect();
        self.stream.write(&framed)
    }

    fn send_break(&mut self, length: Break) -> io::Result<()> {
        self.pulse(length.duration(), |port| port.set_break())
    }

    fn hang_up(&mut self) -> io::Result<()> {
        self.pulse(DTR_DROP, |port| port.write_data_terminal_ready(false))
            .map_err(|_| io::Error::other("this port has no DTR line"))
    }

    /// The state of the modem lines.
    fn name(&self) -> String {
        let mut lines: libc::c_int = 0;
        // SAFETY: the descriptor is open, and TIOCMGET writes one int, which outlives the call.
        if unsafe { libc::ioctl(self.stream.as_raw_fd(), libc::TIOCMGET as _, &mut lines) } != 0 {
            return "no modem lines".to_owned();
        }
        [
            ("DTR", libc::TIOCM_DTR),
            ("RTS", libc::TIOCM_RTS),
            ("DSR", libc::TIOCM_DSR),
            ("CTS", libc::TIOCM_CTS),
            ("CD", libc::TIOCM_CD),
        ]
        .map(|(name, bit)| format!("{name} {}", if lines & bit == 0 { "off" } else { "on" }))
        .join(", ")
    }
}

impl Drop for Serial {
    /// The system would wait half a minute for output that the far end has stopped.
    fn drop(&mut self) {
        let deadline = Instant::now() + DRAIN_PATIENCE;
        while self.port.bytes_to_write().is_ok_and(|count| count > 0) {
            if Instant::now() > deadline {
                return drop(self.port.clear(ClearBuffer::Output));
            }
            thread::sleep(DRAIN_PATIENCE / 50);
        }
    }
}
