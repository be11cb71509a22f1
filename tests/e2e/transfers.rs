//! Sending a file as typed, and handing the line to another program.

use std::time::{Duration, Instant};

use crate::support::host::{Host, MENU_KEY};
use crate::support::line::{Line, plug_in, telnetd};
use crate::support::process::Process;
use crate::support::profile::Profile;
use crate::support::samples::noise;

#[test]
fn a_file_is_typed_with_enter_and_a_pause_for_each_line_end() {
    let mut line = Line::tcp("--set send.line-delay=100");
    line.host.sandbox.write("file", "one\ntwo\r\nend");
    line.choose("agone\r").shows("Cannot send gone: No such file");
    let start = Instant::now();
    line.choose("afile\r").hears("one\rtwo\rend").shows("Sent file: 12 of 12 bytes");
    assert!(start.elapsed() >= Duration::from_millis(200));
}

#[test]
fn sending_shows_its_progress_and_esc_stops_it() {
    let mut line = Line::tcp("--set send.line-delay=60000");
    line.host.sandbox.write("file", "one\ntwo\n");
    line.choose("afile\r").hears("one\r").shows("4 of 8 bytes, 50%; Esc stops");
    line.press("\x1b").shows("Stopped sending").press(".").hears(".");
}

#[test]
fn a_command_has_the_line_and_what_it_leaves_is_shown() {
    let mut line = Line::serial("");
    line.host.sandbox.write("guest", r"printf '\377\n'; dd bs=1 count=3 of=got 2>/dev/null");
    line.choose("|sh guest\r").hears(b"\xff\n").show(b"\r\x03\xffprompt", "prompt");
    line.shows("sh guest is done").press("back").hears("back");
    assert_eq!(line.host.sandbox.read("got"), b"\r\x03\xff");
}

fn handed_to_cat() -> Line {
    let mut line = Line::tcp("");
    line.choose("|exec cat\r").shows("has the line").say("echo").hears("echo");
    line
}

#[test]
fn ctrl_c_stops_the_command_and_not_the_session() {
    let mut line = handed_to_cat();
    line.press("\x03").shows("was stopped");
    line.press("back").hears("back");
}

#[test]
fn a_line_that_is_lost_under_a_command_is_reported() {
    let mut line = handed_to_cat();
    line.cut().shows("the line is down");
    assert_eq!(line.press("\x03").host.finish(), 0);
}

#[test]
fn ctrl_z_suspends_the_command_and_the_session_together() {
    let mut host = Host::new(Profile::KITTY);
    let _master = plug_in(&host.sandbox);
    host.sandbox.write("guest", "echo running >&2; exec cat");
    host.start("set -m; tekwrap serial ./port --set mode-line=on; echo suspended; fg");
    host.wait_for("LEDs").send(MENU_KEY).send("|exec sh guest\r").wait_for("running");
    host.send("\x1a").wait_for("suspended");
}

/// The far end of [`zmodem_crosses_both_ways`]. The pipe keeps sz from flushing its last bytes away.
const ZMODEM: &str = "cd far; printf 'started\\r\\n'; rz -q; printf 'received\\r\\n'; \
    dd bs=1 count=1 2>/dev/null; mv sent returned; sz -q returned | cat; cat >/dev/null";

fn zmodem_host() -> Host {
    let host = Host::new(Profile::KITTY);
    ["socat", "sz", "rz"].iter().for_each(|program| host.sandbox.require(program));
    host.sandbox.write("sent", noise(300_000)).output("mkdir far");
    host
}

fn zmodem_crosses_both_ways(host: &mut Host) {
    host.wait_for("B0100").send(MENU_KEY).send("|sz -q sent\r").wait_for("sent is done");
    host.wait_for("received").send(".").wait_for("B00000000000000");
    host.send(MENU_KEY).send("|rz -q\r").wait_for("rz -q is done");
    assert!(host.sandbox.read("returned") == host.sandbox.read("sent"));
}

#[test]
#[ignore = "needs socat and lrzsz"]
fn zmodem_crosses_a_serial_port() {
    let mut host = zmodem_host();
    let mut socat = host.sandbox.write("far.sh", ZMODEM).command("socat");
    socat.args(["PTY,link=port,rawer", "EXEC:sh far.sh"]);
    let _far_end = Process::spawn(socat.stderr(host.sandbox.create("socat.log")));
    host.sandbox.wait_for_file("port");
    zmodem_crosses_both_ways(host.start("exec tekwrap serial ./port"));
}

#[test]
#[ignore = "needs socat, lrzsz and inetutils-telnetd"]
fn zmodem_crosses_a_telnet_server() {
    let mut host = zmodem_host();
    let (_server, url) = telnetd(&host.sandbox, &format!("stty raw -echo; {ZMODEM}"));
    zmodem_crosses_both_ways(host.start(&format!("exec tekwrap connect {url}")));
}
