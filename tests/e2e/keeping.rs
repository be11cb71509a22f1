//! Notebooks, the screen as vectors, collected pictures and the desktop's viewer.

use crate::support::host::{Host, MENU_KEY};
use crate::support::image::{Image, is_dark};
use crate::support::line::Line;
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, find_zigzag, sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;
use crate::support::{ensure, eventually, tek};

fn rendered(stream: &str, output: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("log", stream).output(&format!("tekwrap render log -o {output}"));
    sandbox.text(output.split(' ').next().unwrap())
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    parts
        .iter()
        .fold(text, |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("no {part}")).1);
}

#[test]
fn a_notebook_has_all_that_was_shown_in_its_order() {
    let many: String = (0..3000).map(|number| format!("line {number}\r\n")).collect();
    let (plot, flag) = (tek_plot(), sixel_flag());
    let stream = format!(
        "first\r\n{plot}between\r\n{flag}\r\n{many}wiped\x1b[H\x1b[2J\x1b[3Jalso\x1b[H\x1b[Jlast"
    );
    let html = rendered(&stream, "out.html");
    let parts = [
        "first",
        "<svg",
        "between",
        "<img",
        "line 0\n",
        "line 2999\n",
        "wiped",
        "<hr>",
        "also",
        "<hr>",
        "last",
    ];
    assert_in_order(&html, &parts);
    assert_eq!(["<svg", "<img", "line 1500\n"].map(|part| html.matches(part).count()), [1; 3]);
    let png = html.split("base64,").nth(1).unwrap().split('"').next().unwrap();
    find_flag(&Image::from_png(&base64_simd::STANDARD.decode_to_vec(png).unwrap()), 1).unwrap();
}

