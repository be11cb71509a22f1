//! Putting shapes on a page, in its pixels. What lies beyond its edges is cut off here.

use crate::picture::regis_page::{SIZE, UNITS_PER_PIXEL, pixel_at, point_at};
use crate::picture::{Drawing, Element, Figure, Ink, Pen, Point, TextSize};

/// Across and down. In pixels, whole numbers are their middles.
pub type Spot = (f32, f32);

/// From the middle of a pixel to that of its outermost unit.
const HALF: f32 = 0.4;
const LOWEST: Spot = (-HALF, -HALF);
const HIGHEST: Spot = (SIZE.width as f32 - 1.0 + HALF, SIZE.height as f32 - 1.0 + HALF);
/// A glyph's baseline is so far down its cell, and the stroke font needs this share of that.
pub const BASELINE: f32 = 0.7;
const FONT_HEIGHT: f32 = 0.85;

#[inline]
pub fn contains((x, y): Spot) -> bool {
    (LOWEST.0..=HIGHEST.0).contains(&x) && (LOWEST.1..=HIGHEST.1).contains(&y)
}

#[inline]
fn point((x, y): Spot) -> Point {
    point_at(x, y)
}

/// What of it lies on the page.
#[inline]
pub fn line(from: Spot, to: Spot) -> Option<Element> {
    let (from, to) = if contains(from) && contains(to) { (from, to) } else { clip_line(from, to)? };
    Some(Element::Line(point(from), point(to)))
}

pub fn draw_line(page: &mut Drawing, pen: &Pen, from: Spot, to: Spot) {
    page.draw_all(pen, line(from, to).into_iter());
}

/// With its edges.
pub fn draw_area(page: &mut Drawing, pen: &Pen, corners: &[Spot]) {
    let mut corners = corners.to_vec();
    corners.dedup();
    if corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
    let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
    let is_upright =
        corners.len() <= 4 && sides().all(|(from, to)| from.0 == to.0 || from.1 == to.1);
    match corners[..] {
        [] => {}
        [first, _, opposite, last]
            if is_upright
                && first.0 != opposite.0
                && first.1 != opposite.1
                && last != corners[1] =>
        {
            draw_box(page, pen, first, opposite);
        }
        [first] | [first, _] if is_upright => {
            draw_box(page, pen, first, corners[corners.len() - 1])
        }
        _ => {
            let outline: Vec<_> = clip_outline(corners).into_iter().map(point).collect();
            if !outline.is_empty() {
                page.draw_figure(pen, Figure::Panel(vec![outline]));
            }
        }
    }
}

/// From one corner's pixel to the opposite one's, both included.
pub fn draw_box(page: &mut Drawing, pen: &Pen, one: Spot, other: Spot) {
    let (left, right) =
        ((one.0.min(other.0) - HALF).max(LOWEST.0), (one.0.max(other.0) + HALF).min(HIGHEST.0));
    let (top, bottom) =
        ((one.1.min(other.1) - HALF).max(LOWEST.1), (one.1.max(other.1) + HALF).min(HIGHEST.1));
    if left <= right && top <= bottom {
        page.draw(pen, Element::Rectangle(point((left, bottom)), point((right, top))));
    }
}

/// The size of text whose unit cell is `unit` pixels. A character advances by nine eighths of that.
pub fn text_size(unit: Spot) -> TextSize {
    let units = |pixels: f32| (pixels * UNITS_PER_PIXEL).round() as u16;
    TextSize { width: units(unit.0 * 9.0 / 8.0), height: units(unit.1 * FONT_HEIGHT) }
}

/// A cell of the text screen, whose top left pixel is `corner`. Without `paper` that stays as it is.
pub fn draw_cell(
    page: &mut Drawing,
    corner: Spot,
    size: Spot,
    paper: Option<u8>,
    glyph: Option<(char, u8)>,
) {
    let pen = |entry| Pen { ink: Ink::Entry(entry), ..Pen::default() };
    if let Some(paper) = paper {
        draw_box(page, &pen(paper), corner, (corner.0 + size.0 - 1.0, corner.1 + size.1 - 1.0));
    }
    let origin = (corner.0, corner.1 + BASELINE * size.1);
    if let Some((character, ink)) = glyph.filter(|_| contains(origin)) {
        let text = text_size((size.0 * 8.0 / 9.0, size.1));
        page.draw(&Pen { text, ..pen(ink) }, Element::Glyph(point(origin), character));
    }
}

