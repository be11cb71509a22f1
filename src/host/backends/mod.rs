//! The ways of showing pictures on a host, one file for each.

mod backend;
mod characters;
mod in_cells;
mod in_tmux;
mod over_tmux;
mod parcels;
mod patches;
mod placeholders;
mod placements;

pub use backend::{Backend, StripJob, Visible};

use super::{Capabilities, Graphics, Transport};

pub fn choose(capabilities: Capabilities) -> Box<dyn Backend> {
    match (capabilities.transport, capabilities.graphics) {
        (Transport::Placeholders, _) => Box::new(placeholders::Placeholders::direct()),
        (Transport::PlaceholdersThroughTmux, _) => {
            Box::new(placeholders::Placeholders::through_tmux())
        }
        (Transport::Parcels(carrier), _) => Box::new(parcels::Parcels::new(carrier)),
        (Transport::InTmux, _) => Box::<in_tmux::InTmux>::default(),
        (Transport::OverTmux, _) => Box::<over_tmux::OverTmux>::default(),
        (Transport::Direct, Graphics::Kitty) => Box::<placements::Placements>::default(),
        (Transport::Direct, Graphics::Sixel | Graphics::Iterm2) => {
            Box::<in_cells::InCells>::default()
        }
        (Transport::Direct, _) => Box::new(characters::Characters),
    }
}
