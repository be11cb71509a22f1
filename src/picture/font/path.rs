//! The path language of `glyphs.txt`.
//!
//! A line is a name and then words separated by spaces. Lines that start with `//` are comments.
//!
//! | Words           | Meaning                                                          |
//! |-----------------|------------------------------------------------------------------|
//! | `x,y`           | Draw a line to the point, or start a stroke there.               |
//! | `;`             | Lift the pen.                                                    |
//! | `h x,y`         | A quarter ellipse that sets off horizontally.                    |
//! | `v x,y`         | A quarter ellipse that sets off vertically.                      |
//! | `c x,y x,y x,y` | A cubic Bézier curve: two control points and the end.            |
//! | `o x,y rx,ry`   | A whole ellipse, from its centre and radii.                      |
//! | `@name`         | Copy a shape defined on an earlier line.                         |
//! | `^name`         | Copy an accent, raised to sit above what has been drawn.         |
//! | `*x,y` `+x,y`   | Scale about the origin, or move, the latest copy.                |

use std::collections::HashMap;

use super::{CAP_HEIGHT, Glyph, Stroke, X_HEIGHT};

type Point = (f32, f32);

/// The furthest a flattened curve strays from the true one: 0.15 px in a capital 100 px tall.
const TOLERANCE: f32 = 0.02;
/// How far along its tangents a quarter ellipse has its Bézier control points.
const KAPPA: f32 = 0.5523;
/// The space between a letter and its accent.
const ACCENT_GAP: f32 = 2.5;
/// Accents are flattened and set closer on tall letters, to stay inside the cell.
const TALL_ACCENT_GAP: f32 = 2.0;
const TALL_ACCENT_SCALE: f32 = 2.0 / 3.0;

/// Every shape in `source` by name, or else the first line that is malformed or reuses a name.
pub fn parse(source: &str) -> Result<HashMap<&str, Glyph>, &str> {
    let mut shapes = HashMap::new();
    for line in source.lines().filter(|line| !line.starts_with("//")) {
        let mut words = line.split_ascii_whitespace();
        let Some(name) = words.next() else { continue };
        let glyph = draw(words, &shapes).ok_or(line)?;
        if shapes.insert(name, glyph).is_some() {
            return Err(line);
        }
    }
    Ok(shapes)
}

fn draw<'a>(
    mut words: impl Iterator<Item = &'a str>,
    shapes: &HashMap<&str, Glyph>,
) -> Option<Glyph> {
    let mut glyph = Glyph::new();
    let mut stroke = Stroke::new();
    let mut latest_copy = 0..0;
    while let Some(word) = words.next() {
        let mut operand = || point(words.next()?);
        match word.split_at_checked(1)? {
            (";", "") => lift(&mut stroke, &mut glyph),
            ("h", "") => quarter(&mut stroke, operand()?, |from, to| (to.0, from.1))?,
            ("v", "") => quarter(&mut stroke, operand()?, |from, to| (from.0, to.1))?,
            ("c", "") => cubic(&mut stroke, operand()?, operand()?, operand()?)?,
            ("o", "") => {
                lift(&mut stroke, &mut glyph);
                glyph.push(ellipse(operand()?, operand()?)?);
            }
            (kind @ ("@" | "^"), name) => {
                lift(&mut stroke, &mut glyph);
                let mut copy = shapes.get(name)?.clone();
                if kind == "^" {
                    raise_above(&mut copy, &glyph);
                }
                latest_copy = glyph.len()..glyph.len() + copy.len();
                glyph.extend(copy);
            }
            ("*", scale) => transform(&mut glyph[latest_copy.clone()], point(scale)?, (0.0, 0.0)),
            ("+", shift) => transform(&mut glyph[latest_copy.clone()], (1.0, 1.0), point(shift)?),
            _ => stroke.push(point(word)?),
        }
    }
    lift(&mut stroke, &mut glyph);
    Some(glyph)
}

fn point(word: &str) -> Option<Point> {
    let (x, y) = word.split_once(',')?;
    Some((x.parse().ok()?, y.parse().ok()?))
}

