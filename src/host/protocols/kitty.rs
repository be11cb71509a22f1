//! The Kitty graphics protocol.
//!
//! Text does not erase an image that is placed directly, so each line of one is a placement of its
//! own, which can be deleted when that line changes.

use std::hash::{BuildHasher, RandomState};
use std::io::Write;

use crate::export::{Effort, encode_png};
use crate::host::tmux;
use crate::picture::{Bitmap, PixelSize};
use crate::vt::Size;

const CHUNK: usize = 4096;
/// What a command adds to its chunk.
const MAX_KEYS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageId(pub u32);

/// One line of an image on the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowPlacement {
    pub image: ImageId,
    pub line: usize,
}

#[derive(Clone, Copy)]
pub enum Scaling {
    /// To fill so many columns, so that it follows the size of the font.
    Cols(usize),
    /// Pixel for pixel, from so many inside the cell.
    None { left: usize },
}

pub struct Kitty {
    count: u32,
    pub through_tmux: bool,
}

impl Default for Kitty {
    /// Ids are shared with every program in the window, earlier runs of this one included.
    fn default() -> Self {
        Self { count: RandomState::new().hash_one(0) as u32, through_tmux: false }
    }
}

impl Kitty {
    /// A placeholder carries the low three bytes in its colour. tmux may round a 24-bit colour, so
    /// there they stay within the 256.
    pub fn new_id(&mut self) -> ImageId {
        self.count = self.count.wrapping_add(1);
        let (top, low) = (self.count / 240 % 256, 16 + self.count % 240);
        ImageId(if self.through_tmux { top << 24 | low } else { 256 + self.count % 0xff_ff00 })
    }

    /// Every image gets a new id: sending an old one again would blank it until it is placed.
    pub fn transmit(&mut self, bitmap: &Bitmap, out: &mut Vec<u8>) -> ImageId {
        self.transmit_png(&encode_png(bitmap, Effort::Quick), out)
    }

    pub fn transmit_png(&mut self, file: &[u8], out: &mut Vec<u8>) -> ImageId {
        let image = self.new_id();
        self.send(upload(image, file), out);
        image
    }

    /// Sends a PNG that fills `cells`, for placeholders to show.
    pub fn transmit_for_placeholders(
        &self,
        image: ImageId,
        file: &[u8],
        cells: Size,
        out: &mut Vec<u8>,
    ) {
        let Size { cols, rows } = cells;
        let mut commands = upload(image, file);
        // Placed by its first chunk, an image stays blank if kitty draws before the last has come.
        // Ghostty adds a placement each time, unless it has a number.
        commands.push(command(&format!("a=p,i={},p=1,U=1,c={cols},r={rows},q=2", image.0)));
        self.send(commands, out);
    }

    pub fn free(&self, image: ImageId, out: &mut Vec<u8>) {
        self.send(vec![command(&format!("a=d,d=I,i={},q=2", image.0))], out);
    }

    /// tmux gets as few strings as it takes, so that none of an image's chunks goes missing.
    fn send(&self, commands: Vec<String>, out: &mut Vec<u8>) {
        if !self.through_tmux {
            return commands.iter().for_each(|command| out.extend_from_slice(command.as_bytes()));
        }
        for commands in commands.chunks(tmux::MAX_STRING / (CHUNK + MAX_KEYS)) {
            let string = format!("\x1b[?2026h{}\x1b[?2026l", commands.concat());
            out.extend(tmux::wrap(string.as_bytes()));
        }
    }
}

fn upload(image: ImageId, file: &[u8]) -> Vec<String> {
    let data = base64_simd::STANDARD.encode_to_string(file);
    let chunk = |start: usize| {
        let end = (start + CHUNK).min(data.len());
        let keys = if start == 0 { format!("a=t,i={},f=100,", image.0) } else { String::new() };
        command(&format!("{keys}q=2,m={};{}", u8::from(end < data.len()), &data[start..end]))
    };
    (0..data.len()).step_by(CHUNK).map(chunk).collect()
}

fn command(body: &str) -> String {
    ["\x1b_G", body, "\x1b\\"].concat()
}

impl RowPlacement {
    /// Shows the line at the cursor, which stays where it is.
    pub fn place(self, scaling: Scaling, cell: PixelSize, z: i32, out: &mut Vec<u8>) {
        let scaling = match scaling {
            Scaling::Cols(cols) => format!("c={cols},r=1"),
            Scaling::None { left } => format!("X={left}"),
        };
        let (image, number) = (self.image.0, self.line + 1);
        let (top, height) = (self.line * cell.height, cell.height);
        let _ = write!(
            out,
            "\x1b_Ga=p,i={image},p={number},y={top},h={height},{scaling},z={z},C=1,q=2\x1b\\"
        );
    }

    /// The host frees the image with its last placement.
    pub fn delete(self, out: &mut Vec<u8>) {
        let _ = write!(out, "\x1b_Ga=d,d=I,i={},p={},q=2\x1b\\", self.image.0, self.line + 1);
    }
}
