//! The beam, and how text moves it.

use crate::picture::{Point, TextSize};

const SECOND_MARGIN: u16 = Point::PAGE_WIDTH / 2;

#[derive(Clone, Copy, Debug)]
pub struct Beam {
    pub at: Point,
    /// Text that runs off the foot of the page goes on at the top, in the other half.
    margin: u16,
}

impl Beam {
    pub fn home(size: TextSize) -> Self {
        Self { at: Point::new(0, size.top_line()), margin: 0 }
    }

    /// To within the two bits of an extra byte, which may be left from another program.
    pub fn is_at_margin(self) -> bool {
        self.at.x & !3 == self.margin || self.at.x & !3 == 0
    }

    pub fn use_first_margin(&mut self) {
        self.margin = 0;
    }

    pub fn carriage_return(&mut self) {
        self.at.x = self.margin;
    }

    /// Moves past a character. Returns true if that ran off the foot of the page.
    pub fn advance(&mut self, size: TextSize) -> bool {
        self.at.x = size.step(self.at.x, 1);
        if self.at.x < Point::PAGE_WIDTH {
            return false;
        }
        self.carriage_return();
        self.line_feed(size)
    }

    pub fn backspace(&mut self, size: TextSize) {
        self.at.x = size.step(self.at.x, -1);
    }

    /// Returns true if the beam ran off the foot of the page.
    pub fn line_feed(&mut self, size: TextSize) -> bool {
        if self.at.y >= size.height {
            self.at.y -= size.height;
            return false;
        }
        self.margin = SECOND_MARGIN - self.margin;
        self.at = Point::new(self.at.x % SECOND_MARGIN + self.margin, size.top_line());
        true
    }

    pub fn line_up(&mut self, size: TextSize) {
        self.at.y = (self.at.y + size.height).min(size.top_line().max(self.at.y));
    }
}
