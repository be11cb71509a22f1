//! Parcels: pictures that travel beside a multiplexer, while placeholders hold their place in it.
//!
//! One is a line such as `tekwrap-picture 1 id=16777232 cols=60 rows=20 kind=png`, and then its
//! contents. It comes as if for the clipboard, or in the pieces of an `OSC 4014`.

mod drawing;

pub use drawing::{decode as decode_drawing, encode as encode_drawing};

use super::base64::{Base64, DataFault};
use crate::picture::Point;
use crate::vt::Size;
use crate::vt::placeholder::MARKS;

const MAGIC: &str = "tekwrap-picture";
/// The magic word is 15 letters, so that any base64 of it starts the same.
const CLIPBOARD_MAGIC: &[u8] = b"dGVrd3JhcC1waWN0dXJl";
const VERSION: &str = "1";
const PIECES: &str = "4014;";
const FIRST_PIECE: &str = "[";
const LAST_PIECE: &str = "]";

/// As base64 it fits the limit on the clipboard.
pub const MAX_CONTENTS: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Drawing,
    Png,
    /// What a program wrote to its terminal.
    Stream,
    /// Takes back the parcel with its id.
    Nothing,
}

const KINDS: [(&str, Kind); 4] = [
    ("drawing", Kind::Drawing),
    ("png", Kind::Png),
    ("stream", Kind::Stream),
    ("none", Kind::Nothing),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// What its placeholders stand for. A later parcel with the same one takes its place.
    pub id: u32,
    pub size: Size,
    pub kind: Kind,
    /// Parcels with the same one are states of one picture.
    pub key: Option<u64>,
    pub crosshair: Option<Point>,
}

impl Label {
    pub fn to_line(self) -> String {
        let Self { id, size: Size { cols, rows }, .. } = self;
        let kind = KINDS.iter().find(|(_, kind)| *kind == self.kind).map_or("", |(name, _)| name);
        let key = self.key.map(|key| format!(" key={key}")).unwrap_or_default();
        let crosshair =
            self.crosshair.map(|at| format!(" x={} y={}", at.x, at.y)).unwrap_or_default();
        format!("{MAGIC} {VERSION} id={id} cols={cols} rows={rows} kind={kind}{key}{crosshair}\n")
    }

    /// The label and the contents. Unknown keys are passed over.
    pub fn split(parcel: &[u8]) -> Option<(Self, &[u8])> {
        let end = memchr::memchr(b'\n', &parcel[..parcel.len().min(1024)])?;
        let mut words = str::from_utf8(&parcel[..end]).ok()?.split(' ');
        if (words.next()?, words.next()?) != (MAGIC, VERSION) {
            return None;
        }
        let text =
            |key: &str| words.clone().find_map(|word| word.strip_prefix(key)?.strip_prefix('='));
        let number = |key| text(key)?.parse::<u64>().ok();
        let side = |key| number(key).filter(|side| (1..=MARKS.len() as u64).contains(side));
        let label = Self {
            id: number("id")?.try_into().ok()?,
            size: Size::new(side("cols")? as usize, side("rows")? as usize),
            kind: KINDS.iter().find(|(name, _)| Some(*name) == text("kind"))?.1,
            key: number("key"),
            crosshair: number("x")
                .zip(number("y"))
                .map(|(x, y)| Point::on_page(x as f32, y as f32)),
        };
        Some((label, &parcel[end + 1..]))
    }
}

/// The control strings that carry `parcel`, each short enough for screen to pass on.
pub fn pieces(parcel: &[u8]) -> impl Iterator<Item = String> {
    let data = parcel.chunks(540).map(|chunk| base64_simd::STANDARD.encode_to_string(chunk));
    let bodies = [FIRST_PIECE.to_owned()].into_iter().chain(data).chain([LAST_PIECE.to_owned()]);
    bodies.map(|body| format!("\x1b]{PIECES}{body}\x07"))
}

/// Picks parcels out of operating system commands.
#[derive(Clone, Default)]
pub struct Receiver {
    /// The base64 so far, between the first piece and the last.
    incoming: Option<Vec<u8>>,
}

pub enum Receipt {
    SomethingElse,
    Piece,
    Whole(Result<Vec<u8>, DataFault>),
}

impl Receiver {
    const MAX_TEXT: usize = 8 << 20;

    pub fn take(&mut self, command: &[u8]) -> Receipt {
        if let Some(piece) = command.strip_prefix(PIECES.as_bytes()) {
            return self.take_piece(piece);
        }
        let for_clipboard = command.strip_prefix(b"52;").and_then(|rest| {
            Some(&rest[memchr::memchr(b';', rest)? + 1..])
                .filter(|data| data.starts_with(CLIPBOARD_MAGIC))
        });
        for_clipboard.map_or(Receipt::SomethingElse, decoded)
    }

    fn take_piece(&mut self, piece: &[u8]) -> Receipt {
        match self.incoming.take() {
            _ if piece == FIRST_PIECE.as_bytes() => self.incoming = Some(Vec::new()),
            Some(text) if piece == LAST_PIECE.as_bytes() => return decoded(&text),
            Some(text) if text.len() + piece.len() > Self::MAX_TEXT => {
                return Receipt::Whole(Err(DataFault::TooLong));
            }
            Some(mut text) => {
                text.extend_from_slice(piece);
                self.incoming = Some(text);
            }
            None => {}
        }
        Receipt::Piece
    }
}

fn decoded(text: &[u8]) -> Receipt {
    let mut data = Base64::default();
    data.push(text);
    Receipt::Whole(data.finish())
}
