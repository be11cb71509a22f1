//! `tekwrap demo`.

use std::collections::HashSet;

use crate::support::host::{Host, Protocol, Window};
use crate::support::image::{Rect, is_light};
use crate::support::profile::Profile;
use crate::support::sandbox::Sandbox;

/// The output is named, for the demo is over too soon to wait for a host on a busy machine.
fn assert_shows_both_pictures(profile: Profile, graphics: &str, protocols: &[Protocol]) {
    let mut host = Host::with_window(profile, Window { cols: 100, rows: 36, ..Window::STANDARD });
    // With no other program in reach.
    let line = format!("demo=$(command -v tekwrap); PATH= $demo demo --graphics {graphics}");
    assert_eq!(host.start(&line).finish(), 0);
    let (display, pixels) = (&host.display, host.display.pixels());
    assert_eq!(display.protocols(), protocols);
    assert_eq!(pixels.height, 36 * 20, "the demo does not fit on the screen");
    assert_eq!(display.line_of("Tektronix 4014"), Some(0));

    let caption = display.line_of("Sixel").unwrap() * 20;
    let plot = pixels.crop(Rect { bottom: caption, ..pixels.area() });
    let drawn = plot.ink(is_light).bounds().unwrap();
    assert!(drawn.width() > 500 && drawn.height() > 350, "{drawn:?}");
    for channel in 0..3 {
        let is_tinted = |pixel: [u8; 3]| pixel[channel] / 2 > pixel[(channel + 1) % 3];
        assert!(plot.ink(is_tinted).count() > 100, "no line is tinted by channel {channel}");
    }
    let image = Rect { top: caption + 20, ..pixels.area() };
    let colors: HashSet<_> = image.points().map(|point| pixels.at(point)).collect();
    let chart = pixels.crop(Rect { right: 350, ..image });
    assert!(
        chart.ink(|[red, green, blue]| red / 2 > green.max(blue)).count() > 200,
        "the pie has no red slice"
    );
    assert!(colors.len() > 20, "the image has {} colours", colors.len());
}

#[test]
fn the_demo_shows_a_plot_and_an_image_with_kitty_graphics() {
    assert_shows_both_pictures(Profile::KITTY, "kitty", &[Protocol::Kitty]);
}

#[test]
fn the_demo_shows_a_plot_and_an_image_with_sixel() {
    assert_shows_both_pictures(Profile::XTERM_SIXEL, "sixel", &[Protocol::Sixel]);
}

#[test]
fn the_demo_shows_a_plot_and_an_image_with_characters() {
    assert_shows_both_pictures(Profile::TEXT_ONLY, "braille", &[]);
}

#[test]
fn the_demo_needs_no_terminal() {
    let text = Sandbox::new().output("tekwrap demo");
    assert!(text.contains("J0(x)") && text.contains("Sixel") && !text.contains('\x1b'), "{text}");
}

#[test]
fn the_demo_runs_in_a_tiny_window() {
    for (cols, rows) in [(1, 1), (2, 2), (20, 5)] {
        for profile in [Profile::KITTY, Profile::XTERM_SIXEL, Profile::TEXT_ONLY] {
            let mut host = Host::with_window(profile, Window { cols, rows, ..Window::STANDARD });
            assert_eq!(host.start("tekwrap demo").finish(), 0, "{}", host.display.text());
        }
    }
}
