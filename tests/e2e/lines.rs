//! Serial, telnet and TCP lines: what crosses them, and what happens when they go down.

use std::net::{IpAddr, Ipv6Addr, TcpListener};

use rustix::termios::{self, ControlModes};

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY};
use crate::support::image::is_light;
use crate::support::line::{LOOPBACK, Line, telnetd};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, find_zigzag, sixel_flag, tek_plot};
use crate::support::tek::{ASK_FOR_POSITION, ENTER, LEAVE, find_crosshair, read_report};

/// The far end of [`everything_crosses`].
const EXCHANGE: &str = "printf started; dd bs=1 count=6 of=typed 2>/dev/null; cat plot; \
    dd bs=1 count=1 of=/dev/null 2>&1; cat ask; dd bs=1 count=5 of=report 2>/dev/null; \
    cat image; cat >/dev/null";

fn everything_crosses(host: &mut Host) {
    host.sandbox.write("plot", tek_plot() + "drawn");
    host.sandbox.write("ask", [ENTER, ASK_FOR_POSITION].concat());
    host.sandbox.write("image", format!("{LEAVE}\r\n{}done", sixel_flag()));
    host.wait_for("started").send("héj\x03\r").wait_for("drawn");
    host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 2));
    host.send(" ").wait_until(|display| find_crosshair(&display.pixels()));
    host.send("\x1b[AG").wait_for("done").wait_until(|display| find_flag(&display.pixels(), 0));
    assert_eq!(host.sandbox.text("typed"), "héj\x03\r");
    assert_eq!(read_report(&host.sandbox.read("report")), (b'G', (512, 391), &[][..]));
    assert_eq!(host.send(MENU_KEY).send("x").finish(), 0);
}

fn everything_crosses_to_a_script(mut line: Line) {
    let _script = line.run_at_far_end(&format!("exec 2>/dev/null; {EXCHANGE}"));
    everything_crosses(&mut line.host);
}

#[test]
fn typing_a_plot_a_position_and_an_image_cross_a_serial_port() {
    everything_crosses_to_a_script(Line::serial(""));
}

#[test]
fn typing_a_plot_a_position_and_an_image_cross_tcp() {
    let ipv6 = Some(IpAddr::V6(Ipv6Addr::LOCALHOST));
    let ipv6 = ipv6.filter(|&address| TcpListener::bind((address, 0)).is_ok());
    for address in [LOOPBACK].into_iter().chain(ipv6) {
        let host = Host::new(Profile::KITTY);
        everything_crosses_to_a_script(Line::network(host, "tcp", address, ""));
    }
}

#[test]
#[ignore = "needs socat and inetutils-telnetd"]
fn typing_a_plot_a_position_and_an_image_cross_a_telnet_server() {
    let mut host = Host::new(Profile::KITTY);
    let (_server, url) = telnetd(&host.sandbox, &format!("stty raw -echo; {EXCHANGE}"));
    everything_crosses(host.start(&format!("exec tekwrap connect {url}")));
}

#[test]
#[ignore = "needs socat and inetutils-telnetd"]
fn a_telnet_server_learns_the_terminal_its_size_and_a_break() {
    let mut host = Host::new(Profile::KITTY);
    let script = "trap 'stty size' WINCH; trap 'echo broken; read end; exit' INT QUIT; \
        echo $TERM $(stty size); while :; do read line; done";
    let (_server, url) = telnetd(&host.sandbox, script);
    host.start(&format!("exec tekwrap connect {url} --set term=vt220")).wait_for("vt220 24 80");
    host.resize(255, 30).wait_for("30 255").send(MENU_KEY).send("b").wait_for("broken");
    assert_eq!(host.send("\r").finish(), 0);
    host.wait_for("closed the connection");
}

fn telnet(options: &str) -> Line {
    let mut line = Line::network(Host::new(Profile::KITTY), "telnet", LOOPBACK, options);
    line.press(".").hears_up_to(".");
    line
}

#[test]
fn telnet_escapes_data_and_sends_the_size_and_break_as_commands() {
    let mut line = telnet("--set encoding=latin-1");
    line.show(b"a\xff\xffb", "aÿb").press("ÿ\r").hears(b"\xff\xff\r\0");
    line.say(b"\xff\xfd\x1f").hears(b"\xff\xfa\x1f\0\x50\0\x18\xff\xf0");
    line.host.resize(100, 30);
    line.hears(b"\xff\xfa\x1f\0\x64\0\x1e\xff\xf0").choose("b").hears(b"\xff\xf3");
    line.choose("l").hears(b"\xff\xf3");
}

