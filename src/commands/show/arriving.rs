//! Shows a pipe as it arrives.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::failure::Failure;
use crate::failure::notify;
use crate::files;
use crate::line::Feed;
use crate::line::recording::Event;
use crate::session::Session;
use crate::settings::Settings;
use crate::source::{Kind, Pipe, Source, has_sequences, is_other_than_utf8};

/// A pipe that soon ends, or whose kind can only be read whole, is shown like a file.
pub fn show(
    pipe: Pipe,
    path: &Path,
    has_heading: bool,
    settings: &Settings,
) -> Result<u8, Failure> {
    let (mut head, mut may_be_stream) = (Vec::new(), true);
    let cannot_read = |error| files::cannot_read(path, &error);
    while pipe.read_burst(&mut head).map_err(cannot_read)? {
        if may_be_stream && Source::can_tell_from(&head) {
            let mut settings = settings.clone();
            match Source::from_start_of(path, &head, &mut settings) {
                Some(source) => return show_stream(source, pipe, has_heading, settings),
                None => may_be_stream = false,
            }
        }
    }
    let mut settings = settings.clone();
    let source = Source::from_bytes(path, head, &mut settings)?;
    super::show(&source.spread_out(&settings), has_heading, &settings)
}

fn show_stream(
    start: Source,
    rest: Pipe,
    has_heading: bool,
    mut settings: Settings,
) -> Result<u8, Failure> {
    start.tell_guesses();
    if has_heading {
        let _ = writeln!(io::stdout(), "{}:", start.name);
    }
    settings.reception.newline = start.newline;
    let mut session = Session::open(&settings)?;
    super::prepare(&mut session, &start, has_heading);

    let is_plain = Arc::new(AtomicBool::new(start.kind == Kind::PlainText));
    let watcher = Arc::clone(&is_plain);
    let is_misread = Arc::new(AtomicBool::new(false));
    let (checker, expects_utf8) = (Arc::clone(&is_misread), settings.expects_utf8());
    let rest = rest.into_pieces().inspect(move |piece| {
        checker.fetch_or(expects_utf8 && is_other_than_utf8(piece), Ordering::Relaxed);
        watcher.fetch_and(!has_sequences(piece), Ordering::Relaxed);
    });
    let head: Vec<u8> = start.events.iter().flat_map(Event::output).copied().collect();
    let mut feed = Feed::from_pieces(std::iter::once(head).chain(rest))
        .map_err(|error| Failure::io(format!("cannot show {}", start.name), &error))?;
    let status = session.run(&mut feed)?;
    if is_misread.load(Ordering::Relaxed) {
        notify(format!("{} is not all UTF-8; --set encoding=NAME chooses another", start.name));
    }
    match status {
        0 if is_plain.load(Ordering::Relaxed) => Err(start.lacks_picture()),
        status => Ok(status),
    }
}
