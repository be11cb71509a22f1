//! The inputs, which are the same in every run.

use std::fmt::Write;

pub struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    fn text(&mut self, first: char, kinds: usize, length: usize) -> String {
        (0..length)
            .filter_map(|_| char::from_u32(first as u32 + self.below(kinds) as u32))
            .collect()
    }
}

type Piece = fn(&mut Dice) -> String;

pub const TEXTS: [(&str, Piece); 4] = [
    ("ASCII lines", |dice| {
        let length = 40 + dice.below(40);
        dice.text('a', 26, length) + "\n"
    }),
    ("a colour for each word", |dice| {
        (0..15)
            .map(|_| format!("\x1b[38;5;{}m{} ", dice.below(256), dice.text('a', 26, 4)))
            .collect::<String>()
            + "\n"
    }),
    ("CJK lines", |dice| {
        let length = 20 + dice.below(19);
        dice.text('一', 2000, length) + "\n"
    }),
    ("random cursor moves", |dice| {
        format!("\x1b[{};{}H{}", 1 + dice.below(34), 1 + dice.below(90), dice.text('a', 26, 4))
    }),
];

pub fn repeat(piece: Piece, length: usize) -> Vec<u8> {
    let (mut dice, mut text) = (Dice(1), String::new());
    while text.len() < length {
        text += &piece(&mut dice);
    }
    text.into_bytes()
}

/// A random walk in steps of up to eight addresses.
pub fn vectors(count: usize) -> Vec<u8> {
    let (mut dice, mut stream, mut x, mut y) = (Dice(2), b"\x1b\x0c\x1d".to_vec(), 512, 390);
    for _ in 0..=count {
        (x, y) = ((x + dice.below(17)).clamp(8, 1031) - 8, (y + dice.below(17)).clamp(8, 787) - 8);
        stream.extend(
            [0x20 | y >> 5, 0x60 | y & 31, 0x20 | x >> 5, 0x40 | x & 31].map(|byte| byte as u8),
        );
    }
    stream
}

/// A random walk in 12-bit addresses, which jumps after every hundred vectors.
pub fn fine_vectors(count: usize, step: usize) -> Vec<u8> {
    let (mut dice, mut stream, mut x, mut y) = (Dice(6), b"\x1b\x0c".to_vec(), 0, 0);
    for index in 0..count + count / 100 {
        if index % 101 == 0 {
            stream.push(0x1d);
            (x, y) = (dice.below(4096), dice.below(3120));
        }
        let mut walk =
            |from: usize, last| (from + dice.below(2 * step + 1)).saturating_sub(step).min(last);
        (x, y) = (walk(x, 4095), walk(y, 3119));
        let bytes = [
            0x20 | y >> 7,
            0x60 | (y & 3) << 2 | x & 3,
            0x60 | y >> 2 & 31,
            0x20 | x >> 7,
            0x40 | x >> 2 & 31,
        ];
        stream.extend(bytes.map(|byte| byte as u8));
    }
    stream
}

pub fn gnuplot_page() -> Vec<u8> {
    let plot = "set term xterm; plot sin(x), cos(x) with points, besj0(x)";
    std::process::Command::new("gnuplot").args(["-e", plot]).output().expect("needs gnuplot").stdout
}

/// The same kind of walk as [`vectors`], written as plotutils would.
pub fn regis_vectors(count: usize) -> Vec<u8> {
    let (mut dice, mut stream, mut x, mut y) = (Dice(2), "\x1bP1pP[400,240]V".to_owned(), 400, 240);
    for _ in 0..count {
        let to = ((x + dice.below(17)).clamp(8, 807) - 8, (y + dice.below(17)).clamp(8, 487) - 8);
        let _ =
            write!(stream, "[{:+},{:+}]", to.0 as isize - x as isize, to.1 as isize - y as isize);
        (x, y) = to;
    }
    (stream + "\x1b\\").into_bytes()
}

