//! Files as people save them: each gives the clean file's result, or a message that names the cure.

use crate::support::host::Host;
use crate::support::image::{Image, is_dark};
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;
use crate::support::sandbox::Sandbox;
use crate::support::{ensure, tek};

/// The text of the screen with `/` between lines, and the messages.
fn rendered(file: &[u8], options: &str) -> (String, String) {
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("in", file).run(&format!("tekwrap render in -o out.txt {options}"));
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    (sandbox.text("out.txt").trim_end().replace('\n', "/"), outcome.stderr)
}

fn page(file: &str) -> Image {
    let sandbox = Sandbox::new();
    sandbox.write("in", file).output("tekwrap render in -o out.png");
    Image::from_png(&sandbox.read("out.png"))
}

#[test]
fn any_line_end_starts_a_line_of_text() {
    for file in [
        "a\rbb\rc",
        "a\r\nbb\nc\n",
        "a\r\n\x1b[31m\x1b[Kbb\nc",
        "a\n\x1b[1mbb\x1b[m\r\nc",
        "a\r\x1b[31mbb\rc\r",
    ] {
        assert_eq!(rendered(file.as_bytes(), ""), ("a/bb/c".into(), String::new()), "{file:?}");
    }
    assert_eq!(rendered(b"\x1b[Ha\nb\r\nc", "").0, "a/ b/c");
}

#[test]
fn a_bare_cr_among_other_line_ends_is_named_with_its_setting() {
    let (text, message) = rendered(b"a\nbb\rc\n", "");
    assert!(text == "a/cb" && message.contains("line 2") && message.contains("line.newline=any"));
    assert_eq!(rendered(b"a\nbb\rc\n", "--set line.newline=any"), ("a/bb/c".into(), String::new()));
}

#[test]
fn text_in_a_windows_code_page_is_read_and_the_guess_is_named() {
    let file = b"ok\n\x93caf\xe9\x94 \x80 \x96 \xa9\n";
    let (text, message) = rendered(file, "");
    assert_eq!(text, "ok/“café” € – ©");
    assert!(message.contains("line 2") && message.contains("--set encoding="), "{message}");
    assert_eq!(rendered(file, "--set encoding=windows-1252"), (text, String::new()));
    assert_eq!(rendered(b"\x9b1mcaf\xe9\x9bm", "").0, "café");
}

#[test]
fn a_script_log_loses_its_wrapping_and_its_timing_file_is_used_or_named() {
    let sandbox = Sandbox::new();
    let header = "Script started on 2026-01-02 [TERM=\"xterm\" COLUMNS=\"4\" LINES=\"3\"]\n";
    sandbox.write("log", format!("{header}one\r\nwraps\r\n\nScript done on 2026-01-02 [X]\n"));
    sandbox.write("old", "0.100000 5\n1.000000 7\n");
    sandbox.write("new", "H 0.000000 TERM xterm\nO 0.100000 5\nI 0.500000 1\nO 0.500000 7\n");
    sandbox.output("tekwrap render log -o out.txt --cells 4x4");
    assert_eq!(sandbox.text("out.txt"), "one\nwrap\ns\n\n");
    for timing in ["old", "new"] {
        sandbox.output(&format!("tekwrap render log --timing {timing} --frames -o {timing}.png"));
        let frames = [2, 3].map(|n| sandbox.path(&format!("{timing}-00{n}.png")).exists());
        assert_eq!(frames, [true, false]);
        assert_eq!(Image::from_png(&sandbox.read(&format!("{timing}-001.png"))).size(), (40, 60));
        let refusal = sandbox.run(&format!("tekwrap render {timing} -o x.txt"));
        assert!(refusal.status == 1 && refusal.stderr.contains("--timing"), "{refusal:?}");
    }
    assert_eq!(rendered(b"0.5 1\n1.5 2\n", "").0, "0.5 1/1.5 2");
}

