//! What goes wrong between image tools and particular terminals.

use crate::support::ensure;
use crate::support::host::{Display, Host, Protocol, WAIT_FOR_KEY, Window};
use crate::support::image::is_light;
use crate::support::ink::Shape;
use crate::support::profile::{Delivery, Profile};
use crate::support::samples::{find_flag, sixel_flag};

fn shown_in(window: Window, profile: Profile, options: &str, stream: &str) -> Display {
    Host::with_window(profile, window).after(options, stream)
}

fn shown(profile: Profile, stream: &str) -> Display {
    shown_in(Window::STANDARD, profile, "", stream)
}

fn assert_child_reads_only_keys(profile: Profile, reply: &str) {
    let mut host = Host::new(profile);
    host.wrap_raw("", "head -c 2 >keys").send(format!("a{reply}b")).finish();
    assert_eq!((host.sandbox.text("keys"), host.unread_input()), ("ab".into(), String::new()));
}

#[test]
fn attributes_that_come_bytewise_after_the_wait_has_ended_are_not_typed() {
    let profile = Profile::answering(&[]).delivered(Delivery::Bytewise);
    assert_child_reads_only_keys(profile, "\x1b[?62;4c");
}

#[test]
fn iterm2s_reply_without_an_id_is_not_typed() {
    assert_child_reads_only_keys(Profile::TEXT_ONLY, "\x1b_GOK\x1b\\");
}

#[test]
fn a_tmux_that_claims_sixel_inside_a_text_only_terminal_gets_text() {
    let profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?1;2;4c"),
        ("\x1b[>c", "\x1b[>84;0;0c"),
        ("\x1bPtmux;\x1b\x1b[>0q", "\x1b[?6c"),
    ]);
    let display = shown(profile, &sixel_flag());
    find_flag(&display.pixels(), 0).unwrap();
    assert_eq!(display.protocols(), []);
}

const XTERM_AROUND_TMUX: Profile = Profile::answering(&[
    ("\x1b[c", "\x1b[?1;2c"),
    ("\x1b[>c", "\x1b[>84;0;0c"),
    ("\x1bPtmux;\x1b\x1b[>0q", "\x1bP>|XTerm(379)\x1b\\\x1b[?63;4c"),
]);

/// tmux sends the cursor home after each string that it passes on.
#[test]
fn through_a_distant_tmux_each_image_starts_from_the_cursor_that_the_first_saved() {
    let display = shown(XTERM_AROUND_TMUX, &format!("{0}\r\n\n{0}", sixel_flag()));
    assert!(display.received("\x1bPtmux;\x1b\x1b7\x1b\x1b[13A\x1b\x1bP"));
    assert!(display.received("\x1bPtmux;\x1b\x1b8\x1b\x1b[6A\x1b\x1bP"));
}

#[test]
fn pixels_over_tmux_are_overwritten_with_spaces_when_their_picture_is_erased() {
    let mut host = Host::new(XTERM_AROUND_TMUX);
    host.sandbox.write("flag", sixel_flag());
    host.wrap_raw("", &format!(r"cat flag; {WAIT_FOR_KEY}; printf '\033[H\033[J'; cat"));
    host.wait_until(|display| ensure(display.received("\x1b\x1bP9;1q"), "no pixels came"));
    let row = format!("\x1b\x1b8\x1b\x1b[1B\x1b\x1b[m{:20}\x1b", "");
    host.send(" ").wait_until(|display| ensure(display.received(&row), "no spaces came"));
}

#[test]
fn a_sixel_image_leaves_something_to_see_on_every_output() {
    for output in ["kitty", "sixel", "iterm2", "braille", "blocks"] {
        let options = format!("--graphics {output}");
        let display = shown_in(Window::STANDARD, Profile::TEXT_ONLY, &options, &sixel_flag());
        find_flag(&display.pixels(), 0).expect(output);
    }
    let ascii = shown_in(Window::STANDARD, Profile::TEXT_ONLY, "--graphics ascii", &sixel_flag());
    assert_eq!(ascii.lines()[1..].iter().map(String::len).collect::<Vec<_>>(), [20; 6]);
}

