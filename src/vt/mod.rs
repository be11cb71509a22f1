//! The text terminal. Bytes become tokens ([`Parser`]), tokens become typed commands
//! ([`Command`]), and commands change the [`Screen`].

mod charset;
mod command;
mod dos;
mod encoding;
mod grid;
mod index;
mod model;
mod modes;
mod parser;
mod screen;
mod sequence;

pub use command::{Command, Erasure, Extent, Printing, Query, Rendition};
pub use dos::{DosOptions, LineEnd, Reverse};
pub use encoding::{Encoding, cp437_glyph};
pub use grid::{
    Attributes, Cell, Color, Content, Extras, Line, LinePicture, LineSize, PageSlice,
    PictureSource, Stamp, Style, Symbols, Underline,
};
pub use index::{Col, Position, Row, Size};
pub use model::{EmojiWidth, HostTraits, Layout, LineFormat, Model, PromptOnResize, Setup};
pub use modes::{Mode, Owner};
pub use parser::{HighBytes, Parser, Reading, Syntax, Token};
pub use screen::{ColorSlot, DecKey, Departure, Effect, Overflow, PrintOrder, Screen, TitleKind};
pub use sequence::Sequence;
