//! What came with the VT220, VT320 and VT420.

use super::*;

fn from_bytes(model_name: Model, bytes: &[u8]) -> String {
    let mut screen = model(model_name, "");
    feed(&mut screen, bytes);
    shown(&screen)
}

#[test]
fn national_technical_and_supplemental_sets_can_be_shifted_in() {
    check("\x1b(K[~\x1b(%6]\x1b(>d\x1b(%5W", "ÄßÕδŒ|");
    check("\x1b.A\x1bni\x1b+0\x1boq\x0fq", "é─q|");
    check("\x1b( @ab", "ab|");
}

#[test]
fn high_bytes_come_from_the_right_half_where_they_cannot_be_utf8() {
    assert_eq!(from_bytes(Model::Vt320, b"\xe9\xd7a"), "\u{fffd}\u{fffd}a|");
    assert_eq!(from_bytes(Model::Vt320, b"\x1b-A\x1b~\xe9\xd7a"), "é×a|");
    assert_eq!(from_bytes(Model::Vt320, b"\x1b%@\xc3\xa9\x1b%G\xc3\xa9"), "Ã©é|");
    assert_eq!(from_bytes(Model::Vt420, b"\xe9\xd7a\xc3\xa9\x85\x9b2Cb"), "éŒaé/  b|");
}

#[test]
fn answers_use_eight_bit_controls_on_request() {
    assert_eq!(
        answer("\x1b G\x1b[5n\x1bP$q\"p\x1b\\\x1b F\x1b[5n"),
        "\u{9b}0n\u{90}1$r63;0\"p\u{9c}␛[0n"
    );
    assert_eq!(answer("\x1b[61\"p\x1b G\x1b[5n"), "␛[0n");
}

#[test]
fn each_model_has_its_own_identity() {
    let identity = |name| replies(model(name, "\x1b[c\x1b[>c"));
    assert_eq!(identity(Model::Vt100), "␛[?1;2c␛[>0;10;0c");
    assert_eq!(identity(Model::Vt102), "␛[?6c␛[>0;10;0c");
    assert_eq!(identity(Model::Vt220), "␛[?62;1;2;4;6;7;8;9;22c␛[>1;10;0c");
    assert_eq!(identity(Model::Vt420), "␛[?64;1;2;4;6;7;8;9;15;17;21;22;28;29c␛[>41;10;0c");
    assert_eq!(answer("\x1b[c"), "␛[?63;1;3;4;6;7;9;15;22;28c");
}

#[test]
fn no_answer_is_itself_a_question() {
    let questions = "\x1b[c\x1b[>c\x1b[=c\x1b[>q\x1b[5n\x1b[6n\x1b[?6n\x1b[?15n\x1b[?25n\x1b[?26n\x1b[?56n\x1b[x\x1b[1x\x1b[?7$p\x1b[11t\x1b[18t\x1b[?4m\x1b[1$w";
    let (answers, mut echoed) = (answer(questions).replace('␛', "\x1b"), screen(""));
    feed(&mut echoed, &answers);
    assert_eq!(replies(echoed), "");
}

#[test]
fn a_lower_conformance_level_takes_later_features_away() {
    let has_side_margins =
        |text: &str| model(Model::Vt420, &format!("{text}\x1b[?69h")).is_set(Mode::SideMargins);
    assert_eq!([has_side_margins(""), has_side_margins("\x1b[63;1\"p")], [true, false]);
    assert_eq!(answer("\x1b[62;1\"p\x1b[4$p"), "");
}

#[test]
fn the_answerback_is_empty_unless_the_user_gives_one() {
    assert_eq!(answer("\x05"), "");
    let mut screen =
        Screen::new(Size::STANDARD, Setup { answerback: "lab 3".to_owned(), ..Setup::default() });
    feed(&mut screen, "\x05");
    assert_eq!(replies(screen), "lab 3");
}

