//! One picture, laid out for a file of any format.

use std::borrow::Cow;

use crate::picture::{Bitmap, Drawing, Finish, PixelSize, Rasterizer, Theme, Viewport};

pub enum Sheet<'a> {
    Page { page: &'a Drawing, viewport: Viewport, theme: Theme },
    Pixels(Cow<'a, Bitmap>),
}

impl Sheet<'_> {
    pub fn size(&self) -> PixelSize {
        match self {
            Self::Page { viewport, .. } => viewport.size,
            Self::Pixels(bitmap) => bitmap.size(),
        }
    }

    pub fn to_bitmap(&self, finish: Finish) -> Cow<'_, Bitmap> {
        match self {
            Self::Page { page, viewport, theme } => {
                Cow::Owned(Rasterizer::new(page, *viewport, *theme, finish).to_bitmap())
            }
            Self::Pixels(bitmap) => Cow::Borrowed(bitmap),
        }
    }
}
