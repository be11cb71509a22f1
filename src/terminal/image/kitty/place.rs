//! `a=p`: shows an image.

use super::images::VirtualPlacement;
use crate::graphics::kitty::{Command, Fault};
use crate::picture::{Picture, PictureId, PixelSize, Rect};
use crate::terminal::image::Anchor;
use crate::terminal::{Limit, Terminal};
use crate::vt::{self, Col, Fit, Hold, Pin, Placement, Position, Row, Size, Slice};

/// Keeps the arithmetic small. No window has nearly so many.
const MAX_CELLS: usize = 1 << 16;
const MAX_VIRTUAL_PLACEMENTS: usize = 64;

impl Terminal {
    /// `replaced` is the picture that has just lost its id to this one.
    pub(super) fn place_image(
        &mut self,
        command: &Command,
        picture: PictureId,
        replaced: Option<PictureId>,
    ) -> Result<(), Fault> {
        let whole =
            self.pictures.get(picture).and_then(Picture::as_raster).ok_or(Fault::NoImage)?.size;
        let part = cropped(command, whole);
        let pin = Pin {
            part: Some(part).filter(|&part| part != whole.into()),
            ..Pin::new(self.screen.cell_size())
        };
        if part.size.area() == 0 {
            return Ok(());
        } else if command.number(b'U') == 1 {
            self.place_virtually(command, picture, pin, part.size);
        } else {
            self.place_on_lines(command, picture, replaced, pin, part.size)?;
        }
        self.announce_picture(picture);
        Ok(())
    }

    /// The image keeps its shape, and is centred in its cells.
    fn place_virtually(
        &mut self,
        command: &Command,
        picture: PictureId,
        pin: Pin,
        natural: PixelSize,
    ) {
        let cell = pin.cell;
        let size = Size::covering(target_size(command, natural, pin), cell);
        let (width, height) = (size.cols * cell.width, size.rows * cell.height);
        let fitted = natural.fitted(Some(width), Some(height));
        let pin = Pin {
            size: Some(fitted),
            left: (width - fitted.width) / 2,
            top: (height - fitted.height) / 2,
            ..pin
        };
        let placement =
            Placement { hold: Hold::Placeholders, ..Placement::new(picture, Fit::Pinned(pin)) };
        if let Some(image) = self.images().by_id.get_mut(&command.image_id()) {
            let (name, placements) = (command.placement_id(), &mut image.virtual_placements);
            placements.retain(|old| old.name != name);
            placements.drain(..placements.len().saturating_sub(MAX_VIRTUAL_PLACEMENTS - 1));
            placements.push(VirtualPlacement { name, placement, size });
        }
    }

