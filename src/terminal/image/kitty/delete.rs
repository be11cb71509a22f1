//! `a=d`: removes placements. With a capital letter it also frees the images that are left with none.

use std::collections::BTreeSet;

use crate::graphics::kitty::{self, Command};
use crate::picture::{Picture, PictureId};
use crate::terminal::Terminal;
use crate::vt::{Col, Hold, Line, Placement, Row, Slice, Stamp};

impl Terminal {
    pub(super) fn delete(&mut self, command: &mut Command) {
        let letter = command.letter(b'd').unwrap_or(b'a');
        let (x, y, z) = (command.count(b'x'), command.count(b'y'), command.signed(b'z'));
        let is_at = |row: Row, slice: &Slice| row.0 + 1 == y && x > 0 && slice.covers(Col(x - 1));
        let cursor = self.screen.cursor();
        let affected = match letter.to_ascii_lowercase() {
            b'a' => self.remove_placements(|_, _| true),
            b'c' => {
                self.remove_placements(|row, slice| row == cursor.row && slice.covers(cursor.col))
            }
            b'p' => self.remove_placements(is_at),
            b'q' => {
                self.remove_placements(|row, slice| is_at(row, slice) && slice.placement.z == z)
            }
            b'x' => self.remove_placements(|_, slice| x > 0 && slice.covers(Col(x - 1))),
            b'y' => self.remove_placements(|row, _| row.0 + 1 == y),
            b'z' => self.remove_placements(|_, slice| slice.placement.z == z),
            b'i' | b'n' => {
                let id = self.images().id_in(command);
                self.remove_placements_of(|known| Some(known) == id, command.placement_id())
            }
            b'r' => self.remove_placements_of(|id| (x..=y).contains(&(id as usize)), 0),
            b'f' => self.remove_frame(command, letter),
            _ => return,
        };
        let placed = self
            .screen
            .lines()
            .flat_map(Line::all_slices)
            .filter(|slice| slice.placement.hold != Hold::Placeholders);
        let unplaced = &affected - &placed.map(|slice| slice.placement.picture).collect();
        let mut freed = unplaced.clone();
        // An image without an id could never be placed again, and so goes in any case.
        self.images().by_id.retain(|_, image| {
            let goes = letter.is_ascii_uppercase()
                && unplaced.contains(&image.picture)
                && image.virtual_placements.is_empty();
            if !goes {
                freed.remove(&image.picture);
            }
            !goes
        });
        freed.into_iter().for_each(|picture| self.release_picture(picture));
    }

    /// Removes each placement that has a slice for which `is_hit` holds. Returns their pictures.
    fn remove_placements(&mut self, is_hit: impl Fn(Row, &Slice) -> bool) -> BTreeSet<PictureId> {
        let slices =
            self.screen.lines().enumerate().flat_map(|(row, line)| {
                line.all_slices().iter().map(move |slice| (Row(row), slice))
            });

        let hit: Vec<Placement> = slices
            .filter(|&(row, slice)| slice.placement.is_held_by_line() && is_hit(row, slice))
            .map(|(_, slice)| slice.placement)
            .collect();
        let ids: BTreeSet<Stamp> = hit.iter().map(|placement| placement.id).collect();
        self.screen.remove_slices(|slice| ids.contains(&slice.placement.id));
        hit.iter().map(|placement| placement.picture).collect()
    }

    /// These alone reach virtual placements. A `name` of zero means all.
    fn remove_placements_of(
        &mut self,
        is_meant: impl Fn(u32) -> bool,
        name: u32,
    ) -> BTreeSet<PictureId> {
        let mut pictures = BTreeSet::new();
        for (_, image) in self.images().by_id.iter_mut().filter(|&(&id, _)| is_meant(id)) {
            image.virtual_placements.retain(|placement| name != 0 && placement.name != name);
            pictures.insert(image.picture);
        }
        self.remove_placements(|_, slice| {
            pictures.contains(&slice.placement.picture)
                && (name == 0 || slice.placement.hold == Hold::NamedOnLine(name))
        });
        pictures
    }

    /// The capital letter removes an image that has only one frame.
    fn remove_frame(&mut self, command: &mut Command, letter: u8) -> BTreeSet<PictureId> {
        let picture =
            self.named_picture(command).ok().and_then(|picture| self.pictures.get(picture));
        let animation =
            picture.and_then(Picture::as_raster).and_then(|raster| raster.animation.as_deref());
        if animation.is_some_and(|animation| animation.frames.len() > 1) {
            let _ = self.change_animation(command, kitty::remove_frame);
        } else if letter.is_ascii_uppercase() {
            return self.remove_placements_of(|id| id == command.image_id(), 0);
        }
        BTreeSet::new()
    }
}