#[test]
fn the_far_ends_text_stays_text_and_only_safe_links_stay_links() {
    let link = |address: &str| format!("\x1b]8;;{address}\x1b\\here\x1b]8;;\x1b\\ ");
    let addresses = [
        "https://example.org/?a=\"><b>",
        "MAILTO:a@example.org",
        "javascript:alert(1)",
        "file:///etc",
        "data:text/html,x",
    ];
    let label = tek::page(&tek::label((99, 99), "</svg><script>"));
    let stream = format!(
        "<script>&\x1b[31mred\x1b[8msecret\x1b[m\r\n{}\r\n{label}",
        addresses.map(link).concat()
    );
    let html = rendered(&stream, "out.html");
    assert_in_order(
        &html,
        &["&lt;script&gt;&amp;", r#"color:var(--c1);">red"#, "?a=&quot;&gt;&lt;b&gt;\"", "MAILTO:"],
    );
    assert_eq!((html.matches("href=").count(), html.matches("here").count()), (2, 5));
    assert!(!html.contains("<script") && !html.contains("secret"));
}

#[test]
fn the_screen_as_svg_has_text_and_vectors() {
    let svg =
        rendered(&format!("plain \x1b[1mbold\x1b[m 漢\r\n{}", tek_plot()), "out.svg --screen");
    assert_in_order(
        &svg,
        &[">plain</text>", r#"font-weight="bold""#, ">bold</text>", ">漢</text>", "stroke="],
    );
    assert!(!svg.contains("<image") && !svg.contains("fill-opacity"));
}

#[test]
#[ignore = "needs poppler-utils and librsvg2-bin"]
fn the_screen_looks_the_same_as_vectors_and_its_text_can_be_copied() {
    let sandbox = Sandbox::new();
    sandbox.write("log", format!("\x1b[1mhello\x1b[m\r\n{}\r\n", sixel_flag()));
    sandbox.output("for type in png svg pdf; do tekwrap render log --screen -o out.$type; done");
    sandbox.output("rsvg-convert out.svg > svg.png; pdftoppm -r 96 -png -singlefile out.pdf pdf");
    let [own, others @ ..] = ["out.png", "svg.png", "pdf.png"]
        .map(|name| find_flag(&Image::from_png(&sandbox.read(name)), 2).unwrap());
    assert!(others.iter().all(|other| other.is_near(own, 2)));
    assert_eq!(sandbox.output("pdftotext out.pdf -").trim(), "hello");
}

#[test]
fn the_menu_keeps_the_history_as_a_notebook() {
    let mut line = Line::tcp("");
    line.show(format!("early\r\n{}{}late", tek_plot(), "\r\n".repeat(99)), "late");
    line.choose(">").shows("Saved tekwrap-001.html");
    assert_in_order(&line.host.sandbox.text("tekwrap-001.html"), &["early", "<svg", "late"]);
}

#[test]
fn pictures_are_collected_in_order_beside_those_that_are_there() {
    let sandbox = Sandbox::new();
    sandbox.write("log", [tek_plot(), sixel_flag(), tek_plot()].concat());
    sandbox.output(
        "mkdir night; echo mine > night/picture-0007.png; tekwrap --save-pictures night cat log",
    );
    assert_eq!(sandbox.output("ls -A night | tr -d 'a-z.\\n'"), "-0007-0008-0009-0010");
    assert_eq!(sandbox.text("night/picture-0007.png"), "mine\n");
    let picture =
        |number: u8| Image::from_png(&sandbox.read(&format!("night/picture-{number:04}.png")));
    find_flag(&picture(9), 1).unwrap();
    for number in [8, 10] {
        find_zigzag(&picture(number).ink(is_dark), 6).unwrap();
    }
}

#[test]
fn an_instruments_page_is_saved_when_it_falls_silent_and_completed_if_it_goes_on() {
    let mut line = Line::tcp("--save-pictures night");
    line.say(tek::rectangle((100, 100), (900, 900)));
    line.host.sandbox.wait_for_file("night/picture-0001.png");
    let first = line.host.sandbox.read("night/picture-0001.png");
    line.say(tek::rectangle((200, 200), (700, 700)));
    let sandbox = &line.host.sandbox;
    eventually(|| ensure(sandbox.read("night/picture-0001.png") != first, "it is as it was"));
    assert_eq!(sandbox.output("ls night"), "picture-0001.png\n");
}

#[test]
fn a_folder_that_cannot_be_written_gives_one_notice_and_the_terminal_goes_on() {
    let sandbox = Sandbox::new();
    sandbox.write("log", tek_plot().repeat(3)).write("file", "");
    let outcome =
        sandbox.run("tekwrap --save-pictures night sh -c 'rmdir night; cat log; echo done'");
    assert_eq!((outcome.status, outcome.stderr.matches("cannot save").count()), (0, 1));
    assert!(outcome.stdout.contains("done"));
    let outcome = sandbox.run("tekwrap --save-pictures file/night echo done");
    assert!(outcome.status != 0 && outcome.stderr.contains("cannot save pictures in file/night"));
}

#[test]

fn the_viewer_opens_a_picture_on_the_desktop_if_there_is_one() {
    for (desktop, notice) in
        [("DISPLAY=:99", "Opening it"), ("SSH_CONNECTION=far", "There is no desktop")]
    {
        let mut host = Host::new(Profile::KITTY);
        host.sandbox
            .write("flag", sixel_flag())
            .write("xdg-open", "#!/bin/sh\ncp \"$1\" part; mv part opened");
        host.sandbox.output("chmod +x xdg-open; cp xdg-open open");
        host.start(&format!(
            "env {desktop} PATH=$PWD:$PATH tekwrap sh -c 'cat flag; echo ready; read key'"
        ));
        host.wait_for("ready")
            .send(MENU_KEY)
            .send("v")
            .wait_for("q close")
            .send("d")
            .wait_for(notice);
        if notice == "Opening it" {
            host.sandbox.wait_for_file("opened");
            find_flag(&Image::from_png(&host.sandbox.read("opened")), 1).unwrap();
        }
    }
}
