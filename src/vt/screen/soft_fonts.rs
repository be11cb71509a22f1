//! Choosing character sets by name, and the cells that show soft glyphs.

use super::Screen;
use crate::picture::PixelSize;
use crate::vt::charset::{Charset, SetName, Slot};
use crate::vt::soft_font::{Glyph, Load};
use crate::vt::{Content, Line};

impl Screen {
    pub fn soft_glyph(&self, content: Content) -> Option<&Glyph> {
        self.soft_fonts.glyph(content.soft_address()?)
    }

    /// The cell nearest to the usual one in which the first soft glyph on the screen is exact.
    pub fn cell_for_soft_glyphs(&self) -> Option<PixelSize> {
        let mut cells = self.lines().flat_map(Line::cells);
        let own = cells.find_map(|cell| self.soft_glyph(cell.content))?.cell();
        let multiple = |side: usize, usual: usize| side * ((usual + side / 2) / side).max(1);
        let usual = Self::STANDARD_CELL;
        Some(PixelSize::new(multiple(own.width, usual.width), multiple(own.height, usual.height)))
    }

    /// SCS. A font may be chosen before it is loaded, if its name is one of those kept for that.
    pub(super) fn designate_by_name(&mut self, slot: Slot, name: SetName) {
        if let Some(charset) = self.charset_named(name) {
            self.designate(slot, charset);
        }
    }

    pub(super) fn charset_named(&self, name: SetName) -> Option<Charset> {
        let is_soft = self.soft_fonts.has(name) || name.text().starts_with(' ');
        if is_soft { Some(Charset::Soft(name)) } else { name.built_in() }
    }

    pub(super) fn designate(&mut self, slot: Slot, charset: Charset) {
        let (sets, charset) = (&mut self.cursor.charsets, self.setup.model.version_of(charset));
        sets.slots[slot.0] = charset;
        sets.uses_right |= slot == sets.right && charset != Charset::Ascii;
    }

    /// DECDLD
    pub(super) fn load_font(&mut self, load: Load) {
        if !self.setup.model.has_soft_fonts() {
            return;
        }
        let name = load.name;
        self.soft_fonts.load(load);
        let hidden = name.built_in().filter(|_| self.soft_fonts.has(name));
        for slot in self.cursor.charsets.slots.iter_mut().filter(|set| Some(**set) == hidden) {
            *slot = Charset::Soft(name);
        }
        if self.may_have_drawn_cells {
            for line in self.shown.grid.lines.iter_mut().chain(&mut self.hidden.grid.lines) {
                line.change_soft_glyphs(|address| {
                    Content::soft(address, self.soft_fonts.stand_in(address))
                });
            }
        }
    }

    /// What `byte` puts into a cell, if its set is a font that has been loaded.
    pub(super) fn soft_content(&mut self, byte: u8) -> Option<Content> {
        let Charset::Soft(name) = self.cursor.charsets.set_for(byte) else { return None };
        let code = Some(byte & 0x7f)
            .filter(|code| code.is_ascii_graphic() || name.has_96 && *code >= b' ')?;
        let address = self.soft_fonts.address(name, code, self.chosen_cols == Some(132))?;
        self.cursor.charsets.single_shift = None;
        self.may_have_drawn_cells = true;
        Some(Content::soft(address, self.soft_fonts.stand_in(address)))
    }
}
