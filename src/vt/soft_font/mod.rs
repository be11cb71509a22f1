//! The fonts that a program loads with DECDLD.

mod glyph;
mod load;

pub use glyph::{Glyph, StandIn};
pub use load::Load;

use std::sync::Arc;

use super::charset::SetName;
use crate::picture::PixelSize;
use load::Erase;

/// Two fonts, each for 80 and for 132 columns.
const BUFFERS: usize = 4;
const CODES: usize = 96;

/// Where a glyph is kept. A cell holds this, and so shows whatever is loaded there later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(pub(super) u16);

#[derive(Clone)]
struct Font {
    name: SetName,
    cell: PixelSize,
    glyphs: Vec<Option<Glyph>>,
}

#[derive(Clone, Default)]
pub struct SoftFonts {
    buffers: [Option<Arc<Font>>; BUFFERS],
}

impl SoftFonts {
    pub fn load(&mut self, load: Load) {
        if load.erase == Erase::AllFonts {
            *self = Self::default();
        }
        let buffer = &mut self.buffers[2 * load.buffer + usize::from(load.is_for_132_columns)];
        let kept = buffer.take().filter(|font| load.erase == Erase::Sent && load.suits(font.cell));
        let new = || Font { name: load.name, cell: load.cell(), glyphs: vec![None; CODES] };
        let mut font = kept.map_or_else(new, Arc::unwrap_or_clone);
        font.name = load.name;
        for (index, glyph) in load.glyphs(font.cell) {
            font.glyphs[index] = Some(glyph);
        }
        // An empty font would hide a built-in set behind error marks.
        *buffer = font.glyphs.iter().any(Option::is_some).then(|| Arc::new(font));
    }

    pub fn has(&self, name: SetName) -> bool {
        self.buffers_named(name).next().is_some()
    }

    /// That of `code` in the set `name`. `None` if no such font is loaded.
    pub fn address(&self, name: SetName, code: u8, has_132_columns: bool) -> Option<Address> {
        let is_made_for_others = |buffer: &usize| (buffer % 2 == 1) != has_132_columns;
        let buffer = self.buffers_named(name).min_by_key(is_made_for_others)?;
        Some(Address((buffer * CODES) as u16 + u16::from(code - b' ')))
    }

    pub fn stand_in(&self, address: Address) -> StandIn {
        self.glyph(address).map_or(StandIn::ERROR, Glyph::stand_in)
    }

    pub fn glyph(&self, Address(address): Address) -> Option<&Glyph> {
        let (buffer, index) = (usize::from(address) / CODES, usize::from(address) % CODES);
        self.buffers[buffer].as_ref()?.glyphs[index].as_ref()
    }

    fn buffers_named(&self, name: SetName) -> impl Iterator<Item = usize> {
        let is_it = move |font: &Arc<Font>| font.name.text() == name.text();
        (0..BUFFERS).filter(move |&buffer| self.buffers[buffer].as_ref().is_some_and(is_it))
    }
}
