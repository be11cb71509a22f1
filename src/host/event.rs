//! Keys and mouse reports decoded, for when they are meant for us and not for the child.

use crate::ascii::ESC;
use crate::picture::PixelSize;
use crate::terminal::Button;
use crate::vt::DecKey;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// Control characters too: Enter is `\r`.
    Char(char),
    Up,
    Down,
    Right,
    Left,
    PageUp,
    PageDown,
    Home,
    End,
    Insert,
    Delete,
    Function(u8),
    /// By the character on it, where the host tells it from the main keys.
    Keypad(u8),
    Other,
}

impl Key {
    pub const ENTER: Self = Self::Char('\r');
    pub const ESCAPE: Self = Self::Char('\x1b');
    pub const INTERRUPT: Self = Self::Char('\x03');
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keystroke {
    pub key: Key,
    pub shift: bool,
    pub alt: bool,
    pub control: bool,
}

impl Keystroke {
    /// The same whether the host sends it plainly, by modifyOtherKeys or by the kitty protocol.
    /// `None` for the release of a key, and for a modifier by itself.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let [ESC, introducer @ (b'[' | b'O'), params @ .., final_byte] = bytes else {
            let mut characters = std::str::from_utf8(bytes).unwrap_or_default().chars();
            let key = characters
                .next()
                .filter(|_| characters.next().is_none())
                .map_or(Key::Other, Key::Char);
            return Some(Self { key, shift: false, alt: false, control: false });
        };
        let fields: Vec<Vec<u32>> = String::from_utf8_lossy(params)
            .split(';')
            .map(|field| field.split(':').map(|number| number.parse().unwrap_or(0)).collect())
            .collect();
        let number = |field: usize, part: usize| {
            fields.get(field).and_then(|parts| parts.get(part)).copied().unwrap_or(0)
        };
        let modifiers = number(1, 0).saturating_sub(1);
        let (shift, alt, control) = (modifiers & 1 != 0, modifiers & 2 != 0, modifiers & 4 != 0);
        let character = |code: u32| match char::from_u32(code) {
            Some(character) if control && character.is_ascii() => {
                Key::Char(with_control(character))
            }
            Some(character) if !control && !('\u{e000}'..'\u{f900}').contains(&character) => {
                Key::Char(if shift { character.to_ascii_uppercase() } else { character })
            }
            _ => Key::Other,
        };
        let key = match (final_byte, number(0, 0)) {
            _ if number(1, 1) == 3 => return None,
            (b'M' | b'j'..=b'y', _) if *introducer == b'O' => Key::Keypad(final_byte - 0x40),
            (b'u', 57358..=57360 | 57441..=57454) => return None,
            (b'A'..=b'D', _) => {
                [Key::Up, Key::Down, Key::Right, Key::Left][usize::from(final_byte - b'A')]
            }
            // rxvt's shifted arrows.
            (b'a'..=b'd', 0) => {
                return Self::parse(&[
                    ESC,
                    b'[',
                    b'1',
                    b';',
                    b'2',
                    final_byte.to_ascii_uppercase(),
                ]);
            }
            (b'H', _) | (b'~', 7) => Key::Home,
            (b'F', _) | (b'~', 8) => Key::End,
            (b'E', _) => Key::Keypad(b'5'),
            (b'P'..=b'S', _) => Key::Function(final_byte - b'O'),
            (b'~', code @ 1..=6) => {
                [Key::Home, Key::Insert, Key::Delete, Key::End, Key::PageUp, Key::PageDown]
                    [code as usize - 1]
            }
            (b'~', 27) => character(number(2, 0)),
            (b'~', code) => DecKey::function_number(code).map_or(Key::Other, Key::Function),
            (b'u', code @ 57376..=57383) => Key::Function((code - 57363) as u8),
            // With Num Lock on, and then with it off.
            (b'u', code @ 57399..=57427) => {
                Key::Keypad(b"0123456789./*-+\r=,468293710.5"[code as usize - 57399])
            }
            // On another layout, Ctrl goes by the Latin letter in the key's place.
            (b'u', 0x80..) if control && number(0, 2) != 0 => character(number(0, 2)),
            (b'u', code) => character(
                [number(2, 0), if shift { number(0, 1) } else { 0 }]
                    .into_iter()
                    .find(|&text| text != 0)
                    .unwrap_or(code),
            ),
            _ => Key::Other,
        };
        Some(Self { key, shift, alt, control })
    }

    /// With a key of the keypad taken as the character on it.
    pub fn without_keypad(self) -> Self {
        if let Key::Keypad(character) = self.key {
            Self { key: Key::Char(character.into()), ..self }
        } else {
            self
        }
    }
}

