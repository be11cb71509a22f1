//! `tekwrap play`, and the recordings that it plays.

use rustix::process::Signal;

use crate::support::host::Host;
use crate::support::image::{Image, Rect, WHITE};
use crate::support::profile::Profile;
use crate::support::samples::{LABEL, find_flag, sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;
use crate::support::{corpus, ensure};

/// Its second and third words come after an hour each.
const SLOW_CAST: &str = r#"{"version": 2, "width": 40, "height": 5}
[0.0, "o", "first "]
[3600.0, "o", "second "]
[7200.0, "o", "\u001b[2J\u001b[Hthird"]
"#;
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";

fn playing(profile: Profile, arguments: &str, files: &[(&str, &[u8])]) -> Host {
    let mut host = Host::new(profile);
    files.iter().for_each(|(name, contents)| _ = host.sandbox.write(name, contents));
    host.start(&format!("echo earlier; exec tekwrap play {arguments}"));
    host
}

#[test]
fn a_recording_waits_for_its_times_and_can_be_stepped_and_sought() {
    let mut host = playing(Profile::KITTY, "a.cast", &[("a.cast", SLOW_CAST.as_bytes())]);
    host.wait_for("first").wait_for("playing").wait_for("/2:00:00");
    assert_eq!(host.display.line_of("second"), None);
    host.send("\x1b[B").wait_for("first second").wait_for("paused   1:00:00");
    host.send(END).wait_for("third").wait_for_no("first");
    host.send("\x1b[A").wait_for("first second").send(HOME).wait_for_no("second");
    assert_eq!(host.send("q").finish(), 0);
    assert_eq!((host.display.text(), host.display.changed_modes()), ("earlier".to_owned(), vec![]));
}

#[test]
fn it_plays_faster_and_backward() {
    let mut host = playing(Profile::KITTY, "a.cast", &[("a.cast", SLOW_CAST.as_bytes())]);
    host.wait_for("first")
        .send("]".repeat(12))
        .wait_for("x4096")
        .wait_for("third")
        .wait_for("end ");
    host.send("\x7f").wait_for("paused   0:00/").wait_for_no("second").wait_for("first");
}

#[test]
fn a_plot_is_not_there_before_its_bytes_are_and_goes_when_they_are_taken_back() {
    let mut host =
        playing(Profile::TEXT_ONLY, "--baud 1 a.tek", &[("a.tek", tek_plot().as_bytes())]);
    host.wait_for("1 baud");
    assert!(!host.display.has_braille());
    host.send(END).wait_for(LABEL).wait_until(|display| ensure(display.has_braille(), "no plot"));
    host.send(HOME)
        .wait_for_no(LABEL)
        .wait_until(|display| ensure(!display.has_braille(), "the plot stays"));
}

#[test]
fn files_follow_each_other_and_a_bad_one_is_named() {
    let (flag, plot) = (sixel_flag(), tek_plot());
    let files = [("a", flag.as_bytes()), ("empty", b""), ("b", plot.as_bytes())];
    let mut host = playing(Profile::KITTY, "--baud 9000000 a empty b", &files);
    host.wait_until(|display| find_flag(&display.screen_pixels(), 2));
    host.wait_for("empty is empty").send("\t\t").wait_for("2/2 b");
    host.send("\x1b[5~")
        .wait_for("1/2 a")
        .wait_until(|display| find_flag(&display.screen_pixels(), 2));
}

#[test]
fn the_status_bar_counts_and_shows_the_last_bytes() {
    let stream = [&b"abc\rxy\x1b[@\x1b[P"[..], &b"\r\n".repeat(25), b"\x1b[mz"].concat();
    let mut host = playing(Profile::KITTY, "a", &[("a", &stream)]);
    host.wait_for("end ").send("`").wait_for("overwritten 2/6  inserts and deletes 2  scrolls 2");
    host.send("`").wait_for("<0A><1B>[mz").send("`").wait_for("1B 5B 6D 7A");
}

#[test]
fn exit_ends_with_the_last_file() {
    assert_eq!(playing(Profile::KITTY, "--exit a", &[("a", b"\x1b[1mbold")]).finish(), 0);
}

#[test]
fn a_file_that_is_skipped_makes_the_status_1() {
    for arguments in ["--exit empty a", "--exit a empty"] {
        let files = [("a", &b"\x1b[1mbold"[..]), ("empty", b"")];
        assert_eq!(playing(Profile::KITTY, arguments, &files).finish(), 1, "{arguments}");
    }
}

#[test]
fn a_change_of_speed_does_not_hold_up_the_next_file() {
    let files = [("a", &b"\x1b[1mshort"[..]), ("b", SLOW_CAST.as_bytes())];
    playing(Profile::KITTY, "a b", &files).wait_for("short").send("]").wait_for("2/2 b");
}

#[test]
fn what_came_from_a_pipe_can_be_played_again() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("a.cast", SLOW_CAST);
    host.sandbox.write("b", "\x1b[1mother");
    host.start("cat a.cast | tekwrap play - b").wait_for("first").send(END).wait_for("third");
    host.send("\x1b[6~").wait_for("other").send("\x1b[5~").wait_for("first");
    assert_eq!(host.send("q").finish(), 0);
}

