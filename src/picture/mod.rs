//! What a picture is, apart from how it arrived and where it is shown: drawings and rasters, the
//! store that keeps them, colours, fonts, and the ways from a picture to pixels.

mod animation;
mod bitmap;
mod brush;
mod canvas;
mod color;
pub mod color_names;
pub mod decode;
mod dither;
mod drawing;
pub mod font;
mod geometry;
mod growth;
mod indexed;
mod lettering;
mod overstrike;
mod pen;
mod pixel;
mod raster;
mod rasterizer;
pub mod regis_page;
mod resampler;
mod shift;
mod store;
mod stroke;
mod theme;
mod vga_font;

pub use animation::{Animation, AnimationFrame, Playing};
pub use bitmap::Bitmap;
pub use brush::Brush;
pub use color::{Mean, Rgb};
pub use drawing::{Drawing, Element, Figure, PageKind, bounds};
pub use geometry::{PixelSize, Point, Rect, Viewport, Zoom};
pub use indexed::Indexed;
pub use lettering::{CAPITAL_SHARE, draw_character};
pub use overstrike::overstruck;
pub use pen::{Dash, Ink, Operation, Pattern, Pen, TextSize};
pub use pixel::Pixel;
pub use raster::Raster;
pub use rasterizer::{Finish, Label, Rasterizer, Sample};
pub use resampler::{Resampler, Texture};
pub use store::{Picture, PictureId, Store};
pub use theme::Theme;
pub use vga_font::CardFont;
