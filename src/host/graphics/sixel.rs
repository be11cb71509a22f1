//! Sixel for the host.

use std::io::Write;

use crate::picture::{Bitmap, Indexed, Pixel, PixelSize, Rgb};

/// The pixels in a sixel.
pub const BAND: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SixelLimits {
    pub registers: usize,
    /// xterm drops a larger image whole.
    pub area: PixelSize,
}

impl Default for SixelLimits {
    fn default() -> Self {
        Self { registers: 256, area: PixelSize::new(1000, 1000) }
    }
}

/// Draws `bitmap` at the cursor, leaving what lies under its clear pixels.
pub fn encode(bitmap: &Bitmap, registers: usize, out: &mut Vec<u8>) {
    write_image(&Indexed::reduce(bitmap, registers), out);
}

/// For a host that may fill what is not drawn with register 0, which gets `paper`.
pub fn encode_on(paper: Rgb, bitmap: &Bitmap, registers: usize, out: &mut Vec<u8>) {
    let mut image = Indexed::reduce(bitmap, registers.min(Indexed::MAX_COLORS) - 1);
    image.palette.insert(0, Pixel::opaque(paper));
    image.indices.iter_mut().for_each(|index| *index += 1);
    write_image(&image, out);
}

fn write_image(image: &Indexed, out: &mut Vec<u8>) {
    let PixelSize { width, height } = image.size;
    let _ = write!(out, "\x1bP9;1q\"1;1;{width};{height}");
    for (register, pixel) in image.palette.iter().enumerate() {
        if let Some([red, green, blue]) = pixel.color().map(|color| color.percent()) {
            let _ = write!(out, "#{register};2;{red};{green};{blue}");
        }
    }
    let has_clear = image.palette.iter().any(|pixel| pixel.is_clear());
    let mut planes = vec![Plane::default(); image.palette.len()];
    for top in (0..height).step_by(BAND) {
        if top > 0 {
            out.push(b'-');
        }
        let rows = (height - top).min(BAND);
        for row in 0..rows {
            let mut x = 0;
            for run in image.row(top + row).chunk_by(|a, b| a == b) {
                planes[usize::from(run[0])].mark(x, run.len(), 1 << row, width);
                x += run.len();
            }
        }
        // The commonest colour is laid across the whole band in a few bytes, and the rest over it.
        let commonest = (0..planes.len()).max_by_key(|&register| planes[register].pixels);
        if let Some(register) = commonest.filter(|_| !has_clear) {
            let _ = write!(out, "#{register}");
            write_run((1 << rows) - 1, width, out);
            out.push(b'$');
            planes[register].clear();
        }
        for (register, plane) in planes.iter_mut().enumerate().filter(|(_, plane)| plane.pixels > 0)
        {
            if !image.palette[register].is_clear() {
                let _ = write!(out, "#{register}");
                plane.write(out);
            }
            plane.clear();
        }
    }
    out.extend_from_slice(b"\x1b\\");
}

/// The sixels of one colour in one band.
#[derive(Clone, Default)]
struct Plane {
    sixels: Vec<u8>,
    start: usize,
    end: usize,
    pixels: usize,
}

impl Plane {
    fn mark(&mut self, x: usize, length: usize, bit: u8, width: usize) {
        if self.pixels == 0 {
            self.sixels.resize(width, 0);
            (self.start, self.end) = (x, x);
        }
        self.sixels[x..x + length].iter_mut().for_each(|sixel| *sixel |= bit);
        (self.start, self.end) = (self.start.min(x), self.end.max(x + length));
        self.pixels += length;
    }

    fn write(&self, out: &mut Vec<u8>) {
        write_run(0, self.start, out);
        for run in self.sixels[self.start..self.end].chunk_by(|a, b| a == b) {
            write_run(run[0], run.len(), out);
        }
        out.push(b'$');
    }

    fn clear(&mut self) {
        self.sixels[self.start..self.end].fill(0);
        self.pixels = 0;
    }
}

fn write_run(sixel: u8, length: usize, out: &mut Vec<u8>) {
    if length > 3 {
        out.push(b'!');
        out.extend_from_slice(itoa::Buffer::new().format(length).as_bytes());
    }
    out.resize(out.len() + if length > 3 { 1 } else { length }, b'?' + sixel);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_independent_decoder_reads_back_the_same_pixels() {
        for with_holes in [false, true] {
            let pixel = |n: u32| match n * 7 / 5 % 11 {
                0 if with_holes => Pixel::CLEAR,
                shade => Pixel::opaque(Rgb::from_percent([shade.min(6) * 10, 100, n % 2 * 20])),
            };
            let bitmap =
                Bitmap::from_pixels(PixelSize::new(23, 12), (0..23 * 12).map(pixel).collect());
            let mut encoded = Vec::new();
            encode(&bitmap, 256, &mut encoded);
            let decoded = icy_sixel::SixelImage::decode(&encoded).unwrap();
            assert_eq!((decoded.width, decoded.height), (23, 12));
            for (ours, theirs) in bitmap.pixels().iter().zip(decoded.pixels.chunks(4)) {
                assert_eq!(
                    ours.color(),
                    (theirs[3] != 0).then(|| Rgb(theirs[0], theirs[1], theirs[2]))
                );
            }
        }
    }
}
