//! Kitty images through the release binary: video, a PNG, and the colours that a Sixel host gets.

use std::fs;
use std::process::Command;
use std::time::Duration;

use crate::binary::{END, TEKWRAP, WRAPPERS, compare, megabytes, ready};
use crate::table::{median, row};
use crate::workloads::{kitty_image, photograph};

const SIZE: (usize, usize) = (640, 360);
/// The file holds so many frames, and is played again and again.
const FRAMES: usize = 50;
const ON_KITTY: &[&str] = WRAPPERS[0].1;
const ON_SIXEL: &[&str] = &[TEKWRAP, "--graphics", "sixel", "sh", "child.sh"];

pub fn run() {
    for (host, command, image_start) in
        [("Kitty", ON_KITTY, "\x1b_Ga=t"), ("Sixel", ON_SIXEL, "\x1bP9;1q")]
    {
        row(&format!("Video read, for a {host} host"), || {
            write_video();
            let measure = |command: &[&str]| ready(command, &play(4)).time("\r", END);
            let show =
                |seconds: f64| format!("{:.0} frames a second", (4 * FRAMES) as f64 / seconds);
            compare(&[("tekwrap", command), WRAPPERS[3]], measure, show)
        });
        row(&format!("Video shown, on a {host} host"), || shown(command, image_start));
    }
    row("Video: most memory", memory);
    row("A PNG for a Kitty host", png);
    row("A photograph in Sixel", quantising);
}

fn write_video() {
    let keys = format!("f=24,s={},v={}", SIZE.0, SIZE.1);
    let frames =
        (0..FRAMES).flat_map(|frame| kitty_image(&keys, &photograph(SIZE.0, SIZE.1, frame)));
    fs::write("input", frames.collect::<Vec<_>>()).unwrap();
}

fn play(times: usize) -> String {
    format!("for time in $(seq {times}); do cat input; done; printf '\\033[30H'")
}

fn shown(command: &[&str], image_start: &str) -> String {
    write_video();
    let rate = |_| {
        let mut host = ready(command, &play(4));
        let time = host.time("\r", END);
        host.count(image_start) as f64 / time.as_secs_f64()
    };
    format!("{:.0} frames a second, while it floods | ", median((0..5).map(rate).collect()))
}

fn memory() -> String {
    write_video();
    let [few, many] = [500, 10_000].map(|frames| {
        let mut host = ready(ON_KITTY, &play(frames / FRAMES));
        host.keeps_all = false;
        host.time("\r", END);
        megabytes(&host, "VmHWM:")
    });
    format!("{few:.0} MB for 500 frames, {many:.0} MB for 10,000 | ")
}

fn write_png(rgb: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIZE.0 as u32, SIZE.1 as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(rgb).unwrap();
    fs::write("photo.png", &file).unwrap();
    file
}

fn png() -> String {
    let file = write_png(&photograph(SIZE.0, SIZE.1, 0));
    fs::write("input", kitty_image("f=100", &file)).unwrap();
    let mut host = ready(ON_KITTY, &play(1));
    let time: Duration = host.time("\r", END);
    let text = base64_simd::STANDARD.encode_to_string(&file);
    let is_same =
        text.as_bytes().chunks(4096).all(|chunk| host.count(str::from_utf8(chunk).unwrap()) == 1);
    let how = if is_same { "sent as it came" } else { "encoded again" };
    format!("{} KB {how}, in {} ms | ", file.len() / 1000, time.as_millis())
}

fn quantising() -> String {
    let rgb = photograph(SIZE.0, SIZE.1, 0);
    fs::write("input", kitty_image("f=100", &write_png(&rgb))).unwrap();
    let mut host = ready(ON_SIXEL, &play(1));
    host.time("\r", END);
    let ours = &host.received[memchr::memmem::find(&host.received, b"\x1bP9;1q").unwrap()..];
    let peer = Command::new("img2sixel")
        .arg("photo.png")
        .output()
        .map(|output| fidelity(&output.stdout, &rgb));
    format!(
        "{} | {}",
        fidelity(ours, &rgb),
        peer.map_or(String::new(), |peer| format!("img2sixel {peer}"))
    )
}

/// The PSNR of single pixels, which dithering lowers, and of blocks, which banding lowers.
fn fidelity(sixel: &[u8], rgb: &[u8]) -> String {
    let image = icy_sixel::SixelImage::decode(sixel).unwrap();
    let psnr = |side: usize| {
        let (cols, rows) = (SIZE.0 / side, SIZE.1 / side);
        let squared_error = |index: usize| {
            let (channel, left, top) =
                (index % 3, index / 3 % cols * side, index / 3 / cols * side);
            let error = |inside: usize| {
                let (x, y) = (left + inside % side, top + inside / side);
                f64::from(image.pixels[4 * (y * image.width + x) + channel])
                    - f64::from(rgb[3 * (y * SIZE.0 + x) + channel])
            };
            ((0..side * side).map(error).sum::<f64>() / (side * side) as f64).powi(2)
        };
        let mean = (0..3 * cols * rows).map(squared_error).sum::<f64>() / (3 * cols * rows) as f64;
        10.0 * (255.0 * 255.0 / mean).log10()
    };
    format!("{:.1} dB, and {:.1} dB in blocks of 4x4", psnr(1), psnr(4))
}
