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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
}

/// Which part of a page is looked at.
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
        let page = (f32::from(Point::PAGE_WIDTH), f32::from(Point::PAGE_HEIGHT));
        let room = (size.width as f32, size.height as f32);
        let down = (room.0 * pixel_aspect / page.0).min(room.1 / page.1);
        let scale = (down / pixel_aspect, down);
        let margin = |room: f32, used: f32| ((room - used) / 2.0).max(0.0).floor();
        Self {
            size,
            scale,
            corner: (margin(room.0, page.0 * scale.0), margin(room.1, page.1 * scale.1)),
        }
    }

    /// Like [`Self::fit`], with room for the descenders and last characters that overhang a page.
    pub fn fit_with_border(size: PixelSize, pixel_aspect: f32) -> Self {
        let (across, down) = (size.width / 80, size.height / 80);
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
