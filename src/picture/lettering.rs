//! Fits the stroke font to the pixel grid.

use super::Rect;
use super::canvas::Canvas;
use super::stroke::{Dashing, Segment, snap};
use super::{Bitmap, PixelSize, Theme, font};

/// The share of a character cell's height that a capital takes.
pub const CAPITAL_SHARE: f32 = 0.62;

/// The font at one size. Stems, the baseline and the tops of letters land on whole pixels,
/// which is what keeps a label of six pixels legible.
pub struct Lettering {
    pub line_width: f32,
    side_bearing: f32,
    body_width: f32,
    x_height: f32,
    cap_height: f32,
    /// How far a stroke moves right for each pixel that it rises.
    lean: f32,
}

impl Lettering {
    pub fn new(cell_width: f32, cell_height: f32) -> Self {
        let body_width = (cell_width * font::WIDTH / font::ADVANCE - 0.3).round().max(1.0);
        // Digits of less than five pixels are hard to tell apart, so they get five if they nearly do.
        let least = if cell_height >= 7.0 { 5.0 } else { 1.0 };
        let cap_height = (cell_height * CAPITAL_SHARE - 0.3).round().max(least);
        Self {
            line_width: (cell_width / 11.0).min(cell_height / 9.0).max(1.0),
            side_bearing: (cell_width - body_width) / 2.0,
            body_width,
            x_height: (cap_height * font::X_HEIGHT / font::CAP_HEIGHT).round(),
            cap_height,
            lean: 0.0,
        }
    }

    pub fn slanted(self, degrees: i8) -> Self {
        Self { lean: f32::from(degrees).to_radians().tan(), ..self }
    }

    /// The strokes of `character` in a cell whose baseline starts at `origin` and rises at `angle`
    /// degrees.
    pub fn segments(
        &self,
        character: char,
        origin: (f32, f32),
        angle: u16,
    ) -> impl Iterator<Item = Segment> {
        let (sin, cos) = f32::from(angle).to_radians().sin_cos();
        let bearing = self.side_bearing - 0.5;
        let start = (
            snap(origin.0 + bearing * cos, self.line_width),
            snap(origin.1 - bearing * sin, self.line_width),
        );
        let place = move |(x, y): (f32, f32)| {
            let up = self.up(y);
            let along = self.across(x) + self.lean * (up - self.cap_height);
            (start.0 + along * cos - up * sin, start.1 - along * sin - up * cos)
        };
        font::strokes(character).iter().flat_map(move |stroke| {
            // A stroke of one point is a dot: a segment of no length.
            let ends = stroke.iter().skip(usize::from(stroke.len() > 1));
            stroke.iter().zip(ends).map(move |(&a, &b)| Segment { from: place(a), to: place(b) })
        })
    }

    fn across(&self, x: f32) -> f32 {
        let (middle, half) = ((self.body_width / 2.0).floor(), font::WIDTH / 2.0);
        if x <= half {
            x / half * middle
        } else {
            middle + (x / half - 1.0) * (self.body_width - middle)
        }
    }

    fn up(&self, y: f32) -> f32 {
        if y <= font::X_HEIGHT {
            y / font::X_HEIGHT * self.x_height
        } else {
            let share = (y - font::X_HEIGHT) / (font::CAP_HEIGHT - font::X_HEIGHT);
            self.x_height + share * (self.cap_height - self.x_height)
        }
    }
}

/// `part` of one character in a text cell of `size`.
pub fn draw_character(
    character: char,
    size: PixelSize,
    part: Rect,
    colors: Theme,
    bold: bool,
) -> Bitmap {
    let (width, height) = (size.width as f32, size.height as f32);
    let lettering = Lettering::new(width, height * 0.88);
    let line_width = lettering.line_width * if bold { 1.8 } else { 1.1 };
    let mut canvas = Canvas::new(part.size, colors.paper);
    for segment in
        lettering.segments(character, (-part.left as f32, height * 0.77 - part.top as f32), 0)
    {
        segment.smooth(line_width, Dashing::SOLID, part.size, |x, y, coverage| {
            canvas.paint(x, y, colors.ink, coverage)
        });
    }
    canvas.to_bitmap()
}
