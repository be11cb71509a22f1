//! Moves part of a page sideways, which is what inserting and deleting characters comes to.

use super::{Drawing, Element, Point, TextSize};

impl Drawing {
    /// Moves what lies between the corners `low` and `high` right by `distance`, or left if that
    /// is negative. What passes either edge is lost. Panels and images stay where they are.
    pub fn shift(&mut self, low: Point, high: Point, distance: i32) {
        let area =
            Area { low: [low.x, low.y].map(i32::from), high: [high.x, high.y].map(i32::from) };
        self.rewrite(|pen, element, out| match element {
            Element::Dot(at) if area.contains(at) => {
                out.extend(area.moved(at, distance).map(Element::Dot))
            }
            Element::Glyph(at, character) if area.contains(at) => {
                // A cell of the 8x8 font is not a whole number of units wide, and must stay on its dots.
                let slack = if pen.text == TextSize::DOT_MATRIX { 3 } else { 0 };
                let at = area
                    .moved(at, distance + slack)
                    .map(|at| Point::new(pen.text.step(at.x, 0), at.y));
                out.extend(at.map(|at| Element::Glyph(at, character)));
            }
            Element::Line(from, to) => area.shift_line(from, to, distance, out),
            Element::Rectangle(low, high) => area.shift_rectangle(low, high, distance, out),
            other => out.push(other),
        });
    }
}

#[derive(Clone, Copy)]
struct Area {
    low: [i32; 2],
    high: [i32; 2],
}

fn point(x: i32, y: i32) -> Point {
    Point::new(x as u16, y as u16)
}

impl Area {
    fn contains(self, at: Point) -> bool {
        (self.low[0]..=self.high[0]).contains(&at.x.into())
            && (self.low[1]..=self.high[1]).contains(&at.y.into())
    }

    fn moved(self, at: Point, distance: i32) -> Option<Point> {
        let x = i32::from(at.x) + distance;
        (self.low[0]..=self.high[0]).contains(&x).then(|| point(x, at.y.into()))
    }

    /// The part that is still inside once it has moved.
    fn surviving(self, distance: i32) -> Self {
        Self {
            low: [self.low[0] - distance.min(0), self.low[1]],
            high: [self.high[0] - distance.max(0), self.high[1]],
        }
    }

    /// The fractions of the way from `from` to `to` between which the line is inside.
    fn crossing(self, from: [i32; 2], to: [i32; 2]) -> Option<(f32, f32)> {
        let (mut enter, mut leave) = (0.0f32, 1.0f32);
        for axis in 0..2 {
            let (start, run) = (from[axis], to[axis] - from[axis]);
            if self.low[axis] > self.high[axis]
                || run == 0 && !(self.low[axis]..=self.high[axis]).contains(&start)
            {
                return None;
            } else if run != 0 {
                let [one, other] = [self.low[axis], self.high[axis]]
                    .map(|edge| (edge - start) as f32 / run as f32);
                (enter, leave) = (enter.max(one.min(other)), leave.min(one.max(other)));
            }
        }
        (enter < leave).then_some((enter, leave))
    }

    fn shift_line(self, start: Point, end: Point, distance: i32, out: &mut Vec<Element>) {
        let [from, to] = [start, end].map(|at| [at.x, at.y].map(i32::from));
        let Some((enter, leave)) = self.crossing(from, to) else {
            return out.push(Element::Line(start, end));
        };
        let at = |fraction: f32, offset: i32| {
            let [x, y] = [0, 1].map(|axis| {
                from[axis] + (fraction * (to[axis] - from[axis]) as f32).round() as i32
            });
            point((x + offset).max(0), y)
        };
        out.extend((enter > 0.0).then(|| Element::Line(start, at(enter, 0))));
        let moved = self.surviving(distance).crossing(from, to);
        out.extend(
            moved.map(|(enter, leave)| Element::Line(at(enter, distance), at(leave, distance))),
        );
        out.extend((leave < 1.0).then(|| Element::Line(at(leave, 0), end)));
    }

    fn shift_rectangle(self, low: Point, high: Point, distance: i32, out: &mut Vec<Element>) {
        let [left, bottom, right, top] = [low.x, low.y, high.x, high.y].map(i32::from);
        let (from, to) = (bottom.max(self.low[1]), top.min(self.high[1]));
        if from > to || right < self.low[0] || left > self.high[0] {
            return out.push(Element::Rectangle(low, high));
        }
        let kept = self.surviving(distance);
        let parts = [
            (left, bottom, right, from - 1),
            (left, to + 1, right, top),
            (left, from, self.low[0] - 1, to),
            (self.high[0] + 1, from, right, to),
            (left.max(kept.low[0]) + distance, from, right.min(kept.high[0]) + distance, to),
        ];
        let real =
            parts.into_iter().filter(|(left, bottom, right, top)| left <= right && bottom <= top);
        out.extend(real.map(|(left, bottom, right, top)| {
            Element::Rectangle(point(left, bottom), point(right, top))
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Pen;

    fn shifted(element: Element, distance: i32) -> Vec<Element> {
        let mut drawing = Drawing::default();
        drawing.draw(&Pen::default(), element);
        drawing.shift(Point::new(100, 100), Point::new(400, 200), distance);
        drawing.runs_from(0).flat_map(|(_, run)| run.to_vec()).collect()
    }

    #[test]
    fn only_the_part_of_a_line_inside_moves() {
        let line = |x, from, to| Element::Line(Point::new(x, from), Point::new(x, to));
        assert_eq!(
            shifted(line(300, 0, 400), 50),
            [line(300, 0, 100), line(350, 100, 200), line(300, 200, 400)]
        );
        assert_eq!(shifted(line(300, 120, 180), 150), []);
        assert_eq!(shifted(line(50, 0, 400), 50), [line(50, 0, 400)]);
    }

    #[test]
    fn a_rectangle_is_cut_at_the_edges() {
        let rectangle =
            |left, right| Element::Rectangle(Point::new(left, 120), Point::new(right, 180));
        assert_eq!(shifted(rectangle(50, 300), -50), [rectangle(50, 99), rectangle(100, 250)]);
    }
}
