//! Tek coordinates, pixel sizes and the mapping between them.

/// A beam position in the 4014's 12-bit units, from the bottom left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub x: u16,
    pub y: u16,
}

impl Point {
    pub const PAGE_WIDTH: u16 = 4096;
    /// Addresses go up to 4095, but the tube shows only this many.
    pub const PAGE_HEIGHT: u16 = 3120;
    pub const PAGE_ASPECT: f32 = Self::PAGE_WIDTH as f32 / Self::PAGE_HEIGHT as f32;
    pub const CENTRE: Self = Self::new(Self::PAGE_WIDTH / 2, Self::PAGE_HEIGHT / 2);
    /// Kermit's screen, whose dots are the measure of patterns, the 8x8 font and Sixel on a page.
    pub const DOTS: PixelSize = PixelSize::new(640, 480);
    /// The width and height of one of those dots.
    pub const DOT: (f32, f32) = (6.4, 6.5);

    pub const fn new(x: u16, y: u16) -> Self {
        Self { x, y }
    }

    /// The nearest point on the page.
    pub fn on_page(x: f32, y: f32) -> Self {
        Self::new((x as u16).min(Self::PAGE_WIDTH - 1), (y as u16).min(Self::PAGE_HEIGHT - 1))
    }

    pub fn dot_column(x: u16) -> i32 {
        ((f32::from(x) + 0.5) / Self::DOT.0) as i32
    }

    /// Counted from the top, so negative above the page.
    pub fn dot_row(y: u16) -> i32 {
        ((f32::from(Self::PAGE_HEIGHT) - f32::from(y) - 0.25) / Self::DOT.1).floor() as i32
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PixelSize {
    pub width: usize,
    pub height: usize,
}

impl PixelSize {
    pub const fn new(width: usize, height: usize) -> Self {
        Self { width, height }
    }

    pub const fn area(self) -> usize {
        self.width * self.height
    }

    /// The same shape, as large as the given sides allow. With neither it stays as it is. It is not empty.
    pub fn fitted(self, width: Option<usize>, height: Option<usize>) -> Self {
        /// Far more than any screen has, and small enough to reckon with.
        const LONGEST: usize = 1 << 24;
        let other_side =
            |side: usize, from: usize, to: usize| ((side * to + from / 2) / from).clamp(1, LONGEST);
        let by_width =
            width.map(|width| Self::new(width, other_side(self.height, self.width, width)));
        let by_height =
            height.map(|height| Self::new(other_side(self.width, self.height, height), height));
        match (by_width, by_height) {
            (Some(one), Some(other)) => {
                Self::new(one.width.min(other.width), one.height.min(other.height))
            }
            (one, other) => one.or(other).unwrap_or(self),
        }
    }

    /// The largest rectangle of this shape in the middle of `room`.
    pub fn centred_in(self, room: Self) -> Rect {
        let width = (self.width * room.height / self.height).clamp(1, room.width);
        let height = (self.height * room.width / self.width).clamp(1, room.height);
        let (across, down) = ((room.width - width) / 2, (room.height - height) / 2);
        Rect::from(Self::new(width, height)).moved(across as isize, down as isize)
    }
}

/// A rectangle of whole pixels, whose corner may lie outside the bitmap that it is on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: isize,
    pub top: isize,
    pub size: PixelSize,
}

impl Rect {
    /// Each edge goes to the nearest pixel, so that neighbours meet. It is never empty.
    pub fn rounded((left, top): (f32, f32), (right, bottom): (f32, f32)) -> Self {
        let [left, top, right, bottom] =
            [left, top, right, bottom].map(|edge| edge.round() as isize);
        let side = |from: isize, to: isize| to.saturating_sub(from).max(1) as usize;
        Self { left, top, size: PixelSize::new(side(left, right), side(top, bottom)) }
    }

    pub fn moved(self, across: isize, down: isize) -> Self {
        Self { left: self.left + across, top: self.top + down, ..self }
    }

    /// The same cells, where these are of size `to` and not `from`.
    pub fn for_cell(self, from: PixelSize, to: PixelSize) -> Self {
        if from == to {
            return self;
        }
        let (across, down) =
            (to.width as f32 / from.width as f32, to.height as f32 / from.height as f32);
        let corner = |x: isize, y: isize| (x as f32 * across, y as f32 * down);
        Self::rounded(corner(self.left, self.top), corner(self.right(), self.bottom()))
    }

    /// The part that lies inside `other`, which may be empty.
    pub fn clipped(self, other: Self) -> Self {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let width = (self.right().min(other.right()) - left).max(0);
        let height = (self.bottom().min(other.bottom()) - top).max(0);
        Self { left, top, size: PixelSize::new(width as usize, height as usize) }
    }

    pub fn contains(self, other: Self) -> bool {
        other.clipped(self) == other
    }

    fn right(self) -> isize {
        self.left + self.size.width as isize
    }

    fn bottom(self) -> isize {
        self.top + self.size.height as isize
    }
}

impl From<PixelSize> for Rect {
    fn from(size: PixelSize) -> Self {
        Self { left: 0, top: 0, size }
    }
}

/// Which part of a picture is looked at. A raster is measured as if it were stretched over a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zoom {
    /// Two steps double the size.
    pub steps: u8,
    pub centre: Point,
}

impl Zoom {
    pub const WHOLE_PAGE: Self = Self { steps: 0, centre: Point::CENTRE };

    pub fn factor(self) -> f32 {
        (f32::from(self.steps) / 2.0).exp2()
    }
}

