//! A pen with its colours looked up and its sizes in pixels.

use super::{Drawing, Operation, Pen, Point, Rgb, Theme, Viewport};

/// The page height, in pixels, up to which a line is one pixel wide.
pub const HAIRLINE_PAGE_HEIGHT: f32 = 720.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Brush {
    pub pen: Pen,
    pub color: Rgb,
    pub eraser: Rgb,
    pub width: f32,
    /// The size of a dot of a line or fill pattern.
    pub step: f32,
}

impl Brush {
    /// Lines keep their weight relative to the picture, not to the page, so zooming thins them.
    pub fn new(drawing: &Drawing, mut pen: Pen, viewport: Viewport, theme: Theme) -> Self {
        let size = viewport.size;
        let height = (size.height as f32).min(size.width as f32 / Point::PAGE_ASPECT);
        let (mut color, eraser) = (theme.color(drawing, pen.ink), theme.color(drawing, pen.eraser));
        if pen.operation == Operation::Erase {
            color = eraser;
        } else if pen.operation == Operation::Draw && color == theme.paper_of(drawing) {
            pen.operation = Operation::Erase;
        }
        let width = (height / HAIRLINE_PAGE_HEIGHT).max(1.0) * f32::from(pen.weight);
        let step = (height / Point::DOTS.height as f32).round().max(1.0);
        Self { pen, color, eraser, width, step }
    }

    /// A point as narrow as a line would look fainter.
    pub fn dot_width(&self) -> f32 {
        self.width * 1.3
    }
}
