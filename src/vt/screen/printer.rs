//! Media copy. Without a printer that the user has set up, nothing comes of it.

use super::Screen;
use crate::ascii::FF;
use crate::vt::command::Printing;
use crate::vt::{Mode, Output, PrintOrder, Row};

impl Screen {
    pub fn is_autoprinting(&self) -> bool {
        self.autoprint
    }

    /// The printer controller is not here: it takes the stream before the parser.
    pub fn control_printer(&mut self, printing: Printing) {
        match printing {
            Printing::Line => self.print_line(self.cursor.at.row),
            Printing::Screen => {
                let area = if self.is_set(Mode::PrintWholeScreen) {
                    self.size.area()
                } else {
                    self.margins
                };
                area.rows().for_each(|row| self.print_line(row));
                if self.is_set(Mode::PrintFormFeed) {
                    self.send_to_printer(&[FF]);
                }
            }
            Printing::Auto(on) => self.autoprint = on,
            Printing::Controller => return,
        }
        self.end_print_job();
    }

    pub fn send_to_printer(&mut self, bytes: &[u8]) {
        if self.setup.has_printer && !bytes.is_empty() {
            self.emit(Output::Print(PrintOrder::Data(bytes.to_vec())));
        }
    }

    pub fn end_print_job(&mut self) {
        if self.setup.has_printer && !self.autoprint {
            self.emit(Output::Print(PrintOrder::EndOfJob));
        }
    }

    pub(super) fn print_line(&mut self, row: Row) {
        let text = self.shown.grid[row].text(&self.symbols);
        self.send_to_printer(format!("{}\n", text.trim_end()).as_bytes());
    }
}
