//! A Sixel picture lives with its cells, on every output.

use crate::support::ensure;
use crate::support::host::{Display, Host, WAIT_FOR_KEY};
use crate::support::image::{BLACK, Rect};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, sixel_flag};

const OUTPUTS: [Profile; 6] = [
    Profile::KITTY,
    Profile::RECENT_KITTY,
    Profile::RECENT_KITTY_AROUND_TMUX,
    Profile::XTERM_SIXEL,
    Profile::WEZTERM,
    Profile::TEXT_ONLY,
];
const UPPER: &str = "rrrrrrrrrrgggggggggg";
const LOWER: &str = "yyyyyyyyyymmmmmmmmmm";
/// The flag starts on the second row.
const WHOLE: [&str; 7] = ["", UPPER, UPPER, UPPER, LOWER, LOWER, LOWER];

/// The screen with a letter for each cell's colour, a dot for none and `?` for a mixture.
fn colors(display: &Display) -> Vec<String> {
    let screen = display.screen_pixels();
    let letter = |left: usize, top: usize| {
        let (cell, color) =
            (Rect { left, top, right: left + 10, bottom: top + 20 }, screen.at((left, top)));
        match color {
            _ if cell.points().any(|point| screen.at(point) != color) => '?',
            BLACK => '.',
            [255, 0, 0] => 'r',
            [0, 255, 0] => 'g',
            [255, 255, 0] => 'y',
            [255, 0, 255] => 'm',
            _ => '?',
        }
    };
    let row = |top| {
        let letters: String = (0..screen.width).step_by(10).map(|left| letter(left, top)).collect();
        letters.trim_end_matches('.').to_owned()
    };
    let mut rows: Vec<_> = (0..screen.height).step_by(20).map(row).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}

#[track_caller]
fn wait_for_colors(host: &mut Host, profile: Profile, expected: &[&str]) {
    host.wait_until(|display| {
        let found = colors(display);
        ensure(found == expected, format!("{profile:?} shows {found:#?}"))
    });
}

/// Draws the flag, and plays each stream once the host shows the result of the one before.
#[track_caller]
fn play(profile: Profile, steps: &[(&str, &[&str])]) -> Host {
    let flag = format!("\x1b[H\x1b[J\n{}", sixel_flag());
    let steps = [&[(flag.as_str(), &WHOLE[..])], steps].concat();
    let mut host = Host::new(profile);
    for (index, (stream, _)) in steps.iter().enumerate() {
        host.sandbox.write(&format!("step{index}"), format!("{stream}\x1b[20Hstep{index}"));
    }
    host.wrap_raw("", &format!("for step in step?; do cat $step; {WAIT_FOR_KEY}; done; cat"));
    for (index, (_, expected)) in steps.iter().enumerate() {
        wait_for_colors(host.wait_for(&format!("step{index}")), profile, expected);
        host.send(" ");
    }
    host
}

#[track_caller]
fn on_every_output(steps: &[(&str, &[&str])]) {
    for profile in OUTPUTS {
        play(profile, steps);
    }
}

#[test]
fn text_and_spaces_cut_holes() {
    let rows = ["", UPPER, "rrrrrrrr.....ggggggg", UPPER, LOWER, LOWER, LOWER];
    for profile in OUTPUTS {
        play(profile, &[("\x1b[3;9Hab cd", &rows)]).wait_for("ab cd");
    }
}

#[test]
fn each_kind_of_erasing_takes_its_cells_and_no_others() {
    let rows = ["", "rrrrr", ".....rrrrrgggggggggg", "rr...rrrrrgggggggggg", LOWER, LOWER, "yy"];
    let erasures = "\x1b[2;6H\x1b[K\x1b[3;5H\x1b[1K\x1b[4;3H\x1b[3X\x1b[7;3H\x1b[J";
    on_every_output(&[(erasures, &rows), ("\x1b[2J", &[])]);
}

#[test]
fn inserting_and_deleting_lines_moves_its_rows() {
    on_every_output(&[
        ("\x1b[4H\x1b[2L", &["", UPPER, UPPER, "", "", UPPER, LOWER, LOWER, LOWER]),
        ("\x1b[3H\x1b[5M", &["", UPPER, LOWER, LOWER]),
    ]);
}

