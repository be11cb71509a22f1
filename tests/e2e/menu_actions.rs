//! What the menu's entries do. Those for plots, the log, the line and files are tested with them.

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY, Window};
use crate::support::line::{Line, plug_in};
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;
use crate::support::tek::{self, ENTER};

const DOWN: &str = "\x1b[B";

#[test]
fn help_and_status_are_shown_until_a_key_that_goes_no_further() {
    let mut line = Line::serial("--baud 1200 --framing 7e1 --log notes");
    line.choose("?").shows("tekwrap doctor").press("q").host.wait_for_no("tekwrap doctor");
    line.choose("s").shows("./port 1200 7E1").shows("7 received, 0 sent").shows("notes");
    line.press("q.").hears(".");
}

#[test]
fn a_small_window_reaches_every_entry_and_says_that_there_are_more() {
    let window = Window { cols: 40, rows: 12, ..Window::STANDARD };
    let mut line = Line::serial_in(Host::with_window(Profile::KITTY, window), "");
    line.choose("").shows("View the pictures").shows("more below").shows("Esc closes");
    line.press("\x1b[A").shows("Exit tekwrap").shows("more above");
    line.press("?").shows("more below").press(DOWN.repeat(60)).shows("tekwrap config");
}

#[test]
fn the_mode_line_shortens_the_lines_name_before_anything_else() {
    let mut line = Line::serial("--log log --flow xonxoff");
    line.choose("m").shows("./port 9600 8N1 xonxoff  vt320  LEDs ....  log");
    line.host.resize(50, 24).wait_until(|display| {
        let last = display.lines().pop().unwrap_or_default();
        ensure(last.starts_with(" ...") && last.ends_with("log  Ctrl-] menu"), last)
    });
}

#[test]
fn nul_the_escape_key_and_dec_keys_are_sent() {
    let mut line = Line::tcp("--set answerback=here");
    line.choose("0").hears("\0").choose(MENU_KEY).hears(MENU_KEY);
    line.choose("kdo\r").hears("\x1b[29~").choose("k\x1b[C\r").hears("\x1bOQ");
    line.choose("kf17\x7f8\r").hears("\x1b[32~").choose("kanswerback\r").hears("here");
    line.show("\x1b=keypad", "keypad").choose("kkp5\r").hears("\x1bOu");
}

#[test]
fn a_name_that_is_not_among_the_choices_chooses_nothing() {
    let mut line = Line::tcp("");
    line.choose("kf5\r").shows("There is no f5").press("\x7f6\r").hears("\x1b[17~");
}

#[test]
fn a_line_says_which_signals_it_lacks() {
    Line::tcp("").choose("b").shows("No BREAK: only serial and telnet");
    let mut line = Line::serial("");
    line.choose("b").shows("Sent BREAK").choose("l").shows("Sent a long BREAK");
    line.choose("h").shows("this port has no DTR line").press("on").hears("on");
}

#[test]
fn the_emulation_is_changed_and_reset() {
    let mut line = Line::tcp("");
    line.choose("-vt52\r").shows("Now a vt52").say("\x1bZ").hears("\x1b/Z");
    line.choose("-vt100\r").shows("Now a vt100").show("\x1b(0lqk", "┌─┐");
    line.choose("=").press(".").hears(".").show("lqk", "lqk");
}

#[test]
fn graphics_mode_is_toggled_and_its_page_erased() {
    let mut line = Line::tcp("--set mode-line=on");
    line.choose("t").shows("  Tek").say(tek::rectangle((100, 100), (900, 700)) + "\x1f");
    line.host.wait_until(|display| ensure(!display.protocols().is_empty(), "no picture"));
    let position = |line: &mut Line| {
        line.choose("0").hears("\0");
        line.say("\x1b\x05").hears_up_to("\r")
    };
    let before = position(&mut line);
    assert_ne!(position(line.choose("e")), before, "erasing sends the beam home");
    line.choose("").shows("Toggle to text mode").press("t").host.wait_for_no("  Tek");
}

