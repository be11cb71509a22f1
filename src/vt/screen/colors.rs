//! The palette and the default colours, as the child sets them and asks for them.

use std::collections::BTreeMap;

use super::Screen;
use crate::picture::{Rgb, Theme};
use crate::vt::ColorSlot;
use crate::vt::{Cell, ColorQuestion, Mode, Output};

impl Screen {
    /// The default colours, if the child has changed them on the host.
    pub fn changed_colors(&self) -> Option<Theme> {
        let is_changed = [ColorSlot::Foreground, ColorSlot::Background]
            .iter()
            .any(|slot| self.colors.contains_key(slot));
        (is_changed && self.setup.model.is_modern()).then(|| Theme {
            paper: self.color(ColorSlot::Background),
            ink: self.color(ColorSlot::Foreground),
        })
    }

    /// What the host shows `cell` in.
    pub fn colors_of(&self, cell: Cell) -> Theme {
        let (mut ink, mut paper) =
            (self.color(ColorSlot::Foreground), self.color(ColorSlot::Background));
        if self.is_set(Mode::ReverseScreen) {
            (ink, paper) = (paper, ink);
        }
        cell.colors(Theme { paper, ink }, |index| self.color(ColorSlot::Indexed(index)))
    }

    fn color(&self, slot: ColorSlot) -> Rgb {
        self.colors.get(&slot).copied().unwrap_or_else(|| self.host_color(slot))
    }

    fn host_color(&self, slot: ColorSlot) -> Rgb {
        match slot {
            ColorSlot::Indexed(index) => self
                .host
                .palette
                .get(usize::from(index))
                .copied()
                .flatten()
                .unwrap_or(Rgb::from_xterm_index(index)),
            ColorSlot::Foreground | ColorSlot::Cursor => self.host.colors.ink,
            ColorSlot::Background => self.host.colors.paper,
        }
    }

    pub(super) fn set_or_report_colors(
        &mut self,
        requests: &[(ColorSlot, Option<Rgb>)],
        bell: bool,
    ) {
        for &(slot, color) in requests {
            match color {
                Some(color) => _ = self.colors.insert(slot, color),
                None => self.ask_about_color(ColorQuestion::Value { slot, bell }),
            }
        }
    }

    pub(super) fn ask_about_color(&mut self, question: ColorQuestion) {
        if self.host.tells_colors && !self.colors.contains_key(&question.slot()) {
            self.emit(Output::ColorQuestion(question));
        } else {
            self.send(&question.answer(self.color(question.slot())));
        }
    }

    /// For a question that has waited. What the child has set since does not count.
    pub fn answer_about_color(&self, question: ColorQuestion) -> Vec<u8> {
        self.encoded(question.answer(self.host_color(question.slot())).as_bytes())
    }

    /// Tells a child that has asked for it.
    pub fn report_theme_change(&mut self) {
        if self.is_set(Mode::ThemeReports) {
            self.send(&ColorQuestion::LightOrDark.answer(self.color(ColorSlot::Background)));
        }
    }

    /// `None` is the whole palette.
    pub(super) fn reset_colors(&mut self, slots: Option<Vec<ColorSlot>>) {
        self.colors.retain(|slot, _| {
            slots
                .as_ref()
                .map_or(!matches!(slot, ColorSlot::Indexed(_)), |slots| !slots.contains(slot))
        });
    }

    /// DEC's terminals had no sequence for this, so there the host keeps its colours.
    pub fn colors_for_host(&self) -> Option<&BTreeMap<ColorSlot, Rgb>> {
        self.setup.model.is_modern().then_some(&self.colors)
    }
}