#[test]
fn column_mode_needs_mode_40_and_ends_with_it() {
    assert_eq!(screen("x\x1b[?3h").size(), Size::new(6, 4));
    assert_eq!(shown(&screen("x\x1b[?40h\x1b[?3h")), "|");
    assert_eq!(model(Model::Vt320, "\x1b[?3h\x1b[9*|").size(), Size::new(132, 9));
    assert_eq!(screen("\x1b[?40h\x1b[?3l\x1b[?40l").size(), Size::new(6, 4));
}

#[test]
fn a_line_of_double_width_holds_half_as_much() {
    check("abcdef\x1b#6", "ab|c");
    check("\x1b#3abcd", "abc/d|");
}

#[test]
fn rectangles_are_filled_copied_and_erased() {
    check("\x1b[88;2;2;3;4$x", "|/ XXX/ XXX");
    check(&format!("{ABCD}\x1b[1;1;2;2;1;3;5;1$v"), "aaa/bbb/ccc aa/ddd| bb");
    check(&format!("{ABCD}\x1b[2;2;3;2$z"), "aaa/b b/c c/ddd|");
    check("a\x1b[1\"qb\x1b[${", " b|");
    check(&format!("{ABCD}\x1b[3;3;2;2$z"), "aaa/bbb/ccc/ddd|");
}

#[test]
fn attributes_change_in_a_stream_or_in_a_rectangle() {
    let bold = |text: &str| {
        let screen = screen(text);
        let mark =
            |cell: Cell| if cell.style.attributes.contains(Attributes::BOLD) { 'B' } else { '.' };
        screen
            .lines()
            .take(2)
            .flat_map(|line| (0..6).map(move |col| mark(line.cell(Col(col)))))
            .collect::<String>()
    };
    assert_eq!(bold("\x1b[1;3;2;4;1$r"), "..BBBBBBBB..");
    assert_eq!(bold("\x1b[2*x\x1b[1;3;2;4;1$r\x1b[1;4;1;5;1$t"), "..B.B...BB..");
}

#[test]
fn columns_move_within_the_margins() {
    check("abcdef\x1b[2G\x1b['}", "a| bcde");
    check("abcdef\x1b[2G\x1b[2'~", "a|def");
    check("abcdef\x1b9", "bcdef|");
    check("abcdef\r\x1b6", "| abcde");
    check("abcdef\x1b[2 @", "cdef |");
}

#[test]
fn a_guarded_area_outlasts_erasing_unless_erm_is_set() {
    check("a\x1bVb\x1bWc\x1b[2J", " b |");
    check("a\x1bVb\x1bWc\x1b[6h\x1b[2K", "   |");
}

#[test]
fn the_checksum_of_an_area_leaves_out_the_blanks_that_end_its_lines() {
    assert_eq!(answer("A B\x1b[4m \x1b[7;0;1;1;2;9*y"), "␛P7!~FF2D␛\\");
}

#[test]
fn the_checksum_is_decs() {
    let sum = |text: &str| answer(&format!("{text}\x1b[7;0;1;1;1;1*y"));
    assert_eq!(
        [sum("A"), sum(""), sum("\x1b[1mA")],
        ["␛P7!~FFBF␛\\", "␛P7!~FFE0␛\\", "␛P7!~FF3F␛\\"]
    );
}

#[test]
fn settings_are_reported_as_the_sequences_that_set_them() {
    let setting = |text: &str, name: &str| answer(&format!("{text}\x1bP$q{name}\x1b\\"));
    assert_eq!(setting("\x1b[1;4;7;38;5;99;41m", "m"), "␛P1$r0;1;4;7;38:5:99;41m␛\\");
    assert_eq!(setting("\x1b[2;3r", "r"), "␛P1$r2;3r␛\\");
    assert_eq!(setting("", "rm -rf"), "␛P0$r␛\\");
}

