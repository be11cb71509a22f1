//! Turns a page into pixels, and keeps up with it as it grows without starting again.

mod areas;
mod bulk;
mod halftone;
mod lines;
mod read_labels;
mod regis;
#[cfg(test)]
mod tests;
mod text;

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

pub use text::{Label, Sample};

use super::canvas::Canvas;
use super::drawing::PageKind;
use super::hershey::Reader;
use super::regis_page;
use super::{
    Bitmap, Brush, Drawing, Element, Figure, Ink, Operation, Pen, Point, Rgb, Theme, Viewport,
};
use halftone::Halftone;
use regis::Planes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    /// Antialiased, with text in the stroke font.
    Smooth,
    /// Like `Smooth`, but each pixel is ink or paper, as on a screen of few colours.
    Sharp,
    /// Whole pixels for braille. Text, even if it came as strokes, is not drawn but listed as labels.
    Dots,
}

/// What the current XOR stroke has done so far. Where its segments overlap they must not cancel.
#[derive(Default)]
struct XorStroke {
    pen: Option<Pen>,
    segments: HashSet<(Point, Point)>,
    coverage: HashMap<(usize, usize), u8>,
}

pub struct Rasterizer {
    viewport: Viewport,
    theme: Theme,
    finish: Finish,
    canvas: Canvas,
    labels: Vec<Label>,
    /// Only for [`Finish::Dots`].
    reader: Option<Reader>,
    /// How much of which edition of the page is on the canvas.
    drawn: usize,
    edition: u32,
    /// The end of the last line and the length of the polyline that led there.
    trail: Option<(Point, f32)>,
    xor: XorStroke,
    halftone: Halftone,
    /// A ReGIS page, pixel for pixel.
    is_exact: bool,
    /// Only for a page that uses them.
    planes: Option<Planes>,
}

impl Rasterizer {
    /// With the whole drawing on it.
    pub fn new(drawing: &Drawing, viewport: Viewport, theme: Theme, finish: Finish) -> Self {
        let mut rasterizer = Self::blank(drawing, viewport, theme, finish);
        rasterizer.update(drawing);
        rasterizer
    }

    /// With only the drawing's paper so far.
    pub fn blank(drawing: &Drawing, viewport: Viewport, theme: Theme, finish: Finish) -> Self {
        let is_exact = drawing.kind() == PageKind::Regis
            && finish != Finish::Dots
            && regis_page::is_exact(viewport);
        Self {
            viewport,
            theme,
            finish: if is_exact { Finish::Sharp } else { finish },
            is_exact,
            planes: drawing.uses_planes().then(|| Planes::new(drawing, viewport.size, theme)),
            canvas: Canvas::new(viewport.size, theme.paper_of(drawing)),
            labels: Vec::new(),
            reader: (finish == Finish::Dots).then(Reader::default),
            drawn: 0,
            edition: drawing.edition(),
            trail: None,
            xor: XorStroke::default(),
            halftone: Halftone::default(),
        }
    }

    /// Draws what `drawing` has gained since the last call.
    pub fn update(&mut self, drawing: &Drawing) {
        self.restart_if_outdated(drawing);
        self.draw_next(drawing, usize::MAX);
    }

    /// Like [`Self::update`], but stops after a few milliseconds' work. Returns whether that was all.
    /// Also returns how many portions that came to, for one large fill may be several.
    pub fn update_in_part(&mut self, drawing: &Drawing) -> (bool, usize) {
        const PORTION_PIXELS: f32 = 1e6;
        // Looking for labels takes longer than drawing.
        let pixels_per_element = if self.reader.is_some() { 80.0 } else { 10.0 };
        self.restart_if_outdated(drawing);
        let (scale, most) = (self.viewport.scale, self.viewport.size.area() as f32);
        let mut pixels = 0.0;
        let fits = |work: &u64| {
            let has_room = pixels < PORTION_PIXELS;
            if has_room {
                pixels += pixels_per_element + (*work as f32 * scale.0 * scale.1).min(most);
            }
            has_room
        };
        self.draw_next(drawing, drawing.work_from(self.drawn).take_while(fits).count());
        (self.drawn == drawing.len(), (pixels / PORTION_PIXELS).round() as usize)
    }

