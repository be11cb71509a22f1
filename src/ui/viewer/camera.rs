//! Zooming and panning, within the edges of the picture.

use crate::picture::{Point, Zoom};

/// 32 times, at which one address is already several pixels.
const MAX_STEPS: u8 = 10;

pub struct Camera {
    pub zoom: Zoom,
}

impl Default for Camera {
    fn default() -> Self {
        Self { zoom: Zoom::WHOLE_PAGE }
    }
}

impl Camera {
    /// `anchor` stays where it is on the screen.
    pub fn zoom_by(&mut self, steps: i8, anchor: Point) {
        let before = self.zoom;
        self.zoom.steps = before.steps.saturating_add_signed(steps).min(MAX_STEPS);
        let ratio = before.factor() / self.zoom.factor();
        let moved = |centre: u16, anchor: u16| {
            f32::from(anchor) + (f32::from(centre) - f32::from(anchor)) * ratio
        };
        self.look_at(moved(before.centre.x, anchor.x), moved(before.centre.y, anchor.y));
    }

    /// In Tek units, with y upwards.
    pub fn move_by(&mut self, across: f32, up: f32) {
        self.look_at(f32::from(self.zoom.centre.x) + across, f32::from(self.zoom.centre.y) + up);
    }

    /// Moves no further than it must for `point` to be seen.
    pub fn bring_into_view(&mut self, point: Point) {
        let near = |centre: u16, at: u16, half_page: u16| {
            let reach = f32::from(half_page) / self.zoom.factor();
            f32::from(centre).clamp(f32::from(at) - reach, f32::from(at) + reach)
        };
        let centre = self.zoom.centre;
        self.look_at(
            near(centre.x, point.x, Point::CENTRE.x),
            near(centre.y, point.y, Point::CENTRE.y),
        );
    }

    fn look_at(&mut self, x: f32, y: f32) {
        let inside = |value: f32, middle: u16| {
            let middle = f32::from(middle);
            let slack = middle * (1.0 - 1.0 / self.zoom.factor());
            value.clamp(middle - slack, middle + slack).round()
        };
        self.zoom.centre = Point::on_page(inside(x, Point::CENTRE.x), inside(y, Point::CENTRE.y));
    }
}
