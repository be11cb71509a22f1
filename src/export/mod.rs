//! Pictures and text as the contents of files.

mod box_drawing;
mod format;
mod gif;
mod pdf;
mod png;
mod screen;
mod sheet;
mod svg;
mod text;
mod tiff;
mod vector;

pub use box_drawing::QUADRANTS;
pub use format::Format;
pub use gif::Gif;
pub use pdf::Pdf;
pub use png::{Effort, encode_png};
pub use screen::{draw_screen, screen_pixels};
pub use sheet::Sheet;
pub use text::screen_text;
#[cfg(test)]
pub use tiff::encode_tiff;
