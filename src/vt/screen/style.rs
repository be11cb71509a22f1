//! The style that new characters take.

use super::Screen;
use crate::vt::grid::Extras;
use crate::vt::{Attributes, Color, Model, Rendition, Sequence, Style};

impl Screen {
    /// SGR. Its reset leaves protection and the current link, which are not renditions.
    #[inline]
    pub(super) fn select_renditions(&mut self, sequence: &Sequence) {
        if self.setup.model == Model::Dos {
            let change = |style: &mut Style, rendition: Rendition| {
                if rendition == Rendition::Reset {
                    *style = Style::PLAIN
                } else {
                    rendition.apply_to(style)
                }
            };
            Rendition::all_in(sequence)
                .for_each(|rendition| change(&mut self.dos_style, rendition));
            return self.cursor.style = self.setup.dos.appearance(self.dos_style);
        }
        for rendition in Rendition::all_in(sequence) {
            let style = &mut self.cursor.style;
            match rendition {
                Rendition::Reset => {
                    let attributes = style.attributes & Attributes::PROTECTIONS;
                    *style = Style { attributes, extras: style.extras, ..Style::PLAIN };
                    if style.extras != 0 {
                        self.change_extras(|extras| extras.underline_color = Color::DEFAULT);
                    }
                }
                Rendition::UnderlineColor(color) => {
                    self.change_extras(|extras| extras.underline_color = color);
                }
                other => other.apply_to(style),
            }
        }
    }

    pub(super) fn change_extras(&mut self, change: impl FnOnce(&mut Extras)) {
        self.sweep_symbols();
        let mut extras = self.symbols.extras(self.cursor.style.extras);
        change(&mut extras);
        self.cursor.style.extras = self.symbols.number_extras(extras);
    }
}
