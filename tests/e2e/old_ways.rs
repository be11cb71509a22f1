//! Large characters, smooth scrolling, line speeds, ANSI files, the locator and the storage tube.

use std::time::{Duration, Instant};

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY};
use crate::support::image::{Image, Rect, is_dark, is_light};
use crate::support::line::Line;
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;
use crate::support::sandbox::Sandbox;

/// An H of three cells each way.
const LARGE: &str = "\x1b[0;3;3VHHH\r\n\x1b[0;3;4VHHH\r\n\x1b[0;3;5VHHH\r\n\x1b[0;0;0V";

fn frames(options: &str, stream: &str) -> Vec<Image> {
    let sandbox = Sandbox::new();
    let names = sandbox
        .write("in", stream)
        .output(&format!("tekwrap render {options} in --frames -o f.png; ls f-*"));
    names.lines().map(|name| Image::from_png(&sandbox.read(name))).collect()
}

fn with_sauce(art: &[u8], flags: u8, font: &str) -> Vec<u8> {
    let name = format!("{font:\0<22}");
    [
        art,
        b"\x1aSAUCE00Title",
        &[b' '; 70],
        b"19960401",
        &[0, 0, 0, 0, 1, 1, 10, 0, 1, 0, 0, 0, 0, 0, 0, flags],
        name.as_bytes(),
    ]
    .concat()
}

#[test]
fn a_large_character_is_one_figure_where_there_are_pixels_and_one_letter_elsewhere() {
    let sandbox = Sandbox::new();
    sandbox.write("in", LARGE).output("tekwrap render --theme dark --screen in -o out.png");
    let on_hosts = [Profile::KITTY, Profile::XTERM_SIXEL]
        .map(|profile| Host::new(profile).after("", LARGE).pixels());
    for picture in on_hosts.into_iter().chain([Image::from_png(&sandbox.read("out.png"))]) {
        let ink = picture.ink(is_light);
        let bounds = ink.bounds().unwrap();
        let stem = ink.within(Rect { right: bounds.left + 1, ..bounds });
        assert!(
            bounds.width() > 18 && bounds.height() > 30 && stem.count() + 4 > bounds.height(),
            "{bounds:?}"
        );
    }
    assert_eq!(Host::new(Profile::TEXT_ONLY).after("", LARGE).text(), "ready\n\n H");
}

#[test]
fn smooth_scrolling_moves_by_pixels_both_ways_and_only_within_the_margins() {
    let tops = |stream: &str| {
        let frames = frames("--cells 4x4 --screen", &format!("\x1b[4H█\x1b[1;3r\x1b[2H█{stream}"));
        assert!(
            frames.iter().all(|frame| is_dark(frame.at((5, 60))) && is_dark(frame.at((5, 79))))
        );
        Vec::from_iter(frames.iter().map(|frame| frame.ink(is_dark).bounds().unwrap().top))
    };
    assert_eq!(tops("\x1b[?4h\n\n"), [20, 18, 15, 13, 10, 8, 5, 3, 0]);
    assert_eq!(tops("\x1b[?4h\x1bM\x1bM"), [20, 22, 25, 27, 30, 32, 35, 37, 40]);
    assert_eq!(tops("\n\n"), [0]);
}

#[test]
fn play_takes_time_for_each_smooth_scroll() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("in", format!("\x1b[?4h\x1b[24H{}end", "\r\n".repeat(5)));
    let start = Instant::now();
    host.start("exec tekwrap play in --baud 1000000").wait_for("end");
    assert!(start.elapsed() >= Duration::from_millis(5 * 160));
}

#[test]
fn a_slowed_line_takes_its_time_until_the_menu_or_ctrl_c_lifts_that() {
    let mut line = Line::tcp("--set line.speed=3000");
    let start = Instant::now();
    line.show(format!("{}one", ".".repeat(150)), "one");
    assert!(start.elapsed() >= Duration::from_millis(450));
    let hours = "\r".repeat(30_000);
    line.show(format!("two\r\n{hours}three\r\n"), "two").press("\x03").shows("three");
    line.show(format!("four\r\n{hours}five"), "four").press(MENU_KEY).press("<\r").shows("five");
}

