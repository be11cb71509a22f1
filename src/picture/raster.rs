//! Turns a page into pixels, and keeps up with it as it grows without starting again.

use std::ops::Range;

use super::canvas::Canvas;
use super::lettering::Lettering;
use super::stroke::{Dashing, Segment, snap};
use super::{Bitmap, Dash, Element, Page, Pen, Point, Rgb, TextSize, Theme, Viewport};

/// The page height, in pixels, up to which a line is one pixel wide.
const HAIRLINE_PAGE_HEIGHT: f32 = 720.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    /// Antialiased, with text in the stroke font.
    Smooth,
    /// Whole pixels for braille. Text is not drawn but listed as labels.
    Dots,
}

/// A character left for a text-only host to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    pub at: Point,
    pub size: TextSize,
    pub character: char,
    pub color: Rgb,
}

pub struct Raster {
    viewport: Viewport,
    theme: Theme,
    finish: Finish,
    canvas: Canvas,
    labels: Vec<Label>,
    /// How much of which edition of the page is on the canvas.
    drawn: usize,
    edition: u32,
    /// The end of the last line and the length of the polyline that led there.
    trail: Option<(Point, f32)>,
}

impl Raster {
    pub fn new(page: &Page, viewport: Viewport, theme: Theme, finish: Finish) -> Self {
        let canvas = Canvas::new(viewport.size, theme.paper_of(page));
        let (labels, edition) = (Vec::new(), page.edition());
        let mut raster =
            Self { viewport, theme, finish, canvas, labels, drawn: 0, edition, trail: None };
        raster.update(page);
        raster
    }

    /// Draws what `page` has gained since the last call.
    pub fn update(&mut self, page: &Page) {
        if page.edition() != self.edition {
            *self = Self::new(page, self.viewport, self.theme, self.finish);
        }
        for (pen, elements) in page.runs_from(self.drawn) {
            let color = self.theme.color(page, pen.ink);
            let width = self.line_width(pen);
            for &element in elements {
                match element {
                    Element::Line(from, to) => self.line(from, to, pen.dash, width, color),
                    Element::Dot(at) => self.dot(at, width, color),
                    Element::Glyph(at, character) => self.glyph(at, character, pen.text, color),
                }
            }
        }
        self.drawn = page.len();
    }

    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    pub fn paper(&self) -> Rgb {
        self.canvas.paper()
    }

    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub fn rows(&self, rows: Range<usize>) -> Bitmap {
        self.canvas.to_bitmap(rows)
    }

    pub fn to_bitmap(&self) -> Bitmap {
        self.rows(0..self.viewport.size.height)
    }

    /// Lines keep their weight relative to the picture, not to the page, so zooming thins them.
    fn line_width(&self, pen: Pen) -> f32 {
        let size = self.viewport.size;
        let height = (size.height as f32).min(size.width as f32 / Point::PAGE_ASPECT);
        let width = (height / HAIRLINE_PAGE_HEIGHT).max(1.0);
        if pen.wide { width * 2.0 } else { width }
    }

    fn line(&mut self, from: Point, to: Point, dash: Dash, width: f32, color: Rgb) {
        let (mut start, mut end) = (self.viewport.to_pixels(from), self.viewport.to_pixels(to));
        // Axes and ticks are snapped to be crisp. The short steps of a curve are not, or it wobbles.
        if from.x == to.x && (start.1 - end.1).abs() >= 3.0
            || from.y == to.y && (start.0 - end.0).abs() >= 3.0
        {
            (start, end) = (self.snapped(start, width), self.snapped(end, width));
        }
        let segment = Segment { from: start, to: end };
        let mut dashing = Dashing::SOLID;
        if dash != Dash::SOLID {
            let step = match self.finish {
                Finish::Smooth => (width * HAIRLINE_PAGE_HEIGHT / 480.0).round(),
                Finish::Dots => 1.0,
            };
            let travelled = self.trail.filter(|&(end, _)| end == from).map_or(0.0, |trail| trail.1);
            self.trail = Some((to, (travelled + segment.length()) % (16.0 * step)));
            dashing = Dashing { dash, step, travelled };
        }
        self.stroke(segment, width, dashing, color);
    }

