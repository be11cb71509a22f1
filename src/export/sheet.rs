//! One picture, laid out for a file of any format.

use std::borrow::Cow;

use super::screen::{draw_screen, plot_screen, screen_pixels};
use super::vector::{Plotter, plot_page};
use crate::picture::{
    Bitmap, Drawing, Finish, PixelSize, Rasterizer, Rect, Texture, Theme, Viewport,
};
use crate::scene::Scene;

pub enum Sheet<'a> {
    Page {
        page: &'a Drawing,
        viewport: Viewport,
        theme: Theme,
    },
    /// The text screen, stretched to fill `place` on a sheet of `size`.
    Screen {
        scene: Scene<'a>,
        place: Rect,
        size: PixelSize,
        theme: Theme,
    },
    Pixels(Cow<'a, Bitmap>),
}

impl Sheet<'_> {
    pub fn size(&self) -> PixelSize {
        match self {
            Self::Page { viewport, .. } => viewport.size,
            Self::Screen { size, .. } => *size,
            Self::Pixels(bitmap) => bitmap.size(),
        }
    }

    pub fn to_bitmap(&self, finish: Finish) -> Cow<'_, Bitmap> {
        match self {
            Self::Page { page, viewport, theme } => {
                Cow::Owned(Rasterizer::new(page, *viewport, *theme, finish).to_bitmap())
            }
            Self::Screen { scene, place, size, theme } => {
                Cow::Owned(Texture::from(&draw_screen(scene, *theme)).stretched(*place, *size))
            }
            Self::Pixels(bitmap) => Cow::Borrowed(bitmap),
        }
    }

    pub(super) fn plot(&self, plotter: &mut impl Plotter) {
        let (width, height) = (self.size().width as f32, self.size().height as f32);
        match self {
            Self::Page { page, viewport, theme } => plot_page(page, *viewport, *theme, plotter),
            Self::Screen { scene, place, theme, .. } => {
                let (natural, shown) = (screen_pixels(scene.screen), place.size);
                let scale = (
                    shown.width as f32 / natural.width as f32,
                    shown.height as f32 / natural.height as f32,
                );
                plotter.begin_group((place.left as f32, place.top as f32), scale, &[]);
                plot_screen(scene, *theme, plotter);
                plotter.end_group();
            }
            Self::Pixels(bitmap) => plotter.image(bitmap, (0.0, 0.0), (width, height)),
        }
    }
}
