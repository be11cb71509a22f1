//! A picture as the list of what was drawn, in order, at no particular resolution.

use super::growth::reserve_gently;
use super::{
    Bitmap, Ink, Operation, Pen, Pixel, PixelSize, Point, Rgb, TextSize, Viewport, regis_page,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Line(Point, Point),
    Dot(Point),
    /// A character, placed by the left end of its baseline.
    Glyph(Point, char),
    /// Filled, from its lowest corner to its highest.
    Rectangle(Point, Point),
    /// The number of a [`Figure`].
    Figure(u32),
}

/// What is too large to be an element itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Figure {
    /// An area inside an odd number of these closed outlines.
    Panel(Vec<Vec<Point>>),
    /// Sixel pixels, placed by their top left corner on the grid of [`Point::DOTS`].
    Image { x: usize, y: usize, bitmap: Bitmap },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PageKind {
    #[default]
    Tek,
    /// It takes the middle of a Tek page, and its inks are entries. A panel includes its edges.
    Regis,
    /// The light that lies on a page for a moment. It has its own colours in any theme.
    Glow,
}

/// Elements that share a pen. On a ReGIS page each is also one stroke, along which a pattern runs on
/// and which complements no pixel twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    pen: Pen,
    start: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drawing {
    elements: Vec<Element>,
    runs: Vec<Run>,
    figures: Vec<Figure>,
    figure_bytes: usize,
    /// The colours of the images' registers.
    palette: Vec<Rgb>,
    /// What [`Ink::Entry`] stands for.
    color_map: Vec<Ink>,
    kind: PageKind,
    /// Some pen [works on planes](Pen::works_on_planes).
    uses_planes: bool,
    /// The next element starts a run, even with the same pen.
    is_run_over: bool,
    background: Option<Ink>,
    edition: u32,
    overflowed: bool,
}

impl Drawing {
    pub const MAX_ELEMENTS: usize = 20_000_000;
    /// Pens and figures count against the limit by their size.
    const MAX_BYTES: usize = (Self::MAX_ELEMENTS + 1000) * size_of::<Element>();

    /// Adds an element, unless the page is full.
    #[inline]
    pub fn draw(&mut self, pen: &Pen, element: Element) {
        self.draw_all(pen, std::iter::once(element));
    }

    #[inline]
    pub fn draw_all(&mut self, pen: &Pen, elements: impl Iterator<Item = Element>) {
        let start = self.len();
        let bytes_left = Self::MAX_BYTES.saturating_sub(self.memory_used());
        let end = Self::MAX_ELEMENTS.min(start + bytes_left.div_ceil(size_of::<Element>()));
        for element in elements {
            if self.len() >= end {
                self.overflowed = true;
                continue;
            }
            reserve_gently(&mut self.elements, 1, end);
            self.elements.push(element);
        }
        if self.len() > start
            && (self.is_run_over || self.runs.last().is_none_or(|run| run.pen != *pen))
        {
            self.is_run_over = false;
            if self.kind == PageKind::Regis && !self.uses_planes && pen.works_on_planes() {
                self.uses_planes = true;
                self.edition = self.edition.wrapping_add(1);
            }
            reserve_gently(&mut self.runs, 1, end);
            self.runs.push(Run { pen: *pen, start: start as u32 });
        }
    }

    pub fn end_run(&mut self) {
        self.is_run_over = true;
    }

    /// Whether element number `index` is the first of its run.
    pub fn starts_run(&self, index: usize) -> bool {
        self.runs.binary_search_by_key(&index, |run| run.start as usize).is_ok()
    }

    /// A page like this one with nothing on it, which counts as a later edition.
    pub fn emptied(&self) -> Self {
        Self {
            color_map: self.color_map.clone(),
            kind: self.kind,
            background: self.background,
            edition: self.edition.wrapping_add(1),
            ..Self::default()
        }
    }

    pub fn of_kind(kind: PageKind) -> Self {
        Self { kind, ..Self::default() }
    }

    /// It becomes `successor`, as a later edition of itself. Returns what it was.
    pub fn exchange(&mut self, successor: Self) -> Self {
        let edition = self.edition.wrapping_add(1);
        std::mem::replace(self, Self { edition, ..successor })
    }

    pub fn kind(&self) -> PageKind {
        self.kind
    }

    pub fn uses_planes(&self) -> bool {
        self.uses_planes
    }

    /// Its width over its height.
    pub fn aspect(&self) -> f32 {
        if self.kind == PageKind::Regis { regis_page::ASPECT } else { Point::PAGE_ASPECT }
    }

