//! Carries out the commands of the Kitty graphics protocol.

mod delete;
mod images;
mod place;
mod placeholders;

use std::collections::BTreeSet;

use crate::graphics::kitty::{self, Action, Command, Decoder, Fault, FileRequest, Medium, Message};
use crate::picture::{Animation, Picture, PictureId};
use crate::terminal::{Event, Limit, Refusal, Terminal};
use crate::vt::{Hold, Line};
use images::{Image, Images};

#[derive(Clone, Default)]
pub struct Kitty {
    pub decoder: Decoder,
    /// For the main screen and the alternate one.
    screens: [Images; 2],
}

impl Terminal {
    /// Completes the command that has led to [`Event::FileWanted`].
    pub fn supply_file(&mut self, request: FileRequest, contents: Option<Vec<u8>>) {
        self.complete(request.command, contents.ok_or(Fault::NoFile));
    }

    pub(super) fn obey_kitty(&mut self, Message { command, data }: Message) {
        match command.medium() {
            _ if !command.has_data() => self.complete(command, data),
            Some(Medium::Direct) => self.complete(command, data),
            None => self.complete(command, Err(Fault::Invalid)),
            Some(_) if !self.config.reads_image_files || !self.config.wraps_command => {
                if command.action() != Some(Action::Query) {
                    self.refuse(if self.config.wraps_command {
                        Refusal::ImageFile
                    } else {
                        Refusal::DistantImageFile
                    });
                }
                self.complete(command, Err(Fault::NoFile));
            }
            Some(medium) => match data {
                Ok(name) => {
                    self.emit(Event::FileWanted(Box::new(FileRequest { command, medium, name })))
                }
                fault => self.complete(command, fault),
            },
        }
    }

    fn complete(&mut self, mut command: Command, data: Result<Vec<u8>, Fault>) {
        let Some(action) = command.action() else { return };
        self.resolve_placeholders();
        self.free_images_of_cleared_screen();
        let outcome = match action {
            _ if command.image_id() != 0 && command.image_number() != 0 => Err(Fault::Invalid),
            Action::Query => data.and_then(|data| kitty::decode_pixels(&command, &data)).map(drop),
            Action::Store | Action::StoreAndPlace => {
                data.and_then(|data| self.store(&mut command, &data))
            }
            Action::Place => self
                .named_picture(&mut command)
                .and_then(|picture| self.place_image(&command, picture, None)),
            Action::AddFrame => data.and_then(|data| self.add_frame(&mut command, &data)),
            Action::ComposeFrames => {
                self.change_animation(&mut command, kitty::compose_frames).flatten()
            }
            Action::ControlAnimation => {
                self.change_animation(&mut command, kitty::control_animation)
            }
            Action::Delete => {
                self.delete(&mut command);
                Ok(())
            }
        };
        match outcome {
            Err(Fault::TooLarge) => self.exceed(Limit::ImageSize),
            Err(Fault::TooMuchData) => self.exceed(Limit::ImageData),
            Err(Fault::NoRoom) => self.exceed(Limit::Frames),
            Err(Fault::NotBase64 | Fault::NotZlib | Fault::NotPng | Fault::TooLittleData)
                if action != Action::Query =>
            {
                self.refuse(Refusal::DamagedImage)
            }
            _ => {}
        }
        // Programs send these two without asking for quiet, and read no answer.
        if outcome.is_err() || !matches!(action, Action::Delete | Action::ControlAnimation) {
            self.screen.reply(&kitty::reply(&command, outcome));
        }
        self.resolve_placeholders();
    }

    fn images(&mut self) -> &mut Images {
        &mut self.kitty.screens[usize::from(self.screen.is_alternate())]
    }

    /// Also puts the image's id into `command`, for the reply.
    fn named_picture(&mut self, command: &mut Command) -> Result<PictureId, Fault> {
        let id = self.images().id_in(command).ok_or(Fault::NoImage)?;
        command.set(b'i', id);
        let picture = self.images().by_id[&id].picture;
        self.pictures.get(picture).map(|_| picture).ok_or(Fault::NoImage)
    }

    /// An image that had the same id goes, with its placements.
    fn store(&mut self, command: &mut Command, data: &[u8]) -> Result<(), Fault> {
        let raster = kitty::decode_pixels(command, data)?;
        let picture = self.add_whole_picture(Picture::Raster(raster)).ok_or(Fault::TooMuchData)?;
        if command.image_number() != 0 {
            command.set(b'i', self.images().unused_id());
        }
        let (id, mut replaced) = (command.image_id(), None);
        if id == 0 {
            // Nothing can name it again.
            if command.action() == Some(Action::Store) {
                self.pictures.remove(picture);
            }
        } else {
            let image =
                Image { picture, number: command.image_number(), virtual_placements: Vec::new() };
            replaced = self.images().by_id.insert(id, image).map(|old| old.picture);
        }
        let is_placed = command.action() == Some(Action::StoreAndPlace);
        let outcome = if is_placed { self.place_image(command, picture, replaced) } else { Ok(()) };
        if let Some(replaced) = replaced {
            self.screen.remove_slices(|slice| {
                slice.placement.picture == replaced && slice.placement.hold != Hold::Placeholders
            });
            self.release_picture(replaced);
        }
        if self.images().by_id.len() > Limit::MAX_STORED_IMAGES
            && let Some(oldest) = self.images().oldest()
        {
            self.free_image(oldest);
            self.exceed(Limit::StoredImages);
        }
        self.trim_pictures(picture);
        outcome
    }

    fn add_frame(&mut self, command: &mut Command, data: &[u8]) -> Result<(), Fault> {
        let patch = kitty::decode_pixels(command, data)?.bitmap;
        let number = self.change_animation(command, |command, animation| {
            kitty::add_frame(command, &patch, animation)
        })??;
        command.set(b'r', number as u32);
        Ok(())
    }

    fn change_animation<T>(
        &mut self,
        command: &mut Command,
        change: impl FnOnce(&Command, &mut Animation) -> T,
    ) -> Result<T, Fault> {
        let picture = self.named_picture(command)?;
        let result = self.change_frames(picture, |raster| {
            raster.change_animation(|animation| change(command, animation))
        });
        self.animated.insert(picture);
        self.ends_frame = true;
        self.trim_pictures(picture);
        result.ok_or(Fault::NoImage)
    }

    /// The child can no longer name it. The user can still look at it, while there is room.
    fn free_image(&mut self, id: u32) {
        if let Some(image) = self.images().by_id.remove(&id) {
            self.release_picture(image.picture);
        }
    }

    /// As in kitty, erasing a screen frees the images that nothing shows any more.
    fn free_images_of_cleared_screen(&mut self) {
        let clears = self.screen.clear_count();
        if std::mem::replace(&mut self.images().seen_clears, clears) != clears
            && !self.images().by_id.is_empty()
        {
            let lines = self.screen.lines_with_history().0.into_iter().chain(self.screen.lines());
            let placed: BTreeSet<_> =
                lines.flat_map(Line::all_slices).map(|slice| slice.placement.picture).collect();
            let is_unused = |image: &Image| {
                image.virtual_placements.is_empty() && !placed.contains(&image.picture)
            };
            self.images().by_id.retain(|_, image| !is_unused(image));
        }
    }
}
