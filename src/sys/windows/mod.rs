//! Windows 10 version 1809 and later.
//!
//! Windows cannot wait for a console, a pipe and a socket in one call. So threads carry everything
//! else to loopback sockets, and the event loop waits for those.

mod bridge;
mod console;
pub mod desktop;
pub mod fs;
mod guest_pty;
pub mod image_files;
mod keyboard;
mod last_resort;
pub mod monitor;
mod piped_child;
pub mod process;
mod pseudoconsole;
mod pty;
pub mod serial;
pub mod signals;
pub mod stdio;
mod tty;

pub use guest_pty::GuestPty;
pub use last_resort::LastResort;
pub use pty::Pty;
pub use signals::Signals;
pub use tty::{Tty, TtySettings};
