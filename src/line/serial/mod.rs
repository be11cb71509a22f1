//! A serial line.

mod port;

pub use port::{Flow, Framing, Port};

use std::io::{self, Read, Write};
use std::thread;
use std::time::{Duration, Instant};

use serialport::SerialPortType;

use super::{Break, Connection, DialError};
use crate::failure::cause;
use crate::sys::port::{OpenError, Parameters, Parity};
use crate::sys::serial::Device;
use crate::sys::{self, Handle};

/// Long enough for any modem to notice.
const DTR_DROP: Duration = Duration::from_millis(500);
/// How long output that flow control holds up can delay closing.
const DRAIN_PATIENCE: Duration = Duration::from_millis(500);

pub struct Serial {
    device: Device,
    data_mask: u8,
    /// Mark parity, when it is sent as one more data bit.
    mark_bit: u8,
}

impl Serial {
    pub fn open(port: &Port) -> Result<Self, DialError> {
        let Port { baud, framing, flow, .. } = *port;
        // Few adapters have mark and space parity, but below eight bits it is just a fixed data bit.
        let is_data_bit =
            matches!(framing.parity, Parity::Mark | Parity::Space) && framing.data_bits < 8;
        let parameters = Parameters {
            baud,
            data_bits: framing.data_bits + u8::from(is_data_bit),
            parity: if is_data_bit { Parity::None } else { framing.parity },
            has_two_stop_bits: framing.has_two_stop_bits,
            strips_eighth_bit: framing.data_bits < 8,
            has_xon_xoff: matches!(flow, Flow::XonXoff | Flow::Both),
            has_rts_cts: matches!(flow, Flow::RtsCts | Flow::Both),
        };
        let device =
            Device::open(&port.device, &parameters).map_err(|error| explain(port, error))?;
        let mark_bit =
            if is_data_bit && framing.parity == Parity::Mark { 1 << framing.data_bits } else { 0 };
        Ok(Self { device, data_mask: framing.data_mask(), mark_bit })
    }

    /// Holds a signal for `time`, while the terminal goes on.
    fn pulse(
        &mut self,
        time: Duration,
        start: fn(&mut Device) -> io::Result<()>,
    ) -> io::Result<()> {
        let restore = self.device.restorer()?;
        start(&mut self.device)?;
        thread::Builder::new().name("pulse".into()).spawn(move || {
            thread::sleep(time);
            restore();
        })?;
        Ok(())
    }
}

fn explain(port: &Port, error: OpenError) -> DialError {
    const LIST: &str = "tekwrap serial --list shows the ports";
    let (why, cure) = match error {
        OpenError::Forbidden(cure) => ("permission denied".to_owned(), cure.to_owned()),
        OpenError::Missing(error) => (cause(&error), format!("is it plugged in? {LIST}")),
        OpenError::NotAPort => ("it is not a serial port".to_owned(), LIST.to_owned()),
        OpenError::Busy => {
            ("it is busy".to_owned(), "close the other program that has it open".to_owned())
        }
        OpenError::Refused(why) => (
            why,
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
        Some(sys::handle(self.device.stream()))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.device.stream().read(buffer)?;
        buffer[..count].iter_mut().for_each(|byte| *byte &= self.data_mask);
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let framed: Vec<_> =
            bytes.iter().take(1 << 12).map(|byte| byte & self.data_mask | self.mark_bit).collect();
        self.device.stream().write(&framed)
    }

    fn send_break(&mut self, length: Break) -> io::Result<()> {
        self.pulse(length.duration(), Device::start_break)
    }

    fn hang_up(&mut self) -> io::Result<()> {
        self.pulse(DTR_DROP, Device::drop_dtr)
            .map_err(|_| io::Error::other("this port has no DTR line"))
    }

    /// The state of the modem lines.
    fn name(&self) -> String {
        let Some(lines) = self.device.modem_lines() else {
            return "no modem lines".to_owned();
        };
        let describe = |(name, is_on)| format!("{name} {}", if is_on { "on" } else { "off" });
        lines.into_iter().map(describe).collect::<Vec<_>>().join(", ")
    }
}

impl Drop for Serial {
    /// The system would wait half a minute for output that the far end has stopped.
    fn drop(&mut self) {
        let deadline = Instant::now() + DRAIN_PATIENCE;
        while self.device.has_unsent() {
            if Instant::now() > deadline {
                return self.device.discard_unsent();
            }
            thread::sleep(DRAIN_PATIENCE / 50);
        }
    }
}