#[test]
fn a_recordings_header_may_have_floats_but_must_have_a_size() {
    let cast = |width| {
        format!(
            "{{\"version\": 2.0, \"width\": {width}, \"height\": 6.0}}\n[0.1, \"o\", \"hello\"]\n"
        )
    };
    assert_eq!(rendered(cast("4.0").as_bytes(), "").0, "hell/o");
    let outcome = Sandbox::new().write("in", cast("4.5")).run("tekwrap render in -o x.txt");
    assert!(outcome.status == 1 && outcome.stderr.contains("width"), "{outcome:?}");
}

#[test]
fn config_check_reads_the_file_and_every_profile() {
    let sandbox = Sandbox::new();
    let check = |text| sandbox.write("a.toml", text).run("tekwrap --config a.toml config --check");
    let good = check("theme = 'dark'\n[profiles.vax]\nemulate = 'vt220'");
    assert!(good.status == 0 && good.stdout.contains("vax"), "{good:?}");
    for (text, place) in [("x = =", "a.toml:1"), ("[profiles.vax]\nemulate = 'vax'", "a.toml:2")] {
        let bad = check(text);
        assert!(bad.status == 2 && bad.stderr.contains(place), "{bad:?}");
    }
}

#[test]
fn a_heading_before_the_first_vector_is_on_the_page() {
    let plot = tek::rectangle((100, 100), (900, 600));
    assert!(
        page(&format!(" Title\r\n{plot}")).looks_like(&page(&format!("\x1b\x0c Title\r\n{plot}")))
    );
    assert!(page(&format!("$ plot\r\n\x1d\x1b\x0c{plot}")).looks_like(&page(&plot)));
}

#[test]
fn text_at_the_very_top_or_foot_of_a_page_is_whole() {
    let height_of_label = |y| {
        let ink = page(&tek::label((500, y), "Ey")).ink(is_dark);
        ink.bounds().unwrap().height()
    };
    for y in [0, 767, 779] {
        assert!(height_of_label(y) + 1 >= height_of_label(400), "at {y}");
    }
}

#[test]
fn an_even_grid_of_points_is_an_even_tone() {
    let sandbox = Sandbox::new();
    let grid = (0..120 * 120).map(|n| tek::address((300 + n % 120 * 3, 200 + n / 120 * 3)));
    sandbox.write("in", format!("\x1c{}", grid.collect::<String>()));
    for size in ["674x513", "800x610", "500x381"] {
        sandbox.output(&format!("tekwrap render in -o out.png --theme dark --size {size}"));
        let image = Image::from_png(&sandbox.read("out.png"));
        let area = image.ink(|pixel| pixel != [0; 3]).bounds().unwrap();
        // Seven columns hold about three of the grid's at each of these sizes.
        let tone = |left: usize| {
            let points =
                (left..left + 7).flat_map(|x| (area.top + 5..area.bottom - 5).map(move |y| (x, y)));
            points.map(|at| u32::from(image.at(at)[1])).sum::<u32>()
        };
        let tones: Vec<_> = (area.left + 5..area.right - 12).map(tone).collect();
        let (least, most) = (tones.iter().min().unwrap(), tones.iter().max().unwrap());
        assert!(10 * (most - least) < *most, "{size}: from {least} to {most}");
    }
}

#[test]
fn show_draws_a_pipe_as_it_arrives_and_ctrl_c_stops_it() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox.write("plot", tek_plot()).output("mkfifo gate end pipe");
    host.sandbox.write("writer", "printf 'one\\ntwo\\n'; read go <gate; cat plot; read go <end");
    host.start("sh writer >pipe & exec tekwrap show - <pipe").wait_for("two");
    assert_eq!(host.display.lines(), ["one", "two"]);
    host.sandbox.output("echo >gate");
    host.wait_until(|display| ensure(display.has_braille(), "there is no plot"));
    assert_eq!(host.send("\x03").finish(), 130);
    host.sandbox.run("exec 3<>end; echo >&3");
}
