//! The formats that a sheet can be written in.

use std::borrow::Cow;

use super::pdf::Pdf;
use super::png::{Effort, encode_png};
use super::sheet::Sheet;
use super::svg::encode_svg;
use super::tiff::encode_tiff;
use crate::picture::{Bitmap, Finish, PageKind, Picture, PixelSize, Rgb, Theme, Zoom};
use crate::terminal::Emulation;

/// For a drawing. It is enough for a slide or a printed page.
const PNG_SIZE: PixelSize = PixelSize::new(2048, 1560);
const REGIS_PNG_SIZE: PixelSize = PixelSize::new(2400, 1440);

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

    /// In a format that has no transparency, `paper` shows through.
    pub fn sheet_of(self, mut bitmap: Cow<'_, Bitmap>, paper: Rgb) -> Sheet<'_> {
        if self == Self::Tiff {
            bitmap.to_mut().flatten(paper);
        }
        Sheet::Pixels(bitmap)
    }

    /// For keeping. A drawing is as it is zoomed, and a raster whole, pixel for pixel.
    pub fn sheet_of_picture(
        self,
        picture: &Picture,
        zoom: Zoom,
        theme: Theme,
        emulation: Emulation,
    ) -> Sheet<'_> {
        match picture {
            Picture::Drawing(page) => {
                let size = if page.kind() == PageKind::Regis { REGIS_PNG_SIZE } else { PNG_SIZE };
                let viewport = emulation.file_viewport(page, (self == Self::Png).then_some(size));
                Sheet::Page { page, viewport: viewport.zoomed(zoom), theme }
            }
            Picture::Raster(raster) => self.sheet_of(raster.to_bitmap(), theme.paper),
        }
    }

    pub fn encode(self, sheet: &Sheet) -> Vec<u8> {
        match self {
            Self::Png => encode_png(&sheet.to_bitmap(Finish::Smooth), Effort::Thorough),
            Self::Tiff => encode_tiff(&sheet.to_bitmap(Finish::Sharp)),
            Self::Svg => encode_svg(sheet),
            Self::Pdf => {
                let mut pdf = Pdf::new();
                pdf.add_page(sheet);
                pdf.finish()
            }
        }
    }
}
