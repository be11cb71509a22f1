//! ReGIS among the text, its reports and its limits.

use super::*;
use crate::picture::regis_page::point_at;

const PLOT: &str = "\x1bP1pS(E)P[10,10]V[99,99]\x1b\\";

fn replies(config: Config, commands: &str) -> String {
    let mut terminal = Terminal::new(Size::STANDARD, config);
    String::from_utf8(replies_to(&mut terminal, format!("\x1bP1p{commands}").as_bytes())).unwrap()
}

#[test]
fn a_programs_clearing_and_homing_leave_its_plot_above_the_prompt() {
    for (before, after) in
        [("", ""), ("\x1b[2J", "\x1b[H"), ("\x1b[24;1H\x1b[2J", "\x1b[24;1H\x1b[2J\x1b[24;1H")]
    {
        assert_eq!(layout(&terminal(&format!("{before}{PLOT}{after}$"))), "P0/$", "{after:?}");
    }
    assert_eq!(layout(&terminal(&format!("{PLOT}$ clear\r\n\x1b[H\x1b[2J$"))), "$");
}

#[test]
fn state_outlives_a_prompt_unless_the_next_program_clears_the_screen() {
    let first = "\x1bP1pS(A[0,479][799,0])@:AP[0,0]V[]@;\x1b\\\x1b[?2004h$ ";
    let dot_after = |between: &str| elements(&terminal(&format!("{first}{between}\x1bP1p@A")));
    let dot = |y| [Element::Line(point_at(0.0, y), point_at(0.0, y))];
    assert_eq!(dot_after(""), dot(479.0));
    assert_eq!(dot_after("\x1b[2J"), dot(0.0));
}

#[test]
fn reports_leave_out_stored_text_and_enter_unless_those_are_allowed() {
    let questions = "@:Als@;L(A'rm')P[1,2]R(P)R(M(A))R(L)V(E)R(E)";
    let wrapped = Config { wraps_command: true, ..Config::default() };
    assert_eq!(replies(wrapped.clone(), questions), "[1,2]@=A@;A''\"8,69\"");
    let trusting = Config { regis_tells_text: true, emulation: Emulation::Vt340, ..wrapped };
    assert_eq!(replies(trusting, questions), "[1,2]\r@=Als@;\rA'rm'\r\"8,69\"\r");
}

#[test]
fn graphics_input_holds_the_stream_and_answers_in_the_programs_coordinates() {
    let mut terminal = terminal("");
    let mut stream = &b"\x1bP1pS(A[0,959][1599,0])P[200,100]R(P(I))V[]"[..];
    terminal.feed(&mut stream);
    assert_eq!((stream, terminal.crosshair_coordinates()), (&b"V[]"[..], Some((201, 101))));
    terminal.move_crosshair(point_at(10.0, 0.0));
    terminal.answer_regis_input(b"k");
    assert_eq!(
        (terminal.take_replies(), terminal.holds_stream()),
        (b"k[21,959]\r".to_vec(), false)
    );
}

#[test]
fn macrographs_that_multiply_are_stopped() {
    let letters = "ABCDEFGHIJKLMNOP";
    let calls = letters.chars().zip(letters[1..].chars());
    let definitions: String =
        calls.map(|(name, next)| format!("@:{name}{}@;", format!("@{next}").repeat(50))).collect();
    for work in ["V0", "C[+400]", "S(E)", "S0", "R(P)", "S(T9999)", "@A"] {
        let terminal = terminal(&format!("\x1bP1p{definitions}@:P{work}@;@A\x1b\\ok"));
        assert_eq!(terminal.exceeded_limits(), [Limit::Regis], "{work}");
        assert!(layout(&terminal).ends_with("ok"));
    }
}

#[test]
fn junk_that_starts_a_string_leaves_no_picture() {
    let terminal =
        terminal(&format!("\x01\x1bPpV[9,9]{}", "\x01\x02\x03\x04\x06\x10\x11\x12V0".repeat(9)));
    assert!(!terminal.is_in_regis() && terminal.pictures.latest().is_none());
}

#[test]
fn on_a_vt340_text_and_drawing_erase_each_other() {
    let after = |stream: &str| {
        let mut terminal = Terminal::new(
            Size::STANDARD,
            Config { emulation: Emulation::Vt340, ..Config::default() },
        );
        terminal.feed_unattended(stream.as_bytes());
        (
            layout(&terminal).contains("text"),
            pixel(&terminal, 50, 50).over(Rgb::BLACK) != Rgb::BLACK,
        )
    };
    assert_eq!(after(&format!("text{PLOT}")), (false, true));
    assert_eq!(after(&format!("{PLOT}text")), (true, true));
    assert_eq!(after(&format!("{PLOT}\x1b[2Jtext")), (true, false));
    assert_eq!(after(&format!("{PLOT}\x1b[3H\x1b#6")), (false, false));
}

#[test]
fn a_program_that_goes_from_its_plot_to_a_menu_gets_a_clean_screen() {
    let stream = format!("\x1b[2J{PLOT}\x1b[24;1HPress Enter\r\n\x1b[2J\x1b[1;1HMENU");
    assert_eq!(layout(&terminal(&stream)), "MENU");
}
