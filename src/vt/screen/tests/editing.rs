//! The VT102's and VT220's everyday operations.

use super::*;

#[test]
fn the_last_column_wraps_only_when_another_character_comes() {
    check("abcdef", "abcde|f");
    check("abcdefg", "abcdef/g|");
    check("abcdef\r\ng", "abcdef/g|");
    check("abcdef\x08x", "abcdx|f");
    check("\x1b[?7labcdefgh", "abcde|h");
}

#[test]
fn a_wide_character_wraps_whole_and_is_overwritten_whole() {
    check("abcde漢", "abcde/漢|");
    check("漢字\x1b[2Gx", " x|字");
    check("漢字\x1b[3Gx", "漢x|");
    check("ab漢字\x1b[G\x1b[@", "| ab漢");
}

#[test]
fn combining_marks_join_the_character_before() {
    check("e\u{301}x", "e\u{301}x|");
    check("abcde\u{301}f\u{302}", "abcde\u{301}|f\u{302}");
    check("漢\u{301}x", "漢\u{301}x|");
}

#[test]
fn clusters_that_scrolled_away_are_forgotten_and_those_on_screen_are_not() {
    let mut screen = screen("e\u{301}\r\n");
    for base in ('\u{4e00}'..'\u{9fff}').chain('\u{ac00}'..'\u{d7a3}') {
        feed(&mut screen, &format!("\r{base}\u{301}\u{302}"));
    }
    assert_eq!(shown(&screen), "e\u{301}/\u{d7a2}\u{301}\u{302}|");
}

#[test]
fn characters_are_inserted_deleted_and_erased() {
    check("abcdef\x1b[3G\x1b[2@", "ab|  cd");
    check("abcdef\x1b[3G\x1b[2P", "ab|ef");
    check("abcdef\x1b[3G\x1b[2X", "ab|  ef");
    check("abcdef\x1b[3G\x1b[4hXY", "abXY|cd");
    check("ab\x1b[3b", "abbbb|");
}

#[test]
fn erasing_includes_the_cursors_cell() {
    check(&format!("{ABCD}\x1b[2;2H\x1b[J"), "aaa/b|");
    check(&format!("{ABCD}\x1b[2;2H\x1b[1J"), "/ | b/ccc/ddd");
    check(&format!("{ABCD}\x1b[2;2H\x1b[2K"), "aaa/ |/ccc/ddd");
}

#[test]
fn selective_erase_spares_protected_characters() {
    check("a\x1b[1\"qb\x1b[mc\x1b[\"qd\x1b[?2K", " bc |");
    check("a\x1b[1\"qb\x1b[2K", "  |");
}

#[test]
fn lines_move_only_between_the_margins() {
    check(&format!("{ABCD}\x1b[2;3r\x1b[3H\n"), "aaa/ccc/|/ddd");
    check(&format!("{ABCD}\x1b[2;3r\x1b[2H\x1bM"), "aaa/|/bbb/ddd");
    check(&format!("{ABCD}\x1b[1;3r\x1b[2;3H\x1b[L"), "aaa/|/bbb/ddd");
    check(&format!("{ABCD}\x1b[1;3r\x1b[9M"), "|///ddd");
    check(&format!("{ABCD}\x1b[?69h\x1b[2;3s\x1b[S"), "|abb/bcc/cdd/d");
}

#[test]
fn origin_mode_counts_from_the_margins_and_stays_inside() {
    check("\x1b[2;3r\x1b[?6hx\x1b[9;2Hy", "/x/ y|");
    assert_eq!(answer("\x1b[2;3r\x1b[?6h\x1b[2;4H\x1b[6n"), "␛[2;4R");
}

#[test]
fn only_lines_that_leave_the_top_of_the_main_screen_depart() {
    assert_eq!(departed(&screen(&format!("{ABCD}\n\n"))), ["aaa", "bbb"]);
    assert_eq!(departed(&screen(&format!("{ABCD}\x1b[1;2r\n\n"))), ["aaa"]);
    assert_eq!(departed(&screen("\x1b[2J\x1b[3J")), ["<cleared>", "<history erased>"]);
    for other in ["\x1b[2;4r\x1b[4H\n", "\x1b[H\x1b[M", "\x1b[?1049h\n\n\x1b[2J"] {
        assert_eq!(departed(&screen(&format!("{ABCD}{other}"))), [""; 0]);
    }
}

#[test]
fn the_alternate_screen_leaves_the_main_one_as_it_was() {
    check("ab\x1b[?1049h\x1b[3Hxyz", "//xyz|");
    check("ab\x1b[?1049h\x1b[3Hxyz\x1b7\x1b[?1049l", "ab|");
}

#[test]
fn tabs_stop_at_their_stops_and_at_the_edge() {
    check("\tx", "     |x");
    check("\x1b[3G\x1bH\r\tx\x1b[Zy", "  y|");
}

