//! Keys and pastes, from the host to the child.

use crate::support::ensure;
use crate::support::host::{Host, RAW_AND_READY};
use crate::support::profile::Profile;

/// What a raw child reads when `keys` are typed.
fn received(keys: &[u8]) -> String {
    let mut host = Host::new(Profile::KITTY);
    host.wrap(&format!("{RAW_AND_READY}; head -c {} >keys", keys.len()));
    host.wait_for("ready").send(keys).finish();
    host.sandbox.read("keys").escape_ascii().to_string()
}

#[track_caller]
fn assert_unchanged(keys: &[u8]) {
    assert_eq!(received(keys), keys.escape_ascii().to_string());
}

#[test]
fn control_keys_and_text_arrive_unchanged() {
    const MENU_KEY: u8 = 0x1d;
    assert_unchanged(&Vec::from_iter((0..0x80).filter(|&byte| byte != MENU_KEY)));
    assert_unchanged("é漢🙂".as_bytes());
}

#[test]
fn bytes_that_are_not_utf8_arrive_unchanged() {
    assert_unchanged(&Vec::from_iter(0x80..=0xff));
}

#[test]
fn function_keys_and_mouse_reports_arrive_unchanged() {
    assert_unchanged(b"\x1b[A\x1bOB\x1b[1;5C\x1b[15~\x1b[Z\x1bx\x1b[13;2u\x1b[<0;10;5M\x1b[I");
}

#[test]
fn a_lone_escape_arrives_without_another_key() {
    assert_unchanged(b"\x1b");
}

#[test]
fn alt_keys_that_look_like_the_start_of_a_reply_arrive() {
    for key in [b"\x1b[", b"\x1b]", b"\x1bP", b"\x1b_"] {
        assert_unchanged(key);
    }
}

#[test]
fn a_paste_may_contain_what_looks_like_a_reply() {
    assert_unchanged(b"\x1b[200~\x1b[?62;4c\x1b]11;rgb:0000/0000/0000\x07\x1b[201~");
}

#[test]
fn ctrl_c_interrupts_the_child_and_not_tekwrap() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap("trap 'exit 9' INT; echo ready; while :; do sleep 0.05; done");
    assert_eq!(host.wait_for("ready").send("\x03").finish(), 9);
}

#[test]
fn ctrl_c_stops_a_flood() {
    let mut host = Host::new(Profile::KITTY);
    host.start("exec tekwrap yes");
    host.wait_until(|display| ensure(display.raw().len() > 50_000, "there is no flood"));
    host.send("\x03").dies_of_interrupt();
}

/// Pastes 5 MB into `reader`, which must copy its input to the terminal and to the file `copy`.
fn paste_into(reader: &str) {
    const LINES: usize = 62_500;
    let paste: String = (0..LINES).map(|line| format!("{line:078}\r\n")).collect();
    let mut host = Host::new(Profile::KITTY);
    host.wrap(&format!("{RAW_AND_READY}; {reader}")).wait_for("ready");
    assert_eq!(host.send(&paste).finish(), 0);
    assert!(host.sandbox.text("copy") == paste, "the child read something else");
    assert!(host.display.lines()[1..].iter().eq(paste.lines()), "the host shows something else");
}

#[test]
fn a_paste_of_5_mb_into_an_echoing_child_arrives_whole() {
    paste_into("head -c 5000000 | tee copy");
}

#[test]
fn a_paste_of_5_mb_into_a_child_that_pauses_arrives_whole() {
    paste_into(
        "head -c 5000000 | { sleep 0.5; dd count=999 2>/dev/null; sleep 0.5; cat; } | tee copy",
    );
}
