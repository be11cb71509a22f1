//! How the elements of a page are drawn.

use super::regis_page::ALL_PLANES;
use super::{Point, Rgb};

/// A colour as the program named it. The theme decides what it looks like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ink {
    #[default]
    Foreground,
    /// The colour of the page.
    Paper,
    /// The foreground at this many 255ths of its strength.
    Shade(u8),
    /// A tint of the paper that sets a plot's frame off, and that labels can be read on.
    Backdrop,
    /// One of the 256 colours of SGR.
    Indexed(u8),
    Rgb(Rgb),
    /// An entry of the page's colour map, which may change after it has been drawn with.
    Entry(u8),
}

/// A line pattern of 16 steps, lowest bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dash(pub u16);

impl Dash {
    pub const SOLID: Self = Self(0xffff);

    pub fn with_short_gaps(self) -> Self {
        let fill = |dash: Self, step: u32| Self(dash.0 | u16::from(!dash.is_on(step + 15)) << step);
        if self.0 == 0 { self } else { (0..16).fold(self, fill) }
    }

    pub fn is_on(self, step: u32) -> bool {
        self.0 >> (step % 16) & 1 == 1
    }
}

/// A tile of 8 by 8 dots, top row and lowest bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(pub [u8; 8]);

impl Pattern {
    pub const SOLID: Self = Self([0xff; 8]);

    pub fn is_on(self, x: i32, y: i32) -> bool {
        self.0[(y & 7) as usize] >> (x & 7) & 1 == 1
    }
}

/// What becomes of the dots of a line, a fill or a character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Operation {
    #[default]
    Draw,
    Erase,
    /// Drawing the same thing again undoes it.
    Xor,
    /// Like `Draw`, but the gaps of a pattern are erased.
    Overwrite,
}

/// A character cell in Tek units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Eight of Kermit's dots each way. Text of this size is drawn in the 8x8 font.
    pub const DOT_MATRIX: Self = Self { width: 51, height: 52 };

    /// The baseline of the first line of a page.
    pub fn top_line(self) -> u16 {
        Point::PAGE_HEIGHT - self.height - u16::from(self != Self::DOT_MATRIX)
    }

    /// The lowest and highest corner of `count` cells whose baseline starts at `at`.
    pub fn cells(self, at: Point, count: u16) -> (Point, Point) {
        let descent = if self == Self::DOT_MATRIX { 0 } else { self.height / 4 };
        let right = self.step(at.x, i32::from(count)).saturating_sub(1);
        (
            Point::new(at.x, at.y.saturating_sub(descent)),
            Point::new(right, at.y + self.height - descent - 2),
        )
    }

    /// The position `count` characters to the right of `x`, or to the left.
    pub fn step(self, x: u16, count: i32) -> u16 {
        let x = match self {
            Self::DOT_MATRIX => {
                ((Point::dot_column(x) + 8 * count) as f32 * Point::DOT.0).round() as i32
            }
            _ => i32::from(x) + count * i32::from(self.width),
        };
        x.clamp(0, 2 * i32::from(Point::PAGE_WIDTH)) as u16
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pen {
    pub ink: Ink,
    /// What erasing leaves.
    pub eraser: Ink,
    pub operation: Operation,
    pub dash: Dash,
    pub fill: Pattern,
    /// A line's width, in ordinary lines. The 4014's defocused beam has 2.
    pub weight: u8,
    pub text: TextSize,
    /// The direction of text, in degrees anticlockwise.
    pub angle: u16,
    /// How far text leans to the right, in degrees.
    pub slant: i8,
    /// How many of a ReGIS page's pixels a dot of a pattern takes, across and down. Along a line, the first.
    pub stretch: (u8, u8),
    /// Those of a ReGIS page's bit planes that it changes.
    pub planes: u8,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            ink: Ink::Foreground,
            eraser: Ink::Paper,
            operation: Operation::Draw,
            dash: Dash::SOLID,
            fill: Pattern::SOLID,
            weight: 1,
            text: TextSize::STANDARD[0],
            angle: 0,
            slant: 0,
            stretch: (1, 1),
            planes: ALL_PLANES,
        }
    }
}

impl Pen {
    /// Whether the colour that it leaves on a ReGIS page depends on the one that was there.
    pub fn works_on_planes(&self) -> bool {
        self.planes != ALL_PLANES || self.operation == Operation::Xor
    }

    /// The pen that wipes an area clean.
    pub fn wiper(self) -> Self {
        Self { operation: Operation::Erase, fill: Pattern::SOLID, ..self }
    }
}
