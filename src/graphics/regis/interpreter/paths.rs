//! `P`, `V`, `C` and `F`: lines, curves, shading and filling.

use super::{Command, Error, Event, Interpreter};
use crate::graphics::regis::curves;
use crate::graphics::regis::options::{Arguments, Position};
use crate::graphics::regis::plane::{self, Spot};
use crate::graphics::regis::writing::{Reference, Style, Writing};
use crate::picture::{Dash, Drawing, Operation, Pen};

const MAX_STACK: usize = 16;
const MAX_VERTICES: usize = 1 << 16;
/// The area that a line is charged for each pixel of its length, and a corner of a curve.
const LINE_WORK: f32 = 80.0;
const CORNER_WORK: u64 = 1 << 13;

#[derive(Clone, Default)]
pub struct Curve {
    /// The position names the centre, and not a point on the circle.
    is_about_position: bool,
    degrees: Option<f32>,
    /// Those of a smooth curve, in the program's coordinates.
    points: Vec<Spot>,
    is_closed: bool,
}

impl Curve {
    /// A smooth curve may go on under another `C`.
    pub fn begin_command(&mut self, is_curve: bool) {
        self.is_about_position = false;
        self.degrees = None;
        if !is_curve {
            self.points.clear();
        }
    }
}

/// What `F` has gathered.
#[derive(Clone)]
pub struct Outline {
    /// In pixels.
    corners: Vec<Spot>,
    writing: Writing,
    /// What to go back to.
    earlier_writing: Writing,
    start: Spot,
}

impl Interpreter {
    #[inline]
    pub(super) fn draw_to(&mut self, to: Spot, page: &mut Drawing) {
        let from = self.pixel();
        self.at = to;
        let to = self.pixel();
        if self.outline.is_some() || self.writing().shading.is_some() {
            return self.draw_path(&[from, to], page);
        }
        let pen = self.line_pen(page);
        self.work += (LINE_WORK * ((to.0 - from.0).abs() + (to.1 - from.1).abs()).min(1e3)) as u64;
        self.on_page(page, |page| plane::draw_line(page, &pen, from, to));
    }

    /// Takes all of `positions` if they would only draw lines, and else none.
    #[inline]
    pub fn draw_plain_lines(
        &mut self,
        positions: impl Iterator<Item = Position>,
        page: &mut Drawing,
    ) {
        if self.command != Command::Vector
            || self.outline.is_some()
            || self.writing().shading.is_some()
        {
            return;
        }
        let mut positions = positions.peekable();
        let Some(pen) = positions.peek().is_some().then(|| self.line_pen(page)) else { return };
        let (addressing, mut at, mut from) = (self.addressing, self.at, self.pixel());
        let lines = positions.filter_map(|position| {
            at = (position.x.from(at.0), position.y.from(at.1));
            let to = addressing.to_pixels(at);
            plane::line(std::mem::replace(&mut from, to), to)
        });
        self.on_page(page, |page| page.draw_all(&pen, lines));
        self.at = at;
    }

    /// A pattern starts again, and so does the count of complemented pixels.
    pub(super) fn begin_stroke(&mut self, page: &mut Drawing) {
        let writing = self.writing();
        if writing.style == Style::Complement || writing.pattern != u8::MAX || writing.is_negative {
            self.on_page(page, Drawing::end_run);
        }
    }

    pub(super) fn set_path_option(&mut self, option: u8, arguments: Arguments, page: &mut Drawing) {
        match option {
            b'B' | b'S' if self.stack.len() == MAX_STACK => self.error = Error::stack_full(option),
            b'B' => self.stack.push(Some(self.at)),
            b'S' => self.stack.push(None),
            b'E' => match self.stack.pop() {
                None => self.error = Error::stack_empty(option),
                Some(None) => {}
                Some(Some(start)) if self.command == Command::Vector => self.draw_to(start, page),
                Some(Some(start)) => self.at = start,
            },
            b'P' if self.command == Command::Position => {
                self.drawn_page =
                    arguments.whole_number().map_or(self.drawn_page, |page| page == 1);
                self.line_pen = None;
            }
            _ => {}
        }
    }

    pub(super) fn set_curve_option(
        &mut self,
        option: u8,
        arguments: Arguments,
        page: &mut Drawing,
    ) {
        match option {
            b'C' => self.curve.is_about_position = true,
            b'A' => {
                self.curve.degrees =
                    arguments.number().map(|degrees| degrees.round().clamp(-360.0, 360.0))
            }
            b'B' | b'S' => {
                self.curve.points = vec![self.at];
                self.curve.is_closed = option == b'B';
            }
            b'E' if self.curve.points.is_empty() => self.error = Error::stack_empty(option),
            b'E' => {
                let mut points = std::mem::take(&mut self.curve.points);
                if self.curve.is_closed {
                    self.at = points[0];
                    points.pop_if(|last| *last == self.at);
                }
                points.iter_mut().for_each(|point| *point = self.addressing.to_pixels(*point));
                let curve =
                    if self.curve.is_closed { curves::closed_curve } else { curves::open_curve };
                self.draw_path(&curve(&points), page);
            }
            _ => {}
        }
    }

