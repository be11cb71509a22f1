//! Whether the vertices at a place in the stream are a given glyph, but for rounding.

use super::frame::{Fit, Frame, Vector};
use super::glyphs::Glyph;
use super::strokes::Vertex;

/// The vertices of a page, whose addresses are `grain` Tek units apart.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub vertices: &'a [Vertex],
    pub grain: f32,
}

/// A glyph laid over vertices.
#[derive(Clone, Copy)]
pub struct Trace {
    /// The vertex after its last.
    pub end: usize,
    /// The squared distances between the two, summed.
    pub error: f32,
    pub fit: Fit,
}

/// How far a guessed frame may be out, in the font's units.
const GUESS_ERROR: f32 = 1.2;

impl Lines<'_> {
    /// How far a vertex may be from its place, across or down. Rounding takes half a grain; the
    /// rest is for the frame, and for devices whose pixels are not quite square.
    pub fn tolerance(self, frame: Frame) -> f32 {
        0.8 * self.grain + 0.25 * frame.scale()
    }

    pub fn loose_tolerance(self, frame: Frame) -> f32 {
        self.tolerance(frame) + 0.5 * self.grain + GUESS_ERROR * frame.scale()
    }

    /// Lays `glyph`, at `pen` along the baseline, over the vertices from `start` on. `guess` says
    /// about where it lies, and `fit` holds the glyphs that are beside it. The error is a mean.
    pub fn trace(
        self,
        glyph: &Glyph,
        pen: f32,
        start: usize,
        guess: Frame,
        fit: Fit,
    ) -> Option<Trace> {
        let follow = |frame, tolerance| self.follow(glyph, pen, start, frame, tolerance, fit);
        let frame = follow(guess, self.loose_tolerance(guess))?.fit.frame();
        let trace = follow(frame, self.tolerance(frame))?;
        let (count, scale) = (glyph.vertices.len() as f32, frame.scale());
        // Rounding alone gives 0.41 grains, and a few vertices may all be unlucky.
        let usual = (0.5 + 0.5 / count) * self.grain + 0.12 * scale;
        let error = trace.error / count;
        (error <= usual * usual).then_some(Trace { error, ..trace })
    }

    /// Each vertex of the glyph is the page's next, or has been rounded onto the one before. Both
    /// are tried, since they can be told apart only further on.
    fn follow(
        self,
        glyph: &Glyph,
        pen: f32,
        start: usize,
        frame: Frame,
        tolerance: f32,
        fit: Fit,
    ) -> Option<Trace> {
        let (mut ways, mut next) = (Vec::new(), Vec::<Trace>::new());
        let outset = [Trace { end: start, error: 0.0, fit }];
        for (index, vertex) in glyph.vertices.iter().enumerate() {
            let in_font = vertex.at + Vector::new(pen, 0.0);
            let wanted = frame.to_page(in_font);
            let may_merge = index > 0 && {
                let step = vertex.at - glyph.vertices[index - 1].at;
                step.length() * frame.scale() < 1.5 * self.grain
            };
            for way in if index == 0 { &outset[..] } else { &ways } {
                for end in way.end + usize::from(!may_merge)..=way.end + 1 {
                    let Some(found) = self.vertices.get(end - 1) else { continue };
                    let miss = found.at - wanted;
                    if miss.x.abs().max(miss.y.abs()) > tolerance
                        || end > way.end && found.is_joined != vertex.is_joined
                    {
                        continue;
                    }
                    let error = way.error + miss.squared();
                    next.pop_if(|rival| rival.end == end && rival.error > error);
                    if next.last().is_none_or(|rival| rival.end != end) {
                        next.push(Trace { end, error, fit: way.fit.with(in_font, found.at) });
                    }
                }
            }
            if next.is_empty() {
                return None;
            }
            std::mem::swap(&mut ways, &mut next);
            next.clear();
        }
        ways.into_iter().rfind(|way| self.vertices.get(way.end).is_none_or(|next| !next.is_joined))
    }
}
