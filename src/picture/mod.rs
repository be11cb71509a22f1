//! What a picture is, apart from how it arrived and where it is shown: display lists, bitmaps,
//! colours, the stroke font and the rasteriser.

mod bitmap;
mod brush;
mod canvas;
mod color;
pub mod font;
mod geometry;
mod indexed;
mod lettering;
mod page;
mod pen;
mod raster;
mod shift;
mod stroke;
mod theme;
mod vga_font;

pub use bitmap::{Bitmap, Mean, Pixel};
pub use brush::Brush;
pub use color::Rgb;
pub use geometry::{PixelSize, Point, Viewport, Zoom};
pub use indexed::Indexed;
pub use lettering::{CAPITAL_SHARE, draw_character};
pub use page::{Element, Figure, Page, PageId};
pub use pen::{Dash, Ink, Operation, Pattern, Pen, TextSize};
pub use raster::{Finish, Label, Raster, Sample};
pub use theme::Theme;
pub use vga_font::{VGA_CELL, draw_vga_character};

/// Like [`Vec::reserve`], but a large list grows by an eighth: doubling one that is near its limit
/// would ask for twice the memory that the limit allows. No room is made past `most` items.
#[inline]
fn reserve_gently<T>(list: &mut Vec<T>, more: usize, most: usize) {
    const LARGE: usize = 8 << 20;
    if list.capacity() - list.len() < more && size_of_val(&list[..]) >= LARGE {
        list.reserve_exact(more.max((list.len() / 8).min(most.saturating_sub(list.len()))));
    }
}
