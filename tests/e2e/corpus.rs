//! Files made by other programs, against an independent decoder.

use crate::support::corpus;
use crate::support::image::{Image, Rgb, distance};
use crate::support::sandbox::Sandbox;

/// The files for which sixel2png is no reference. Some are checked in other ways below.
const EXCEPTIONS: [(&str, &str); 7] = [
    ("gnuplot-sixelgd-animate.six", "it draws the first frame, and we the last"),
    ("gnuplot-sixelgd-transparent.six", "its choice of background is arbitrary"),
    ("gnuplot-sixeltek.six", "its choice of background is arbitrary"),
    ("img2sixel-highcolor.six", "it recolours pixels when a register is redefined"),
    ("img2sixel-hls.six", "it gets some HLS colours wrong"),
    ("map64.six", "it gets some HLS colours wrong"),
    ("img2sixel-mono.six", "with no colours defined, it draws grey on white"),
];

/// The percentage of pixels that differ by more than `tolerance`.
fn difference(one: &Image, other: &Image, tolerance: u8) -> f64 {
    assert_eq!(one.size(), other.size());
    let differs = |&point: &_| distance(one.at(point), other.at(point)) > tolerance;
    100.0 * one.area().points().filter(differs).count() as f64 / (one.width * one.height) as f64
}

fn render(sandbox: &Sandbox, name: &str) -> Image {
    sandbox.write("in.six", std::fs::read(corpus(name)).unwrap());
    sandbox.output("tekwrap render in.six -o ours.png");
    Image::from_png(&sandbox.read("ours.png"))
}

fn sixel2png(sandbox: &Sandbox, name: &str) -> Image {
    sandbox.write("in.six", std::fs::read(corpus(name)).unwrap());
    sandbox.output("sixel2png -i in.six -o theirs.png");
    Image::from_png(&sandbox.read("theirs.png"))
}

#[test]
#[ignore = "needs the corpus and libsixel-bin"]
fn modern_sixel_files_render_as_sixel2png_does() {
    let (sandbox, mut compared, mut different) = (Sandbox::new(), 0, Vec::new());
    for folder in ["sixel/generated", "sixel/libsixel"] {
        for entry in corpus(folder).read_dir().unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if !name.ends_with(".six") || EXCEPTIONS.iter().any(|(file, _)| *file == name) {
                continue;
            }
            let ours = render(&sandbox, &format!("{folder}/{name}"));
            let theirs = sixel2png(&sandbox, &format!("{folder}/{name}"));
            // Per cent becomes a byte with or without rounding.
            let percent = difference(&ours, &theirs, 1);
            if percent > 0.0 {
                different.push(format!("{name}: {percent:.1}% of the pixels"));
            }
            compared += 1;
        }
    }
    assert!(compared >= 10, "only {compared} files were found");
    assert!(different.is_empty(), "{different:#?}");
}

#[test]
#[ignore = "needs the corpus"]
fn high_colour_and_hls_files_look_like_their_source() {
    let source = Image::from_png(&std::fs::read(corpus("sixel/generated/source.png")).unwrap());
    for name in ["img2sixel-highcolor.six", "img2sixel-hls.six"] {
        let ours = render(&Sandbox::new(), &format!("sixel/generated/{name}"));
        let percent = difference(&ours, &source, 32);
        assert!(percent < 1.0, "{name}: {percent:.1}% of the pixels differ");
    }
}

#[test]
#[ignore = "needs the corpus and libsixel-bin"]
fn gnuplots_first_curve_stands_out_from_a_background_that_it_leaves_undrawn() {
    const PURPLE: Rgb = [148, 0, 211];
    for name in ["gnuplot-sixeltek.six", "gnuplot-sixelgd-transparent.six"] {
        let (sandbox, path) = (Sandbox::new(), format!("sixel/generated/{name}"));
        let [ours, theirs] = [render(&sandbox, &path), sixel2png(&sandbox, &path)]
            .map(|image| image.ink(|pixel| distance(pixel, PURPLE) < 8).count());
        assert!(theirs > 1000 && ours == theirs, "{name}: {ours} purple pixels, not {theirs}");
    }
}