    pub(super) fn take_curve_point(&mut self, named: Spot, page: &mut Drawing) {
        if !self.curve.points.is_empty() {
            self.at = named;
            match self.curve.points.len() {
                MAX_VERTICES => self.events.push_back(Event::LimitExceeded),
                _ => self.curve.points.push(named),
            }
            return;
        }
        let (here, named) = (self.pixel(), self.addressing.to_pixels(named));
        let (centre, start) =
            if self.curve.is_about_position { (named, here) } else { (here, named) };
        let degrees = self.curve.degrees.unwrap_or(360.0);
        let corners = curves::arc(centre, start, degrees);
        if let Some(&(x, y)) =
            corners.last().filter(|_| self.curve.is_about_position && degrees.abs() < 360.0)
        {
            self.at = self.addressing.to_user((x.round(), y.round()));
        }
        self.draw_path(&corners, page);
    }

    pub(super) fn begin_outline(&mut self) {
        let writing = self.writing;
        self.outline.get_or_insert(Outline {
            corners: Vec::new(),
            writing,
            earlier_writing: writing,
            start: self.at,
        });
        self.begin(Command::None);
    }

    /// The last writing controls inside a fill are the ones that it is drawn with.
    pub(super) fn use_for_outline(&mut self, writing: Writing) {
        if let Some(outline) = &mut self.outline {
            outline.writing = writing;
        }
    }

    pub(super) fn fill_outline(&mut self, page: &mut Drawing) {
        let Some(Outline { corners, writing, .. }) = self.abandon_outline() else { return };
        let second = corners.iter().find(|&corner| Some(corner) != corners.first());
        if corners.iter().any(|corner| Some(corner) != corners.first() && Some(corner) != second) {
            let pen = self.simplified(writing.area_pen(self.background), page);
            self.on_page_at_cost(page, |page| {
                if pen.operation == Operation::Xor {
                    page.end_run();
                }
                plane::draw_area(page, &pen, &corners);
            });
        }
    }

    pub(super) fn abandon_outline(&mut self) -> Option<Outline> {
        let outline = self.outline.take()?;
        self.at = outline.start;
        self.writing = outline.earlier_writing;
        self.line_pen = None;
        Some(outline)
    }

    #[inline]
    fn line_pen(&mut self, page: &Drawing) -> Pen {
        self.line_pen.unwrap_or_else(|| {
            let pen = self.simplified(self.writing().pen(self.background), page);
            *self.line_pen.insert(pen)
        })
    }

    fn draw_path(&mut self, corners: &[Spot], page: &mut Drawing) {
        self.work += CORNER_WORK * corners.len() as u64;
        if let Some(outline) = &mut self.outline {
            let is_joined =
                corners.first().is_some_and(|first| outline.corners.last() == Some(first));
            let (new, room) =
                (&corners[usize::from(is_joined)..], MAX_VERTICES - outline.corners.len());
            outline.corners.extend(new.iter().take(room));
            return self.events.extend((new.len() > room).then_some(Event::LimitExceeded));
        }
        match self.writing().shading {
            Some(reference) => {
                let pen = Pen { dash: Dash::SOLID, ..self.writing().area_pen(self.background) };
                let pen = self.simplified(pen, page);
                self.on_page_at_cost(page, |page| shade(page, &pen, corners, reference));
            }
            None => {
                let pen = self.line_pen(page);
                self.on_page_at_cost(page, |page| {
                    corners
                        .windows(2)
                        .for_each(|line| plane::draw_line(page, &pen, line[0], line[1]));
                });
            }
        }
    }
}

/// Each stretch of the path that goes one way along the reference is an area of its own, so that
/// those which overlap do not cancel.
fn shade(page: &mut Drawing, pen: &Pen, corners: &[Spot], reference: Reference) {
    let foot = |(x, y): Spot| match reference {
        Reference::Row(row) => (x, row),
        Reference::Column(column) => (column, y),
    };
    let is_forwards = |index: usize| foot(corners[index]) <= foot(corners[index + 1]);
    let mut start = 0;
    for end in 1..corners.len() {
        if end + 1 == corners.len() || is_forwards(end) != is_forwards(start) {
            plane::draw_area(
                page,
                pen,
                &[&corners[start..=end], &[foot(corners[end]), foot(corners[start])]].concat(),
            );
            start = end;
        }
    }
}
