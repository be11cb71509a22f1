//! A line that cannot be had gets one line of text with the cause and the cure.

use std::net::TcpListener;
use std::time::Duration;

use rustix::net::{self, AddressFamily, SocketType, sockopt};

use crate::support::line::{LOOPBACK, Line};
use crate::support::sandbox::Sandbox;

#[track_caller]
pub fn assert_refused(sandbox: &Sandbox, command: &str, status: i32, phrases: &[&str]) {
    let outcome = sandbox.run(command);
    assert_eq!((outcome.status, outcome.stderr.lines().count()), (status, 1), "{outcome:?}");
    assert!(phrases.iter().all(|phrase| outcome.stderr.contains(phrase)), "{outcome:?}");
}

#[test]
fn a_device_that_is_missing_or_is_no_port() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    assert_refused(&sandbox, "tekwrap serial ./gone", 1, &["./gone", "No such file", "--list"]);
    assert_refused(&sandbox, "tekwrap serial file", 1, &["not a serial port", "--list"]);
    assert_refused(&sandbox, "tekwrap serial", 2, &["name a device"]);
    assert_refused(&sandbox, "tekwrap serial file --framing 9N1", 2, &["'9N1'", "5 to 8"]);
}

#[test]
fn a_port_in_use_is_busy_and_stays_with_its_owner() {
    let mut line = Line::serial("");
    for _ in 0..2 {
        assert_refused(&line.host.sandbox, "tekwrap serial ./port", 1, &["busy", "other program"]);
    }
    line.press("mine").hears("mine").show("still", "still");
}

#[test]
#[cfg(target_os = "linux")]
fn a_forbidden_device() {
    let sandbox = Sandbox::new();
    let _master = crate::support::line::plug_in(&sandbox);
    sandbox.output("chmod 0 port");
    // Root is forbidden nothing until it gives up its capabilities.
    let is_root = rustix::process::geteuid().is_root();
    let prefix = if is_root { "setpriv --bounding-set=-all --inh-caps=-all" } else { "" };
    let command = format!("{prefix} tekwrap serial ./port");
    assert_refused(&sandbox, &command, 1, &["permission denied", "dialout"]);
}

#[test]
fn a_refused_connection() {
    // Bound but not listening, so that the port is nobody else's.
    let socket = net::socket(AddressFamily::INET, SocketType::STREAM, None).unwrap();
    net::bind(&socket, &std::net::SocketAddr::new(LOOPBACK, 0)).unwrap();
    let holder = TcpListener::from(socket);
    let port = holder.local_addr().unwrap().port();
    for address in [format!("tcp://127.0.0.1:{port}"), format!("127.0.0.1 {port}")] {
        let phrases = [&format!("127.0.0.1:{port}"), "refused", "server is running"];
        assert_refused(&Sandbox::new(), &format!("tekwrap connect {address}"), 1, &phrases);
    }
}

#[test]
fn an_address_that_is_wrong_or_is_for_the_other_command() {
    let sandbox = Sandbox::new();
    assert_refused(&sandbox, "tekwrap connect tcp://127.0.0.1", 2, &["needs a port"]);
    assert_refused(&sandbox, "tekwrap connect ./port", 2, &["tekwrap serial ./port"]);
    assert_refused(&sandbox, "tekwrap serial tcp://127.0.0.1", 2, &["tekwrap connect tcp://"]);
}

#[test]
fn a_dropped_connection_is_a_failure_and_a_closed_one_is_not() {
    let mut line = Line::tcp("");
    assert_eq!(line.say("last words").cut().host.finish(), 0);
    line.shows("last words").shows("closed the connection");

    let mut line = Line::tcp("");
    line.host.resize(160, 24);
    sockopt::set_socket_linger(line.far(), Some(Duration::ZERO)).unwrap();
    assert_eq!(line.cut().host.finish(), 1);
    line.shows("reset by peer; connect again, or add --set line.reconnect=on");
}

#[test]
fn an_unplugged_port_ends_the_session_if_it_is_not_to_be_waited_for() {
    let mut line = Line::serial("--set line.reconnect=off");
    assert_eq!(line.cut().host.finish(), 1);
    line.shows("./port was unplugged");
}
