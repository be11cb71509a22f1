//! What we show on our own behalf.

use crate::vt::{Line, Row};

#[derive(Default)]
pub struct Overlay {
    /// A whole screen, shown on the host's alternate one so that the text is left as it is.
    pub cover: Option<Vec<Line>>,
    /// Shown in place of one of the screen's lines.
    pub notice: Option<(Row, Line)>,
    pub mode_line: Option<Line>,
    pub wants_mouse: bool,
}

impl Overlay {
    /// `lines` with the notice in its row.
    pub fn with_notice<'a>(
        &'a self,
        lines: impl Iterator<Item = &'a Line>,
    ) -> impl Iterator<Item = &'a Line> {
        lines.enumerate().map(|(index, line)| match &self.notice {
            Some((row, notice)) if row.0 == index => notice,
            _ => line,
        })
    }
}
