//! A streaming decoder for the data of a Sixel string.

mod decoder;
pub mod kermit;
mod palette;

pub use decoder::{Decoder, Header, MAX_SIDE, Progress};
pub use palette::{Palette, Rules};
