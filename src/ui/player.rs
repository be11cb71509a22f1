//! The player's keys, its status bar, and the screen above that.

use std::time::Duration;

use super::dialogs::{Dialog, DialogArea, Outcome, Panel};
use super::viewer::Viewer;
use super::widgets;
use crate::host::{Key, Keystroke};
use crate::terminal::{Emulation, Terminal};
use crate::vt::{Line, Size};

const KEYS: [(&str, &str); 11] = [
    ("Space, Enter", "Pause or play"),
    ("Backspace", "Play backward"),
    ("Left, Right", "Seek"),
    ("Up, Down", "One step back or on"),
    ("Home, End, 0-9", "Go to the start, the end or a tenth"),
    ("[ ] /", "Slower, faster, normal speed"),
    ("PgUp, PgDn", "Previous and next file"),
    ("Tab", "Status bar on or off"),
    ("`", "Other status: counts, last bytes"),
    ("i", "About the file, with its SAUCE"),
    ("q, Esc", "Quit"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Forward,
    Paused,
    Backward,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Or pause, if it is playing.
    Play(Motion),
    Step {
        forward: bool,
    },
    Leap {
        forward: bool,
    },
    Jump {
        tenths: u8,
    },
    /// By so many steps, or back to normal.
    Speed(Option<i32>),
    File {
        forward: bool,
    },
}

pub enum Wish {
    Nothing,
    Control(Control),
    Suspend,
    Quit,
}

/// The state of the player. Each pair is a place and the whole that it is in.
pub struct Playback<'a> {
    pub terminal: &'a Terminal,
    pub name: &'a str,
    pub place: (usize, usize),
    pub motion: Motion,
    pub speed: f64,
    /// `None` for a recording at its own pace.
    pub baud: Option<u32>,
    pub time: (Duration, Duration),
    pub bytes: (usize, usize),
    pub indexed: Option<usize>,
    pub recent: &'a [u8],
    pub facts: &'a [(&'static str, String)],
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Topic {
    #[default]
    Position,
    Counts,
    LastBytes,
    LastBytesInHex,
}

#[derive(Default)]
pub struct PlayerView {
    hides_bar: bool,
    topic: Topic,
    panel: Option<Panel>,
    viewer: Viewer,
    /// For those that the screen is shared with, who get another size.
    shared_viewer: Viewer,
}

impl PlayerView {
    pub fn key(&mut self, stroke: Keystroke, playback: &Playback) -> Wish {
        if let Some(panel) = &mut self.panel {
            let is_open = matches!(panel.key(stroke, playback.terminal), Outcome::Open);
            self.panel.take_if(|_| !is_open);
            return Wish::Nothing;
        }
        Wish::Control(match stroke.key {
            Key::ENTER | Key::Char(' ') => Control::Play(Motion::Forward),
            Key::Char('\x7f' | '\x08') => Control::Play(Motion::Backward),
            Key::Up | Key::Char(',') => Control::Step { forward: false },
            Key::Down | Key::Char('.') => Control::Step { forward: true },
            key @ (Key::Left | Key::Right) => Control::Leap { forward: key == Key::Right },
            Key::Home => Control::Jump { tenths: 0 },
            Key::End => Control::Jump { tenths: 10 },
            Key::Char(digit @ '0'..='9') => Control::Jump { tenths: digit as u8 - b'0' },
            Key::Char(']' | '+' | '=') => Control::Speed(Some(1)),
            Key::Char('[' | '-' | '_') => Control::Speed(Some(-1)),
            Key::Char('/') => Control::Speed(None),
            Key::PageUp | Key::Char('p') => Control::File { forward: false },
            Key::PageDown | Key::Char('n') => Control::File { forward: true },
            Key::ESCAPE | Key::INTERRUPT | Key::Char('q') => return Wish::Quit,
            Key::Char('\x1a') => return Wish::Suspend,
            key => {
                self.change_view(key, playback);
                return Wish::Nothing;
            }
        })
    }

    /// The host's whole screen.
    pub fn draw(
        &mut self,
        playback: &Playback,
        size: Size,
        message: Option<&str>,
        is_ascii: bool,
    ) -> Vec<Line> {
        let has_bar = (!self.hides_bar || message.is_some()) && size.rows > 1;
        let mut lines = stage(
            &mut self.viewer,
            playback,
            Size::new(size.cols, size.rows - usize::from(has_bar)),
        );
        if has_bar {
            let hints = ["i info", "Space pause", "q quit", "? keys"].map(String::from);
            let (text, hints) = match (message, self.topic) {
                (Some(message), _) => (message.to_owned(), &hints[..0]),
                (None, Topic::Position) => (self.status(playback, size.cols), &hints[..]),
                (None, _) => (self.status(playback, size.cols), &hints[..0]),
            };
            lines.push(widgets::bar_line(&text, hints, size.cols));
        }
        let Some(panel) = &mut self.panel else { return lines };
        let mut area = DialogArea {
            lines: widgets::fitted(lines.into_iter(), size),
            size,
            escape_key: "",
            is_ascii,
        };
        panel.draw(&mut area, playback.terminal);
        area.lines
    }

