//! The Kitty graphics protocol.
//!
//! Text does not erase these images, so each line of one is a placement of its own, which can be
//! deleted when that line changes.

use std::hash::{BuildHasher, RandomState};
use std::io::Write;

use crate::export::{Effort, encode_png};
use crate::picture::{Bitmap, PixelSize};

const CHUNK: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageId(u32);

/// One line of an image on the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub image: ImageId,
    pub line: usize,
}

pub struct Kitty {
    last_id: u32,
}

impl Default for Kitty {
    /// Ids are shared with every program in the window, earlier runs of this one included.
    fn default() -> Self {
        Self { last_id: RandomState::new().hash_one(0) as u32 }
    }
}

impl Kitty {
    /// Every image gets a new id: sending an old one again would blank it until it is placed.
    pub fn transmit(&mut self, bitmap: &Bitmap, out: &mut Vec<u8>) -> ImageId {
        self.last_id = self.last_id % 0x7fff_ffff + 1;
        let data = base64_simd::STANDARD.encode_to_string(encode_png(bitmap, Effort::Quick));
        let chunks = data.as_bytes().chunks(CHUNK);
        let last = chunks.len() - 1;
        for (index, chunk) in chunks.enumerate() {
            out.extend_from_slice(b"\x1b_G");
            if index == 0 {
                let _ = write!(out, "a=t,f=100,i={},", self.last_id);
            }
            let _ = write!(out, "q=2,m={};", u8::from(index < last));
            out.extend_from_slice(chunk);
            out.extend_from_slice(b"\x1b\\");
        }
        ImageId(self.last_id)
    }
}

impl Placement {
    /// Shows the line at the cursor, which stays where it is.
    pub fn place(self, cols: usize, cell: PixelSize, layer: usize, out: &mut Vec<u8>) {
        let (image, number) = (self.image.0, self.line + 1);
        let (top, height) = (self.line * cell.height, cell.height);
        let _ = write!(
            out,
            "\x1b_Ga=p,i={image},p={number},y={top},h={height},c={cols},r=1,z={layer},C=1,q=2\x1b\\"
        );
    }

    /// The host frees the image with its last placement.
    pub fn delete(self, out: &mut Vec<u8>) {
        let _ = write!(out, "\x1b_Ga=d,d=I,i={},p={},q=2\x1b\\", self.image.0, self.line + 1);
    }
}
