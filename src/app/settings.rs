//! Everything that the user can choose, by name. Flags and `--set` both go through one table.

use super::printer::Destination;
use crate::ascii::{BS, GS};
use crate::host::{ColorDepth, Graphics, Preferences};
use crate::picture::{Ink, Rgb, Theme};
use crate::tek::HighBit;
use crate::terminal::{Config, Emulation, Terminator, View};
use crate::vt::{Encoding, Layout, Setup, Size};

pub type Choices<T> = &'static [(&'static str, T)];

pub const GRAPHICS: Choices<Option<Graphics>> = &[
    ("auto", None),
    ("kitty", Some(Graphics::Kitty)),
    ("sixel", Some(Graphics::Sixel)),
    ("iterm2", Some(Graphics::Iterm2)),
    ("braille", Some(Graphics::Braille)),
    ("blocks", Some(Graphics::Blocks)),
    ("ascii", Some(Graphics::Ascii)),
];
pub const VIEWS: Choices<View> = &[("inline", View::Inline), ("full", View::Full)];
pub const THEMES: Choices<Option<Theme>> = &[
    ("auto", None),
    ("light", Some(Theme::LIGHT)),
    ("dark", Some(Theme::DARK)),
    ("green", Some(Theme::GREEN)),
];
const SWITCH: Choices<bool> = &[("on", true), ("off", false), ("true", true), ("false", false)];
const DEPTHS: Choices<Option<ColorDepth>> = &[
    ("auto", None),
    ("true", Some(ColorDepth::Direct)),
    ("256", Some(ColorDepth::Indexed)),
    ("16", Some(ColorDepth::Sixteen)),
    ("8", Some(ColorDepth::Eight)),
    ("none", Some(ColorDepth::None)),
];
const ENCODINGS: Choices<Encoding> = &[
    ("utf-8", Encoding::Utf8),
    ("latin-1", Encoding::Latin1),
    ("dec-mcs", Encoding::DecMultinational),
];
const LAYOUTS: Choices<Option<Layout>> =
    &[("auto", None), ("pc", Some(Layout::Pc)), ("kermit", Some(Layout::Kermit))];
const ENTERS: Choices<Option<&[u8]>> =
    &[("cr", None), ("crlf", Some(b"\r\n")), ("lf", Some(b"\n"))];
const BACKSPACES: Choices<Option<u8>> = &[("del", None), ("bs", Some(BS))];
const AUTO_SWITCH: Choices<Option<bool>> = &[
    ("auto", None),
    ("on", Some(true)),
    ("off", Some(false)),
    ("true", Some(true)),
    ("false", Some(false)),
];
const TEXT_STYLES: Choices<bool> = &[("transparent", false), ("opaque", true)];
const TERMINATORS: Choices<Terminator> = &[
    ("auto", Terminator::Auto),
    ("none", Terminator::None),
    ("cr", Terminator::Cr),
    ("cr-eot", Terminator::CrEot),
];
const HIGH_BITS: Choices<HighBit> = &[
    ("auto", HighBit::Auto),
    ("parity", HighBit::Parity),
    ("c1", HighBit::C1),
    ("utf-8", HighBit::Utf8),
];

/// An error says what the value should have been.
type Apply = fn(&mut Settings, &str) -> Result<(), String>;

