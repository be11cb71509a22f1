//! Graphic input: the crosshair, and the reports that tell a position.

use super::Entry;
use crate::ascii::{CR, EOT};
use crate::picture::Point;
use crate::tek::{Dialect, encode_report};
use crate::terminal::{Terminal, Terminator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Middle,
    Right,
}

impl Terminal {
    /// Where the crosshair is, while the child is asking for it.
    pub fn crosshair(&self) -> Option<Point> {
        self.tek.in_gin.then_some(self.tek.crosshair)
    }

    pub fn move_crosshair(&mut self, to: Point) {
        self.tek.crosshair = Point::on_page(to.x.into(), to.y.into());
    }

    /// Sends the key and the crosshair's position. The beam is left there, in alpha mode.
    pub fn answer_with_key(&mut self, key: u8) {
        if let Some(at) = self.crosshair() {
            self.report(&[key], at);
            self.tek.decoder.rest_at(at);
            self.tek.in_gin = false;
        }
    }

    /// Programs written for xterm know its codes for the buttons. Of the others, some read up to
    /// a CR, so only Kermit sends that as the key.
    pub fn answer_with_button(&mut self, button: Button, shifted: bool) {
        self.answer_with_key(match self.dialect() {
            Dialect::Kermit => CR,
            Dialect::Hybrid if self.tek.entry == Some(Entry::Xterm) => {
                0x80 | if shifted { b"LMR" } else { b"lmr" }[button as usize]
            }
            _ => b' ',
        });
    }

    /// Removes the crosshair without a report.
    pub fn cancel_gin(&mut self) {
        self.tek.in_gin = false;
        self.tek.decoder.rest_at(self.tek.decoder.beam());
    }

    pub(super) fn start_gin(&mut self) {
        self.tek.in_gin = true;
        self.tek.decoder.start_bypass();
        self.show_page();
    }

    /// `ESC ENQ`. While the crosshair shows, a 4014 tells its position instead, with no status.
    pub(super) fn report_status(&mut self) {
        match self.crosshair() {
            Some(at) => self.report(&[], at),
            None => self.report(
                &[if self.tek.decoder.is_in_alpha_mode() { 0x24 } else { 0x20 }],
                self.tek.decoder.beam(),
            ),
        }
        self.tek.in_gin = false;
    }

    fn report(&mut self, lead: &[u8], at: Point) {
        let is_for_xterm =
            self.tek.entry == Some(Entry::Xterm) && self.dialect() == Dialect::Hybrid;
        let terminator: &[u8] = match self.config.terminator {
            Terminator::Auto if is_for_xterm => &[],
            Terminator::None => &[],
            Terminator::Auto | Terminator::Cr => &[CR],
            Terminator::CrEot => &[CR, EOT],
        };
        self.screen.reply(&[lead, &encode_report(at), terminator].concat());
        self.tek.decoder.start_bypass();
    }
}
