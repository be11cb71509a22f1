//! The palette and the default colours, as the child sets them and asks for them.

use std::collections::BTreeMap;

use super::Screen;
use crate::picture::{Rgb, Theme};
use crate::vt::ColorSlot;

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

    fn color(&self, slot: ColorSlot) -> Rgb {
        self.colors.get(&slot).copied().unwrap_or_else(|| match slot {
            ColorSlot::Indexed(index) => self
                .host
                .palette
                .get(usize::from(index))
                .copied()
                .flatten()
                .unwrap_or(Rgb::from_xterm_index(index)),
            ColorSlot::Foreground | ColorSlot::Cursor => self.host.colors.ink,
            ColorSlot::Background => self.host.colors.paper,
        })
    }

    /// An answer ends as its question did, for some programs read up to one of the two only.
    pub(super) fn set_or_report_colors(
        &mut self,
        requests: &[(ColorSlot, Option<Rgb>)],
        bell: bool,
    ) {
        for &(slot, color) in requests {
            match color {
                Some(color) => _ = self.colors.insert(slot, color),
                None => self.send(&format!(
                    "\x1b]{}{}",
                    slot.assignment(self.color(slot)),
                    if bell { "\x07" } else { "\x1b\\" }
                )),
            }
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
