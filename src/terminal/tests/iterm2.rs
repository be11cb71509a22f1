//! iTerm2's inline images.

use super::kitty::{GREEN, RED, base64, colors, cursor, png};
use super::*;

/// 40 by 20 red pixels.
fn image(keys: &str) -> String {
    format!("\x1b]1337;File=inline=1{keys}:{}\x07", base64(png(RED, 40, 20)))
}

/// How far the red reaches along the top and the left edge.
fn shown_size(terminal: &Terminal) -> (usize, usize) {
    let is_red = |x, y| colors(terminal, [(x, y)]) == [Some(RED)];
    ((0..200).take_while(|&x| is_red(x, 0)).count(), (0..160).take_while(|&y| is_red(0, y)).count())
}

#[test]
fn every_form_of_size() {
    for (keys, size) in [
        ("", (40, 20)),
        (";width=auto;height=auto", (40, 20)),
        (";width=8", (80, 40)),
        (";height=3", (120, 60)),
        (";width=30px", (30, 15)),
        (";width=50%", (100, 50)),
        (";height=25%", (80, 40)),
        (";width=2;height=4", (20, 10)),
        (";width=2;height=4;preserveAspectRatio=0", (20, 80)),
        (";width=1000px", (200, 100)),
    ] {
        assert_eq!(shown_size(&terminal(&image(keys))), size, "{keys}");
    }
}

#[test]
fn the_cursor_ends_right_of_the_last_row_unless_it_is_to_stay() {
    assert_eq!(cursor(&terminal(&image(";width=8"))), (2, 9));
    assert_eq!(cursor(&terminal(&image(";width=8;doNotMoveCursor=1"))), (1, 1));
}

#[test]
fn parts_are_joined_before_they_are_decoded() {
    let data = base64(png(GREEN, 5, 5));
    let parts: String = data
        .as_bytes()
        .chunks(7)
        .map(|part| format!("\x1b]1337;FilePart={}\r\n\x1b\\", part.escape_ascii()))
        .collect();
    let terminal =
        terminal(&format!("\x1b]1337;MultipartFile=inline=1\x07{parts}\x1b]1337;FileEnd\x07"));
    assert_eq!(colors(&terminal, [(4, 4), (5, 4)]), [Some(GREEN), None]);
}

#[test]
fn the_image_belongs_to_its_cells() {
    assert_eq!(colors(&terminal(&(image("") + "\rx")), [(5, 5), (15, 5)]), [None, Some(RED)]);
}

#[test]
fn the_size_of_a_cell_is_reported() {
    let replies = replies_to(&mut terminal(""), b"\x1b]1337;ReportCellSize\x07");
    assert_eq!(replies, b"\x1b]1337;ReportCellSize=20.0;10.0;1.0\x1b\\");
}

#[test]
fn what_cannot_be_shown_is_discarded_with_its_reason() {
    let file = png(RED, 40, 20);
    for (keys, data, refusal) in [
        ("name=YQ==", base64(&file), Refusal::Download),
        ("inline=1", base64("%PDF-1.4 and so on"), Refusal::ImageFormat),
        ("inline=1", base64(&file[..50]), Refusal::DamagedImage),
        ("inline=1", "*?*?".into(), Refusal::DamagedImage),
    ] {
        let terminal = terminal(&format!("\x1b]1337;File={keys}:{data}\x07ok"));
        assert_eq!((layout(&terminal).as_str(), terminal.refusals()), ("ok", &[refusal][..]));
    }
}

#[test]
fn a_file_may_be_longer_than_any_other_string() {
    let data = base64([png(RED, 40, 20), vec![0; 3 << 20]].concat());
    assert_eq!(shown_size(&terminal(&format!("\x1b]1337;File=inline=1:{data}\x07"))), (40, 20));
}