#[test]
fn only_the_rows_between_the_margins_scroll() {
    on_every_output(&[
        ("\x1b[3;6r\x1b[6H\n\n\x1b[r", &["", UPPER, LOWER, LOWER, "", "", LOWER]),
        ("\x1b[2;4r\x1b[2H\x1bM\x1b[r", &["", "", UPPER, LOWER, "", "", LOWER]),
    ]);
}

#[test]
fn each_screen_keeps_its_own_pictures() {
    let lower_down = [&[""; 8][..], &WHOLE].concat();
    on_every_output(&[
        ("\x1b[?1049h", &[]),
        (&format!("\x1b[10H{}", sixel_flag()), &lower_down),
        ("\x1b[?1049l", &WHOLE),
        ("\x1b[?1049h", &[]),
    ]);
}

#[test]
fn a_picture_survives_a_resize() {
    for profile in OUTPUTS {
        let mut host = Host::new(profile);
        host.sandbox.write("flag", format!("\x1b[H\x1b[J\n{}\r\n", sixel_flag()));
        let report = "until [ \"$(stty size)\" = '30 50' ]; do sleep 0.02; done; echo resized";
        host.wrap_raw("", &format!("cat flag; {report}; cat"));
        wait_for_colors(&mut host, profile, &WHOLE);
        wait_for_colors(host.resize(50, 30).wait_for("resized"), profile, &WHOLE);
    }
}

/// The flag's place, all in one of its colours.
fn plain_frame(rgb: &str) -> String {
    format!("\x1b[2H\x1bPq\"1;1;200;120#1;2;{rgb}{}\x1b\\", ["!200~"; 20].join("-"))
}

#[test]
fn an_animation_replaces_in_place_and_frees_the_frames_before() {
    let (red, green) = ("r".repeat(20), "g".repeat(20));
    let [all_red, all_green] = [&red, &green].map(|row| [&[""][..], &[row.as_str(); 6]].concat());
    let frames = ["100;0;0", "0;100;0"].map(plain_frame);
    let steps = [(frames[0].as_str(), &all_red[..]), (&frames[1], &all_green)].repeat(2);
    for profile in OUTPUTS {
        let host = play(profile, &steps);
        assert!(host.display.stored_images() <= 1, "{profile:?}");
    }
}

#[test]
fn fifty_images_in_one_place_leave_nothing_once_erased() {
    let images = (plain_frame("100;0;0") + "\x1b[2H" + &sixel_flag()).repeat(25);
    for profile in OUTPUTS {
        let mut host = play(profile, &[(&images, &WHOLE), ("\x1b[H\x1b[J", &[])]);
        host.wait_until(|display| ensure(display.stored_images() == 0, "an image is not freed"));
    }
}

#[test]
fn an_image_shows_as_it_arrives_and_text_resumes_if_it_is_cut_short() {
    let flag = sixel_flag();
    let half = &flag[..flag.find("#3!100~").unwrap()];
    for profile in OUTPUTS {
        let mut host = Host::new(profile);
        host.sandbox.write("half", format!("\x1b[H\x1b[J\n{}", half.replace(";200;120", "")));
        host.wrap_raw("", &format!(r"cat half; {WAIT_FOR_KEY}; printf '\033[9Hresumed'; cat"));
        wait_for_colors(&mut host, profile, &WHOLE[..4]);
        wait_for_colors(host.send(" ").wait_for("resumed"), profile, &WHOLE[..4]);
    }
}

#[test]
fn an_image_past_the_limit_is_refused_at_once_and_the_next_is_shown() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("huge", "\x1bPq\"1;1;60000;60000#1;2;100;0;0!99~-");
    host.sandbox.write("rest", format!("!99~\x1b\\\r\n{}", sixel_flag()));
    host.wrap_raw("", &format!("cat huge; {WAIT_FOR_KEY}; cat rest"));
    host.wait_for("exceeds the limit of 8192x8192");
    assert_eq!(host.display.protocols(), []);
    assert_eq!(host.send(" ").finish(), 0);
    find_flag(&host.display.pixels(), 0).unwrap();
}
