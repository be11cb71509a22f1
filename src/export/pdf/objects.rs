//! The numbered objects that a PDF is made of.

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::{Dict, Filter, Name, Ref};

use crate::picture::{Bitmap, Rgb};

const COMPRESSION_LEVEL: u8 = 6;

pub struct Objects {
    pub file: pdf_writer::Pdf,
    next: Ref,
}

impl Objects {
    pub fn new() -> Self {
        let mut file = pdf_writer::Pdf::new();
        // The first with transparency. pdfTeX warns of a figure that is newer than its output.
        file.set_version(1, 4);
        Self { file, next: Ref::new(1) }
    }

    pub fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    pub fn add_stream(&mut self, data: &[u8]) -> Ref {
        let id = self.reserve();
        self.file.stream(id, &deflate(data)).filter(Filter::FlateDecode);
        id
    }

    pub fn add_image(&mut self, bitmap: &Bitmap) -> Ref {
        let pixels = bitmap.pixels();
        let mask = pixels.iter().any(|pixel| pixel.alpha() < u8::MAX).then(|| {
            let alphas: Vec<u8> = pixels.iter().map(|pixel| pixel.rgba()[3]).collect();
            self.add_samples(bitmap, &alphas, Name(b"DeviceGray"), None)
        });
        let colors: Vec<u8> = pixels
            .iter()
            .flat_map(|pixel| pixel.color().unwrap_or(Rgb::WHITE).channels())
            .collect();
        self.add_samples(bitmap, &colors, Name(b"DeviceRGB"), mask)
    }

    fn add_samples(&mut self, of: &Bitmap, samples: &[u8], space: Name, mask: Option<Ref>) -> Ref {
        let (id, size, data) = (self.reserve(), of.size(), deflate(samples));
        let mut image = self.file.image_xobject(id, &data);
        image.filter(Filter::FlateDecode);
        image.width(size.width as i32).height(size.height as i32);
        image.color_space_name(space).bits_per_component(8);
        if let Some(mask) = mask {
            image.s_mask(mask);
        }
        id
    }
}

/// What a page calls an object that it uses.
pub fn name(id: Ref) -> Vec<u8> {
    format!("R{}", id.get()).into_bytes()
}

/// Enters each object into a dictionary of resources.
pub fn list(mut resources: Dict, ids: impl IntoIterator<Item = Ref>) {
    for id in ids {
        resources.pair(Name(&name(id)), id);
    }
}

fn deflate(data: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(data, COMPRESSION_LEVEL)
}
