//! Joins runs into a label with its exponents, and gives it up if any part may be missing.

use std::ops::Range;

use super::frame::{Frame, Vector};
use super::glyphs::{CAP_HEIGHT, SPACE};
use super::run::Run;
use super::spelling::{Script, in_script, is_number, settle_bars, settle_times};
use super::strokes::{self, Vertex};

/// A label that was drawn as strokes. Lengths are in Tek units.
#[derive(Clone, Debug, PartialEq)]
pub struct Phrase {
    pub text: String,
    /// The left end of the baseline.
    pub origin: (f32, f32),
    /// In degrees anticlockwise.
    pub angle: u16,
    pub length: f32,
    pub cap_height: f32,
    /// The numbers of the elements that draw it.
    pub elements: Range<usize>,
    /// See [`Run::evidence`].
    pub(super) evidence: f32,
}

impl Phrase {
    pub fn is_number(&self) -> bool {
        is_number(self.text.chars())
    }

    /// The place that is these shares of its length along, and of its capitals up.
    pub fn point(&self, along: f32, up: f32) -> (f32, f32) {
        let (sin, cos) = f32::from(self.angle).to_radians().sin_cos();
        let at = Vector::new(cos, sin) * Vector::new(along * self.length, up * self.cap_height);
        (self.origin.0 + at.x, self.origin.1 + at.y)
    }
}

/// Runs that follow each other as parts of one label.
pub struct Chain {
    /// Of the first run.
    frame: Frame,
    extent: Range<f32>,
    text: String,
    /// Of the last run.
    script: Script,
    evidence: f32,
    pub vertices: Range<usize>,
}

impl Chain {
    pub fn new(run: &Run) -> Self {
        Self {
            frame: run.frame(),
            extent: run.extent(),
            text: run.text(),
            script: Script::Level,
            evidence: run.evidence(),
            vertices: run.vertices.clone(),
        }
    }

    /// Takes `run` in, if it is an exponent, an index or the way on after one.
    pub fn join(&mut self, run: &Run) -> bool {
        let place = |pen| self.frame.to_font(run.frame().to_page(Vector::new(pen, 0.0)));
        let (start, end) = (place(run.extent().start), place(run.extent().end));
        let (unit, gap) = (run.frame().unit.over(self.frame.unit), start.x - self.extent.end);
        let script = match (unit.length(), start.y) {
            (0.88..1.12, -3.0..3.0) if self.script != Script::Level || gap >= 12.0 => Script::Level,
            (0.45..0.88, 6.0..22.0) if self.script == Script::Level => Script::Raised,
            (0.45..0.88, -16.0..-3.0) if self.script == Script::Level => Script::Lowered,
            _ => return false,
        };
        // Hours and degrees are followed by their minutes, but a number by the next number.
        let is_row = is_number(self.text.chars())
            && is_number(run.text().chars())
            && (gap >= 6.0 || self.text.ends_with(char::is_numeric));
        let space = match gap {
            _ if script == Script::Level && is_row => return false,
            -4.0..6.0 => "",
            8.0..40.0 if script == Script::Level => " ",
            _ => return false,
        };
        if run.vertices.start != self.vertices.end || unit.degrees().abs() > 12.0 {
            return false;
        }
        self.text.extend([space, &in_script(&run.text(), script)]);
        (self.extent.end, self.vertices.end, self.script) = (end.x, run.vertices.end, script);
        self.evidence += run.evidence();
        true
    }

    /// `end` is the element after the last of `vertices`.
    pub fn elements(&self, vertices: &[Vertex], end: usize) -> Range<usize> {
        let number =
            |index| vertices.get(index).map_or(end, |vertex: &Vertex| vertex.element as usize);
        number(self.vertices.start)..number(self.vertices.end)
    }

    /// Nothing, if the stroke before or after looks like a part that could not be read.
    pub fn to_phrase(&self, vertices: &[Vertex], end: usize) -> Option<Phrase> {
        let before = strokes::split(&vertices[..self.vertices.start]).next_back();
        let after = strokes::split(&vertices[self.vertices.end..]).next();
        let (left, right) = (self.extent.start, self.extent.end);
        if before.is_some_and(|stroke| self.is_beside(stroke, |x| left - x))
            || after.is_some_and(|stroke| self.is_beside(stroke, |x| x - right))
        {
            return None;
        }
        if self.text.contains('O') && is_number(self.text.chars().filter(|&own| own != 'O')) {
            return None;
        }
        // A short label gives its direction only roughly.
        let degrees = self.frame.unit.degrees();
        let square = (degrees / 90.0).round() * 90.0;
        let degrees =
            if (degrees - square).abs() < 100.0 / (right - left) + 0.5 { square } else { degrees };
        let origin = self.frame.to_page(Vector::new(left, 0.0));
        Some(Phrase {
            text: settle_times(settle_bars(&self.text)),
            origin: (origin.x, origin.y),
            angle: (degrees.round() as i16).rem_euclid(360) as u16,
            length: (right - left) * self.frame.scale(),
            cap_height: CAP_HEIGHT * self.frame.scale(),
            elements: self.elements(vertices, end),
            evidence: self.evidence,
        })
    }

    /// Whether `stroke` lies where a next glyph would. `beyond` gives the distance from the label's end.
    fn is_beside(&self, stroke: &[Vertex], beyond: impl Fn(f32) -> f32) -> bool {
        let places = || stroke.iter().map(|vertex| self.frame.to_font(vertex.at));
        // We may be the index or exponent of a larger letter. A tick is as large, but straight.
        let (far, heights) = if stroke.len() > 2 { (4.0, -45.0..50.0) } else { (3.0, -18.0..36.0) };
        let is_inside =
            |at: Vector| (-SPACE..far * SPACE).contains(&beyond(at.x)) && heights.contains(&at.y);
        // After a space a title has its next word, but a number has its tick or the next number.
        let reach = if is_number(self.text.chars()) { SPACE } else { 1.6 * SPACE };
        places().all(is_inside) && places().any(|at| beyond(at.x) < reach)
    }
}