#[test]
fn no_image_reaches_the_last_row_where_it_would_scroll_the_host() {
    let full_screen =
        format!("\x1b[?1049h\x1b[H\x1bP9q#1;2;100;0;0{}\x1b\\", ["!800~"; 80].join("-"));
    for profile in [Profile::XTERM_SIXEL, Profile::WEZTERM] {
        let mut host = Host::new(profile);
        host.sandbox.write("stream", full_screen.clone() + "\x1b[Hdrawn");
        host.wrap_raw("", "cat stream; cat").wait_for("drawn").wait_until(|display| {
            let red = display.screen_pixels().find([255, 0, 0]);
            ensure(red.is_some_and(|red| (red.top, red.bottom) == (0, 460)), format!("{red:?}"))
        });
    }
}

#[test]
fn an_image_is_split_and_reduced_to_the_limits_of_a_sixel_host() {
    let profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?62;4c"),
        ("\x1b[?1;1;0S", "\x1b[?1;0;16S"),
        ("\x1b[?2;4;0S", "\x1b[?2;0;100;60S"),
    ]);
    let shades: String = (0..100).map(|shade| format!("#{shade};2;0;0;{shade}~")).collect();
    let display = shown(profile, &format!("{}\r\n\n\x1bP9q{shades}\x1b\\", sixel_flag()));
    find_flag(&display.pixels(), 0).unwrap();
    assert!(display.received("\"1;1;100;60#") && !display.received("\"1;1;200"));
    assert!(display.received("#12;2;") && !display.received("#16;2;"));
}

/// Windows Terminal draws Sixel in cells of 10x20, whatever its font and the tty say.
#[test]
fn the_reported_cell_size_wins_over_that_of_the_tty() {
    let profile = Profile::answering(&[("\x1b[c", "\x1b[?61;4c"), ("\x1b[16t", "\x1b[6;20;10t")]);
    for tells_pixels in [false, true] {
        let window = Window { cell: (5, 10), tells_pixels, ..Window::STANDARD };
        let display = shown_in(window, profile, "", &(sixel_flag() + "\r\nafter"));
        assert!(display.received("\"1;1;200;120#"));
        assert_eq!(display.line_of("after"), Some(7));
    }
}

/// Apple's Terminal would print the strings and the `p` of a mode request.
#[test]
fn mosh_screen_and_apples_terminal_get_no_control_strings() {
    const VT100: (&str, &str) = ("\x1b[c", "\x1b[?1;2c");
    let apple = Profile::answering(&[VT100, ("\x1b[>c", "\x1b[>1;95;0c")]);
    let mosh = Profile::answering(&[("\x1b[c", "\x1b[?62c"), ("\x1b[>c", "\x1b[>1;10;0c")]);
    let screen = Profile::answering(&[VT100, ("\x1b[>c", "\x1b[>83;40900;0c")]);
    for profile in [apple, mosh, screen] {
        let display = shown(profile, &sixel_flag());
        find_flag(&display.pixels(), 0).unwrap();
        assert!(!display.received("\x1bP") && !display.received("\x1b_"), "{profile:?}");
    }
    assert!(!shown(apple, "text").received("$p"));
}

#[test]
fn a_text_only_host_gets_braille_for_thin_lines() {
    let diagonal: Vec<_> = (0..20).map(|band| format!("!{}?@ACGO_", 6 * band + 1)).collect();
    let stream = format!("\x1bP9;1q#1;2;100;100;100{}\x1b\\", diagonal.join("-"));
    let display = shown(Profile::TEXT_ONLY, &stream);
    let ink = display.pixels().ink(is_light);
    assert!(display.has_braille());
    ink.traces(&Shape::polyline(&[(0.0, 1.0), (1.0, 0.0)]), ink.bounds().unwrap(), 6).unwrap();
    assert_eq!(ink.bounds().unwrap().height(), 120);
}

/// Its background may be light for all we know.
#[test]
fn the_black_of_a_photograph_is_not_left_to_the_hosts_background() {
    let stream = sixel_flag().replace("#1;2;100;0;0", "#1;2;0;0;0");
    let display = shown(Profile::SILENT, &stream);
    assert!(display.received("48;5;16") || display.received("\x1b[40m"));
}

#[test]
fn wezterm_gets_iterm2_images_and_no_placeholders_though_it_accepts_kitty_ones() {
    let display = shown(Profile::WEZTERM, &sixel_flag());
    assert_eq!(display.protocols(), [Protocol::Iterm2]);
    assert!(!display.received("\u{10eeee}"));
}