#[test]
fn line_drawing_comes_from_the_designated_set() {
    check("\x1b(0lqk\x1b(Bq", "┌─┐q|");
    check("\x1b)0x\x0ex\x0fx\x1b*0\x1bNxx", "x│x│x|");
}

#[test]
fn colours_come_in_every_form() {
    let color = |sgr: &str| screen(&format!("\x1b[{sgr}m")).cursor.style.foreground;
    assert_eq!(color("31"), Color::indexed(1));
    assert_eq!(color("92"), Color::indexed(10));
    assert_eq!(color("38;5;200"), Color::indexed(200));
    for direct in ["38;2;1;2;3", "38:2:1:2:3", "38:2::1:2:3", "48;5;31;38;2;1;2;3;1"] {
        assert_eq!(color(direct), Color::direct(Rgb(1, 2, 3)));
    }
    assert_eq!(color("31;38;5;999"), Color::indexed(1));
    assert_eq!(color("31;38;5"), Color::indexed(1));
}

#[test]
fn a_colon_selects_an_underline_style_and_a_semicolon_does_not() {
    let attributes = |sgr: &str| screen(&format!("\x1b[{sgr}m")).cursor.style.attributes;
    assert_eq!(attributes("4:3").underline(), Underline::Curly);
    assert_eq!(attributes("4;3").underline(), Underline::Single);
    assert!(attributes("4;3").contains(Attributes::ITALIC));
    assert_eq!(screen("\x1b[>4;2m").cursor.style, Style::PLAIN);
}

#[test]
fn erased_cells_take_the_background_colour_and_nothing_else() {
    let cell = screen("\x1b[1;7;31;44m\x1b[K").shown.grid[Row(0)].cell(Col(5));
    assert_eq!(cell, Cell::erased(Color::indexed(4)));
}

#[test]
fn questions_are_answered_in_order() {
    assert_eq!(
        answer("ab\x1b[5n\x1b[6n\x1b[18t\x1b[14t\x1b[16t"),
        "␛[0n␛[1;3R␛[8;4;6t␛[4;80;60t␛[6;20;10t"
    );
    assert_eq!(
        answer("\x1b[?2004h\x1b[?2004$p\x1b[4$p\x1b[?777$p"),
        "␛[?2004;1$y␛[4;2$y␛[?777;0$y"
    );
    assert!(answer("\x1b[c").split(';').any(|feature| feature == "4"));
}

#[test]
fn the_title_is_passed_on_without_controls_and_cannot_be_read_back() {
    let mut screen = screen("\x1b]2;a\x7fb\x07\x1b[21t");
    assert_eq!(
        screen.take_outputs(),
        [Output::Effect(Effect::Title(TitleKind::Window, "ab".to_owned()))]
    );
}

#[test]
fn resizing_rewraps_and_the_cursor_follows_its_text() {
    let mut screen = screen("abcd漢字ef\r\ngh");
    screen.resize(Size::new(5, 4), Overflow::HostKeeps);
    assert_eq!(shown(&screen), "abcd/漢字e/f/gh|");
    screen.resize(Size::new(12, 4), Overflow::HostKeeps);
    assert_eq!(shown(&screen), "abcd漢字ef/gh|");
}

#[test]
fn resizing_on_the_alternate_screen_keeps_the_main_screens_cursor_with_its_text() {
    let mut screen = screen("abcdefgh\x1b[?1049h\x1b[H");
    screen.resize(Size::new(10, 3), Overflow::HostKeeps);
    feed(&mut screen, "\x1b[?1049l");
    assert_eq!(shown(&screen), "abcdefgh|");
}

#[test]
fn a_prompt_keeps_its_rows_where_the_host_leaves_it_so() {
    use crate::vt::PromptOnResize::*;
    let narrowed = |prompt_on_resize, prompt: &str| {
        let mut screen = screen(&format!("wxyz\r\n{prompt}$ abc"));
        screen.set_host_traits(HostTraits { prompt_on_resize, ..HostTraits::default() });
        screen.resize(Size::new(3, 6), Overflow::HostKeeps);
        shown(&screen)
    };
    let (marked, edited) = ("\x1b]133;A\x07", "\x1b[?2004h");
    let (rewrapped, kept) = ("wxy/z/$ a/bc|", "wxy/z/$ |a");
    assert_eq!(narrowed(Rewrapped, marked), rewrapped);
    assert_eq!(narrowed(RewrappedAboveCursor, ""), kept);
    assert_eq!(narrowed(WipedIfMarked, marked), kept);
    assert_eq!(narrowed(WipedIfMarked, edited), rewrapped);
    assert_eq!(narrowed(WipedIfMarked, "\x1b]133;A;redraw=0\x07"), rewrapped);
    assert_eq!(narrowed(WipedIfMarked, &format!("{marked}\x1b]133;C\x07")), rewrapped);
    assert_eq!(narrowed(Kept, edited), kept);
    assert_eq!(narrowed(Kept, ""), rewrapped);
}
