//! `tekwrap render`: a stream into a file, with no terminal involved.

mod animation;
mod ansi;
mod arguments;
mod film;
mod notebook;
mod output;
mod progress;

pub use arguments::Arguments;

use std::borrow::Cow;

use crate::export::Format;
use crate::export::{self, Sheet};
use crate::failure::Failure;
use crate::failure::notify;
use crate::files;
use crate::graphics::sixel::MAX_SIDE;
use crate::picture::{Bitmap, Drawing, Picture, PixelSize, Texture, Theme};
use crate::scene::Scene;
use crate::settings::Settings;
use crate::source::{Kind, Replay, Source};
use crate::terminal::Terminal;
use arguments::{PageChoice, Product};
use notebook::Scribe;
use output::Series;
use progress::Progress;

struct Job<'a> {
    arguments: &'a Arguments,
    settings: &'a Settings,
    product: Product,
    /// How high its pixels are, in hundredths of their width.
    pixel_height: usize,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<(), Failure> {
    let (product, settings) = (arguments.product()?, &mut settings.clone());
    output::spare_input(&arguments.file, &arguments.output)?;
    let mut source = Source::open_timed(&arguments.file, arguments.timing.as_deref(), settings)?;
    source.tell_guesses();
    if !product.is_text() && !arguments.screen {
        source = source.with_heading_on_page();
    }
    let job = Job { arguments, settings, product, pixel_height: source.pixel_height() };
    let source = match job.is_animation() {
        true if job.pace(&source).is_some() => source.into_stream(),
        true => source,
        false => source.spread_out(settings),
    };

    let (mut replay, mut progress) = (Replay::new(&source, settings), Progress::start());
    if arguments.page.is_some() || job.is_animation() && job.pace(&source).is_none() {
        replay.terminal.keep_every_image();
    }
    let mut scribe =
        (product == Product::Notebook).then(|| Scribe::new(settings.preferences().theme));
    if scribe.is_some() {
        replay.terminal.screen_mut().report_every_clearing();
    }
    replay.run_watched(
        |done, total| progress.report("reading", done, total),
        |terminal| scribe.iter_mut().for_each(|scribe| scribe.follow(terminal)),
    );
    replay.tell_refusals();
    if matches!(product, Product::Text | Product::Ansi) {
        replay.terminal.take_text_off_page();
    }
    if let Some(cell) =
        replay.terminal.screen().cell_for_soft_glyphs().filter(|_| !job.is_animation())
    {
        replay.terminal.set_cell_size(cell);
    }
    if replay.is_blank() {
        // A limit may be why.
        replay.check_limits()?;
    }
    job.write(&replay, scribe, progress)?;
    if source.kind == Kind::PlainText && !job.product.is_text() && !arguments.screen {
        notify(format!("{} holds no picture, so its text was drawn", source.name));
    }
    replay.check_limits()
}

/// A file's header alone can ask for a screen whose picture would take gigabytes.
fn check_screen_area(size: PixelSize, source: &Source) -> Result<(), Failure> {
    if size.area() <= MAX_SIDE * MAX_SIDE {
        return Ok(());
    }
    Err(Failure::new(format!(
        "{}: its screen of {}x{} pixels exceeds the limit of {MAX_SIDE}x{MAX_SIDE}; choose a smaller one with --cells",
        source.name, size.width, size.height
    )))
}

