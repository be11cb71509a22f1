//! The still formats of `render` and of the viewer, as other programs read them.

use crate::support::host::{Host, MENU_KEY};
use crate::support::image::{Image, Rect, WHITE, is_dark};
use crate::support::profile::Profile;
use crate::support::samples::{LABEL, find_flag, find_zigzag, sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;
use crate::support::{corpus, tek};

/// For each format, a command that turns `out.*` into `theirs.png`.
const READERS: [(&str, &str); 3] = [
    ("svg", "xmllint --noout out.svg && rsvg-convert out.svg -o theirs.png"),
    ("pdf", "pdftoppm -r 96 -png -singlefile out.pdf theirs"),
    ("tif", "tiffinfo -D out.tif && convert out.tif theirs.png"),
];
const AWKWARD_LABEL: &str = "a<b & (c) é αβ";

/// Fill patterns, dashes, each way of erasing, a label and Sixel.
fn everything() -> String {
    let mut drawing: String =
        (1..=12).map(|n| format!("\x1b/{};650;60;100;{n}z", 70 * n)).collect();
    for (style, y) in "abcd`".chars().zip((540..).step_by(15)) {
        drawing += &format!("\x1b{style}{}", tek::polyline([(20, y), (500, y), (900, y - 40)]));
    }
    let undone = tek::polyline([(600, 300), (900, 400)]);
    drawing += "\x1b/100;300;300;150;1y\x1b/1d\x1b/120;320;40;40;1y";
    drawing += &format!("\x1b/2d\x1b/300;250;200;120;1y{undone}{undone}");
    drawing += "\x1b/3d\x1b/200;380;60;100;4y\x1b/0d";
    let mistake = tek::label((600, 100), "mistake");
    drawing +=
        &format!("{}{mistake}\x1b/1d{mistake}\x1b/0d", tek::label((600, 200), AWKWARD_LABEL));
    tek::page(&(drawing + &tek::label((100, 200), "\x1bP9;1q#1;2;100;0;0#1!60~-!30~-!60N\x1b\\")))
}

fn read_with(sandbox: &Sandbox, reader: &str) -> Image {
    let outcome = sandbox.run(reader);
    assert!(outcome.status == 0 && outcome.stderr.is_empty(), "{reader}: {outcome:?}");
    Image::from_png(&sandbox.read("theirs.png"))
}

/// At most `percent` of the ink of either may be more than two pixels from the other's.
fn assert_readers_agree_with_png(stream: impl AsRef<[u8]>, percent: usize) {
    let sandbox = Sandbox::new();
    sandbox.write("in", stream).output("tekwrap render in -o ours.png");
    let ours = Image::from_png(&sandbox.read("ours.png"));
    for (extension, reader) in READERS {
        sandbox.output(&format!("tekwrap render in -o out.{extension}"));
        let theirs = read_with(&sandbox, reader);
        assert_eq!(theirs.size(), ours.size(), "{extension}");
        let (ours, theirs) = (ours.ink(is_dark), theirs.ink(is_dark));
        let strays = [ours.percent_far_from(&theirs, 2), theirs.percent_far_from(&ours, 2)];
        assert!(strays.iter().all(|&strays| strays <= percent), "{extension}: {strays:?}");
    }
}

#[test]
#[ignore = "needs libxml2-utils, librsvg2-bin, poppler-utils, libtiff-tools and imagemagick"]
fn every_format_looks_like_the_png() {
    assert_readers_agree_with_png(everything(), 0);
}

#[test]
#[ignore = "needs the corpus and the readers of every format"]
fn real_plots_look_like_their_png_in_every_format() {
    for name in [
        "generated/gnuplot_tek410x.tek",
        "generated/plotutils_kermit_colour.tek",
        "xterm/usmap.tek",
    ] {
        assert_readers_agree_with_png(std::fs::read(corpus("tek").join(name)).unwrap(), 2);
    }
}

#[test]
#[ignore = "needs libxml2-utils, librsvg2-bin, poppler-utils, libtiff-tools and imagemagick"]
fn erasures_and_sixel_have_their_places_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.write("in", everything()).write("flag", sixel_flag());
    sandbox.output("tekwrap render in -o ours.png");
    let red = Image::from_png(&sandbox.read("ours.png")).find([255, 0, 0]).unwrap();
    for (extension, reader) in READERS {
        sandbox.output(&format!("tekwrap render in -o out.{extension}"));
        let image = read_with(&sandbox, reader);
        let (erased, xored) = (image.at((140, 440)), image.at((350, 450)));
        assert_eq!((erased, xored), (WHITE, WHITE), "{extension}");
        let undone = Rect { left: 590, top: 370, right: 910, bottom: 490 };
        assert_eq!(image.ink(|pixel| pixel != WHITE).within(undone).count(), 0, "{extension}");
        assert!(image.find([255, 0, 0]).unwrap().is_near(red, 2), "{extension}");

        sandbox.output(&format!("tekwrap render flag -o out.{extension}"));
        find_flag(&read_with(&sandbox, reader), 1).unwrap();
    }
}

