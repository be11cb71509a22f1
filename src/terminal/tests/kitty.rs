//! The Kitty graphics protocol. Replies and cursor positions are those of kitty 0.41.

use std::time::Duration;

use super::*;
use crate::export::{Effort, encode_png};
use crate::picture::Bitmap;
use crate::vt::{Col, Position, Row};

pub const RED: Rgb = Rgb(255, 0, 0);
pub const GREEN: Rgb = Rgb(0, 255, 0);
const BLUE: Rgb = Rgb(0, 0, 255);

pub fn base64(data: impl AsRef<[u8]>) -> String {
    base64_simd::STANDARD.encode_to_string(data)
}

pub fn png(color: Rgb, width: usize, height: usize) -> Vec<u8> {
    encode_png(&Bitmap::filled(PixelSize::new(width, height), Pixel::opaque(color)), Effort::Quick)
}

pub fn colors<const N: usize>(
    terminal: &Terminal,
    points: [(usize, usize); N],
) -> [Option<Rgb>; N] {
    points.map(|(x, y)| pixel(terminal, x, y).color())
}

/// The row and the column, from 1.
pub fn cursor(terminal: &Terminal) -> (usize, usize) {
    let Position { row: Row(row), col: Col(col) } = terminal.screen.cursor();
    (row + 1, col + 1)
}

fn command(body: &str) -> String {
    format!("\x1b_G{body}\x1b\\")
}

/// A command with so many pixels of one colour.
fn block(keys: &str, color: Rgb, width: usize, height: usize) -> String {
    command(&format!(
        "{keys},f=24,s={width},v={height};{}",
        base64(color.channels().repeat(width * height))
    ))
}

/// The replies without their framing, joined by spaces.
fn answers(stream: &str) -> String {
    let replies = replies_to(&mut terminal(""), stream.as_bytes());
    String::from_utf8(replies)
        .unwrap()
        .replace("\x1b_G", "")
        .replace("\x1b\\", " ")
        .trim_end()
        .into()
}

fn placeholders(color: &str, cells: &str) -> String {
    let marks = [('0', "\u{305}"), ('1', "\u{30d}"), ('2', "\u{30e}"), ('P', "\u{10eeee}")];
    let cells =
        marks.iter().fold(cells.to_owned(), |cells, (name, mark)| cells.replace(*name, mark));
    format!("\x1b[{color}m{cells}\x1b[m")
}

#[test]
fn every_format_gives_the_same_pixels() {
    let zlib = |data: &[u8]| base64(miniz_oxide::deflate::compress_to_vec_zlib(data, 6));
    let (rgb, rgba, png) = ([255, 0, 0].repeat(6), [255, 0, 0, 255].repeat(6), png(RED, 3, 2));
    for (keys, data) in [
        ("f=24,s=3,v=2", base64(&rgb)),
        ("s=3,v=2", base64(&rgba)),
        ("f=24,s=3,v=2,o=z", zlib(&rgb)),
        ("f=100", base64(&png)),
        ("f=100,o=z", zlib(&png)),
    ] {
        let terminal = terminal(&command(&format!("a=T,{keys};{data}")));
        assert_eq!(colors(&terminal, [(2, 1), (3, 1), (2, 2)]), [Some(RED), None, None], "{keys}");
    }
}

#[test]
fn chunks_may_be_padded_empty_or_parted_by_other_sequences() {
    let chunks = ["a=T,i=1,f=24,s=2,v=1,m=1", "m=1;/w==", "a=T,m=1;AAAA/w\0\0==", "m=1;AA", "m=0"]
        .map(command);
    let (unfinished, whole) = (chunks[..4].join("\x1b[m"), chunks.join("\x1b[m"));
    assert_eq!((layout(&terminal(&unfinished)).as_str(), answers(&unfinished).as_str()), ("", ""));
    assert_eq!(colors(&terminal(&whole), [(0, 0), (1, 0)]), [Some(RED), Some(GREEN)]);
    assert_eq!(answers(&whole), "i=1;OK");
}

