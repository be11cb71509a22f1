//! The bytes of each image protocol. When and where to send them is for the back ends to say.

pub mod iterm2;
pub mod kitty;
pub mod placeholders;
pub mod sixel;
