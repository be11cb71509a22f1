//! Sixel's modes and settings, and the questions that programs ask before they draw.

use crate::support::host::{Host, Window};
use crate::support::image::{Image, Rect, Rgb};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, sixel_flag};
use crate::support::sandbox::Sandbox;

const RED: Rgb = [255, 0, 0];
const GREEN: Rgb = [0, 255, 0];

/// The screen as pixels and as lines of text.
fn screen(options: &str, stream: impl AsRef<[u8]>) -> (Image, Vec<String>) {
    let sandbox = Sandbox::new();
    let render = |name| format!("tekwrap render --screen {options} in -o {name}");
    sandbox.write("in", stream).output(&format!("{} && {}", render("a.png"), render("a.txt")));
    let lines = sandbox.text("a.txt").lines().map(String::from).collect();
    (Image::from_png(&sandbox.read("a.png")), lines)
}

fn flag_corner(image: &Image) -> (usize, usize) {
    find_flag(image, 0).map(|flag| (flag.left, flag.top)).unwrap()
}

#[test]
fn the_cursor_ends_in_its_column_on_the_images_last_line() {
    let (image, lines) = screen("", format!("\x1b[3;5H{}\x1b[30Cx", sixel_flag()));
    assert_eq!((flag_corner(&image), lines[7].find('x')), ((40, 40), Some(34)));
}

#[test]
fn mode_8452_leaves_the_cursor_right_of_the_image() {
    let (_, lines) = screen("", format!("\x1b[?8452h\x1b[3;5H{}x", sixel_flag()));
    assert_eq!(lines[7].find('x'), Some(24));
}

#[test]
fn display_mode_draws_from_the_corner_and_leaves_the_cursor() {
    let (image, lines) = screen("", format!("\x1b[?80h\x1b[24;31Ha{}b", sixel_flag()));
    assert_eq!((flag_corner(&image), lines[23].find("ab")), ((0, 0), Some(30)));
}

#[test]
fn display_mode_clips_an_image_that_would_otherwise_scroll() {
    let red_rows = |mode| {
        let (image, _) = screen("--cells 40x4", format!("\x1b[?80{mode}{}", sixel_flag()));
        image.find(RED).unwrap().height()
    };
    assert_eq!([red_rows('h'), red_rows('l')], [60, 20]);
}

#[test]
fn an_image_scrolls_only_what_is_between_the_margins() {
    let (image, lines) = screen("", format!("top\x1b[11Hbottom\x1b[2;10r\x1b[9H{}", sixel_flag()));
    assert_eq!((flag_corner(&image), &*lines[0], &*lines[10]), ((0, 80), "top", "bottom"));
}

#[test]
fn registers_outlast_their_image_only_with_mode_1070_reset() {
    let second_color = |mode| {
        let images = "\x1bP9q#1;2;100;0;0~\x1b\\\r\n\x1bP9q#1~\x1b\\";
        screen("", format!("\x1b[?1070{mode}{images}")).0.at((0, 20))
    };
    assert_eq!([second_color('l'), second_color('h')], [RED, [51, 51, 201]]);
}

#[test]
fn only_a_vt340_recolours_an_earlier_image() {
    let images = "\x1b[?1070l\x1bP9q#1;2;100;0;0~\x1b\\\r\n\x1bP9q#1;2;0;100;0~\x1b\\";
    let first_color = |options| screen(options, images).0.at((0, 0));
    assert_eq!([first_color(""), first_color("--emulate vt340")], [RED, GREEN]);
}

#[test]
fn a_vt340s_fill_that_starts_inside_a_line_leaves_the_text_above_it() {
    let (_, lines) = screen("--emulate vt340", "one\r\ntwo\x1b[H\x1bP9q--~\x1b\\");
    assert_eq!(lines.concat(), "one");
}

