//! Keeps the number of slices on a line small, however many images are drawn on one spot.

use std::ops::Range;

use crate::picture::{Bitmap, Picture, PictureId, Pixel, PixelSize, Rect, Store, Texture};
use crate::vt::{Col, Fit, Hold, Pin, Placement, Screen, Slice, Slices, Stamp};

/// Beyond this many slices on a line, the older rasters become one.
const MAX_SLICES: usize = 12;

/// Drops the slices that `placements` hide and that `may_go`. Returns their rasters.
pub fn drop_hidden(
    placements: &[Stamp],
    may_go: impl Fn(&Slice, &Slice) -> bool,
    screen: &mut Screen,
    pictures: &Store,
) -> Vec<PictureId> {
    let (cell, mut affected) = (screen.cell_size(), Vec::new());
    // Looking at every pixel is worth doing once only, and only if anything lies beneath.
    let mut opacity: Option<(PictureId, bool)> = None;
    for slices in screen.slices_mut() {
        for &placement in placements {
            let mut is_opaque = |slice: &Slice| match opacity {
                Some((known, is_opaque)) if known == slice.placement.picture => is_opaque,
                _ => {
                    let is_opaque = texture(slice, pictures).is_some_and(Texture::is_opaque);
                    opacity.insert((slice.placement.picture, is_opaque)).1
                }
            };
            let top = slices.list().iter().position(|slice| slice.placement.id == placement);
            let Some(top) = top.filter(|&top| top > 0) else { continue };
            let cover = slices.list()[top].clone();
            for index in (0..top).rev() {
                let under = &slices.list()[index];
                if may_go(under, &cover)
                    && lies_within(under, &cover, cell, pictures)
                    && is_opaque(&cover)
                {
                    affected.push(under.placement.picture);
                    slices.simplify(index..index + 1, None);
                }
            }
        }
    }
    affected.dedup();
    affected
}

/// Merges the older rasters on each line that has many. Returns those that went.
pub fn merge_piles(screen: &mut Screen, pictures: &mut Store) -> Vec<PictureId> {
    let cell = screen.cell_size();
    let piles = screen.slices_mut().filter(|slices| slices.list().len() > MAX_SLICES);
    piles.flat_map(|slices| merge(slices, cell, pictures)).collect()
}

/// Its registers stay registers.
fn texture<'a>(slice: &Slice, pictures: &'a Store) -> Option<Texture<'a>> {
    let Fit::Pinned(pin) = slice.placement.fit else { return None };
    let raster = pictures.get(slice.placement.picture)?.as_raster()?;
    Some(Texture { palette: &[], ..pin.texture(raster) })
}

/// Where a pinned raster lies, from the line's top left corner.
fn rect(slice: &Slice, cell: PixelSize, pictures: &Store) -> Option<Rect> {
    let Fit::Pinned(pin) = slice.placement.fit else { return None };
    let rect = pin.rect(texture(slice, pictures)?.size).for_cell(pin.cell, cell);
    Some(rect.moved(slice.origin * cell.width as isize, -((slice.row * cell.height) as isize)))
}

fn lies_within(under: &Slice, cover: &Slice, cell: PixelSize, pictures: &Store) -> bool {
    let cols = under.extent();
    let seen = Rect::from(PixelSize::new(cols.end.0 * cell.width, cell.height));
    let rects = rect(under, cell, pictures).zip(rect(cover, cell, pictures));
    rects.is_some_and(|(under, cover)| cover.contains(under.clipped(seen)))
        && (cols.start.0..cols.end.0).map(Col).all(|col| !under.covers(col) || cover.covers(col))
}

/// Makes one raster of the longest run of them, the newest two apart. Returns those that went.
fn merge(slices: &mut Slices, cell: PixelSize, pictures: &mut Store) -> Vec<PictureId> {
    let run = longest_pinned_run(&slices.list()[..slices.list().len() - 2]);
    let parts = &slices.list()[run.clone()];
    let [lowest, _, ..] = parts else { return Vec::new() };
    let cols = Col(0)..slices.extent().end;
    let size = PixelSize::new(cols.end.0 * cell.width, cell.height);
    let mut merged = Bitmap::filled(size, Pixel::CLEAR);
    for part in parts {
        if let Some((texture, rect)) = texture(part, pictures).zip(rect(part, cell, pictures)) {
            let mut layer = texture.stretched(rect, size);
            for col in (0..cols.end.0).filter(|&col| !part.covers(Col(col))) {
                layer.fill(col * cell.width, 0, cell, Pixel::CLEAR);
            }
            merged.overlay(0, 0, &layer);
        }
    }
    let picture = pictures.add(Picture::Raster(merged.into()));
    pictures.mark_as_passing(picture);
    let placement = Placement { picture, fit: Fit::Pinned(Pin::new(cell)), ..lowest.placement };
    let mut successor = Slice::new(placement, 0, cols);
    successor.narrow(|col| parts.iter().any(|part| part.covers(col)));
    let gone = parts.iter().map(|part| part.placement.picture).collect();
    slices.simplify(run, Some(successor));
    gone
}

fn longest_pinned_run(slices: &[Slice]) -> Range<usize> {
    let (mut longest, mut start) = (0..0, 0);
    for (index, slice) in slices.iter().enumerate() {
        if slice.placement.frame().is_some() || slice.placement.hold != Hold::Cells {
            start = index + 1;
        } else if index + 1 - start > longest.len() {
            longest = start..index + 1;
        }
    }
    longest
}
