//! The line under the screen that says what is connected, and how.

use super::widgets;
use crate::terminal::Terminal;
use crate::vt::{Line, Mode, Screen};

/// `flags` are what the session is doing besides, such as logging.
pub fn draw(
    terminal: &Terminal,
    connection: &str,
    flags: &[String],
    escape_key: &str,
    cols: usize,
) -> Line {
    let screen = terminal.screen();
    let states = [
        (terminal.is_in_tek_mode(), "Tek"),
        (!screen.is_set(Mode::NoLocalEcho), "echo"),
        (screen.is_autoprinting(), "PRN"),
        (screen.is_set(Mode::KeyboardLocked), "keyboard locked"),
    ];
    let (leds, mut parts) = (leds(screen), vec![connection, terminal.emulation().name()]);
    parts.push(&leds);
    parts.extend(states.into_iter().filter(|&(is_on, _)| is_on).map(|(_, name)| name));
    parts.extend(flags.iter().map(String::as_str));
    widgets::bar_line(
        &parts.join("  "),
        &[format!("{escape_key} menu")],
        cols.min(screen.size().cols),
    )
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