const TABLE: &[(&str, Apply)] = &[
    ("graphics", |settings, value| choose(&mut settings.graphics, GRAPHICS, value)),
    ("theme", |settings, value| choose(&mut settings.theme, THEMES, value)),
    ("emulate", |settings, value| {
        choose(&mut settings.terminal.emulation, Emulation::NAMED, value)
    }),
    ("view", |settings, value| choose(settings.terminal.view.insert(View::Inline), VIEWS, value)),
    ("cells", |settings, value| {
        settings.cells = if is_auto(value) { None } else { Some(cells(value)?) };
        Ok(())
    }),
    ("colors", |settings, value| choose(&mut settings.depth, DEPTHS, value)),
    ("term", |settings, value| {
        settings.term = Some(value.to_owned()).filter(|value| !is_auto(value));
        Ok(())
    }),
    ("encoding", |settings, value| choose(&mut settings.terminal.setup.encoding, ENCODINGS, value)),
    ("mode-line", |settings, value| choose(&mut settings.mode_line, SWITCH, value)),
    ("local-echo", |settings, value| {
        choose(&mut settings.terminal.setup.local_echo, SWITCH, value)
    }),
    ("answerback", |settings, value| {
        settings.terminal.setup.answerback = value.to_owned();
        Ok(())
    }),
    ("printer", |settings, value| {
        settings.printer = printer(value);
        Ok(())
    }),
    ("keyboard.layout", |settings, value| {
        choose(&mut settings.terminal.setup.layout, LAYOUTS, value)
    }),
    ("keyboard.enter", |settings, value| choose(&mut settings.terminal.setup.enter, ENTERS, value)),
    ("keyboard.backspace", |settings, value| {
        choose(&mut settings.terminal.setup.backspace, BACKSPACES, value)
    }),
    ("keyboard.user-keys", |settings, value| {
        choose(&mut settings.terminal.setup.user_keys, AUTO_SWITCH, value)
    }),
    ("escape-key", |settings, value| control_key(value).map(|key| settings.escape_key = key)),
    ("sixel.square-pixels", |settings, value| {
        choose(&mut settings.terminal.square_pixels, SWITCH, value)
    }),
    ("tek.colors", |settings, value| tek_colors(&mut settings.terminal, value)),
    ("tek.cursor", |settings, value| {
        choose(&mut settings.terminal.shows_tek_cursor, SWITCH, value)
    }),
    ("tek.text", |settings, value| choose(&mut settings.terminal.opaque_text, TEXT_STYLES, value)),
    ("tek.terminator", |settings, value| {
        choose(&mut settings.terminal.terminator, TERMINATORS, value)
    }),
    ("tek.high-bit", |settings, value| choose(&mut settings.terminal.high_bit, HIGH_BITS, value)),
];

#[derive(Clone, Debug)]
pub struct Settings {
    graphics: Option<Graphics>,
    theme: Option<Theme>,
    depth: Option<ColorDepth>,
    cells: Option<Size>,
    term: Option<String>,
    terminal: Config,
    pub escape_key: u8,
    pub mode_line: bool,
    pub printer: Option<Destination>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            graphics: None,
            theme: None,
            depth: None,
            cells: None,
            term: None,
            terminal: Config::default(),
            escape_key: GS,
            mode_line: false,
            printer: None,
        }
    }
}

impl Settings {
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let Some((name, apply)) =
            TABLE.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))
        else {
            return Err(format!(
                "there is no setting '{name}'; the settings are {}",
                list(TABLE.iter().map(|(name, _)| *name))
            ));
        };
        apply(self, value.trim())
            .map_err(|expected| format!("{name} cannot be '{value}'; it takes {expected}"))
    }

    pub fn preferences(&self) -> Preferences {
        Preferences {
            graphics: self.graphics,
            depth: self.depth,
            theme: self.theme.or(self.terminal.emulation.theme()),
        }
    }

    /// `None` if the screen follows the host.
    pub fn fixed_size(&self) -> Option<Size> {
        self.cells.or(self.terminal.emulation.fixed_size())
    }

    pub fn term(&self) -> &str {
        self.term.as_deref().unwrap_or(self.terminal.emulation.term())
    }

    pub fn live_config(&self) -> Config {
        let setup = Setup {
            has_fixed_size: self.fixed_size().is_some(),
            has_printer: self.printer.is_some(),
            ..self.terminal.setup.clone()
        };
        Config { setup, ..self.terminal.clone() }
    }

    /// For a stream that is drawn into a file, with no host to follow or to cover.
    pub fn file_config(&self) -> Config {
        let setup = Setup { has_fixed_size: true, ..self.terminal.setup.clone() };
        Config { setup, view: Some(View::Inline), ..self.terminal.clone() }
    }

    /// A file has no host to take its colours from.
    pub fn file_theme(&self) -> Theme {
        self.preferences().theme.unwrap_or(Theme::LIGHT)
    }
}

fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.collect::<Vec<_>>().join(", ")
}

