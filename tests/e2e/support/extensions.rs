//! The state of a modern terminal that avt does not keep.

use std::collections::BTreeMap;

/// A column, and a line counted from the start of the history.
type Place = (usize, usize);

#[derive(Default)]
pub struct Extensions {
    /// The body of each OSC but the links and the queries, with the cursor's place then.
    pub announcements: Vec<(String, Place)>,
    /// The address that each linked cell of the main screen was last written with.
    pub links: BTreeMap<Place, String>,
    pub open_link: Option<String>,
    /// The kitty protocol's stacks, for the main and the alternate screen.
    pub keyboard_flags: [Vec<u8>; 2],
    pub modify_other_keys: u8,
}

impl Extensions {
    /// Finding the cursor walks the history, so that is done only on demand.
    pub(super) fn note(&mut self, token: &str, is_alternate: bool, cursor: impl Fn() -> Place) {
        let between = |start: &str, end: &str| token.strip_prefix(start)?.strip_suffix(end);
        let has_links = self.open_link.is_some() || !self.links.is_empty();
        let stack = &mut self.keyboard_flags[usize::from(is_alternate)];
        if let Some(body) = between("\x1b]", "\x07").or(between("\x1b]", "\x1b\\")) {
            match body.strip_prefix("8;").and_then(|link| link.split_once(';')) {
                Some((_, url)) => self.open_link = (!url.is_empty()).then(|| url.into()),
                None if body.ends_with('?') => {}
                None => self.announcements.push((body.into(), cursor())),
            }
        } else if let Some(flags) = between("\x1b[>", "u") {
            stack.push(flags.parse().unwrap());
        } else if token == "\x1b[<u" {
            stack.pop().expect("an entry that tekwrap did not push was popped");
        } else if let Some(level) = between("\x1b[>4", "m") {
            self.modify_other_keys = level.trim_start_matches(';').parse().unwrap_or(0);
        } else if has_links && !is_alternate && !token.starts_with('\x1b') {
            self.note_text(token, cursor());
        }
    }

    /// Exact for narrow characters that do not wrap.
    fn note_text(&mut self, text: &str, (mut col, mut line): Place) {
        for character in text.chars() {
            match character {
                '\r' => col = 0,
                '\n' => line += 1,
                _ => {
                    match &self.open_link {
                        Some(url) => self.links.insert((col, line), url.clone()),
                        None => self.links.remove(&(col, line)),
                    };
                    col += 1;
                }
            }
        }
    }
}