    pub fn stage_for_spectators(&mut self, playback: &Playback, size: Size) -> Vec<Line> {
        stage(&mut self.shared_viewer, playback, size)
    }

    fn change_view(&mut self, key: Key, playback: &Playback) {
        match key {
            Key::Char('\t') => self.hides_bar ^= true,
            Key::Char('`' | '~') => {
                let next =
                    [Topic::Counts, Topic::LastBytes, Topic::LastBytesInHex, Topic::Position];
                self.topic = next[self.topic as usize];
                self.hides_bar = false;
            }
            Key::Char('i') => {
                self.panel = Some(Panel::new("About", playback.facts.iter().cloned()))
            }
            Key::Char('?' | 'h' | '\x1d') | Key::Function(1) => {
                self.panel = Some(Panel::new("Keys", KEYS))
            }
            _ => {}
        }
    }

    fn status(&self, playback: &Playback, cols: usize) -> String {
        let Playback {
            time: (time, length),
            bytes: (position, end),
            place: (number, files),
            speed,
            ..
        } = *playback;
        let motion = match playback.motion {
            Motion::Forward => "playing",
            Motion::Backward => "backward",
            Motion::Paused if position == end => "end",
            Motion::Paused => "paused",
        };
        let tally = playback.terminal.screen().tally();
        let last_bytes = |spell: fn(&u8) -> String| {
            let (start, text) = (
                format!("{position}/{end}  "),
                playback.recent.iter().map(spell).collect::<String>(),
            );
            start.clone() + &text[text.len().saturating_sub(cols.saturating_sub(start.len() + 2))..]
        };
        match self.topic {
            Topic::Position => {
                let pace = match playback.baud {
                    Some(baud) => format!("{:.0} baud", f64::from(baud) * speed),
                    None if speed < 1.0 => format!("x1/{:.0}", speed.recip()),
                    None => format!("x{speed:.0}"),
                };
                let place = if files > 1 { format!("{number}/{files} ") } else { String::new() };
                let indexing = playback
                    .indexed
                    .map(|indexed| format!("  indexing {}%", 100 * indexed / end.max(1)))
                    .unwrap_or_default();
                let name = playback.name.rsplit('/').next().unwrap_or_default();
                format!(
                    "{motion:8} {}/{}  {pace}  {place}{name}{indexing}",
                    clock(time),
                    clock(length)
                )
            }
            Topic::Counts => format!(
                "{position}/{end} bytes  overwritten {}/{}  inserts and deletes {}  scrolls {}",
                tally.overwritten, tally.written, tally.inserts_and_deletes, tally.scrolls
            ),
            Topic::LastBytes => last_bytes(|&byte| {
                if byte.is_ascii_graphic() {
                    char::from(byte).into()
                } else {
                    format!("<{byte:02X}>")
                }
            }),
            Topic::LastBytesInHex => last_bytes(|byte| format!(" {byte:02X}")),
        }
    }
}

/// A plot file has the whole room for its page. Anything else shows its text screen, or the
/// part around the cursor.
fn stage(viewer: &mut Viewer, playback: &Playback, room: Size) -> Vec<Line> {
    let (terminal, screen) = (playback.terminal, playback.terminal.screen());
    let has_page = terminal.pages().last_drawn_id().is_some();
    if playback.baud.is_some()
        && (terminal.is_in_tek_mode() || has_page && screen.print_count() == 0)
    {
        let mut lines = viewer.draw(terminal, Size::new(room.cols, room.rows + 1), None, "");
        lines.resize(room.rows, Line::default());
        return lines;
    }
    let crop = |line: &Line| {
        let mut line = match terminal.emulation() {
            Emulation::Ansi => line.on_dos_black(screen.size().cols),
            _ => line.clone(),
        };
        line.truncate(room.cols);
        line
    };
    let top = (screen.cursor().row.0 + 1).saturating_sub(room.rows);
    screen
        .lines()
        .skip(top)
        .map(crop)
        .chain(std::iter::repeat_with(Line::default))
        .take(room.rows)
        .collect()
}

fn clock(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..3600 => format!("{}:{:02}", seconds / 60, seconds % 60),
        seconds => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
    }
}
