//! The names of the control characters.

pub const NUL: u8 = 0x00;
pub const SOH: u8 = 0x01;
pub const ETX: u8 = 0x03;
pub const EOT: u8 = 0x04;
pub const ENQ: u8 = 0x05;
pub const BEL: u8 = 0x07;
pub const BS: u8 = 0x08;
pub const HT: u8 = 0x09;
pub const LF: u8 = 0x0a;
pub const VT: u8 = 0x0b;
pub const FF: u8 = 0x0c;
pub const CR: u8 = 0x0d;
pub const SO: u8 = 0x0e;
pub const SI: u8 = 0x0f;
pub const DLE: u8 = 0x10;
pub const XON: u8 = 0x11;
pub const XOFF: u8 = 0x13;
pub const SYN: u8 = 0x16;
pub const CAN: u8 = 0x18;
pub const EM: u8 = 0x19;
pub const SUB: u8 = 0x1a;
pub const ESC: u8 = 0x1b;
pub const FS: u8 = 0x1c;
pub const GS: u8 = 0x1d;
pub const RS: u8 = 0x1e;
pub const US: u8 = 0x1f;
pub const DEL: u8 = 0x7f;

/// The controls that no terminal acts on by themselves, and that are not padding either.
pub fn is_stray_control(byte: u8) -> bool {
    matches!(byte, 0x01..=0x04 | 0x06 | 0x10 | 0x12 | 0x14 | 0x15 | 0x17 | 0x19)
}