#[test]
fn typing_is_echoed_while_a_telnet_server_declines_to_even_after_a_reset() {
    let mut line = telnet("");
    line.show(b"\xff\xfc\x01name:", "name:").press("me").shows("name:me");
    line.choose("=").press("again").shows("again").choose("-vt100\r").press("more").shows("more");
    line.show(b"\xff\xfb\x01\r\nword:", "word:").press("secret").hears_up_to("secret");
    line.show("end", "word:end");
}

#[test]
fn an_unusual_speed_is_taken() {
    for baud in [74880, 250000] {
        let line = Line::serial(&format!("--baud {baud}"));
        let speed = termios::tcgetattr(line.far()).unwrap().output_speed();
        assert!(speed == baud || cfg!(target_os = "macos"), "{speed}");
    }
}

#[test]
fn the_port_gets_its_speed_stop_bits_and_handshake() {
    let line = Line::serial("--baud 1200 --framing 8n2 --flow rtscts");
    let settings = termios::tcgetattr(line.far()).unwrap();
    // A pty on macOS takes no speed.
    assert!(settings.output_speed() == 1200 || cfg!(target_os = "macos"));
    assert!(settings.control_modes.contains(ControlModes::CSTOPB | ControlModes::CRTSCTS));
}

#[test]
fn mark_and_space_parity_are_sent_and_any_parity_is_taken_off() {
    for (framing, sent) in [("7M1", b"\xe1\x8d"), ("7S1", b"a\r"), ("7E1", b"a\r")] {
        let mut line = Line::serial(&format!("--framing {framing}"));
        line.press("a\r").hears(sent).show(b"\xefk\xa1", "ok!");
    }
}

#[test]
fn xoff_holds_typing_until_xon_and_neither_is_received() {
    let mut line = Line::serial("--flow xonxoff --log log --set local-echo=on");
    line.show("\x13stop ", "stop").press("held").shows("stop held");
    assert!(!line.has_unheard());
    line.show("\x11go", "heldgo").hears("held");
    assert_eq!(line.host.sandbox.text("log"), "ready\r\nstop go");
    Line::serial("").show("\x13stop", "stop").press("free").hears("free");
}

#[test]
fn an_unplugged_port_is_reported_and_taken_up_again_with_the_screen_kept() {
    let mut line = Line::serial("--set mode-line=on");
    line.show(tek_plot() + "before", "before").cut().shows("./port was unplugged").shows("offline");
    line.restore().shows("Connected to ./port").show(" after", "before after");
    line.press("typed").hears("typed").host.wait_for_no("offline");
    line.host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 2));
}

#[test]
fn a_closed_connection_is_dialled_again_if_the_settings_say_so() {
    let mut line = Line::tcp("--set line.reconnect=on");
    line.cut().shows("closed the connection").restore().show("again", "again");
    assert!(line.host.display.text().contains("ready\nagain"));
}

#[test]
fn hanging_up_closes_the_connection_and_the_menu_dials_again() {
    let mut line = Line::tcp("");
    line.choose("h").shows("Hung up; Ctrl-] n reconnects");
    let far = line.far().try_clone().unwrap();
    assert_eq!(rustix::io::read(far, &mut [0]), Ok(0));
    line.host.sandbox.write("file", "text");
    line.choose("afile\r").shows("Cannot send file: the line is down");
    line.choose("|true\r").shows("Cannot run true: the line is down");
    line.choose("n").restore().shows("Connected to").press("back").hears("back");
}

#[test]
fn ctrl_c_ends_a_line_whose_output_goes_to_a_file() {
    let mut host = Host::new(Profile::KITTY);
    let listener = TcpListener::bind((LOOPBACK, 0)).unwrap();
    let endpoint = listener.local_addr().unwrap();
    host.start(&format!("exec tekwrap connect tcp://{endpoint} --log log >out"));
    // The log is opened once signals are handled.
    host.wait_for("connected").sandbox.wait_for_file("log");
    assert_eq!(host.send("\x03").finish(), 130);
}

#[test]
fn each_encoding_works_both_ways() {
    for (encoding, text, bytes) in [
        ("utf-8", "é─", "é─".as_bytes()),
        ("latin-1", "é×", b"\xe9\xd7"),
        ("dec-mcs", "éŒ", b"\xe9\xd7"),
        ("cp437", "é╫¢", b"\x82\xd7\x9b"),
    ] {
        Line::tcp(&format!("--set encoding={encoding}")).show(bytes, text).press(text).hears(bytes);
    }
}

#[test]
fn line_ends_are_mapped_both_ways() {
    let mut line = Line::tcp("--set line.newline=cr --set keyboard.enter=lf");
    line.say("one\rtwo").press("\r").hears("\n");
    line.host.wait_until(|display| ensure(display.text().ends_with("one\ntwo"), "one line"));
}
