//! Pictures and text as the contents of files.

mod box_drawing;
mod png;
mod screen;
mod text;
mod tiff;

pub use box_drawing::QUADRANTS;
pub use png::{Effort, encode_png};
pub use screen::draw_screen;
pub use text::screen_text;
pub use tiff::encode_tiff;