#[test]
fn svg_has_vectors_and_whole_labels_but_no_erased_text() {
    for options in ["", "--set tek.text=opaque"] {
        let sandbox = Sandbox::new();
        sandbox
            .write("in", everything())
            .output(&format!("tekwrap render in -o out.svg {options}"));
        let svg = sandbox.text("out.svg");
        assert!(svg.contains(">a&lt;b &amp; (c) é αβ</text>") && !svg.contains("mistake"), "{svg}");
        assert!(svg.contains("stroke-dasharray") && svg.contains("<pattern"));
        assert_eq!(svg.matches("<image").count(), 1);
    }
}

#[test]
#[ignore = "needs poppler-utils"]
fn a_pdf_has_every_page_and_text_that_can_be_found() {
    let sandbox = Sandbox::new();
    sandbox
        .write("in", tek_plot() + &everything())
        .output("tekwrap render in -o out.pdf --page all");
    let text = sandbox.output("pdftotext out.pdf -");
    assert_eq!(
        text.split_terminator('\x0c').map(str::trim).collect::<Vec<_>>(),
        [LABEL, AWKWARD_LABEL]
    );
    assert!(sandbox.output("pdffonts out.pdf").contains("yes no  yes"), "the font is embedded");
}

#[test]
#[ignore = "needs libtiff-tools"]
fn a_tiff_is_as_shallow_as_its_colours_allow() {
    let band = |n: usize| format!("#1;2;{};{};9#1~-", n % 100, n / 100);
    let shades = |count: usize| {
        (0..count).map(|n| format!("\x1bPq{}\x1b\\\x1b[1;{}H", band(n), n + 2)).collect::<String>()
    };
    let cases = [
        (tek_plot(), "", "Bits/Sample: 1", "min-is-black"),
        (tek_plot(), "--emulate kermit", "Bits/Sample: 4", "palette"),
        (everything(), "", "Bits/Sample: 4", "palette"),
        (shades(40), "--screen --cells 50x3", "Bits/Sample: 8", "palette"),
        (shades(300), "--screen --cells 310x3", "Bits/Sample: 8", "RGB color"),
    ];
    for (stream, options, depth, colors) in cases {
        let sandbox = Sandbox::new();
        sandbox.write("in", stream).output(&format!("tekwrap render in -o out.TIFF {options}"));
        let info = sandbox.output("tiffinfo -s out.TIFF");
        assert!([depth, colors, "Scheme: None"].iter().all(|fact| info.contains(fact)), "{info}");
        let strips = info.lines().find_map(|line| line.trim().strip_suffix(" Strips:"));
        assert!(strips.unwrap().parse::<usize>().unwrap() <= 25, "{info}");
    }
}

#[test]
fn pages_are_counted_in_order_whether_tek_or_sixel() {
    let sandbox = Sandbox::new();
    let tiny_images = "\x1bPq\"1;1#1!3~\x1b\\\x1bPq\"1;1#1!4~\x1b\\";
    sandbox.write("in", sixel_flag() + &tek_plot() + tiny_images);
    sandbox
        .output("tekwrap render in -o p.png --page all; tekwrap render in -o second.png --page 2");
    let page = |number: usize| Image::from_png(&sandbox.read(&format!("p-00{number}.png")));
    find_flag(&page(1), 0).unwrap();
    find_zigzag(&page(2).ink(is_dark), 2).unwrap();
    assert_eq!((page(3).width, page(4).width), (3, 4));
    assert_eq!(sandbox.read("second.png"), sandbox.read("p-002.png"));
}

#[test]
fn what_has_no_such_picture_is_named_and_writes_nothing() {
    let mistakes = [
        ("plot -o out.svg --page 2", 1, "plot has no page 2; its last is page 1"),
        ("text -o out.pdf --page all", 1, "text holds no picture"),
        ("blank -o out.png", 1, "blank holds no picture"),
        ("blank -o out.gif", 1, "blank holds no picture"),
        ("zipped -o out.png", 1, "zipped is compressed with gzip"),
        ("x-001.png -o x.png --page all", 1, "x-001.png is the input"),
        ("plot -o out.png --page 0", 2, "expected a number from 1, or all"),
        ("plot -o out.png --baud 300", 2, "--baud needs a .gif or --frames"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("plot", tek_plot()).write("x-001.png", tek_plot()).write("text", "words\n");
    let before =
        sandbox.write("blank", tek::page("")).write("zipped", b"\x1f\x8b\x08").output("ls");
    for (arguments, status, message) in mistakes {
        let outcome = sandbox.run(&format!("tekwrap render {arguments}"));
        assert!(outcome.status == status && outcome.stderr.contains(message), "{outcome:?}");
        assert_eq!(sandbox.output("ls"), before, "after {arguments}");
    }
}

#[test]
fn the_viewer_saves_in_the_format_that_it_shows() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox.write("plot", tek_plot());
    host.wrap("cat plot; echo ready; read line").wait_for("ready");
    host.send(MENU_KEY).send("v").wait_for("s save png");
    for (name, start) in
        [("tekwrap-001.svg", "<?xml"), ("tekwrap-001.pdf", "%PDF"), ("TEKPLT01.TIF", "II*")]
    {
        host.send("fs").wait_for(&format!("Saved {name}"));
        assert!(host.sandbox.text(name).starts_with(start), "{name}");
    }
}
