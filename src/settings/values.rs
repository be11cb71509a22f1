//! The kinds of value that settings take.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use super::error::Expected;
use super::groups::{Destination, Newline};
use crate::ascii::BS;
use crate::graphics::tek::HighBit;
use crate::host::{ColorDepth, Graphics};
use crate::picture::{Ink, Rgb, Theme};
use crate::terminal::{Config, Terminator, View};
use crate::ui::Binding;
use crate::vt::{Layout, LineEnd, Reverse, Size};

pub type Choices<T> = &'static [(&'static str, T)];

pub const GRAPHICS: Choices<Option<Graphics>> = &[
    ("auto", None),
    ("kitty", Some(Graphics::Kitty)),
    ("sixel", Some(Graphics::Sixel)),
    ("iterm2", Some(Graphics::Iterm2)),
    ("octants", Some(Graphics::Octants)),
    ("sextants", Some(Graphics::Sextants)),
    ("braille", Some(Graphics::Braille)),
    ("blocks", Some(Graphics::Blocks)),
    ("ascii", Some(Graphics::Ascii)),
];
pub const VIEWS: Choices<Option<View>> =
    &[("auto", None), ("inline", Some(View::Inline)), ("full", Some(View::Full))];
pub const THEMES: Choices<Option<Theme>> = &[
    ("auto", None),
    ("light", Some(Theme::LIGHT)),
    ("dark", Some(Theme::DARK)),
    ("green", Some(Theme::GREEN)),
    ("tube", Some(Theme::TUBE)),
];
pub const SWITCH: Choices<bool> = &[("on", true), ("off", false), ("true", true), ("false", false)];
pub const DEPTHS: Choices<Option<ColorDepth>> = &[
    ("auto", None),
    ("true", Some(ColorDepth::Direct)),
    ("256", Some(ColorDepth::Indexed)),
    ("16", Some(ColorDepth::Sixteen)),
    ("8", Some(ColorDepth::Eight)),
    ("none", Some(ColorDepth::None)),
];
pub const LAYOUTS: Choices<Option<Layout>> =
    &[("auto", None), ("pc", Some(Layout::Pc)), ("kermit", Some(Layout::Kermit))];
pub const ENTERS: Choices<Option<&[u8]>> =
    &[("cr", None), ("crlf", Some(b"\r\n")), ("lf", Some(b"\n"))];
pub const BACKSPACES: Choices<Option<u8>> = &[("del", None), ("bs", Some(BS))];
pub const AUTO_SWITCH: Choices<Option<bool>> = &[
    ("auto", None),
    ("on", Some(true)),
    ("off", Some(false)),
    ("true", Some(true)),
    ("false", Some(false)),
];
pub const TEXT_STYLES: Choices<bool> = &[("transparent", false), ("opaque", true)];
pub const TERMINATORS: Choices<Terminator> = &[
    ("auto", Terminator::Auto),
    ("none", Terminator::None),
    ("cr", Terminator::Cr),
    ("cr-eot", Terminator::CrEot),
];
pub const HIGH_BITS: Choices<HighBit> = &[
    ("auto", HighBit::Auto),
    ("parity", HighBit::Parity),
    ("c1", HighBit::C1),
    ("utf-8", HighBit::Utf8),
];

pub const BITS: Choices<bool> = &[("8", false), ("7", true)];
pub const NEWLINES: Choices<Newline> =
    &[("crlf", Newline::CrLf), ("cr", Newline::Cr), ("lf", Newline::Lf), ("any", Newline::Any)];
pub const SHARED_GRAPHICS: Choices<Graphics> = &[
    ("octants", Graphics::Octants),
    ("sextants", Graphics::Sextants),
    ("braille", Graphics::Braille),
    ("blocks", Graphics::Blocks),
    ("ascii", Graphics::Ascii),
    ("sixel", Graphics::Sixel),
];
pub const LINE_ENDS: Choices<LineEnd> =
    &[("itself", LineEnd::Itself), ("newline", LineEnd::NewLine), ("ignore", LineEnd::Ignored)];
