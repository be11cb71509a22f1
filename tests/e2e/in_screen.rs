//! Inside GNU screen.

use crate::support::host::{Host, MENU_KEY};
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;

/// It has no alternate screen unless it is told to, and leaves the background to another to answer.
const SCREEN: Profile = Profile::answering(&[
    ("\x1b[c", "\x1b[?1;2c"),
    ("\x1b[>c", "\x1b[>83;40900;0c"),
    ("\x1b]11;?", ""),
    ("\x1b[?1049", ""),
]);

#[test]
fn the_true_colour_of_the_terminal_around_it_is_not_believed() {
    let mut host = Host::new(SCREEN);
    host.sandbox.write("child.sh", r"echo ready; read go; printf '\033[38;2;250;10;10mred'");
    host.start("TERM=screen COLORTERM=truecolor tekwrap sh child.sh").wait_for("ready");
    assert_eq!(host.send("\r").finish(), 0);
    assert_eq!(host.display.cell((0, 2)).pen().foreground(), Some(avt::Color::Indexed(196)));
}

#[test]
fn the_text_comes_back_after_the_viewer() {
    let mut host = Host::new(SCREEN);
    host.listen_after("", format!("above\r\n{}below\r\n", tek_plot()));
    let before = host.display.screen();
    host.send(format!("{MENU_KEY}v")).wait_for("q close").send("q").wait_for_no("q close");
    host.heard();
    assert_eq!(host.display.screen(), before);
}

#[test]
fn a_full_screen_program_leaves_the_lines_before_it_with_or_without_an_alternate_screen() {
    let with_one =
        Profile::answering(&[("\x1b[c", "\x1b[?1;2c"), ("\x1b[>c", "\x1b[>83;40900;0c")]);
    for (profile, first) in [(SCREEN, ""), (with_one, "earlier")] {
        let mut host = Host::new(profile);
        host.sandbox.write(
            "child.sh",
            r"printf own; read go; printf '\033[?1049h\033[9Hpager'; read q; printf '\033[?1049lend'",
        );
        host.start("echo earlier; tekwrap sh child.sh").wait_for("own").send("\r");
        host.wait_for("pager").send("\r").finish();
        assert_eq!(host.display.screen(), [first, "own", "end"]);
    }
}
