//! Pictures in the flow of text, on each output.

use crate::support::host::{Display, Host};
use crate::support::image::{Rect, distance, is_light};
use crate::support::profile::Profile;
use crate::support::samples::{LABEL, find_flag, find_zigzag, sixel_flag, tek_plot};
use crate::support::tek;

const CELL_HEIGHT: usize = 20;

/// What the host shows after tekwrap has exited. The key makes the child wait for the probe.
fn shown(profile: Profile, options: &str, stream: &str) -> Display {
    let mut host = Host::new(profile);
    host.sandbox.write("stream", stream);
    host.wrap_with(options, "stty -echo; echo ready; read go; cat stream");
    assert_eq!(host.wait_for("ready").send("\r").finish(), 0);
    host.display
}

#[track_caller]
fn assert_between(display: &Display, above: &str, picture: Rect, below: &str) {
    let [above, below] = [above, below].map(|text| display.line_of(text).expect(text));
    let room = (above + 1) * CELL_HEIGHT..=below * CELL_HEIGHT;
    assert!(room.contains(&picture.top) && room.contains(&picture.bottom), "{picture:?} {room:?}");
}

#[test]
fn a_tek_plot_lies_between_the_text_around_it() {
    for (profile, slack) in Profile::OUTPUTS {
        let display = shown(profile, "", &format!("before\n{}after\n", tek_plot()));
        let plot = find_zigzag(&display.pixels().ink(is_light), slack).unwrap();
        assert_between(&display, "before", plot, "after");
    }
}

#[test]
fn a_sixel_image_is_drawn_at_the_cursor_pixel_for_pixel() {
    for (profile, _) in Profile::OUTPUTS {
        let display = shown(profile, "", &format!("before\n     {}\nafter\n", sixel_flag()));
        let flag = find_flag(&display.pixels(), 0).unwrap();
        assert_eq!((flag.left, flag.top), (50, 2 * CELL_HEIGHT));
        assert_between(&display, "before", flag, "after");
    }
}

#[test]
fn pictures_scroll_into_the_history_with_their_text() {
    let filler = "filler\n".repeat(60);
    for (profile, slack) in Profile::OUTPUTS {
        let display = shown(profile, "", &format!("{filler}before\n{}after\n{filler}", tek_plot()));
        let plot = find_zigzag(&display.pixels().ink(is_light), slack).unwrap();
        assert_between(&display, "before", plot, "after");

        let stream = format!("{filler}before\n{}\nafter\n{filler}", sixel_flag());
        let display = shown(profile, "", &stream);
        assert_between(&display, "before", find_flag(&display.pixels(), 0).unwrap(), "after");
    }
}

#[test]
fn a_second_plot_goes_under_the_first() {
    for (profile, slack) in Profile::OUTPUTS {
        let display = shown(profile, "", &format!("one\n{0}two\n{0}three\n", tek_plot()));
        let figures = display.pixels().ink(is_light).figures(2);
        let plots: Vec<_> = figures.iter().map(|ink| find_zigzag(ink, slack).unwrap()).collect();
        assert_eq!(plots.len(), 2);
        assert_between(&display, "one", plots[0], "two");
        assert_between(&display, "two", plots[1], "three");
    }
}

#[test]
fn a_page_with_no_text_before_it_replaces_the_last() {
    for (profile, slack) in Profile::OUTPUTS {
        let display = shown(profile, "", &tek_plot().repeat(3));
        find_zigzag(&display.pixels().ink(is_light), slack).unwrap();
    }
}

#[test]
fn the_cursor_is_left_under_a_picture_that_ends_the_output() {
    for (profile, _) in Profile::OUTPUTS {
        let display = shown(profile, "", &sixel_flag());
        let flag = find_flag(&display.pixels(), 0).unwrap();
        assert_eq!(display.cursor(), (0, flag.bottom / CELL_HEIGHT));
    }
}

/// gnuplot's `sixelgd` ends with a graphics new line, and no other comes before its prompt.
#[test]
fn a_prompt_straight_after_a_sixel_image_does_not_cover_it() {
    let stream = sixel_flag().replace("\x1b\\", "-$\n\x1b\\gnuplot> ");
    for (profile, _) in Profile::OUTPUTS {
        let display = shown(profile, "", &stream);
        assert_between(&display, "ready", find_flag(&display.pixels(), 0).unwrap(), "gnuplot>");
    }
}

#[test]
fn a_blank_page_takes_no_room() {
    let display = shown(Profile::KITTY, "", "before\n\x1b[?38h\x1b\x0c\x1b\x03after\n");
    assert_eq!(display.lines(), ["ready", "before", "after"]);
    assert_eq!(display.protocols(), []);
}

#[test]
fn labels_are_real_characters_on_a_text_only_host_alone() {
    assert!(shown(Profile::TEXT_ONLY, "", &tek_plot()).text().contains(LABEL));
    assert!(!shown(Profile::KITTY, "", &tek_plot()).text().contains(LABEL));
}

#[test]
fn lines_of_text_that_are_closer_than_rows_keep_their_order() {
    let page = tek::page(&format!("\x1b;{}", tek::label((0, 600), "first\r\nsecond\r\nthird")));
    let display = shown(Profile::TEXT_ONLY, "", &page);
    let rows = ["first", "second", "third"].map(|word| display.line_of(word).unwrap());
    assert_eq!(rows, [rows[0], rows[0] + 1, rows[0] + 2]);
}

#[test]
fn the_green_theme_draws_in_green() {
    for (profile, slack) in Profile::OUTPUTS {
        let pixels = shown(profile, "--theme green", &tek_plot()).pixels();
        let green = pixels.ink(|pixel| is_light(pixel) && distance(pixel, [pixel[1]; 3]) > 40);
        find_zigzag(&green, slack).unwrap();
    }
}

#[test]
fn erasing_its_lines_removes_a_kitty_image() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("flag", sixel_flag());
    host.wrap(r"cat flag; read go; printf '\033[H\033[Jerased'");
    host.wait_until(|display| find_flag(&display.pixels(), 0));
    host.send("\r").finish();
    assert_eq!(host.display.text(), "erased");
    assert_eq!(host.display.protocols(), []);
}
