//! Writing Tek streams, and reading the terminal's side of a crosshair exchange.

use std::collections::HashMap;

use super::image::{Image, Rgb, distance};
use super::{Check, ensure};

/// In 10-bit units, with y upwards.
pub type Address = (usize, usize);

pub const ENTER: &str = "\x1b[?38h";
pub const LEAVE: &str = "\x1b\x03";
pub const ASK_FOR_POSITION: &str = "\x1b\x1a";
const CROSSHAIR_COLOR: Rgb = [255, 176, 32];

pub fn address((x, y): Address) -> String {
    let bytes = [0x20 | y >> 5, 0x60 | y & 31, 0x20 | x >> 5, 0x40 | x & 31];
    bytes.into_iter().map(|byte| char::from(byte as u8)).collect()
}

pub fn polyline(corners: impl IntoIterator<Item = Address>) -> String {
    format!("\x1d{}", corners.into_iter().map(address).collect::<String>())
}

pub fn rectangle((left, bottom): Address, (right, top): Address) -> String {
    polyline([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
}

pub fn label(at: Address, text: &str) -> String {
    format!("{}\x1f{text}", polyline([at]))
}

/// A new page with `drawing` on it, and the return to text.
pub fn page(drawing: &str) -> String {
    format!("{ENTER}\x1b\x0c{drawing}{LEAVE}")
}

/// The key, the position and whatever followed them.
pub fn read_report(report: &[u8]) -> (u8, Address, &[u8]) {
    let value =
        |at: usize| usize::from(report[at] - b' ') << 5 | usize::from(report[at + 1] - b' ');
    (report[0], (value(1), value(3)), &report[5..])
}

/// The pixel where the crosshair's lines meet, if no trace of an earlier one is left.
pub fn find_crosshair(screen: &Image) -> Check<(usize, usize)> {
    // In braille, a line colours the whole of each cell that it crosses.
    const CELL: (usize, usize) = (10, 20);
    let (x, y) = find_crosshair_among_colors(screen)?;
    let ink = screen.ink(|pixel| distance(pixel, CROSSHAIR_COLOR) <= 48);
    let is_on_it = |(px, py): (usize, usize)| px.abs_diff(x) < CELL.0 || py.abs_diff(y) < CELL.1;
    ensure(ink.points().all(is_on_it), "an earlier crosshair still shows")?;
    Ok((x, y))
}

/// For a plot that has marks of much the same colour.
pub fn find_crosshair_among_colors(screen: &Image) -> Check<(usize, usize)> {
    let ink = screen.ink(|pixel| distance(pixel, CROSSHAIR_COLOR) <= 48);
    let line = |across: fn((usize, usize)) -> usize| {
        let mut lengths = HashMap::new();
        ink.points().for_each(|point| *lengths.entry(across(point)).or_insert(0) += 1);
        let longest = lengths.into_iter().map(|(at, length)| (length, at)).max();
        longest.filter(|&(length, _)| length > 200).map(|(_, at)| at).ok_or("there is no crosshair")
    };
    Ok((line(|point| point.0)?, line(|point| point.1)?))
}
