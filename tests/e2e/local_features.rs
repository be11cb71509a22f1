//! What a DEC terminal shows by itself: local echo, the LEDs and the status line.

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY};
use crate::support::profile::Profile;

#[test]
fn typed_keys_are_shown_only_by_the_setting_or_by_srm() {
    for (options, output, is_shown) in
        [("", "", false), ("--set local-echo=on", "", true), ("", "\x1b[12l", true)]
    {
        let mut host = Host::new(Profile::KITTY);
        assert_eq!(host.listen_after(options, output).send("typed").heard(), "typed");
        assert_eq!(host.display.line_of("typed").is_some(), is_shown, "{options} {output:?}");
    }
}

#[test]
fn the_mode_line_shows_the_leds_on_the_last_row_and_goes_at_exit() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("--set mode-line=on", "\x1b[1;2;4q\x1b[22q").wait_for("LEDs 1..4");
    assert_eq!(host.display.line_of("LEDs"), Some(23));
    host.heard();
    assert_eq!(host.display.line_of("LEDs"), None);
}

#[test]
fn the_mode_line_takes_a_row_from_the_child_and_gives_it_back() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap(
        r#"for rows in 24 23 24; do
            until [ "$(stty size)" = "$rows 80" ]; do sleep 0.02; done; echo $rows rows
        done"#,
    );
    host.wait_for("24 rows").send(MENU_KEY).send("m").wait_for("23 rows").wait_for("LEDs");
    assert_eq!(host.send(MENU_KEY).send("m").finish(), 0);
}

#[test]
fn the_status_line_stays_under_scrolling_text_and_out_of_the_history() {
    let mut host = Host::new(Profile::KITTY);
    let script = r"printf '\033[2$~\033[1$}status\033[0$}'; read key; seq 60; read key";
    host.wrap(script).wait_for("status").send("\r").wait_for("60").wait_until(|display| {
        let lines = display.lines();
        let expected =
            (1..=60).map(|number| number.to_string()).chain(["", "status"].map(From::from));
        ensure(lines.into_iter().skip(1).eq(expected), "the lines are others")
    });
}
