//! Joins a page's vectors into paths, its characters into labels and its Sixel bands into images.

use super::undone::undone_elements;
use super::{Dashes, Label, Paint, Plotter, Position, Tile, rectangle};
use crate::picture::{
    Bitmap, Brush, CAPITAL_SHARE, Dash, Drawing, Element, Figure, Operation, Pattern, PixelSize,
    Point, Rgb, TextSize, Theme, Viewport,
};
use crate::picture::{PageKind, Rasterizer};

/// Readers limit the length of a path, and slow down long before that.
const MAX_PATH_VECTORS: usize = 4000;
/// Characters with more spaces between them belong to different labels.
const MAX_SPACES: f32 = 2.0;
/// How far, in characters, one may be from its place in a label.
const MAX_MISALIGNMENT: f32 = 0.1;
/// An erasing line is wider by this much, to cover the antialiased edge of what it erases.
const ERASER_MARGIN: f32 = 1.0;
/// The share of an 8x8 cell that a capital takes.
const DOT_MATRIX_CAPITAL_SHARE: f32 = 0.8;

/// What the next element may still add to.
enum Open {
    Nothing,
    Path { brush: Brush, lines: Vec<Vec<Position>>, vectors: usize },
    Label { brush: Brush, label: Label, length: usize },
    Image { x: usize, y: usize, bitmap: Bitmap },
}

struct Tracer<'a, P> {
    page: &'a Drawing,
    viewport: Viewport,
    paper: Rgb,
    plotter: &'a mut P,
    open: Open,
}

pub fn trace(page: &Drawing, viewport: Viewport, theme: Theme, plotter: &mut impl Plotter) {
    let first = rasterize_planes(page, viewport, theme, plotter);
    let (undone, mut numbers) = (undone_elements(page, viewport, theme), first..);
    let paper = theme.paper_of(page);
    let mut tracer = Tracer { page, viewport, paper, plotter, open: Open::Nothing };
    for (pen, elements) in page.runs_from(first) {
        if page.kind() == PageKind::Regis {
            tracer.close();
        }
        let brush = Brush::new(page, pen, viewport, theme);
        for (&element, number) in elements.iter().zip(&mut numbers) {
            if !undone.contains(&number) {
                tracer.element(element, brush);
            }
        }
    }
    tracer.close();
}

/// No vector format has bit planes, so all up to the last pen that works on them becomes an image.
/// Returns how many elements that is.
fn rasterize_planes(
    page: &Drawing,
    viewport: Viewport,
    theme: Theme,
    plotter: &mut impl Plotter,
) -> usize {
    const WIDTH: f32 = 2400.0;
    if !page.uses_planes() {
        return 0;
    }
    let (mut drawn, mut count) = (0, 0);
    for (pen, run) in page.runs_from(0) {
        drawn += run.len();
        if pen.works_on_planes() {
            count = drawn;
        }
    }
    let PixelSize { width, height } = viewport.size;
    let enlarged = viewport.scaled((WIDTH / width.max(height) as f32).max(1.0));
    plotter.image(
        &Rasterizer::of_start(page, count, enlarged, theme).to_bitmap(),
        (0.0, 0.0),
        (width as f32, height as f32),
    );
    count
}

