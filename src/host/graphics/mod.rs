//! The ways of showing a picture on a host, one file for each.

pub mod iterm2;
pub mod kitty;
mod labels;
pub mod sixel;
pub mod text_art;

pub use sixel::SixelLimits;

use crate::picture::{Finish, PixelSize, Theme};
use crate::terminal::Lattice;
use text_art::DOTS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Graphics {
    Kitty,
    Sixel,
    Iterm2,
    /// Braille for line art, half blocks for photographs.
    Braille,
    Blocks,
    Ascii,
}

impl Graphics {
    pub fn is_pixels(self) -> bool {
        matches!(self, Self::Kitty | Self::Sixel | Self::Iterm2)
    }
}

/// Everything that decides what a picture looks like on this host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outlet {
    pub graphics: Graphics,
    pub cell: PixelSize,
    pub theme: Theme,
    /// The colours that the host's defaults may stand in for.
    pub host_colors: Option<Theme>,
    pub true_color: bool,
    /// The mouse can be reported by the pixel.
    pub pixel_mouse: bool,
    pub sixel_limits: SixelLimits,
}

impl Outlet {
    pub fn lattice(self) -> Lattice {
        let aspect =
            (self.cell.width * DOTS.height) as f32 / (self.cell.height * DOTS.width) as f32;
        if self.graphics.is_pixels() {
            Lattice::pixels(self.cell)
        } else {
            Lattice { cell: DOTS, aspect, finish: Finish::Dots }
        }
    }
}