#[test]
fn replies_are_kittys() {
    let stored = block("i=1,q=1", RED, 1, 1);
    for (stream, expected) in [
        (block("a=q,i=31", RED, 1, 1), "i=31;OK"),
        (block("a=q", RED, 1, 1), ""),
        (block("a=T,i=2,p=3", RED, 1, 1), "i=2,p=3;OK"),
        (block("I=7", RED, 1, 1), "i=1,I=7;OK"),
        (block("i=1,I=7", RED, 1, 1), "i=1,I=7;EINVAL:invalid keys"),
        (block("a=q,i=1", RED, 1, 1) + &command("a=p,i=1"), "i=1;OK i=1;ENOENT:no such image"),
        (command("a=p,i=9,q=1"), "i=9;ENOENT:no such image"),
        (command("a=p,i=9,q=2"), ""),
        (command("i=1,f=24,s=2,v=1;AAAA"), "i=1;ENODATA:too little data"),
        (command("a=q,i=1,f=24,s=1,v=1;AAAAAA=="), "i=1;OK"),
        (command("i=1,f=100;AAAA"), "i=1;EBADPNG:invalid PNG"),
        (stored.clone() + &command("a=a,i=1,s=3") + &command("a=d,d=I,i=1"), ""),
        (stored.clone() + &block("a=f,i=1", RED, 1, 1), "i=1,r=2;OK"),
        (block("a=q,i=1", RED, 1, 1) + "\x1b[5n", "i=1;OK \x1b[0n"),
    ] {
        assert_eq!(answers(&stream), expected, "{stream:?}");
    }
}

#[test]
fn files_are_refused_with_one_reply_and_never_asked_for() {
    for medium in ['f', 't', 's'] {
        let mut terminal =
            Terminal::new(Size::STANDARD, Config { wraps_command: true, ..Config::default() });
        terminal.feed(
            &mut command(&format!("a=T,i=1,f=100,t={medium};{}", base64("/etc/passwd"))).as_bytes(),
        );
        let reply = Event::Reply(b"\x1b_Gi=1;EBADF:not allowed\x1b\\".to_vec());
        assert_eq!(terminal.take_events(), [Event::Refused(Refusal::ImageFile), reply]);
    }
}

#[test]
fn the_setting_allows_files_to_a_command_but_not_to_a_line() {
    for wraps_command in [true, false] {
        let config = Config { wraps_command, reads_image_files: true, ..Config::default() };
        let mut terminal = Terminal::new(Size::STANDARD, config);
        terminal.feed(&mut command(&format!("a=T,f=100,t=f;{}", base64("/a.png"))).as_bytes());
        let asks = matches!(&terminal.take_events()[..], [Event::FileWanted(request)] if request.name == b"/a.png");
        assert_eq!(asks, wraps_command);
    }
}

#[test]
fn the_other_emulations_and_the_setting_ignore_the_protocol() {
    let off = Config {
        setup: crate::vt::Setup { refuses_images: true, ..Default::default() },
        ..Config::default()
    };
    for config in [off, Config { emulation: Emulation::Vt340, ..Config::default() }] {
        let mut terminal = Terminal::new(Size::STANDARD, config);
        let replies =
            replies_to(&mut terminal, (block("a=T,i=1", RED, 1, 1) + "x\x1b[>q").as_bytes());
        assert_eq!(layout(&terminal), "x");
        assert!(!String::from_utf8_lossy(&replies).contains(['G', '-']), "{replies:?}");
    }
}

#[test]
fn the_cursor_ends_right_of_the_last_row() {
    for (before, keys, expected) in [
        ("", "a=T", (3, 4)),
        ("", "a=T,C=1", (1, 1)),
        ("", "a=T,i=1,U=1", (1, 1)),
        ("", "a=T,X=6,Y=16", (4, 5)),
        ("", "a=T,c=5,r=2", (2, 6)),
        ("", "a=T,c=5", (5, 6)),
        ("\x1b[1;18H", "a=T", (4, 1)),
        ("\x1b[8H", "a=T", (8, 4)),
    ] {
        assert_eq!(
            cursor(&terminal(&(before.to_owned() + &block(keys, RED, 25, 45)))),
            expected,
            "{keys}"
        );
    }
}

