//! ReGIS's reports, and its graphics input by our crosshair.

use crate::ascii::{CR, EOT};
use crate::graphics::regis::InputMode;
use crate::picture::{Point, regis_page};
use crate::terminal::{Button, Terminal, Terminator};
use crate::vt::from_hex;

const MAX_BUTTON_BYTES: usize = 6;
/// What stands for a button in a report that no button has caused.
const NO_BUTTON: &[u8] = b"\x1b[240~";

impl Terminal {
    #[inline]
    pub(in crate::terminal) fn awaits_regis_input(&self) -> bool {
        self.regis.as_ref().is_some_and(|regis| regis.awaits_input)
    }

    pub(in crate::terminal) fn regis_crosshair(&self) -> Option<Point> {
        let regis = self.regis.as_ref().filter(|_| self.is_in_regis())?;
        (regis.awaits_input || regis.decoder.input_mode() == InputMode::Multiple)
            .then_some(regis.crosshair)
    }

    pub(in crate::terminal) fn regis_coordinates(&self) -> Option<(i32, i32)> {
        Some(self.regis.as_ref()?.decoder.coordinates_of(self.regis_crosshair()?))
    }

    pub(in crate::terminal) fn move_regis_crosshair(&mut self, to: Point) {
        if let Some(regis) = &mut self.regis {
            let ((x, y), size) = (regis_page::pixel_at(to), regis_page::SIZE);
            let on_page = |value: f32, side: usize| value.round().clamp(0.0, side as f32 - 1.0);
            regis.crosshair = regis_page::point_at(on_page(x, size.width), on_page(y, size.height));
        }
    }

    pub(in crate::terminal) fn answer_regis_input(&mut self, key: &[u8]) {
        self.report_crosshair(key, true);
    }

    pub(in crate::terminal) fn answer_regis_button(&mut self, button: Button) {
        let defined = self.regis.as_ref().and_then(|regis| regis.buttons[button as usize].clone());
        self.answer_regis_input(
            &defined.unwrap_or(format!("\x1b[{}~", 241 + 2 * button as u8).into()),
        );
    }

    pub(in crate::terminal) fn cancel_regis_input(&mut self) {
        if let Some(regis) = &mut self.regis {
            regis.awaits_input = false;
        }
    }

    /// DECLBD. Button 0 is none, and the strings for a release are not used.
    pub(in crate::terminal) fn define_buttons(&mut self, definitions: &[u8]) {
        if !self.config.regis_tells_text {
            return;
        }
        for definition in definitions.split(|&byte| byte == b';') {
            let mut fields = definition.split(|&byte| byte == b'/');
            if let (Some(&[number @ b'1'..=b'3']), Some(mut text)) =
                (fields.next(), fields.next().and_then(from_hex))
            {
                text.truncate(MAX_BUTTON_BYTES);
                self.regis_mut().buttons[usize::from(number - b'1')] = Some(text);
            }
        }
    }

    pub(super) fn start_regis_input(&mut self) {
        let regis = self.regis_mut();
        if regis.decoder.input_mode() == InputMode::Multiple {
            return self.report_crosshair(NO_BUTTON, false);
        }
        regis.awaits_input = true;
        regis.crosshair = regis.decoder.position();
        self.show_regis_page();
    }

    /// A CR that no key has caused would run whatever a wrapped shell has on its line.
    pub(super) fn send_regis_report(&mut self, mut report: Vec<u8>, follows_key: bool) {
        match self.config.terminator {
            Terminator::Auto
                if self.config.wraps_command && !follows_key && !self.is_hardware() => {}
            Terminator::None => {}
            Terminator::Auto | Terminator::Cr => report.push(CR),
            Terminator::CrEot => report.extend([CR, EOT]),
        }
        self.screen.reply(&report);
    }

    fn report_crosshair(&mut self, key: &[u8], follows_key: bool) {
        if let Some((x, y)) = self.regis_coordinates() {
            self.cancel_regis_input();
            self.send_regis_report([key, format!("[{x},{y}]").as_bytes()].concat(), follows_key);
        }
    }
}