    fn restart_if_outdated(&mut self, drawing: &Drawing) {
        // A player can take the drawing back to an earlier moment.
        if drawing.edition() != self.edition
            || drawing.len() < self.halftone.counted()
            || self.reader.as_ref().is_some_and(|reader| reader.is_beyond(drawing))
        {
            *self = Self::blank(drawing, self.viewport, self.theme, self.finish);
        }
        let was_halftone = self.halftone.is_on();
        self.halftone.count_dots(drawing, self.viewport);
        if self.halftone.is_on() && !was_halftone && self.drawn > 0 {
            self.restart(drawing);
        }
    }

    /// With a clean canvas, and all that has been learnt about the page.
    fn restart(&mut self, drawing: &Drawing) {
        let (halftone, reader) = (std::mem::take(&mut self.halftone), self.reader.take());
        *self = Self {
            halftone,
            reader,
            ..Self::blank(drawing, self.viewport, self.theme, self.finish)
        };
    }

    /// Draws up to `count` more elements.
    fn draw_next(&mut self, drawing: &Drawing, count: usize) {
        self.read_ahead(drawing, self.drawn.saturating_add(count).min(drawing.len()));
        let end = self.drawn.saturating_add(count).min(drawing.len());
        for (pen, elements) in drawing.runs_from(self.drawn) {
            if self.drawn == end {
                break;
            }
            let elements = &elements[..elements.len().min(end - self.drawn)];
            if drawing.kind() == PageKind::Regis && drawing.starts_run(self.drawn) {
                self.begin_stroke();
            }
            self.drawn += elements.len();
            // In braille a tint would be as solid as ink, and hide the labels.
            let is_hidden = pen.ink == Ink::Backdrop && self.finish == Finish::Dots;
            let pen = if is_hidden { Pen { ink: Ink::Paper, ..pen } } else { pen };
            let brush = Brush::new(drawing, pen, self.viewport, self.theme);
            if self.reader.is_some() {
                let numbers = self.drawn - elements.len()..self.drawn;
                self.draw_or_spell(numbers, elements, (pen, &brush), drawing);
                continue;
            }
            let kinds = elements.chunk_by(|one, next| discriminant(one) == discriminant(next));
            for kind in kinds {
                if !self.lines_in_bulk(kind, &brush) {
                    kind.iter().for_each(|&element| self.draw(element, pen, &brush, drawing));
                }
            }
        }
    }

    #[inline]
    fn draw(&mut self, element: Element, pen: Pen, brush: &Brush, drawing: &Drawing) {
        if pen.operation == Operation::Xor && self.planes.is_none() {
            self.continue_xor_stroke(pen, element);
        }
        match element {
            Element::Line(from, to) => self.line(from, to, brush),
            Element::Dot(at) => self.dot(at, brush),
            Element::Glyph(at, character) => self.glyph(at, character, brush),
            Element::Rectangle(low, high) => self.rectangle(low, high, brush),
            Element::Figure(number) => match drawing.figure(number) {
                Some(Figure::Panel(outlines)) if drawing.kind() == PageKind::Regis => {
                    self.panel_with_edges(outlines, brush)
                }
                Some(Figure::Panel(outlines)) => self.panel(outlines, brush),
                Some(Figure::Image { x, y, bitmap }) => self.image(*x, *y, bitmap, drawing),
                None => {}
            },
        }
    }

    /// Draws only the first `count` elements.
    pub fn of_start(drawing: &Drawing, count: usize, viewport: Viewport, theme: Theme) -> Self {
        let mut rasterizer = Self::blank(drawing, viewport, theme, Finish::Smooth);
        rasterizer.draw_next(drawing, count);
        rasterizer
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
            self.xor = XorStroke { pen: Some(pen), ..XorStroke::default() };
            self.trail = None;
        }
        self.xor.segments.extend(segment.map(|(_, ends)| ends));
    }

    /// Applies the brush to one pixel.
    #[inline]
    fn touch(&mut self, x: usize, y: usize, coverage: u8, brush: &Brush) {
        if let Some(planes) = &mut self.planes
            && planes.write((x, y), coverage, &brush.pen, &mut self.canvas)
        {
            return;
        }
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
