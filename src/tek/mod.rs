//! A streaming decoder for Tektronix 4010 and 4014 graphics, which draws on a display list.

mod address;
mod alpha;
mod decoder;
mod prompt;
#[cfg(test)]
mod tests;

pub use address::{Plausibility, encode_address, judge_address};
pub use decoder::{Decoder, Event};
