//! Tells whether the pictures on a line still look as they did, without drawing them.

use super::Scene;
use crate::picture::{Drawing, Picture, Rgb};
use crate::terminal::Marker;
use crate::vt::{Fit, Frame, Placement, Slice, Slices, Stamp};

/// Equal versions look the same.
#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    revision: Stamp,
    placements: Vec<(Placement, Option<(usize, u32)>)>,
    /// The marker and the state of the write-through drawing and the glow, where any shows.
    passing: Option<(Option<Marker>, usize, u32, Option<u32>)>,
    shared_colors: Option<[Rgb; 16]>,
}

impl Version {
    pub fn of(slices: &Slices, scene: &Scene) -> Self {
        let look = |slice: &Slice| {
            let mut placement = slice.placement;
            if let Fit::Framed(frame) = &mut placement.fit {
                *frame = Frame { is_latest: true, ..*frame };
            }
            (placement, scene.pictures.get(placement.picture).map(Picture::state))
        };
        let has_passing =
            (scene.marker.is_some() || scene.glow.is_some() || !scene.write_through.is_blank())
                && slices.list().iter().any(|slice| scene.is_live(&slice.placement));
        let passing = (
            scene.marker,
            scene.write_through.len(),
            scene.write_through.edition(),
            scene.glow.map(Drawing::edition),
        );
        Self {
            revision: slices.revision(),
            placements: slices.list().iter().map(look).collect(),
            passing: has_passing.then_some(passing),
            shared_colors: scene.shared_colors.and_then(|colors| colors.try_into().ok()),
        }
    }
}
