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
        // A short band repeats its last row, whose bits are then masked.
        let lines: [_; BAND] = std::array::from_fn(|row| image.row(top + row.min(rows - 1)));
        let mut x = 0;
        while x < width {
            let column = lines.map(|line| line[x]);
            let length =
                1 + (x + 1..width).take_while(|&x| lines.map(|line| line[x]) == column).count();
            let mut left = (1u8 << rows) - 1;
            while left != 0 {
                let index = column[left.trailing_zeros() as usize];
                let sixel = left
                    & (0..BAND).fold(0, |sixel, row| sixel | u8::from(column[row] == index) << row);
                planes[usize::from(index)].add(x, sixel, length);
                left &= !sixel;
            }
            x += length;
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

/// The sixels of one colour in one band, from left to right.
#[derive(Clone, Default)]
struct Plane {
    bytes: Vec<u8>,
    /// The latest run, which may still grow: its sixel and its length.
    run: (u8, usize),
    end: usize,
    pixels: usize,
}

impl Plane {
    fn add(&mut self, x: usize, sixel: u8, length: usize) {
        if x > self.end || sixel != self.run.0 {
            write_run(self.run.0, self.run.1, &mut self.bytes);
            write_run(0, x - self.end, &mut self.bytes);
            self.run = (sixel, 0);
        }
        self.run.1 += length;
        self.end = x + length;
        self.pixels += length * sixel.count_ones() as usize;
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.bytes);
        write_run(self.run.0, self.run.1, out);
        out.push(b'$');
    }

    fn clear(&mut self) {
        self.bytes.clear();
        (self.run, self.end, self.pixels) = Default::default();
    }
}

#[inline]
fn write_run(sixel: u8, length: usize, out: &mut Vec<u8>) {
    let (character, start) = (b'?' + sixel, out.len());
    let digit = |place: usize| b'0' + (length / place % 10) as u8;
    // A copy of a fixed length needs no call, and a photograph has hardly any but short runs.
    let (bytes, count) = match length {
        0..4 => ([character; 4], length),
        4..10 => ([b'!', digit(1), character, 0], 3),
        10..100 => ([b'!', digit(10), digit(1), character], 4),
        _ => {
            out.push(b'!');
            out.extend_from_slice(itoa::Buffer::new().format(length).as_bytes());
            return out.push(character);
        }
    };
    out.extend_from_slice(&bytes);
    out.truncate(start + count);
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
