use std::io::Cursor;

use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageEncoder, RgbImage, RgbaImage};

use super::*;

fn gradient() -> DynamicImage {
    RgbImage::from_fn(40, 24, |x, y| [6 * x as u8, 10 * y as u8, 90].into()).into()
}

fn encoded(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// The greatest difference in any channel.
fn error(file: &[u8], expected: &DynamicImage) -> u8 {
    let (bitmap, expected) = (still(file).unwrap().unwrap().bitmap, expected.to_rgba8());
    assert_eq!((bitmap.size().width as u32, bitmap.size().height as u32), expected.dimensions());
    let samples = bitmap.pixels().iter().flat_map(|pixel| pixel.rgba());
    samples.zip(expected.iter()).map(|(ours, &theirs)| ours.abs_diff(theirs)).max().unwrap()
}

#[test]
fn lossless_files_keep_every_colour_and_their_alpha() {
    let translucent =
        RgbaImage::from_fn(40, 24, |x, y| [6 * x as u8, 10 * y as u8, 7, 5 + x as u8].into());
    for image in [gradient(), gradient().grayscale(), translucent.into()] {
        for format in [ImageFormat::Bmp, ImageFormat::WebP] {
            assert_eq!(
                error(&encoded(&image, format), &image),
                0,
                "{format:?} {:?}",
                image.color()
            );
        }
    }
    let few_colors = gradient().crop_imm(0, 0, 16, 16);
    assert_eq!(error(&encoded(&few_colors, ImageFormat::Gif), &few_colors), 0);
}

#[test]
fn a_jpeg_is_turned_as_its_camera_says() {
    for number in 1..=8 {
        let exif =
            [b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0", &[number][..], &[0; 6]].concat();
        let mut file = Vec::new();
        let mut encoder = JpegEncoder::new_with_quality(&mut file, 95);
        encoder.set_exif_metadata(exif).unwrap();
        gradient().write_with_encoder(encoder).unwrap();
        let mut upright = gradient();
        upright.apply_orientation(Orientation::from_exif(number).unwrap());
        assert!(error(&file, &upright) < 12, "{number}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for format in [ImageFormat::Jpeg, ImageFormat::Gif, ImageFormat::WebP, ImageFormat::Bmp] {
        let file = encoded(&gradient(), format);
        for length in (18..file.len() - 16).step_by(7) {
            assert!(still(&file[..length]).is_err(), "{format:?} at {length} of {}", file.len());
        }
    }
}

#[test]
fn a_header_that_is_too_large_is_named_with_the_limit() {
    let mut gif = encoded(&gradient(), ImageFormat::Gif);
    gif[6..10].fill(0xff);
    let complaint = still(&gif).unwrap_err().to_string();
    assert_eq!(
        complaint,
        "is a GIF that cannot be read: it is 65535x65535; the limit is 8192x8192"
    );
}

#[test]
fn text_that_starts_like_an_image_is_none() {
    for text in ["BMW and others make cars\n", "GIF89 is a format", "RIFF is a container"] {
        assert!(still(text.as_bytes()).unwrap().is_none());
    }
}
