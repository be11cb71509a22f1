//! Decoders for the ways that pictures arrive. They know nothing of cells or hosts.

pub mod base64;
pub mod iterm2;
pub mod kitty;
pub mod parcel;
pub mod regis;
pub mod sixel;
pub mod tek;