#[test]
fn a_screen_that_is_written_as_ansi_reads_back_the_same() {
    let text =
        format!("\x1b[8;7;12t{LARGE}\x1b#6\x1b[1;4;38;5;99;42m日é\x1b[m\x1b[7H\x1b[7mfull to here");
    let art = b"\x1b[1;5;31;44m\xdb\xb0\x01\x1b[0;33m full!!\r\n\x1b[3C\x1b[38;2;1;2;3m\x9f";
    for stream in
        [text.into_bytes(), with_sauce(art, 1, "IBM VGA"), with_sauce(art, 4 | 8, "IBM VGA50 866")]
    {
        let sandbox = Sandbox::new();
        sandbox.write("in", stream).output("tekwrap render in -o out.ans; for name in in out.ans; do for kind in png txt; do tekwrap render --screen $name -o $name.$kind; done; done");
        assert_eq!(sandbox.text("in.txt"), sandbox.text("out.ans.txt"));
        assert!(sandbox.read("in.png") == sandbox.read("out.ans.png"));
    }
}

#[test]
fn sauce_gives_the_cell_the_aspect_and_the_code_page() {
    let cases = [
        (0, "IBM VGA", (80, 16), "ƒ"),
        (4, "IBM VGA 866", (90, 16), "Я"),
        (4 | 8, "IBM VGA", (90, 21), "ƒ"),
        (2 | 8, "IBM VGA50", (80, 9), "ƒ"),
        (0, "IBM EGA", (80, 14), "ƒ"),
        (4, "Amiga Topaz 2+", (80, 16), ""),
    ];
    for (flags, font, size, text) in cases {
        let sandbox = Sandbox::new();
        sandbox
            .write("in", with_sauce(b"\x9f", flags, font))
            .output("tekwrap render in -o out.png; tekwrap render in -o out.txt");
        assert_eq!(
            (Image::from_png(&sandbox.read("out.png")).size(), sandbox.text("out.txt").trim()),
            (size, text),
            "{font}"
        );
    }
}

#[test]
fn the_locator_turns_the_hosts_mouse_into_decs_reports() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.listen_after("", "\x1b[1'z\x1b[1'{")
        .wait_until(|display| ensure(display.changed_modes().contains(&1003), "no mouse"));
    assert_eq!(host.send("\x1b[<35;7;3M\x1b[<2;8;4M\x1b[<2;8;4m").heard(), "\x1b[6;1;4;8;1&w");
}

fn is_hot([red, green, _]: [u8; 3]) -> bool {
    red > 150 && green > 200
}

#[test]
fn on_the_tube_new_marks_glow_and_fade_and_an_erase_flashes() {
    let frames =
        frames("--theme tube --size 256x195", &format!("{0}{1}{0}", tek_plot(), "\0".repeat(1000)));
    let is_flash = |frame: &Image| frame.at((0, 0))[1] > 200;
    let last = &frames[frames.len() - 1];
    assert!(
        frames[0].ink(is_hot).count() > 0 && !is_flash(&frames[0]) && frames.iter().any(is_flash)
    );
    assert!(
        last.ink(is_hot).count() == 0
            && !is_flash(last)
            && last.ink(|[_, green, _]| green > 100).count() > 100
    );
}

#[test]
fn a_live_tube_comes_to_rest() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", tek_plot());
    host.wrap_with("--theme tube --set line.speed=110", "while :; do cat plot; done");
    host.wait_until(|display| ensure(display.pixels().ink(is_hot).count() > 0, "nothing glows"));
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", tek_plot());
    host.wrap_with("--theme tube", "cat plot; read key").wait_until(|display| {
        let pixels = display.pixels();
        ensure(
            pixels.ink(is_hot).count() == 0
                && pixels.ink(|[_, green, _]| green > 100).count() > 100,
            "it glows",
        )
    });
}
