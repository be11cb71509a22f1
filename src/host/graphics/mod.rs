//! The ways of showing a picture on a host, one file for each.

pub mod iterm2;
pub mod kitty;
mod labels;
pub mod placeholders;
pub mod sixel;
pub mod text_art;

pub use sixel::SixelLimits;

use super::ColorDepth;
use crate::picture::{Finish, PixelSize, Rgb, Theme};
use crate::terminal::Lattice;
use crate::vt::Screen;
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

/// The way that a protocol's images take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Direct,
    Placeholders,
    PlaceholdersThroughTmux,
    InTmux,
    OverTmux,
}

/// How a picture and the cells under it relate on the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Characters,
    /// Pixels that become part of the cells, and that text erases: Sixel and iTerm2.
    InCells,
    /// Kitty images that lie over the cells.
    Placements,
    /// Characters that stand for parts of a Kitty image.
    Placeholders,
    /// Characters in tmux, with Sixel over them outside it.
    OverTmux,
}

/// What a host does with long lines when its window narrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Narrowing {
    Cuts,
    Rewraps,
    /// Most hosts rewrap, but no text is staked on it.
    Unknown,
}

/// What the painter needs to know about the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outlet {
    pub graphics: Graphics,
    pub route: Route,
    /// After its window grew behind the alternate screen, it restores the cursor too low.
    pub misplaces_saved_cursor: bool,
    /// When a resize moves lines into its history, their placements stay on the screen.
    pub strands_placements: bool,
    pub narrowing: Narrowing,
    pub may_lack_alternate_screen: bool,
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
    /// For a terminal that cannot be asked.
    pub fn unknown(graphics: Graphics) -> Self {
        Self {
            graphics,
            route: Route::Direct,
            misplaces_saved_cursor: false,
            strands_placements: false,
            narrowing: Narrowing::Unknown,
            may_lack_alternate_screen: false,
            cell: Screen::STANDARD_CELL,
            theme: Theme::DARK,
            host_colors: (!graphics.is_pixels()).then_some(Theme::DARK),
            cols: 0,
            depth: ColorDepth::Indexed,
            true_color: false,
            has_double_lines: true,
            has_underline_styles: false,
            kitty_keyboard: false,
            pixel_mouse: false,
            sixel_limits: SixelLimits::default(),
        }
    }

    /// Whether a picture that was drawn for `other` is still right.
    pub fn draws_like(self, other: Self) -> bool {
        let looks = |outlet: Self| {
            (
                outlet.graphics,
                outlet.route,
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

    pub fn method(self) -> Method {
        match (self.route, self.graphics) {
            (Route::Placeholders | Route::PlaceholdersThroughTmux, _) => Method::Placeholders,
            (Route::InTmux, _) => Method::InCells,
            (Route::OverTmux, _) => Method::OverTmux,
            (Route::Direct, Graphics::Kitty) => Method::Placements,
            (Route::Direct, Graphics::Sixel | Graphics::Iterm2) => Method::InCells,
            (Route::Direct, _) => Method::Characters,
        }
    }

    /// The colour of the host's empty cells.
    pub fn paper(self) -> Rgb {
        self.host_colors.unwrap_or(self.theme).paper
    }

    /// What the user sees pages drawn on.
    pub fn lattice(self) -> Lattice {
        if self.graphics.is_pixels() { Lattice::pixels(self.cell, self.cols) } else { self.dots() }
    }

    fn dots(self) -> Lattice {
        let aspect =
            (self.cell.width * DOTS.height) as f32 / (self.cell.height * DOTS.width) as f32;
        Lattice { cell: DOTS, aspect, finish: Finish::Dots, cols: self.cols }
    }
}
