//! What the host can do, and what the user has chosen in its place.

use super::ColorDepth;
use super::protocols::sixel::SixelLimits;
use crate::picture::{Finish, Mosaic, PixelSize, Rgb, Theme};
use crate::scene::PixelGrid;
use crate::vt::Screen;

/// What the user chose instead of what the host would suggest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Preferences {
    pub graphics: Option<Graphics>,
    pub theme: Option<Theme>,
    pub depth: Option<ColorDepth>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Graphics {
    Kitty,
    Sixel,
    Iterm2,
    Octants,
    Sextants,
    /// Braille for line art, blocks for photographs.
    Braille,
    Blocks,
    Ascii,
}

impl Graphics {
    pub fn is_pixels(self) -> bool {
        matches!(self, Self::Kitty | Self::Sixel | Self::Iterm2)
    }

    /// The finest blocks that it may use.
    pub fn mosaic(self) -> Mosaic {
        match self {
            Self::Octants => Mosaic::Octants,
            Self::Sextants => Mosaic::Sextants,
            _ => Mosaic::Quadrants,
        }
    }

    /// How many dots of line art a character has.
    pub fn dots(self) -> PixelSize {
        if self == Self::Sextants { Mosaic::Sextants } else { Mosaic::Octants }.blocks()
    }
}

/// The way that a protocol's images take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transport {
    Direct,
    Placeholders,
    PlaceholdersThroughTmux,
    InTmux,
    OverTmux,
    /// To a tekwrap around the multiplexer.
    Parcels(Carrier),
}

/// What takes parcels past a multiplexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carrier {
    /// tmux's way of setting a client's clipboard, which needs its socket but no setting.
    TmuxBuffer,
    TmuxPassthrough,
    Screen,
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
pub struct Capabilities {
    pub graphics: Graphics,
    pub transport: Transport,
    /// After its window grew behind the alternate screen, it restores the cursor too low.
    pub misplaces_saved_cursor: bool,
    /// When a resize moves lines into its history, their placements stay on the screen.
    pub strands_placements: bool,
    /// Erasing a row does not make it forget that the row ran on into the next.
    pub keeps_erased_wraps: bool,
    /// It may ask the user about each image.
    pub questions_images: bool,
    /// It has mode 2031.
    pub reports_theme: bool,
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
    /// Its font has no blocks but halves.
    pub has_few_blocks: bool,
    /// Its widths for the letters of complex scripts are known to be ours.
    pub has_known_letters: bool,
    pub kitty_keyboard: bool,
    /// The mouse can be reported by the pixel.
    pub pixel_mouse: bool,
    pub sixel_limits: SixelLimits,
}

impl Capabilities {
    /// For a terminal that cannot be asked.
    pub fn unknown(graphics: Graphics) -> Self {
        Self {
            graphics,
            transport: Transport::Direct,
            misplaces_saved_cursor: false,
            strands_placements: false,
            keeps_erased_wraps: false,
            questions_images: false,
            reports_theme: false,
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
            has_few_blocks: false,
            has_known_letters: false,
            kitty_keyboard: false,
            pixel_mouse: false,
            sixel_limits: SixelLimits::default(),
        }
    }

    /// Whether a picture that was drawn for `other` is still right.
    pub fn draws_like(self, other: Self) -> bool {
        let looks = |capabilities: Self| {
            (
                capabilities.graphics,
                capabilities.transport,
                capabilities.cell,
                capabilities.theme,
                capabilities.host_colors,
                capabilities.true_color,
                capabilities.sixel_limits,
                capabilities.cols,
            )
        };
        looks(self) == looks(other)
    }

    /// The colour of the host's empty cells.
    pub fn paper(self) -> Rgb {
        self.host_colors.unwrap_or(self.theme).paper
    }

    /// What the user sees pages drawn on.
    pub fn grid(self) -> PixelGrid {
        if self.graphics.is_pixels() {
            PixelGrid::pixels(self.cell, self.cols)
        } else {
            self.dots()
        }
    }

    pub fn dots(self) -> PixelGrid {
        let cell = self.graphics.dots();
        let aspect =
            (self.cell.width * cell.height) as f32 / (self.cell.height * cell.width) as f32;
        PixelGrid { cell, aspect, finish: Finish::Dots, cols: self.cols }
    }
}
