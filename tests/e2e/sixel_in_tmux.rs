//! A tmux that has Sixel of its own.

use crate::support::host::{Display, Host, Window};
use crate::support::profile::Profile;
use crate::support::samples::{sixel_flag, sixel_noise};

const IN_XTERM: Profile = Profile::answering(&[
    ("\x1b[c", "\x1b[?1;2;4c"),
    ("\x1b[>c", "\x1b[>84;0;0c"),
    ("\x1bPtmux;\x1b\x1b[>0q", "\x1bP>|XTerm(398)\x1b\\\x1b[?63;4c"),
]);

fn shown(profile: Profile, stream: &str) -> Display {
    let host = Host::with_window(profile, Window { cols: 100, rows: 40, ..Window::STANDARD });
    host.after("", &format!("\x1b[?2026h{stream}\x1b[?2026l"))
}

/// Each image that was sent, from its height on.
fn images(display: &Display) -> Vec<String> {
    let raw = String::from_utf8_lossy(display.raw());
    let images = raw.split("\x1bP9;1q\"1;1;").skip(1);
    images
        .map(|image| image.split(['\x1b']).next().unwrap().split_once(';').unwrap().1.into())
        .collect()
}

/// tmux would drop an image that its rounding to sixels brings into the row with the text.
#[test]
fn an_image_ends_on_a_whole_sixel_above_any_text() {
    let display = shown(IN_XTERM, &format!("{}prompt", sixel_flag()));
    assert_eq!(display.line_of("prompt"), Some(6));
    let yellow = display.pixels().find([255, 255, 0]).unwrap();
    assert_eq!(yellow.bottom, 20 + 96);
}

/// tmux pads an image to whole cells, and xterm fills that with register 0.
#[test]
fn the_first_register_is_the_background() {
    let images = images(&shown(IN_XTERM, &sixel_flag()));
    assert!(images.last().unwrap().starts_with("120#0;2;0;0;0#1;"));
}

#[test]
fn a_photograph_comes_in_pieces_that_tmux_takes() {
    let display = shown(IN_XTERM, &sixel_noise(900, 600));
    let images = images(&display);
    assert!(images.iter().map(String::len).sum::<usize>() > 2 << 20);
    assert!(images.iter().all(|image| image.len() < 1 << 20));
    let pixels = display.pixels();
    assert!((20..620).all(|y| (0..900).any(|x| pixels.at((x, y)) != [0; 3])));
}

#[test]
fn konsole_around_it_gets_text_because_its_images_could_not_be_erased() {
    let profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?1;2;4c"),
        ("\x1b[>c", "\x1b[>84;0;0c"),
        ("\x1bPtmux;\x1b\x1b[>0q", "\x1bP>|Konsole 25.04.2\x1b\\\x1b[?62;1;4c"),
    ]);
    assert_eq!(shown(profile, &sixel_flag()).protocols(), []);
}
