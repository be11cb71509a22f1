//! Streams with a known look, and the checks that they look so.

use super::image::{Image, Rect, Rgb};
use super::ink::{Ink, Shape};
use super::{Check, ensure, tek};

pub const LABEL: &str = "VOLTS";
/// No mirror image of it looks the same.
pub const ZIGZAG: [(f64, f64); 4] = [(0.0, 0.0), (0.25, 1.0), (0.5, 0.25), (1.0, 0.75)];
/// Where [`tek_plot`] puts the zigzag on a page of 1024x780, counted from the top.
pub const ZIGZAG_BOX: Rect = Rect { left: 100, top: 79, right: 901, bottom: 680 };

/// A Tek page with the zigzag and a label above it, and the return to text.
pub fn tek_plot() -> String {
    let corners = ZIGZAG.map(|(x, y)| (100 + (800.0 * x) as usize, 100 + (600.0 * y) as usize));
    tek::page(&(tek::polyline(corners) + &tek::label((700, 740), LABEL)))
}

/// Returns where the zigzag is, if it is the only drawing and has its shape and proportions.
pub fn find_zigzag(ink: &Ink, slack: usize) -> Check<Rect> {
    let figures = ink.figures(2);
    let [figure] = &figures[..] else { return Err(format!("{} drawings", figures.len())) };
    let rect = figure.bounds().unwrap();
    figure.traces(&Shape::polyline(&ZIGZAG), rect, slack)?;
    ensure(rect.height().abs_diff(rect.width() * 3 / 4) <= 2 * slack, format!("{rect:?}"))?;
    Ok(rect)
}

/// The flag's quarters in reading order: red, green, yellow and magenta.
const QUARTERS: [Rgb; 4] = [[255, 0, 0], [0, 255, 0], [255, 255, 0], [255, 0, 255]];
pub const FLAG_SIZE: (usize, usize) = (200, 120);

fn quarters(left: usize, top: usize) -> impl Iterator<Item = (Rect, Rgb)> {
    let (width, height) = (FLAG_SIZE.0 / 2, FLAG_SIZE.1 / 2);
    QUARTERS.into_iter().enumerate().map(move |(index, color)| {
        let (left, top) = (left + index % 2 * width, top + index / 2 * height);
        (Rect { left, top, right: left + width, bottom: top + height }, color)
    })
}

pub fn flag() -> Image {
    let mut image = Image::new(FLAG_SIZE.0, FLAG_SIZE.1);
    quarters(0, 0).for_each(|(rect, color)| image.fill(rect, color));
    image
}

pub fn sixel_flag() -> String {
    let colors = "#1;2;100;0;0#2;2;0;100;0#3;2;100;100;0#4;2;100;0;100";
    let bands = [["#1!100~#2!100~"; 10], ["#3!100~#4!100~"; 10]].concat().join("-");
    format!("\x1bPq\"1;1;200;120{colors}{bands}\x1b\\")
}

/// Returns where the flag is, if each quarter has its colour, place and size.
pub fn find_flag(image: &Image, slack: usize) -> Check<Rect> {
    let Rect { left, top, .. } = image.find(QUARTERS[0]).ok_or("nothing is red")?;
    for (expected, color) in quarters(left, top) {
        let found = image.find(color);
        let complaint = format!("{color:?} covers {found:?} in place of {expected:?}");
        ensure(found.is_some_and(|found| found.is_near(expected, slack)), complaint)?;
    }
    Ok(Rect { left, top, right: left + FLAG_SIZE.0, bottom: top + FLAG_SIZE.1 })
}

/// Every byte value, in an order that does not repeat.
pub fn noise(length: usize) -> Vec<u8> {
    let mut state = 1u64;
    let next = |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        (state >> 56) as u8
    };
    (0..length).map(next).collect()
}

/// An image that compresses badly, in 250 colours. `height` is a multiple of six.
pub fn sixel_noise(width: usize, height: usize) -> String {
    let color = |n: usize| format!("#{n};2;{};{};{}", n % 5 * 20, n / 5 % 5 * 20, n / 25 * 10);
    let pass = |(index, colors): (usize, &[u8])| {
        let (sixel, end) = (char::from(b'?' + (1 << (index % 6))), ["$", "-"][index % 6 / 5]);
        colors.iter().map(|color| format!("#{}{sixel}", color % 250)).collect::<String>() + end
    };
    let passes: String = noise(width * height).chunks(width).enumerate().map(pass).collect();
    let colors: String = (0..250).map(color).collect();
    format!("\x1bPq\"1;1;{width};{height}{colors}{}\x1b\\", passes.trim_end_matches('-'))
}
