//! The line under the screen that says what is connected, and how.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::widgets::Paragraph;

use super::widgets;
use crate::terminal::Terminal;
use crate::vt::{Line, Mode, Screen};

pub fn draw(terminal: &Terminal, connection: &str, escape_key: &str) -> Line {
    let screen = terminal.screen();
    let flags = [
        (terminal.is_in_tek_mode(), "Tek"),
        (!screen.is_set(Mode::NoLocalEcho), "echo"),
        (screen.is_autoprinting(), "PRN"),
        (screen.is_set(Mode::KeyboardLocked), "keyboard locked"),
    ];
    let (leds, mut parts) = (leds(screen), vec![connection, terminal.emulation().name()]);
    parts.push(&leds);
    parts.extend(flags.into_iter().filter(|&(is_on, _)| is_on).map(|(_, name)| name));
    let (cols, mut line) = (screen.size().cols, [Line::default()]);
    widgets::draw(
        Paragraph::new(widgets::bar(&parts.join("  "), &[format!("{escape_key} menu")], cols))
            .reversed(),
        Rect::new(0, 0, cols as u16, 1),
        &mut line,
    );
    let [line] = line;
    line
}

/// As Kermit shows them: a digit for each that is lit.
pub fn leds(screen: &Screen) -> String {
    let lights: String = screen
        .leds()
        .into_iter()
        .zip('1'..)
        .map(|(is_lit, digit)| if is_lit { digit } else { '.' })
        .collect();
    format!("LEDs {lights}")
}