/// Where the page lies on a grid of pixels, whose y axis points down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub size: PixelSize,
    /// Pixels per Tek unit, across and down. They differ for pixels that are not square.
    pub scale: (f32, f32),
    /// The position of the page's top left corner.
    pub corner: (f32, f32),
}

impl Viewport {
    /// The shape of a pixel at which the page fills Kermit's screen exactly.
    pub const DOT_ASPECT: f32 = Point::DOT.0 / Point::DOT.1;

    /// The whole page, centred and as large as fits. `pixel_aspect` is width over height.
    pub fn fit(size: PixelSize, pixel_aspect: f32) -> Self {
        let drawing = (f32::from(Point::PAGE_WIDTH), f32::from(Point::PAGE_HEIGHT));
        let room = (size.width as f32, size.height as f32);
        let down = (room.0 * pixel_aspect / drawing.0).min(room.1 / drawing.1);
        let scale = (down / pixel_aspect, down);
        let margin = |room: f32, used: f32| ((room - used) / 2.0).max(0.0).floor();
        Self {
            size,
            scale,
            corner: (margin(room.0, drawing.0 * scale.0), margin(room.1, drawing.1 * scale.1)),
        }
    }

    /// Like [`Self::fit`], with room for the descenders and last characters that overhang a page.
    pub fn fit_with_border(size: PixelSize, pixel_aspect: f32) -> Self {
        Self::fit_with_overhang(size, pixel_aspect, 0)
    }

    /// Like [`Self::fit_with_border`], but the border is at least `overhang` Tek units high.
    pub fn fit_with_overhang(size: PixelSize, pixel_aspect: f32, overhang: u16) -> Self {
        let needed = (size.height * usize::from(overhang)).div_ceil(Point::PAGE_HEIGHT.into());
        let (across, down) = (size.width / 80, (size.height / 80).max(needed.min(size.height / 4)));
        let inner = Self::fit(
            PixelSize::new(size.width - 2 * across, size.height - 2 * down),
            pixel_aspect,
        );
        Self {
            size,
            corner: (inner.corner.0 + across as f32, inner.corner.1 + down as f32),
            ..inner
        }
    }

    /// Enlarged so that the zoom's centre is where the page's was.
    pub fn zoomed(self, zoom: Zoom) -> Self {
        let (middle, factor) = (self.to_pixels(Point::CENTRE), zoom.factor());
        let enlarged = Self {
            scale: (self.scale.0 * factor, self.scale.1 * factor),
            corner: (0.0, 0.0),
            ..self
        };
        let centre = enlarged.to_pixels(zoom.centre);
        Self { corner: ((middle.0 - centre.0).round(), (middle.1 - centre.1).round()), ..enlarged }
    }

    /// The same view in a bitmap whose sides are `factor` times as long.
    pub fn scaled(self, factor: f32) -> Self {
        let side = |pixels: usize| ((pixels as f32 * factor) as usize).max(1);
        Self {
            size: PixelSize::new(side(self.size.width), side(self.size.height)),
            scale: (self.scale.0 * factor, self.scale.1 * factor),
            corner: (self.corner.0 * factor, self.corner.1 * factor),
        }
    }

    /// Where the whole page lies.
    pub fn page_rect(self) -> Rect {
        let (width, height) = (f32::from(Point::PAGE_WIDTH), f32::from(Point::PAGE_HEIGHT));
        let (left, top) = self.corner;
        Rect::rounded(self.corner, (left + width * self.scale.0, top + height * self.scale.1))
    }

    /// The middle of the unit at `point`.
    #[inline]
    pub fn to_pixels(self, point: Point) -> (f32, f32) {
        let from_top = f32::from(Point::PAGE_HEIGHT) - f32::from(point.y) - 0.25;
        (
            self.corner.0 + (f32::from(point.x) + 0.5) * self.scale.0,
            self.corner.1 + from_top * self.scale.1,
        )
    }

    /// In Tek units, which may lie off the page.
    pub fn to_page(self, (x, y): (f32, f32)) -> (f32, f32) {
        (
            (x - self.corner.0) / self.scale.0,
            f32::from(Point::PAGE_HEIGHT) - (y - self.corner.1) / self.scale.1,
        )
    }

    /// The top left corner of one of Kermit's dots.
    pub fn dot_to_pixels(self, column: i32, row: i32) -> (f32, f32) {
        let (across, down) = (Point::DOT.0 * self.scale.0, Point::DOT.1 * self.scale.1);
        (self.corner.0 + column as f32 * across, self.corner.1 + row as f32 * down)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fitted_page_has_its_corners_inside_and_keeps_its_aspect() {
        for size in [PixelSize::new(1024, 780), PixelSize::new(300, 900), PixelSize::new(900, 90)] {
            let view = Viewport::fit(size, 1.0);
            let (left, bottom) = view.to_pixels(Point::new(0, 0));
            let (right, top) = view.to_pixels(Point::new(4095, 3119));
            assert!(left >= 0.0 && top >= 0.0);
            assert!(right < size.width as f32 && bottom < size.height as f32);
            assert!(((right - left) / (bottom - top) - Point::PAGE_ASPECT).abs() < 0.01);
        }
    }

    #[test]
    fn zooming_brings_its_centre_to_the_middle() {
        let zoom = Zoom { steps: 4, centre: Point::new(1000, 500) };
        let view = Viewport::fit(PixelSize::new(1024, 780), 1.0).zoomed(zoom);
        let (x, y) = view.to_page((512.0, 390.0));
        assert!((x - 1000.0).abs() < 2.0 && (y - 500.0).abs() < 2.0 && view.scale.0 == 1.0);
    }
}
