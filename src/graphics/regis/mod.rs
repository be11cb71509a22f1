//! A streaming decoder for ReGIS, which draws on a display list as a VT340 does on its screen.
//!
//! Bytes pass through the macrographs, the reader cuts them into items, and the interpreter
//! carries those out. All state outlives a string.

mod addressing;
mod curves;
mod decoder;
mod interpreter;
mod macrographs;
mod options;
mod plane;
mod reader;
#[cfg(test)]
mod tests;
mod writing;

pub use decoder::Decoder;
pub use interpreter::{Event, InputMode};
pub use plane::{draw_cell, scroll};