    fn place_on_lines(
        &mut self,
        command: &Command,
        picture: PictureId,
        replaced: Option<PictureId>,
        pin: Pin,
        natural: PixelSize,
    ) -> Result<(), Fault> {
        let (cell, parent) = (pin.cell, self.position_by_parent(command)?);
        let keeps_cursor = command.number(b'C') == 1 || parent.is_some();
        let mut anchor = match keeps_cursor {
            true => Anchor::at(parent.unwrap_or(self.screen.cursor()), &self.screen),
            false => Anchor::at_cursor(&self.screen),
        };
        let pin = Pin {
            left: command.count(b'X').min(cell.width - 1),
            top: command.count(b'Y').min(cell.height - 1),
            ..pin
        };
        let size = target_size(command, natural, pin);
        // One that was given its cells is cut at the edge, as its program expects.
        let has_cells = command.number(b'c') != 0 || command.number(b'r') != 0;
        let is_too_wide = size.width > self.screen.size().cols * cell.width;
        let room = anchor.room(&self.screen) - pin.left;
        let scale = if is_too_wide && !has_cells { room as f32 / size.width as f32 } else { 1.0 };
        let pin = Pin { size: Some(size), scale, shrinks: !(is_too_wide && has_cells), ..pin };
        let hold = match command.image_id() {
            0 => Hold::Line,
            _ => Hold::NamedOnLine(command.placement_id()),
        };
        let placement = Placement {
            hold,
            z: command.signed(b'z'),
            ..Placement::new(picture, Fit::Pinned(pin))
        };

        let is_replaced = |slice: &Slice| {
            let old = slice.placement;
            let is_same = old.picture == picture && old.hold == hold && command.placement_id() != 0;
            old.id != placement.id
                && (is_same || Some(old.picture) == replaced && old.hold != Hold::Placeholders)
        };
        // Those about to scroll away must go now. The others may turn out to be hidden anyway,
        // which spares a host the erasing.
        let (spot, shown) = (self.spot_at_cursor(size), pin.rect(size).size);
        let extent = PixelSize::new(pin.left + shown.width, pin.top + shown.height);
        if extent.height.div_ceil(cell.height) > anchor.lines_shown() {
            self.screen.remove_slices(is_replaced);
        }
        let lines = anchor.lay(placement, extent, false, &mut self.screen);
        self.drop_hidden_slices(&[placement.id], |under, _| is_replaced(under));
        self.screen.remove_slices(is_replaced);
        if let Some(row) = anchor.nearest_row(lines - 1).filter(|_| !keeps_cursor) {
            let col = anchor.origin.col + extent.width.div_ceil(cell.width);
            self.screen.place_cursor(row, col);
            if col > self.screen.size().last_col() {
                self.screen.execute(vt::Command::NextLine);
            }
        }
        if hold == Hold::Line {
            self.clear_up_after(&[placement.id], picture, spot);
        }
        if self.screen.thin_out_lasting_slices() {
            self.exceed(Limit::Placements);
        }
        Ok(())
    }

    /// For a placement that is `H` columns and `V` rows from placement `Q` of image `P`.
    fn position_by_parent(&mut self, command: &Command) -> Result<Option<Position>, Fault> {
        if command.number(b'P') == 0 {
            return Ok(None);
        }
        let picture =
            self.images().by_id.get(&command.number(b'P')).ok_or(Fault::NoParent)?.picture;
        let is_parent = |slice: &&Slice| {
            let has_name = command.number(b'Q') == 0
                || [Hold::Placeholders, Hold::NamedOnLine(command.number(b'Q'))]
                    .contains(&slice.placement.hold);
            slice.placement.picture == picture && has_name
        };
        let mut rows = self.screen.lines().enumerate();
        let (row, slice) = rows
            .find_map(|(row, line)| Some((row, line.all_slices().iter().find(is_parent)?)))
            .ok_or(Fault::NoParent)?;
        let moved = |from: isize, key, last: usize| {
            (from + command.signed(key) as isize).clamp(0, last as isize) as usize
        };
        let size = self.screen.size();
        Ok(Some(Position {
            row: Row(moved(row as isize - slice.row as isize, b'V', size.rows - 1)),
            col: Col(moved(slice.origin, b'H', size.cols - 1)),
        }))
    }
}

/// The part of an image of size `whole` that `x`, `y`, `w` and `h` name.
fn cropped(command: &Command, whole: PixelSize) -> Rect {
    let along = |start, length, whole: usize| {
        let start = command.count(start).min(whole);
        let length = Some(command.count(length)).filter(|&length| length > 0).unwrap_or(whole);
        (start as isize, length.min(whole - start))
    };
    let ((left, width), (top, height)) =
        (along(b'x', b'w', whole.width), along(b'y', b'h', whole.height));
    Rect { left, top, size: PixelSize::new(width, height) }
}

/// It is stretched to the far edges of `c` columns and `r` rows. With only one it keeps its shape.
fn target_size(command: &Command, natural: PixelSize, pin: Pin) -> PixelSize {
    let pixels = |key, cell: usize, offset: usize| {
        (command.count(key).min(MAX_CELLS) * cell).checked_sub(offset).filter(|&length| length > 0)
    };
    match (pixels(b'c', pin.cell.width, pin.left), pixels(b'r', pin.cell.height, pin.top)) {
        (Some(width), Some(height)) => PixelSize::new(width, height),
        (width, height) => natural.fitted(width, height),
    }
}
