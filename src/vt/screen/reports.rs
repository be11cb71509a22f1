//! Answers to the child's questions. None of them repeats text that the child supplied.

use super::Screen;
use crate::vt::Mode;
use crate::vt::command::Query;
use crate::vt::modes::ModeNumber;

impl Screen {
    pub(super) fn answer(&mut self, query: Query) {
        let (at, origin) = (self.cursor.at, self.addressable());
        let (row, col) = ((at.row - origin.top.0).0 + 1, (at.col - origin.left.0).0 + 1);
        let answer = match query {
            // A VT320 with Sixel, selective erase and colour.
            Query::PrimaryAttributes => "\x1b[?63;4;6;22c".to_owned(),
            Query::SecondaryAttributes => "\x1b[>24;10;0c".to_owned(),
            Query::Version => format!("\x1bP>|tekwrap({})\x1b\\", env!("CARGO_PKG_VERSION")),
            Query::Status => "\x1b[0n".to_owned(),
            Query::CursorPosition => format!("\x1b[{row};{col}R"),
            Query::ExtendedCursorPosition => format!("\x1b[?{row};{col};1R"),
            Query::Mode(number) => {
                let state =
                    Mode::from_number(number).map_or(0, |mode| 2 - u8::from(self.is_set(mode)));
                match number {
                    ModeNumber::Ansi(number) => format!("\x1b[{number};{state}$y"),
                    ModeNumber::Dec(number) => format!("\x1b[?{number};{state}$y"),
                }
            }
            Query::Window(selector) => {
                let (size, cell) = (self.size, self.cell_size);
                let (height, width) = match selector {
                    14 | 15 => (size.rows * cell.height, size.cols * cell.width),
                    16 => (cell.height, cell.width),
                    18 | 19 => (size.rows, size.cols),
                    _ => return,
                };
                format!("\x1b[{};{height};{width}t", selector - 10)
            }
            Query::DefaultColor { background, bell } => {
                let (number, color) =
                    if background { (11, self.colors.paper) } else { (10, self.colors.ink) };
                let [red, green, blue] = color.channels().map(|value| u16::from(value) * 0x101);
                let end = if bell { "\x07" } else { "\x1b\\" };
                format!("\x1b]{number};rgb:{red:04x}/{green:04x}/{blue:04x}{end}")
            }
        };
        self.reply(answer.as_bytes());
    }
}
