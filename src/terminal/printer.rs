//! Printer controller mode, in which the stream goes to the printer and not to the screen.

use super::{Route, Terminal};
use crate::vt::Syntax;

impl Terminal {
    /// Passes everything on but the sequence that ends the mode, whose start is held back.
    pub(super) fn feed_printer(&mut self, input: &mut &[u8]) {
        let Route::Printer(held) = &mut self.route else { return };
        let endings: &[&[u8]] = if self.parser.syntax() == Syntax::Ansi {
            &[b"\x1b[4i", b"\x9b4i"]
        } else {
            &[b"\x1bX"]
        };
        let mut printed = Vec::new();
        while let Some(&byte) = input.split_off_first() {
            held.push(byte);
            while !endings.iter().any(|ending| ending.starts_with(held)) {
                printed.push(held.remove(0));
            }
            if endings.contains(&&held[..]) {
                self.screen.send_to_printer(&printed);
                return self.leave_printer();
            }
        }
        self.screen.send_to_printer(&printed);
    }

    pub fn is_printing_transparently(&self) -> bool {
        matches!(self.route, Route::Printer(_))
    }

    pub(super) fn leave_printer(&mut self) {
        self.route = Route::Text;
        self.screen.end_print_job();
    }
}
