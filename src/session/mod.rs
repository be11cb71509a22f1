//! What runs on the user's terminal.
//!
//! A console is the host with its signals, keys and frame pacing. One event loop runs an activity
//! on it: the live terminal, the player, or the wait for a guest program.

mod console;
mod event_loop;
mod live;
mod player;
mod taps;

pub use live::Session;
pub use player::{Playlist, play};