/// What Ctrl makes of a key in xterm.
fn with_control(character: char) -> char {
    match character {
        ' ' | '@'..='~' => char::from(character as u8 & 0x1f),
        '2' => '\0',
        '3'..='7' => char::from(character as u8 - b'3' + ESC),
        '/' | '-' => '\x1f',
        '8' | '?' => '\x7f',
        '\x7f' => '\x08',
        _ => character,
    }
}

/// The text of a key of the kitty protocol, if an input method has made it more than a character.
pub fn composed_text(bytes: &[u8]) -> Option<String> {
    let fields = std::str::from_utf8(bytes).ok()?.strip_prefix("\x1b[")?.strip_suffix('u')?;
    let codes = fields.split(';').nth(2).filter(|codes| codes.contains(':'))?;
    codes.split(':').map(|code| char::from_u32(code.parse().ok()?)).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Press(Button),
    Release,
    Drag,
    Hover,
    WheelUp,
    WheelDown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mouse {
    pub action: MouseAction,
    pub shift: bool,
    /// Columns and rows from the top left corner of the screen, with their fractions.
    pub at: (f32, f32),
}

impl Mouse {
    /// An SGR report, whose position is in cells or, given their size, in pixels.
    pub fn parse(bytes: &[u8], pixels_per_cell: Option<PixelSize>) -> Option<Self> {
        let (&final_byte, params) = bytes.strip_prefix(b"\x1b[<")?.split_last()?;
        let mut numbers =
            std::str::from_utf8(params).ok()?.split(';').map(|number| number.parse::<i32>().ok());
        let (code, x, y) = (numbers.next()??, numbers.next()?? as f32, numbers.next()?? as f32);
        // Shift, Alt and Control are bits 2 to 4.
        let action = match code & !0b11100 {
            _ if final_byte == b'm' => MouseAction::Release,
            button @ 0..=2 => {
                MouseAction::Press([Button::Left, Button::Middle, Button::Right][button as usize])
            }
            32..=34 => MouseAction::Drag,
            35 => MouseAction::Hover,
            64 => MouseAction::WheelUp,
            65 => MouseAction::WheelDown,
            _ => return None,
        };
        // Hosts count pixels from zero or from one; this is within half a pixel of either.
        let at = pixels_per_cell
            .map_or((x - 0.5, y - 0.5), |cell| (x / cell.width as f32, y / cell.height as f32));
        Some(Self { action, shift: code & 4 != 0, at })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(bytes: &str) -> Option<(Key, bool)> {
        Keystroke::parse(bytes.as_bytes()).map(|stroke| (stroke.key, stroke.shift))
    }

    #[test]
    fn control_bracket_is_the_same_key_under_every_protocol() {
        for bytes in ["\x1d", "\x1b[93;5u", "\x1b[93;69:1u", "\x1b[27;5;93~"] {
            assert_eq!(key(bytes), Some((Key::Char('\x1d'), false)), "{bytes:?}");
        }
        assert_eq!(key("\x1b[93;5:3u"), None);
    }

    #[test]
    fn arrows_are_known_in_both_modes_and_with_shift() {
        assert_eq!([key("\x1b[A"), key("\x1bOA")], [Some((Key::Up, false)); 2]);
        assert_eq!([key("\x1b[1;2D"), key("\x1b[d")], [Some((Key::Left, true)); 2]);
    }

    #[test]
    fn a_mouse_report_gives_a_cells_middle_or_the_exact_pixel() {
        let click =
            Mouse { action: MouseAction::Press(Button::Right), shift: true, at: (24.5, 9.5) };
        assert_eq!(Mouse::parse(b"\x1b[<6;25;10M", None), Some(click));
        assert_eq!(
            Mouse::parse(b"\x1b[<6;25;10M", Some(PixelSize::new(10, 20))),
            Some(Mouse { at: (2.5, 0.5), ..click })
        );
    }
}
