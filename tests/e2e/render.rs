//! `tekwrap render`.

use crate::support::image::{BLACK, Image, Rect, WHITE, is_dark, is_light};
use crate::support::samples::{
    FLAG_SIZE, ZIGZAG_BOX, find_flag, find_zigzag, sixel_flag, tek_plot,
};
use crate::support::sandbox::Sandbox;

fn render(stream: &str, options: &str, output: &str) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.write("in", stream).output(&format!("tekwrap render in -o {output} {options}"));
    sandbox.read(output)
}

fn png(stream: &str, options: &str) -> Image {
    Image::from_png(&render(stream, options, "out.png"))
}

fn txt(stream: &str, options: &str) -> String {
    String::from_utf8(render(stream, options, "out.txt")).unwrap()
}

#[test]
fn a_tek_page_is_black_on_white_with_a_pixel_for_each_address() {
    let image = png(&tek_plot(), "");
    assert_eq!((image.size(), image.at((0, 0))), ((1024, 780), WHITE));
    let ink = image.ink(is_dark);
    let plot = find_zigzag(&ink, 2).unwrap();
    assert!(plot.is_near(ZIGZAG_BOX, 2), "{plot:?}");
    // Five characters, 14 addresses apart, standing on y = 740.
    let label = ink.within(Rect { bottom: 60, ..image.area() }).bounds().unwrap();
    assert!(label.is_near(Rect { left: 700, top: 26, right: 768, bottom: 40 }, 4), "{label:?}");
}

#[test]
fn the_last_character_of_a_full_line_is_whole() {
    for (size, columns) in [('8', 74), ('9', 81), (':', 121), (';', 133)] {
        let [first, last] = [0, columns - 1].map(|spaces| {
            let page = format!("\x1b\x0c\x1b{size}{}H", " ".repeat(spaces));
            png(&page, "--size 4096x3120").ink(is_dark).bounds().unwrap()
        });
        let width = |letter: Rect| letter.right - letter.left;
        assert!(last.left > 4000 && width(last).abs_diff(width(first)) <= 2, "{first:?} {last:?}");
    }
}

#[test]
fn lines_are_antialiased() {
    let greys = png(&tek_plot(), "").ink(|[red, ..]| (64..192).contains(&red));
    assert!(greys.count() > 500);
}

#[test]
fn size_and_theme_apply_to_a_tek_page() {
    let image = png(&tek_plot(), "--size 512x390 --theme dark");
    assert_eq!((image.size(), image.at((0, 0))), ((512, 390), BLACK));
    let plot = find_zigzag(&image.ink(is_light), 2).unwrap();
    assert!(plot.is_near(Rect { left: 50, top: 40, right: 450, bottom: 340 }, 2), "{plot:?}");
}

#[test]
fn the_last_page_that_is_not_blank_wins_over_an_image() {
    let image = png(&format!("{}\x1b\x0c\x1b\x03{}", tek_plot(), sixel_flag()), "");
    find_zigzag(&image.ink(is_dark), 2).unwrap();
}

#[test]
fn a_sixel_image_has_its_own_size_and_colours() {
    let image = png(&format!("text\n{}\nmore", sixel_flag()), "");
    assert_eq!(image.size(), FLAG_SIZE);
    find_flag(&image, 0).unwrap();
}

/// gnuplot's `sixeltek` and transparent `sixelgd` draw their first curve with register 0.
#[test]
fn drawing_with_register_zero_does_not_give_the_background_that_colour() {
    let image = png("\x1bPq\"1;1;20;12#0;2;100;0;0#0!10~\x1b\\", "");
    assert_eq!(image.find([255, 0, 0]), Some(Rect { left: 0, top: 0, right: 10, bottom: 6 }));
}

#[test]
fn text_alone_is_drawn_in_cells_of_10_by_20() {
    let image = png("\x1b[3;5HH\x1b[10;21H\x1b[48;2;255;255;190m  ", "");
    assert_eq!(image.size(), (800, 480));
    let letter = image.ink(is_dark).bounds().unwrap();
    assert!(letter.is_near(Rect { left: 41, top: 43, right: 49, bottom: 57 }, 3), "{letter:?}");
    let block = Rect { left: 200, top: 180, right: 220, bottom: 200 };
    assert_eq!(image.find([255, 255, 190]), Some(block));
}