/// A plot by plotutils, which does not clear the page.
pub fn stroked_plot() -> Vec<u8> {
    let plot = "seq 500 | awk '{ print $1, sin($1 / 20) }' | TERM=tek4014 graph -T tek -s -L 'Flux density' -X 'Time (s)' -Y Volts";
    std::process::Command::new("sh").args(["-c", plot]).output().unwrap().stdout
}

/// A font of random glyphs, and then screens of 100x36 on which every cell changes.
pub fn soft_screens(count: usize) -> (Vec<u8>, Vec<Vec<u8>>) {
    let mut dice = Dice(5);
    let glyphs: Vec<_> =
        (0..94).map(|_| [(); 4].map(|()| dice.text('?', 64, 10)).join("/")).collect();
    let font = format!("\x1bP0;1;1;10;0;2;20;0{{ @{}\x1b\\\x1b( @", glyphs.join(";"));
    let mut line =
        |row| format!("\x1b[{row}H\x1b[3{}m{}", 1 + dice.below(7), dice.text('!', 94, 100));
    let screens = (0..count).map(|_| (1..=35).map(&mut line).collect::<String>().into_bytes());
    (font.into_bytes(), screens.collect())
}

/// RGB with smooth shading and a little grain, all of which moves from frame to frame.
pub fn photograph(width: usize, height: usize, frame: usize) -> Vec<u8> {
    let mut dice = Dice(4 + frame as u64);
    let pixel = |index: usize| {
        let (x, y) = ((index % width + 5 * frame) as f32, (index / width) as f32);
        let waves = [
            (x / 97.0).sin() * (y / 61.0).cos(),
            ((x + y) / 140.0).sin(),
            (x / 53.0 + (y / 80.0).sin()).cos(),
        ];
        let grain = dice.below(6) as f32;
        waves.map(|wave| (125.0 + 120.0 * wave + grain) as u8)
    };
    (0..width * height).flat_map(pixel).collect()
}

/// A Kitty image at the top left corner, in the chunks that mpv sends.
pub fn kitty_image(keys: &str, data: &[u8]) -> Vec<u8> {
    let (text, mut stream) =
        (base64_simd::STANDARD.encode_to_string(data), format!("\x1b[H\x1b_Ga=T,C=1,q=2,{keys},"));
    for chunk in text.as_bytes().chunks(4096) {
        let _ = write!(stream, "m=1;{}\x1b\\\x1b_G", str::from_utf8(chunk).unwrap());
    }
    (stream + "m=0;\x1b\\").into_bytes()
}

/// Smooth waves in 256 colours, with a little noise as a dithered photograph has.
pub fn sixel(width: usize, height: usize, frame: usize) -> Vec<u8> {
    let (mut dice, mut text) = (Dice(3), format!("\x1bPq\"1;1;{width};{height}"));
    for color in 0..256 {
        let _ = write!(
            text,
            "#{color};2;{};{};{}",
            color * 100 / 255,
            (color * 3 % 256) * 100 / 255,
            100 - color * 100 / 255
        );
    }
    for top in (0..height).step_by(6) {
        let mut layers = vec![Vec::new(); 256];
        for (x, row) in (0..width).flat_map(|x| (0..6).map(move |row| (x, row))) {
            let wave = ((x + 4 * frame) as f32 / 190.0).sin() + ((top + row) as f32 / 130.0).cos();
            let layer: &mut Vec<u8> = &mut layers[(126.0 + 62.0 * wave) as usize + dice.below(2)];
            layer.resize(x + 1, 0);
            layer[x] |= 1 << row;
        }
        for (color, layer) in layers.iter().enumerate().filter(|(_, layer)| !layer.is_empty()) {
            let _ = write!(text, "#{color}");
            for run in layer.chunk_by(|one, next| one == next) {
                let sixel = char::from(b'?' + run[0]).to_string();
                text += &if run.len() > 3 {
                    format!("!{}{sixel}", run.len())
                } else {
                    sixel.repeat(run.len())
                };
            }
            text.push('$');
        }
        text.push('-');
    }
    (text + "\x1b\\").into_bytes()
}
