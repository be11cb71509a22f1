//! `render --emulate vt340 --screen` against captures of a real VT340's screen.

use crate::support::corpus;
use crate::support::image::{BLACK, Image, Rect, Rgb, WHITE, distance};
use crate::support::sandbox::Sandbox;

/// The hardware has sixteen levels of each primary.
const TOLERANCE: u8 = 17;
const CELL: (usize, usize) = (10, 20);

/// The rows whose text differs in more than its font.
fn other_text(name: &str) -> &'static [usize] {
    match name {
        // The command that took the capture.
        "background_select_2" => &[0],
        "unexpected" => &[22],
        // Bold text has a register of its own.
        "color_selection" => &[16, 17],
        // The letters that ICH and DCH moved are not in the capture.
        "image_movement" => &[17, 19],
        // Small letters on a line of double size, which only a frame buffer can hold.
        "line_attributes" => &[11, 12],
        _ => &[],
    }
}

/// Whether `pixel` could be part of a letter: paper, ink or a blend of the two.
fn is_text_color(name: &str, pixel: Rgb) -> bool {
    match name {
        "color_selection" => {
            [[0, 0, 187], BLACK].into_iter().any(|ink| is_blend(WHITE, ink, pixel))
        }
        _ => is_blend(BLACK, [120; 3], pixel),
    }
}

fn is_blend(paper: Rgb, ink: Rgb, pixel: Rgb) -> bool {
    let blend = |step: u16| {
        [0, 1, 2].map(|index| {
            ((u16::from(paper[index]) * (16 - step) + u16::from(ink[index]) * step) / 16) as u8
        })
    };
    pixel == BLACK || (0..=16).any(|step| distance(blend(step), pixel) <= TOLERANCE)
}

/// The fonts differ, so text colours are excused, but only in a cell where both show a letter.
fn cell_matches(name: &str, ours: &Image, real: &Image, cell: Rect, has_text: bool) -> bool {
    let is_plain = |image: &Image| {
        cell.points().all(|point| image.at(point) == image.at((cell.left, cell.top)))
    };
    let shows_letter = has_text && !is_plain(ours) && !is_plain(real)
        || other_text(name).contains(&(cell.top / CELL.1));
    cell.points().map(|point| [ours.at(point), real.at(point)]).all(|pair| {
        distance(pair[0], pair[1]) <= TOLERANCE
            || shows_letter && pair.iter().all(|&pixel| is_text_color(name, pixel))
    })
}

/// The cells that differ, as column and row.
fn differences(name: &str) -> Vec<(usize, usize)> {
    let read =
        |kind| std::fs::read(corpus(&format!("sixel/vt340-captures/{name}.{kind}"))).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("in", read("vt"));
    sandbox.output(
        "for kind in png txt; do tekwrap render --emulate vt340 --screen in -o out.$kind; done",
    );
    let (ours, real) = (Image::from_png(&sandbox.read("out.png")), Image::from_png(&read("png")));
    assert_eq!(ours.size(), (80 * CELL.0, 24 * CELL.1));
    let text = sandbox.text("out.txt");
    let lines: Vec<_> = text.lines().map(str::as_bytes).collect();

    // Where a line of double size has text, a letter takes two cells.
    let width = 1 + usize::from(name == "line_attributes");
    let differs = |&(col, row): &(usize, usize)| {
        let (left, top) = (col * width * CELL.0, row * CELL.1);
        let cell = Rect { left, top, right: left + width * CELL.0, bottom: top + CELL.1 };
        let letter = lines.get(row).and_then(|line| line.get(col));
        !cell_matches(name, &ours, &real, cell, letter.is_some_and(|&byte| byte != b' '))
    };
    Rect { left: 0, top: 0, right: 80 / width, bottom: 24 }.points().filter(differs).collect()
}

macro_rules! captures {
    ($($name:ident),* $(,)?) => {$(
        #[test]
        #[ignore = "needs the corpus"]
        fn $name() {
            assert_eq!(differences(stringify!($name)), []);
        }
    )*};
}

captures!(
    background_select,
    background_select_2,
    color_selection,
    cursor_position,
    image_movement,
    image_overlap,
    line_attributes,
    macro_aspect_ratio,
    margin_clipping,
    raster_aspect_ratio,
    raster_dimensions,
    repeat_introducer,
    scrolling,
    sixel_display_mode,
    unexpected,
    xor_and_home,
);
