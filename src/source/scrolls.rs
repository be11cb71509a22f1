//! Finds where a stream scrolls smoothly, which takes time.

use std::time::Duration;

use super::{Source, resize};
use crate::line::recording::Change;
use crate::terminal::Terminal;
use crate::vt::{Mode, Scroll};

/// A VT100 moves about six lines a second.
pub const SCROLL_TIME: Duration = Duration::from_millis(160);

/// Each with the count of bytes up to and including the one that causes it. `terminal` is as the
/// source expects to find it.
pub fn smooth_scrolls(source: &Source, mut terminal: Terminal) -> Vec<(usize, Scroll)> {
    let may_set_mode = |bytes: &[u8]| {
        [&b"?4"[..], b";4h", b";4;"].iter().any(|part| memchr::memmem::find(bytes, part).is_some())
    };
    let (mut scrolls, mut position) = (Vec::new(), 0);
    if !may_set_mode(
        &source.events.iter().flat_map(|event| event.output()).copied().collect::<Vec<_>>(),
    ) {
        return scrolls;
    }
    for event in &source.events {
        if let Change::Resize(size) = event.change {
            resize(&mut terminal, size);
        }
        let mut rest = event.output();
        while !rest.is_empty() {
            let before = terminal.screen().tally().smooth_scrolls;
            let length = match terminal.screen().is_set(Mode::SmoothScroll) {
                true => 1,
                false => memchr::memchr(b'h', rest).map_or(rest.len(), |end| end + 1),
            };
            terminal.feed_unattended(&rest[..length]);
            (rest, position) = (&rest[length..], position + length);
            let tally = terminal.screen().tally();
            scrolls
                .extend((tally.smooth_scrolls > before).then_some((position, tally.smooth_scroll)));
        }
    }
    scrolls
}
