//! Answers to the child's questions. They claim only what works, and none of them repeats text
//! that the child supplied.

use super::Screen;
use super::keyboard::from_hex;
use crate::ascii::ESC;
use crate::picture::Point;
use crate::vt::ColorQuestion;
use crate::vt::charset::Charset;
use crate::vt::command::Query;
use crate::vt::modes::{ALWAYS_RESET_ANSI, ModeNumber, State};
use crate::vt::{LineFormat, Mode, Model, Position};

/// In terminfo's terms: an underline's style, and its colour.
pub const UNDERLINE_CAPABILITIES: [(&str, &str); 2] = [
    ("Smulx", "\x1b[4:%p1%dm"),
    ("Setulc", "\x1b[58:2::%p1%{65536}%/%d:%p1%{256}%/%{255}%&%d:%p1%{255}%&%dm"),
];

/// The terminfo capabilities that programs ask for by XTGETTCAP, and whose absence they act on.
const CAPABILITIES: [(&str, &str); 9] = [
    ("TN", "xterm-256color"),
    ("name", "xterm-256color"),
    ("Co", "256"),
    ("colors", "256"),
    ("RGB", "8/8/8"),
    ("Tc", ""),
    UNDERLINE_CAPABILITIES[0],
    UNDERLINE_CAPABILITIES[1],
    ("Ms", "\x1b]52;%p1%s;%p2%s\x07"),
];

impl Screen {
    pub(super) fn answer(&mut self, query: Query) {
        let answer = match query {
            Query::Answerback => {
                return self.reply(self.setup.answerback.clone().as_bytes());
            }
            Query::PrimaryAttributes => Some(self.primary_attributes()),
            Query::SecondaryAttributes => Some(format!("\x1b[>{};10;0c", self.model_number())),
            Query::UnitId => Some("\x1bP!|00000000\x1b\\".to_owned()),
            Query::Version => {
                // Some programs look for these words in the name, and ask nothing else.
                let hint = if self.setup.has_images() { ",kitty-graphics,parcels" } else { "" };
                Some(format!("\x1bP>|tekwrap({}{hint})\x1b\\", env!("CARGO_PKG_VERSION")))
            }
            Query::Status => Some("\x1b[0n".to_owned()),
            Query::CursorPosition => Some(self.cursor_report()),
            Query::Device { selector: 996, .. } => {
                return self.ask_about_color(ColorQuestion::LightOrDark);
            }
            Query::Device { selector, id } => self.device_status(selector, id),
            Query::Parameters(solicited) => Some(parameter_report(solicited, self.setup.line)),
            Query::Mode(number) => self.mode_report(number),
            Query::Window(selector) => self.window_report(selector),
            Query::Checksum { page, id, corners } => Some(format!(
                "\x1bP{id}!~{:04X}\x1b\\",
                self.on_page(page, |screen| screen.checksum(corners))
            )),
            Query::Setting(name) => Some(
                self.setting(name)
                    .map_or("\x1bP0$r\x1b\\".to_owned(), |value| format!("\x1bP1$r{value}\x1b\\")),
            ),
            Query::CursorState => Some(format!("\x1bP1$u{}\x1b\\", self.cursor_state())),
            Query::TabStops => Some(format!("\x1bP2$u{}\x1b\\", self.tab_stop_state())),
            Query::TerminalState => Some(format!("\x1bP1$s{}\x1b\\", self.terminal_state())),
            Query::PreferredCharset => Some(format!(
                "\x1bP{}!u{}\x1b\\",
                u8::from(self.preferred_charset == Charset::Latin1),
                self.preferred_charset.name()
            )),
            Query::DisplayedExtent => Some(format!(
                "\x1b[{};{};1;1;{}\"w",
                self.size.rows,
                self.size.cols,
                self.pages.displayed + 1
            )),
            Query::Capabilities(names) => {
                Some(names.split(|&byte| byte == b';').take(64).map(capability).collect())
            }
            Query::KeyboardFlags => {
                self.host.has_kitty_keyboard.then(|| format!("\x1b[?{}u", self.keyboard_flags()))
            }
            Query::ModifyOtherKeys => Some(format!("\x1b[>4;{}m", self.keyboard.modify_other_keys)),
            // These are about Sixel, which the terminal around this screen handles.
            Query::Graphics { .. } | Query::ColorTable => None,
        };
        self.send(&answer.unwrap_or_default());
    }

