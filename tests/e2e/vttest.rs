//! vttest's screens, against what xterm made of them.

use crate::support::host::{Display, Host, Window};
use crate::support::image::{BLACK, Image, Rect, Rgb, WHITE};
use crate::support::profile::Profile;
use crate::support::sandbox::Sandbox;
use crate::support::{Check, corpus, ensure};

const VT420: &str = "--emulate vt420 --cells 80x24";

fn read(name: &str) -> Vec<u8> {
    std::fs::read(corpus(&format!("vttest/{name}"))).unwrap()
}

fn screen_names() -> Vec<String> {
    let files = corpus("vttest").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<_> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(".vt")?.to_owned())).collect();
    assert_eq!(names.len(), 70);
    names
}

fn render(name: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("in.vt", read(&format!("{name}.vt")));
    sandbox.output("tekwrap render --emulate vt420 in.vt -o screen.txt");
    sandbox.text("screen.txt")
}

#[test]
#[ignore = "needs the corpus"]
fn every_screen_has_xterms_text() {
    for name in screen_names() {
        let expected = String::from_utf8(read(&format!("{name}.txt"))).unwrap();
        let screen = render(&name);
        assert!(screen == expected, "{name} is\n{screen}\nin place of\n{expected}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_status_line_is_a_25th_row_until_it_is_turned_off() {
    for (step, status) in [(1, Some("TEXT IN THE STATUS LINE")), (2, None), (3, None)] {
        let screen = render(&format!("status-line/vt320-status-0{step}"));
        let lines: Vec<_> = screen.lines().collect();
        assert_eq!(lines[1..4], ["", "There should be TEXT IN THE STATUS LINE", "Push <RETURN>"]);
        assert_eq!(lines.get(24).copied(), status);
    }
}

/// The colours of a cell's background and of its text, as in xterm's screenshots.
fn colors(pen: &avt::Pen, is_screen_reversed: bool) -> (Rgb, Rgb) {
    const PALETTE: [Rgb; 8] = [
        BLACK,
        [205, 0, 0],
        [0, 205, 0],
        [205, 205, 0],
        [0, 0, 238],
        [205, 0, 205],
        [0, 205, 205],
        [229, 229, 229],
    ];
    let rgb = |color| match color {
        avt::Color::Indexed(index) => PALETTE[usize::from(index)],
        avt::Color::RGB(_) => panic!("vttest has only eight colours"),
    };
    let (paper, ink) = if is_screen_reversed { (WHITE, BLACK) } else { (BLACK, WHITE) };
    let (paper, ink) = (pen.background().map_or(paper, rgb), pen.foreground().map_or(ink, rgb));
    if pen.is_inverse() { (ink, paper) } else { (paper, ink) }
}

/// The cells whose colours or underline are not those in `look`, which has a border of 2 pixels.
fn cells_unlike(look: &Image, display: &Display) -> Vec<(usize, usize)> {
    const CELL: (usize, usize) = (6, 13);
    const UNDERLINE_ROW: usize = 12;
    const REVERSE_SCREEN: u32 = 5;
    let is_reversed = display.changed_modes().contains(&REVERSE_SCREEN);
    let first_line = display.first_line_on_screen();
    let differs = |&(col, row): &(usize, usize)| {
        let cell = display.cell((col, first_line + row));
        let (left, top) = (2 + col * CELL.0, 2 + row * CELL.1);
        let area = Rect { left, top, right: left + CELL.0, bottom: top + CELL.1 };
        let (paper, ink) = colors(cell.pen(), is_reversed);
        let is_paper = |point| look.at(point) == paper;
        // Bold brightens the ink and thickens the strokes, and xterm redraws blinking text.
        let is_plain = !cell.pen().is_bold() && !cell.pen().is_blink();
        let has_colors = area.points().filter(|&at| is_paper(at)).count() > CELL.0 * CELL.1 / 3
            && (!is_plain || area.points().all(|at| is_paper(at) || look.at(at) == ink));
        let has_rule = (left..area.right).all(|x| !is_paper((x, top + UNDERLINE_ROW)));
        cell.char().is_ascii() && !(has_colors && has_rule == cell.pen().is_underline())
    };
    let cursor = (display.cursor().0, display.cursor().1 - first_line);
    let screen = Rect { left: 0, top: 0, right: 80, bottom: 24 };
    screen.points().filter(|&place| place != cursor).filter(differs).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_screen_reaches_the_host_in_xterms_colours_and_underlines() {
    const END: &str = "\x1b]2;end\x07";
    let mut different = Vec::new();
    for name in screen_names() {
        let mut host = Host::new(Profile::TEXT_ONLY);
        let ansi_mode = b"\x1b<";
        host.sandbox.write(
            "in.vt",
            [&read(&format!("{name}.vt")), &ansi_mode[..], END.as_bytes()].concat(),
        );
        host.wrap_with(VT420, "stty raw -echo; cat in.vt; exec cat >/dev/null");
        host.wait_until(|display| ensure(display.received(END), "the stream has not ended"));
        let look = Image::from_png(&read(&format!("look/{name}.png")));
        let cells = cells_unlike(&look, &host.display);
        different
            .extend(cells.first().map(|first| format!("{name}: {} from {first:?}", cells.len())));
    }
    assert!(different.is_empty(), "{different:#?}");
}

/// Runs vttest's test number `choice` on a host with room for 132 columns.
fn vttest(choice: u8) -> Host {
    let mut host = Host::with_window(Profile::KITTY, Window { cols: 140, ..Window::STANDARD });
    host.sandbox.require("vttest");
    host.start(&format!("exec tekwrap {VT420} vttest 24x80.132"));
    host.wait_for("Enter choice number").send(format!("{choice}\r"));
    host
}

/// Waits for a screen that ends in a prompt and passes `check`, and goes on to the next.
#[track_caller]
fn expect_screen(host: &mut Host, check: impl Fn(&[String]) -> Check) {
    host.wait_until(|display| {
        let rows = display.screen();
        ensure(rows.iter().any(|row| row.contains("Push <RETURN>")), "there is no prompt")?;
        check(&rows)
    });
    host.send("\r");
}

#[test]
#[ignore = "needs vttest"]
fn the_border_and_the_autowrap_screens_fill_80_and_132_columns() {
    let mut host = vttest(1);
    for width in [80, 132] {
        expect_screen(&mut host, |rows| {
            let (stars, pluses) = ("*".repeat(width), format!("*{}*", "+".repeat(width - 2)));
            let is_right = |(index, row): (usize, &String)| match index {
                0 | 23 => *row == stars,
                1 | 22 => *row == pluses,
                _ => row.len() == width && row.starts_with("*+ ") && row.ends_with(" +*"),
            };
            ensure(rows.len() == 24 && rows.iter().enumerate().all(is_right), "a broken border")
        });
    }
    for width in [80, 132] {
        expect_screen(&mut host, |rows| {
            let gap = " ".repeat(width - 2);
            let row = |letter: char| format!("{letter}{gap}{}", letter.to_ascii_lowercase());
            let letters: Vec<_> = ('I'..='Z').map(row).collect();
            ensure(rows.get(2..20) == Some(&letters), "the letters are not along the margins")
        });
    }
}
