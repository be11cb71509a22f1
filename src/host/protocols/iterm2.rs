//! iTerm2's inline images.

use std::io::Write;

use crate::export::{Effort, encode_png};
use crate::picture::{Bitmap, PixelSize};

/// Draws `bitmap`, which is a whole number of cells, at the cursor.
pub fn encode(bitmap: &Bitmap, cell: PixelSize, out: &mut Vec<u8>) {
    send_png(&encode_png(bitmap, Effort::Quick), bitmap.size(), cell, out);
}

/// Draws a PNG of `size` at the cursor. Cells are the surer measure, where they can say it.
pub fn send_png(file: &[u8], size: PixelSize, cell: PixelSize, out: &mut Vec<u8>) {
    let length = |pixels: usize, cell: usize| match pixels % cell {
        0 => (pixels / cell).to_string(),
        _ => format!("{pixels}px"),
    };
    let (width, height) = (length(size.width, cell.width), length(size.height, cell.height));
    let _ = write!(
        out,
        "\x1b]1337;File=inline=1;size={};width={width};height={height};preserveAspectRatio=0;doNotMoveCursor=1:{}\x07",
        file.len(),
        base64_simd::STANDARD.encode_to_string(file)
    );
}
