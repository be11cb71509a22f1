//! Arcs and smooth curves, as the corners of short lines.

use super::plane::Spot;

/// How far a line may stray from its curve, in pixels.
const TOLERANCE: f32 = 0.05;
const MAX_ARC_STEPS: f32 = 720.0;
const MAX_SPAN_STEPS: f32 = 32.0;

/// From `start` about `centre`, anticlockwise on the screen if `degrees` is positive.
pub fn arc(centre: Spot, start: Spot, degrees: f32) -> Vec<Spot> {
    let (dx, dy, angle) = (start.0 - centre.0, start.1 - centre.1, degrees.to_radians());
    let longest_step = (8.0 * TOLERANCE / dx.hypot(dy)).sqrt();
    // A multiple of four puts corners on a circle's extremes.
    let steps = 4.0 * ((angle.abs() / longest_step).clamp(1.0, MAX_ARC_STEPS) / 4.0).ceil();
    let corner = |step: u32| {
        let (sin, cos) = (angle * step as f32 / steps).sin_cos();
        (centre.0 + dx * cos + dy * sin, centre.1 + dy * cos - dx * sin)
    };
    (0..=steps as u32).map(corner).collect()
}

/// Catmull-Rom's, through all of `points` but the first and the last, which only steer it.
pub fn open_curve(points: &[Spot]) -> Vec<Spot> {
    let mut corners = Vec::from_iter(points.get(1).copied().filter(|_| points.len() > 3));
    for span in points.windows(4) {
        let length = (span[2].0 - span[1].0).hypot(span[2].1 - span[1].1);
        let steps = (2.0 * length.sqrt()).clamp(1.0, MAX_SPAN_STEPS).ceil();
        corners.extend((1..=steps as u32).map(|step| {
            let along = |axis: fn(&Spot) -> f32| {
                between([0, 1, 2, 3].map(|index| axis(&span[index])), step as f32 / steps)
            };
            (along(|spot| spot.0), along(|spot| spot.1))
        }));
    }
    corners
}

pub fn closed_curve(points: &[Spot]) -> Vec<Spot> {
    let round = points.iter().cycle().skip(points.len().saturating_sub(1)).take(points.len() + 3);
    open_curve(&Vec::from_iter(round.copied()))
}

fn between([before, from, to, after]: [f32; 4], share: f32) -> f32 {
    let (leaving, arriving, change) = ((to - before) / 2.0, (after - from) / 2.0, to - from);
    let (square, cube) =
        (3.0 * change - 2.0 * leaving - arriving, leaving + arriving - 2.0 * change);
    from + share * (leaving + share * (square + share * cube))
}
