//! `tekwrap show`: draws files among the terminal's text, and exits.

mod arriving;
mod art;
mod direct;

use std::io::{self, Write};
use std::path::PathBuf;

use crate::failure::Failure;
use crate::line::Feed;
use crate::line::recording::Event;
use crate::session::Session;
use crate::settings::Settings;
use crate::source::{Kind, Pipe, Replay, Source};

use direct::Direct;

#[derive(clap::Args)]
pub struct Arguments {
    /// Tek, ReGIS, Sixel, text, ANSI art, recordings or images; - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

/// A file that cannot be shown is named, and the others are still shown.
pub fn run(arguments: &Arguments, settings: &Settings) -> Result<u8, Failure> {
    let mut settings = settings.without_line();
    settings.keep_pages_inline();
    let mut status = 0;
    for path in &arguments.files {
        let has_heading = arguments.files.len() > 1;
        let mut settings = settings.clone();
        let outcome = match Pipe::open(path) {
            Some(pipe) => arriving::show(pipe, path, has_heading, &settings),
            None => Source::open(path, &mut settings)
                .and_then(|source| show(&source.spread_out(&settings), has_heading, &settings)),
        };
        match outcome {
            Ok(0) => {}
            Ok(Failure::GENERAL) => status = Failure::GENERAL,
            Ok(stopped) => return Ok(stopped),
            Err(failure) => status = failure.report(),
        }
    }
    Ok(status)
}

/// Returns an exit status, which tells of a signal or of a limit that has been named.
fn show(source: &Source, has_heading: bool, settings: &Settings) -> Result<u8, Failure> {
    source.tell_guesses();
    let mut replay = Replay::new(source, settings);
    if matches!(source.kind, Kind::Art(_)) {
        replay.run(|_, _| {});
    } else {
        replay.finds(|replay| !replay.is_blank());
    }
    if replay.is_blank() {
        replay.tell_refusals();
        return Err(source.lacks_picture());
    }
    if has_heading {
        // The session will meet the same error, and knows what to do about it.
        let _ = writeln!(io::stdout(), "{}:", source.name);
    }

    if let Kind::Art(sauce) = &source.kind {
        let status = art::show(replay.terminal.screen(), &sauce.credits, settings)?;
        return replay.check_limits().map(|()| status);
    }

    drop(replay);
    // Each file has a session of its own, so that no mode or unfinished picture affects the next.
    let mut session = Session::open(settings)?;
    let cannot_show = |error| Failure::io(format!("cannot show {}", source.name), &error);
    let run = |session: Session, stream| session.run(&mut Feed::new(stream).map_err(cannot_show)?);
    if let Some(direct) = Direct::choose(source, settings, &session) {
        let status = run(session, Vec::new())?;
        if status != 0 {
            return Ok(status);
        }
        direct.print(settings.file_theme()).map_err(cannot_show)?;
        return direct.replay.check_limits().map(|()| 0);
    }
    prepare(&mut session, source, has_heading);
    match run(session, source.events.iter().flat_map(Event::output).copied().collect())? {
        0 if source.kind == Kind::PlainText => Err(source.lacks_picture()),
        status => Ok(status),
    }
}

fn prepare(session: &mut Session, source: &Source, has_heading: bool) {
    session.terminal_mut().keep_every_page();
    if source.starts_in_tek_mode() {
        session.terminal_mut().start_in_tek_mode();
    }
    if let Kind::Image(picture) = &source.kind {
        session.terminal_mut().show_raster(picture.clone());
    }
    if has_heading || matches!(source.kind, Kind::Image(_)) {
        session.end_last_line();
    }
    session.fail_past_limits();
}
