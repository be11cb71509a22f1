//! The log of received bytes.

use crate::line_errors::assert_refused;
use crate::support::host::Host;
use crate::support::line::{LOOPBACK, Line};
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;
use crate::support::sandbox::Sandbox;

#[test]
fn a_childs_bytes_are_appended_as_they_came() {
    let (mut host, stream) = (Host::new(Profile::KITTY), tek_plot() + "\x1b[1m\0é");
    host.sandbox.write("log", "earlier|").write("stream", &stream);
    assert_eq!(host.wrap_with("--log log", "stty raw; cat stream").finish(), 0);
    assert_eq!(host.sandbox.text("log"), format!("earlier|{stream}"));
}

#[test]
fn it_is_complete_after_a_kill() {
    let mut line = Line::serial("--log log");
    line.show("no line end", "no line end").host.kill();
    assert_eq!(line.host.sandbox.text("log"), "ready\r\nno line end");
}

#[test]
fn it_holds_telnets_data_without_its_commands() {
    let mut line = Line::network(Host::new(Profile::KITTY), "telnet", LOOPBACK, "--log log");
    line.show(b"\xff\xfb\x01\xff\xff end", "end");
    assert_eq!(line.host.sandbox.read("log"), b"ready\r\n\xff end");
}

#[test]
fn the_menu_starts_pauses_and_resumes_it() {
    let mut line = Line::tcp("--set mode-line=on");
    line.choose("q").shows("There is no log").choose("rnotes\r").shows("Log: notes");
    line.show("one ", "one").choose("q").shows("log paused").show("two ", "two");
    line.choose("r").host.wait_for_no("paused");
    line.show("three", "three");
    assert_eq!(line.host.sandbox.text("notes"), "one three");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_stops_the_log_and_not_the_terminal() {
    const NOTICE: &str = "the log /dev/full has stopped: No space left on device";
    let mut line = Line::tcp("--log /dev/full");
    line.shows(NOTICE).press("on").hears("on").show("and on", "and on");
    assert_eq!(line.choose("x").host.finish(), 0);
    line.shows(&format!("tekwrap: {NOTICE}"));
}

#[test]
fn a_log_that_cannot_be_opened_stops_the_start() {
    assert_refused(&Sandbox::new(), "tekwrap --log no/log true", 1, &["no/log", "No such file"]);
}
