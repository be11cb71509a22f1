//! The text screen with its pictures, as a terminal would show it.

mod box_drawing;
mod pixels;
mod vectors;

pub use pixels::{draw_screen, screen_pixels};
pub use vectors::plot_screen;