#[test]
fn art_plays_on_black_where_it_has_not_drawn() {
    let mut host = playing(Profile::KITTY, "--emulate ansi a", &[("a", b"\x1b[5Cart")]);
    host.wait_for("art").wait_for("end ");
    let top = host.display.line_of("art").unwrap();
    let background = |col, row| host.display.cell((col, top + row)).pen().background();
    assert!(background(5, 0).is_some());
    assert_eq!([background(0, 0), background(79, 0), background(40, 9)], [background(5, 0); 3]);
}

#[test]
fn a_command_that_cannot_start_leaves_no_recording_but_a_silent_one_does() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("tekwrap --record a.cast ./mistyped").status, 127);
    sandbox.output("tekwrap --record a.cast true");
    assert_eq!(sandbox.text("a.cast").lines().count(), 1);
}

#[test]
fn a_file_that_cannot_be_played_leaves_the_terminal_alone() {
    let mut host = playing(Profile::KITTY, "missing", &[]);
    assert_eq!(host.finish(), 1);
    assert!(host.display.text().starts_with("earlier\ntekwrap: cannot read missing"));
    assert!(Sandbox::new().run("tekwrap play -").stderr.contains("needs a terminal"));
}

#[test]
fn a_recording_renders_as_the_raw_log_does_even_after_a_crash() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write(
        "output",
        [b"caf\xe9 \xc3\xa9 \x9b1m", sixel_flag().as_bytes(), tek_plot().as_bytes(), b"\x18\r\n"]
            .concat(),
    );
    host.wrap_raw(
        "--record a.cast --log a.log",
        "cat output; head -c 7 >/dev/null; echo over; sleep 999",
    );
    host.send("hunter2").wait_for("over").signal(Signal::KILL);
    let sandbox = &host.sandbox;
    assert!(!sandbox.text("a.cast").contains("hunter2"));
    for (options, output) in [("", "png"), ("--screen", "png"), ("", "txt")] {
        let [recorded, logged] = ["cast", "log"].map(|input| {
            sandbox.output(&format!("tekwrap render a.{input} {options} -o {input}.{output}"));
            sandbox.read(&format!("{input}.{output}"))
        });
        assert!(recorded == logged, "{options} {output}");
    }
    assert!(sandbox.text("cast.txt").contains("over"));
}

#[test]
fn a_recording_has_the_resizes_and_never_replaces_a_file() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_with(
        "--record a.cast",
        r#"echo ready; until [ "$(stty size)" = "10 50" ]; do sleep 0.02; done"#,
    );
    assert_eq!(host.wait_for("ready").resize(50, 10).finish(), 0);
    let cast = host.sandbox.text("a.cast");
    assert!(
        cast.contains(r#""width": 80, "height": 24"#) && cast.contains(r#""r", "50x10""#),
        "{cast}"
    );
    let again = host.sandbox.run("tekwrap --record a.cast true");
    assert!(again.status == 1 && again.stderr.contains("a.cast exists"), "{again:?}");
    assert_eq!(host.sandbox.text("a.cast"), cast);
}

#[test]
fn a_recording_keeps_its_emulation_and_encoding_unless_the_command_line_differs() {
    let sandbox = Sandbox::new();
    sandbox.write("other.toml", "emulate = \"vt100\"\nencoding = \"latin-1\"");
    sandbox.output(
        r"tekwrap --emulate h19 --set encoding=cp437 --record a.cast printf '\033Y %%caf\202 \351'",
    );
    let rendered = |options: &str| {
        sandbox.output(&format!("tekwrap render a.cast -o a.txt {options}"));
        sandbox.text("a.txt").trim_end().to_owned()
    };
    assert_eq!([rendered(""), rendered("--config other.toml")], ["     café Θ"; 2]);
    assert_eq!(rendered("--emulate vt320"), " %café Θ");
    assert_eq!(rendered("--set encoding=latin-1"), "     caf é");

    sandbox.write("b.cast", SLOW_CAST.replace("[2J", "Y %").replace("\\u001b[H", ""));
    let shown = sandbox.output("tekwrap show a.cast b.cast");
    assert!(shown.contains("     café Θ\nb.cast:\n") && shown.contains("%third"), "{shown}");
    playing(Profile::KITTY, "a.cast", &[("a.cast", &sandbox.read("a.cast"))]).wait_for("   café Θ");
}