    /// Sends an answer, with 8-bit controls if the child asked for those.
    pub fn send(&mut self, answer: &str) {
        self.reply(&self.encoded(answer.as_bytes()));
    }

    pub(super) fn encoded(&self, mut bytes: &[u8]) -> Vec<u8> {
        let mut encoded = Vec::with_capacity(bytes.len());
        loop {
            let (byte, length) = match *bytes {
                [] => return encoded,
                [ESC, letter @ b'@'..=b'_', ..]
                    if self.sends_8_bit_controls && self.is_set(Mode::AnsiSyntax) =>
                {
                    (letter + 0x40, 2)
                }
                [byte, ..] => (byte, 1),
            };
            encoded.push(byte);
            bytes = &bytes[length..];
        }
    }

    fn primary_attributes(&self) -> String {
        let model = self.setup.model;
        match model {
            Model::H19 if !self.is_set(Mode::AnsiSyntax) => return "\x1b/K".to_owned(),
            _ if !self.is_set(Mode::AnsiSyntax) => return "\x1b/Z".to_owned(),
            Model::Vt52 | Model::Vt100 | Model::H19 | Model::Dos => return "\x1b[?1;2c".to_owned(),
            Model::Vt102 => return "\x1b[?6c".to_owned(),
            _ => {}
        }
        let features = [
            (1, true),                                     // 132 columns
            (2, self.setup.has_printer),                   // printer port
            (3, model.has_regis()),                        // ReGIS
            (4, true),                                     // Sixel
            (6, true),                                     // selective erase
            (7, model.has_soft_fonts()),                   // soft fonts
            (8, self.allows_user_keys()),                  // user-defined keys
            (9, true),                                     // national character sets
            (15, model.level() >= 3),                      // technical character set
            (17, model.level() >= 4),                      // terminal state reports
            (21, model.level() >= 4),                      // left and right margins
            (22, true),                                    // colour
            (28, model.level() >= 4 || model.is_modern()), // rectangles
            (29, model.level() >= 4),                      // locator
        ];
        let list: String = features
            .iter()
            .filter(|(_, has)| *has)
            .map(|(feature, _)| format!(";{feature}"))
            .collect();
        format!("\x1b[?{}{list}c", 60 + model.level())
    }

    fn model_number(&self) -> u8 {
        match self.setup.model {
            Model::Vt52 | Model::Vt100 | Model::Vt102 | Model::H19 | Model::Dos => 0,
            Model::Vt220 => 1,
            Model::Vt340 => 19,
            Model::Vt320 | Model::Kermit => 24,
            Model::Vt420 => 41,
            Model::Vt520 => 64,
        }
    }

    /// The row and column from one, and in origin mode from the margins.
    pub(super) fn reported_position(&self) -> (usize, usize) {
        let (Position { row, col }, origin) = (self.cursor.at, self.addressable());
        match self.status_cursor() {
            Some(col) => (self.size.rows + 1, col.0 + 1),
            None => ((row - origin.top.0).0 + 1, (col - origin.left.0).0 + 1),
        }
    }

    fn cursor_report(&self) -> String {
        let (row, col) = self.reported_position();
        let coordinate = |value: usize| char::from(value.min(95) as u8 + 31);
        if self.is_set(Mode::AnsiSyntax) {
            format!("\x1b[{row};{col}R")
        } else {
            format!("\x1bY{}{}", coordinate(row), coordinate(col))
        }
    }