#[test]
fn a_part_can_be_shown_offset_and_stretched() {
    let pair = command("i=1,f=24,s=2,v=1;/wAAAP8A");
    let shown = |keys| terminal(&(pair.clone() + &command(&format!("a=p,i=1,{keys}"))));
    assert_eq!(colors(&shown("x=1,X=4,Y=5"), [(4, 5), (3, 5), (5, 5)]), [Some(GREEN), None, None]);
    assert_eq!(
        colors(&shown("c=4,r=2"), [(19, 39), (20, 0), (40, 0)]),
        [Some(RED), Some(GREEN), None]
    );
    assert_eq!(colors(&shown("c=4294967295,r=4294967295,C=1"), [(199, 159)]), [Some(RED)]);
}

#[test]
fn a_placement_outlives_text_and_scrolls_with_it_until_the_screen_is_erased() {
    let placed = format!("\n{}", block("a=T", RED, 20, 20));
    let terminal_after = |more: &str| terminal(&(placed.clone() + more));
    assert_eq!(layout(&terminal_after("\rx\x1b[K\x1b[X")), "/#x");
    assert_eq!(colors(&terminal_after("\rx\x1b[K\x1b[S"), [(0, 0), (19, 19)]), [Some(RED); 2]);
    for eraser in ["\x1b[2J", "\x1bc", "\x1b[?1049h"] {
        assert_eq!(layout(&terminal_after(eraser)), "", "{eraser:?}");
    }
}

#[test]
fn margins_and_inserted_lines_never_tear_a_placement() {
    let after = |row, more: &str| {
        layout(&terminal(&format!("\x1b[{row}H{}{more}", block("a=T,C=1", RED, 10, 40))))
    };
    assert_eq!(after(3, "\x1b[1;4r\x1b[S"), "/#/#");
    assert_eq!(after(4, "\x1b[1;4r\x1b[S"), "///#/#");
    assert_eq!(after(1, "\x1b[2;4r\x1b[T"), "#/#");
    assert_eq!(after(1, "\x1b[2H\x1b[2L\x1b[M"), "#/#");
}

#[test]
fn a_centred_image_moves_into_a_narrower_window() {
    let mut terminal = terminal(&format!("\x1b[9G{}\r\n", block("a=T", RED, 40, 40)));
    terminal.resize(Size::new(10, 8), Screen::STANDARD_CELL, Overflow::Scrolls);
    assert_eq!(colors(&terminal, [(59, 0), (60, 0), (99, 39)]), [None, Some(RED), Some(RED)]);
}

#[test]
fn a_greater_z_lies_on_top_and_among_equals_the_later() {
    let pile = |zs: [i32; 2]| {
        let stream: String = zs
            .iter()
            .zip([RED, GREEN])
            .map(|(z, color)| block(&format!("a=T,C=1,z={z}"), color, 2, 2))
            .collect();
        colors(&terminal(&stream), [(0, 0)])[0]
    };
    assert_eq!([[1, 0], [-1, -2], [0, 0], [-1, 0]].map(pile), [RED, RED, GREEN, GREEN].map(Some));
}

#[test]
fn text_and_backgrounds_lie_on_an_image_as_its_z_says() {
    let look = |z: i32| {
        let terminal = terminal(&format!(
            "\x1b[38;2;0;255;0m█\x1b[48;2;0;0;255m \x1b[m\r{}",
            block(&format!("a=T,z={z}"), RED, 30, 20)
        ));
        let screen = crate::export::draw_screen(&Scene::of(&terminal), Theme::DARK);
        [5, 15, 25].map(|x| screen.get(x, 10).color().unwrap())
    };
    assert_eq!([0, -1, i32::MIN].map(look), [[RED; 3], [GREEN, RED, RED], [GREEN, BLUE, RED]]);
}

