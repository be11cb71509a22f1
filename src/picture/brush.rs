//! A pen with its colours looked up and its sizes in pixels.

use super::drawing::PageKind;
use super::pen::Dash;
use super::regis_page;
use super::{Drawing, Operation, Pen, Point, Rgb, Theme, Viewport};

/// The page height, in pixels, up to which a line is one pixel wide.
pub const HAIRLINE_PAGE_HEIGHT: f32 = 720.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Brush {
    pub pen: Pen,
    pub color: Rgb,
    pub eraser: Rgb,
    pub width: f32,
    /// The length of a dot of a line's pattern.
    pub step: f32,
    /// The width and height of a dot of a fill pattern, and where that pattern starts.
    pub tile_dot: (f32, f32),
    pub tile_origin: (f32, f32),
}

impl Brush {
    /// Lines keep their weight relative to the picture, not to the page, so zooming thins them.
    pub fn new(drawing: &Drawing, mut pen: Pen, viewport: Viewport, theme: Theme) -> Self {
        let size = viewport.size;
        let height = (size.height as f32).min(size.width as f32 / Point::PAGE_ASPECT);
        let (mut color, eraser) = (theme.color(drawing, pen.ink), theme.color(drawing, pen.eraser));
        if pen.operation == Operation::Erase {
            color = eraser;
        } else if pen.operation == Operation::Draw
            && color == theme.paper_of(drawing)
            && drawing.kind() == PageKind::Tek
        {
            pen.operation = Operation::Erase;
        }
        if drawing.kind() == PageKind::Regis {
            let unzoomed = (size.height as f32).min(size.width as f32 / regis_page::ASPECT)
                / regis_page::SIZE.height as f32;
            let ((tile_origin, pixel), (across, down)) =
                (regis_page::lattice(viewport), pen.stretch);
            let tile_dot =
                (f32::from(across) * pixel.0.max(1.0), f32::from(down) * pixel.1.max(1.0));
            let (width, step) = (
                (unzoomed * f32::from(pen.weight)).max(1.0),
                (unzoomed * f32::from(across)).max(1.0),
            );
            return Self { pen, color, eraser, width, step, tile_dot, tile_origin };
        }
        let width = (height / HAIRLINE_PAGE_HEIGHT).max(1.0) * f32::from(pen.weight);
        let step = (height / Point::DOTS.height as f32).round().max(1.0);
        Self {
            pen,
            color,
            eraser,
            width,
            step,
            tile_dot: (step, step),
            tile_origin: viewport.corner,
        }
    }

    /// What erases the gaps of a pattern that overwrites.
    #[inline]
    pub fn for_gaps(&self) -> Self {
        Self {
            pen: Pen { operation: Operation::Erase, dash: Dash(!self.pen.dash.0), ..self.pen },
            color: self.eraser,
            ..*self
        }
    }

    /// A point as narrow as a line would look fainter.
    pub fn dot_width(&self) -> f32 {
        self.width * 1.3
    }
}
