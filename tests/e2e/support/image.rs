//! Pixels, from whichever source.

use std::io::Cursor;

use super::ink::Ink;

pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0; 3];
pub const WHITE: Rgb = [255; 3];

/// `right` and `bottom` are just outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

impl Rect {
    pub fn width(self) -> usize {
        self.right - self.left
    }

    pub fn height(self) -> usize {
        self.bottom - self.top
    }

    pub fn points(self) -> impl Iterator<Item = (usize, usize)> {
        (self.top..self.bottom).flat_map(move |y| (self.left..self.right).map(move |x| (x, y)))
    }

    /// Whether no edge is further than `slack` from the other's.
    pub fn is_near(self, other: Self, slack: usize) -> bool {
        let edges = |rect: Self| [rect.left, rect.top, rect.right, rect.bottom];
        edges(self).into_iter().zip(edges(other)).all(|(one, other)| one.abs_diff(other) <= slack)
    }
}

pub struct Image {
    pub width: usize,
    pub height: usize,
    /// `None` is transparent.
    pixels: Vec<Option<Rgb>>,
}

impl Image {
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, pixels: vec![None; width * height] }
    }

    pub fn from_pixels(width: usize, pixels: impl Iterator<Item = Option<Rgb>>) -> Self {
        let pixels: Vec<_> = pixels.collect();
        Self { width, height: pixels.len() / width, pixels }
    }

    pub fn from_rgba(width: usize, bytes: &[u8]) -> Self {
        Self::from_pixels(width, bytes.chunks(4).map(from_samples))
    }

    pub fn from_png(file: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().expect("a PNG");
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).expect("a whole PNG");
        let pixels = bytes.chunks(frame.color_type.samples()).map(from_samples);
        Self::from_pixels(frame.width as usize, pixels)
    }

    pub fn to_png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let bytes: Vec<_> = self.area().points().flat_map(|point| self.at(point)).collect();
        encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
        file
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn area(&self) -> Rect {
        Rect { left: 0, top: 0, right: self.width, bottom: self.height }
    }

    /// The colour over a black background.
    pub fn at(&self, (x, y): (usize, usize)) -> Rgb {
        self.pixels[y * self.width + x].unwrap_or(BLACK)
    }

    pub fn fill(&mut self, rect: Rect, color: Rgb) {
        rect.points().for_each(|(x, y)| self.pixels[y * self.width + x] = Some(color));
    }

    pub fn clear(&mut self, rect: Rect) {
        let rect = Rect {
            right: rect.right.min(self.width),
            bottom: rect.bottom.min(self.height),
            ..rect
        };
        rect.points().for_each(|(x, y)| self.pixels[y * self.width + x] = None);
    }

    pub fn crop(&self, rect: Rect) -> Self {
        Self::from_pixels(rect.width(), rect.points().map(|(x, y)| self.pixels[y * self.width + x]))
    }

    pub fn paste(&mut self, image: &Self, (left, top): (usize, usize)) {
        for ((x, y), &pixel) in image.area().points().zip(&image.pixels) {
            if pixel.is_some() && left + x < self.width && top + y < self.height {
                self.pixels[(top + y) * self.width + left + x] = pixel;
            }
        }
    }

    pub fn ink(&self, is_ink: impl Fn(Rgb) -> bool) -> Ink {
        self.area().points().filter(|&point| is_ink(self.at(point))).collect()
    }

    /// Whether both look the same over a black background.
    pub fn looks_like(&self, other: &Self) -> bool {
        self.size() == other.size() && self.area().points().all(|at| self.at(at) == other.at(at))
    }

    /// The box around the pixels of about this colour.
    pub fn find(&self, color: Rgb) -> Option<Rect> {
        self.ink(|pixel| distance(pixel, color) <= 16).bounds()
    }
}

fn from_samples(samples: &[u8]) -> Option<Rgb> {
    match *samples {
        [_, 0] | [_, _, _, 0] => None,
        [grey] | [grey, _] => Some([grey; 3]),
        _ => samples.first_chunk().copied(),
    }
}

/// The largest difference in any channel.
pub fn distance(one: Rgb, other: Rgb) -> u8 {
    one.into_iter().zip(other).map(|(one, other)| one.abs_diff(other)).max().unwrap()
}

/// Ink on a dark background, faint antialiased lines included.
pub fn is_light(pixel: Rgb) -> bool {
    distance(pixel, BLACK) > 70
}

/// Ink on a white background.
pub fn is_dark(pixel: Rgb) -> bool {
    distance(pixel, WHITE) > 70
}
