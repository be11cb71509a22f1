//! The program's own coordinates, which `S(A)` lays over the page.

use super::plane::Spot;
use crate::picture::regis_page::SIZE;

#[derive(Clone, Copy)]
pub struct Addressing {
    top_left: Spot,
    /// Pixels to a unit. An axis that runs backwards has it negative.
    scale: Spot,
    /// Several units may share a pixel, and are spread over it.
    shift: f32,
}

impl Addressing {
    pub const PIXELS: Self = Self { top_left: (0.0, 0.0), scale: (1.0, 1.0), shift: 0.0 };

    /// `None` if the corners share a row or a column.
    pub fn new(top_left: Spot, bottom_right: Spot) -> Option<Self> {
        let (across, down) = (bottom_right.0 - top_left.0, bottom_right.1 - top_left.1);
        let scale =
            (SIZE.width as f32 / (across.abs() + 1.0)).min(SIZE.height as f32 / (down.abs() + 1.0));
        (across != 0.0 && down != 0.0).then_some(Self {
            top_left,
            scale: (scale.copysign(across), scale.copysign(down)),
            shift: (scale.min(1.0) - 1.0) / 2.0,
        })
    }

    #[inline]
    pub fn to_pixels(self, (x, y): Spot) -> Spot {
        (
            (x - self.top_left.0) * self.scale.0 + self.shift,
            (y - self.top_left.1) * self.scale.1 + self.shift,
        )
    }

    pub fn to_user(self, (x, y): Spot) -> Spot {
        (
            (x - self.shift) / self.scale.0 + self.top_left.0,
            (y - self.shift) / self.scale.1 + self.top_left.1,
        )
    }

    /// A pixel vector of `units`, which goes by the screen's directions.
    pub fn step(self, digit: u8, units: f32) -> Spot {
        let (across, down) = direction(digit);
        (across * units * self.scale.0.signum(), down * units * self.scale.1.signum())
    }
}

/// One step to the right for 0, and so round anticlockwise in eighths.
pub fn direction(eighths: u8) -> Spot {
    const ACROSS: [f32; 8] = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0];
    (ACROSS[usize::from(eighths % 8)], ACROSS[usize::from(eighths % 8 + 2) % 8])
}
