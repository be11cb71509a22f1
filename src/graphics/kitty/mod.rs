//! The Kitty graphics protocol: the bodies of `APC G`, as whole commands with their data.

mod command;
mod decoder;
mod file_request;
mod frames;
mod pixels;
mod reply;

pub use command::{Action, Command, Medium};
pub use decoder::{Decoder, Message};
pub use file_request::FileRequest;
pub use frames::{add_frame, compose_frames, control_animation, remove_frame};
pub use pixels::decode_pixels;
pub use reply::{Fault, reply};
