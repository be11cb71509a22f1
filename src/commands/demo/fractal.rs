//! The demo's Sixel image: a strip across the Mandelbrot set's Seahorse Valley.

use crate::picture::{Bitmap, Pixel, PixelSize, Rgb};

const CENTRE: (f64, f64) = (-0.7463, 0.1102);
const WIDTH: f64 = 0.016;
const MAX_ITERATIONS: u32 = 400;

pub fn draw(size: PixelSize) -> Bitmap {
    let step = WIDTH / size.width as f64;
    let offset = |index: usize, count: usize| (index as f64 - count as f64 / 2.0) * step;
    let pixel = |index: usize| {
        let (x, y) =
            (offset(index % size.width, size.width), offset(index / size.width, size.height));
        // The valley runs up and down; the strip lies on its side.
        Pixel::opaque(shade(CENTRE.0 + y, CENTRE.1 + x))
    };
    Bitmap::from_pixels(size, (0..size.area()).map(pixel).collect())
}

fn shade(real: f64, imaginary: f64) -> Rgb {
    let (mut x, mut y) = (0.0f64, 0.0f64);
    for iteration in 0..MAX_ITERATIONS {
        (x, y) = (x * x - y * y + real, 2.0 * x * y + imaginary);
        let square = x * x + y * y;
        if square > 256.0 {
            let phase = 3.2 * (f64::from(iteration) + 2.0 - square.ln().log2()).ln();
            let wave = |shift: f64| (127.5 + 127.5 * (phase + shift).cos()) as u8;
            return Rgb(wave(3.0), wave(3.6), wave(4.3));
        }
    }
    Rgb::BLACK
}