#[test]
fn each_kind_of_delete_takes_what_it_names() {
    let scene = [("1;1", "i=1,p=1"), ("2;3", "i=2,z=5"), ("3;5", "I=9")]
        .map(|(at, keys)| format!("\x1b[{at}H{}", block(&format!("a=T,C=1,{keys}"), RED, 10, 20)))
        .concat();
    for (keys, left) in [
        ("", [false; 3]),
        ("d=i,i=1", [false, true, true]),
        ("d=i,i=1,p=2", [true; 3]),
        ("d=n,I=9", [true, true, false]),
        ("d=r,x=1,y=2", [false, false, true]),
        ("d=c", [true, true, false]),
        ("d=p,x=3,y=2", [true, false, true]),
        ("d=q,x=3,y=2,z=4", [true; 3]),
        ("d=q,x=3,y=2,z=5", [true, false, true]),
        ("d=x,x=5", [true, true, false]),
        ("d=y,y=1", [false, true, true]),
        ("d=z,z=0", [false, true, false]),
    ] {
        let terminal = terminal(&(scene.clone() + &command(&format!("a=d,{keys}"))));
        assert_eq!(
            colors(&terminal, [(0, 0), (20, 20), (40, 40)]).map(|color| color.is_some()),
            left,
            "{keys}"
        );
    }
}

#[test]
fn a_capital_delete_and_erasing_the_screen_free_the_image_too() {
    let again = |between: &str| {
        answers(&format!("{}{between}{}", block("a=T,i=1,q=1", RED, 1, 1), command("a=p,i=1")))
    };
    assert_eq!(again(&command("a=d,d=a")), "i=1;OK");
    for between in [&command("a=d,d=A"), &command("a=d,d=I,i=1"), "\x1b[2J"] {
        assert_eq!(again(between), "i=1;ENOENT:no such image");
    }
}

#[test]
fn an_id_or_a_placement_id_that_comes_again_replaces_the_old() {
    let first = block("a=T,i=1,p=1", RED, 10, 20) + "\r\n";
    assert_eq!(layout(&terminal(&(first.clone() + &command("a=p,i=1,p=1")))), "/#");
    assert_eq!(layout(&terminal(&(first.clone() + &command("a=p,i=1,p=2")))), "#/#");
    assert_eq!(layout(&terminal(&(first + &block("i=1", RED, 1, 1)))), "");
}

#[test]
fn placeholders_show_their_cells_whichever_comes_first() {
    let image = command("a=T,U=1,i=1,c=2,r=1,f=24,s=2,v=2;/wAAAP8A/wAAAP8A");
    for (color, cells) in [("31", "P01P00"), ("38;5;1", "P01P00"), ("38:2::0:0:1", "P01P00")] {
        let cells = placeholders(color, cells);
        for stream in [image.clone() + &cells, cells.clone() + &image] {
            assert_eq!(
                colors(&terminal(&stream), [(5, 5), (15, 5)]),
                [Some(GREEN), Some(RED)],
                "{stream:?}"
            );
        }
    }
    assert_eq!(
        colors(&terminal(&(image + &placeholders("31", "P0P"))), [(5, 5), (15, 5)]),
        [Some(RED), Some(GREEN)]
    );
}

#[test]
fn placeholders_are_blanks_that_text_replaces_and_their_image_outlives_erasing() {
    let (image, cell) = (block("a=T,U=1,i=1", RED, 10, 20), placeholders("31", "P00"));
    assert_eq!(layout(&terminal(&format!("{cell}x"))), " x");
    assert_eq!(layout(&terminal(&format!("{image}{cell}\rx"))), "x");
    assert_eq!(layout(&terminal(&format!("{image}\x1b[2J\x1bc{}{cell}", command("a=d,d=A")))), "#");
    let again = terminal(&format!("{image}{cell}{}", block("a=T,U=1,i=1", GREEN, 10, 20)));
    assert_eq!(colors(&again, [(5, 5)]), [Some(GREEN)]);
}

