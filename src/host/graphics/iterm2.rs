//! iTerm2's inline images.

use std::io::Write;

use crate::export::{Effort, encode_png};
use crate::picture::{Bitmap, PixelSize};

/// Draws `bitmap`, which is a whole number of cells, at the cursor.
pub fn encode(bitmap: &Bitmap, cell: PixelSize, out: &mut Vec<u8>) {
    let file = encode_png(bitmap, Effort::Quick);
    let (cols, rows) = (bitmap.size().width / cell.width, bitmap.size().height / cell.height);
    let _ = write!(
        out,
        "\x1b]1337;File=inline=1;size={};width={cols};height={rows};preserveAspectRatio=0;doNotMoveCursor=1:{}\x07",
        file.len(),
        base64_simd::STANDARD.encode_to_string(&file),
    );
}
