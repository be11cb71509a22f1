//! ReGIS and soft fonts, against hardware, their producers and real programs.

use crate::support::host::{Host, WAIT_FOR_KEY};
use crate::support::image::{Image, Rect, distance, is_light};
use crate::support::profile::Profile;
use crate::support::sandbox::Sandbox;
use crate::support::{corpus, ensure};

const PAGE: Rect = Rect { left: 0, top: 0, right: 800, bottom: 480 };
const PLOT: &str = "\x1bP1pS(I0,E)W(I(W))P[100,100]V[+600][,+300]P[300,200]T(S2)'Volts'\x1b\\";

fn render(options: &str, name: &str) -> Image {
    let sandbox = Sandbox::new();
    sandbox.write("in", std::fs::read(corpus(name)).unwrap());
    sandbox.output(&format!("tekwrap render {options} in -o out.png"));
    Image::from_png(&sandbox.read("out.png"))
}

fn on_vt340(name: &str) -> Image {
    render("--emulate vt340 --size 800x480", &format!("regis/{name}.regis"))
}

fn reference(name: &str) -> Image {
    Image::from_png(&std::fs::read(corpus(name)).unwrap())
}

#[test]
#[ignore = "needs the corpus"]
fn a_vt340s_captures_agree_but_for_round_circles_and_the_shapes_of_letters() {
    let flag = Rect { left: 50, top: 100, right: 170, bottom: 220 };
    let mask = reference("regis/vt340/bitplane.mask.png");
    let captures = [
        ("checkerboard", PAGE, 0),
        ("raf", PAGE, 450),
        ("grid", PAGE, 700),
        ("interco", Rect { bottom: 400, ..PAGE }, 250),
        ("decdwl", flag, 100),
        ("bitplane", PAGE, 1500),
    ];
    for (name, area, most) in captures {
        let (ours, real) = (
            on_vt340(&format!("vt340/{name}")),
            reference(&format!("regis/vt340/{name}.vt340.png")),
        );
        let compared =
            area.points().filter(|&point| name != "bitplane" || is_light(mask.at(point)));
        let differing =
            compared.filter(|&point| distance(ours.at(point), real.at(point)) > 8).count();
        assert!(differing <= most, "{name} differs in {differing} pixels");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn plots_lie_within_a_pixel_of_their_producers_own_pictures() {
    let square = Rect { left: 144, right: 624, ..PAGE };
    let plotutils = ["graph", "fill", "pic", "hershey", "lorenz", "lotka"]
        .map(|name| (format!("plotutils-{name}"), square));
    for (name, area) in
        plotutils.into_iter().chain([("pgplot".to_owned(), Rect { top: 20, right: 768, ..PAGE })])
    {
        let pictures = [
            on_vt340(&format!("producers/{name}")).crop(area),
            reference(&format!("regis/producers/{name}.own.png")),
        ];
        let [ours, own] =
            pictures.map(|picture| picture.ink(|pixel| distance(pixel, picture.at((0, 0))) > 40));
        let strays = ours.far_from(&own, 1).count() + own.far_from(&ours, 1).count();
        // ReGIS has other dashes than plotutils's own.
        let most = if name.ends_with("graph") || name.ends_with("pic") { 50 } else { 1 };
        assert!(1000 * strays <= most * own.count(), "{name}: {strays} of {} pixels", own.count());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_screen_has_every_soft_font_pixel_for_pixel() {
    let fonts = [
        ("invaders-vt220", 8, 10),
        ("invaders-vt320", 15, 12),
        ("invaders-vt382", 12, 30),
        ("rex-vt420", 10, 16),
        ("nibbler-vt320", 15, 12),
        ("nibbler-vt340", 10, 20),
        ("dectech-vt340", 10, 20),
        ("cmatrix-vt320", 15, 12),
        ("gif320", 15, 12),
    ];
    for (name, width, height) in fonts {
        let (ours, sheet) = (
            render("--screen --theme dark --cells 80x24", &format!("softfont/{name}.vt")),
            reference(&format!("softfont/{name}.png")),
        );
        let place =
            |(x, y)| (x / width * (ours.width / 80) + x % width, y * (ours.height / 24) / height);
        assert!(
            sheet
                .area()
                .points()
                .all(|point| is_light(sheet.at(point)) == is_light(ours.at(place(point)))),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_page_of_apl_reads_as_its_characters() {
    let (sandbox, read) = (Sandbox::new(), |kind| {
        std::fs::read_to_string(corpus(&format!("softfont/apl-4015.{kind}"))).unwrap()
    });
    sandbox.write("in", read("tek")).output("tekwrap render --cells 80x30 in -o out.txt");
    assert!(
        sandbox.text("out.txt").split_whitespace().eq(read("txt").split_whitespace()),
        "{}",
        sandbox.text("out.txt")
    );
}

#[test]
#[ignore = "needs plotutils"]
fn plotutils_leaves_its_plot_above_what_follows() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.require("graph");
    assert_eq!(host.wrap("echo 0 0 1 1 2 4 | graph -T regis; echo after").finish(), 0);
    let (page, after) = (
        host.display.pixels().ink(is_light).bounds().unwrap(),
        host.display.line_of("after").unwrap(),
    );
    assert!(page.height() > 300 && page.bottom <= 20 * after, "{page:?}, line {after}");
}

#[test]
fn a_label_is_text_in_braille_and_in_vector_files() {
    let display = Host::new(Profile::TEXT_ONLY).after("", PLOT);
    assert!(display.has_braille() && display.line_of("Volts").is_some(), "{}", display.text());
    let sandbox = Sandbox::new();
    sandbox.write("in", PLOT).output("tekwrap render in -o out.svg");
    let svg = sandbox.text("out.svg");
    assert!(svg.contains("Volts") && svg.contains("<path") && !svg.contains("<image"), "{svg}");
}

#[test]
fn arrows_steer_graphics_input_by_pixels() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", format!("{PLOT}\x1bPpP[400,240]R(P(I))"));
    host.wrap_raw("", "cat plot; dd bs=1 count=11 of=report 2>/dev/null; printf '\\033\\\\'");
    host.wait_for("x  400 y 240").send("\x1b[A\x1b[1;2Cq");
    assert_eq!(host.finish(), 0);
    assert_eq!(host.sandbox.text("report"), "q[410,239]\r");
}

#[test]
fn soft_glyphs_join_on_every_host_with_pixels_and_change_when_reloaded() {
    let font = |band: &str| {
        format!("\x1bP0;1;1;15;0;2;12;0{{ @{}\x1b\\", band.replace('~', &"~".repeat(15)))
    };
    for profile in [Profile::KITTY, Profile::XTERM_SIXEL] {
        let mut host = Host::new(profile);
        host.sandbox
            .write("first", font("~/~") + "\x1b( @!!!\r\n!!!\x1b(B\r\n")
            .write("second", font("/~"));
        host.wrap_raw("", &format!("cat first; {WAIT_FOR_KEY}; cat second; {WAIT_FOR_KEY}"));
        for pixels in [30 * 40, 30 * 20] {
            host.wait_until(|display| {
                let count = display.pixels().ink(is_light).count();
                ensure(count == pixels, format!("{count} pixels"))
            });
            host.send(" ");
        }
        assert_eq!(host.finish(), 0);
    }
}