fn choose<T: Copy>(setting: &mut T, choices: Choices<T>, value: &str) -> Result<(), String> {
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(value));
    chosen
        .map(|&(_, choice)| *setting = choice)
        .ok_or_else(|| list(choices.iter().map(|(name, _)| *name)))
}

fn is_auto(value: &str) -> bool {
    value.eq_ignore_ascii_case("auto")
}

fn cells(text: &str) -> Result<Size, String> {
    pair(text, Size::MAX_SIDE, "80x24").map(|(cols, rows)| Size::new(cols, rows))
}

pub fn pair(text: &str, max: usize, example: &str) -> Result<(usize, usize), String> {
    let number = |text: &str| text.trim().parse().ok().filter(|number| (1..=max).contains(number));
    let pair = text
        .split_once(['x', 'X', '×'])
        .and_then(|(first, second)| number(first).zip(number(second)));
    pair.ok_or_else(|| format!("two numbers from 1 to {max}, such as {example}"))
}

fn printer(value: &str) -> Option<Destination> {
    let destination = value.strip_prefix('|').map_or_else(
        || Destination::File(value.into()),
        |command| Destination::Command(command.trim().to_owned()),
    );
    (!value.is_empty()).then_some(destination)
}

fn control_key(value: &str) -> Result<u8, String> {
    let value = value.to_ascii_uppercase();
    match ["CTRL-", "CTRL+", "^"]
        .iter()
        .find_map(|prefix| value.strip_prefix(prefix))
        .map(str::as_bytes)
    {
        // Ctrl-[ is Escape, with which every other key's sequence starts.
        Some(&[letter @ b'@'..=b'_']) if letter != b'[' => Ok(letter ^ 0x40),
        _ => Err("a control key, such as ctrl-] or ctrl-t".to_owned()),
    }
}

/// Kermit's `SET TERMINAL GRAPHICS COLOR`: SGR's numbers, separated by commas or spaces.
fn tek_colors(config: &mut Config, value: &str) -> Result<(), String> {
    let (mut foreground, mut background, mut bold) = (None, None, 0);
    for word in value
        .split([',', ';', ' '])
        .filter(|word| !word.is_empty() && !word.eq_ignore_ascii_case("auto"))
    {
        match word.parse::<u8>() {
            Ok(0) => (foreground, background, bold) = (Some(7), Some(0), 0),
            Ok(1) => (foreground, bold) = (foreground.or(Some(7)), 8),
            Ok(code @ 30..=37) => foreground = Some(code - 30),
            Ok(code @ 40..=47) => background = Some(code - 40),
            _ => {
                return Err(
                    "auto, or a list of 0, 1 (bright), 30-37 (foreground) and 40-47 (background)"
                        .to_owned(),
                );
            }
        }
    }
    let ink = |bits: u8| Ink::Rgb(Rgb::from_ega(bits));
    config.ink = foreground.map_or(Ink::Foreground, |bits| ink(bits | bold));
    config.background = background.map(ink);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manuals_example_is_bright_white_on_blue() {
        let mut settings = Settings::default();
        settings.set("tek.colors", "1, 37, 44").unwrap();
        assert_eq!(settings.terminal.ink, Ink::Rgb(Rgb::WHITE));
        assert_eq!(settings.terminal.background, Some(Ink::Rgb(Rgb(0, 0, 0xaa))));
    }

    #[test]
    fn letter_case_does_not_matter() {
        let mut settings = Settings::default();
        settings.set("Tek.Terminator", "CR-EOT").unwrap();
        settings.set("escape-key", "Ctrl-t").unwrap();
        assert_eq!((settings.terminal.terminator, settings.escape_key), (Terminator::CrEot, 0x14));
    }

    #[test]
    fn a_wrong_name_or_value_is_answered_with_the_right_ones() {
        let error = |name, value| Settings::default().set(name, value).unwrap_err();
        assert_eq!(
            error("tek.text", "solid"),
            "tek.text cannot be 'solid'; it takes transparent, opaque"
        );
        assert!(error("tek.txt", "opaque").contains("tek.text"));
    }
}
