use super::*;
use crate::picture::{Bitmap, Picture, Pixel, PixelSize, Rgb, Theme};
use crate::terminal::tests::{LINE, RED_BLOCK, layout, pixel, terminal};
use crate::terminal::{Config, Emulation, Terminal};
use crate::vt::{Overflow, Screen, Size};

const RED: Pixel = Pixel::opaque(Rgb(255, 0, 0));
const GREEN: Pixel = Pixel::opaque(Rgb(0, 255, 0));

/// Six pixels high, with `gap` clear ones before `width` green ones.
fn green_bar(gap: usize, width: usize) -> String {
    format!("\x1bP9;1q#1;2;0;100;0{}!{width}~\x1b\\", "?".repeat(gap))
}

fn row(terminal: &Terminal, y: usize) -> Vec<Pixel> {
    (0..200).map(|x| pixel(terminal, x, y)).collect()
}

#[test]
fn an_image_beside_a_plot_leaves_the_plot() {
    let plot = terminal(&format!("{LINE}\x18"));
    let both = terminal(&format!("{LINE}\x18\x1b[1;19H{RED_BLOCK}"));
    assert_eq!(layout(&both), "P0#/P0");
    assert!(!pixel(&plot, 5, 10).is_clear());
    assert_eq!(row(&both, 10), [&row(&plot, 10)[..180], &[RED; 20]].concat());
}

#[test]
fn a_later_image_lies_on_top_and_its_clear_pixels_show_the_earlier() {
    let terminal = terminal(&format!("{RED_BLOCK}\x1b[H{}", green_bar(5, 10)));
    assert_eq!([2, 7, 17].map(|x| pixel(&terminal, x, 3)), [RED, GREEN, RED]);
    assert_eq!(terminal.pictures().listed().count(), 2);
}

#[test]
fn hundreds_of_images_on_one_line_all_show_in_a_few_slices() {
    let terminal =
        terminal(&String::from_iter((0..200).map(|x| format!("\x1b[H{}", green_bar(x, 1)))));
    assert_eq!(row(&terminal, 3), [GREEN; 200]);
    assert!(terminal.screen().lines().all(|line| line.all_slices().len() < 16));
}

#[test]
fn a_wide_image_shrinks_and_keeps_its_last_thin_line_but_a_vt340_crops() {
    let image = green_bar(799, 1);
    let shrunk = row(&terminal(&image), 0);
    assert_eq!((shrunk[198], shrunk[199]), (Pixel::CLEAR, Pixel::new(Rgb(0, 255, 0), 64)));
    let mut vt340 = Terminal::new(
        Size::new(20, 8),
        Config { emulation: Emulation::Vt340, ..Config::default() },
    );
    vt340.feed_unattended(image.as_bytes());
    assert_eq!(row(&vt340, 0), [Pixel::CLEAR; 200]);
}

#[test]
fn an_image_shrinks_with_the_window_and_grows_back() {
    let mut terminal = terminal(&green_bar(180, 20));
    terminal.resize(Size::new(10, 8), Screen::STANDARD_CELL, Overflow::Scrolls);
    assert_eq!([89, 90, 99].map(|x| pixel(&terminal, x, 1)), [Pixel::CLEAR, GREEN, GREEN]);
    terminal.resize(Size::new(20, 8), Screen::STANDARD_CELL, Overflow::Scrolls);
    assert_eq!([179, 180, 199].map(|x| pixel(&terminal, x, 5)), [Pixel::CLEAR, GREEN, GREEN]);
}

#[test]
fn a_raster_keeps_its_alpha_and_more_colours_than_sixel_has() {
    let color = |index: usize| Pixel::new(Rgb::from_hex(index as u32 * 4001), 200);
    let bitmap = Bitmap::from_pixels(PixelSize::new(200, 20), (0..4000).map(color).collect());
    let mut terminal = terminal("");
    terminal.show_raster(Picture::Raster(bitmap.clone().into()).into());
    assert_eq!(row(&terminal, 19), bitmap.row(19));
}

#[test]
fn a_costly_page_comes_as_drafts_that_end_in_the_finished_picture() {
    // Large fills, in one pattern after another.
    let fills = (0..300).map(|index| format!("\x1b/{};0;1000;700;{}z", index % 500, 3 + index % 9));
    let mut terminal = Terminal::new(
        Size::new(100, 40),
        Config {
            emulation: Emulation::Kermit,
            view: Some(crate::terminal::View::Inline),
            ..Config::default()
        },
    );
    terminal.feed_unattended(format!("\x1b\x0c{}\x18", String::from_iter(fills)).as_bytes());
    let (scene, lines) = (Scene::of(&terminal), Vec::from_iter(terminal.screen().lines()));
    let grid = PixelGrid::pixels(Screen::STANDARD_CELL, 100);
    let strip = StripRule::new(grid).leading(&lines).unwrap();
    let mut compositor = Compositor::new(Theme::DARK);
    compositor.set_budget(Budget::Brief);
    let mut frames = 0;
    let last = loop {
        frames += 1;
        compositor.begin_frame();
        let bitmap = compositor.compose(&strip, &scene, grid);
        if !compositor.take_draft_flag() {
            break bitmap;
        }
    };
    assert!(frames > 5, "{frames}");
    assert!(last == Compositor::new(Theme::DARK).compose(&strip, &scene, grid));
}
