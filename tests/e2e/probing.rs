//! Choosing the output from the host's replies, and keeping those replies to ourselves.

use std::time::Duration;

use crate::support::host::{Display, Host, Protocol, RAW_AND_READY};
use crate::support::profile::{Delivery, Profile};
use crate::support::samples::{LABEL, tek_plot};
use crate::support::{Check, ensure};

/// The child plots on a key, which comes behind any replies, and then stays.
fn plot_on(profile: Profile, options: &str) -> Host {
    let mut host = Host::new(profile);
    host.sandbox.write("plot", tek_plot());
    host.wrap_with(options, "echo ready; read go; cat plot; echo done; read end");
    host.wait_for("ready").send("\r").wait_for("done");
    host
}

/// `None` stands for braille.
fn shown_as(protocol: Option<Protocol>) -> impl Fn(&Display) -> Check {
    move |display| {
        let found = (display.protocols(), display.has_braille());
        let expected = (Vec::from_iter(protocol), protocol.is_none());
        ensure(found == expected, format!("images and braille are {found:?}"))
    }
}

#[test]
fn kitty_gets_kitty_images() {
    plot_on(Profile::KITTY, "").wait_until(shown_as(Some(Protocol::Kitty)));
}

#[test]
fn a_nameless_host_that_accepts_a_kitty_image_gets_them() {
    let profile =
        Profile::answering(&[("\x1b[c", "\x1b[?62;4c"), ("\x1b_Gi=31,", "\x1b_Gi=31;OK\x1b\\")]);
    plot_on(profile, "").wait_until(|display| {
        ensure(display.protocols().contains(&Protocol::Kitty), "there is no Kitty image")
    });
}

#[test]
fn xterm_with_sixel_gets_sixel() {
    plot_on(Profile::XTERM_SIXEL, "").wait_until(shown_as(Some(Protocol::Sixel)));
}

#[test]
fn a_text_only_or_silent_host_gets_braille() {
    for profile in [Profile::TEXT_ONLY, Profile::SILENT] {
        plot_on(profile, "").wait_until(shown_as(None));
    }
}

#[test]
fn tmux_gets_braille_whatever_it_claims_and_never_an_apc() {
    let tmux = Profile::answering(&[("\x1b[c", "\x1b[?1;2;4c"), ("\x1b[>c", "\x1b[>84;0;0c")]);
    let mut host = plot_on(tmux, "");
    host.wait_until(shown_as(None));
    assert!(!host.display.received("\x1b_"));
}

#[test]
fn the_graphics_option_overrides_the_host() {
    plot_on(Profile::TEXT_ONLY, "--graphics kitty").wait_until(shown_as(Some(Protocol::Kitty)));
    plot_on(Profile::KITTY, "--graphics sixel").wait_until(shown_as(Some(Protocol::Sixel)));
    plot_on(Profile::KITTY, "--graphics braille").wait_until(shown_as(None));
    plot_on(Profile::KITTY, "--graphics iterm2")
        .wait_until(|display| ensure(display.received("\x1b]1337;File="), "there is no image"));
}

#[test]
fn ascii_graphics_send_nothing_but_ascii() {
    let mut host = plot_on(Profile::KITTY, "--graphics ascii");
    host.wait_for(LABEL);
    let drawn_lines = host.display.lines().iter().filter(|line| !line.is_empty()).count();
    assert!(host.display.raw().is_ascii() && drawn_lines > 12, "{}", host.display.text());
}

#[test]
fn replies_that_come_bytewise_still_choose_the_output() {
    let profile = Profile::KITTY.delivered(Delivery::Bytewise);
    plot_on(profile, "").wait_until(shown_as(Some(Protocol::Kitty)));
}

#[test]
fn a_late_reply_turns_braille_into_an_image() {
    let mut host = plot_on(Profile::KITTY.delivered(Delivery::Late), "");
    host.wait_until(shown_as(None));
    host.release_replies().wait_until(shown_as(Some(Protocol::Kitty)));
}

fn assert_only_keys_are_passed_on(delivery: Delivery) {
    for profile in [Profile::KITTY, Profile::XTERM_SIXEL, Profile::TEXT_ONLY] {
        let mut host = Host::new(profile.delivered(delivery));
        host.wrap(&format!("{RAW_AND_READY}; head -c 4 >keys")).wait_for("ready").send("ab");
        if delivery == Delivery::Late {
            host.release_replies();
        }
        host.send("cd").finish();
        assert_eq!(host.sandbox.text("keys"), "abcd", "{profile:?}");
        assert_eq!(host.unread_input(), "", "{profile:?}");
    }
}

#[test]
fn late_replies_reach_neither_the_child_nor_the_outer_shell() {
    assert_only_keys_are_passed_on(Delivery::Late);
}

#[test]
fn bytewise_replies_reach_neither_the_child_nor_the_outer_shell() {
    assert_only_keys_are_passed_on(Delivery::Bytewise);
}

#[test]
fn repeated_replies_reach_neither_the_child_nor_the_outer_shell() {
    assert_only_keys_are_passed_on(Delivery::Twice);
}

#[test]
fn keys_arrive_when_the_host_never_replies() {
    assert_only_keys_are_passed_on(Delivery::Never);
}

#[test]
fn keys_typed_during_the_probe_are_kept_for_the_child() {
    let mut host = Host::new(Profile::KITTY.delivered(Delivery::Late));
    host.wrap("read status; exit $status");
    host.wait_until(|display| ensure(display.received("\x1b[c"), "nothing was asked"));
    assert_eq!(host.send("4").release_replies().send("2\r").finish(), 42);
}

/// tekwrap waits only briefly, so a busy machine can spoil an attempt. Without the wait all fail.
#[test]
fn replies_that_come_just_after_the_child_has_exited_miss_the_outer_shell() {
    let attempt = || {
        let mut host = Host::new(Profile::KITTY.delivered(Delivery::Late));
        host.wrap("echo ready; while [ ! -e go ]; do sleep 0.01; done; : >gone").wait_for("ready");
        host.sandbox.write("go", "").wait_for_file("gone");
        let latency = Duration::from_millis(60);
        std::thread::sleep(latency);
        host.release_replies().finish();
        host.unread_input()
    };
    assert!((0..10).any(|_| attempt().is_empty()));
}
