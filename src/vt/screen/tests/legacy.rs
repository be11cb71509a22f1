//! The VT52 and the Heath-19.

use super::*;

fn heath(text: &str) -> String {
    shown(&model(Model::H19, text))
}

#[test]
fn vt52_mode_has_its_own_sequences_and_a_way_back() {
    check("\x1b[?2l\x1bY\"#a\x1bA\x1bFf\x1bG\x1b<\x1b[Hb", "b|/    °/   a");
    check("\x1b[?2l\x1bY!!\x1bY~\"x", "/  x|");
    assert_eq!(answer("\x1b[?2l\x1bZ"), "␛/Z");
}

#[test]
fn a_real_vt52_neither_wraps_nor_knows_ansi() {
    assert_eq!(shown(&model(Model::Vt52, "\x1b<\x1b[abcdefgh")), "abcde|h");
}

#[test]
fn the_heath_edits_lines_and_characters() {
    assert_eq!(heath("abc\x1bH\x1bN\x1b@xy\x1bOz"), "xyz|c");
    assert_eq!(heath("a\r\nb\x1bH\x1bL"), "|/a/b");
    assert_eq!(heath("ab\x1bj\r\ncd\x1bk\x1bl\x1bFa"), "  ─|/cd");
    assert_eq!(heath("\x1b^\x1b_\x1brLok"), "ok|");
}

#[test]
fn the_heath_wraps_at_once_unless_told_to_discard() {
    assert_eq!(heath("abcdef"), "abcdef/|");
    assert_eq!(heath("\x1bwabcdefg"), "abcde|g");
}

#[test]
fn the_heath_reports_in_its_own_way_in_both_modes() {
    assert_eq!(
        replies(model(Model::H19, "\x1bY!#\x1bZ\x1bn\x1b<\x1b[6n\x1b[?2h\x1bn")),
        "␛/K␛Y!#␛[2;4R␛Y!#"
    );
}

#[test]
fn the_25th_line_is_reached_by_address_once_enabled() {
    for text in ["a\x1bx1\x1bj\x1bY$ low\x1bkb", "a\x1b<\x1b[>1h\x1b[5;1Hlow\x1b[1;2Hb"] {
        let screen = model(Model::H19, text);
        assert_eq!(
            (shown(&screen), screen.status_line().unwrap().text(screen.symbols())),
            ("ab|".to_owned(), "low".to_owned())
        );
    }
    assert_eq!(heath("\x1bY$ x"), "x|");
    assert!(model(Model::H19, "\x1bx1\x1by1").status_line().is_none());
}
