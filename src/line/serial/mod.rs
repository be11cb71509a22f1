//! A serial line.

mod port;

pub use port::{Flow, Framing, Port};

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};

use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, DataBits, SerialPort, SerialPortType, StopBits};

use super::{Break, Connection, DialError};
use crate::failure::cause;
use crate::sys::serial::{Extras, NativePort};
use crate::sys::{self, Handle};
use port::Parity;

/// Long enough for any modem to notice.
const DTR_DROP: Duration = Duration::from_millis(500);
/// How long output that flow control holds up can delay closing.
const DRAIN_PATIENCE: Duration = Duration::from_millis(500);

pub struct Serial {
    port: NativePort,
    /// A copy of the port's descriptor, whose reads do not wait as serialport's do.
    stream: File,
    data_mask: u8,
    /// Mark parity, when it is sent as one more data bit.
    mark_bit: u8,
}

impl Serial {
    pub fn open(port: &Port) -> Result<Self, DialError> {
        Self::try_open(port).map_err(|error| explain(port, &error))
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
        let extras = Extras {
            strips_eighth_bit: framing.data_bits < 8,
            has_xon_xoff: matches!(flow, Flow::XonXoff | Flow::Both),
            has_rts_cts: matches!(flow, Flow::RtsCts | Flow::Both),
            has_stuck_parity: is_stuck && !is_data_bit,
        };
        let stream = sys::serial::finish_setting_up(&port, extras)?;
        let mark_bit =
            if is_data_bit && framing.parity == Parity::Mark { 1 << framing.data_bits } else { 0 };
        Ok(Self { port, stream, data_mask: framing.data_mask(), mark_bit })
    }

    /// Holds a signal for `time`, while the terminal goes on.
    fn pulse(
        &mut self,
        time: Duration,
        start: fn(&mut NativePort) -> serialport::Result<()>,
    ) -> io::Result<()> {
        start(&mut self.port)?;
        // Dropping a copy of the port would give up the lock, so the copy is a bare descriptor.
        let copy = self.stream.try_clone()?;
        thread::Builder::new().name("pulse".into()).spawn(move || {
            thread::sleep(time);
            sys::serial::end_break_and_raise_dtr(&copy);
        })?;
        Ok(())
    }
}

fn explain(port: &Port, error: &serialport::Error) -> DialError {
    const LIST: &str = "tekwrap serial --list shows the ports";
    let (why, cure) = match (fs::metadata(&port.device), error.kind()) {
        (_, serialport::ErrorKind::Io(ErrorKind::PermissionDenied)) => (
            "permission denied".to_owned(),
            "join the group that owns it, often dialout or uucp, and log in again".to_owned(),
        ),
        (Err(error), _) => (cause(&error), format!("is it plugged in? {LIST}")),
        _ if !sys::fs::is_device(Path::new(&port.device)) => {
            ("it is not a serial port".to_owned(), LIST.to_owned())
        }
        (_, serialport::ErrorKind::NoDevice) => {
            ("it is busy".to_owned(), "close the other program that has it open".to_owned())
        }
        _ => (
            error.to_string(),
            format!("check that it is a serial port and can do {} {}", port.baud, port.framing),
        ),
    };
    DialError::new(format!("cannot open {}: {why}", port.device), cure)
}

/// Each port's device and what it is.
pub fn list() -> io::Result<Vec<(String, String)>> {
    if !sys::serial::can_list_ports() {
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
    fn handle(&self) -> Option<Handle<'_>> {
        Some(sys::handle(&self.stream))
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
        let Some(lines) = sys::serial::modem_lines(&self.stream) else {
            return "no modem lines".to_owned();
        };
        lines.map(|(name, is_on)| format!("{name} {}", if is_on { "on" } else { "off" })).join(", ")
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
