//! Guesses at what a stroke starts, when nothing is known of the size or the direction.

use std::sync::LazyLock;

use super::frame::{Frame, Vector};
use super::glyphs::{CAP_HEIGHT, GLYPHS, Glyph};
use super::strokes::{self, Vertex};
use super::tracing::Lines;

/// In grains. In smaller letters rounding leaves too little.
const MIN_CAP_HEIGHT: f32 = 5.0;
/// Of a next label, and of an exponent in PGPLOT or PLplot and in plotutils.
const SIZES: [f32; 3] = [1.0, 0.75, 0.6];
/// No glyph's stroke has more vertices.
const LONGEST_STROKE: usize = 64;
/// The landmarks of the first stroke, and the ends of the second.
type Marks = [Vector; 5];

/// The start of a glyph that has shape enough to give a frame.
struct Lead {
    glyph: &'static Glyph,
    /// How many vertices its first two strokes have.
    lengths: [usize; 2],
    centre: Vector,
    /// From the centre.
    marks: Marks,
    spread: f32,
}

/// By the length of their first stroke.
static LEADS: LazyLock<Vec<Lead>> = LazyLock::new(|| {
    let mut leads = Vec::new();
    let is_telling = |glyph: &&Glyph| {
        glyph.vertices.len() > 2
            && (glyph.character.is_alphanumeric() || "()[]%".contains(glyph.character))
    };
    for glyph in GLYPHS.iter().filter(is_telling) {
        let mut forms = vec![marks(&glyph.vertices)];
        // A digit often stands alone, so it must be found even when rounding has joined its strokes.
        if glyph.character.is_ascii_digit() {
            forms.push(marks(&with_short_moves_drawn(&glyph.vertices)));
            forms.dedup();
        }
        for (lengths, marks) in forms.into_iter().flatten() {
            let (centre, marks, spread) = centred(marks, lengths[1] > 0);
            leads.push(Lead { glyph, lengths, centre, marks, spread });
        }
    }
    leads.sort_by_key(|lead| lead.lengths[0]);
    leads
});

/// The glyphs whose first strokes are like those from vertex `start` on, each with its frame.
pub fn guesses(
    lines: Lines,
    start: usize,
    neighbour: Option<Frame>,
) -> Vec<(&'static Glyph, Frame)> {
    let mut guesses = by_shape(lines, start);
    // In small digits rounding may join strokes, or lose one.
    let units = neighbour.into_iter().flat_map(|frame| SIZES.map(|size| frame.unit * size));
    for unit in units.filter(|unit| unit.length() * CAP_HEIGHT >= MIN_CAP_HEIGHT * lines.grain) {
        let digits = GLYPHS.iter().filter(|glyph| glyph.character.is_ascii_digit());
        let origin = |glyph: &Glyph| lines.vertices[start].at - unit * glyph.vertices[0].at;
        guesses.extend(digits.map(|glyph| (glyph, Frame { origin: origin(glyph), unit })));
    }
    guesses
}

fn by_shape(lines: Lines, start: usize) -> Vec<(&'static Glyph, Frame)> {
    let Some((lengths, marks)) = marks(&lines.vertices[start..]) else { return Vec::new() };
    let (alone, with_second) = (centred(marks, false), centred(marks, true));
    // Rounding drops some vertices, but never most.
    let is_like = |found: usize, wanted: usize| found <= wanted && wanted <= 2 * found + 1;
    let first = LEADS.partition_point(|lead| lead.lengths[0] < lengths[0]);
    let guess = |lead: &Lead| {
        let ((centre, marks, spread), count) = match lead.lengths[1] {
            0 => (&alone, 3.0),
            wanted if is_like(lengths[1], wanted) => (&with_second, 5.0),
            _ => return None,
        };
        let products = marks.iter().zip(lead.marks).map(|(&found, own)| found * own.mirrored());
        let unit = products.fold(Vector::default(), |sum, next| sum + next) * (1.0 / lead.spread);
        let (error, scale) = (spread - unit.squared() * lead.spread, unit.length());
        let is_close = error <= count * (0.6 * lines.grain + 0.3 * scale).powi(2);
        (is_close && scale * CAP_HEIGHT >= MIN_CAP_HEIGHT * lines.grain)
            .then(|| (lead.glyph, Frame { origin: *centre - unit * lead.centre, unit }))
    };
    let leads = LEADS[first..].iter().take_while(|lead| is_like(lengths[0], lead.lengths[0]));
    leads.filter_map(guess).collect()
}

fn with_short_moves_drawn(vertices: &[Vertex]) -> Vec<Vertex> {
    let mut joined = vertices.to_vec();
    for (vertex, before) in joined[1..].iter_mut().zip(vertices) {
        vertex.is_joined |= (vertex.at - before.at).length() < 2.5;
    }
    joined
}

fn marks(vertices: &[Vertex]) -> Option<([usize; 2], Marks)> {
    let mut all = strokes::split(&vertices[..vertices.len().min(2 * LONGEST_STROKE)]);
    let first = all.next().filter(|stroke| (2..=LONGEST_STROKE).contains(&stroke.len()))?;
    let (second, [start, centre, end]) =
        (all.next().unwrap_or_default(), strokes::landmarks(first));
    let ends = [second.first(), second.last()].map(|vertex| vertex.map_or(end, |vertex| vertex.at));
    Some(([first.len(), second.len()], [start, centre, end, ends[0], ends[1]]))
}

/// Their centre, the marks from there, and the sum of their squares.
fn centred(marks: Marks, has_second: bool) -> (Vector, Marks, f32) {
    let used = &marks[..if has_second { 5 } else { 3 }];
    let centre =
        used.iter().fold(Vector::default(), |sum, &at| sum + at) * (1.0 / used.len() as f32);
    let marks: Marks =
        std::array::from_fn(|index| used.get(index).map_or(centre, |&at| at) - centre);
    (centre, marks, marks.iter().map(|mark| mark.squared()).sum())
}
