//! The ANSI cursor and editing functions, on the page.

use super::{Decoder, Surface};
use crate::picture::{Element, Point};

/// Rows and columns are fractions of the page, as the text screen's size divides it. Characters
/// are cells of the current text size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// From the top left corner.
    MoveTo {
        down: Option<f32>,
        across: Option<f32>,
    },
    MoveBy {
        down: f32,
        across: f32,
    },
    MoveByCharacters(i32),
    EraseLine {
        before: bool,
        after: bool,
    },
    /// The lines above the beam's, or those below.
    EraseLines {
        above: bool,
    },
    EraseCharacters(usize),
    /// Inserts characters, or deletes them if negative.
    Shift(i32),
}

impl Decoder {
    pub fn edit(&mut self, edit: Edit, surface: &mut Surface) {
        let (at, size) = (self.beam.at, self.pen.text);
        let (width, height) = (f32::from(Point::PAGE_WIDTH), f32::from(Point::PAGE_HEIGHT));
        let (low, high) = size.cells(at, 1);
        let (right, top) = (Point::PAGE_WIDTH + size.width, Point::PAGE_HEIGHT + size.height);
        match edit {
            Edit::MoveTo { down, across } => {
                let y =
                    down.map_or(f32::from(at.y), |down| f32::from(size.top_line()) - down * height);
                self.go_to(across.map_or(f32::from(at.x), |across| across * width), y);
            }
            Edit::MoveBy { down, across } => {
                self.go_to(f32::from(at.x) + across * width, f32::from(at.y) - down * height)
            }
            Edit::MoveByCharacters(count) => {
                self.go_to(f32::from(size.step(at.x, count)), f32::from(at.y))
            }
            Edit::EraseLine { before, after } => {
                let (left, right) =
                    (if before { 0 } else { low.x }, if after { right } else { high.x });
                self.wipe(
                    Element::Rectangle(Point::new(left, low.y), Point::new(right, high.y)),
                    &mut surface.page,
                );
            }
            Edit::EraseLines { above: false } if low.y == 0 => {}
            Edit::EraseLines { above } => {
                let (from, to) =
                    if above { (high.y + 2, top) } else { (0, low.y.saturating_sub(1)) };
                self.wipe(
                    Element::Rectangle(Point::new(0, from), Point::new(right, to)),
                    &mut surface.page,
                );
            }
            Edit::EraseCharacters(count) => self.wipe_cells(count as u16, surface),
            Edit::Shift(count) => {
                let distance = i32::from(size.step(0, count.abs())) * count.signum();
                surface.page.shift(low, Point::new(Point::PAGE_WIDTH - 1, high.y), distance);
                self.prompt = None;
            }
        }
    }

    /// The beam stays where a character still fits, and nothing scrolls.
    fn go_to(&mut self, x: f32, y: f32) {
        let (size, old) = (self.pen.text, self.beam.at);
        let x = (x.round() as u16).min(size.step(Point::PAGE_WIDTH, -1));
        self.beam.at = Point::new(x, (y.round() as u16).min(size.top_line().max(old.y)));
        self.beam.use_first_margin();
        // Line editors move within their prompt, which stays one.
        if self.beam.at.y != old.y {
            self.prompt = None;
        }
    }
}
