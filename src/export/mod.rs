//! Pictures and text as the contents of files.

mod deflate;
mod format;
mod gif;
mod html;
mod pdf;
mod png;
mod screen;
mod sheet;
mod svg;
mod text;
mod tiff;
mod vector;

pub use format::Format;
pub use gif::Gif;
pub use html::Notebook;
pub use pdf::Pdf;
pub use png::{Effort, encode_png};
pub use screen::{draw_screen, screen_pixels};
pub use sheet::Sheet;
pub use text::screen_text;
#[cfg(test)]
pub use tiff::encode_tiff;
