//! The settings file, its profiles, bound keys and macros.

use crate::line_errors::assert_refused;
use crate::support::host::Host;
use crate::support::line::{LOOPBACK, Line, plug_in};
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;
use crate::support::sandbox::Sandbox;

const FILE: &str = "config/tekwrap/config.toml";

fn configure(sandbox: &Sandbox, contents: impl AsRef<[u8]>) {
    sandbox.output("mkdir -p config/tekwrap/profiles");
    sandbox.write(FILE, contents);
}

fn line_with(contents: &str) -> Line {
    let host = Host::new(Profile::KITTY);
    configure(&host.sandbox, contents);
    Line::network(host, "tcp", LOOPBACK, "")
}

fn term(sandbox: &Sandbox, options: &str) -> String {
    sandbox.output(&format!("tekwrap {options} printenv TERM")).trim().to_owned()
}

#[test]
fn the_printed_file_is_found_where_it_is_said_to_be_and_changes_nothing() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.output("tekwrap config --path").trim(), sandbox.path(FILE).as_os_str());
    let default = sandbox.output("tekwrap config");
    configure(&sandbox, &default);
    assert_eq!(term(&sandbox, ""), "xterm-256color");
    configure(&sandbox, default.replace("#term = \"auto\"", "term = \"mine\""));
    assert_eq!(term(&sandbox, ""), "mine");
}

#[test]
fn a_profile_overrides_the_file_and_flags_override_both() {
    let sandbox = Sandbox::new();
    configure(&sandbox, "emulate = 'vt52'\n[profiles.table]\nemulate = 'vt100'\n[profiles.empty]");
    sandbox.write("config/tekwrap/profiles/file.toml", "emulate = 'vt102'");
    sandbox.write("other.toml", "term = 'other'");
    for (options, expected) in [
        ("", "vt52"),
        ("--profile empty", "vt52"),
        ("--profile table", "vt100"),
        ("--profile file", "vt102"),
        ("--profile file --set emulate=vt100", "vt100"),
        ("--emulate vt220 --profile file --set emulate=vt100", "vt220"),
        ("--config other.toml", "other"),
    ] {
        assert_eq!(term(&sandbox, options), expected, "{options}");
    }
    assert_refused(&sandbox, "tekwrap --profile vax true", 2, &["'vax'", "empty, file, table"]);
}

#[test]
fn a_profile_can_name_the_line() {
    let mut host = Host::new(Profile::KITTY);
    let _master = plug_in(&host.sandbox);
    configure(&host.sandbox, "[profiles.scope]\naddress = './port'\nserial.baud = 300");
    host.start("exec tekwrap --profile scope").wait_for("connected to ./port 300 8N1");
}

#[test]
fn a_file_from_a_windows_editor_reads_like_a_clean_one() {
    let (sandbox, text) = (Sandbox::new(), "\u{feff}Mode-Line = False\r\nEmulate = \"VT52\"\r\n");
    for contents in
        [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()]
    {
        configure(&sandbox, contents);
        assert_eq!(term(&sandbox, ""), "vt52");
    }
}

#[test]
fn a_wrong_setting_names_its_file_its_line_and_the_cure() {
    let sandbox = Sandbox::new();
    for (contents, phrases) in [
        ("\n[serial]\nflow = 'dtr'", ["config.toml:3:", "none, xonxoff, rtscts, both"]),
        ("emulate = vt100", ["config.toml:1:", "name = \"value\""]),
        ("[keys]\nf1 = '@brake'", ["config.toml:2:", "long-break"]),
        ("[translate]\nemulate = 'vt100'", ["config.toml:2:", "above the first [table]"]),
        ("version = 2", ["config.toml:1:", "version 1"]),
    ] {
        configure(&sandbox, contents);
        assert_refused(&sandbox, "tekwrap true", 2, &phrases);
    }
    assert_refused(&sandbox, "tekwrap --config gone true", 2, &["gone", "No such file"]);
}

#[test]
fn keys_are_bound_to_text_bytes_and_actions() {
    let keys = "f5 = \"plot\\r\"\nctrl-a = '@bytes ff 00'\nalt-d = '@key do'\nf6 = '@status'";
    let mut line = line_with(&format!("escape-key = 'ctrl-t'\n[keys]\n{keys}"));
    line.press("\x1b[15~\x01\x1bd\x1b[18~\x1d").hears(b"plot\r\xff\0\x1b[29~\x1b[18~\x1d");
    line.press("\x1b[17~").shows("config.toml").press("q\x14\x14").hears("\x14");
}

#[test]
fn a_macro_runs_only_if_it_is_defined() {
    const CALLS: &str = "\x1b[?34h\x1b[?34l\x1b[5n";
    line_with("").say(CALLS).hears("\x1b[0n");
    line_with("macros.terminal-r = 'R'").say(CALLS).hears("R\x1b[0n");
    line_with("[macros]\nterminal-s = 'S'\nterminal-r = '@null'").say(CALLS).hears("S\0\x1b[0n");
}

#[test]
fn what_follows_the_call_of_a_macro_goes_to_its_command_and_is_logged_once() {
    let mut line =
        line_with("log = 'log'\nmacros.terminal-s = '@hand-line dd bs=1 count=4 of=got 2>&-'");
    line.show("\x1b[?34hdataprompt", "prompt");
    assert_eq!(line.host.sandbox.text("got"), "data");
    assert_eq!(line.host.sandbox.text("log").matches("prompt").count(), 1);
}

#[test]
fn tek_entry_can_be_disabled() {
    let mut line = line_with("tek.entry = false");
    line.show(tek_plot() + "\x1b[mafter", "after")
        .choose("v")
        .shows("No picture has been drawn yet");
}

#[test]
fn received_text_is_masked_and_translated_before_the_log() {
    let mut line = line_with("log = 'log'\nline.display-bits = 7\n[translate]\n0x43 = 0x78");
    line.show(b"\xc3\x1b[2CC", "x  x");
    assert_eq!(line.host.sandbox.text("log"), "ready\r\nx\x1b[2Cx");
}