/// Moves all that `page` holds, so that the pixel `by` becomes the top left one.
pub fn scroll(page: &mut Drawing, by: Spot, background: u8) {
    let old = std::mem::replace(page, page.emptied());
    let moved = |at: Point| {
        let (x, y) = pixel_at(at);
        (x - by.0, y - by.1)
    };
    for (pen, elements) in old.runs_from(0) {
        page.end_run();
        for &element in elements {
            match element {
                Element::Line(from, to) => draw_line(page, &pen, moved(from), moved(to)),
                Element::Dot(at) => draw_line(page, &pen, moved(at), moved(at)),
                Element::Glyph(at, character) if contains(moved(at)) => {
                    page.draw(&pen, Element::Glyph(point(moved(at)), character))
                }
                Element::Glyph(..) => {}
                Element::Rectangle(low, high) => {
                    let ((left, bottom), (right, top)) = (moved(low), moved(high));
                    draw_box(page, &pen, (left + HALF, top + HALF), (right - HALF, bottom - HALF));
                }
                Element::Figure(number) => {
                    let Some(Figure::Panel(outlines)) = old.figure(number) else { continue };
                    draw_area(
                        page,
                        &pen,
                        &Vec::from_iter(outlines.concat().into_iter().map(moved)),
                    );
                }
            }
        }
    }
    if page.background() != Some(Ink::Entry(background)) {
        let (pen, size) = (
            Pen { ink: Ink::Entry(background), ..Pen::default() },
            (SIZE.width as f32, SIZE.height as f32),
        );
        let uncovered =
            |by: f32, side: f32| if by > 0.0 { (side - by, side) } else { (-1.0, -by - 1.0) };
        let (columns, rows) = (uncovered(by.0, size.0), uncovered(by.1, size.1));
        draw_box(page, &pen, (columns.0, 0.0), (columns.1, size.1));
        draw_box(page, &pen, (0.0, rows.0), (size.0, rows.1));
    }
}

/// How far inside each of the page's four edges a spot is.
const DEPTHS: [fn(Spot) -> f32; 4] =
    [|at| at.0 - LOWEST.0, |at| HIGHEST.0 - at.0, |at| at.1 - LOWEST.1, |at| HIGHEST.1 - at.1];

/// In double precision, for the ends may be thousands of pages apart.
fn crossing(from: Spot, to: Spot, depth: impl Fn(Spot) -> f32) -> Spot {
    let share = f64::from(depth(from)) / (f64::from(depth(from)) - f64::from(depth(to)));
    let mix =
        |from: f32, to: f32| (f64::from(from) + share * (f64::from(to) - f64::from(from))) as f32;
    (mix(from.0, to.0), mix(from.1, to.1))
}

fn onto_page((x, y): Spot) -> Spot {
    (x.clamp(LOWEST.0, HIGHEST.0), y.clamp(LOWEST.1, HIGHEST.1))
}

/// The part of a line where `depth` is not negative.
fn inner_part((from, to): (Spot, Spot), depth: impl Fn(Spot) -> f32) -> Option<(Spot, Spot)> {
    match (depth(from) < 0.0, depth(to) < 0.0) {
        (true, true) => None,
        (true, false) => Some((crossing(from, to, depth), to)),
        (false, true) => Some((from, crossing(from, to, depth))),
        (false, false) => Some((from, to)),
    }
}

fn clip_line(from: Spot, to: Spot) -> Option<(Spot, Spot)> {
    let (from, to) = DEPTHS.into_iter().try_fold((from, to), inner_part)?;
    Some((onto_page(from), onto_page(to)))
}

/// The part of a line that is neither right of nor below a cell of `size`.
pub fn cut_at(from: Spot, to: Spot, size: Spot) -> Option<(Spot, Spot)> {
    inner_part(inner_part((from, to), |at| size.0 - 1.0 - at.0)?, |at| size.1 - 1.0 - at.1)
}

fn clip_outline(mut corners: Vec<Spot>) -> Vec<Spot> {
    for depth in DEPTHS {
        if corners.iter().all(|&corner| depth(corner) >= 0.0) {
            continue;
        }
        let mut kept = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            kept.extend(
                ((depth(from) < 0.0) != (depth(to) < 0.0)).then(|| crossing(from, to, depth)),
            );
        }
        corners = kept;
    }
    corners.into_iter().map(onto_page).collect()
}
