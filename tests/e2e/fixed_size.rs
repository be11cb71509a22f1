//! `--cells` on a host of another size.

use crate::support::ensure;
use crate::support::host::{Display, Host, WAIT_FOR_KEY};
use crate::support::profile::Profile;

#[test]
fn a_larger_screen_pans_to_follow_the_cursor() {
    let mut host = Host::new(Profile::KITTY);
    let steps = [r"printf '\033[2J\033[Hfirst'", r"printf '\033[40;128Hlast'", r"printf '\033[H'"];
    host.wrap_raw(
        "--cells 132x40",
        &steps.map(|step| format!("{step}; {WAIT_FOR_KEY}; ")).concat(),
    );
    let mut corner = vec![String::new(); 23];
    corner.push(format!("{:>79}", "last"));
    for screen in [vec!["first".into()], corner, vec!["first".into()]] {
        host.wait_until(|display| ensure(display.screen() == screen, format!("not {screen:?}")));
        host.send(" ");
    }
    assert_eq!(host.finish(), 0);
}

#[test]
fn a_smaller_screen_wraps_at_its_own_edge_and_loses_no_line() {
    let mut host = Host::new(Profile::KITTY);
    host.start("echo before; tekwrap --cells 20x5 sh -c 'printf %025d\\\\n 1; seq 40'; echo after");
    host.finish();
    let mut expected = vec!["before".into(), "0".repeat(20), "00001".into()];
    expected.extend((1..=40).map(|number| number.to_string()).chain(["after".into()]));
    assert_eq!(host.display.lines(), expected);
}

#[test]
fn the_child_keeps_its_size_when_the_host_is_resized() {
    let mut host = Host::new(Profile::KITTY);
    let questions = |display: &Display| display.raw().windows(4).filter(|w| w == b"[16t").count();
    host.wrap_raw("--cells 90x5", &format!("printf set; {WAIT_FOR_KEY}; stty size >size"));
    let before = questions(&host.wait_for("set").display);
    // tekwrap asks for the cell size again once it has noticed.
    host.resize(100, 30).wait_until(|display| ensure(questions(display) > before, "it is unaware"));
    host.send(" ").finish();
    assert_eq!(host.sandbox.text("size"), "5 90\n");
}

#[test]
fn deccolm_gives_the_child_132_columns_only_if_the_size_is_fixed() {
    for (options, report) in [("--cells 80x24", "\x1b[8;24;132t"), ("", "\x1b[8;24;80t")] {
        let mut host = Host::new(Profile::KITTY);
        assert_eq!(host.listen_after(options, "\x1b[?3h\x1b[18t").heard(), report);
    }
}