#[test]
fn echo_debug_and_printing_are_switched_on_and_off() {
    let mut line = Line::tcp("--set printer=paper");
    line.choose("o").press("seen").shows("seen").choose("o").press("not").hears("seennot");
    line.choose("d").shows("Debug display is on").show(b"\x1b[H\x8d", "seen^[[H~^M");
    line.choose("d").shows("Debug display is off").show("\r\n\x1b[1mbold\r\n", "bold");
    line.choose("g").shows("Printing is on").show("printed\r\n", "printed");
    line.choose("g").shows("Printing is off").show("unprinted\r\n", "unprinted");
    assert_eq!(line.choose("x").host.finish(), 0);
    assert_eq!(line.host.sandbox.text("paper"), "printed\n");
    assert!(!line.host.display.text().contains("[1m"));
}

#[test]
fn text_dumps_are_appended_with_form_feeds() {
    let mut line = Line::tcp("");
    line.host.sandbox.write("KERMIT.SCN", "mine");
    line.show("\x1b[H\x1b[2Jone", "one").choose("f").shows("Added the screen to KERMIT.SCN");
    line.show("\rtwo", "two").choose("f").press(".").hears(".");
    let rest = "\n".repeat(24) + "\x0c";
    assert_eq!(line.host.sandbox.text("KERMIT.SCN"), format!("mineone{rest}two{rest}"));
}

#[test]
fn a_page_is_dumped_to_the_next_free_tiff() {
    let mut line = Line::tcp("--set mode-line=on");
    line.host.sandbox.write("TEKPLT01.TIF", "mine").output("ln -s target TEKPLT02.TIF");
    line.show(tek_plot() + "drawn" + ENTER, "  Tek").choose("f").shows("Saved TEKPLT03.TIF");
    let sandbox = &line.host.sandbox;
    assert_eq!(sandbox.text("TEKPLT01.TIF"), "mine");
    assert!(!sandbox.path("target").exists());
    assert!(sandbox.read("TEKPLT03.TIF").starts_with(b"II*\0"));
}

#[test]
fn the_screen_is_copied_to_the_clipboard() {
    let mut line = Line::tcp("");
    line.show("\x1b[H\x1b[2Jabc", "abc").choose("y").shows("Copied");
    assert!(line.host.display.received("\x1b]52;c;YWJj"));
}

#[test]
fn history_is_rolled_back_through_and_left() {
    let mut line = Line::tcp("");
    let top_is = |line: &mut Line, text: &str| {
        line.host.wait_until(|display| {
            let top = display.screen().into_iter().next().unwrap_or_default();
            ensure(top == text, format!("the top line is {top:?}"))
        })
    };
    line.show((1..=100).map(|number| format!("row {number}\r\n")).collect::<String>(), "row 100");
    top_is(line.choose("u"), "row 55");
    top_is(line.press(DOWN), "row 56");
    top_is(line.press("\x1b[5~"), "row 33");
    top_is(line.press("q"), "row 78");
    line.press(".").hears(".");
}

#[test]
fn what_arrives_during_a_local_shell_is_shown_after_it() {
    let mut line = Line::serial("");
    line.choose("p").shows("local shell").say("meanwhile");
    line.press("echo $((6 * 7)) here\r").shows("42 here");
    assert_eq!(line.host.display.line_of("meanwhile"), None);
    line.press("exit\r").shows("meanwhile").press("back").hears("back");
}

#[test]
fn suspending_keeps_the_line() {
    let mut host = Host::new(Profile::KITTY);
    let _master = plug_in(&host.sandbox);
    host.start("set -m; tekwrap serial ./port --set mode-line=on; echo stopped; read go; fg");
    host.wait_for("LEDs").send(MENU_KEY).send("z").wait_for("stopped").wait_for_no("LEDs");
    assert_eq!(host.send("\r").wait_for("LEDs").send(MENU_KEY).send("c").finish(), 0);
}