#[test]
fn txt_is_the_screen_with_blanks_trimmed_and_wide_characters_once() {
    let text = txt("\x1b[1mone\x1b[m   \n漢字|\x1b[4;3Hfour", "");
    assert_eq!(text.trim_end_matches('\n'), "one\n漢字|\n\n  four");
}

#[test]
fn cells_sets_the_size_of_the_screen() {
    assert_eq!(txt("abcdefghij", "--cells 4x2"), "efgh\nij\n");
}

#[test]
fn a_line_feed_keeps_its_column_in_the_capture_of_a_full_screen_program() {
    assert_eq!(txt("\x1b[Ha\r\nb\nc", "--cells 4x3"), "a\nb\n c\n");
}

#[test]
fn a_dash_reads_standard_input() {
    let sandbox = Sandbox::new();
    sandbox.write("in", sixel_flag()).output("cat in | tekwrap render - -o out.PNG");
    find_flag(&Image::from_png(&sandbox.read("out.PNG")), 0).unwrap();
}

#[test]
fn each_mistake_has_its_message_and_writes_nothing() {
    let mistakes = [
        (
            "gone -o out.png",
            1,
            "tekwrap: cannot read gone: No such file or directory; check the path\n",
        ),
        (". -o out.png", 1, "tekwrap: cannot read .: Is a directory; name a file\n"),
        ("empty -o out.png", 1, "tekwrap: empty is empty\n"),
        ("- -o out.png", 1, "tekwrap: standard input is empty\n"),
        ("in -o no/out.png", 1, "tekwrap: cannot write no/out.png: its folder does not exist"),
        ("huge -o out.png", 1, "tekwrap: huge: a Sixel image exceeds the limit of 8192x8192"),
        ("in -o out.png --record out.cast", 2, "--record is for a command, serial or connect"),
        ("in -o out.doc", 2, "tekwrap: cannot tell what to write to out.doc: end its name in"),
        ("in", 2, "--output <OUT>"),
        ("in -o out.png --size 0x5", 2, "two numbers from 1 to 8192, such as 1024x780"),
        ("in -o out.txt --cells 80", 2, "two numbers from 1 to 1000, such as 80x24"),
    ];
    let sandbox = Sandbox::new();
    sandbox
        .write("in", tek_plot())
        .write("empty", "")
        .write("huge", "\x1bPq\"1;1;9000;9000~\x1b\\");
    for (arguments, status, message) in mistakes {
        let outcome = sandbox.run(&format!("tekwrap render {arguments}"));
        assert!(outcome.status == status && outcome.stderr.contains(message), "{outcome:?}");
        assert_eq!(sandbox.output("ls"), "empty\nhuge\nin\n", "after {arguments}");
    }
}

#[test]
fn an_exceeded_limit_is_named_and_the_rest_is_written() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("in", "\x1bPq!9000~\x1b\\").run("tekwrap render in -o out.png");
    assert_eq!(outcome.status, 1);
    assert!(outcome.stderr.contains("in: a Sixel image exceeds the limit of 8192x8192 pixels"));
    assert_eq!(Image::from_png(&sandbox.read("out.png")).width, 8192);
}

#[test]
fn the_input_is_never_written_over_by_any_of_its_names() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", tek_plot()).output("ln -s in.txt soft.txt && ln in.txt hard.txt");
    for arguments in
        ["in.txt -o ./in.txt", "in.txt -o soft.txt", "in.txt -o hard.txt", "- -o in.txt <in.txt"]
    {
        let outcome = sandbox.run(&format!("tekwrap render {arguments}"));
        assert!(outcome.status == 1 && outcome.stderr.contains("is the input"), "{outcome:?}");
        assert_eq!(sandbox.text("in.txt"), tek_plot());
    }
}

#[test]
fn a_failure_leaves_an_earlier_output_as_it_was() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.write("out.txt", "earlier").run("tekwrap render gone -o out.txt").status, 1);
    assert_eq!(sandbox.text("out.txt"), "earlier");
}
