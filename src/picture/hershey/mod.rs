//! Reads labels that a program has drawn as strokes of the Hershey fonts.
//!
//! Programs send a glyph's strokes in the font's order, and one glyph after another. So nothing is
//! looked for on the page: the stream is compared with the font, vertex by vertex.

mod credence;
mod frame;
mod glyphs;
mod phrase;
mod run;
mod seeds;
mod spelling;
mod strokes;
#[cfg(test)]
mod tests;
mod tracing;

pub use phrase::Phrase;
pub use spelling::{in_ascii, is_number};

use super::{Drawing, PageKind, regis_page};
use phrase::Chain;
use run::Run;
use strokes::Vertex;
use tracing::Lines;

/// How many elements are looked at together. The longest label has less than half as many.
const WINDOW: usize = 1 << 15;
/// The last elements may be a glyph that is not yet whole, and are read again.
const TAIL: usize = 256;
/// More than a host could show.
const MAX_READINGS: usize = 4096;
/// A run with less [evidence](Run::evidence) gives way to one that overlaps it.
const FIRM: f32 = 18.0;

/// For so many vertices after a run, the next is looked for in its size too.
const NEIGHBOURHOOD: usize = 12;

/// Keeps up with a page as it grows.
#[derive(Default)]
pub struct Reader {
    /// Whatever looks like text, in the order drawn.
    readings: Vec<Phrase>,
    phrases: Vec<Phrase>,
    /// Nothing before this element will be read again.
    settled: usize,
    seen: usize,
}

pub fn read(drawing: &Drawing) -> Vec<Phrase> {
    let mut reader = Reader::default();
    reader.read_to(drawing, drawing.len());
    reader.phrases
}

impl Reader {
    /// In the order drawn.
    pub fn phrases(&self) -> &[Phrase] {
        &self.phrases
    }

    /// Whether it has read elements that `drawing` does not have.
    pub fn is_beyond(&self, drawing: &Drawing) -> bool {
        self.seen > drawing.len()
    }

    /// Reads at least to element `end`. What it finds may change its mind about earlier phrases.
    pub fn read_to(&mut self, drawing: &Drawing, end: usize) {
        let (end, mut is_changed) = ((end + TAIL).min(drawing.len()), false);
        while self.seen < end {
            self.seen = end.min(self.settled + WINDOW);
            let kept = self.readings.partition_point(|old| old.elements.start < self.settled);
            let old = self.readings.split_off(kept);
            self.read_window(drawing);
            is_changed |= self.readings[kept..] != old;
        }
        if is_changed {
            self.phrases = credence::believed(&self.readings);
        }
    }

    fn read_window(&mut self, drawing: &Drawing) {
        let (start, end) = (self.settled, self.seen);
        let vertices = strokes::of_page(drawing, start..end);
        let mut chains: Vec<Chain> = Vec::new();
        for run in find_runs(&vertices, drawing.kind()) {
            if !chains.last_mut().is_some_and(|chain| chain.join(&run)) {
                chains.push(Chain::new(&run));
            }
        }
        let phrases = chains.iter().filter_map(|chain| chain.to_phrase(&vertices, end));
        self.readings.extend(phrases.take(MAX_READINGS - self.readings.len()));

        // A label that reaches the tail is read again from its start, with what lies before it.
        self.settled = end.saturating_sub(TAIL).max(start);
        let spans: Vec<_> = chains.iter().map(|chain| chain.elements(&vertices, end)).collect();
        let closed = spans.partition_point(|span| span.end <= self.settled);
        if let Some(open) = spans.get(closed).filter(|open| end - open.start < WINDOW / 4) {
            let floor = spans[..closed].last().map_or(start, |before| before.end);
            self.settled = self.settled.min(open.start.saturating_sub(TAIL).max(floor));
        }
    }
}

fn find_runs(vertices: &[Vertex], kind: PageKind) -> Vec<Run> {
    let (mut runs, mut floor) = (Vec::<Run>::new(), 0);
    for start in (0..vertices.len()).filter(|&index| !vertices[index].is_joined) {
        if start < floor {
            continue;
        }
        let lines = Lines { vertices, grain: grain(&vertices[start..], kind) };
        let is_near = |run: &&Run| run.vertices.end == floor && start - floor < NEIGHBOURHOOD;
        let neighbour = runs.iter().rev().take(NEIGHBOURHOOD).find(is_near).map(Run::frame);
        let Some(run) = Run::around(lines, start, floor, neighbour) else { continue };
        let is_firm = run.evidence() >= FIRM;
        let overlapped = runs.partition_point(|before| before.vertices.end <= run.vertices.start);
        if is_firm
            || runs[overlapped..].iter().all(|before| before.vertices.len() < run.vertices.len())
        {
            floor = if is_firm { run.vertices.end } else { floor };
            runs.truncate(overlapped);
            runs.push(run);
        }
    }
    runs
}

/// How far apart the addresses are that the program had.
fn grain(vertices: &[Vertex], kind: PageKind) -> f32 {
    const TEN_BIT: u16 = 4;
    let is_coarse = |vertex: &Vertex| {
        let step = vertex.at - vertices[0].at;
        (step.x.abs() as u16 | step.y.abs() as u16).is_multiple_of(TEN_BIT)
    };
    match kind {
        PageKind::Regis => regis_page::UNITS_PER_PIXEL,
        _ if vertices.iter().take(12).all(is_coarse) => TEN_BIT.into(),
        _ => 1.0,
    }
}
