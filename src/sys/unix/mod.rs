//! Linux, macOS and the BSDs.

pub mod desktop;
pub mod fs;
pub mod image_files;
mod last_resort;
pub mod monitor;
pub mod process;
mod pty;
pub mod serial;
pub mod signals;
pub mod stdio;
mod tty;

pub use last_resort::LastResort;
pub use pty::{GuestPty, Pty};
pub use signals::Signals;
pub use tty::{Tty, TtySettings};
