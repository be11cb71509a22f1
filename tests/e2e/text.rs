//! The child's text on the host's screen and in its history.

use std::time::{Duration, Instant};

use crate::support::host::{Host, WAIT_FOR_KEY};
use crate::support::profile::Profile;
use crate::support::samples::noise;
use crate::support::{counts_to, ensure};

#[test]
fn no_line_of_a_child_that_exits_at_once_is_ever_lost() {
    for run in 0..100 {
        let mut host = Host::new(Profile::KITTY);
        assert_eq!(host.start("exec tekwrap seq 10000").finish(), 0);
        assert_eq!(counts_to(10_000, &host.display.lines()), Ok(()), "in run {run}");
    }
}

#[test]
fn what_was_on_the_screen_stays_and_the_next_program_goes_on_below() {
    for profile in [Profile::KITTY, Profile::SILENT] {
        for earlier in [3, 23, 40] {
            let mut host = Host::new(profile);
            host.start(&format!("seq {earlier}; tekwrap seq {} 50; seq 51 53", earlier + 1));
            host.finish();
            let expected: Vec<_> = (1..=53).map(|number| number.to_string()).collect();
            assert_eq!(host.display.lines(), expected);
        }
    }
}

#[test]
fn a_line_that_was_begun_is_continued() {
    let mut host = Host::new(Profile::KITTY);
    host.start("printf 'one '; tekwrap printf 'two '; echo three").finish();
    assert_eq!(host.display.text(), "one two three");
}

#[test]
fn the_alternate_screen_leaves_no_trace() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap(
        r"stty -echo; echo before; printf '\033[?1049h'; seq 99; read key
        printf '\033[?1049l'; echo after",
    );
    host.wait_for("99").send("\r").finish();
    assert_eq!(host.display.lines(), ["before", "after"]);
}

fn last_line_after(stream: &[u8]) -> String {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("stream", stream);
    assert_eq!(host.wrap("stty -echo; cat stream").finish(), 0);
    host.display.lines().pop().unwrap_or_default()
}

#[test]
fn text_goes_on_after_a_malformed_sequence() {
    let many_parameters = format!("\x1b[{}m", "1;".repeat(5000));
    let malformed: [&[u8]; 10] = [
        b"\x1b[99999999999999999999;-3;?H",
        b"\x1b[1;2\x18",
        b"\x1b[38;2m\x1b[48;5;999m",
        many_parameters.as_bytes(),
        b"\x1b]no number\x07",
        b"\x1bPunknown\x1b\\",
        b"\x1bPq#;;;;!!\"\x1b\\",
        b"\x1bPq#1~~\x1b[m",
        b"\x1b[?38h\x1d !\x1b\x03",
        b"\xff\xc3\xe2\x82",
    ];
    for sequence in malformed {
        let line = last_line_after(&[sequence, b"\ngoes on"].concat());
        assert_eq!(line, "goes on", "after {}", sequence.escape_ascii());
    }
}

#[test]
fn a_reset_brings_text_back_after_random_bytes() {
    let stream = [&noise(100_000), &b"\x18\x1b\x03\x1bcgoes on"[..]].concat();
    assert_eq!(last_line_after(&stream), "goes on");
}

#[test]
fn the_childs_queries_and_unknown_strings_do_not_reach_the_host() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap(r"printf '\033]52;c;?\007\033[21t\033_secret\033\\\033Psecret\033\\done'").finish();
    assert!(host.display.received("done"));
    for text in ["]52;", "[21t", "secret"] {
        assert!(!host.display.received(text), "{text} reached the host");
    }
}

#[test]
fn the_title_and_the_bell_reach_the_host() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap(r"printf '\033]2;my plot\033\\'").finish();
    assert!(host.display.received("\x1b]2;my plot"));

    let mut host = Host::new(Profile::KITTY);
    host.wrap(r"printf '\007'").finish();
    assert!(host.display.received("\x07"));
}

#[test]
fn text_after_a_disputed_character_is_in_the_column_that_the_child_is_told() {
    // avt has one table of widths, so it disagrees with what tekwrap expects of some of these.
    let samples = ["❤\u{fe0f}", "👩\u{200d}🔬", "a\u{200b}b", "漢字"];
    let output: String = samples.iter().map(|sample| format!("{sample}\x1b[6n|\r\n")).collect();
    let hosts = [
        (Profile::TEXT_ONLY, [1, 4, 2, 4]),
        (Profile::KITTY, [2, 4, 2, 4]),
        (Profile::GHOSTTY, [2, 2, 2, 4]),
    ];
    for (profile, widths) in hosts {
        let mut host = Host::new(profile);
        let reports = host.listen_after("", &output).heard();
        for (line, width) in (1..).zip(widths) {
            assert!(reports.contains(&format!("[{};{}R", line + 1, width + 1)), "{reports:?}");
            assert_eq!(host.display.cell((width, line)).char(), '|', "{}", host.display.text());
        }
    }
}

#[test]
fn an_endless_line_takes_bounded_memory_and_ctrl_c_ends_it() {
    let mut host = Host::new(Profile::KITTY);
    // The cells of this much text would not fit under the limit.
    host.start(r"ulimit -d 32000; exec tekwrap sh -c 'exec tr \\0 x </dev/zero'");
    host.wait_until(|display| ensure(display.raw().len() > 5_000_000, "the line has ended"));
    host.send("\x03").dies_of_interrupt();
}

#[test]
fn a_synchronized_update_is_held_back_but_not_for_ever() {
    let mut host = Host::new(Profile::KITTY);
    let script = format!(r"printf set; {WAIT_FOR_KEY}; printf '\033[?2026hheld'; {WAIT_FOR_KEY}");
    host.wrap_raw("", &script).wait_for("set");
    let start = Instant::now();
    host.send(" ").wait_for("held");
    // A busy machine can only lengthen this.
    assert!(start.elapsed() > Duration::from_millis(150));
}

#[test]
fn a_large_frame_is_one_synchronized_update_on_the_host() {
    let mut host = Host::new(Profile::KITTY);
    // One short write, so that it cannot be painted in parts.
    let fill: String = (1..24).map(|row| format!("\x1b[{row};1H#\x1b[79b")).collect();
    host.listen_after("", fill + "\r\n").heard();
    let raw = String::from_utf8_lossy(host.display.raw());
    let (_, frame) = raw.split_once("\x1b[?2026h").expect("an update begins");
    let (frame, _) = frame.split_once("\x1b[?2026l").expect("the update ends");
    assert_eq!(frame.matches('#').count(), 23 * 80);
}
