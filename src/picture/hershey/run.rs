//! Glyphs of one size on one baseline. One of them gives the frame, and says where to look for the rest.

use std::ops::Range;

use super::frame::{Fit, Frame, Vector};
use super::glyphs::{CAP_HEIGHT, GLYPHS, Glyph, SPACE};
use super::seeds;
use super::spelling::is_number;
use super::tracing::{Lines, Trace};

/// What may lie between two glyphs. plotutils puts a sixth of an em before the times of a number.
const GAPS: [f32; 4] = [0.0, THIN_SPACE, SPACE, 2.0 * SPACE];
const THIN_SPACE: f32 = 5.5;
/// No glyph has more.
const MOST_STROKES: usize = 27;
/// A reading is in doubt if another's error is less than this many times its own.
const DOUBT: f32 = 1.4;

#[derive(Clone, Copy)]
pub struct Letter {
    pub glyph: &'static Glyph,
    /// Where it starts along the baseline.
    pub pen: f32,
    /// How many of the page's vertices it takes.
    vertices: usize,
    error: f32,
}

#[derive(Clone)]
pub struct Run {
    pub letters: Vec<Letter>,
    pub vertices: Range<usize>,
    fit: Fit,
    grain: f32,
}

impl Run {
    /// The longest that has a glyph at vertex `start`, and begins no earlier than `floor`. It may well
    /// have the size of `neighbour`, or that of its exponents.
    pub fn around(
        lines: Lines,
        start: usize,
        floor: usize,
        neighbour: Option<Frame>,
    ) -> Option<Self> {
        let grow = |(glyph, guess)| {
            let trace = lines.trace(glyph, 0.0, start, guess, Fit::default());
            // Any one line is like any other.
            let trace = trace.filter(|trace| trace.end > start + 2)?;
            let letter =
                Letter { glyph, pen: 0.0, vertices: trace.end - start, error: trace.error };
            let (vertices, grain) = (start..trace.end, lines.grain);
            let seed = Self { letters: vec![letter], vertices, fit: trace.fit, grain };
            let run = seed.clone().grown(lines, floor, &GAPS);
            // The numbers along an axis may happen to stand a space apart.
            let is_row = is_number(run.text().chars()) && run.text().contains(' ');
            let run = if is_row { seed.grown(lines, floor, &GAPS[..2]) } else { run };
            // Alone it would never be believed, and it must not cast doubt on a zero.
            (run.text() != "O").then_some(run)
        };
        let runs = seeds::guesses(lines, start, neighbour).into_iter().filter_map(grow).collect();
        best(runs, |run| {
            let error = run.letters.iter().map(|letter| letter.error).sum();
            (run.vertices.len(), error, run.text())
        })
    }

    pub fn text(&self) -> String {
        let (mut text, mut end) = (String::new(), self.extent().start);
        for letter in &self.letters {
            text.extend(std::iter::repeat_n(' ', ((letter.pen - end) / SPACE).round() as usize));
            text.push(letter.glyph.character);
            end = letter.pen + letter.glyph.advance;
        }
        text
    }

    pub fn frame(&self) -> Frame {
        self.fit.frame()
    }

    /// Along the baseline.
    pub fn extent(&self) -> Range<f32> {
        let last = self.letters[self.letters.len() - 1];
        self.letters[0].pen..last.pen + last.glyph.advance
    }

    /// About how many bits of luck it would take for other lines to look so. Two vertices of a
    /// glyph only place it, and a repeated glyph is what data looks like.
    pub fn evidence(&self) -> f32 {
        let mut letters = self.letters.clone();
        letters.sort_by_key(|letter| letter.glyph.character);
        letters.dedup_by_key(|letter| letter.glyph.character);
        let vertices: usize = letters.iter().map(|letter| letter.vertices.saturating_sub(2)).sum();
        let sharpness = self.frame().scale() * CAP_HEIGHT / self.grain / 2.5;
        vertices as f32 * sharpness.log2().clamp(0.0, 4.0)
    }

    fn grown(mut self, lines: Lines, floor: usize, gaps: &[f32]) -> Self {
        while self.append(lines, gaps) {}
        while self.prepend(lines, floor, gaps) {}
        self
    }