    /// `CSI ? selector n`.
    fn device_status(&self, selector: u32, id: u32) -> Option<String> {
        let ((row, col), level) = (self.reported_position(), self.setup.model.level());
        let status = match selector {
            6 if level >= 4 || self.pages.with_cursor > 0 => {
                return Some(format!("\x1b[?{row};{col};{}R", self.pages.with_cursor + 1));
            }
            6 => return Some(format!("\x1b[?{row};{col}R")),
            15 => {
                if self.setup.has_printer {
                    "10"
                } else {
                    "13"
                }
            }
            25 => {
                if self.allows_user_keys() {
                    "20"
                } else {
                    "21"
                }
            }
            // A North American keyboard; then that it is ready; then its type.
            26 => ["27;1", "27;1;0", "27;1;0;0"][usize::from(level.clamp(2, 4)) - 2],
            // The locator is a mouse. There is no room for macros, no line error and no second session.
            53 | 55 => "50",
            56 => "57;1",
            62 => return Some("\x1b[0*{".to_owned()),
            63 => return Some(format!("\x1bP{id}!~0000\x1b\\")),
            75 => "70",
            85 => "83",
            256 if self.setup.model == Model::Kermit => return Some(Self::graphics_size_report()),

            _ => return None,
        };
        Some(format!("\x1b[?{status}n"))
    }

    /// Kermit's answer to `CSI ? 256 n`: the dots and colours of its graphics screen.
    pub fn graphics_size_report() -> String {
        format!("\x1b[?256;{};{};16n", Point::DOTS.height, Point::DOTS.width)
    }

    fn mode_report(&self, number: ModeNumber) -> Option<String> {
        let (marker, value) = match number {
            ModeNumber::Ansi(value) => ("", value),
            ModeNumber::Dec(value) => ("?", value),
        };
        let state = match Mode::from_number(number).filter(|&mode| self.has_mode(mode)) {
            Some(mode) if mode.is_fixed() => mode.initial() as u8,
            Some(mode) => (if self.is_set(mode) { State::Set } else { State::Reset }) as u8,
            None if marker.is_empty() && ALWAYS_RESET_ANSI.contains(&value) => {
                State::AlwaysReset as u8
            }
            None => 0,
        };
        (self.level >= 3).then(|| format!("\x1b[{marker}{value};{state}$y"))
    }

    /// The title is not among these: the child could have it typed back as input.
    fn window_report(&self, selector: u32) -> Option<String> {
        let (size, cell) = (self.size, self.cell_size);
        let (height, width) = match selector {
            11 => return Some("\x1b[1t".to_owned()),
            13 => (0, 0),
            14 | 15 => (size.rows * cell.height, size.cols * cell.width),
            16 => (cell.height, cell.width),
            18 | 19 => (size.rows, size.cols),
            _ => return None,
        };
        Some(format!("\x1b[{};{height};{width}t", selector - 10))
    }
}

/// DECREPTPARM. A speed that has no code is reported as the next below it.
fn parameter_report(solicited: u32, line: LineFormat) -> String {
    const SPEEDS: [u32; 17] = [
        50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2000, 2400, 3600, 4800, 9600, 19200,
        38400,
    ];
    let speed = 8 * SPEEDS.iter().rposition(|&speed| speed <= line.baud).unwrap_or(0);
    let parity = 1 + "NSMOE".find(line.parity).unwrap_or(0);
    let bits = if line.data_bits == 8 { 1 } else { 2 };
    format!("\x1b[{};{parity};{bits};{speed};{speed};1;0x", 2 + solicited)
}

/// The name is answered from our own table, so an unknown one is not echoed.
fn capability(hex_name: &[u8]) -> String {
    let hex = |text: &str| text.bytes().map(|byte| format!("{byte:02X}")).collect::<String>();
    match CAPABILITIES
        .iter()
        .find(|(name, _)| from_hex(hex_name).is_some_and(|asked| asked == name.as_bytes()))
    {
        Some((name, "")) => format!("\x1bP1+r{}\x1b\\", hex(name)),
        Some((name, value)) => format!("\x1bP1+r{}={}\x1b\\", hex(name), hex(value)),
        None => "\x1bP0+r\x1b\\".to_owned(),
    }
}
