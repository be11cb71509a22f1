//! The formats that a sheet can be written in.

use std::borrow::Cow;

use super::pdf::Pdf;
use super::png::{Effort, encode_png};
use super::sheet::Sheet;
use super::svg::encode_svg;
use super::tiff::encode_tiff;
use crate::picture::{Bitmap, Finish, Rgb};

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