pub const REVERSES: Choices<Reverse> = &[
    ("before", Reverse::BeforeBrightening),
    ("after", Reverse::AfterBrightening),
    ("never", Reverse::Never),
];
pub const SENT_NEWLINES: Choices<bool> = &[("enter", false), ("as-is", true)];

pub fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.collect::<Vec<_>>().join(", ")
}

pub fn name_of<T: PartialEq>(choices: Choices<T>, value: T) -> &'static str {
    choices.iter().find(|(_, choice)| *choice == value).map_or("", |(name, _)| name)
}

pub fn choose<T: Copy>(setting: &mut T, choices: Choices<T>, value: &str) -> Result<(), Expected> {
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(value));
    chosen
        .map(|&(_, choice)| *setting = choice)
        .ok_or_else(|| Expected::OneOf(choices.iter().map(|&(name, _)| name).collect()))
}

pub fn is_auto(value: &str) -> bool {
    value.eq_ignore_ascii_case("auto")
}

pub fn cells(text: &str) -> Result<Size, Expected> {
    pair(text, Size::MAX_SIDE, "80x24").map(|(cols, rows)| Size::new(cols, rows))
}

pub fn pair(text: &str, max: usize, example: &'static str) -> Result<(usize, usize), Expected> {
    let number = |text: &str| text.trim().parse().ok().filter(|number| (1..=max).contains(number));
    let pair = text
        .split_once(['x', 'X', '×'])
        .and_then(|(first, second)| number(first).zip(number(second)));
    pair.ok_or(Expected::Pair { max, example })
}

pub fn printer(value: &str) -> Option<Destination> {
    let destination = value.strip_prefix('|').map_or_else(
        || Destination::File(path(value)),
        |command| Destination::Command(command.trim().to_owned()),
    );
    (!value.is_empty()).then_some(destination)
}

pub fn control_key(value: &str) -> Result<u8, Expected> {
    let value = value.to_ascii_uppercase();
    match ["CTRL-", "CTRL+", "^"]
        .iter()
        .find_map(|prefix| value.strip_prefix(prefix))
        .map(str::as_bytes)
    {
        // Ctrl-[ is Escape, with which every other key's sequence starts.
        Some(&[letter @ b'@'..=b'_']) if letter != b'[' => Ok(letter ^ 0x40),
        _ => Err(Expected::Form("a control key, such as ctrl-] or ctrl-t")),
    }
}

/// Kermit's `SET TERMINAL GRAPHICS COLOR`: SGR's numbers, separated by commas or spaces.
pub fn tek_colors(config: &mut Config, value: &str) -> Result<(), Expected> {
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
                return Err(Expected::Form(
                    "auto, or a list of 0, 1 (bright), 30-37 (foreground) and 40-47 (background)",
                ));
            }
        }
    }
    let ink = |bits: u8| Ink::Rgb(Rgb::from_ega(bits));
    config.ink = foreground.map_or(Ink::Foreground, |bits| ink(bits | bold));
    config.background = background.map(ink);
    Ok(())
}

pub fn number(value: &str, range: RangeInclusive<u32>) -> Result<u32, Expected> {
    let number = value.parse().ok().filter(|number| range.contains(number));
    number.ok_or(Expected::Number(range))
}

pub fn milliseconds(value: &str) -> Result<Duration, Expected> {
    const MAX: u32 = 60_000;
    let count = number(value, 0..=MAX).map_err(|_| Expected::Milliseconds(MAX))?;
    Ok(Duration::from_millis(count.into()))
}

pub fn byte(value: &str) -> Result<u8, Expected> {
    let value = value.trim().to_ascii_lowercase();
    let byte = value
        .strip_prefix("0x")
        .map_or_else(|| value.parse(), |digits| u8::from_str_radix(digits, 16));
    byte.map_err(|_| Expected::Form("a byte, 0 to 255 or 0x00 to 0xff"))
}

/// No shell has expanded a `~` in a file or a prompt.
pub fn path(value: &str) -> PathBuf {
    value
        .strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| value.into(), |(rest, home)| home.join(rest))
}

pub fn binding(value: &str) -> Result<Option<Binding>, Expected> {
    (!value.is_empty()).then(|| Binding::parse(value)).transpose().map_err(Expected::from)
}
