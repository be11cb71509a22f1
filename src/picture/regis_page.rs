//! Where a VT340's screen lies among Tek coordinates: in the middle, at five units to a pixel.

use super::geometry::{PixelSize, Point, Viewport};

pub const SIZE: PixelSize = PixelSize::new(800, 480);
pub const ASPECT: f32 = SIZE.width as f32 / SIZE.height as f32;
pub const UNITS_PER_PIXEL: f32 = 5.0;
/// All four bit planes.
pub const ALL_PLANES: u8 = 15;
/// The units to the left of the page, and above it.
const MARGIN: (f32, f32) = (48.0, 360.0);

/// `x` and `y` are whole at the middle of a pixel, and count from the top left one.
#[inline]
pub fn point_at(x: f32, y: f32) -> Point {
    let from_top = (MARGIN.1 + UNITS_PER_PIXEL * (y + 0.5)) as u16;
    let across = (MARGIN.0 + UNITS_PER_PIXEL * (x + 0.5)) as u16;
    Point::new(across, (Point::PAGE_HEIGHT - 1).saturating_sub(from_top))
}

/// The reverse of [`point_at`].
pub fn pixel_at(point: Point) -> (f32, f32) {
    let from_top = f32::from(Point::PAGE_HEIGHT - 1) - f32::from(point.y);
    let pixels = |units: f32| (units - 2.0) / UNITS_PER_PIXEL;
    (pixels(f32::from(point.x) - MARGIN.0), pixels(from_top - MARGIN.1))
}

/// The page, centred and as large as fits. `pixel_aspect` is width over height.
pub fn fit(size: PixelSize, pixel_aspect: f32) -> Viewport {
    let (width, height) = (size.width as f32, size.height as f32);
    let down = (width * pixel_aspect / SIZE.width as f32).min(height / SIZE.height as f32);
    let across = down / pixel_aspect;
    let margin = |room: f32, used: f32| ((room - used) / 2.0).max(0.0).floor();
    let corner =
        (margin(width, across * SIZE.width as f32), margin(height, down * SIZE.height as f32));
    viewport(size, (across, down), corner)
}

/// The page over all of `size`, whatever its shape.
pub fn stretch(size: PixelSize) -> Viewport {
    let zoom = (size.width as f32 / SIZE.width as f32, size.height as f32 / SIZE.height as f32);
    viewport(size, zoom, (0.0, 0.0))
}

/// Where the page's top left corner is, and how large one of its pixels.
pub fn lattice(viewport: Viewport) -> ((f32, f32), (f32, f32)) {
    let Viewport { corner, scale, .. } = viewport;
    let corner = (corner.0 + MARGIN.0 * scale.0, corner.1 + MARGIN.1 * scale.1);
    (corner, (scale.0 * UNITS_PER_PIXEL, scale.1 * UNITS_PER_PIXEL))
}

/// Whether `viewport` has a pixel for each of the page's, and so can show it as the hardware does.
pub fn is_exact(viewport: Viewport) -> bool {
    let (_, (across, down)) = lattice(viewport);
    (across - 1.0).abs().max((down - 1.0).abs()) < 1e-4
}

fn viewport(size: PixelSize, zoom: (f32, f32), corner: (f32, f32)) -> Viewport {
    let scale = (zoom.0 / UNITS_PER_PIXEL, zoom.1 / UNITS_PER_PIXEL);
    Viewport { size, scale, corner: (corner.0 - MARGIN.0 * scale.0, corner.1 - MARGIN.1 * scale.1) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pixel_keeps_its_place_through_tek_units_and_the_viewport() {
        for (x, y) in [(0.0, 0.0), (799.0, 479.0), (123.0, 45.0)] {
            assert_eq!(pixel_at(point_at(x, y)), (x, y));
            let (across, down) = fit(SIZE, 1.0).to_pixels(point_at(x, y));
            assert_eq!((across.floor(), down.floor()), (x, y));
        }
    }
}
