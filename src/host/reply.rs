//! The host's answers, read loosely because hosts differ in the details.

use crate::picture::{PixelSize, Rgb};
use crate::vt::{Col, Position, Row};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// DA1, which every host answers and so marks the end of a round of questions.
    Attributes {
        sixel: bool,
        /// It calls itself a VT100, as tmux does.
        is_vt100: bool,
    },
    /// DA2
    Model {
        kind: usize,
        version: usize,
    },
    /// XTVERSION
    Name(String),
    Cursor(Position),
    CellSize(PixelSize),
    TextArea(PixelSize),
    Foreground(Rgb),
    Background(Rgb),
    Palette(usize, Rgb),
    KittyKeyboard,
    SixelRegisters(usize),
    SixelArea(PixelSize),
    KittyGraphics {
        ok: bool,
    },
    /// DECRPM for mode 1016.
    PixelMouse {
        known: bool,
    },
    /// DECRPM for mode 2031, from a host that has it.
    HasThemeReports,
    /// What that mode sends.
    ThemeChanged,
    /// Shaped like a report, so no key, but of no use to us.
    Other,
}

impl Reply {
    /// `body` is what follows `ESC [`. `None` means that it is a key. A cursor report looks like
    /// F3 with a modifier, so it counts only when one is expected.
    pub fn from_control_sequence(body: &[u8], expects_cursor: bool) -> Option<Self> {
        let (&final_byte, params) = body.split_last()?;
        let marker = params.first().copied().filter(|byte| b"<=>?".contains(byte));
        let digits = std::str::from_utf8(&params[usize::from(marker.is_some())..]).ok()?;
        let numbers: Vec<usize> = digits
            .trim_end_matches('$')
            .split(';')
            .map(|number| number.parse().unwrap_or(0))
            .collect();
        Some(match (marker, final_byte, &numbers[..]) {
            (Some(b'?'), b'c', [class, features @ ..]) => {
                Self::Attributes { sixel: features.contains(&4), is_vt100: *class == 1 }
            }
            (Some(b'>'), b'c', &[kind, version, ..]) => Self::Model { kind, version },
            (None, b'R', &[row, col]) if expects_cursor => {
                Self::Cursor(Position { row: Row(row) - 1, col: Col(col) - 1 })
            }
            (None, b't', &[4, height, width]) => Self::TextArea(PixelSize::new(width, height)),
            (None, b't', &[6, height, width]) => Self::CellSize(PixelSize::new(width, height)),
            (Some(b'?'), b'S', &[1, 0, registers]) => Self::SixelRegisters(registers),
            (Some(b'?'), b'S', &[2, 0, width, height]) => {
                Self::SixelArea(PixelSize::new(width, height))
            }
            (Some(b'?'), b'u', _) => Self::KittyKeyboard,
            (Some(b'?'), b'y', &[1016, state]) => {
                Self::PixelMouse { known: matches!(state, 1 | 2) }
            }
            (Some(b'?'), b'y', &[2031, 1 | 2]) => Self::HasThemeReports,
            (Some(b'?'), b'n', &[997, _]) => Self::ThemeChanged,
            (Some(b'?' | b'>' | b'='), ..) | (None, b't' | b'n', _) => Self::Other,
            (None, b'y', _) if params.ends_with(b"$") => Self::Other,
            _ => return None,
        })
    }

    /// `string` is what lies between ESC and the terminator, introducer included.
    pub fn from_string(string: &[u8]) -> Self {
        let text = String::from_utf8_lossy(string);
        let color = |prefix: &str| Rgb::from_x11(text.strip_prefix(prefix)?);
        if let Some(name) = text.strip_prefix("P>|") {
            Self::Name(name.chars().filter(|c| !c.is_control()).collect())
        } else if let Some((index, color)) =
            text.strip_prefix("]4;").and_then(|rest| rest.split_once(';'))
        {
            index
                .parse()
                .ok()
                .zip(Rgb::from_x11(color))
                .map_or(Self::Other, |(index, color)| Self::Palette(index, color))
        } else if let Some(numbers) = text.strip_prefix("]1337;ReportCellSize=") {
            cell_in_points(numbers).map_or(Self::Other, Self::CellSize)
        } else if text.starts_with("_G") {
            Self::KittyGraphics { ok: text.ends_with("OK") }
        } else {
            color("]10;")
                .map(Self::Foreground)
                .or(color("]11;").map(Self::Background))
                .unwrap_or(Self::Other)
        }
    }
}

/// The height and the width, and then perhaps the pixels to a point.
fn cell_in_points(numbers: &str) -> Option<PixelSize> {
    let mut numbers = numbers.split(';').flat_map(str::parse::<f32>);
    let (height, width, scale) = (numbers.next()?, numbers.next()?, numbers.next().unwrap_or(1.0));
    let pixels = |points: f32| (points * scale).round() as usize;
    Some(PixelSize::new(pixels(width), pixels(height)))
}
