//! The window changes while pictures lie among the text.

use crate::support::host::{Display, Host, WAIT_FOR_KEY};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, sixel_flag, tek_plot};
use crate::support::{Check, ensure};

const KNOWN_TO_REWRAP: [Profile; 5] = [
    Profile::KITTY,
    Profile::RECENT_KITTY,
    Profile::RECENT_KITTY_AROUND_TMUX,
    Profile::FOOT,
    Profile::VTE,
];
const OTHERS: [Profile; 3] = [Profile::XTERM_SIXEL, Profile::WEZTERM, Profile::TEXT_ONLY];

/// Shows `stream` and `below`, resizes, and ends with `end`. The child runs `around.0` before the
/// resize and `around.1` after it.
fn resized(profile: Profile, stream: &str, (cols, rows): (u16, u16), around: (&str, &str)) -> Host {
    let (mut host, (before, after)) = (Host::new(profile), around);
    host.sandbox.write("stream", format!("{stream}\r\nbelow\r\n"));
    let script = format!(
        "cat stream; {WAIT_FOR_KEY}; printf '{before}waiting'
        until [ \"$(stty size)\" = '{rows} {cols}' ]; do sleep 0.02; done
        printf '{after}\\r\\nend'; {WAIT_FOR_KEY}"
    );
    host.wrap_raw("", &script).wait_for("below").send(" ").wait_for("waiting");
    host.resize(cols, rows).wait_for("end");
    host
}

fn words(display: &Display) -> Vec<String> {
    let is_word = |line: &String| line.starts_with(|first: char| first.is_ascii_lowercase());
    display.lines().into_iter().filter(is_word).collect()
}

/// Three rows of red, sixty cells wide.
fn banner() -> String {
    format!("\x1bPq\"1;1;600;60#1;2;100;0;0{}\x1b\\", ["!600~"; 10].join("-"))
}

/// Low enough that the rows which wrapping pushes into the history are blank.
fn two_banners() -> String {
    format!("\x1b[9Habove\r\n{0}\r\nbetween\r\n{0}", banner())
}

fn has_no_gap(display: &Display) -> Check {
    let rows = ["above", "between", "below"].map(|word| display.line_of(word));
    ensure(rows == [Some(8), Some(12), Some(16)], format!("the words are in the rows {rows:?}"))
}

#[test]
fn a_smaller_window_loses_no_text_around_a_plot() {
    for profile in KNOWN_TO_REWRAP.into_iter().chain(OTHERS) {
        for size in [(30, 12), (70, 12), (30, 24)] {
            let mut host = resized(profile, &format!("above\r\n{}", tek_plot()), size, ("", ""));
            assert_eq!(host.send(" ").finish(), 0);
            let expected = ["ready", "above", "below", "waiting", "end"];
            assert_eq!(words(&host.display), expected, "{profile:?} at {size:?}");
        }
    }
}

#[test]
fn pictures_that_the_host_has_wrapped_close_up_again() {
    for profile in KNOWN_TO_REWRAP {
        let mut host = resized(profile, &two_banners(), (40, 24), ("", ""));
        host.wait_until(has_no_gap);
        // The banners shrink to the new width, and keep their lines.
        host.wait_until(|display| {
            let red = display.pixels().find([255, 0, 0]).ok_or("nothing is red")?;
            let is_shrunk = (red.top, red.right, red.bottom) == (9 * 20, 40 * 10, 15 * 20);
            ensure(is_shrunk, format!("{red:?} in {profile:?}"))
        });
        assert_eq!(words(&host.display), ["ready", "above", "between", "below", "waiting", "end"]);
    }
}

#[test]
fn they_close_up_after_a_resize_behind_the_alternate_screen() {
    for profile in KNOWN_TO_REWRAP {
        let mut host = resized(profile, &two_banners(), (40, 24), ("\\033[?1049h", "\\033[?1049l"));
        host.wait_until(has_no_gap);
        assert_eq!(words(&host.display), ["ready", "above", "between", "below", "end"]);
    }
}

#[test]
fn the_rows_that_a_lower_window_pushes_into_the_history_keep_their_image() {
    let mut host = resized(Profile::RECENT_KITTY, &sixel_flag(), (80, 6), ("", ""));
    assert_eq!(host.send(" ").finish(), 0);
    find_flag(&host.display.pixels(), 0).unwrap();
}

#[test]
fn a_wrapped_picture_that_goes_to_the_history_whole_keeps_its_image() {
    let stream = sixel_flag() + &"\r\nfiller".repeat(8);
    let mut host = resized(Profile::RECENT_KITTY, &stream, (15, 8), ("", ""));
    assert_eq!(host.send(" ").finish(), 0);
    assert_eq!(host.display.stored_images(), 1);
}

#[test]
fn in_xterm_a_picture_that_rewrapping_moves_leaves_no_pixels_behind() {
    let stream = format!("{}\r\n{}", "long ".repeat(18), sixel_flag());
    let mut host = resized(Profile::XTERM_SIXEL, &stream, (100, 24), ("", ""));
    host.wait_until(|display| find_flag(&display.pixels(), 0));
}

#[test]
fn an_old_kitty_is_rid_of_placements_that_it_would_not_move_into_its_history() {
    let stream = sixel_flag() + &"\r\nfiller".repeat(8);
    let mut host = resized(Profile::KITTY, &stream, (80, 8), ("", ""));
    assert_eq!(host.send(" ").finish(), 0);
    assert_eq!(host.display.protocols(), []);
}