    /// The whole of it in `size`, with room for any text that overhangs a Tek page.
    pub fn viewport(&self, size: PixelSize, pixel_aspect: f32) -> Viewport {
        match self.kind {
            PageKind::Tek | PageKind::Glow => Viewport::fit_with_border(size, pixel_aspect),
            PageKind::Regis => regis_page::fit(size, pixel_aspect),
        }
    }

    pub fn color_map(&self) -> &[Ink] {
        &self.color_map
    }

    /// What `ink` stands for, which is never an entry.
    pub fn resolve(&self, ink: Ink) -> Ink {
        let Ink::Entry(entry) = ink else { return ink };
        self.color_map
            .get(usize::from(entry))
            .copied()
            .filter(|ink| !matches!(ink, Ink::Entry(_)))
            .unwrap_or_default()
    }

    /// Recolours what has been drawn with that entry.
    pub fn define_entry(&mut self, entry: u8, ink: Ink) {
        let (index, known) = (usize::from(entry), self.color_map.len());
        self.color_map.resize(known.max(index + 1), Ink::Foreground);
        if std::mem::replace(&mut self.color_map[index], ink) != ink && index < known {
            self.edition = self.edition.wrapping_add(1);
        }
    }

    pub fn draw_figure(&mut self, pen: &Pen, figure: Figure) {
        self.draw(pen, Element::Figure(self.figures.len() as u32));
        if !self.is_full() {
            self.figure_bytes += size_of::<Figure>()
                + match &figure {
                    Figure::Panel(outlines) => {
                        outlines.iter().map(|outline| 32 + size_of_val(&outline[..])).sum()
                    }
                    Figure::Image { bitmap, .. } => size_of_val(bitmap.pixels()),
                };
            self.figures.push(figure);
        }
    }

    /// Takes back everything drawn after the first `len` elements.
    pub fn truncate(&mut self, len: usize) {
        if len < self.elements.len() {
            self.elements.truncate(len);
            self.runs.truncate(self.runs.partition_point(|run| (run.start as usize) < len));
            self.edition = self.edition.wrapping_add(1);
        }
    }

