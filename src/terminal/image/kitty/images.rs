//! The images that a child has stored on one screen, by the ids that it knows them by.

use std::collections::BTreeMap;

use crate::graphics::kitty::Command;
use crate::picture::{PictureId, Rgb};
use crate::vt::{Placement, Size};

#[derive(Clone)]
pub struct Image {
    pub picture: PictureId,
    pub number: u32,
    /// The newest comes last.
    pub virtual_placements: Vec<VirtualPlacement>,
}

/// One that shows only where placeholders call for it.
#[derive(Clone, Copy)]
pub struct VirtualPlacement {
    pub name: u32,
    pub placement: Placement,
    pub size: Size,
}

#[derive(Clone, Default)]
pub struct Images {
    pub by_id: BTreeMap<u32, Image>,
    /// How often the screen had been cleared when that was last acted on.
    pub seen_clears: u64,
}

impl Images {
    /// The id of the image that `command` names, if there is one.
    pub fn id_in(&self, command: &Command) -> Option<u32> {
        match command.image_number() {
            0 => Some(command.image_id()).filter(|id| self.by_id.contains_key(id)),
            number => self.newest(|_, image| image.number == number),
        }
    }

    pub fn unused_id(&self) -> u32 {
        (1..).find(|id| !self.by_id.contains_key(id)).unwrap_or_default()
    }

    /// A tmux that does not know of our 24-bit colours rounds a placeholder's to the nearest of 256.
    pub fn id_rounded_to(&self, top_byte: u32, index: u8) -> Option<u32> {
        self.newest(|id, image| {
            id >> 24 == top_byte
                && !image.virtual_placements.is_empty()
                && Rgb::from_hex(id).nearest_xterm_index() == index
        })
    }

    pub fn oldest(&self) -> Option<u32> {
        self.by_id.iter().min_by_key(|(_, image)| image.picture).map(|(&id, _)| id)
    }

    fn newest(&self, is_meant: impl Fn(u32, &Image) -> bool) -> Option<u32> {
        let meant = self.by_id.iter().filter(|&(&id, image)| is_meant(id, image));
        meant.max_by_key(|(_, image)| image.picture).map(|(&id, _)| id)
    }
}
