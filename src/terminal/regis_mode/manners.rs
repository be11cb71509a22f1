//! Keeps a page that lies among the text safe from the program that drew it.
//!
//! Programs take the page for the whole screen. Afterwards they send the cursor to its first or last
//! line, or clear the screen, which here would put the prompt on the plot or lose that.

use super::RegisMode;
use crate::terminal::Terminal;
use crate::vt::{Col, Command, Erasure, Extent, Line, Position, Row, Screen};

/// Where programs park the cursor: the last line of a VT340.
const PARKING_ROW: Row = Row(23);

impl RegisMode {
    /// Whether `command` is such a habit, and is to be skipped.
    pub(in crate::terminal) fn is_spoiled_by(
        &mut self,
        command: &Command,
        screen: &mut Screen,
    ) -> bool {
        let Some(drawn_at) = self.drawn_at else {
            return false;
        };
        let has_had_text = screen.print_count() != drawn_at;
        // A program that clears the screen and then addresses it has gone on to its next screen.
        if matches!(*command, Command::MoveTo(Some(row), _) if row != PARKING_ROW)
            && std::mem::take(&mut self.owes_clearing)
        {
            self.drawn_at = None;
            screen.execute(Command::EraseInDisplay(Extent::All, Erasure::Ordinary));
            return false;
        }
        match *command {
            _ if screen.is_alternate() => false,
            Command::MoveTo(Some(Row(0)), Some(Col(0))) => !has_had_text,
            Command::MoveTo(Some(PARKING_ROW), Some(Col(0))) => true,
            // From the top left corner it is the user's `clear`, or a full-screen program.
            Command::EraseInDisplay(..) if screen.cursor() == Position::default() => {
                self.drawn_at = None;
                false
            }
            // Only `clear` sends this, whose first two sequences may have been skipped.
            Command::EraseHistory => {
                self.drawn_at = None;
                if !has_had_text {
                    screen.execute(Command::ClearAndHome);
                }
                false
            }
            Command::EraseInDisplay(Extent::All, Erasure::Ordinary) => {
                self.owes_clearing = has_had_text;
                true
            }
            Command::MoveTo(Some(_), _) => {
                self.drawn_at = None;
                false
            }
            _ => false,
        }
    }
}

impl Terminal {
    /// A shell has shown its prompt.
    pub(in crate::terminal) fn forget_regis_program(&mut self) {
        if let Some(regis) = &mut self.regis {
            regis.drawn_at = None;
            regis.follows_prompt = true;
            regis.owes_clearing = false;
        }
    }

    /// A program that starts by clearing the screen does not expect the last one's colours or axes.
    pub(super) fn greet_regis_program(&mut self) {
        if std::mem::take(&mut self.regis_mut().follows_prompt)
            && self.is_cleared()
            && !self.is_hardware()
        {
            self.regis_mut().decoder.forget_settings(super::initial_colors());
            self.start_regis_page();
        }
    }

    /// After a program has cleared the screen, its page goes at the top wherever the cursor was parked.
    pub(super) fn make_way_for_regis(&mut self) {
        if !self.covers_screen() && self.is_cleared() {
            self.screen.place_cursor(Row(0), Col(0));
        }
    }

    fn is_cleared(&self) -> bool {
        let is_blank = |line: &Line| line.slices.is_none() && line.cells().is_empty();
        self.screen.clear_count() > 0 && self.screen.lines().all(is_blank)
    }
}
