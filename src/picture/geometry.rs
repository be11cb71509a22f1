//! Tek coordinates, pixel sizes and the mapping between them.

/// A beam position in the 4014's 12-bit units, from the bottom left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: u16,
    pub y: u16,
}

impl Point {
    pub const PAGE_WIDTH: u16 = 4096;
    /// Addresses go up to 4095, but the tube shows only this many.
    pub const PAGE_HEIGHT: u16 = 3120;
    pub const PAGE_ASPECT: f32 = Self::PAGE_WIDTH as f32 / Self::PAGE_HEIGHT as f32;

    pub const fn new(x: u16, y: u16) -> Self {
        Self { x, y }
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
    /// The whole page, centred and as large as fits. `pixel_aspect` is width over height.
    pub fn fit(size: PixelSize, pixel_aspect: f32) -> Self {
        let page = (f32::from(Point::PAGE_WIDTH), f32::from(Point::PAGE_HEIGHT));
        // One pixel is held back so that lines along the page's edges stay inside.
        let room = ((size.width as f32 - 1.0).max(1.0), (size.height as f32 - 1.0).max(1.0));
        let down = (room.0 * pixel_aspect / page.0).min(room.1 / page.1);
        let scale = (down / pixel_aspect, down);
        let margin = |room: f32, used: f32| ((room - used) / 2.0).max(0.0).floor() + 0.5;
        let corner = (margin(room.0, page.0 * scale.0), margin(room.1, page.1 * scale.1));
        Self { size, scale, corner }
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

    pub fn to_pixels(self, point: Point) -> (f32, f32) {
        let from_top = f32::from(Point::PAGE_HEIGHT) - f32::from(point.y);
        (self.corner.0 + f32::from(point.x) * self.scale.0, self.corner.1 + from_top * self.scale.1)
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
}
