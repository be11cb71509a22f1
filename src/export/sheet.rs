//! One picture, laid out for a file of any format.

use std::borrow::Cow;

use super::svg::encode_svg;
use super::{Effort, Pdf, encode_png, encode_tiff};
use crate::picture::{Bitmap, Finish, Page, PixelSize, Raster, Theme, Viewport};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Tiff,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Png, Self::Svg, Self::Pdf, Self::Tiff];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Tiff => "tif",
        }
    }
}

pub enum Sheet<'a> {
    Page { page: &'a Page, viewport: Viewport, theme: Theme },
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
                Cow::Owned(Raster::new(page, *viewport, *theme, finish).to_bitmap())
            }
            Self::Pixels(bitmap) => Cow::Borrowed(bitmap),
        }
    }

    pub fn encode(&self, format: Format) -> Vec<u8> {
        match format {
            Format::Png => encode_png(&self.to_bitmap(Finish::Smooth), Effort::Thorough),
            Format::Tiff => encode_tiff(&self.to_bitmap(Finish::Sharp)),
            Format::Svg => encode_svg(self),
            Format::Pdf => {
                let mut pdf = Pdf::new();
                pdf.add_page(self);
                pdf.finish()
            }
        }
    }
}