impl Job<'_> {
    fn write(
        &self,
        replay: &Replay,
        scribe: Option<Scribe>,
        mut progress: Progress,
    ) -> Result<(), Failure> {
        let contents = match self.product {
            Product::Text => export::screen_text(replay.terminal.screen()).into_bytes(),
            Product::Ansi => ansi::write(replay),
            Product::Notebook => {
                let title = self.arguments.file.file_name().unwrap_or_default().to_string_lossy();
                scribe.map(|scribe| scribe.finish(&title, &replay.terminal)).unwrap_or_default()
            }
            Product::Gif => self.gif(replay, &mut progress)?,
            Product::Frames(format) => {
                let mut series = Series::new(self.arguments, format);
                self.animate(replay, &mut progress, |sheet, _| series.add(&sheet))?;
                return series.finish();
            }
            Product::Stills(format) if self.arguments.page == Some(PageChoice::All) => {
                let (pictures, mut series) =
                    (self.chosen(replay)?, Series::new(self.arguments, format));
                for (index, picture) in pictures.iter().enumerate() {
                    progress.report("drawing", index, pictures.len());
                    series.add(&self.sheet(Some(picture), &replay.terminal))?;
                }
                return series.finish();
            }
            Product::Stills(format) => {
                let picture = self.still(replay)?;
                if picture.is_none() {
                    check_screen_area(
                        export::screen_pixels(replay.terminal.screen()),
                        replay.source,
                    )?;
                }
                format.encode(&self.sheet(picture, &replay.terminal))
            }
        };
        files::write_atomically(&self.arguments.output, &contents)
    }

    fn is_vectors(&self) -> bool {
        matches!(self.product, Product::Stills(Format::Svg | Format::Pdf))
    }

    fn is_animation(&self) -> bool {
        matches!(self.product, Product::Gif | Product::Frames(_))
    }

    /// The pictures that `--page` names, or all. There is at least one.
    fn chosen<'a>(&self, replay: &'a Replay) -> Result<Vec<&'a Picture>, Failure> {
        let (name, pictures) = (&replay.source.name, replay.pictures());
        match self.arguments.page {
            _ if pictures.is_empty() => Err(replay.source.lacks_picture()),
            Some(PageChoice::Number(number)) => {
                pictures.get(number.get() - 1).map(|&picture| vec![picture]).ok_or_else(|| {
                    let last = pictures.len();
                    Failure::new(format!("{name} has no page {number}; its last is page {last}"))
                })
            }
            _ => Ok(pictures),
        }
    }

    /// The chosen picture, or else the last Tek page, or else the last image, or else `None`
    /// for the text screen.
    fn still<'a>(&self, replay: &'a Replay) -> Result<Option<&'a Picture>, Failure> {
        if self.arguments.page.is_some() {
            Ok(self.chosen(replay)?.pop())
        } else if self.arguments.screen || self.shows_page_with_text(replay) {
            Ok(None)
        } else if replay.is_blank() {
            Err(replay.source.lacks_picture())
        } else {
            let pictures = replay.pictures();
            let last_page = pictures.iter().rfind(|picture| picture.as_drawing().is_some());
            Ok(last_page.or(pictures.last()).copied())
        }
    }

    /// On a VT340 the two are one picture. Vector formats get the page, with the text from before it.
    fn shows_page_with_text(&self, replay: &Replay) -> bool {
        replay.terminal.has_page_under_text() && replay.has_text() && !self.is_vectors()
    }

    /// `None` stands for the text screen.
    fn sheet<'a>(&self, picture: Option<&'a Picture>, terminal: &'a Terminal) -> Sheet<'a> {
        match picture {
            Some(Picture::Drawing(page)) => self.page_sheet(page, terminal),
            Some(Picture::Raster(raster)) => self.pixel_sheet(raster.to_bitmap(), terminal),
            None if self.is_vectors() => {
                let natural = self.stretched(export::screen_pixels(terminal.screen()));
                let size = self.arguments.size.unwrap_or(natural);
                Sheet::Screen {
                    scene: Scene::of(terminal),
                    place: natural.centred_in(size),
                    size,
                    theme: self.theme(terminal),
                }
            }
            None => self.sheet_of_screen(self.draw_screen(terminal), terminal),
        }
    }

    fn page_sheet<'a>(&self, page: &'a Drawing, terminal: &Terminal) -> Sheet<'a> {
        Sheet::Page {
            page,
            viewport: terminal.emulation().file_viewport(page, self.arguments.size),
            theme: self.theme(terminal),
        }
    }

    fn stretched(&self, screen: PixelSize) -> PixelSize {
        PixelSize::new(screen.width, screen.height * self.pixel_height / 100)
    }

    fn sheet_of_screen(&self, mut bitmap: Bitmap, terminal: &Terminal) -> Sheet<'static> {
        let size = self.stretched(bitmap.size());
        if size != bitmap.size() {
            bitmap = Texture::from(&bitmap).scaled(size);
        }
        self.pixel_sheet(Cow::Owned(bitmap), terminal)
    }

    fn pixel_sheet<'a>(&self, bitmap: Cow<'a, Bitmap>, terminal: &Terminal) -> Sheet<'a> {
        let bitmap = self
            .arguments
            .size
            .map(|size| Cow::Owned(Texture::from(&*bitmap).fitted(size)))
            .unwrap_or(bitmap);
        match self.product {
            Product::Stills(format) | Product::Frames(format) => {
                format.sheet_of(bitmap, self.theme(terminal).paper)
            }
            Product::Text | Product::Ansi | Product::Notebook | Product::Gif => {
                Sheet::Pixels(bitmap)
            }
        }
    }

    fn theme(&self, terminal: &Terminal) -> Theme {
        let chosen = self.settings.preferences().theme;
        chosen.or(terminal.text_colors()).unwrap_or(self.settings.file_theme())
    }
}
