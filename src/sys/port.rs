//! What each system is told of a serial port, and what it may answer.

use std::io;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    None,
    Odd,
    Even,
    Mark,
    Space,
}

pub struct Parameters {
    pub baud: u32,
    pub data_bits: u8,
    pub parity: Parity,
    pub has_two_stop_bits: bool,
    /// The last data bit is really a fixed parity bit.
    #[cfg_attr(windows, expect(dead_code, reason = "its drivers have no such mode"))]
    pub strips_eighth_bit: bool,
    pub has_xon_xoff: bool,
    pub has_rts_cts: bool,
}

pub enum OpenError {
    Missing(io::Error),
    /// With what to do about it.
    #[cfg_attr(windows, expect(dead_code, reason = "there it means that the port is busy"))]
    Forbidden(&'static str),
    NotAPort,
    Busy,
    Refused(String),
}

/// Each line's name and whether it is on.
pub type ModemLines = Vec<(&'static str, bool)>;