#[test]
fn square_pixels_overrule_the_header_but_not_the_raster_attributes() {
    let height = |options, attributes| {
        let (image, _) = screen(options, format!("\x1bPq{attributes}#1;2;100;0;0~\x1b\\"));
        image.find(RED).unwrap().height()
    };
    let square = "--set sixel.square-pixels=on";
    let tall = "--set sixel.square-pixels=off";
    assert_eq!([height(tall, ""), height(square, ""), height(square, "\"3;1")], [12, 6, 18]);
}

#[test]
fn a_vt340_draws_bold_text_with_register_15() {
    let red_as_15 = "\x1bP2$p15;2;100;0;0\x1b\\";
    let has_red =
        |sgr| screen("--emulate vt340", format!("{red_as_15}\x1b[{sgr}m  ")).0.find(RED).is_some();
    assert_eq!(["7", "1;7"].map(has_red), [false, true]);
}

#[test]
fn eight_bit_controls_start_and_end_an_image() {
    let (image, lines) = screen("", b"\x909q#1;2;100;0;0!8~\x9c\r\ntext");
    assert_eq!(image.find(RED), Some(Rect { left: 0, top: 0, right: 8, bottom: 6 }));
    assert_eq!(lines[1], "text");
}

/// What the child reads after asking, with `␛` for ESC, on a host with no images and cells of 9x18.
fn answers(options: &str, questions: &str) -> String {
    const STATUS: &str = "\x1b[0n";
    let mut host =
        Host::with_window(Profile::TEXT_ONLY, Window { cell: (9, 18), ..Window::STANDARD });
    host.sandbox.write("questions", format!("{questions}\x1b[5n")).write("answers", "");
    let sandbox = host.wrap_raw(options, "cat questions; exec cat >answers").sandbox.clone();
    host.wait_until(|_| {
        let answers = sandbox.text("answers");
        let answers = answers.strip_suffix(STATUS).ok_or(format!("the child read {answers:?}"))?;
        Ok(answers.replace('\x1b', "␛"))
    })
}

#[test]
fn sixel_is_offered_on_a_host_that_has_none() {
    let attributes = answers("", "\x1b[c");
    assert!(attributes.starts_with("␛[?6") && attributes.contains(";4;"), "{attributes}");
}

#[test]
fn sizes_are_the_hosts_unless_a_vt340_is_emulated() {
    let questions = "\x1b[14t\x1b[16t\x1b[18t\x1b[?2;1;0S\x1b[?1;1;0S";
    assert_eq!(
        answers("", questions),
        "␛[4;432;720t␛[6;18;9t␛[8;24;80t␛[?2;0;720;432S␛[?1;0;1024S"
    );
    assert_eq!(
        answers("--emulate vt340", questions),
        "␛[4;480;800t␛[6;20;10t␛[8;24;80t␛[?2;0;800;480S␛[?1;0;16S"
    );
}

#[test]
fn graphics_attributes_cannot_be_changed_and_unknown_ones_are_errors() {
    assert_eq!(answers("", "\x1b[?1;3;256S\x1b[?1;9S\x1b[?3;1S"), "␛[?1;0;1024S␛[?1;2S␛[?3;1S");
}

#[test]
fn the_default_colours_are_the_hosts() {
    assert_eq!(
        answers("", "\x1b]10;?\x1b\\\x1b]11;?\x1b\\"),
        r"␛]10;rgb:ffff/ffff/ffff␛\␛]11;rgb:0000/0000/0000␛\"
    );
}

#[test]
fn the_name_and_capabilities_are_our_own() {
    assert_eq!(
        answers("", "\x1b[>0q\x1bP+q436f\x1b\\"),
        format!(
            r"␛P>|tekwrap({},kitty-graphics,parcels)␛\␛P1+r436F=323536␛\",
            env!("CARGO_PKG_VERSION")
        )
    );
}

#[test]
fn the_sixel_modes_are_reported() {
    assert_eq!(
        answers("", "\x1b[?80$p\x1b[?1070$p\x1b[?8452h\x1b[?8452$p"),
        "␛[?80;2$y␛[?1070;1$y␛[?8452;1$y"
    );
}
