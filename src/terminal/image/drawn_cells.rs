//! On a host with pixels, lays a picture of its soft glyphs and large characters over each line.
//!
//! The cells move like any text, so the pictures are worked out again after each piece of the stream.
//! All have one placement's id, and so lines that follow one another reach the host as one image.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use crate::picture::{Bitmap, Picture, PictureId, Pixel, PixelSize, Store};
use crate::terminal::Terminal;
use crate::vt::{Cell, Col, Fit, Hold, Line, Pin, Placement, Screen, Slice, Stamp};

/// More than the glyphs of a font in a few colours.
const MAX_TILES: usize = 2048;

#[derive(Clone, Default)]
pub struct DrawnCells {
    placement: Option<Stamp>,
    hasher: RandomState,
    /// By the hash of all that decides their look: single cells, and the lines of the latest screen.
    tiles: HashMap<u64, Bitmap>,
    lines: HashMap<u64, PictureId>,
}

impl Terminal {
    #[inline]
    pub(in crate::terminal) fn resolve_drawn_cells(&mut self) {
        if self.screen.may_have_drawn_cells() && self.screen.host_traits().has_pixels {
            let earlier = std::mem::take(&mut self.drawn_cells.lines);
            self.screen.update_drawn_cells(|line, screen| {
                self.drawn_cells.resolve(line, screen, &earlier, &mut self.pictures)
            });
            self.trim_pictures(self.pictures.latest().unwrap_or(self.tube.page));
        }
    }
}

impl DrawnCells {
    /// Returns whether the line has any.
    fn resolve(
        &mut self,
        line: &mut Line,
        screen: &Screen,
        earlier: &HashMap<u64, PictureId>,
        pictures: &mut Store,
    ) -> bool {
        let id = *self.placement.get_or_insert_with(Stamp::fresh);
        let ((across, down, _), cell) = (line.size.scale(), screen.cell_size());
        let size = PixelSize::new(across * cell.width, down * cell.height);
        let cells = line.cells().iter().take(screen.size().cols / across);
        let looks: Vec<_> = cells.map(|&cell| self.look_of(cell, size, screen)).collect();
        let Some(last) = looks.iter().rposition(Option::is_some) else {
            line.remove_slices(|slice| slice.placement.id == id);
            return line.cells().iter().any(|cell| cell.content.soft_address().is_some());
        };
        let (looks, key) =
            (&looks[..=last], self.hasher.hash_one((&looks[..=last], line.size as u8)));
        let known = self
            .lines
            .get(&key)
            .or(earlier.get(&key))
            .filter(|&&known| pictures.get(known).is_some());
        let picture = known.copied().unwrap_or_else(|| {
            let picture =
                pictures.add(Picture::Raster(self.draw(line, looks, size, screen).into()));
            pictures.mark_as_passing(picture);
            picture
        });
        self.lines.insert(key, picture);
        let placement = Placement {
            id,
            picture,
            fit: Fit::Pinned(Pin::new(cell)),
            z: 0,
            hold: Hold::DrawnCells,
        };
        let mut slice = Slice::new(placement, 0, Col(0)..Col(across * looks.len()));
        slice.narrow(|col| looks[col.0 / across].is_some());
        line.replace_slice(slice);
        true
    }

    fn look_of(&self, cell: Cell, size: PixelSize, screen: &Screen) -> Option<u64> {
        let (shape, colors) = (screen.shape_of(cell)?, screen.colors_of(cell));
        Some(self.hasher.hash_one((
            shape,
            size,
            colors.ink,
            colors.paper,
            cell.style.attributes.bits(),
        )))
    }

    /// `size` is that of one character.
    fn draw(
        &mut self,
        line: &Line,
        looks: &[Option<u64>],
        size: PixelSize,
        screen: &Screen,
    ) -> Bitmap {
        if self.tiles.len() > MAX_TILES {
            self.tiles.clear();
        }
        let mut bitmap =
            Bitmap::filled(PixelSize::new(looks.len() * size.width, size.height), Pixel::CLEAR);
        for (col, (&cell, &look)) in line.cells().iter().zip(looks).enumerate() {
            let Some(look) = look else { continue };
            let draw = || screen.draw_shape(cell, size, screen.colors_of(cell)).unwrap_or_default();
            let tile = self.tiles.entry(look).or_insert_with(draw);
            bitmap.overlay(col * size.width, 0, tile);
        }
        let ((.., above), height) = (line.size.scale(), screen.cell_size().height);
        bitmap.crop(0, above * height, PixelSize::new(bitmap.size().width, height))
    }
}
