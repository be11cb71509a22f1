//! Kermit's file transfer protocol, with no IO and no clock of its own.

mod attributes;
mod coding;
mod link;
mod packet;
mod parameters;
mod receiver;
mod sender;
#[cfg(test)]
mod tests;

pub use link::{Outcome, Party, Progress};
pub use packet::{Opening, last_opening};
pub use parameters::Options;
pub use receiver::{Folder, Receiver};
pub use sender::Sender;
