//! `tekwrap render`: a stream into a file, with no terminal involved.

use super::cli::RenderArguments;
use super::settings::Settings;
use super::source::{self, Source};
use super::{Failure, files};
use crate::export::{self, Effort};
use crate::line::recording::Change;
use crate::picture::{Bitmap, Finish, Raster, Theme};
use crate::terminal::Terminal;

enum Format {
    Png,
    Text,
}

pub fn run(arguments: &RenderArguments, settings: &Settings) -> Result<(), Failure> {
    let RenderArguments { file, output, .. } = arguments;
    let extension = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match extension.as_str() {
        "png" => Format::Png,
        "txt" => Format::Text,
        _ => {
            let message = format!(
                "cannot tell what to write to {}: end its name in .png or .txt",
                output.display()
            );
            return Err(Failure::with_status(Failure::USAGE, message));
        }
    };
    if files::is_same_file(file, output) {
        return Err(Failure::new(format!(
            "{} is the input; choose another name for the output",
            output.display()
        )));
    }

    let source = Source::open(file, settings)?;
    let (name, mut terminal) = (&source.name, source.terminal(settings));
    terminal.keep_last_image();
    for event in &source.events {
        match &event.change {
            Change::Output(bytes) => terminal.feed_unattended(bytes),
            Change::Resize(size) => source::resize(&mut terminal, *size),
        }
    }
    terminal.finish();

    let theme =
        settings.preferences().theme.or(terminal.text_colors()).unwrap_or(settings.file_theme());
    let contents = match format {
        Format::Text => export::screen_text(terminal.screen()).into_bytes(),
        Format::Png => export::encode_png(&picture(&terminal, arguments, theme), Effort::Thorough),
    };
    files::write_atomically(output, &contents)?;
    match terminal.take_exceeded_limits().first() {
        Some(limit) => Err(Failure::new(format!("{name}: {limit}; the excess was left out"))),
        None => Ok(()),
    }
}

/// The last Tek page that is not blank, or else the last Sixel image, or else the text screen.
fn picture(terminal: &Terminal, arguments: &RenderArguments, theme: Theme) -> Bitmap {
    let page = terminal.pages().last_drawn_id().and_then(|id| terminal.pages().get(id));
    if let Some(page) = page.filter(|_| !arguments.screen) {
        return Raster::new(
            page,
            terminal.emulation().file_viewport(arguments.size),
            theme,
            Finish::Smooth,
        )
        .to_bitmap();
    }
    let image = terminal.last_image().filter(|_| !arguments.screen).cloned();
    let bitmap = image.unwrap_or_else(|| export::draw_screen(terminal, theme));
    arguments.size.map(|size| bitmap.fitted(size)).unwrap_or(bitmap)
}
