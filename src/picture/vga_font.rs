//! The characters of a VGA card's text mode.

use std::convert::Infallible;

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};

use super::{Bitmap, Pixel, PixelSize, Theme};

pub const VGA_CELL: PixelSize = PixelSize::new(8, 16);
const BASELINE: i32 = 12;
const FONT: FontRenderer = FontRenderer::new::<fonts::u8g2_font_pxplusibmvga8_m_all>();

struct Glyph {
    bitmap: Bitmap,
    ink: Pixel,
}

/// `None` for a character that the card lacks.
pub fn draw_vga_character(character: char, colors: Theme) -> Option<Bitmap> {
    let mut glyph = Glyph {
        bitmap: Bitmap::filled(VGA_CELL, Pixel::opaque(colors.paper)),
        ink: Pixel::opaque(colors.ink),
    };
    if character != ' ' {
        let color = FontColor::Transparent(BinaryColor::On);
        FONT.render(
            character,
            Point::new(0, BASELINE),
            VerticalPosition::Baseline,
            color,
            &mut glyph,
        )
        .ok()?;
    }
    Some(glyph.bitmap)
}

impl OriginDimensions for Glyph {
    fn size(&self) -> Size {
        Size::new(VGA_CELL.width as u32, VGA_CELL.height as u32)
    }
}

impl DrawTarget for Glyph {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<Dots: IntoIterator<Item = embedded_graphics_core::Pixel<BinaryColor>>>(
        &mut self,
        dots: Dots,
    ) -> Result<(), Infallible> {
        for embedded_graphics_core::Pixel(at, _) in dots {
            if let (Ok(x), Ok(y)) = (usize::try_from(at.x), usize::try_from(at.y)) {
                self.bitmap.fill(x, y, PixelSize::new(1, 1), self.ink);
            }
        }
        Ok(())
    }
}
