//! `tekwrap doctor`.

use crate::support::host::{Display, Host, Protocol};
use crate::support::profile::Profile;
use crate::support::sandbox::Sandbox;

fn report(profile: Profile, options: &str) -> Display {
    let mut host = Host::new(profile);
    assert_eq!(host.start(&format!("exec tekwrap doctor {options}")).finish(), 0);
    assert_eq!(host.unread_input(), "");
    host.display
}

#[track_caller]
fn assert_says(display: &Display, phrases: &[&str]) {
    let words = display.text().split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(words.contains(phrase), "{phrase:?} is not in\n{}", display.text());
    }
}

#[test]
fn it_tells_what_the_host_answered_and_what_follows() {
    let xterm = report(Profile::XTERM_SIXEL, "");
    assert_says(&xterm, &["XTerm(379)", "80x24 cells of 10x20 pixels", "Background #000000"]);
    assert_says(&xterm, &["Sixel yes, 1024 colours", "Sixel, because", "Nothing, if"]);
    assert_says(&report(Profile::KITTY, ""), &["Kitty images yes", "Kitty images, because"]);
}

#[test]
fn the_test_picture_goes_by_the_chosen_output_and_its_ring_is_round() {
    for (profile, protocol) in
        [(Profile::KITTY, Protocol::Kitty), (Profile::XTERM_SIXEL, Protocol::Sixel)]
    {
        let display = report(profile, "");
        assert_eq!(display.protocols(), [protocol]);
        let ring = display.pixels().find([255; 3]).unwrap();
        assert!(ring.width() > 60 && ring.width() == ring.height(), "{ring:?}");
    }
}

#[test]
fn it_says_what_to_change() {
    let tmux = Profile::answering(&[("\x1b[c", "\x1b[?1;2c"), ("\x1b[>c", "\x1b[>84;0;0c")]);
    assert_says(&report(tmux, ""), &["Passthrough off", "tmux set -g allow-passthrough on"]);
    let vt420 =
        Profile::answering(&[("\x1b[c", "\x1b[?64;1c"), ("\x1b[>0q", "\x1bP>|XTerm(379)\x1b\\")]);
    assert_says(&report(vt420, ""), &["the terminal has no images", "xterm -ti vt340"]);
    assert_says(&report(Profile::SILENT, ""), &["did not answer", "--graphics kitty"]);
}

#[test]
fn it_names_the_terminal_around_tmux() {
    let profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?1;2c"),
        ("\x1b[>c", "\x1b[>84;0;0c"),
        ("\x1bPtmux;\x1b\x1b[>0q", "\x1bP>|kitty(0.26.5)\x1b\\\x1b[?62;c"),
    ]);
    let phrases = ["Passthrough on", "Around tmux kitty(0.26.5)", "need kitty 0.28"];
    assert_says(&report(profile, ""), &phrases);
}

#[test]
fn it_owns_up_to_a_forced_output() {
    let display = report(Profile::KITTY, "--graphics braille");
    assert_says(&display, &["because you asked for that"]);
    assert_eq!(display.protocols(), []);
}

#[test]
fn it_works_without_a_terminal() {
    assert!(Sandbox::new().output("tekwrap doctor").contains("What to change"));
}
