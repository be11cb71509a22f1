//! Finding and comparing line drawings, whatever their size and whether in pixels or in braille.

use std::collections::HashSet;

use super::image::Rect;
use super::{Check, ensure};

type Point = (usize, usize);

/// A drawing in the unit square, with y upwards.
pub struct Shape(Vec<(f64, f64)>);

impl Shape {
    const STEPS: usize = 2000;

    pub fn polyline(corners: &[(f64, f64)]) -> Self {
        let segments = corners.windows(2).flat_map(|ends| {
            let ((x0, y0), (x1, y1)) = (ends[0], ends[1]);
            Self::steps().map(move |t| (x0 + t * (x1 - x0), y0 + t * (y1 - y0)))
        });
        Self(segments.collect())
    }

    /// As gnuplot frames a sine: x from -10 to 10, y from -1 to 1.
    pub fn wave(function: fn(f64) -> f64) -> Self {
        Self(Self::steps().map(|t| (t, (function(20.0 * t - 10.0) + 1.0) / 2.0)).collect())
    }

    fn steps() -> impl Iterator<Item = f64> {
        (0..=Self::STEPS).map(|step| step as f64 / Self::STEPS as f64)
    }

    fn fitted_to(&self, rect: Rect) -> Ink {
        let scale = |t: f64, length: usize| (t * (length - 1) as f64).round() as usize;
        let place = |&(x, y): &(f64, f64)| {
            (rect.left + scale(x, rect.width()), rect.top + scale(1.0 - y, rect.height()))
        };
        self.0.iter().map(place).collect()
    }
}

/// The pixels that were drawn on.
pub struct Ink(HashSet<Point>);

impl FromIterator<Point> for Ink {
    fn from_iter<Points: IntoIterator<Item = Point>>(points: Points) -> Self {
        Self(points.into_iter().collect())
    }
}

impl Ink {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn bounds(&self) -> Option<Rect> {
        let (xs, ys) = (self.0.iter().map(|point| point.0), self.0.iter().map(|point| point.1));
        Some(Rect {
            left: xs.clone().min()?,
            top: ys.clone().min()?,
            right: xs.max()? + 1,
            bottom: ys.max()? + 1,
        })
    }

    pub fn within(&self, rect: Rect) -> Self {
        let (xs, ys) = (rect.left..rect.right, rect.top..rect.bottom);
        self.0.iter().copied().filter(|(x, y)| xs.contains(x) && ys.contains(y)).collect()
    }

    /// The ink, stretched until its bounds are the unit square.
    pub fn shape(&self) -> Shape {
        let rect = self.bounds().expect("some ink");
        let share = |offset: usize, length: usize| offset as f64 / (length - 1) as f64;
        let normalise = |&(x, y): &Point| {
            (share(x - rect.left, rect.width()), 1.0 - share(y - rect.top, rect.height()))
        };
        Shape(self.0.iter().map(normalise).collect())
    }

    /// The connected drawings that are too large to be text, top first. `gap` joins dots.
    pub fn figures(&self, gap: usize) -> Vec<Self> {
        let (mut unvisited, mut figures) = (self.0.clone(), Vec::new());
        for &start in &self.0 {
            let mut figure = Vec::from_iter(unvisited.take(&start));
            let mut next = 0;
            while let Some(&point) = figure.get(next) {
                figure.extend(around(point, gap).filter(|point| unvisited.remove(point)));
                next += 1;
            }
            let figure = Self::from_iter(figure);
            if let Some(rect) = figure.bounds().filter(|rect| rect.width().min(rect.height()) > 200)
            {
                figures.push((rect.top, figure));
            }
        }
        figures.sort_by_key(|&(top, _)| top);
        figures.into_iter().map(|(_, figure)| figure).collect()
    }

    /// The boxes of framed plots, top first, found by their long horizontal lines.
    pub fn frames(&self, gap: usize) -> Vec<Rect> {
        let mut points: Vec<_> = self.0.iter().map(|&(x, y)| (y, x)).collect();
        points.sort_unstable();
        let runs = points.chunk_by(|one, next| one.0 == next.0 && next.1 - one.1 <= gap);
        let mut lines: Vec<_> = runs
            .map(|run| (run[0].0, run[0].1, run[run.len() - 1].1 + 1))
            .filter(|(_, left, right)| right - left > 250)
            .collect();
        lines.dedup_by(|next, first| next.0 - first.0 < 10);
        let frame = |pair: &[(usize, usize, usize)]| {
            let ((top, left, right), bottom) = (pair[0], pair[1].0 + 1);
            // Labels can prolong the lines, so the sides are the outermost unbroken columns.
            let is_side = |&x: &usize| {
                let is_inked = |y: usize| (y..y + gap).any(|y| self.0.contains(&(x, y)));
                (top..bottom - gap).all(is_inked)
            };
            let (left, last) = ((left..right).find(is_side)?, (left..right).rfind(is_side)?);
            Some(Rect { left, top, right: last + 1, bottom }).filter(|rect| rect.width() > 200)
        };
        lines.chunks_exact(2).filter_map(frame).collect()
    }

    /// Checks that `shape`, stretched over `rect`, was drawn to within `slack` pixels, and little
    /// else was. Ink near the edges is not held against it, for a frame and its ticks lie there.
    pub fn traces(&self, shape: &Shape, rect: Rect, slack: usize) -> Check {
        const EDGE: usize = 16;
        let Rect { left, top, right, bottom } = rect;
        let inner =
            Rect { left: left + EDGE, top: top + EDGE, right: right - EDGE, bottom: bottom - EDGE };
        let expected = shape.fitted_to(rect);
        let missing = expected.percent_far_from(self, slack);
        let stray = self.within(inner).percent_far_from(&expected, slack);
        let complaint = format!("in {rect:?} {missing}% is missing and {stray}% is stray");
        ensure(missing <= 2 && stray <= 5, complaint)
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.0.iter().copied()
    }

    /// The pixels that have none of `other` within `slack`.
    pub fn far_from(&self, other: &Self, slack: usize) -> Self {
        let is_far = |&point: &Point| !around(point, slack).any(|near| other.0.contains(&near));
        self.points().filter(is_far).collect()
    }

    pub fn percent_far_from(&self, other: &Self, slack: usize) -> usize {
        100 * self.far_from(other, slack).count() / self.count().max(1)
    }
}

fn around((x, y): Point, reach: usize) -> impl Iterator<Item = Point> {
    let (left, top) = (x.saturating_sub(reach), y.saturating_sub(reach));
    Rect { left, top, right: x + reach + 1, bottom: y + reach + 1 }.points()
}
