//! The ways of showing a picture on a host, one file for each.

pub mod iterm2;
pub mod kitty;
mod labels;
pub mod sixel;
pub mod text_art;

pub use sixel::SixelLimits;

use super::ColorDepth;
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

/// What the painter needs to know about the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outlet {
    pub graphics: Graphics,
    pub cell: PixelSize,
    pub theme: Theme,
    /// The colours that the host's defaults may stand in for.
    pub host_colors: Option<Theme>,
    pub cols: usize,
    pub depth: ColorDepth,
    /// It is known, and not just likely, that it takes 24-bit colours.
    pub true_color: bool,
    pub has_double_lines: bool,
    pub has_underline_styles: bool,
    pub kitty_keyboard: bool,
    /// The mouse can be reported by the pixel.
    pub pixel_mouse: bool,
    pub sixel_limits: SixelLimits,
}

impl Outlet {
    /// Whether a picture that was drawn for `other` is still right.
    pub fn draws_like(self, other: Self) -> bool {
        let looks = |outlet: Self| {
            (
                outlet.graphics,
                outlet.cell,
                outlet.theme,
                outlet.host_colors,
                outlet.true_color,
                outlet.sixel_limits,
                outlet.cols,
            )
        };
        looks(self) == looks(other)
    }

    pub fn lattice(self) -> Lattice {
        let aspect =
            (self.cell.width * DOTS.height) as f32 / (self.cell.height * DOTS.width) as f32;
        if self.graphics.is_pixels() {
            Lattice::pixels(self.cell, self.cols)
        } else {
            Lattice { cell: DOTS, aspect, finish: Finish::Dots, cols: self.cols }
        }
    }
}
