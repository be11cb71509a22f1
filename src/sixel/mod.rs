//! A streaming decoder for the data of a Sixel string.

mod decoder;
mod palette;

pub use decoder::{Decoder, Header, MAX_SIDE, Progress};
