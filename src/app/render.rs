//! `tekwrap render`: a stream into a file, with no terminal involved.

use super::cli::{Options, RenderArguments};
use super::{Failure, files};
use crate::export::{self, Effort};
use crate::picture::{Bitmap, Finish, PixelSize, Raster, Theme, Viewport};
use crate::terminal::Terminal;
use crate::vt::Size;

/// One pixel for each of the 4010's addresses.
const PAGE_SIZE: PixelSize = PixelSize::new(1024, 780);

enum Format {
    Png,
    Text,
}

pub fn run(arguments: &RenderArguments, options: &Options) -> Result<(), Failure> {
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

    let stream = files::read_stream(file)?;
    let name = files::display_name(file);
    if stream.is_empty() {
        return Err(Failure::new(format!("{name} is empty")));
    }
    let mut terminal = Terminal::new(arguments.cells.unwrap_or(Size::STANDARD));
    terminal.keep_last_image();
    terminal.feed_unattended(&stream);
    terminal.finish();

    let theme = options.preferences().theme.unwrap_or(Theme::LIGHT);
    let contents = match format {
        Format::Text => export::screen_text(terminal.screen()).into_bytes(),
        Format::Png => {
            export::encode_png(&picture(&terminal, arguments.size, theme), Effort::Thorough)
        }
    };
    files::write_atomically(output, &contents)?;
    match terminal.take_exceeded_limits().first() {
        Some(limit) => Err(Failure::new(format!("{name}: {limit}; the excess was left out"))),
        None => Ok(()),
    }
}

/// The last Tek page that is not blank, or else the last Sixel image, or else the text screen.
fn picture(terminal: &Terminal, size: Option<PixelSize>, theme: Theme) -> Bitmap {
    if let Some(page) = terminal.pages().last_drawn() {
        let viewport = Viewport::fit(size.unwrap_or(PAGE_SIZE), 1.0);
        return Raster::new(page, viewport, theme, Finish::Smooth).to_bitmap();
    }
    let bitmap =
        terminal.last_image().cloned().unwrap_or_else(|| export::draw_screen(terminal, theme));
    size.map(|size| bitmap.fitted(size)).unwrap_or(bitmap)
}
