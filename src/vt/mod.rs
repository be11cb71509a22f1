//! The text terminal. Bytes become tokens ([`Parser`]), tokens become typed commands
//! ([`Command`]), and commands change the [`Screen`].

mod charset;
mod command;
mod grid;
mod index;
mod modes;
mod parser;
mod screen;
mod sequence;

pub use command::{Command, Erasure, Extent, Rendition};
pub use grid::{
    Attributes, Cell, Color, Content, Extras, Line, LinePicture, LineSize, PageSlice,
    PictureSource, Stamp, Style, Symbols, Underline,
};
pub use index::{Col, Position, Row, Size};
pub use modes::Mode;
pub use parser::{Parser, Token};
pub use screen::{Departure, Effect, Screen, TitleKind};
pub use sequence::Sequence;
