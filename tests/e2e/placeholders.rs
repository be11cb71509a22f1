//! Kitty's Unicode placeholders.

use crate::support::host::{Display, Host, WAIT_FOR_KEY};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, sixel_flag, sixel_noise};

const PLACEHOLDER: &str = "\u{10eeee}";

fn shown(profile: Profile, stream: &str) -> Display {
    Host::new(profile).after("", stream)
}

#[test]
fn a_recent_kitty_gets_a_virtual_placement_and_a_placeholder_for_each_cell() {
    let display = shown(Profile::RECENT_KITTY, &format!("   {}", sixel_flag()));
    assert!(display.received(",U=1,c=20,r=6,") && !display.received("C=1"));
    let flag = find_flag(&display.pixels(), 0).unwrap();
    assert_eq!((flag.left, flag.top), (30, 20));
}

#[test]
fn an_old_kitty_gets_none() {
    let display = shown(Profile::KITTY, &sixel_flag());
    assert!(display.received("a=p") && !display.received(PLACEHOLDER));
}

#[test]
fn in_tmux_every_command_is_wrapped_and_the_id_is_one_of_256_colours() {
    let display = shown(Profile::RECENT_KITTY_AROUND_TMUX, &sixel_flag());
    find_flag(&display.pixels(), 0).unwrap();
    let raw = String::from_utf8_lossy(display.raw());
    assert_eq!(raw.matches("\x1b_G").count(), raw.matches("\x1b\x1b_G").count());
    assert!(raw.contains("38;5;") && !raw.contains("38;2;"));
}

/// tmux drops strings while a pane waits to be redrawn, as it does after scrolling.
#[test]
fn in_tmux_an_image_is_one_string_that_comes_before_the_scrolling() {
    let mut host = Host::new(Profile::RECENT_KITTY_AROUND_TMUX);
    host.sandbox.write("stream", format!("\x1b[?2026h{}\x1b[?2026l", sixel_noise(300, 120)));
    host.wrap_raw("", &format!("printf '\\033[24Hbottom'; {WAIT_FOR_KEY}; cat stream"));
    let start = host.wait_for("bottom").display.raw().len();
    assert_eq!(host.send(" ").finish(), 0);
    let raw = String::from_utf8_lossy(&host.display.raw()[start..]);
    let (before, image) = raw.split_once("_Ga=t").unwrap();
    let (image, after) = image.split_once("_Ga=p").unwrap();
    assert!(image.matches("m=1").count() > 2 && !image.contains("tmux;"));
    assert!(!before.contains('\n') && after.contains('\n'));
}

#[test]
fn an_image_in_the_history_is_not_freed() {
    for profile in [Profile::RECENT_KITTY, Profile::RECENT_KITTY_AROUND_TMUX] {
        let display = shown(profile, &(sixel_flag() + &"\r\nfiller".repeat(60)));
        find_flag(&display.pixels(), 0).unwrap();
    }
}

#[test]
fn text_stays_under_the_empty_cells_of_a_transparent_image() {
    let display = shown(Profile::RECENT_KITTY, "a kept b\r\x1bP9;1q#1~!70?~\x1b\\");
    assert!(display.received(PLACEHOLDER) && display.text().contains(" kept "));
}
