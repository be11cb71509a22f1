//! Everything that depends on the operating system. No other folder names a system's calls or types.
//!
//! `unix` and `windows` offer the same names, and the files beside them serve both.

pub mod cpu;
mod excerpt;
pub mod memory;
pub mod port;
mod signal;
pub mod socket;
mod spawn_error;
#[cfg(unix)]
mod unix;
mod wait;
mod window_size;
#[cfg(windows)]
mod windows;

pub use excerpt::Excerpt;
pub use signal::{Reach, Signal};
pub use spawn_error::SpawnError;
#[cfg(unix)]
pub use unix::*;
pub use wait::{Handle, Until, handle, wait};
pub use window_size::WindowSize;
#[cfg(windows)]
pub use windows::*;

/// Ends a string or a synchronized frame that was cut short, and resets the pen.
const BREAK_OFF: &[u8] = b"\x1b\\\x1b[?2026l\x1b[m";
