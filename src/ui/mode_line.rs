//! The line under the screen that says what is connected, and how.

use unicode_width::UnicodeWidthStr;

use super::widgets;
use crate::terminal::Terminal;
use crate::vt::{Line, Mode, Screen};

/// At the two ends, and on both sides of the state.
const SPACES: usize = 6;
const MIN_NAME_WIDTH: usize = 10;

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
    let (leds, mut parts) = (leds(screen), vec![terminal.emulation().name()]);
    parts.push(&leds);
    parts.extend(states.into_iter().filter(|&(is_on, _)| is_on).map(|(_, name)| name));
    parts.extend(flags.iter().map(String::as_str));
    let (state, hint) = (parts.join("  "), format!("{escape_key} menu"));
    let cols = cols.min(screen.size().cols);
    let room = cols.saturating_sub(state.width() + hint.len() + SPACES).max(MIN_NAME_WIDTH);
    widgets::bar_line(&format!("{}  {state}", shortened(connection, room)), &[hint], cols)
}

/// Keeps the end, where the port or the speed is.
fn shortened(name: &str, room: usize) -> String {
    if name.width() <= room {
        return name.to_owned();
    }
    let mut tails = name.char_indices().map(|(start, _)| &name[start..]);
    format!("...{}", tails.find(|tail| tail.width() + 3 <= room).unwrap_or_default())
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
