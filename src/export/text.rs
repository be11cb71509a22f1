//! The text screen as plain text.

use crate::vt::Screen;

/// A line for each row and one for the status line if it shows, without trailing blanks.
pub fn screen_text(screen: &Screen) -> String {
    let row = |line: &crate::vt::Line| {
        line.text(screen.symbols()).trim_end_matches(' ').to_owned() + "\n"
    };
    screen.canvas_lines().into_iter().chain(&screen.status_line()).map(row).collect()
}
