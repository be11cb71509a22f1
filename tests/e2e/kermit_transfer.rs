//! The built-in Kermit, against G-Kermit and C-Kermit.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};

use crate::support::host::{Host, MENU_KEY};
use crate::support::line::{LOOPBACK, Line, telnetd};
use crate::support::process::Process;
use crate::support::profile::Profile;
use crate::support::samples::noise;
use crate::support::{ensure, eventually};

const KERMITS: [&str; 2] = ["gkermit -i", "kermit -Y -i"];
const OFFER: &str = "Kermit is sending; Ctrl-] i receives";
/// G-Kermit's first packet.
const SEND_INIT: &str = "\x019 S~' @-#Y3~*!J*0+++B\"U1AH\r";

fn host_with_file(length: usize) -> Host {
    let host = Host::new(Profile::KITTY);
    ["gkermit", "kermit", "socat"].iter().for_each(|program| host.sandbox.require(program));
    let contents = [noise(length), vec![0; 999], b"~#&".repeat(99), vec![0xff; 99]].concat();
    host.sandbox.write("data.bin", contents).output("mkdir far back");
    host
}

/// The far end of [`crosses_both_ways`].
fn there_and_back(kermit: &str) -> String {
    format!(
        "cd far; {kermit} -r; echo taken; read key; {kermit} -s data.bin; echo returned; read key"
    )
}

fn crosses_both_ways(host: &mut Host) {
    let [file, folder] =
        ["data.bin", "back"].map(|name| host.sandbox.path(name).display().to_string());
    host.wait_for("READY TO RECEIVE")
        .send(MENU_KEY)
        .send(format!("j{file}\r"))
        .wait_for("Sent data.bin");
    host.wait_for("taken").send("\r").wait_for(OFFER);
    host.send(MENU_KEY).send(format!("i{folder}\r")).wait_for("returned");
    assert!(host.sandbox.read("back/data.bin") == host.sandbox.read("data.bin"));
}

#[test]
#[ignore = "needs gkermit and ckermit"]
fn a_file_crosses_a_pty_with_each_check_and_length_and_with_streaming() {
    let with = |commands: &str| format!("{} -C '{commands}'", KERMITS[1]);
    let cases = [
        ("", KERMITS[0].to_owned()),
        ("", KERMITS[1].to_owned()),
        ("--set kermit.streaming=on", KERMITS[0].to_owned()),
        ("--set kermit.streaming=on", KERMITS[1].to_owned() + " -I"),
        ("--set kermit.packet-length=40", KERMITS[0].to_owned()),
        ("", KERMITS[1].to_owned() + " -e 90 -v 4"),
    ];
    for (options, kermit) in cases {
        crosses_both_ways(host_with_file(100_000).wrap_with(options, &there_and_back(&kermit)));
    }
    for check in [1, 2] {
        let [receive, send] = ["receive", "send data.bin"]
            .map(|command| with(&format!("set block {check}, {command}, exit")));
        let script =
            format!("cd far; {receive}; echo taken; read key; {send}; echo returned; read key");
        crosses_both_ways(host_with_file(20_000).wrap(&script));
    }
}

#[test]
#[ignore = "needs gkermit, ckermit, socat and inetutils-telnetd"]
fn a_file_crosses_a_telnet_server() {
    for kermit in KERMITS {
        let mut host = host_with_file(100_000);
        let (_server, url) = telnetd(&host.sandbox, &there_and_back(kermit));
        crosses_both_ways(host.start(&format!("exec tekwrap connect {url}")));
    }
}

/// Runs `kermit` on a pty behind a port of its own, to which `host` is connected through `change`.
fn through_relay(
    host: &mut Host,
    kermit: &str,
    options: &str,
    change: fn(usize, u8) -> Option<u8>,
) -> Process {
    let [near, far] = [(); 2].map(|()| TcpListener::bind((LOOPBACK, 0)).unwrap());
    let mut socat = host.sandbox.write("far.sh", there_and_back(kermit)).command("socat");
    socat.args([
        format!("TCP:{}", far.local_addr().unwrap()),
        "EXEC:sh far.sh,pty,setsid,ctty,stderr".into(),
    ]);
    let process = Process::spawn(&mut socat);
    let mut bridge = host.sandbox.command("socat");
    bridge.args(["PTY,link=port,rawer".into(), format!("TCP:{}", near.local_addr().unwrap())]);
    let bridge = Process::spawn(&mut bridge);
    let [near, far] = [near, far].map(|listener| listener.accept().unwrap().0);
    let copy = move |mut from: TcpStream, mut to: TcpStream| {
        let (mut buffer, mut count) = ([0; 4096], 0..);
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            let changed = buffer[..length]
                .iter()
                .zip(&mut count)
                .filter_map(|(&byte, index)| change(index, byte));
            let _ = to.write_all(&Vec::from_iter(changed));
        }
        let _ = to.shutdown(Shutdown::Both);
    };
    let ends = (far.try_clone().unwrap(), near.try_clone().unwrap());
    std::thread::spawn(move || copy(near, far));
    host.sandbox.wait_for_file("port");
    host.start(&format!("exec tekwrap serial ./port --baud 115200 {options}"))
        .wait_for("connected");
    std::thread::spawn(move || {
        copy(ends.0, ends.1);
        drop(bridge);
    });
    process
}

