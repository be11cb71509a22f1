//! Pictures with no text around them, which viuer prints as iTerm2 images or half blocks.
//!
//! Each goes out as one image, which the terminal can copy and save, where a session sends strips.

use std::io::{self, IsTerminal};

use image::{DynamicImage, RgbaImage};

use crate::host::Graphics;
use crate::picture::{Bitmap, Finish, Picture, PixelSize, Rasterizer, Theme};
use crate::session::Session;
use crate::settings::Settings;
use crate::source::{Kind, Replay, Source};
use crate::vt::Size;

pub struct Direct<'a> {
    pub replay: Replay<'a>,
    is_iterm2: bool,
    screen: Size,
    cell: PixelSize,
}

impl<'a> Direct<'a> {
    /// `None` if the session can do better.
    pub fn choose(source: &'a Source, settings: &Settings, session: &Session) -> Option<Self> {
        let is_iterm2 = match session.graphics() {
            _ if !io::stdout().is_terminal() => return None,
            // viuer knows such a terminal only by its environment, and cannot pass through tmux.
            Graphics::Iterm2
                if viuer::is_iterm_supported() && std::env::var_os("TMUX").is_none() =>
            {
                true
            }
            Graphics::Blocks => false,
            _ => return None,
        };
        // Among blocks, the session prints the labels of a page as characters.
        let needs_session = |replay: &Replay| {
            replay.has_text() || !is_iterm2 && replay.terminal.pages().last_drawn_id().is_some()
        };
        let mut replay = Replay::new(source, settings);
        replay.terminal.keep_every_image();
        let (screen, cell) = (session.screen().size(), session.screen().cell_size());
        (!replay.finds(needs_session) && replay.has_pictures()).then_some(Self {
            replay,
            is_iterm2,
            screen,
            cell,
        })
    }

    pub fn print(&self, theme: Theme) -> io::Result<()> {
        self.replay.pictures().into_iter().try_for_each(|picture| match picture {
            Picture::Raster(raster) => self.print_bitmap(&raster.to_bitmap()),
            Picture::Drawing(page) => {
                let viewport = page.viewport(self.page_size(page.aspect()), 1.0);
                self.print_bitmap(
                    &Rasterizer::new(page, viewport, theme, Finish::Smooth).to_bitmap(),
                )
            }
        })
    }

    /// No image is wider than the screen. A Sixel may scroll, as its maker expects, but an image
    /// file leaves room for the prompt.
    fn shown_size(&self, image: PixelSize) -> PixelSize {
        let mut width = image.width.min(self.screen.cols * self.cell.width);
        if matches!(self.replay.source.kind, Kind::Image(_)) {
            let room = self.screen.rows.saturating_sub(2).max(1) * self.cell.height;
            width = (image.width * room / image.height).clamp(1, width);
        }
        PixelSize::new(width, (image.height * width / image.width).max(1))
    }

    /// Up to three quarters of the screen's height, as in a session.
    fn page_size(&self, aspect: f32) -> PixelSize {
        let height = (self.screen.rows * 3 / 4).max(1) * self.cell.height;
        let width = (height as f32 * aspect).min((self.screen.cols * self.cell.width) as f32);
        PixelSize::new(width as usize, (width / aspect).ceil() as usize)
    }

    fn print_bitmap(&self, bitmap: &Bitmap) -> io::Result<()> {
        let size = bitmap.size();
        let PixelSize { width, height } = self.shown_size(size);
        let config = viuer::Config {
            width: Some(width.div_ceil(self.cell.width) as u32),
            height: Some(height.div_ceil(self.cell.height) as u32),
            absolute_offset: false,
            transparent: true,
            use_iterm: self.is_iterm2,
            // To find out about Kitty it would read the terminal, with no time limit.
            use_kitty: false,
            ..viuer::Config::default()
        };
        let image = RgbaImage::from_fn(size.width as u32, size.height as u32, |x, y| {
            bitmap.get(x as usize, y as usize).rgba().into()
        });
        viuer::print(&DynamicImage::ImageRgba8(image), &config).map(drop).map_err(io::Error::other)
    }
}
