//! Graphic input: the crosshair, and the reports that tell a position.

use super::Entry;
use crate::ascii::{CR, EOT, ETX};
use crate::graphics::tek::{Dialect, ReportForm, encode_report};
use crate::picture::Point;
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
        self.tek.gin.map(|_| self.tek.crosshair).or_else(|| self.regis_crosshair())
    }

    /// Whether the keys steer and answer the crosshair, and do not go to the child.
    pub fn crosshair_has_keys(&self) -> bool {
        self.tek.gin.is_some() || self.awaits_regis_input()
    }

    /// The crosshair's position as the child will be told it.
    pub fn crosshair_coordinates(&self) -> Option<(i32, i32)> {
        let at = self.crosshair()?;
        Some(self.regis_coordinates().unwrap_or((i32::from(at.x / 4), i32::from(at.y / 4))))
    }

    pub fn move_crosshair(&mut self, to: Point) {
        self.tek.crosshair = Point::on_page(to.x.into(), to.y.into());
        self.move_regis_crosshair(to);
    }

    /// Sends the key and the crosshair's position. The beam is left there, in alpha mode.
    pub fn answer_with_key(&mut self, key: u8) {
        let Some(form) = self.tek.gin.take() else { return self.answer_regis_input(&[key]) };
        let at = self.tek.crosshair;
        let mut report = [&[key], &encode_report(at)[..]].concat();
        if form == ReportForm::Xgterm {
            report.extend(xgterm_fields(at));
        }
        self.send_report(report, self.tek.entry != Some(Entry::Xterm));
        self.tek.decoder.rest_at(at);
    }

    /// Programs written for xterm know its codes for the buttons. Of the others, some read up to
    /// a CR, so only Kermit sends that as the key.
    pub fn answer_with_button(&mut self, button: Button, shifted: bool) {
        if self.tek.gin.is_none() {
            return self.answer_regis_button(button);
        }
        self.answer_with_key(match self.dialect() {
            Dialect::Kermit => CR,
            Dialect::Hybrid if self.tek.entry == Some(Entry::Xterm) => {
                0x80 | if shifted { b"LMR" } else { b"lmr" }[button as usize]
            }
            _ => b' ',
        });
    }

    /// Removes the crosshair without a report. IRAF would wait for ever in xgterm's dialect, and
    /// takes a report of Ctrl-C for an interrupt.
    pub fn cancel_gin(&mut self) {
        if self.awaits_regis_input() {
            return self.cancel_regis_input();
        }
        if self.tek.gin == Some(ReportForm::Xgterm) {
            return self.answer_with_key(ETX);
        }
        self.tek.gin = None;
        self.tek.decoder.rest_at(self.tek.decoder.beam());
    }

    pub(super) fn start_gin(&mut self, form: ReportForm) {
        self.tek.gin = Some(form);
        self.tek.decoder.start_bypass();
        self.show_page();
    }

    /// `ESC ENQ`. While the crosshair shows, a 4014 tells its position instead, with no status.
    pub(super) fn report_status(&mut self) {
        let status = if self.tek.decoder.is_in_alpha_mode() { 0x24 } else { 0x20 };
        let report = match self.tek.gin.take() {
            Some(_) => encode_report(self.tek.crosshair).to_vec(),
            None => [&[status], &encode_report(self.tek.decoder.beam())[..]].concat(),
        };
        // No key was typed for this one, so a CR would run whatever a shell has on its line.
        let wants_cr = self.tek.entry != Some(Entry::Xterm) && !self.config.wraps_command;
        self.send_report(report, wants_cr);
    }

    /// `wants_cr` is the guess for the text terminal's sub-mode. The others always send one.
    fn send_report(&mut self, mut report: Vec<u8>, wants_cr: bool) {
        match self.config.terminator {
            Terminator::Auto if !wants_cr && self.dialect() == Dialect::Hybrid => {}
            Terminator::None => {}
            Terminator::Auto | Terminator::Cr => report.push(CR),
            Terminator::CrEot => report.extend([CR, EOT]),
        }
        self.screen.reply(&report);
        self.tek.decoder.start_bypass();
    }
}

/// No further data and raster 0, in two bytes each. Then the position in 15 bits, three bytes each.
fn xgterm_fields(at: Point) -> [u8; 10] {
    let scaled = |value: u16, extent: u16| u32::from(value) * 32767 / u32::from(extent - 1);
    let (x, y) = (scaled(at.x, Point::PAGE_WIDTH), scaled(at.y, Point::PAGE_HEIGHT));
    [0, 0, 0, 0, x >> 10, x >> 5, x, y >> 10, y >> 5, y].map(|bits| 0x20 | (bits & 0x1f) as u8)
}
