//! The shell's prompt, which hosts treat in ways of their own when they are resized.

use super::Screen;
use crate::vt::{Line, Mode, PromptOnResize, Row};

impl Screen {
    pub fn rewraps_prompts(&self) -> bool {
        use PromptOnResize::{Rewrapped, RewrappedAboveCursor};
        matches!(self.host.prompt_on_resize, Rewrapped | RewrappedAboveCursor)
    }

    /// The row of the main screen from which the host may have wiped a prompt in a resize.
    pub fn wiped_prompt(&self) -> Option<Row> {
        self.marked_prompt().filter(|_| self.host.prompt_on_resize == PromptOnResize::WipedIfMarked)
    }

    /// The row of the main screen from which a resize leaves each row a row.
    pub(super) fn first_unwrapped_row(&self) -> Option<Row> {
        let (lines, cursor) = self.main();
        let above: Vec<_> = lines.take(cursor.row.0).collect();
        let start = cursor.row - above.iter().rev().take_while(|line| line.wrapped).count();
        match self.host.prompt_on_resize {
            PromptOnResize::Rewrapped => None,
            PromptOnResize::RewrappedAboveCursor => Some(start).filter(|&row| row == cursor.row),
            PromptOnResize::WipedIfMarked => self.marked_prompt(),
            PromptOnResize::Kept => {
                // Line editors ask for this while they read.
                let is_editing = self.is_set(Mode::BracketedPaste) && !self.is_alternate();
                self.marked_prompt().or(is_editing.then_some(start))
            }
        }
    }

    /// The start of a prompt that no output has followed, and that its shell will draw again.
    fn marked_prompt(&self) -> Option<Row> {
        let (lines, cursor) = self.main();
        let lines: Vec<&Line> = lines.take(cursor.row.0 + 1).collect();
        let marks = lines.iter().enumerate().flat_map(|(row, line)| {
            line.marks.iter().map(move |mark| (Row(row), mark.text.as_str()))
        });
        let (row, mark) = marks.rev().find(|(_, mark)| mark.starts_with(['A', 'C']))?;
        (mark.starts_with('A') && !mark.contains("redraw=0")).then_some(row)
    }
}
