//! Gives lines the slices that their Unicode placeholders call for.
//!
//! Either the image or its cells may come first, and the cells move like any text. So the slices
//! are worked out again after each piece of the stream, for as long as there are any placeholders.

use super::images::{Images, VirtualPlacement};
use crate::terminal::Terminal;
use crate::terminal::image::parcels::{Places, Stretch};
use crate::vt::{Col, Color, Hold, Line, Slice, Symbols};

/// What one placeholder stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Reference {
    /// The foreground names the image, and the underline's colour the placement.
    colors: (Color, Color),
    top_byte: usize,
    row: usize,
    col: usize,
}

impl Reference {
    fn id(self) -> u32 {
        (self.top_byte as u32 & 0xff) << 24 | self.colors.0.number().unwrap_or(0)
    }
}

impl Terminal {
    #[inline]
    pub(in crate::terminal) fn resolve_placeholders(&mut self) {
        if self.screen.may_have_placeholders() {
            self.resolve_all_placeholders();
        }
    }

    fn resolve_all_placeholders(&mut self) {
        let (screens, mut places) = (&self.kitty.screens, Places::new(&mut self.parcels));
        if !places.is_empty() {
            self.screen.update_placeholders(|line, symbols, _| {
                places.begin_line();
                stretches(line, symbols).for_each(|(stretch, _)| _ = places.measure(stretch));
            });
            places.begin_screen();
        }
        self.screen.update_placeholders(|line, symbols, is_alternate| {
            resolve(line, symbols, &screens[usize::from(is_alternate)], &mut places)
        });
    }
}

/// The lines stay as they are unless something has changed, so that nothing is painted again.
fn resolve(line: &mut Line, symbols: &Symbols, images: &Images, places: &mut Places) {
    let mut wanted = Line::default();
    places.begin_line();
    for (stretch, first) in stretches(line, symbols) {
        let is_an_images = images.by_id.contains_key(&stretch.id);
        let slice = places.slices(stretch).filter(|_| !is_an_images).unwrap_or_else(|| {
            find(first, images).and_then(|found| stretch.slice(found.placement, found.size))
        });
        slice.into_iter().for_each(|slice| wanted.add_slice(slice));
    }
    let is_placeholders = |slice: &Slice| slice.placement.hold == Hold::Placeholders;
    if !line.all_slices().iter().filter(|slice| is_placeholders(slice)).eq(wanted.all_slices()) {
        line.remove_slices(is_placeholders);
        wanted.all_slices().iter().for_each(|slice| line.add_slice(slice.clone()));
    }
}

/// Each with what its first cell stands for.
fn stretches(line: &Line, symbols: &Symbols) -> impl Iterator<Item = (Stretch, Reference)> + use<> {
    let follows = |left: &Option<Reference>, right: &Option<Reference>| {
        left.map(|left| Reference { col: left.col + 1, ..left }) == *right
    };
    let (mut stretches, mut start) = (Vec::new(), Col(0));
    for run in references(line, symbols).chunk_by(follows) {
        if let Some(first @ Reference { row, col, .. }) = run[0] {
            stretches.push((Stretch { start, length: run.len(), id: first.id(), row, col }, first));
        }
        start = start + run.len();
    }
    stretches.into_iter()
}

/// What a cell leaves out it takes from the one to its left, if the rest agrees.
fn references(line: &Line, symbols: &Symbols) -> Vec<Option<Reference>> {
    let mut left: Option<Reference> = None;
    let reference = |cell: &crate::vt::Cell| {
        left = cell.content.placeholder_marks().map(|marks| {
            let colors = (cell.style.foreground, symbols.extras(cell.style.extras).underline_color);
            let next = left.map(|left| Reference { col: left.col + 1, ..left }).filter(|next| {
                next.colors == colors
                    && marks.row().is_none_or(|row| row == next.row)
                    && marks.col().is_none_or(|col| col == next.col)
            });
            let base = next.unwrap_or(Reference {
                colors,
                top_byte: 0,
                row: marks.row().unwrap_or(0),
                col: marks.col().unwrap_or(0),
            });
            Reference { top_byte: marks.top_byte().unwrap_or(base.top_byte), ..base }
        });
        left
    };
    line.cells().iter().map(reference).collect()
}

fn find(reference: Reference, images: &Images) -> Option<VirtualPlacement> {
    let ((foreground, underline), top_byte) = (reference.colors, reference.top_byte as u32 & 0xff);
    let exact = images.by_id.get(&reference.id());
    let image = exact
        .or_else(|| images.by_id.get(&images.id_rounded_to(top_byte, foreground.index()?)?))?;
    let name = underline.number().unwrap_or(0);
    let named = image.virtual_placements.iter().find(|placement| placement.name == name);
    named.or(image.virtual_placements.last()).copied()
}