    /// Replaces each element by those that `rewrite` appends for it.
    pub fn rewrite(&mut self, mut rewrite: impl FnMut(&Pen, Element, &mut Vec<Element>)) {
        let (mut elements, mut runs) = (Vec::with_capacity(self.len()), Vec::new());
        for (pen, run) in self.runs_from(0) {
            let start = elements.len();
            run.iter().for_each(|&element| rewrite(&pen, element, &mut elements));
            runs.extend((elements.len() > start).then_some(Run { pen, start: start as u32 }));
        }
        self.elements = elements;
        self.runs = runs;
        self.edition = self.edition.wrapping_add(1);
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    pub fn is_blank(&self) -> bool {
        self.elements.is_empty()
    }

    /// Whether anything was dropped because the page was full.
    pub fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    /// Changes whenever the page does in any way other than by gaining elements.
    pub fn edition(&self) -> u32 {
        self.edition
    }

    pub(super) fn set_edition(&mut self, edition: u32) {
        self.edition = edition;
    }

    /// The colour that the program gave the whole page, if it gave one.
    pub fn background(&self) -> Option<Ink> {
        self.background
    }

    pub fn set_background(&mut self, background: Option<Ink>) {
        if self.background != background {
            self.background = background;
            self.edition = self.edition.wrapping_add(1);
        }
    }

    /// A new palette recolours the images that are already on the page.
    pub fn set_palette(&mut self, palette: &[Rgb]) {
        if self.palette != palette {
            self.palette = palette.to_vec();
            self.edition = self.edition.wrapping_add(1);
        }
    }

    pub fn palette(&self) -> &[Rgb] {
        &self.palette
    }

    pub fn color_of(&self, pixel: Pixel) -> Option<Rgb> {
        pixel.resolved(&self.palette).color()
    }

    pub fn figure(&self, number: u32) -> Option<&Figure> {
        self.figures.get(number as usize)
    }

    /// The elements from number `first` on, grouped by pen.
    pub fn runs_from(&self, first: usize) -> impl Iterator<Item = (Pen, &[Element])> {
        let skipped =
            self.runs.partition_point(|run| run.start as usize <= first).saturating_sub(1);
        (skipped..self.runs.len()).map(move |index| {
            let run = self.runs[index];
            let end = self.runs.get(index + 1).map_or(self.len(), |next| next.start as usize);
            (run.pen, &self.elements[first.clamp(run.start as usize, end)..end])
        })
    }

    /// How far text reaches beyond the page, in Tek units. The last character of a full line hangs
    /// over the right edge, and a line at the very top or foot over those.
    pub fn text_overhang(&self) -> u16 {
        let overhang = |at: Point, character: char, size: TextSize| {
            let ascent = size.height * 2 / 3;
            let descent = if "gjpqyQ,;_|()[]{}".contains(character) { size.height / 5 } else { 0 };
            let right = at.x + size.width / 2;
            let beyond = [
                u16::from(right > Point::PAGE_WIDTH),
                (at.y + ascent).saturating_sub(Point::PAGE_HEIGHT),
                descent.saturating_sub(at.y),
            ];
            beyond.into_iter().max().filter(|_| at.y < Point::PAGE_HEIGHT)
        };
        let level_runs = self.runs_from(0).filter(|(pen, _)| pen.angle == 0);
        let overhangs = level_runs.flat_map(|(pen, run)| {
            run.iter().filter_map(move |element| match *element {
                Element::Glyph(at, character) => overhang(at, character, pen.text),
                _ => None,
            })
        });
        overhangs.max().unwrap_or(0)
    }

    /// About how much drawing each element from number `first` on takes, in squares of a Tek unit.
    pub fn work_from(&self, first: usize) -> impl Iterator<Item = u64> {
        // XOR keeps track of every pixel of a stroke.
        const XOR_FACTOR: u64 = 8;
        self.runs_from(first).flat_map(move |(pen, run)| {
            let factor = u64::from(pen.weight.max(1))
                * if pen.operation == Operation::Xor { XOR_FACTOR } else { 1 };
            run.iter().map(move |&element| self.work_of(element, factor))
        })
    }

    #[inline]
    fn work_of(&self, element: Element, stroke_factor: u64) -> u64 {
        const LINE_WIDTH: u64 = 16;
        const GLYPH_LENGTH: u64 = 256;
        let sides = |one: Point, other: Point| {
            (u64::from(one.x.abs_diff(other.x)), u64::from(one.y.abs_diff(other.y)))
        };
        let area = |(low, high)| {
            let (width, height) = sides(low, high);
            width * height
        };
        match element {
            Element::Line(from, to) => {
                let (width, height) = sides(from, to);
                stroke_factor * LINE_WIDTH * width.max(height)
            }
            Element::Dot(_) => stroke_factor * LINE_WIDTH * LINE_WIDTH,
            Element::Glyph(..) => stroke_factor * LINE_WIDTH * GLYPH_LENGTH,
            Element::Rectangle(low, high) => area((low, high)),
            Element::Figure(number) => match self.figure(number) {
                Some(Figure::Panel(outlines)) => area(bounds(&outlines.concat())),
                Some(Figure::Image { bitmap, .. }) => {
                    (bitmap.size().area() as f32 * Point::DOT.0 * Point::DOT.1) as u64
                }
                None => 0,
            },
        }
    }

    pub fn shrink_to_fit(&mut self) {
        self.elements.shrink_to_fit();
        self.runs.shrink_to_fit();
    }

    #[inline]
    pub fn memory_used(&self) -> usize {
        let lists = size_of_val(&self.elements[..]) + size_of_val(&self.runs[..]);
        size_of::<Self>() + lists + self.figure_bytes + size_of_val(&self.palette[..])
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.len() >= Self::MAX_ELEMENTS || self.memory_used() >= Self::MAX_BYTES
    }
}

/// The lowest and the highest corner of the box around `points`.
pub fn bounds(points: &[Point]) -> (Point, Point) {
    let extend = |(low, high): (Point, Point), at: &Point| {
        (
            Point::new(low.x.min(at.x), low.y.min(at.y)),
            Point::new(high.x.max(at.x), high.y.max(at.y)),
        )
    };
    points.first().map(|&start| points.iter().fold((start, start), extend)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_page_fits_the_memory_budget() {
        assert!(size_of::<Element>() * Drawing::MAX_ELEMENTS <= 256 << 20);
    }

    #[test]
    fn reading_from_the_middle_gives_each_element_its_pen() {
        let (plain, wide) = (Pen::default(), Pen { weight: 2, ..Pen::default() });
        let dot = |x| Element::Dot(Point::new(x, 0));
        let mut drawing = Drawing::default();
        for (pen, x) in [(plain, 0), (wide, 1), (wide, 2), (plain, 3), (wide, 4)] {
            drawing.draw(&pen, dot(x));
        }
        drawing.truncate(4);
        let runs: Vec<_> = drawing.runs_from(2).collect();
        assert_eq!(runs, [(wide, &[dot(2)][..]), (plain, &[dot(3)][..])]);
    }
}
