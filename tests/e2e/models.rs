//! The name, reports and keys of each text terminal that `--emulate` offers.

use crate::support::host::{Host, Window};
use crate::support::profile::Profile;

/// What a child reads after it wrote `output` and `keys` were typed. All have `^` for ESC.
fn heard(options: &str, output: &str, keys: &str) -> String {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after(options, output.replace('^', "\x1b"));
    host.send(keys.replace('^', "\x1b")).heard().replace('\x1b', "^")
}

#[test]
fn each_has_its_own_term() {
    let same = ["vt52", "vt100", "vt102", "vt220", "vt340", "vt420", "vt520", "h19"];
    let others = [("vt320", "xterm-256color"), ("kermit", "vt320"), ("vt420 --set term=x", "x")];
    for (model, term) in same.map(|name| (name, name)).into_iter().chain(others) {
        let mut host = Host::new(Profile::KITTY);
        host.wrap_with(&format!("--emulate {model}"), "printf %s $TERM >term").finish();
        assert_eq!(host.sandbox.text("term"), term);
    }
}

#[test]
fn each_tells_what_it_is() {
    let reports = [
        ("vt100", "^[?1;2c", 0),
        ("vt102", "^[?6c", 0),
        ("vt220", "^[?62;", 1),
        ("vt320", "^[?63;", 24),
        ("kermit", "^[?63;", 24),
        ("vt340", "^[?63;", 19),
        ("vt420", "^[?64;", 41),
        ("vt520", "^[?65;", 64),
    ];
    for (model, primary, secondary) in reports {
        let answers = heard(&format!("--emulate {model}"), "^[c^[>c", "");
        assert!(answers.starts_with(primary), "{model}: {answers}");
        assert!(answers.contains(&format!("c^[>{secondary};")), "{model}: {answers}");
    }
    assert_eq!(heard("--emulate vt52", "^Z", ""), "^/Z");
    assert_eq!(heard("--emulate h19", "^Z^Y$)^n", ""), "^/K^Y$)");
}

#[test]
fn each_has_its_own_keys() {
    // Up, F1, F6, Home and the keypad's 1, as xterm sends them.
    let typed = "^[A ^OP ^[17~ ^[H ^Oq";
    let dec = "^[A ^OP ^[17~ ^[1~ ^Oq";
    let keys = [
        ("vt320", typed),
        ("vt52", "^A ^P ^?u  ^?q"),
        ("vt100", "^[A ^OP ^Ou  ^Oq"),
        ("vt102", "^[A ^OP ^Ou  ^Oq"),
        ("vt220", dec),
        ("vt340", dec),
        ("vt420", dec),
        ("vt520", dec),
        ("h19", "^A ^S ^P ^H ^?q"),
        ("kermit", "^[A ^OP ^Ox ^[1~ ^Oq"),
    ];
    for (model, expected) in keys {
        assert_eq!(heard(&format!("--emulate {model}"), "^=", typed), expected, "{model}");
    }
}

#[test]
fn the_child_can_define_a_key_but_not_on_the_default_terminal() {
    let (define_f6, shift_f6) = ("^P1;1|17/6869^\\", "^[17;2~");
    assert_eq!(heard("--emulate vt220", define_f6, shift_f6), "hi");
    assert_eq!(heard("", define_f6, shift_f6), shift_f6);
}

#[test]
fn the_answerback_is_empty_unless_it_is_set() {
    assert_eq!(heard("", "\x05", ""), "");
    assert_eq!(heard("--set answerback=lab3", "\x05", ""), "lab3");
}

#[test]
fn enter_and_backspace_send_what_the_settings_say() {
    assert_eq!(heard("", "", "\x7f\r"), "\x7f\r");
    let mut host = Host::new(Profile::KITTY);
    let options = "--set keyboard.backspace=bs --set keyboard.enter=crlf";
    host.wrap_raw(options, "head -c 3 >keys").send("\x7f\r.").finish();
    assert_eq!(host.sandbox.text("keys"), "\x08\r\n");
}

#[test]
fn the_heaths_25th_line_stays_while_the_others_scroll() {
    let mut host = Host::with_window(Profile::KITTY, Window { rows: 25, ..Window::STANDARD });
    let numbers: String = (1..=40).map(|number| format!("{number}\r\n")).collect();
    host.listen_after("--emulate h19", format!("\x1bx1\x1bj\x1bY8 status\x1bk{numbers}"));
    host.wait_for("status");
    assert_eq!(host.display.screen()[22..], ["40", "listening", "status"]);
}
