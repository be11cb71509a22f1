//! The characters of a VGA card's text mode.

use std::convert::Infallible;

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use font8x8::{BASIC_FONTS, BLOCK_FONTS, BOX_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};

use super::{Bitmap, Pixel, PixelSize, Rect, Theme};

const VGA_CELL: PixelSize = PixelSize::new(8, 16);
const BASELINE: i32 = 12;
const FONT: FontRenderer = FontRenderer::new::<fonts::u8g2_font_pxplusibmvga8_m_all>();

struct Glyph {
    bitmap: Bitmap,
    ink: Pixel,
}

/// A font of a PC or an Amiga, by what can be seen of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CardFont {
    /// Eight or nine pixels wide.
    pub cell: PixelSize,
    /// Its characters have eight rows, which may be doubled.
    pub has_eight_rows: bool,
}

impl CardFont {
    pub const VGA: Self = Self { cell: VGA_CELL, has_eight_rows: false };

    /// `part` of a character that is `size` large. `None` for one that the card lacks.
    pub fn draw(
        self,
        character: char,
        size: PixelSize,
        part: Rect,
        colors: Theme,
    ) -> Option<Bitmap> {
        let small = self.has_eight_rows.then(|| draw_8x8_character(character, colors)).flatten();
        let glyph = small.or_else(|| draw_vga_character(character, colors))?;
        // A card repeats the eighth column of its rules and solid blocks, and of nothing else.
        let joins = ('\u{2500}'..='\u{2590}').contains(&character);
        let pixel = |index: usize| {
            let (x, y) = (
                part.left as usize + index % part.size.width,
                part.top as usize + index / part.size.width,
            );
            match x * self.cell.width / size.width {
                8.. if !joins => Pixel::opaque(colors.paper),
                x => glyph.get(x.min(7), (2 * y + 1) * glyph.size().height / (2 * size.height)),
            }
        };
        Some(Bitmap::from_pixels(part.size, (0..part.size.area()).map(pixel).collect()))
    }
}

fn draw_8x8_character(character: char, colors: Theme) -> Option<Bitmap> {
    let sets: [&dyn UnicodeFonts; 5] =
        [&BASIC_FONTS, &LATIN_FONTS, &BOX_FONTS, &BLOCK_FONTS, &GREEK_FONTS];
    let rows = sets.iter().find_map(|set| set.get(character))?;
    let pixel = |index: usize| {
        Pixel::opaque(if rows[index / 8] >> (index % 8) & 1 == 1 {
            colors.ink
        } else {
            colors.paper
        })
    };
    Some(Bitmap::from_pixels(PixelSize::new(8, 8), (0..64).map(pixel).collect()))
}

fn draw_vga_character(character: char, colors: Theme) -> Option<Bitmap> {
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
