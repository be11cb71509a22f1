//! Hostile streams and failing hosts, with 400 MB of memory. The terminal goes on.

use rustix::process::Signal;

use crate::support::ensure;
use crate::support::host::{Host, RAW_AND_READY, WAIT_FOR_KEY};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, sixel_flag};
use crate::support::sandbox::Sandbox;

/// Only Linux enforces it.
const CAP: &str = if cfg!(target_os = "linux") { "ulimit -v 400000" } else { ":" };

/// Returns all that the host showed.
#[track_caller]
fn survive(script: &str) -> String {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write(
        "child.sh",
        format!(r"stty raw -echo; {script}; printf '\030\033[m\r\nstill here\r\n'"),
    );
    assert_eq!(
        host.start(&format!("{CAP}; exec tekwrap sh child.sh")).finish(),
        0,
        "{}",
        host.display.text()
    );
    assert!(host.display.line_of("still here").is_some(), "{}", host.display.text());
    host.display.text()
}

#[test]
fn a_giant_sixel_header_is_refused_with_one_notice() {
    let shown =
        survive(r#"for i in 1 2 3; do printf '\033Pq"1;1;999999999;999999999#1~\033\\'; done"#);
    assert_eq!(shown.matches("limit of 8192x8192").count(), 1, "{shown}");
}

#[test]
fn huge_repeat_counts_are_clamped() {
    survive(r"printf '\033Pq#1'; yes '!4294967295~$' | head -n 1000; printf '\033\\'");
    survive(
        r"for final in b @ P L M S T X I Z A B C D E F; do printf 'x\033[2147483647%s' $final; done",
    );
}

#[test]
fn an_endless_control_string_is_dropped_with_a_notice() {
    for start in [r"\033]2;", r"\033]52;c;", r"\033P$q"] {
        assert!(
            survive(&format!(r"printf '{start}'; head -c 20000000 /dev/zero | tr '\0' A"))
                .contains("control string exceeds")
        );
    }
}

#[test]
fn a_line_of_500_mb_passes_whole() {
    let line = format!(r#"{CAP}; tekwrap sh -c "head -c 500000000 /dev/zero | tr '\0' x" | wc -c"#);
    let output = Sandbox::new().shell(&line).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), "500000000", "{output:?}");
}

