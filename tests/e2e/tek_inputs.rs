//! Small Tek streams that other emulators get wrong, each sent whole and a byte at a time.

use std::collections::BTreeSet;

use crate::support::ensure;
use crate::support::host::{Display, Host, WAIT_FOR_KEY, Window};
use crate::support::image::{Rect, is_light};
use crate::support::ink::Shape;
use crate::support::profile::Profile;
use crate::support::tek::{find_crosshair, read_report};

/// A page gets 26 rows, which is a pixel for each address but for a narrow border.
const WINDOW: Window = Window { cols: 64, rows: 35, cell: (16, 30), tells_pixels: true };
const ROW: usize = 30;
const BORDER: usize = 12;

/// A host for each way of sending `stream`, whose child goes on with `script`.
fn hosts(stream: &str, script: &str) -> [Host; 2] {
    let octal: Vec<_> = stream.bytes().map(|byte| format!("\\{byte:03o}")).collect();
    // As on a slow line, so that each byte is read alone.
    ["", "'; sleep 0.002; printf '"].map(|pause| {
        let mut host = Host::with_window(Profile::KITTY, WINDOW);
        host.wrap_raw("", &format!("printf '{}'; {script}", octal.join(pause)));
        host
    })
}

fn shown(stream: &str) -> Display {
    let [whole, bytewise] = hosts(stream, "").map(|mut host| {
        assert_eq!(host.finish(), 0);
        host.display
    });
    assert_eq!(whole.text(), bytewise.text());
    assert!(whole.pixels().looks_like(&bytewise.pixels()), "the pictures differ");
    whole
}

fn words(display: &Display) -> Vec<String> {
    display.text().split_whitespace().map(str::to_owned).collect()
}

/// Where each run of consecutive values starts.
fn runs(values: impl Iterator<Item = usize>) -> Vec<usize> {
    let values: BTreeSet<_> = values.collect();
    values.iter().copied().filter(|value| !values.contains(&value.wrapping_sub(1))).collect()
}

/// The pixels of the line `)l/T*l0T`, on a page that starts at this row.
fn short_line(row: usize) -> Rect {
    Rect { left: 500, top: row * ROW + 448, right: 532, bottom: row * ROW + 480 }
}

#[test]
fn a_line_lies_between_two_letters() {
    let display = shown("a\x1b[?38h\x1d)l/T*l0T\x1f\x1b\x03b");
    assert_eq!(words(&display), ["ready", "a", "b"]);
    assert_eq!((display.line_of("b"), display.lines()[1].as_str()), (Some(28), "a"));
    let line = display.pixels().ink(is_light).bounds().unwrap();
    assert!(line.is_near(short_line(2), 2), "{line:?}");
}

#[test]
fn leaving_and_entering_again_draws_on_the_same_page() {
    let display = shown("\x1b[?38h\x1d$d$D8d8D\x1f\x1b\x03\x1b[?38h\x1d$d8D8d$D\x1f\x1b\x03");
    assert_eq!(words(&display), ["ready"]);
    let ink = display.pixels().ink(is_light);
    let rect = ink.bounds().unwrap();
    let expected = Rect { left: 132, top: ROW + 8, right: 772, bottom: ROW + 648 };
    assert!(rect.is_near(expected, BORDER), "{rect:?}");
    let cross = [(0.0, 0.0), (1.0, 1.0), (0.5, 0.5), (1.0, 0.0), (0.0, 1.0)];
    ink.traces(&Shape::polyline(&cross), rect, 2).unwrap();
}

#[test]
fn text_past_the_foot_goes_on_at_the_second_margin() {
    let pixels = shown(&format!("\x1b\x0c{}", "A>\r\n".repeat(40))).pixels();
    let ink = pixels.ink(is_light);
    let halves = [Rect { right: 400, ..pixels.area() }, Rect { left: 400, ..pixels.area() }];
    let [first, second] = halves.map(|half| ink.within(half));
    let lines = [&first, &second].map(|column| runs(column.points().map(|(_, y)| y)).len());
    assert_eq!(lines, [35, 5]);
    let [first, second] = [first, second].map(|column| column.bounds().unwrap());
    assert!(second.top == first.top && second.left.abs_diff(512) <= 4, "{second:?}");
}

#[test]
fn a_line_drawn_again_in_erase_mode_is_gone() {
    let display = shown("\x1b\x0c\x1d)l/T*l0T\x1b/1d\x1d)l/T*l0T");
    assert_eq!(words(&display), ["ready"]);
    assert_eq!(display.pixels().ink(is_light).bounds(), None);
}

#[test]
fn characters_come_in_different_sizes() {
    let ink = shown("\x1b\x0c\x1b8Ag\x1b;Ag").pixels().ink(is_light);
    let columns = runs(ink.points().map(|(x, _)| x));
    // The small letters may touch each other.
    let [large, small] = [(0, columns[2]), (columns[2], usize::MAX)].map(|(left, right)| {
        ink.within(Rect { left, right, top: 0, bottom: usize::MAX }).bounds().unwrap()
    });
    assert!((22..=28).contains(&large.width()) && (12..=16).contains(&small.width()), "{small:?}");
    assert!(3 * small.height() < 2 * large.height(), "{small:?} {large:?}");
}

#[test]
fn a_stray_gs_is_ignored() {
    let display = shown("x\x1d\x00y");
    assert_eq!((display.text().as_str(), display.protocols()), ("ready\nxy", vec![]));
}

#[test]
fn a_prompt_on_the_page_and_the_typing_become_text_under_the_plot() {
    let stream = "\x1b\x0c\x1d)l/T*l0T\x1d l @\x1fgnuplot> ";
    for mut host in hosts(stream, "dd bs=1 count=4 2>/dev/null") {
        host.wait_for("gnuplot>").send("plot").finish();
        assert_eq!(host.display.line_of("gnuplot> plot"), Some(27));
        let line = host.display.pixels().ink(is_light).bounds().unwrap();
        assert!(line.is_near(short_line(1), 2), "{line:?}");
    }
}

#[test]
fn irafs_request_for_a_position_gets_exactly_five_bytes() {
    let stream = "\x1b[?38h\x1b\x1f\r\x1b\x0c\x1b\x1a";
    for mut host in hosts(stream, "dd bs=1 count=6 of=report 2>/dev/null") {
        host.wait_until(|display| find_crosshair(&display.pixels()));
        host.send("k.").finish();
        assert_eq!(read_report(&host.sandbox.read("report")), (b'k', (512, 390), &b"."[..]));
    }
}

#[test]
fn a_page_is_drawn_as_it_arrives() {
    let script = "until [ -e go ]; do sleep 0.01; done; printf '+l1T'";
    for mut host in hosts("\x1b\x0c\x1d)l/T*l0T", &format!("{script}; {WAIT_FOR_KEY}")) {
        let first = short_line(1);
        for expected in [first, Rect { top: first.top - 32, right: first.right + 32, ..first }] {
            host.wait_until(|display| {
                let line = display.pixels().ink(is_light).bounds().ok_or("nothing is drawn")?;
                ensure(line.is_near(expected, 2), format!("{line:?}"))
            });
            host.sandbox.write("go", "");
        }
    }
}
