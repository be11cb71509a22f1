//! A stopped tekwrap has given the terminal back, and takes it again when continued.

use rustix::process::Signal;

use crate::support::ensure;
use crate::support::host::{ALTERNATE_SCREEN, Host, MENU_KEY_IN_FULL_SCREEN};
use crate::support::profile::Profile;

/// Mouse, alternate screen and paste.
const MODES: [u32; 3] = [1000, ALTERNATE_SCREEN, 2004];
const CHILD: &str = r"printf '\033[?1000;1049;2004hfull screen'; read status; exit $status";

#[track_caller]
fn wait_for_the_childs_screen(host: &mut Host) {
    host.wait_for("full screen").wait_until(|display| {
        let modes = display.changed_modes();
        ensure(modes == MODES, format!("the host has the modes {modes:?}"))
    });
}

#[test]
fn sigtstp_restores_the_host_and_sigcont_brings_the_screen_back() {
    let mut host = Host::new(Profile::KITTY);
    host.start("echo earlier").finish();
    let cooked = host.termios();
    wait_for_the_childs_screen(host.wrap(CHILD));
    let raw = host.termios();

    host.signal(Signal::TSTP).wait_for_stop();
    assert_eq!(host.termios(), cooked);
    assert_eq!(host.display.changed_modes(), []);
    assert_eq!(host.display.text(), "earlier");

    wait_for_the_childs_screen(host.signal(Signal::CONT));
    assert_eq!(host.termios(), raw);
    assert_eq!(host.send("7\r").finish(), 7);
}

fn assert_fg_resumes_after(keys: &str) {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("child.sh", CHILD);
    host.start("PS1='outer>' exec sh -i").wait_for("outer>").send("tekwrap sh child.sh\r");
    for round in 1..=2 {
        wait_for_the_childs_screen(&mut host);
        host.send(keys).wait_until(|display| {
            let is_prompting = display.text().ends_with("outer>");
            ensure(is_prompting && display.changed_modes().is_empty(), "the shell is not back")
        });
        host.send(format!("echo round $(({round}))\r")).wait_for(&format!("round {round}"));
        host.send("fg; echo status $?\r");
    }
    wait_for_the_childs_screen(&mut host);
    host.send("7\r").wait_for("status 7").wait_for("round 1").wait_for("round 2");
    host.send("exit\r").finish();
}

#[test]
fn ctrl_z_in_the_child_returns_to_the_outer_shell_and_fg_resumes() {
    assert_fg_resumes_after("\x1a");
}

#[test]
fn the_menus_z_returns_to_the_outer_shell_and_fg_resumes() {
    assert_fg_resumes_after(&format!("{MENU_KEY_IN_FULL_SCREEN}z"));
}
