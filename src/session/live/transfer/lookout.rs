//! Notices a far program that has begun a transfer, and now waits for its other side.
//!
//! Such a program falls silent, so only the end of the output is kept and searched.

use crate::kermit::{Opening, last_opening};

/// More than a first packet, or two of ZMODEM's headers.
const TAIL: usize = 160;
const ZMODEM_HEADER: &[u8] = b"**\x18B0";
/// With its line end and its XON.
const ZMODEM_HEADER_LENGTH: usize = 21;

#[derive(Default)]
pub struct Lookout {
    tail: Vec<u8>,
}

impl Lookout {
    pub fn note(&mut self, output: &[u8]) {
        self.tail.extend_from_slice(&output[output.len().saturating_sub(TAIL)..]);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL));
    }

    pub fn kermit(&self) -> Option<Opening> {
        last_opening(&self.tail).map(|(_, opening)| opening)
    }

    /// The packet or the header that waits for an answer, if any.
    pub fn take(&mut self) -> Vec<u8> {
        let tail = std::mem::take(&mut self.tail);
        let zmodem = memchr::memmem::rfind(&tail, ZMODEM_HEADER)
            .filter(|start| tail.len() - start <= ZMODEM_HEADER_LENGTH);
        let kermit = last_opening(&tail).filter(|&(_, opening)| opening == Opening::WantsToSend);
        kermit.map(|(start, _)| start).or(zmodem).map_or(Vec::new(), |start| tail[start..].to_vec())
    }
}
