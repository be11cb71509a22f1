//! A short cut for what nearly all of a stream is: ASCII, line ends, colours and cursor moves.
//!
//! It does what [`Screen::execute`] would, with no token or command in between.

use super::Screen;
use crate::ascii::{CR, ESC, LF};
use crate::vt::parser::take_printable;
use crate::vt::{Col, Parser, Row};

impl Screen {
    /// Stops before anything else, and when the screen is backed up.
    pub fn take_common_run(&mut self, parser: &mut Parser, input: &mut &[u8]) {
        if !parser.is_between_plain_tokens() {
            return;
        }
        let mut rest = *input;
        while !self.status.is_active && !self.is_backed_up() {
            match rest {
                [b' '..=b'~', ..] => self.print_ascii(take_printable(&mut rest)),
                [CR, after @ ..] => {
                    rest = after;
                    self.carriage_return();
                }
                [LF, after @ ..] => {
                    rest = after;
                    self.line_feed();
                }
                [ESC, b'[', parameters @ ..] => {
                    let (sequence, after) = parser.read_numbers(parameters);
                    match after.first() {
                        Some(b'm') => self.select_renditions(sequence),
                        Some(b'H') => {
                            let (row, col) =
                                (Row(sequence.count(0) - 1), Col(sequence.count(1) - 1));
                            if !self.address_status_line(row, Some(col)) {
                                self.move_to(Some(row), Some(col));
                            }
                        }
                        _ => break,
                    }
                    rest = &after[1..];
                }
                _ => break,
            }
        }
        *input = rest;
    }
}
