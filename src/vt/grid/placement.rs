//! Where and how large a picture shows.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::picture::{PictureId, Pixel, PixelSize, Point, Raster, Rect, Texture, Theme, Zoom};
use crate::vt::Size;

/// A number that is greater than all before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp(u64);

impl Stamp {
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// One showing of a picture. Each line that it lies on has a copy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub id: Stamp,
    pub picture: PictureId,
    pub fit: Fit,
    /// A placement with a greater one lies on top. Among equals the later does.
    pub z: i32,
    pub hold: Hold,
}

/// What keeps a placement on its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// It belongs to its cells, so text and erasing take it out of them.
    Cells,
    /// It moves with its lines, but outlives their text.
    Line,
    /// The same, and the child knows it by its image's id and this number.
    NamedOnLine(u32),
    /// It shows wherever cells call for it.
    Placeholders,
    /// It is the picture of its line's soft glyphs and large characters.
    DrawnCells,
}

/// Where a placement lies among the parts of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Beneath those that are not the default, that is.
    BeneathBackgrounds,
    BeneathText,
    AboveText,
}

impl Level {
    /// From the bottom to the top.
    pub const ALL: [Self; 3] = [Self::BeneathBackgrounds, Self::BeneathText, Self::AboveText];
}

impl Placement {
    pub fn new(picture: PictureId, fit: Fit) -> Self {
        Self { id: Stamp::fresh(), picture, fit, z: 0, hold: Hold::Cells }
    }

    pub fn is_held_by_line(&self) -> bool {
        matches!(self.hold, Hold::Line | Hold::NamedOnLine(_))
    }

    pub fn level(&self) -> Level {
        match self.z {
            0.. => Level::AboveText,
            z if z < i32::MIN / 2 => Level::BeneathBackgrounds,
            _ => Level::BeneathText,
        }
    }

    /// Sorts placements from the bottom to the top.
    pub fn depth(&self) -> (i32, Stamp) {
        (self.z, self.id)
    }

    pub fn frame(&self) -> Option<Frame> {
        if let Fit::Framed(frame) = self.fit { Some(frame) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    Framed(Frame),
    Pinned(Pin),
}

/// A box of cells that the whole picture is fitted into, whatever their size in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub size: Size,
    pub zoom: Zoom,
    /// In place of the usual one.
    pub theme: Option<Theme>,
    /// The crosshair and the cursor show here, and not where the page was placed before.
    pub is_latest: bool,
    /// That of another tekwrap, whose page this is.
    pub crosshair: Option<Point>,
    /// The page fills it, whatever the shape of the cells, as a VT340's does.
    pub stretches: bool,
}

impl Frame {
    pub fn new(size: Size) -> Self {
        Self {
            size,
            zoom: Zoom::WHOLE_PAGE,
            theme: None,
            is_latest: true,
            crosshair: None,
            stretches: false,
        }
    }
}

/// A raster that hangs from its top left corner, and is as large as its pixels make it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    /// The size of a cell at the time. The raster grows and shrinks with the cells.
    pub cell: PixelSize,
    /// How many pixels the raster starts from the corner of the placement's first cell.
    pub left: usize,
    pub top: usize,
    /// The part of the raster that shows, if not all. It lies within the raster.
    pub part: Option<Rect>,
    /// What that is stretched to, before `scale`.
    pub size: Option<PixelSize>,
    /// The screen's pixels for each of the raster's.
    pub scale: f32,
    /// A window that becomes narrower than the raster shrinks it, and does not crop it.
    pub shrinks: bool,
    /// Whether the raster's background shows. A VT340 fills that in separately.
    pub has_background: bool,
}

impl Pin {
    /// Pixel for pixel, and cropped by the window.
    pub fn new(cell: PixelSize) -> Self {
        Self {
            cell,
            left: 0,
            top: 0,
            part: None,
            size: None,
            scale: 1.0,
            shrinks: false,
            has_background: true,
        }
    }

    /// How many of the screen's pixels so many of the raster's take.
    pub fn scaled(self, pixels: usize) -> usize {
        ((pixels as f32 * self.scale).round() as usize).max(pixels.min(1))
    }

    pub fn texture(self, raster: &Raster) -> Texture<'_> {
        let background = if self.has_background { raster.background } else { Pixel::CLEAR };
        let part = self.part.unwrap_or(raster.size.into());
        Texture {
            background,
            corner: (part.left as usize, part.top as usize),
            size: part.size,
            ..raster.texture()
        }
    }

    /// Where a texture of `size` lies, from the corner of the placement's first cell.
    pub fn rect(self, size: PixelSize) -> Rect {
        let size = self.size.unwrap_or(size);
        let size = PixelSize::new(self.scaled(size.width), self.scaled(size.height));
        Rect { left: self.left as isize, top: self.top as isize, size }
    }
}
