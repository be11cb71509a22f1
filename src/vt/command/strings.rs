//! Control strings. Whatever is to reach the host is checked here, and rebuilt from its parts.

use super::{Command, Query};
use crate::picture::{Rgb, color_names};
use crate::vt::ShellReports;
use crate::vt::charset::Charset;
use crate::vt::soft_font::Load;
use crate::vt::{ColorSlot, Effect, Sequence, TitleKind};

/// The limit that other terminals put on a link.
const MAX_LINK: usize = 2083;
/// Of a title, a notification or a mark. No window shows more.
const MAX_TEXT: usize = 4096;

pub fn operating_system_command(string: &[u8], bell: bool) -> Option<Command<'_>> {
    let mut parts = string.splitn(2, |&byte| byte == b';');
    let number: u32 = std::str::from_utf8(parts.next()?).ok()?.parse().ok()?;
    let body = parts.next().unwrap_or_default();
    let title = |kind| Command::Host(Effect::Title(kind, printable(body)));
    Some(match number {
        0 => title(TitleKind::Both),
        1 => title(TitleKind::Icon),
        2 => title(TitleKind::Window),
        4 | 10..=12 => Command::Colors { requests: color_requests(number, body)?, bell },
        104 if body.is_empty() => Command::ResetColors(None),
        104 => Command::ResetColors(Some(
            fields(body)?.filter_map(|index| index.parse().ok()).map(ColorSlot::Indexed).collect(),
        )),
        110..=112 => Command::ResetColors(Some(vec![ColorSlot::DYNAMIC[number as usize - 110]])),
        8 => Command::Link(checked_link(body)),
        52 => Command::Host(clipboard(body)?),
        133 => Command::Mark(printable(string)),
        633 => Command::ShellReport(ShellReports::VsCode, printable(body)),
        // A question about the pointer's shape.
        22 if body.starts_with(b"?") => return None,
        // The working directory, the pointer's shape, and notifications.
        7 | 22 => Command::Host(Effect::Announce(number, printable(body))),
        9 | 99 | 777 if is_plain_notification(number, body) => {
            Command::Host(Effect::Announce(number, printable(body)))
        }
        _ => return None,
    })
}

pub fn device_control<'a>(header: &Sequence, data: &'a [u8]) -> Option<Command<'a>> {
    Some(match (header.intermediates(), header.final_byte, header.selector(0)) {
        (b"$", b'q', _) => Command::Report(Query::Setting(data)),
        (b"+", b'q', _) => Command::Report(Query::Capabilities(data)),
        (b"", b'|', keep) => Command::DefineKeys {
            clear_all: keep == 0,
            lock: header.selector(1) == 0,
            definitions: data,
        },
        (b"", b'{', _) => Command::LoadFont(Box::new(Load::parse(header, data)?)),
        (b"$", b'w', _) => Command::DefineButtons(data),
        (b"$", b't', 1) => Command::RestoreCursorState(data),
        (b"$", b't', 2) => Command::RestoreTabStops(data),
        (b"$", b'p', 1) => Command::RestoreTerminalState(data),
        (b"$", b'p', 2) => Command::RestoreColorTable(data),
        (b"!", b'u', size) => {
            let is_supplemental =
                |set: &Charset| matches!(set, Charset::Latin1 | Charset::DecSupplemental);
            Command::PreferCharset(Charset::named(data, size == 1).filter(is_supplemental)?)
        }
        _ => return None,
    })
}

fn fields(body: &[u8]) -> Option<impl Iterator<Item = &str>> {
    Some(std::str::from_utf8(body).ok()?.split(';'))
}

fn printable(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes)
        .chars()
        .filter(|character| !character.is_control())
        .take(MAX_TEXT)
        .collect()
}

/// An empty or unusable address ends the link.
fn checked_link(body: &[u8]) -> Option<&str> {
    let text = std::str::from_utf8(body).ok()?;
    let (_, address) = text.split_once(';')?;
    let usable = !address.is_empty() && text.len() <= MAX_LINK && !text.contains(char::is_control);
    usable.then_some(text)
}

/// Copying only: a request to read the clipboard is not base64, and so is dropped.
fn clipboard(body: &[u8]) -> Option<Effect> {
    let (selection, data) = std::str::from_utf8(body).ok()?.split_once(';')?;
    let is_base64 = data.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte));
    let is_selection =
        selection.len() <= 12 && selection.bytes().all(|byte| b"cpqs01234567".contains(&byte));
    (is_base64 && is_selection).then(|| Effect::Announce(52, format!("{selection};{data}")))
}

/// These numbers also carry commands that run programs, wait for keys or ask for an answer.
fn is_plain_notification(number: u32, body: &[u8]) -> bool {
    let mut fields = body.split(|&byte| byte == b';');
    let first = fields.next().unwrap_or_default();
    match number {
        // ConEmu's numbered commands, of which 4 is a progress bar.
        9 => first == b"4" || !first.iter().all(u8::is_ascii_digit),
        99 => first.split(|&byte| byte == b':').all(|pair| {
            matches!(
                pair,
                [] | [b'i' | b'd' | b'e' | b'u' | b'o', b'=', ..] | b"p=title" | b"p=body"
            )
        }),
        _ => first == b"notify",
    }
}

/// Each colour named, with its new value or `None` for a question.
fn color_requests(number: u32, body: &[u8]) -> Option<Vec<(ColorSlot, Option<Rgb>)>> {
    let (mut fields, mut requests) = (fields(body)?.take(512), Vec::new());
    let mut dynamic = ColorSlot::DYNAMIC.into_iter().skip((number as usize).saturating_sub(10));
    let mut next = || {
        let slot = if number == 4 {
            fields.next()?.parse().ok().map(ColorSlot::Indexed)
        } else {
            dynamic.next()
        };
        slot.zip(fields.next())
    };
    while let Some((slot, value)) = next() {
        match value {
            "?" => requests.push((slot, None)),
            _ => {
                let color = Rgb::from_x11(value).or_else(|| color_names::find(value));
                requests.extend(color.map(|color| (slot, Some(color))));
            }
        }
    }
    Some(requests)
}
