//! The text terminal. Bytes become tokens ([`Parser`]), tokens become typed commands
//! ([`Command`]), and commands change the [`Screen`].

mod charset;
mod color_slot;
mod command;
mod dos;
mod encoding;
mod grid;
mod index;
mod model;
mod modes;
mod output;
mod parser;
pub mod placeholder;
mod screen;
mod sequence;
mod soft_font;
mod width;

pub use charset::Charset;
pub use color_slot::{ColorQuestion, ColorSlot};
pub use command::{Command, Erasure, Extent, Printing, Query, Rendition};
pub use dos::{DosOptions, LineEnd, Reverse, vga_color};
pub use encoding::{Encoding, cp437_glyph};
pub use grid::{
    Attributes, Cell, Color, Content, Extras, Fit, Frame, Hold, Level, Line, LineSize, Part, Pin,
    Placement, Share, Slice, Slices, Stamp, Style, Symbols, Underline,
};
pub use index::{Col, Position, Row, Size};
pub use model::{HostTraits, Layout, LineFormat, Model, PromptOnResize, Setup, ShellReports};
pub use modes::{Mode, Owner};
pub use output::{Effect, Output, PrintOrder, TitleKind};
pub use parser::{HighBytes, Parser, Reading, Syntax, Token};
pub use screen::{
    DecKey, Decoding, LocatorEvent, Overflow, Screen, Scroll, ScrollbackChange,
    UNDERLINE_CAPABILITIES, from_hex,
};
pub use sequence::Sequence;

pub use width::WidthRules;
