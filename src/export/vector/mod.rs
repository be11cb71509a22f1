//! What SVG and PDF have in common: a sheet as paths, labels and images.
//!
//! Positions are in the pixels of the same sheet as a PNG, with y pointing down.

mod dashes;
mod tracer;
mod undone;

pub use dashes::Dashes;

use crate::picture::{Bitmap, Drawing, Pattern, Point, Rect, Rgb, Theme, Viewport, hershey};

pub type Position = (f32, f32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    pub color: Rgb,
    /// Blended by difference, which is the nearest that these formats have to XOR.
    pub inverts: bool,
}

impl Paint {
    pub fn plain(color: Rgb) -> Self {
        Self { color, inverts: false }
    }
}

/// A fill pattern, repeated from `origin`.
#[derive(Clone, Copy, PartialEq)]
pub struct Tile {
    pub pattern: Pattern,
    pub dot_size: (f32, f32),
    pub origin: Position,
}

impl Tile {
    pub const SIDE: i32 = 8;

    /// The column and row of each dot that is on.
    pub fn dots(self) -> impl Iterator<Item = (i32, i32)> {
        let all = (0..Self::SIDE).flat_map(|y| (0..Self::SIDE).map(move |x| (x, y)));
        all.filter(move |&(x, y)| self.pattern.is_on(x, y))
    }
}

/// A run of evenly spaced characters.
pub struct Label {
    pub text: String,
    /// The left end of the baseline.
    pub origin: Position,
    /// In degrees anticlockwise.
    pub angle: u16,
    /// In degrees to the right.
    pub slant: i8,
    pub advance: f32,
    pub cap_height: f32,
    pub is_bold: bool,
    /// It is there only to be searched and copied, over strokes that show it.
    pub is_invisible: bool,
}

pub trait Plotter {
    /// Solid lines have round ends, so that a polyline of no length is a dot.
    fn lines(&mut self, lines: &[Vec<Position>], width: f32, dashes: Option<&Dashes>, paint: Paint);

    /// Fills what lies inside an odd number of the outlines.
    fn area(&mut self, outlines: &[Vec<Position>], tile: Option<Tile>, paint: Paint);

    fn label(&mut self, label: &Label, paint: Paint);

    /// Stretches `bitmap` from its top left corner to its bottom right one.
    fn image(&mut self, bitmap: &Bitmap, from: Position, to: Position);

    /// Until the group ends, all is scaled, then moved by `offset`, and cut to `clip` unless that is empty.
    fn begin_group(&mut self, offset: Position, scale: (f32, f32), clip: &[Rect]);

    fn end_group(&mut self);
}

pub fn plot_page(page: &Drawing, viewport: Viewport, theme: Theme, plotter: &mut impl Plotter) {
    let far_corner = (viewport.size.width as f32, viewport.size.height as f32);
    plotter.area(&[rectangle((0.0, 0.0), far_corner)], None, Paint::plain(theme.paper_of(page)));
    tracer::trace(page, viewport, theme, plotter);
    name_strokes(page, viewport, plotter);
}

fn name_strokes(page: &Drawing, viewport: Viewport, plotter: &mut impl Plotter) {
    for phrase in hershey::read(page) {
        let (x, y) = phrase.origin;
        let label = Label {
            origin: viewport.to_pixels(Point::new(x.round() as u16, y.round() as u16)),
            angle: phrase.angle,
            slant: 0,
            advance: phrase.length * viewport.scale.0 / phrase.text.chars().count() as f32,
            cap_height: phrase.cap_height * viewport.scale.1,
            is_bold: false,
            is_invisible: true,
            text: phrase.text,
        };
        plotter.label(&label, Paint::plain(Rgb::BLACK));
    }
}

pub fn rectangle(from: Position, to: Position) -> Vec<Position> {
    vec![from, (to.0, from.1), to, (from.0, to.1)]
}

/// A hundredth of a pixel is finer than a Tek address, and short to write.
pub fn rounded(value: f32) -> f32 {
    (value * 100.0).round() / 100.0
}
