//! A streaming decoder for Tektronix graphics, which draws on a display list: the 4010 and 4014,
//! what MS-DOS Kermit added to them, and the part of the 4105 that plotting programs use.

mod address;
mod beam;
mod decoder;
mod high_bit;
mod options;
mod prompt;
mod sniff;
#[cfg(test)]
mod tests;

pub use address::{Verdict, encode_address, encode_report};
pub use decoder::{Decoder, Edit, Event, ReportForm, Surface};
pub use options::{Dialect, HighBit, Options};
pub use sniff::{judge_entry, judge_sequel, starts_as_graphics, starts_with_heading};