impl<P: Plotter> Tracer<'_, P> {
    fn element(&mut self, element: Element, mut brush: Brush) {
        let (page, viewport) = (self.page, self.viewport);
        let place = |point: Point| viewport.to_pixels(point);
        match element {
            // Dashes have square ends, so a dashed line of no length would not show.
            Element::Line(from, to) if from == to && brush.pen.dash != Dash::SOLID => {
                if !self.path_ends_at(place(from)) {
                    self.element(Element::Dot(from), brush);
                }
            }
            Element::Line(from, to) => self.line(place(from), place(to), brush),
            Element::Dot(at) => {
                brush.width = brush.dot_width();
                brush.pen.dash = Dash::SOLID;
                self.line(place(at), place(at), brush);
            }
            Element::Glyph(at, character) => self.character(place(at), character, brush),
            Element::Rectangle(low, high) => {
                let ((left, bottom), (right, top)) = (place(low), place(high));
                // Opaque text wipes each cell before it writes there, which must not end the label.
                if !self.label_ends_before(left) {
                    self.close();
                }
                let edge =
                    if page.kind() == PageKind::Regis { viewport.scale.0 / 2.0 } else { 0.5 };
                self.area(
                    &[rectangle((left - edge, top - edge), (right + edge, bottom + edge))],
                    brush,
                );
            }
            Element::Figure(number) => match page.figure(number) {
                Some(Figure::Panel(outlines)) => {
                    let placed = |outline: &Vec<_>| outline.iter().copied().map(place).collect();
                    self.close();
                    let outlines: Vec<_> = outlines.iter().map(placed).collect();
                    self.area(&outlines, brush);
                    if page.kind() == PageKind::Regis && brush.pen.fill == Pattern::SOLID {
                        let closed = |outline: &Vec<_>| {
                            outline.iter().chain(outline.first()).copied().collect()
                        };
                        self.plotter.lines(
                            &Vec::from_iter(outlines.iter().map(closed)),
                            brush.width,
                            None,
                            self.paint(brush),
                        );
                    }
                }
                Some(Figure::Image { x, y, bitmap }) => self.band(*x, *y, bitmap),
                None => {}
            },
        }
    }

    fn line(&mut self, from: Position, to: Position, brush: Brush) {
        if let Open::Path { brush: open, lines, vectors } = &mut self.open
            && *open == brush
            && *vectors < MAX_PATH_VECTORS
        {
            *vectors += 1;
            match lines.last_mut() {
                Some(line) if line.last() == Some(&from) => return line.push(to),
                // XOR lines cancel where they cross only if they are separate paths.
                _ if brush.pen.operation == Operation::Xor => {}
                _ => return lines.push(vec![from, to]),
            }
        }
        self.close();
        self.open = Open::Path { brush, lines: vec![vec![from, to]], vectors: 1 };
    }

    fn character(&mut self, at: Position, character: char, brush: Brush) {
        if let Open::Label { brush: open, label, length } = &mut self.open
            && *open == brush
            && let Some(spaces) = spaces_before(at, label, *length)
        {
            label.text.extend(std::iter::repeat_n(' ', spaces).chain([character]));
            *length += spaces + 1;
            return;
        }
        self.close();
        let (size, scale) = (brush.pen.text, self.viewport.scale);
        let (width, capital_share, angle) = match size {
            TextSize::DOT_MATRIX => (8.0 * Point::DOT.0, DOT_MATRIX_CAPITAL_SHARE, 0),
            _ => (f32::from(size.width), CAPITAL_SHARE, brush.pen.angle),
        };
        let label = Label {
            text: character.to_string(),
            origin: at,
            angle,
            slant: brush.pen.slant,
            advance: width * scale.0,
            cap_height: f32::from(size.height) * capital_share * scale.1,
            is_bold: false,
            is_invisible: false,
        };
        self.open = Open::Label { brush, label, length: 1 };
    }

    fn path_ends_at(&self, at: Position) -> bool {
        matches!(&self.open, Open::Path { lines, .. }
            if lines.last().and_then(|line| line.last()) == Some(&at))
    }

    fn label_ends_before(&self, x: f32) -> bool {
        matches!(&self.open, Open::Label { label, length, .. } if label.angle == 0
            && x >= label.origin.0 + (*length as f32 - MAX_MISALIGNMENT) * label.advance)
    }

    /// Separate images would show seams between the bands.
    fn band(&mut self, left: usize, top: usize, band: &Bitmap) {
        if let Open::Image { x, y, bitmap } = &mut self.open
            && *x == left
            && *y <= top
        {
            bitmap.grow(PixelSize::new(band.size().width, top - *y + band.size().height));
            return bitmap.overlay(0, top - *y, band);
        }
        self.close();
        self.open = Open::Image { x: left, y: top, bitmap: band.clone() };
    }

    fn area(&mut self, outlines: &[Vec<Position>], brush: Brush) {
        let (pattern, origin) = (brush.pen.fill, brush.tile_origin);
        let tile = (pattern != Pattern::SOLID).then_some(Tile {
            pattern,
            dot_size: brush.tile_dot,
            origin,
        });
        if tile.is_some() && brush.pen.operation == Operation::Overwrite {
            self.plotter.area(outlines, None, Paint::plain(brush.eraser));
        }
        self.plotter.area(outlines, tile, self.paint(brush));
    }

    fn close(&mut self) {
        match std::mem::replace(&mut self.open, Open::Nothing) {
            Open::Nothing => {}
            Open::Path { brush, lines, .. } => {
                if brush.pen.operation == Operation::Overwrite {
                    self.stroke(&lines, brush.for_gaps());
                }
                self.stroke(&lines, brush);
            }
            Open::Label { brush, mut label, .. } => {
                // A page's letters lean about their tops, and a font's about its baseline.
                let back = label.cap_height * f32::from(label.slant).to_radians().tan();
                let (sin, cos) = f32::from(label.angle).to_radians().sin_cos();
                label.origin = (label.origin.0 - back * cos, label.origin.1 + back * sin);
                self.plotter.label(&label, self.paint(brush))
            }
            Open::Image { x, y, mut bitmap } => {
                bitmap.resolve(self.page.palette());
                let corner = |x: usize, y: usize| self.viewport.dot_to_pixels(x as i32, y as i32);
                let PixelSize { width, height } = bitmap.size();
                self.plotter.image(&bitmap, corner(x, y), corner(x + width, y + height));
            }
        }
    }

    fn stroke(&mut self, lines: &[Vec<Position>], brush: Brush) {
        if brush.pen.dash != Dash(0) {
            let margin = if brush.pen.operation == Operation::Erase { ERASER_MARGIN } else { 0.0 };
            let dashes = Dashes::new(brush.pen.dash, brush.step);
            self.plotter.lines(lines, brush.width + margin, dashes.as_ref(), self.paint(brush));
        }
    }

    /// For XOR, the colour whose difference from the paper is the ink.
    fn paint(&self, brush: Brush) -> Paint {
        let (ink, paper) = (brush.color, self.paper);
        if brush.pen.operation != Operation::Xor {
            return Paint::plain(ink);
        }
        let channel = |paper: u8, ink| paper.checked_sub(ink).unwrap_or(paper.saturating_add(ink));
        let color = Rgb(channel(paper.0, ink.0), channel(paper.1, ink.1), channel(paper.2, ink.2));
        Paint { color, inverts: true }
    }
}

/// How many spaces lie between a label of `length` characters and `at`, if that continues it.
fn spaces_before(at: Position, label: &Label, length: usize) -> Option<usize> {
    let (sin, cos) = f32::from(label.angle).to_radians().sin_cos();
    let (dx, dy) =
        ((at.0 - label.origin.0) / label.advance, (label.origin.1 - at.1) / label.advance);
    let (gap, rise) = (dx * cos + dy * sin - length as f32, dy * cos - dx * sin);
    let spaces = gap.round().clamp(0.0, MAX_SPACES);
    ((gap - spaces).hypot(rise) <= MAX_MISALIGNMENT).then_some(spaces as usize)
}
