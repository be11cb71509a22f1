//! However tekwrap ends, the host is left as it was found.

use rustix::process::Signal;

use crate::support::ensure;
use crate::support::host::Host;
use crate::support::profile::Profile;

/// Cursor keys, hidden cursor, keypad, mouse, focus, SGR mouse, alternate screen and paste.
const MODES: [u32; 8] = [1, 25, 66, 1002, 1004, 1006, 1049, 2004];
const CHILD: &str = r#"
    trap ': >hung-up; exit' HUP
    printf '\033[?1;1002;1004;1006;1049;2004h\033[?25l\033=full screen'
    read command; eval "$command""#;

#[track_caller]
fn assert_restored_after(end: impl FnOnce(&mut Host) -> &mut Host, status: i32) -> Host {
    let mut host = Host::new(Profile::KITTY);
    host.start("stty erase ^H -ixon; echo earlier").finish();
    let termios = host.termios();
    host.wrap(CHILD).wait_until(|display| {
        let modes = display.changed_modes();
        ensure(modes == MODES, format!("the host has the modes {modes:?}"))
    });
    assert_ne!(host.termios(), termios);

    assert_eq!(end(&mut host).finish(), status);
    assert_eq!(host.termios(), termios);
    assert_eq!(host.display.changed_modes(), []);
    assert_eq!(host.display.text(), "earlier");
    host
}

#[test]
fn the_host_is_restored_when_the_child_exits_without_tidying_up() {
    assert_restored_after(|host| host.send("exit 5\r"), 5);
}

#[test]
fn the_host_is_restored_when_the_child_is_killed() {
    assert_restored_after(|host| host.send("kill -KILL $$\r"), 137);
}

#[test]
fn sigterm_restores_the_host_and_hangs_up_on_the_child() {
    assert_restored_after(|host| host.signal(Signal::TERM), 143).sandbox.wait_for_file("hung-up");
}

#[test]
fn sighup_restores_the_host_and_hangs_up_on_the_child() {
    assert_restored_after(|host| host.signal(Signal::HUP), 129).sandbox.wait_for_file("hung-up");
}

#[test]
fn any_other_signal_that_ends_a_process_restores_the_host() {
    for signal in [Signal::USR1, Signal::USR2, Signal::ALARM, Signal::VTALARM, Signal::XCPU] {
        assert_restored_after(|host| host.signal(signal), 128 + signal.as_raw());
    }
}

#[test]
fn running_out_of_memory_restores_the_host() {
    let mut host = Host::new(Profile::KITTY);
    let termios = host.termios();
    let flood = r"printf '\033\014\035 ` @'; yes AB | tr -d '\n'";
    host.sandbox.write("child.sh", format!("{CHILD}; {flood}"));
    host.start("ulimit -c 0; ulimit -d 50000; tekwrap sh child.sh; exit $?")
        .wait_for("full screen");
    assert_eq!((host.send(":\r").finish(), host.termios()), (134, termios));
    assert_eq!(host.display.changed_modes(), []);
}

#[test]
fn the_host_is_restored_when_the_command_cannot_start() {
    let mut host = Host::new(Profile::KITTY);
    let termios = host.termios();
    assert_eq!(host.start("tekwrap no-such-plotter").finish(), 127);
    assert_eq!(host.termios(), termios);
}

#[test]
fn the_childs_colours_and_margins_do_not_outlast_it() {
    let mut host = Host::new(Profile::KITTY);
    host.start(r"tekwrap printf '\033[1;5r\033[41m'; seq 10").finish();
    assert_eq!(host.display.lines().len(), 10);
    assert_eq!(host.display.pixels().size(), (800, 480), "lines scrolled inside margins");
    assert_eq!(host.display.pixels().find([255, 0, 0]), None);
}