fn lift(stroke: &mut Stroke, glyph: &mut Glyph) {
    if !stroke.is_empty() {
        glyph.push(std::mem::take(stroke));
    }
}

fn transform(strokes: &mut [Stroke], scale: Point, shift: Point) {
    for (x, y) in strokes.iter_mut().flatten() {
        (*x, *y) = (*x * scale.0 + shift.0, *y * scale.1 + shift.1);
    }
}

fn raise_above(accent: &mut [Stroke], letter: &[Stroke]) {
    if letter.iter().flatten().any(|&(_, y)| y > X_HEIGHT.midpoint(CAP_HEIGHT)) {
        transform(accent, (1.0, TALL_ACCENT_SCALE), (0.0, CAP_HEIGHT + TALL_ACCENT_GAP));
    } else {
        transform(accent, (1.0, 1.0), (0.0, X_HEIGHT + ACCENT_GAP));
    }
}

fn ellipse((x, y): Point, (rx, ry): Point) -> Option<Stroke> {
    let mut stroke = vec![(x + rx, y)];
    for side in [1.0, -1.0] {
        quarter(&mut stroke, (x, y + side * ry), |from, to| (from.0, to.1))?;
        quarter(&mut stroke, (x - side * rx, y), |from, to| (to.0, from.1))?;
    }
    Some(stroke)
}

/// Appends a quarter ellipse; `corner` gives the point where the tangents at its ends meet.
fn quarter(stroke: &mut Stroke, end: Point, corner: fn(Point, Point) -> Point) -> Option<()> {
    let start = *stroke.last()?;
    let corner = corner(start, end);
    cubic(stroke, mix(start, corner, KAPPA), mix(end, corner, KAPPA), end)
}

/// Appends a Bézier curve, in as few equal steps as Wang's bound allows for the tolerance.
fn cubic(stroke: &mut Stroke, first: Point, second: Point, end: Point) -> Option<()> {
    let start = *stroke.last()?;
    let bend = |a: Point, b: Point, c: Point| (a.0 - 2.0 * b.0 + c.0).hypot(a.1 - 2.0 * b.1 + c.1);
    let sharpest = bend(start, first, second).max(bend(first, second, end));
    let steps = (0.75 * sharpest / TOLERANCE).sqrt().ceil() as u16;
    stroke.extend((1..steps).map(|step| {
        let t = f32::from(step) / f32::from(steps);
        let (a, b, c) = (mix(start, first, t), mix(first, second, t), mix(second, end, t));
        mix(mix(a, b, t), mix(b, c, t), t)
    }));
    stroke.push(end);
    Some(())
}

pub fn mix(from: Point, to: Point, t: f32) -> Point {
    (from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lifting_the_pen_starts_a_new_stroke() {
        let shapes = parse("// comment\n\na 0,0 1,2 ; 3,-4").unwrap();
        assert_eq!(shapes["a"], [vec![(0.0, 0.0), (1.0, 2.0)], vec![(3.0, -4.0)]]);
    }

    #[test]
    fn transforms_apply_to_the_latest_copy_only() {
        let shapes = parse("a 1,2\nb @a @a *2,3 +1,1").unwrap();
        assert_eq!(shapes["b"], [[(1.0, 2.0)], [(3.0, 7.0)]]);
    }

    #[test]
    fn circles_are_closed_and_round() {
        let circle = &parse("a o 0,0 4,4").unwrap()["a"][0];
        assert_eq!(circle.first(), circle.last());
        for ends in circle.windows(2) {
            let (x, y) = mix(ends[0], ends[1], 0.5);
            assert!((x.hypot(y) - 4.0).abs() <= TOLERANCE);
        }
    }

    #[test]
    fn a_bad_line_is_reported() {
        for line in ["a 1", "a 1,x", "a h 1,1", "a 0,0 c 1,1", "a @unknown", "taken 0,0"] {
            assert_eq!(parse(&format!("taken 1,1\n{line}")), Err(line));
        }
    }
}
