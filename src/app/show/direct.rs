//! Pictures with no text around them, which viuer prints as iTerm2 images or half blocks.
//!
//! They go out whole and in all their colours, where a session would send them through Sixel.

use std::io::{self, IsTerminal};

use image::{DynamicImage, RgbaImage};

use crate::app::session::Session;
use crate::app::source::{Kind, Picture, Replay};
use crate::host::Graphics;
use crate::picture::{Bitmap, Finish, PixelSize, Point, Raster, Theme, Viewport};
use crate::vt::Size;

pub struct Direct {
    is_iterm2: bool,
    screen: Size,
    cell: PixelSize,
}

impl Direct {
    /// `None` if the session can do better.
    pub fn choose(replay: &Replay, session: &Session) -> Option<Self> {
        let is_image = |picture: &Picture| matches!(picture, Picture::Image(_));
        let suits = match session.graphics() {
            // viuer knows such a terminal only by its environment, and cannot pass through tmux.
            Graphics::Iterm2 => viuer::is_iterm_supported() && std::env::var_os("TMUX").is_none(),
            // The session prints the labels of a page as characters.
            Graphics::Blocks => replay.pictures.iter().all(is_image),
            _ => false,
        };
        let has_only_pictures = !replay.has_text() && !replay.pictures.is_empty();
        (suits && has_only_pictures && io::stdout().is_terminal()).then(|| Self {
            is_iterm2: session.graphics() == Graphics::Iterm2,
            screen: session.screen().size(),
            cell: session.screen().cell_size(),
        })
    }

    pub fn print(&self, replay: &Replay, theme: Theme) -> io::Result<()> {
        let kind = &replay.source.kind;
        replay.pictures.iter().try_for_each(|picture| match picture {
            Picture::Image(bitmap) => self.print_bitmap(bitmap, kind),
            Picture::Page(id) => replay.terminal.pages().get(*id).map_or(Ok(()), |page| {
                let viewport = Viewport::fit_with_border(self.page_size(), 1.0);
                self.print_bitmap(
                    &Raster::new(page, viewport, theme, Finish::Smooth).to_bitmap(),
                    kind,
                )
            }),
        })
    }

    /// Up to three quarters of the screen's height, as in a session.
    fn page_size(&self) -> PixelSize {
        let height = (self.screen.rows * 3 / 4).max(1) * self.cell.height;
        let width =
            (height as f32 * Point::PAGE_ASPECT).min((self.screen.cols * self.cell.width) as f32);
        PixelSize::new(width as usize, (width / Point::PAGE_ASPECT).ceil() as usize)
    }

    fn print_bitmap(&self, bitmap: &Bitmap, kind: &Kind) -> io::Result<()> {
        let size = bitmap.size();
        let PixelSize { width, height } = super::shown_size(size, kind, self.screen, self.cell);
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