    fn dot(&mut self, at: Point, width: f32, color: Rgb) {
        let centre = self.snapped(self.viewport.to_pixels(at), width);
        self.stroke(Segment { from: centre, to: centre }, width * 1.3, Dashing::SOLID, color);
    }

    fn glyph(&mut self, at: Point, character: char, size: TextSize, color: Rgb) {
        if self.finish == Finish::Dots {
            return self.labels.push(Label { at, size, character, color });
        }
        let scale = self.viewport.scale;
        let lettering =
            Lettering::new(f32::from(size.width) * scale.0, f32::from(size.height) * scale.1);
        for segment in lettering.segments(character, self.viewport.to_pixels(at)) {
            self.stroke(segment, lettering.line_width, Dashing::SOLID, color);
        }
    }

    fn snapped(&self, (x, y): (f32, f32), width: f32) -> (f32, f32) {
        match self.finish {
            Finish::Smooth => (snap(x, width), snap(y, width)),
            Finish::Dots => (x, y),
        }
    }

    fn stroke(&mut self, segment: Segment, width: f32, dashing: Dashing, color: Rgb) {
        let clip = self.canvas.size();
        let paint = |x, y, coverage| self.canvas.paint(x, y, color, coverage);
        match self.finish {
            Finish::Smooth => segment.smooth(width, dashing, clip, paint),
            Finish::Dots => segment.dotted(dashing, clip, paint),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{Ink, Pixel, PixelSize};

    fn line(from: (u16, u16), to: (u16, u16)) -> Element {
        Element::Line(Point::new(from.0, from.1), Point::new(to.0, to.1))
    }

    fn raster(page: &Page) -> Raster {
        Raster::new(
            page,
            Viewport::fit(PixelSize::new(512, 390), 1.0),
            Theme::LIGHT,
            Finish::Smooth,
        )
    }

    fn inked(elements: &[(Pen, Element)]) -> Vec<Rgb> {
        let mut page = Page::default();
        elements.iter().for_each(|&(pen, element)| assert!(page.draw(pen, element)));
        let bitmap = raster(&page).to_bitmap();
        bitmap.pixels().iter().filter_map(|p| p.color()).filter(|&c| c != Rgb::WHITE).collect()
    }

    #[test]
    fn an_axis_is_one_crisp_row_of_pixels() {
        let pixels = inked(&[(Pen::default(), line((0, 1003), (4095, 1003)))]);
        assert!((510..=512).contains(&pixels.len()), "{}", pixels.len());
        assert!(pixels.iter().all(|&color| color == Rgb::BLACK));
    }

    #[test]
    fn a_slope_is_antialiased() {
        let mut shades = inked(&[(Pen::default(), line((0, 0), (4000, 900)))]);
        shades.sort();
        shades.dedup();
        assert!(shades.len() > 10);
    }

    #[test]
    fn drawing_in_the_papers_colour_erases_without_a_fringe() {
        let eraser = Pen { ink: Ink::Indexed(0), ..Pen::default() };
        let slope = line((10, 20), (4000, 900));
        assert_eq!(inked(&[(Pen::default(), slope), (eraser, slope)]), []);
    }

    #[test]
    fn a_dash_pattern_runs_on_through_short_vectors() {
        let pen = Pen { dash: Dash(0x00ff), ..Pen::default() };
        let steps: Vec<_> =
            (0..100).map(|n| (pen, line((n * 40, 800), (n * 40 + 40, 800)))).collect();
        assert!((230..=300).contains(&inked(&steps).len()));
    }

    #[test]
    fn drawing_in_instalments_equals_drawing_at_once() {
        let mut page = Page::default();
        let mut growing = raster(&page);
        for n in 0..40 {
            let pen = Pen { ink: Ink::Indexed(n as u8 / 5), dash: Dash(0x0fff), ..Pen::default() };
            page.draw(pen, line((n * 100, n * n), (n * 100 + 100, (n + 1) * (n + 1))));
            page.draw(pen, Element::Glyph(Point::new(n * 100, 2000), 'g'));
            if n == 30 {
                page.truncate(50);
            }
            growing.update(&page);
        }
        assert!(growing.to_bitmap() == raster(&page).to_bitmap());
        assert!(growing.to_bitmap().pixels().iter().any(|&p| p != Pixel::opaque(Rgb::WHITE)));
    }
}
