//! `--emulate kermit`, `tek4010` and `tek4014`, live.

use crate::support::host::{Host, MENU_KEY, WAIT_FOR_KEY};
use crate::support::image::is_light;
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
