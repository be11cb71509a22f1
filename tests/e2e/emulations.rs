//! `--emulate kermit`, `tek4010` and `tek4014`, live, and the verbs of Kermit's keyboard.

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY, WAIT_FOR_KEY};
use crate::support::image::is_light;
use crate::support::line::Line;
use crate::support::profile::Profile;
use crate::support::samples::{find_zigzag, tek_plot};

#[test]
fn kermit_holds_text_back_at_the_foot_of_the_page_until_a_key() {
    // Labels are real characters here, so the page can be read.
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox.write("text", format!("\x1b\x0cFIRST{}SECOND", "\r\n".repeat(65)));
    host.wrap_raw("--emulate kermit", "cat text; dd bs=1 count=1 of=typed 2>/dev/null");
    host.wait_for("More").wait_for("FIRST");
    assert_eq!(host.display.line_of("SECOND"), None);
    host.send("a").wait_for("SECOND").wait_for_no("FIRST").wait_for_no("More");
    host.send("b").finish();
    assert_eq!(host.sandbox.text("typed"), "b");
}

#[test]
fn a_storage_tube_never_leaves_tek_mode_and_the_menu_erases_it() {
    for (emulation, name) in [("tek4010", "tek4012"), ("tek4014", "tek4014")] {
        let mut host = Host::new(Profile::KITTY);
        host.sandbox.write("plot", tek_plot() + "\x1b[?38l\x18\x1b[?2004h");
        let script = format!("stty raw -echo; echo $TERM >term; cat plot; echo ON; {WAIT_FOR_KEY}");
        host.wrap_with(&format!("--emulate {emulation} --set tek.cursor=off"), &script);
        host.wait_until(|display| find_zigzag(&display.pixels().ink(is_light), 2));
        host.send(MENU_KEY).send("e").wait_until(|display| {
            let left = find_zigzag(&display.pixels().ink(is_light), 2);
            left.err().ok_or("the plot is still there".into())
        });
        host.send(" ").finish();
        assert_eq!(host.display.line_of("ON"), None);
        assert_eq!(host.sandbox.text("term").trim(), name);
    }
}

#[test]
fn kermits_profile_rolls_back_a_line_a_screen_or_all_the_way() {
    let config = concat!(env!("CARGO_MANIFEST_DIR"), "/config/config.toml");
    let mut line = Line::tcp(&format!("--config '{config}' --profile kermit --set mode-line=off"));
    let rows: String = (1..=100).map(|number| format!("row {number}\r\n")).collect();
    line.show(format!("\x1bc{rows}"), "row 100");
    for (key, first) in [("\x1b[5;5~", "row 77"), ("\x1b[5~", "row 55"), ("\x1b[H", "row 1")] {
        for (key, expected) in [(key, first), ("q", "row 78")] {
            line.press(key).host.wait_until(|display| {
                let top = display.screen().into_iter().next().unwrap_or_default();
                ensure(top == expected, format!("the top line is {top:?}, not {expected}"))
            });
        }
    }
}

#[test]
fn a_bound_arrow_follows_the_cursor_key_mode() {
    let mut line = Line::tcp("--set 'keys.ctrl-k=@key up'");
    line.press("\x0b").hears("\x1b[A").show("\x1b[?1harmed", "armed").press("\x0b").hears("\x1bOA");
}

#[test]
fn the_parameter_report_tells_how_the_serial_line_is_set() {
    Line::serial("--baud 1200 --framing 7E1").say("\x1b[x").hears("\x1b[2;5;2;64;64;1;0x");
}
