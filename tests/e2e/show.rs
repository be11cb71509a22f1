//! `tekwrap show`.

use crate::support::host::Host;
use crate::support::image::{Image, is_dark, is_light};
use crate::support::profile::Profile;
use crate::support::samples::{LABEL, find_flag, find_zigzag, flag, sixel_flag, tek_plot};
use crate::support::sandbox::Sandbox;
use crate::support::tek;

fn has_braille(text: &str) -> bool {
    text.contains(|character| ('\u{2801}'..='\u{28ff}').contains(&character))
}

fn shown(profile: Profile, file: impl AsRef<[u8]>, line: &str) -> Host {
    let mut host = Host::new(profile);
    host.sandbox.write("in", file);
    assert_eq!(host.start(line).finish(), 0, "{}", host.display.text());
    host
}

/// The pictures that were sent in iTerm2's protocol.
fn iterm2_images(host: &Host) -> Vec<Image> {
    let decode = |sequence: &str| {
        let data = sequence.split_once(':').unwrap().1.split('\x07').next().unwrap();
        Image::from_png(&base64_simd::STANDARD.decode_to_vec(data).unwrap())
    };
    String::from_utf8_lossy(host.display.raw())
        .split("\x1b]1337;File=")
        .skip(1)
        .map(decode)
        .collect()
}

#[test]
fn a_piped_plot_is_drawn_with_the_terminals_graphics() {
    for (profile, graphics) in [(Profile::KITTY, "kitty"), (Profile::XTERM_SIXEL, "sixel")] {
        let host =
            shown(profile, tek_plot(), &format!("cat in | tekwrap show - --graphics {graphics}"));
        find_zigzag(&host.display.pixels().ink(is_light), 2).unwrap();
        assert_eq!(host.display.changed_modes(), []);
    }
}

#[test]
fn every_page_is_shown_in_braille_without_a_terminal() {
    let page =
        |name| tek::page(&(tek::rectangle((0, 0), (900, 600)) + &tek::label((300, 300), name)));
    let text = Sandbox::new()
        .write("in", ["one", "two", "six"].map(page).concat())
        .output("tekwrap show in");
    let places = ["one", "two", "six"].map(|name| text.find(name).expect(&text));
    assert!(places.is_sorted() && has_braille(&text) && !text.contains('\x1b'), "{text}");
}

#[test]
fn tek_needs_no_entry_sequence() {
    let stream =
        format!("\x1b;{}", tek::label((300, 300), LABEL) + &tek::rectangle((0, 0), (900, 600)));
    let text = Sandbox::new().write("in", stream).output("tekwrap show in");
    assert!(text.contains(LABEL) && has_braille(&text), "{text}");
}

#[test]
fn a_photograph_is_braille_too_without_a_terminal() {
    let text = Sandbox::new().write("in", sixel_flag()).output("tekwrap show in");
    assert!(has_braille(&text) && !text.contains('▀'), "{text}");
}

#[test]
fn sixel_png_and_tiff_are_known_by_content() {
    let sandbox = Sandbox::new();
    sandbox.write("in", sixel_flag()).output("tekwrap render in -o out.tif");
    for file in [sixel_flag().into_bytes(), flag().to_png(), sandbox.read("out.tif")] {
        let host = shown(Profile::KITTY, file, "tekwrap show in --graphics kitty");
        find_flag(&host.display.pixels(), 0).unwrap();
    }
}

#[test]
fn a_large_dump_shrinks_to_the_screen() {
    let line = "tekwrap render in -o big.png --theme dark && tekwrap show big.png --graphics kitty";
    let host = shown(Profile::KITTY, tek_plot(), line);
    find_zigzag(&host.display.pixels().ink(is_light), 2).unwrap();
}

#[test]
fn iterm2_gets_an_image_for_each_picture() {
    let line = "TERM_PROGRAM=iTerm.app tekwrap show in --graphics iterm2";
    let images = iterm2_images(&shown(Profile::TEXT_ONLY, tek_plot() + &sixel_flag(), line));
    assert_eq!(images.len(), 2);
    find_zigzag(&images[0].ink(is_dark), 2).unwrap();
    find_flag(&images[1], 0).unwrap();
}

#[test]
fn half_blocks_have_the_images_colours() {
    let line = "COLORTERM=truecolor tekwrap show in --graphics blocks";
    let host = shown(Profile::TEXT_ONLY, sixel_flag(), line);
    assert_eq!(host.display.lines().iter().filter(|line| **line == "▄".repeat(20)).count(), 6);
    assert!(host.display.received("2;255;0;255m"));
}

#[test]
fn bad_files_are_named_and_the_others_still_shown() {
    let sandbox = Sandbox::new();
    sandbox.write("empty", "").write("blank", tek::page("")).write("text", "words\n");
    let outcome = sandbox.write("plot", tek_plot()).run("tekwrap show empty gone blank text plot");
    let complaints = [
        "tekwrap: empty is empty",
        "tekwrap: cannot read gone: No such file or directory; check the path",
        "tekwrap: blank holds no picture",
        "tekwrap: text holds no picture",
    ];
    assert_eq!((outcome.status, outcome.stderr.lines().collect()), (1, complaints.to_vec()));
    assert!(outcome.stdout.starts_with("text:\nwords\nplot:\n") && outcome.stdout.contains(LABEL));
}

#[test]
fn a_file_name_is_never_a_control_sequence() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox.write("a\x1b]2;title\x07", tek_plot()).write("b\x1b]2;title\x07", "");
    assert_eq!(host.start("tekwrap show a* b*").finish(), 1);
    assert!(host.display.text().contains("a?]2;title?:") && !host.display.received("\x1b]2;"));
}

#[test]
#[ignore = "needs gnuplot-nox"]
fn gnuplot_can_be_piped_in() {
    for terminal in ["xterm", "tek40xx", "vttek", "tek410x"] {
        let script =
            format!("set term {terminal}; set title 'first'; plot x; set title 'next'; plot -x");
        let host = shown(Profile::TEXT_ONLY, script, "gnuplot in | tekwrap show -");
        let lines = ["first", "next"].map(|title| host.display.line_of(title));
        assert!(lines[0].is_some() && lines[0] < lines[1], "{terminal}: {}", host.display.text());
    }
}

#[test]
fn an_image_file_reaches_a_kitty_host_in_all_its_colours() {
    let color =
        |index: usize| Some([(index % 200) as u8, (index / 200) as u8, (index % 251) as u8]);
    let image = Image::from_pixels(200, (0..200 * 100).map(color));
    let host = shown(Profile::KITTY, image.to_png(), "tekwrap show in");
    let pixels = host.display.pixels();
    assert!(image.area().points().all(|point| pixels.at(point) == image.at(point)));
    assert_eq!(host.display.cursor(), (0, 5));
}