#[test]
#[ignore = "needs gkermit, ckermit and socat"]
fn a_file_crosses_a_line_of_7_bits_and_even_parity() {
    for kermit in KERMITS {
        let mut host = host_with_file(30_000);
        let seven_bits = |_, byte: u8| Some(byte & 0x7f);
        let _far_end =
            through_relay(&mut host, &format!("{kermit} -p e"), "--framing 7E1", seven_bits);
        crosses_both_ways(&mut host);
    }
}

#[test]
#[ignore = "needs gkermit, ckermit and socat"]
fn a_file_crosses_a_line_that_drops_and_damages_bytes() {
    for kermit in KERMITS {
        let mut host = host_with_file(100_000);
        let faults = |index, byte: u8| match index % 41_000 {
            _ if byte.is_ascii_control() => Some(byte),
            20_000 => None,
            40_000 => Some(byte ^ 0x80),
            _ => Some(byte),
        };
        let _far_end = through_relay(&mut host, kermit, "", faults);
        crosses_both_ways(&mut host);
        assert!(!host.display.text().contains(" 0 retries"));
    }
}

#[test]
#[ignore = "needs gkermit"]
fn either_side_may_start_first_and_nothing_is_overwritten() {
    let mut host = host_with_file(5000);
    host.wrap("cd far; echo ready; read key; gkermit -r; echo taken; read key; gkermit -s ../data.bin; read key");
    let far = host.sandbox.path("far");
    let choice = format!("j{}\r", host.sandbox.path("data.bin").display());
    host.wait_for("ready").send(MENU_KEY).send(choice).wait_for("Waiting for");
    host.send("\r")
        .wait_for("taken")
        .send(MENU_KEY)
        .send(format!("i{}\r", far.display()))
        .wait_for("kermit -s FILE");
    host.send("\r").wait_for("Received data-2.bin");
    assert!(
        ["far/data.bin", "far/data-2.bin"]
            .iter()
            .all(|name| host.sandbox.read(name) == host.sandbox.read("data.bin"))
    );
}

#[test]
#[ignore = "needs gkermit"]
fn a_command_that_is_handed_the_line_gets_the_packet_that_was_waiting() {
    let mut host = host_with_file(5000);
    host.wrap("gkermit -P -i -s data.bin; cat").wait_for(OFFER);
    host.send(MENU_KEY).send("|cd back; gkermit -r\r").wait_for("is done");
    assert!(host.sandbox.read("back/data.bin") == host.sandbox.read("data.bin"));
}

#[test]
fn nothing_is_written_unasked_and_a_cancelled_file_leaves_nothing() {
    let mut line = Line::tcp("");
    let folder = line.host.sandbox.path("in");
    let count = || folder.read_dir().unwrap().count();
    line.host.sandbox.output("mkdir in");
    line.show(SEND_INIT, OFFER);
    assert!(!line.has_unheard());
    line.choose("igone\r").shows("Cannot receive into gone");
    // A sender with no extensions.
    line.show("\r\nagain\x01# S8\r", "again").choose("iin\r").hears_up_to("\r");
    line.say("\x01'!FhalfI\r").hears("\x01#!Y?\r").shows("half 0 B");
    assert_eq!(count(), 1);
    line.press("typed\x1b").hears("\x01,\"Ecancelled");
    eventually(|| ensure(count() == 0, "a file is left"));
}

#[test]
fn nothing_more_is_sent_once_a_shell_has_taken_the_receivers_place() {
    let mut line = Line::tcp("");
    line.host.sandbox.write("data", "echo gotcha\n".repeat(99));
    line.choose("jdata\r").hears_up_to("\r");
    line.say("\x01# Y>\r").hears_up_to("\r");
    line.say("\x1b[?2004h$ ").shows("the far Kermit has gone");
    line.press("x").hears("x");
}

#[test]
#[ignore = "needs gkermit and ckermit"]
fn a_receiver_is_told_to_discard_a_cancelled_file() {
    let mut host = host_with_file(0);
    host.sandbox.output("dd if=/dev/zero of=huge bs=1 count=0 seek=99G");
    let file = host.sandbox.path("huge").display().to_string();
    host.wrap("cd far; gkermit -i -r; echo over; read key").wait_for("READY TO RECEIVE");
    host.send(MENU_KEY)
        .send(format!("j{file}\r"))
        .wait_for(" of 106")
        .sandbox
        .wait_for_file("far/huge");
    host.send("\x1b").wait_for("cancelled").wait_for("over");
    assert!(!host.sandbox.path("far/huge").exists());
}