    fn append(&mut self, lines: Lines, gaps: &[f32]) -> bool {
        let (start, end) = (self.vertices.end, self.extent().end);
        let Some((letter, trace)) =
            self.choose(self.fitting(lines, start, gaps, |_, gap| end + gap))
        else {
            return false;
        };
        self.letters.push(letter);
        (self.vertices.end, self.fit) = (trace.end, trace.fit);
        true
    }

    fn prepend(&mut self, lines: Lines, floor: usize, gaps: &[f32]) -> bool {
        let (end, left) = (self.vertices.start, self.extent().start);
        let starts = (floor..end).rev().filter(|&index| !lines.vertices[index].is_joined);
        let mut candidates = Vec::new();
        for start in starts.take(MOST_STROKES) {
            let at = self.frame().to_font(lines.vertices[start].at);
            if !(left - 5.0 * SPACE..left + SPACE).contains(&at.x) || at.y.abs() > 2.0 * CAP_HEIGHT
            {
                break;
            }
            candidates
                .extend(self.fitting(lines, start, gaps, |glyph, gap| left - gap - glyph.advance));
        }
        candidates.retain(|(_, trace)| trace.end == end);
        let Some((letter, trace)) = self.choose(candidates) else { return false };
        self.letters.insert(0, letter);
        (self.vertices.start, self.fit) = (end - letter.vertices, trace.fit);
        true
    }

    /// The glyphs that start at vertex `start`, if `place` says where each would stand after a gap.
    fn fitting(
        &self,
        lines: Lines,
        start: usize,
        gaps: &[f32],
        place: impl Fn(&Glyph, f32) -> f32,
    ) -> Vec<(Letter, Trace)> {
        let (frame, mut found) = (self.frame(), Vec::new());
        let Some(first) = lines.vertices.get(start).map(|vertex| frame.to_font(vertex.at)) else {
            return found;
        };
        let reach = 1.5 * lines.loose_tolerance(frame) / frame.scale();
        for glyph in GLYPHS.iter().filter(|glyph| (glyph.vertices[0].at.y - first.y).abs() <= reach)
        {
            for gap in
                gaps.iter().copied().filter(|&gap| gap != THIN_SPACE || glyph.character == '×')
            {
                let pen = place(glyph, gap);
                if (glyph.vertices[0].at + Vector::new(pen, 0.0) - first).length() <= reach
                    && let Some(trace) = lines.trace(glyph, pen, start, frame, self.fit)
                {
                    let letter =
                        Letter { glyph, pen, vertices: trace.end - start, error: trace.error };
                    found.push((letter, trace));
                }
            }
        }
        found
    }

    /// Beside a number, what keeps it one is the likelier.
    fn choose(&self, candidates: Vec<(Letter, Trace)>) -> Option<(Letter, Trace)> {
        let text = self.text();
        best(candidates, |(letter, _)| {
            let character = letter.glyph.character;
            let spoils = is_number(text.chars()) && !is_number(text.chars().chain([character]));
            (
                letter.vertices,
                letter.error * if spoils { 3.0 * DOUBT } else { 1.0 },
                character.into(),
            )
        })
    }
}

/// The reading that explains the most vertices, and then the closest. There is none if another is
/// as good and they differ in a digit. `rate` gives the vertices, the error and the text.
fn best<T>(readings: Vec<T>, rate: impl Fn(&T) -> (usize, f32, String)) -> Option<T> {
    let mut rated: Vec<_> = readings.into_iter().map(|reading| (rate(&reading), reading)).collect();
    rated.sort_by(|(one, _), (other, _)| other.0.cmp(&one.0).then(one.1.total_cmp(&other.1)));
    let mut rated = rated.into_iter();
    let ((vertices, error, text), reading) = rated.next()?;
    let digits = |text: &str| text.matches(|c: char| c.is_ascii_digit()).collect::<String>();
    let mut rivals = rated.map(|(rating, _)| rating).take_while(|rival| rival.0 == vertices);
    (!rivals.any(|rival| rival.1 < DOUBT * error && digits(&rival.2) != digits(&text)))
        .then_some(reading)
}
