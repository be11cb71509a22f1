//! Control strings.

use super::{Command, Query};
use crate::vt::TitleKind;

/// The limit that other terminals put on a link.
const MAX_LINK: usize = 2083;

pub fn operating_system_command(string: &[u8], bell: bool) -> Option<Command<'_>> {
    let (number, body) = string.split_at(string.iter().position(|&byte| byte == b';')?);
    Some(match (number, &body[1..]) {
        (b"0", title) => Command::Title(TitleKind::Both, title),
        (b"1", title) => Command::Title(TitleKind::Icon, title),
        (b"2", title) => Command::Title(TitleKind::Window, title),
        (b"8", link) => Command::Link(checked_link(link)),
        (b"10", b"?") => Command::Report(Query::DefaultColor { background: false, bell }),
        (b"11", b"?") => Command::Report(Query::DefaultColor { background: true, bell }),
        _ => return None,
    })
}

/// An empty or unusable address ends the link.
fn checked_link(body: &[u8]) -> Option<&str> {
    let text = std::str::from_utf8(body).ok()?;
    let (_, address) = text.split_once(';')?;
    let usable = !address.is_empty() && text.len() <= MAX_LINK && !text.contains(char::is_control);
    usable.then_some(text)
}
