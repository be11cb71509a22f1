//! Turns a page into pixels, and keeps up with it as it grows without starting again.

mod areas;
mod bulk;
mod lines;
#[cfg(test)]
mod tests;
mod text;

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

pub use text::{Label, Sample};

use super::canvas::Canvas;
use super::{Bitmap, Brush, Element, Figure, Operation, Page, Pen, Point, Rgb, Theme, Viewport};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    /// Antialiased, with text in the stroke font.
    Smooth,
    /// Like `Smooth`, but each pixel is ink or paper, as on a screen of few colours.
    Sharp,
    /// Whole pixels for braille. Text is not drawn but listed as labels.
    Dots,
}

/// What the current XOR stroke has done so far. Where its segments overlap they must not cancel.
#[derive(Default)]
struct XorStroke {
    pen: Option<Pen>,
    segments: HashSet<(Point, Point)>,
    coverage: HashMap<(usize, usize), u8>,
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
    xor: XorStroke,
}

impl Raster {
    pub fn new(page: &Page, viewport: Viewport, theme: Theme, finish: Finish) -> Self {
        let mut raster = Self {
            viewport,
            theme,
            finish,
            canvas: Canvas::new(viewport.size, theme.paper_of(page)),
            labels: Vec::new(),
            drawn: 0,
            edition: page.edition(),
            trail: None,
            xor: XorStroke::default(),
        };
        raster.update(page);
        raster
    }

    /// Draws what `page` has gained since the last call.
    pub fn update(&mut self, page: &Page) {
        // A player can take the page back to an earlier moment.
        if page.edition() != self.edition || page.len() < self.drawn {
            *self = Self::new(page, self.viewport, self.theme, self.finish);
        }
        for (pen, elements) in page.runs_from(self.drawn) {
            let brush = Brush::new(page, pen, self.viewport, self.theme);
            let kinds = elements.chunk_by(|one, next| discriminant(one) == discriminant(next));
            for kind in kinds {
                let drawn = self.lines_in_bulk(kind, &brush);
                kind[drawn..].iter().for_each(|&element| self.draw(element, pen, &brush, page));
            }
        }
        self.drawn = page.len();
    }

    #[inline]
    fn draw(&mut self, element: Element, pen: Pen, brush: &Brush, page: &Page) {
        if pen.operation == Operation::Xor {
            self.continue_xor_stroke(pen, element);
        }
        match element {
            Element::Line(from, to) => self.line(from, to, brush),
            Element::Dot(at) => self.dot(at, brush),
            Element::Glyph(at, character) => self.glyph(at, character, brush),
            Element::Rectangle(low, high) => self.rectangle(low, high, brush),
            Element::Figure(number) => match page.figure(number) {
                Some(Figure::Panel(outlines)) => self.panel(outlines, brush),
                Some(Figure::Image { x, y, bitmap }) => self.image(*x, *y, bitmap, page),
                None => {}
            },
        }
    }

    /// Whether this is the raster that [`Self::new`] would give for these.
    pub fn is_for(&self, viewport: Viewport, theme: Theme, finish: Finish) -> bool {
        (self.viewport, self.theme, self.finish) == (viewport, theme, finish)
    }

    pub fn paper(&self) -> Rgb {
        self.canvas.paper()
    }

    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub fn to_bitmap(&self) -> Bitmap {
        self.canvas.to_bitmap()
    }

    /// A stroke goes on while each line starts at the end of the last and retraces none.
    fn continue_xor_stroke(&mut self, pen: Pen, element: Element) {
        let segment = match element {
            Element::Line(from, to) => Some((from, (from.min(to), from.max(to)))),
            _ => None,
        };
        let goes_on = segment.is_some_and(|(from, ends)| {
            self.xor.pen == Some(pen)
                && self.trail.is_some_and(|(end, _)| end == from)
                && !self.xor.segments.contains(&ends)
        });
        if !goes_on {
            (self.xor, self.trail) = (XorStroke { pen: Some(pen), ..XorStroke::default() }, None);
        }
        self.xor.segments.extend(segment.map(|(_, ends)| ends));
    }

    /// Applies the brush to one pixel.
    #[inline]
    fn touch(&mut self, x: usize, y: usize, coverage: u8, brush: &Brush) {
        match brush.pen.operation {
            Operation::Draw | Operation::Overwrite => {
                self.canvas.paint(x, y, brush.color, coverage)
            }
            Operation::Erase => self.canvas.set(x, y, brush.color),
            Operation::Xor => self.toggle_once(x, y, coverage, brush.color),
        }
    }

    fn toggle_once(&mut self, x: usize, y: usize, coverage: u8, color: Rgb) {
        let applied = self.xor.coverage.entry((x, y)).or_default();
        if coverage > *applied {
            self.canvas.toggle(x, y, color, coverage ^ std::mem::replace(applied, coverage));
        }
    }
}
