//! The shell's prompt, which hosts treat in ways of their own when they are resized.

use super::Screen;
use crate::vt::{Effect, Output, ShellReports};
use crate::vt::{Line, Mode, PromptOnResize, Row};

impl Screen {
    pub(super) fn mark(&mut self, text: String) {
        let col = self.cursor.at.col;
        self.line_mut().add_mark(col, text);
    }

    pub(super) fn pass_shell_report(&mut self, kind: ShellReports, body: String) {
        if self.host.shell_reports != Some(kind) {
            return;
        }
        let mut announce = |number, body| self.emit(Output::Effect(Effect::Announce(number, body)));
        match (kind, body.split(';').next().unwrap_or_default()) {
            (ShellReports::VsCode, "A" | "B" | "C" | "D" | "E" | "F" | "G" | "H" | "I") => {
                self.mark(format!("633;{body}"))
            }
            (ShellReports::VsCode, _) => announce(633, body),
            (ShellReports::Iterm2, _) => announce(1337, body),
        }
    }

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
            line.marks
                .iter()
                .filter_map(move |mark| Some((Row(row), mark.text.strip_prefix("133;")?)))
        });
        let (row, mark) = marks.rev().find(|(_, mark)| mark.starts_with(['A', 'C']))?;
        (mark.starts_with('A') && !mark.contains("redraw=0")).then_some(row)
    }
}