#[test]
fn an_animation_runs_by_its_gaps_and_can_be_stopped_and_steered() {
    let frames = [
        block("a=T,i=1,C=1", RED, 2, 1),
        block("a=f,i=1,c=1,x=1,z=100", GREEN, 1, 1),
        block("a=f,i=1,z=100", BLUE, 2, 1),
        command("a=a,i=1,r=1,z=50,s=3"),
    ];
    let mut terminal = terminal(&frames.concat());
    let mut after = |stream: &str, milliseconds| {
        terminal.feed_unattended(stream.as_bytes());
        terminal.animate(Duration::from_millis(milliseconds), |_| None);
        colors(&terminal, [(0, 0), (1, 0)]).map(Option::unwrap)
    };
    assert_eq!(
        [49, 1, 100, 100].map(|wait| after("", wait)),
        [[RED; 2], [RED, GREEN], [BLUE; 2], [RED; 2]]
    );
    assert_eq!(after(&command("a=a,i=1,s=1,c=3"), 500), [BLUE; 2]);
    assert_eq!(after(&command("a=c,i=1,r=2,c=3,X=1,w=1,h=1"), 0), [GREEN, BLUE]);
    assert_eq!(after(&command("a=d,d=f,i=1,r=3"), 0), [RED, GREEN]);
}

#[test]
fn a_video_keeps_one_slice_a_line_and_little_memory() {
    let mut terminal = terminal("");
    let frame = block("a=T,C=1", RED, 200, 160);
    (0..500).for_each(|_| terminal.feed_unattended(frame.as_bytes()));
    assert!(terminal.screen.lines().all(|line| line.all_slices().len() == 1));
    assert!(terminal.pictures.memory_used() < Store::MAX_PASSING_BYTES * 3 / 2);
    assert_eq!(terminal.pictures.forgotten(), 0);
}

#[test]
fn each_limit_is_named_and_the_terminal_goes_on() {
    let mut huge_png = png(RED, 1, 9000);
    huge_png.truncate(100);
    let bomb = base64(miniz_oxide::deflate::compress_to_vec_zlib(&vec![0; 65 << 20], 1));
    for (stream, limit) in [
        (command("a=T,s=100000,v=100000;AAAA"), Limit::ImageSize),
        (command(&format!("a=T,f=100;{}", base64(huge_png))), Limit::ImageSize),
        (command(&format!("a=T,f=100,o=z;{bomb}")), Limit::ImageData),
        (command(&format!("f=100,m=1;{}", "A".repeat(1 << 20))).repeat(90), Limit::ImageData),
        ((1..5000).map(|id| block(&format!("i={id}"), RED, 1, 1)).collect(), Limit::StoredImages),
        (block("i=1", RED, 1, 1) + &command("a=p,i=1,C=1").repeat(300), Limit::Placements),
        (block("i=1", RED, 1, 1) + &block("a=f,i=1", RED, 1, 1).repeat(4100), Limit::Frames),
    ] {
        let terminal = terminal(&(stream + "ok"));
        assert_eq!(terminal.exceeded_limits(), [limit]);
        assert!(layout(&terminal).ends_with("ok"), "{limit}");
    }
}

#[test]
fn an_upload_that_was_cut_off_does_not_spoil_what_follows() {
    for cut in
        ["\x1b_Ga=T,f=24,s=9,v=9,m=1;AAAA\x1b\\\x1b[?2004h", "\x1b_Ga=T,f=24,s=9,v=9;AAAA\x1b[m"]
    {
        let terminal = terminal(&format!("{cut}{}", command("a=T,f=24,s=1,v=1;/wAA")));
        assert_eq!(colors(&terminal, [(0, 0)]), [Some(RED)], "{cut:?}");
    }
    let mut terminal = terminal("\x1b_Ga=T,f=24,s=9,v=9;AAAA");
    terminal.key_typed(b"ok", Some(Pause::Long));
    terminal.feed_unattended(b"ok");
    assert_eq!(layout(&terminal), "ok");
}

#[test]
fn an_image_ends_tek_mode() {
    let terminal = terminal(&format!("\x1b\x0c{LINE}\x1f{}", block("a=T", RED, 10, 20)));
    assert_eq!(layout(&terminal), "P0/#");
    assert_eq!(elements(&super::terminal(&format!("{LINE}\x1b_,l0T"))).len(), 2);
}
