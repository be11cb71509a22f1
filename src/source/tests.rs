use super::*;
use crate::export::{Effort, encode_png, encode_tiff};
use crate::picture::{Bitmap, Pixel, PixelSize, Rgb};

const TEK: &[u8] = b"\x1d#d#D8m?D\x1fone\ntwo\n";
const SIXEL: &[u8] = b"\x1bPq#1;2;100;0;0#1!20~-\n!20~\x1b\\\n";
const CAST: &[u8] = b"{\"version\": 2, \"width\": 40, \"height\": 9}\n[0.5, \"o\", \"hi\"]\n";
const MAIL: &[u8] = b"From ann Mon Jan  7 1991\r\nSubject: the\r\n\tplot\r\nTo: bob\r\n\r\n";

fn recognise(file: impl Into<Vec<u8>>) -> Result<Source, String> {
    Source::recognise("file", file.into(), &mut Settings::default())
        .map_err(|error| error.to_string())
}

fn with_high_bit(bytes: &[u8], is_set: fn(u8) -> bool) -> Vec<u8> {
    bytes.iter().map(|&byte| byte | u8::from(is_set(byte)) << 7).collect()
}

#[test]
fn files_as_people_have_them_give_the_clean_files_result() {
    for clean in [TEK, SIXEL, CAST] {
        let even = |bytes: &[u8]| with_high_bit(bytes, |byte| byte.count_ones() % 2 == 1);
        let variants = [
            ("CRLF", text::with_line_ends(clean.to_vec(), Newline::Lf)),
            ("end of file", [clean, b"\x1a\x1a"].concat()),
            ("padding", [&[0; 30], clean, b"\x1a", &[0; 90]].concat()),
            ("BOM", [b"\xef\xbb\xbf", clean].concat()),
            (
                "UTF-16",
                [0xff, 0xfe].into_iter().chain(clean.iter().flat_map(|&b| [b, 0])).collect(),
            ),
            ("mail", [MAIL, clean].concat()),
            ("even parity", even(clean)),
            ("odd parity", with_high_bit(clean, |byte| byte.count_ones() % 2 == 0)),
            ("mark parity", with_high_bit(clean, |_| true)),
            ("mail with parity", even(&[MAIL, clean, b"\x1a"].concat())),
            ("parity in a mail", [MAIL, &even(clean), b"\x1a"].concat()),
        ];
        for (name, variant) in variants {
            let [variant, clean] = [&variant[..], clean].map(|file| recognise(file).unwrap());
            assert_eq!(Source { newline: clean.newline, ..variant }, clean, "{name}");
        }
    }
}

#[test]
fn cleaning_leaves_alone_what_only_looks_like_dirt() {
    let files: [&[u8]; 5] = [
        "日本語のテキストだけです".as_bytes(),
        b"caf\xe9 au lait, s'il vous pla\xeet",
        b"\x1d#d#D\x1b\x1a",
        b"Subject: lunch\r\n\r\nAt noon?",
        b"Warning: no data\r\n\r\n\x1b[1mdone",
    ];
    for file in files {
        assert_eq!(recognise(file).unwrap().events[0].output(), file);
    }
}

#[test]
fn kinds_are_told_by_content() {
    let kind = |file: &[u8]| recognise(file).unwrap().kind;
    assert_eq!([kind(TEK), kind(SIXEL), kind(b"\x90q~\x9c")], [const { Kind::Stream }; 3]);
    assert_eq!([kind(CAST), kind(b"a\x1b[1;5Vb")], [const { Kind::Recording }; 2]);
    assert_eq!(kind("Аh, text\n".as_bytes()), Kind::PlainText);
    assert!(recognise(TEK).unwrap().starts_in_tek_mode());
    assert_eq!(recognise(CAST).unwrap().size, Size::new(40, 9));
}

#[test]
fn what_cannot_be_drawn_is_named() {
    let complaint = |file: &[u8]| recognise(file).unwrap_err();
    assert_eq!(complaint(b"\xef\xbb\xbf\x1a\0\0"), "is empty");
    assert_eq!(complaint(&CAST[..45]), "is an empty recording");
    assert!(complaint(b"%PDF-1.7").starts_with("is a PDF, not Tek"));
    assert!(complaint(&(1..=255).collect::<Vec<u8>>()).starts_with("is of an unknown kind"));
    assert!(complaint(b"\x89PNG\r\n").starts_with("is a PNG that cannot be read"));
}

#[test]
fn our_dumps_of_every_depth_come_back_pixel_for_pixel() {
    let colorings: [fn(usize) -> Rgb; 5] = [
        |n| if n % 3 == 0 { Rgb::BLACK } else { Rgb::WHITE },
        |n| Rgb::from_ega(n as u8 % 16),
        |n| Rgb(n as u8 % 5, 2, 3),
        |n| Rgb(n as u8, 2, 3),
        |n| Rgb::from_hex(n as u32),
    ];
    for color in colorings {
        let size = PixelSize::new(13, 51);
        let pixels = (0..size.area()).map(|n| Pixel::opaque(color(n))).collect();
        let bitmap = Bitmap::from_pixels(size, pixels);
        for file in [encode_tiff(&bitmap), encode_png(&bitmap, Effort::Quick)] {
            assert!(recognise(&file[..file.len() / 2]).is_err());
            let Kind::Image(picture) = recognise(file).unwrap().kind else {
                panic!("it is no image")
            };
            assert_eq!(picture.as_raster().unwrap().bitmap, bitmap);
        }
    }
}