#[test]
fn a_recording_under_dos_names_its_code_page() {
    let sandbox = Sandbox::new();
    sandbox.output("tekwrap --emulate ansi --record a.cast true");
    assert!(sandbox.text("a.cast").contains(r#"{"emulate":"ansi","encoding":"cp437"}"#));
}

#[test]
fn a_recording_sets_nothing_else_and_an_unknown_emulation_is_named() {
    let sandbox = Sandbox::new();
    let render = |settings: &str, options: &str| {
        let header = format!(r#"5, "tekwrap_settings": {{{settings}}}}}"#);
        sandbox.write("a.cast", SLOW_CAST.replace("5}", &header));
        sandbox.run(&format!("tekwrap render a.cast -o a.png {options}"))
    };
    assert_eq!(render(r#""theme": "dark""#, "").status, 0);
    assert_eq!(Image::from_png(&sandbox.read("a.png")).at((399, 99)), WHITE);
    let refused = render(r#""emulate": "adm3a""#, "");
    assert!(refused.status == 1 && refused.stderr.contains("emulate = \"adm3a\""), "{refused:?}");
    assert_eq!(render(r#""emulate": "adm3a""#, "--emulate vt100").status, 0);
}

#[test]
#[ignore = "needs asciinema"]
fn asciinema_plays_a_recording() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.require("asciinema");
    host.sandbox.output(r"tekwrap --record a.cast printf 'caf\351 \303\251'");
    assert_eq!(host.start("asciinema play a.cast").finish(), 0);
    assert_eq!(host.display.text(), "café é");
}

const ART: [&str; 5] = [
    "burps/bs-alove",
    "burps/bs-ansilove",
    "cleaner/cl!-al02",
    "cleaner/cl!-al05",
    "nail/n-silove",
];

#[test]
#[ignore = "needs the corpus"]
fn ansi_art_matches_its_reference_cell_for_cell() {
    let sandbox = Sandbox::new();
    for name in ART {
        let [art, reference] = ["ans", "png"]
            .map(|extension| std::fs::read(corpus(&format!("ansi/{name}.{extension}"))).unwrap());
        sandbox.write("ART", art).output("tekwrap render ART -o art.png");
        let (ours, theirs) =
            (Image::from_png(&sandbox.read("art.png")), Image::from_png(&reference));
        // The references leave out the ninth column that one of the records asks for.
        let width = if name == "nail/n-silove" { 9 } else { 8 };
        assert_eq!(ours.size(), (80 * width, theirs.height), "{name}");
        let ours = Image::from_pixels(
            theirs.width,
            theirs.area().points().map(|(x, y)| Some(ours.at((x / 8 * width + x % 8, y)))),
        );
        sandbox.output("tekwrap render ART -o art.txt");
        for (row, text) in sandbox.text("art.txt").lines().enumerate() {
            for (col, character) in format!("{text:80}").chars().enumerate() {
                let cell = Rect {
                    left: 8 * col,
                    top: 16 * row,
                    right: 8 * col + 8,
                    bottom: 16 * row + 16,
                };
                let [mut ours, mut theirs] = [&ours, &theirs]
                    .map(|image| cell.points().map(|point| image.at(point)).collect::<Vec<_>>());
                // The reference has a later edition of these glyphs, so only their colours count.
                if "fv■".contains(character) {
                    for pixels in [&mut ours, &mut theirs] {
                        pixels.sort();
                        pixels.dedup();
                    }
                }
                assert!(ours == theirs, "{name}: {character} in row {row}, column {col}");
            }
        }
    }
}

/// Forty columns wide, with iCE colours, and sixty rows tall.
fn tall_art() -> Vec<u8> {
    let mut sauce = [
        b"\x1aSAUCE00Dawn\x1b[2J",
        &[b' '; 67][..],
        b"19960401",
        &[0, 0, 0, 0, 1, 1, 40, 0, 60],
        &[0; 29],
    ]
    .concat();
    sauce[106] = 1;
    [&b"top\r\n\x1b[5;44m"[..], &b" ".repeat(40 * 58), b"\x1b[m\xdbend", &sauce].concat()
}

#[test]
fn art_takes_its_width_and_colours_from_sauce_and_all_the_rows_that_it_needs() {
    let sandbox = Sandbox::new();
    sandbox.write("art", tall_art()).output("tekwrap render art -o art.png");
    let image = Image::from_png(&sandbox.read("art.png"));
    assert_eq!(
        (image.size(), image.at((319, 16)), image.at((0, 59 * 16))),
        ((320, 960), [0x55, 0x55, 0xff], [0xaa; 3])
    );
    sandbox.output("tekwrap render art -o art.png --set ansi.bright-blink=off");
    assert_eq!(Image::from_png(&sandbox.read("art.png")).at((319, 16)), [0, 0, 0xaa]);
}

#[test]
fn show_and_play_give_the_credits_with_their_controls_disarmed() {
    let mut host = playing(Profile::KITTY, "art", &[("art", &tall_art())]);
    host.wait_for("q quit").send("i").wait_for("Dawn←[2J").wait_for("1996-04-01");
    assert_eq!(host.send("qq").finish(), 0);
    assert_eq!(host.start("tekwrap show art").finish(), 0);
    let lines = host.display.lines();
    assert_eq!(
        (&lines[1][..], &lines[60][..], &lines[61][..]),
        ("top", "█end", "Dawn←[2J, 1996-04-01")
    );
}
