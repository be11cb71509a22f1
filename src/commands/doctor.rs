//! `tekwrap doctor`: what the terminal can do, what was chosen, and a picture to judge that by.

use crate::failure::Failure;
use crate::host::{Diagnosis, encode_sixel};
use crate::line::Feed;
use crate::picture::{Bitmap, Indexed, Pixel, PixelSize, Rgb};
use crate::session::Session;
use crate::settings::Settings;
use crate::shell;

pub fn run(settings: &Settings) -> Result<u8, Failure> {
    let mut session = Session::open(settings)?;
    let Diagnosis { findings, choice, mut advice } = session.diagnose();
    advice.extend(shell::advice(&shell::find(settings.shell.as_deref())));
    let (size, cell) = (session.screen().size(), session.screen().cell_size());

    let mut text = String::from("\x1b[1mYour terminal\x1b[m\r\n");
    text.extend(findings.iter().map(|(subject, finding)| format!("  {subject:16}{finding}\r\n")));
    text += &format!("\x1b[1mPictures\x1b[m\r\n  {choice}\r\n");
    text +=
        "\x1b[1mTest\x1b[m: a round ring, then red, green and blue bars and a smooth rainbow\r\n";
    let mut stream = text.into_bytes();
    encode_sixel(
        &test_card(PixelSize::new(size.cols.min(60) * cell.width, 4 * cell.height)),
        Indexed::MAX_COLORS,
        &mut stream,
    );
    stream.extend(b"\r\n\x1b[1mWhat to change\x1b[m\r\n");
    let advice = if advice.is_empty() {
        vec!["Nothing, if the test looks right. If not, try --graphics braille.".to_owned()]
    } else {
        advice
    };
    stream.extend(advice.iter().flat_map(|line| format!("  {line}\r\n").into_bytes()));
    session.run(
        &mut Feed::new(stream).map_err(|error| Failure::io("cannot show the report", &error))?,
    )
}

/// The ring shows whether the cell size is right, and the rainbow how many colours there are.
fn test_card(size: PixelSize) -> Bitmap {
    let (radius, side) = (size.height as f32 / 2.0, size.height);
    let pixel = |index: usize| {
        let (x, y) = (index % size.width, index / size.width);
        let distance = (x as f32 + 0.5 - radius).hypot(y as f32 + 0.5 - radius) / radius;
        Pixel::opaque(match x.checked_sub(side) {
            None if (0.65..0.92).contains(&distance) => Rgb::WHITE,
            None => Rgb::from_hex(0x303030),
            Some(x) if x < 3 * side / 2 => {
                [Rgb(255, 0, 0), Rgb(0, 255, 0), Rgb(0, 0, 255)][2 * x / side]
            }
            Some(x) => Rgb::from_dec_hls((x * 240 / size.width * 2 + 40) as u32 % 360, 50, 100),
        })
    };
    Bitmap::from_pixels(size, (0..size.area()).map(pixel).collect())
}
