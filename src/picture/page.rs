//! A Tek page: the list of what was drawn, in order, at no particular resolution.

use super::{Point, Rgb};

/// A colour as the program named it. The theme decides what it looks like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Foreground,
    /// One of the 256 colours of SGR.
    Indexed(u8),
    Rgb(Rgb),
}

/// A line pattern of 16 steps, lowest bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dash(pub u16);

impl Dash {
    pub const SOLID: Self = Self(0xffff);

    pub fn is_on(self, step: u32) -> bool {
        self.0 >> (step % 16) & 1 == 1
    }
}

/// A character cell in Tek units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextSize {
    pub width: u16,
    pub height: u16,
}

impl TextSize {
    /// The 4014's four sizes: 74x35, 81x38, 121x58 and 133x64 characters to the page.
    pub const STANDARD: [Self; 4] = [
        Self { width: 56, height: 88 },
        Self { width: 51, height: 82 },
        Self { width: 34, height: 53 },
        Self { width: 31, height: 48 },
    ];
}

/// How the elements that follow are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    pub ink: Ink,
    pub dash: Dash,
    /// The 4014's defocused beam, which programs use for bold lines.
    pub wide: bool,
    pub text: TextSize,
}

impl Default for Pen {
    fn default() -> Self {
        Self { ink: Ink::Foreground, dash: Dash::SOLID, wide: false, text: TextSize::STANDARD[0] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Line(Point, Point),
    Dot(Point),
    /// A character, placed by the left end of its baseline.
    Glyph(Point, char),
}

/// Elements that share a pen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    pen: Pen,
    start: u32,
}

/// A page's number in its session, from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct PageId(pub usize);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Page {
    elements: Vec<Element>,
    runs: Vec<Run>,
    background: Option<Ink>,
    edition: u32,
}

impl Page {
    pub const MAX_ELEMENTS: usize = 20_000_000;

    /// Adds an element, or returns false if the page is full. Pen changes count towards the limit.
    pub fn draw(&mut self, pen: Pen, element: Element) -> bool {
        if self.elements.len() + self.runs.len() >= Self::MAX_ELEMENTS {
            return false;
        }
        if self.runs.last().is_none_or(|run| run.pen != pen) {
            self.runs.push(Run { pen, start: self.elements.len() as u32 });
        }
        self.elements.push(element);
        true
    }

    /// Takes back everything drawn after the first `len` elements.
    pub fn truncate(&mut self, len: usize) {
        if len < self.elements.len() {
            self.elements.truncate(len);
            self.runs.truncate(self.runs.partition_point(|run| (run.start as usize) < len));
            self.edition += 1;
        }
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    pub fn is_blank(&self) -> bool {
        self.elements.is_empty()
    }

    /// Changes whenever the page does in any way other than by gaining elements.
    pub fn edition(&self) -> u32 {
        self.edition
    }

    /// The colour that the program gave the whole page, if it gave one.
    pub fn background(&self) -> Option<Ink> {
        self.background
    }

    pub fn set_background(&mut self, background: Option<Ink>) {
        if self.background != background {
            self.background = background;
            self.edition += 1;
        }
    }

    /// The elements from number `first` on, grouped by pen.
    pub fn runs_from(&self, first: usize) -> impl Iterator<Item = (Pen, &[Element])> {
        let skipped =
            self.runs.partition_point(|run| run.start as usize <= first).saturating_sub(1);
        (skipped..self.runs.len()).map(move |index| {
            let run = self.runs[index];
            let end = self.runs.get(index + 1).map_or(self.len(), |next| next.start as usize);
            (run.pen, &self.elements[first.clamp(run.start as usize, end)..end])
        })
    }

    pub fn shrink_to_fit(&mut self) {
        self.elements.shrink_to_fit();
        self.runs.shrink_to_fit();
    }

    pub fn memory_used(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.elements[..]) + size_of_val(&self.runs[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_page_fits_the_memory_budget() {
        assert!(size_of::<Element>() * Page::MAX_ELEMENTS <= 256 << 20);
    }

    #[test]
    fn reading_from_the_middle_gives_each_element_its_pen() {
        let (plain, wide) = (Pen::default(), Pen { wide: true, ..Pen::default() });
        let dot = |x| Element::Dot(Point::new(x, 0));
        let mut page = Page::default();
        for (pen, x) in [(plain, 0), (wide, 1), (wide, 2), (plain, 3), (wide, 4)] {
            page.draw(pen, dot(x));
        }
        page.truncate(4);
        let runs: Vec<_> = page.runs_from(2).collect();
        assert_eq!(runs, [(wide, &[dot(2)][..]), (plain, &[dot(3)][..])]);
    }
}
