//! Everything that depends on the operating system. No other folder names a Unix call or type.

pub mod desktop;
pub mod fs;
pub mod image_files;
mod last_resort;
pub mod monitor;
pub mod process;
mod pty;
pub mod serial;
pub mod signals;
pub mod socket;
pub mod stdio;
mod tty;
mod wait;

pub use last_resort::LastResort;
pub use pty::{GuestPty, Pty, SpawnError};
pub use signals::{Signal, Signals};
pub use tty::{Tty, TtySettings, WindowSize};
pub use wait::{Handle, Until, handle, wait};
