//! `tekwrap render` of recordings and animations.

use crate::support::host::Host;
use crate::support::image::{Image, is_dark};
use crate::support::profile::Profile;
use crate::support::samples::{sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;
use crate::support::tek;

fn cast(events: &[(f64, &str, &str)]) -> String {
    let mut cast = "{\"version\": 2, \"width\": 20, \"height\": 4}\n".to_owned();
    for (time, code, data) in events {
        let escaped: String = data.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect();
        cast += &format!("[{time}, \"{code}\", \"{escaped}\"]\n");
    }
    cast
}

fn frames(stream: &str, options: &str) -> Vec<Image> {
    let sandbox = Sandbox::new();
    sandbox.write("in", stream).output(&format!("tekwrap render in -o f.png --frames {options}"));
    sandbox.output("ls f-*").lines().map(|name| Image::from_png(&sandbox.read(name))).collect()
}

fn moving_square() -> String {
    (1..=3).map(|n| tek::page(&tek::rectangle((100 * n, 100), (100 * n + 50, 150)))).collect()
}

#[test]
fn a_recording_renders_as_its_raw_stream_does() {
    let stream = format!("before\r\n{}{}\r\nafter", tek_plot(), sixel_flag());
    let reads = stream.as_bytes().chunks(7).map(|read| (0.5, "o", str::from_utf8(read).unwrap()));
    let sandbox = Sandbox::new();
    sandbox.write("cast", cast(&reads.collect::<Vec<_>>())).write("raw", &stream);
    for output in ["page.png", "page.svg", "screen.png --screen", "screen.txt"] {
        sandbox.output(&format!(
            "tekwrap render cast --cells 60x40 -o a-{output} && \
             tekwrap render raw --cells 60x40 -o b-{output} && cmp a-* b-* && rm a-* b-*"
        ));
    }
}

#[test]
fn a_recording_has_a_frame_for_each_change_and_follows_resizes() {
    let events = [(0.0, "o", "a"), (0.01, "o", "b"), (1.0, "o", "\x1b[m"), (2.0, "r", "30x5")];
    let sizes: Vec<_> = frames(&cast(&events), "").iter().map(Image::size).collect();
    assert_eq!(sizes, [(200, 80), (300, 100)]);
}

#[test]
fn each_page_of_an_animation_is_a_frame() {
    let left = |frame: &Image| (frame.ink(is_dark).bounds().unwrap().left + 50) / 100;
    assert_eq!(frames(&moving_square(), "").iter().map(left).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn at_a_baud_rate_a_plot_draws_itself() {
    let ink: Vec<_> =
        frames(&tek_plot(), "--baud 600").iter().map(|frame| frame.ink(is_dark).count()).collect();
    assert!(ink.len() >= 4 && ink.is_sorted_by(|one, next| one < next), "{ink:?}");
}

#[test]
fn write_through_drawing_shows_for_one_frame() {
    let flash = |x| format!("\x1bp{}{}", tek::polyline([(x, 100), (x, 200)]), "\x16".repeat(96));
    let frames = frames(&tek::page(&(tek::label((0, 0), ".") + &flash(300) + &flash(600))), "");
    let is_lit = |frame: &Image| [300, 600].map(|x| is_dark(frame.at((x, 630))));
    let lit: Vec<_> = frames.iter().map(is_lit).collect();
    assert_eq!(lit, [[true, false], [false, true], [false, false]]);
}

#[test]
#[ignore = "needs imagemagick"]
fn a_gif_has_the_same_frames_as_the_pngs() {
    let sandbox = Sandbox::new();
    sandbox.write("in", moving_square()).output("tekwrap render in -o out.gif");
    sandbox.output("convert out.gif -coalesce theirs-%d.png");
    for (index, ours) in frames(&moving_square(), "").iter().enumerate() {
        assert!(Image::from_png(&sandbox.read(&format!("theirs-{index}.png"))).looks_like(ours));
    }
}

#[test]
#[ignore = "needs imagemagick"]
fn a_gif_keeps_a_recordings_pace_but_not_its_long_pauses() {
    let events = [(0.0, "o", "a"), (0.5, "o", "b"), (60.0, "r", "30x4"), (60.3, "o", "c")];
    let sandbox = Sandbox::new();
    sandbox.write("in", cast(&events)).output("tekwrap render in -o out.gif");
    let delays = sandbox.output("identify -format '%W:%T ' out.gif");
    assert_eq!(delays, "300:50 300:200 300:30 300:200 ");
}

#[test]
fn a_long_render_shows_its_progress_on_a_terminal() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox.write("in", "\x1b[1mtext that scrolls for hours\n".repeat(20_000));
    host.start("exec tekwrap render in -o out.gif --baud 300").wait_for("%");
    assert!(host.display.text().starts_with("tekwrap: ") && !host.sandbox.path("out.gif").exists());
}
