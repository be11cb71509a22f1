//! A serial port's name and parameters.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use crate::sys::{self, port::Parity};

/// In the order of TextPaint's numbers.
const PARITIES: [(char, Parity); 5] = [
    ('N', Parity::None),
    ('O', Parity::Odd),
    ('E', Parity::Even),
    ('M', Parity::Mark),
    ('S', Parity::Space),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    None,
    XonXoff,
    RtsCts,
    Both,
}

impl Flow {
    /// In the order of TextPaint's numbers.
    pub const NAMED: &[(&str, Self)] = &[
        ("none", Self::None),
        ("xonxoff", Self::XonXoff),
        ("rtscts", Self::RtsCts),
        ("both", Self::Both),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing {
    pub data_bits: u8,
    pub parity: Parity,
    /// A UART makes that one and a half after five data bits.
    pub has_two_stop_bits: bool,
}

impl Framing {
    /// Such as `8N1`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase().replace(['-', ','], "");
        let mut characters = text.chars();
        let data_bits =
            characters.next()?.to_digit(10).filter(|bits| (5..=8).contains(bits))? as u8;
        let letter = characters.next()?;
        let &(_, parity) = PARITIES.iter().find(|(known, _)| *known == letter)?;
        let has_two_stop_bits = match characters.as_str() {
            "1" => false,
            "2" => true,
            "1.5" if data_bits == 5 => true,
            _ => return None,
        };
        Some(Self { data_bits, parity, has_two_stop_bits })
    }

    pub fn parity_letter(self) -> char {
        PARITIES[self.parity as usize].0
    }

    pub fn data_mask(self) -> u8 {
        u8::MAX >> (8 - self.data_bits)
    }
}

impl fmt::Display for Framing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{}{}{}",
            self.data_bits,
            self.parity_letter(),
            1 + u8::from(self.has_two_stop_bits)
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    pub device: String,
    pub baud: u32,
    pub framing: Framing,
    pub flow: Flow,
}

impl Default for Port {
    fn default() -> Self {
        let framing = Framing { data_bits: 8, parity: Parity::None, has_two_stop_bits: false };
        Self { device: String::new(), baud: 9600, framing, flow: Flow::None }
    }
}

impl Port {
    /// These parameters on `device`: a path, a name in `/dev`, or TextPaint's
    /// `DEVICE:BAUD:BITS:PARITY:STOP:FLOW`, which brings its own.
    pub fn at(&self, device: &str) -> Self {
        let port = Self::from_textpaint(device).filter(|_| !Path::new(device).exists());
        let port = port.unwrap_or_else(|| Self { device: device.to_owned(), ..self.clone() });
        Self { device: sys::serial::full_name(&port.device), ..port }
    }

    pub fn byte_time(&self) -> Duration {
        let Framing { data_bits, parity, has_two_stop_bits } = self.framing;
        let bits = 2 + data_bits + u8::from(parity != Parity::None) + u8::from(has_two_stop_bits);
        Duration::from_secs(bits.into()) / self.baud
    }

    fn from_textpaint(address: &str) -> Option<Self> {
        let mut fields = address.rsplitn(6, ':');
        let mut number = || fields.next()?.parse::<usize>().ok();
        let (flow, stop, parity, bits, baud) =
            (number()?, number()?, number()?, number()?, number()?);
        // None and one and a half are rounded up, which does no receiver any harm.
        let stop = [1, 1, 2, 2].get(stop)?;
        Some(Self {
            device: fields.next()?.to_owned(),
            baud: u32::try_from(baud).ok().filter(|&baud| baud > 0)?,
            framing: Framing::parse(&format!("{bits}{}{stop}", PARITIES.get(parity)?.0))?,
            flow: Flow::NAMED.get(flow)?.1,
        })
    }
}

impl fmt::Display for Port {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {} {}", self.device, self.baud, self.framing)?;
        if self.flow == Flow::None {
            Ok(())
        } else {
            write!(out, " {}", Flow::NAMED[self.flow as usize].0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn framing_is_read_as_it_is_printed_on_instruments() {
        let read = |text| Framing::parse(text).map(|framing| framing.to_string());
        assert_eq!(
            ["7e1", "8-N-2", "5M1.5"].map(|text| read(text).unwrap()),
            ["7E1", "8N2", "5M2"]
        );
        assert_eq!(["9N1", "8X1", "8N3", "8N1.5", ""].map(read), [const { None }; 5]);
    }

    #[test]
    fn a_textpaint_address_brings_its_own_parameters() {
        let at = |device| Port::default().at(device).to_string();
        let device = if cfg!(windows) { "ttyUSB9" } else { "/dev/ttyUSB9" };
        assert_eq!(at("ttyUSB9:1200:7:2:2:1"), format!("{device} 1200 7E2 xonxoff"));
        assert_eq!(at("ttyUSB9:300:8:0:3:0"), format!("{device} 300 8N2"));
        assert_eq!(
            at("/dev/serial/by-path/pci-0000:00:14.0"),
            "/dev/serial/by-path/pci-0000:00:14.0 9600 8N1"
        );
    }
}