#[test]
fn fifty_thousand_pages_pass() {
    survive(r#"yes "$(printf '\033\014\035 ` @7z?_')" | head -n 50000 | tr -d '\n'"#);
}

/// A shell command that writes so many vectors of one byte each.
fn vectors(count: usize) -> String {
    format!(r"printf '\033\014\035 ` @'; yes AB | tr -d '\n' | head -c {count}")
}

#[test]
fn a_page_stops_growing_at_twenty_million_elements() {
    let page = vectors(20_000_001);
    assert!(survive(&page).contains("20 million"));
    for command in ["render - -o out.png", "show -"] {
        let outcome = Sandbox::new().run(&format!("{CAP}; ({page}) | tekwrap {command}"));
        assert!(outcome.status == 1 && outcome.stderr.contains("20 million"), "{outcome:?}");
    }
}

#[test]
fn the_oldest_pages_make_room() {
    let script = format!("for page in 1 2 3 4 5 6 7 8; do {}; done", vectors(5_000_000));
    let outcome = Sandbox::new().run(&format!("{CAP}; ({script}) | tekwrap render - -o out.txt"));
    assert!(outcome.status == 1 && outcome.stderr.contains("256 MB"), "{outcome:?}");
}

#[test]
fn the_largest_image_passes() {
    let image = r"printf '\033P9q#1'; yes '!8192~-' | head -n 1365; printf '\033\\'";
    survive(image);
    let run =
        |command| Sandbox::new().run(&format!("{CAP}; ({image}; {image}) | tekwrap {command}"));
    assert_eq!([run("render - -o out.png").status, run("show -").status], [0, 0]);
    let outcome = run("render - -o out.png --page 1");
    assert!(outcome.status == 1 && outcome.stderr.contains("256 MB"), "{outcome:?}");
}

#[test]
fn a_header_cannot_ask_for_a_giant_picture_of_the_screen() {
    let sandbox = Sandbox::new();
    sandbox.write("a.cast", "{\"version\":2,\"width\":60000,\"height\":60000}\n[0,\"o\",\"hi\"]\n");
    for output in ["out.png", "out.gif", "out.png --frames"] {
        let outcome = sandbox.run(&format!("{CAP}; tekwrap render a.cast -o {output}"));
        assert!(outcome.status == 1 && outcome.stderr.contains("--cells"), "{outcome:?}");
        sandbox.output(&format!("{CAP}; tekwrap render a.cast -o {output} --cells 80x24"));
    }
}

#[test]
fn a_child_cannot_make_room_for_huge_images_by_growing_the_screen() {
    survive(
        r"printf '\033[?40h\033[8;1000;1000t'; for image in 1 2; do
        printf '\033P9q#1'; yes '!8192~-' | head -n 1365; printf '\033\\'; done; printf '\033[?40l'",
    );
}

#[test]
fn the_menu_works_through_a_flood_of_fills() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap(r#"printf '\033\014'; yes "$(printf '\033/0;0;1023;779;3z')" | tr -d '\n'"#);
    host.wait_until(|display| ensure(display.received("a=p"), "there is no picture"));
    assert_eq!(host.send("\x1dx").finish(), 0);
}

#[test]
fn the_screen_stops_at_1000_cells_a_side() {
    let mut host = Host::new(Profile::KITTY);
    let fill = r"stty size >size; printf '\033#8\033[?1049h\033#8'";
    host.sandbox.write("child.sh", fill);
    host.start(&format!("{CAP}; stty rows 5000 cols 5000; exec tekwrap sh child.sh"));
    assert_eq!((host.finish(), host.sandbox.text("size").trim()), (0, "1000 1000"));
}

#[test]
fn a_million_queries_from_a_child_that_never_reads_do_not_block() {
    survive(r#"yes "$(printf '\033[c\033[6n')" | head -n 500000 | tr -d '\n'"#);
}

#[test]
fn the_menu_works_when_a_child_leaves_its_answers_and_a_paste_unread() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_raw(
        "",
        r#"yes "$(printf '\033[6n')" | head -n 300000 | tr -d '\n'; echo over; sleep 999"#,
    );
    host.wait_for("over").send(format!("\x1b[200~{}\x1b[201~", "x".repeat(2 << 20)));
    assert_eq!(host.send("\x1dx").finish(), 0);
}

#[test]
fn a_child_that_is_killed_in_an_image_leaves_what_had_arrived() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("image", sixel_flag().trim_end_matches("\x1b\\"));
    assert_eq!(host.wrap("cat image; kill -KILL $$").finish(), 137);
    find_flag(&host.display.pixels(), 2).unwrap();
    assert!(host.display.changed_modes().is_empty());
}

#[test]
fn a_storm_of_resizes_down_to_nothing_is_weathered() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("image", sixel_flag() + "\x1b\x0c\x1d ` @7z?_\x18中文 text\r\n");
    host.sandbox.write(
        "storm.sh",
        r"until [ -e started ]; do sleep 0.01; done
        for round in 1 2 3 4 5; do for size in '1 1' '0 0' '2 1' '1 200' '90 3' '0 7' '24 80'; do
            set -- $size; stty rows $1 cols $2 </dev/tty; sleep 0.01
        done; done; touch calm",
    );
    host.sandbox.write(
        "child.sh",
        "touch started; until [ -e calm ]; do cat image; sleep 0.01; done; echo; echo still here",
    );
    assert_eq!(
        host.start("sh storm.sh & exec tekwrap sh child.sh").finish(),
        0,
        "{}",
        host.display.text()
    );
    assert!(host.display.received("still") && host.display.changed_modes().is_empty());
}

