//! TextPaint's characters of many cells. Each cell is written by itself, and shows one part.

/// Which of a character's cells, along one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Share {
    pub index: u8,
    pub count: u8,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
    const MAX_COUNT: u8 = 32;

    /// The shares of each count are numbered in turn.
    pub fn from_number(number: u32) -> Option<Self> {
        let mut all = (1..=Self::MAX_COUNT)
            .flat_map(|count| (0..count).map(move |index| Self { index, count }));
        all.nth(number as usize)
    }

    pub fn number(self) -> u32 {
        (0..u32::from(self.count)).sum::<u32>() + u32::from(self.index)
    }

    pub fn next(self) -> Self {
        Self { index: (self.index + 1) % self.count, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub character: char,
    pub across: Share,
    pub down: Share,
}

impl Part {
    /// Where nothing can be drawn large, one cell has the character. What fills a cell fills all.
    pub fn stand_in(self) -> char {
        let [is_middle_column, is_middle_row] =
            [self.across, self.down].map(|share| share.index == (share.count - 1) / 2);
        let shows = match self.character {
            '█' | '░' | '▒' | '▓' => true,
            '─' | '═' => is_middle_row,
            '│' | '║' => is_middle_column,
            _ => is_middle_column && is_middle_row,
        };
        if shows { self.character } else { ' ' }
    }
}