#[test]
fn a_line_that_doubles_keeps_nothing_of_the_hosts() {
    let mut screen = screen("");
    screen.inherit(Position::default());
    feed(&mut screen, "a\x1b#6");
    assert_eq!(screen.lines().next().unwrap().cells().len(), 1);
}

#[test]
fn reported_states_can_be_restored() {
    let state = "\x1b[2;3r\x1b[?6h\x1b[4h\x1b[3g\x1b[3G\x1bH\x1b[1;7m\x1b[1\"q\x1b)0\x0e\x1b*%5";
    assert_eq!(
        answer(&format!("{state}\x1b[1$w\x1b[2$w")),
        "␛P1$u2;3;1;I;A;A;1;2;H;B0%5<␛\\␛P2$u3␛\\"
    );
    for (request, report, restore) in
        [("1$w", "1$u", "1$t"), ("2$w", "2$u", "2$t"), ("1$u", "1$s", "1$p")]
    {
        let saved = answer(&format!("{state}\x1b[{request}"));
        let restoring = saved.replace('␛', "\x1b").replace(report, restore);
        assert_ne!(answer(&format!("\x1b[{request}")), saved);
        assert_eq!(answer(&format!("{restoring}\x1b[{request}")), saved);
    }
}

#[test]
fn the_status_line_takes_a_row_and_has_its_own_cursor() {
    let mut screen = screen(&format!("{ABCD}\x1b[2$~\x1b[1$}}ab\n\x1b[9;5Hcde\x1b[$}}x"));
    assert_eq!(
        (shown(&screen).as_str(), departed(&screen)),
        ("bbb/ccc/dddx|", vec!["aaa".to_owned()])
    );
    assert_eq!(screen.status_line().unwrap().text(screen.symbols()), "ab  ce");
    feed(&mut screen, "\x1b[0$~");
    assert!(screen.status_line().is_none() && screen.size().rows == 4);
}

#[test]
fn printing_needs_a_printer() {
    let printed = |mut screen: Screen| {
        let text = |output| {
            if let Output::Print(PrintOrder::Data(data)) = output {
                String::from_utf8(data).unwrap()
            } else {
                "|".to_owned()
            }
        };
        screen.take_outputs().into_iter().map(text).collect::<String>()
    };
    assert_eq!(printed(screen("a\x1b[i")), "");
    assert_eq!(
        printed(model(Model::Vt220, "a\r\nb\x1b[?1i\x1b[?18h\x1b[i")),
        "b\n|a\nb\n\n\n\x0c|"
    );
    assert_eq!(printed(model(Model::Vt220, "\x1b[?5iabcdefg\nh\x1b[?4i\n")), "abcdef\ng\n|");
}

#[test]
fn leds_are_lit_and_put_out() {
    assert_eq!(screen("\x1b[1;3;4q\x1b[24q").leds(), [true, false, true, false]);
    assert_eq!(screen("\x1b[2q\x1b[q").leds(), [false; 4]);
}

#[test]
fn a_soft_font_is_swallowed() {
    check("a\x1bP1;1;2{ @???owYn||~ywo??/?IRJaVNn^NVbJRI\x1b\\b", "ab|");
}

#[test]
fn the_alternate_rom_is_kermits_on_a_vt102_and_ascii_on_later_models() {
    let text = "\x1b(1#\x1b)2\x0eq";
    assert_eq!(shown(&model(Model::Vt102, text)), "£─|");
    assert_eq!(shown(&model(Model::Vt420, text)), "#q|");
}

#[test]
fn interlace_mode_turns_on_no_mouse_reports() {
    assert!(!model(Model::Vt100, "\x1b[?9h").is_set(Mode::MousePress));
    assert!(screen("\x1b[?9h").is_set(Mode::MousePress));
}

