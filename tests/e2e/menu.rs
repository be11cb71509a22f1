//! The menu that Ctrl-] opens.

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY, WAIT_FOR_KEY};
use crate::support::image::{Image, is_dark, is_light};
use crate::support::profile::Profile;
use crate::support::samples::{find_zigzag, tek_plot};
use crate::support::sandbox::Sandbox;

const ENTRY: &str = "View the pictures full screen";

fn with_plot(profile: Profile) -> Host {
    let mut host = Host::new(profile);
    host.sandbox.write("plot", tek_plot());
    host.wrap_raw("", "cat plot; printf after; dd bs=1 count=1 of=typed 2>/dev/null");
    host.wait_for("after").wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 6));
    host
}

#[test]
fn closing_it_restores_the_screen_and_the_child_has_seen_no_key() {
    for (profile, _) in Profile::OUTPUTS {
        let mut host = with_plot(profile);
        let (text, pixels) = (host.display.text(), host.display.pixels());
        host.send(MENU_KEY).wait_for(ENTRY).send("\x1b[B?\x1b").wait_until(|display| {
            ensure(display.text() == text, "the text differs")?;
            ensure(display.pixels().looks_like(&pixels), "the picture differs")
        });
        host.send(".").finish();
        assert_eq!(host.sandbox.text("typed"), ".");
    }
}

#[test]
fn its_key_typed_twice_goes_to_the_child() {
    let mut host = with_plot(Profile::TEXT_ONLY);
    host.send(MENU_KEY.repeat(2)).finish();
    assert_eq!(host.sandbox.text("typed"), MENU_KEY);
}

#[test]
fn another_key_can_open_it() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.wrap_raw("--set escape-key=ctrl-a", "dd bs=1 count=1 of=typed 2>/dev/null");
    host.send("\x01").wait_for(ENTRY).send("v").wait_for("No picture has been drawn yet");
    host.send(MENU_KEY).finish();
    assert_eq!(host.sandbox.text("typed"), MENU_KEY);
}

#[test]
fn saving_never_overwrites_a_file_or_follows_a_link() {
    let mut host = with_plot(Profile::KITTY);
    host.sandbox.write("tekwrap-001.png", "mine").output("ln -s target tekwrap-002.png");
    for name in ["tekwrap-003.png", "tekwrap-004.png"] {
        host.send(MENU_KEY).send("w").wait_for(&format!("Saved {name}"));
    }
    assert_eq!(host.sandbox.text("tekwrap-001.png"), "mine");
    assert!(!host.sandbox.path("target").exists());
    find_zigzag(&Image::from_png(&host.sandbox.read("tekwrap-003.png")).ink(is_dark), 3).unwrap();
}

#[test]
fn exit_hangs_up_on_the_child() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_raw("", &format!("trap ': >hung-up; exit' HUP; echo trapped; {WAIT_FOR_KEY}"));
    host.wait_for("trapped").send(MENU_KEY).wait_for(ENTRY);
    assert_eq!(host.send("\x1b[A\r").finish(), 0);
    assert_eq!(host.display.text(), "ready\ntrapped");
    host.sandbox.wait_for_file("hung-up");
}

#[test]
fn the_first_plot_ever_comes_with_a_hint_that_a_key_ends() {
    const HINT: &str = "Ctrl-] v zooms";
    let sandbox = Sandbox::new();
    sandbox.write("child.sh", r"printf 'before'; read key; printf '\033\014\035 ` @7z?_\030drawn'; read key; echo again; read key");
    for is_first in [true, false] {
        let mut host = Host::new(Profile::KITTY);
        host.sandbox = sandbox.clone();
        host.start("XDG_STATE_HOME= exec tekwrap sh child.sh").wait_for("before");
        assert!(!host.display.received(HINT));
        host.send("\r").wait_for(if is_first { HINT } else { "drawn" });
        host.send("\r").wait_for("again").wait_for_no(HINT);
        assert_eq!((host.send("\r").finish(), host.display.received(HINT)), (0, is_first));
    }
}
