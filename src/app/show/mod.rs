//! `tekwrap show`: draws files among the terminal's text, and exits.

mod art;
mod direct;

use std::io::{self, Write};
use std::path::PathBuf;

use super::Failure;
use super::session::Session;
use super::settings::Settings;
use super::source::{Kind, Picture, Replay, Source};
use crate::host::encode_sixel;
use crate::line::Feed;
use crate::line::recording::Event;
use crate::picture::{Indexed, PixelSize};
use crate::vt::{Screen, Size};
use direct::Direct;

#[derive(clap::Args)]
pub struct Arguments {
    /// Tek, Sixel, text, ANSI art, recordings, PNG or TIFF; - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

/// A file that cannot be shown is named, and the others are still shown.
pub fn run(arguments: &Arguments, settings: &Settings) -> Result<u8, Failure> {
    let mut settings = settings.without_line();
    settings.set("view", "inline").map_err(Failure::new)?;
    let mut status = 0;
    for path in &arguments.files {
        let has_heading = arguments.files.len() > 1;
        let mut settings = settings.clone();
        match Source::open(path, &mut settings)
            .and_then(|source| show(&source.spread_out(&settings), has_heading, &settings))
        {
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
    let mut replay = Replay::new(source, settings);
    replay.keep_every_image();
    replay.run(|_, _| {});
    if replay.is_blank() {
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

    // Each file has a session of its own, so that no mode or unfinished picture affects the next.
    let mut session = Session::open(settings)?;
    let cannot_show = |error| Failure::io(format!("cannot show {}", source.name), &error);
    let run = |session: Session, stream| session.run(&mut Feed::new(stream).map_err(cannot_show)?);
    if let Some(direct) = Direct::choose(&replay, &session) {
        let status = run(session, Vec::new())?;
        if status != 0 {
            return Ok(status);
        }
        direct.print(&replay, settings.file_theme()).map_err(cannot_show)?;
        return replay.check_limits().map(|()| 0);
    }

    let stream = stream(&replay, session.screen());
    let is_cut = !replay.terminal.take_exceeded_limits().is_empty();
    // The session builds every picture again, and there may not be memory for both.
    drop(replay);
    session.terminal_mut().keep_every_page();
    if source.starts_in_tek_mode() {
        session.terminal_mut().start_in_tek_mode();
    }
    if has_heading {
        session.end_last_line();
    }
    match run(session, stream)? {
        0 if source.kind == Kind::PlainText => Err(source.lacks_picture()),
        // The session has named the limit.
        0 if is_cut => Ok(Failure::GENERAL),
        status => Ok(status),
    }
}

/// The source's own bytes, unless it is a lone image that has to shrink.
fn stream(replay: &Replay, screen: &Screen) -> Vec<u8> {
    if let [Picture::Image(image)] = &replay.pictures[..]
        && !replay.has_text()
        && !replay.has_lost_images()
        && let size =
            shown_size(image.size(), &replay.source.kind, screen.size(), screen.cell_size())
        && size != image.size()
    {
        let mut sixel = Vec::new();
        encode_sixel(&image.scaled(size), Indexed::MAX_COLORS, &mut sixel);
        return sixel;
    }
    replay.source.events.iter().flat_map(Event::output).copied().collect()
}

/// No image is wider than the screen. A Sixel may scroll, as its maker expects, but a PNG or a TIFF
/// leaves room for the prompt.
fn shown_size(image: PixelSize, kind: &Kind, screen: Size, cell: PixelSize) -> PixelSize {
    let mut width = image.width.min(screen.cols * cell.width);
    if matches!(kind, Kind::Image(_)) {
        let room = screen.rows.saturating_sub(2).max(1) * cell.height;
        width = (image.width * room / image.height).clamp(1, width);
    }
    PixelSize::new(width, (image.height * width / image.width).max(1))
}