#[test]
fn a_host_that_stops_reading_holds_the_child_up_and_a_signal_still_ends_it() {
    let mut host = Host::new(Profile::KITTY);
    let termios = host.termios();
    host.wrap(&format!(
        "trap ': >hung-up; exit' HUP; {RAW_AND_READY}; touch flooding; yes; {WAIT_FOR_KEY}"
    ));
    // The scripted host reads only while it is waited on.
    host.wait_for("ready").sandbox.wait_for_file("flooding");
    host.signal(Signal::TERM).sandbox.wait_for_file("hung-up");
    assert_eq!((host.finish(), host.termios()), (143, termios));
}

#[test]
fn a_host_that_closes_hangs_up_on_the_child() {
    for work in ["yes", "read line"] {
        let mut host = Host::new(Profile::KITTY);
        host.sandbox.write(
            "child.sh",
            format!("trap ': >hung-up; exit' HUP; echo ready; while :; do {work}; done"),
        );
        // The shell outlives the terminal, so no signal comes: only the descriptors tell.
        host.start("trap : HUP; tekwrap sh child.sh; echo $? >draft; mv draft status");
        host.wait_until(|display| ensure(display.received("ready"), "the child has not started"));
        let (sandbox, _process) = host.close();
        ["hung-up", "status"].iter().for_each(|name| sandbox.wait_for_file(name));
        assert_eq!(sandbox.text("status"), "129\n", "{work}");
    }
}

#[test]
fn ctrl_c_stops_a_flood() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap("trap 'echo; echo stopped; exit 3' INT; yes flood").wait_for("flood");
    assert_eq!(host.send("\x03").wait_for("stopped").finish(), 3);
}

#[test]
fn nothing_that_the_child_says_is_typed_back_or_written_to_a_file() {
    let attempts = [
        "\x1b]2;evil\x07\x1b[21t\x1b[20t",
        "\x1b]52;c;ZXZpbA==\x07\x1b]52;c;?\x07",
        "\x1bP$qevil\x1b\\\x1bP+q6576696c;evil\x1b\\\x1b]4;evil;?\x07\x1b]50;evil\x07\x1b]50;?\x07",
        "\x1bP1;1|17/6576696c\x1b\\\x1bP1v6576696c\x1b\\\x05",
        "\x1b[5ievil\x1b[4i\x1b[i\x1b[?34h\x1b[?34l",
        "\x1b]1337;File=name=ZXZpbA==:ZXZpbA==\x07\x1b_Ga=t,t=f;ZXZpbA==\x1b\\\x1bPtmux;\x1b\x1b]evil\x1b\\",
    ];
    let mut host = Host::new(Profile::KITTY);
    let heard = host.listen_after("", attempts.concat()).send("\x1b[17;2~").heard();
    assert!(!heard.contains("evil") && !heard.contains("ZXZpbA"), "{heard:?}");
    assert!(
        ["52;c;?", "\x1b[21t", "1337", "t=f", "tmux;", "\x1b]50"]
            .iter()
            .all(|request| !host.display.received(request))
    );
    assert_eq!(host.sandbox.output("ls"), "child.sh\nheard\noutput\n");
}

#[test]
fn a_disk_that_fills_leaves_an_older_picture_whole_and_stops_only_the_recording() {
    const SMALL_DISK: &str = "trap '' XFSZ; ulimit -f 1";
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", "\x1b\x0c\x1d ` @7z?_").write("old.png", "old");
    let outcome = host.sandbox.run(&format!("{SMALL_DISK}; tekwrap render plot -o old.png"));
    assert_eq!(
        (outcome.status, outcome.stderr.as_str()),
        (1, "tekwrap: cannot write old.png: File too large\n")
    );
    assert_eq!(host.sandbox.output("cat old.png; ls -A | grep -c tmp || :"), "old0\n");

    let line = format!("{SMALL_DISK}; exec tekwrap --record full.cast sh -c 'seq 2000; exit 7'");
    assert_eq!(host.start(&line).finish(), 7);
    assert!(
        ["2000", "the recording full.cast has stopped"]
            .iter()
            .all(|text| host.display.line_of(text).is_some())
    );
}
