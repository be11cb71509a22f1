//! Everything that the user can choose, by name. Flags and `--set` both go through one table.

use crate::host::{Graphics, Preferences};
use crate::picture::{Ink, Rgb, Theme};
use crate::tek::HighBit;
use crate::terminal::{Config, Emulation, Terminator, View};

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
pub const EMULATIONS: Choices<Emulation> = &[
    ("vt320", Emulation::Vt320),
    ("kermit", Emulation::Kermit),
    ("tek4010", Emulation::Tek4010),
    ("tek4014", Emulation::Tek4014),
];
pub const VIEWS: Choices<View> = &[("inline", View::Inline), ("full", View::Full)];
pub const THEMES: Choices<Option<Theme>> = &[
    ("auto", None),
    ("light", Some(Theme::LIGHT)),
    ("dark", Some(Theme::DARK)),
    ("green", Some(Theme::GREEN)),
];
const SWITCH: Choices<bool> = &[("on", true), ("off", false), ("true", true), ("false", false)];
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
    ("emulate", |settings, value| choose(&mut settings.terminal.emulation, EMULATIONS, value)),
    ("view", |settings, value| choose(settings.terminal.view.insert(View::Inline), VIEWS, value)),
    ("escape-key", |settings, value| control_key(value).map(|key| settings.escape_key = key)),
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
    pub terminal: Config,
    pub escape_key: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            graphics: None,
            theme: None,
            terminal: Config::default(),
            escape_key: crate::ascii::GS,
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
            theme: self.theme.or(self.terminal.emulation.theme()),
        }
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
