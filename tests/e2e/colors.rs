//! The child's colours on hosts that have fewer, and its changes to the host's own.

use avt::Color::Indexed;

use crate::support::ensure;
use crate::support::host::Host;
use crate::support::profile::Profile;

const CHANGES: &str = "\x1b]4;1;#102030\x07\x1b]10;#405060\x07\x1b]11;#708090\x07";

#[test]
fn a_colour_is_reduced_to_what_term_or_the_setting_allows() {
    let cases = [
        ("TERM=xterm-256color tekwrap", Some(avt::Color::rgb(250, 10, 10))),
        ("TERM=screen-256color tekwrap", Some(Indexed(196))),
        ("TERM=linux tekwrap", Some(Indexed(9))),
        ("TERM=ansi tekwrap", Some(Indexed(1))),
        ("TERM=vt100 tekwrap", None),
        ("tekwrap --set colors=16", Some(Indexed(9))),
    ];
    for (command, expected) in cases {
        let mut host = Host::new(Profile::TEXT_ONLY);
        host.start(&format!(r"{command} printf '\033[38;2;250;10;10mred'")).finish();
        assert_eq!(host.display.text(), "red");
        assert_eq!(host.display.cell((0, 0)).pen().foreground(), expected, "{command}");
    }
}

#[test]
fn changed_colours_are_set_on_the_host_and_reset_at_exit() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("", CHANGES).wait_until(|display| {
        let sent = ["]4;1;rgb:10", "]10;rgb:40", "]11;rgb:70"].map(|text| display.received(text));
        ensure(sent == [true; 3], format!("sent: {sent:?}"))
    });
    host.heard();
    let later = &host.display.extensions.announcements[3..];
    let mut resets: Vec<_> = later.iter().map(|(body, _)| body).collect();
    resets.sort();
    assert_eq!(resets, ["104;1", "110", "111"]);
}

#[test]
fn a_dec_terminal_leaves_the_hosts_colours_alone() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("--emulate vt420", CHANGES).heard();
    assert_eq!(host.display.extensions.announcements, []);
}

#[test]
fn the_child_is_told_the_hosts_background_and_then_its_own() {
    const PAPER: Profile = Profile::answering(&[
        ("\x1b[c", "\x1b[?6c"),
        ("\x1b]11;?", "\x1b]11;rgb:fafa/f0f0/e6e6\x1b\\"),
    ]);
    let query = "\x1b]11;?\x1b\\";
    let answers = Host::new(PAPER).listen_after("", [query, CHANGES, query].concat()).heard();
    assert_eq!(answers, "\x1b]11;rgb:fafa/f0f0/e6e6\x1b\\\x1b]11;rgb:7070/8080/9090\x1b\\");
}