#[test]
fn xterms_window_sizes_change_a_screen_that_may_be_resized() {
    for (text, cols, rows) in [
        ("\x1b[8;2;9t", 9, 2),
        ("\x1b[4;65;95t", 9, 3),
        ("\x1b[8;2;9t\x1b[8;;5t", 5, 2),
        ("\x1b[8;2;9t\x1b[8;0;0t", 6, 4),
        ("\x1b[4;1;1t", 1, 1),
        ("\x1b[8;1;65535t", 255, 1),
    ] {
        assert_eq!(model(Model::Vt320, text).size(), Size { cols, rows }, "{text:?}");
        assert_eq!(screen(&format!("\x1b[?40h{text}")).size(), Size { cols, rows }, "{text:?}");
        assert_eq!([screen(text).size(), model(Model::Dos, text).size()], [Size::new(6, 4); 2]);
    }
}

#[test]
fn the_parameter_report_has_the_lines_speed_and_framing() {
    use crate::vt::LineFormat;
    let report = |baud, data_bits, parity| {
        let setup = Setup { line: LineFormat { baud, data_bits, parity }, ..Setup::default() };
        let mut screen = Screen::new(Size::STANDARD, setup);
        feed(&mut screen, "\x1b[1x");
        replies(screen)
    };
    assert_eq!(answer("\x1b[x"), "␛[2;1;1;112;112;1;0x");
    assert_eq!(report(300, 7, 'M'), "␛[3;3;2;48;48;1;0x");
    assert_eq!(report(115_200, 8, 'O'), "␛[3;4;1;128;128;1;0x");
}

#[test]
fn each_page_keeps_its_text_and_shows_unless_it_is_uncoupled() {
    check("one\x1b[Utwo", "two|");
    check("one\x1b[Utwo\x1b[V", "|one");
    check("one\x1b[9 Psix\x1b[5 R", "one  |");
    check("one\x1b[?64l\x1b[Utwo", "one|");
    check("one\x1b[?64l\x1b[Utwo\x1b[?64h", "two|");
    check("one\x1b[1;1;1;2;1;2;2;3$v\x1b[2 Q", "   |/ on");
    assert_eq!(replies(model(Model::Vt420, "\x1b[3 P\x1b[?6n\x1b[\"v")), "␛[?1;1;3R␛[4;6;1;1;3\"w");
    assert_eq!(shown(&model(Model::Vt100, "one\x1b[U")), "one|");
}

#[test]
fn the_locator_reports_what_was_selected_and_leaves_its_filter_once() {
    use LocatorEvent::*;
    let reports = |orders: &str, events: &[((f32, f32), LocatorEvent)]| {
        let mut screen = screen(orders);
        events.iter().for_each(|&(at, event)| screen.move_locator(at, event));
        feed(&mut screen, "\x1b['|");
        replies(screen)
    };
    let click = [((2.5, 1.5), Pressed(0)), ((2.5, 1.5), Released)];
    assert_eq!(reports("", &click), "␛[0&w");
    assert_eq!(reports("\x1b[1'z", &click), "␛[1;0;2;3;1&w");
    assert_eq!(reports("\x1b[1'z\x1b[1;3'{", &click), "␛[2;4;2;3;1&w␛[3;0;2;3;1&w␛[1;0;2;3;1&w");
    assert_eq!(reports("\x1b[2;1'z\x1b[1;3'{", &click), "␛[2;4;31;26;1&w␛[0&w");
    let moves = [1.5, 3.5, 4.5].map(|across| ((across, 0.5), Moved));
    assert_eq!(reports("\x1b[1'z\x1b[1;1;2;2'w", &moves), "␛[10;0;1;4;1&w␛[1;0;1;5;1&w");
}

#[test]
fn a_large_character_reads_once_whether_or_not_each_part_is_named() {
    let rows = |row: &dyn Fn(u32) -> String| [3, 4, 5].map(row).join("\r\n") + "\x1b[0;0;0Vx";
    check(&rows(&|down| format!("\x1b[0;1;{down}VAA██")), "  ██/A ██/  ██x|");
    check(&rows(&|down| format!("\x1b[0;1;{down}VA\x1b[0;2;{down}VA")), "/A/  x|");
}
