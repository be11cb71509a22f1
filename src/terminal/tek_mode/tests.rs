use crate::picture::{Bitmap, Element, Finish, Ink, Point, Rasterizer, Rgb, Theme};
use crate::terminal::tests::{LINE, elements, layout, terminal};
use crate::terminal::{Button, Config, Emulation, Marker, Pause, Terminal, Terminator, View};
use crate::vt::Size;

fn configured(config: Config, stream: &str) -> Terminal {
    let mut terminal = Terminal::new(Size::STANDARD, config);
    let mut input = stream.as_bytes();
    while !input.is_empty() {
        terminal.feed(&mut input);
    }
    terminal
}

fn emulating(emulation: Emulation, stream: &str) -> Terminal {
    configured(Config { emulation, ..Config::default() }, stream)
}

fn hybrid(stream: &str) -> Terminal {
    emulating(Emulation::Vt320, stream)
}

fn kermit(stream: &str) -> Terminal {
    emulating(Emulation::Kermit, stream)
}

fn replies(terminal: &mut Terminal) -> String {
    terminal.take_replies().escape_ascii().to_string()
}

/// The current page on Kermit's 640 by 480 dots.
fn dots(terminal: &Terminal) -> Bitmap {
    let page = terminal.pages().current();
    Rasterizer::new(
        page,
        Emulation::Kermit.file_viewport(page, None),
        Theme::KERMIT,
        Finish::Smooth,
    )
    .to_bitmap()
}

fn color(bitmap: &Bitmap, x: usize, y: usize) -> u32 {
    bitmap.get(x, y).over(Rgb::BLACK).hex()
}

fn ink_count(terminal: &Terminal) -> usize {
    dots(terminal).pixels().iter().filter(|pixel| pixel.color() != Some(Rgb::BLACK)).count()
}

#[test]
fn a_line_that_is_drawn_and_erased_leaves_a_blank_page() {
    assert!(ink_count(&hybrid(&format!("\x1b\x0c{LINE}"))) > 20);
    assert_eq!(ink_count(&hybrid(&format!("\x1b\x0c{LINE}\x1b/1d{LINE}"))), 0);
}

#[test]
fn two_character_sizes_share_a_page() {
    let terminal = hybrid("\x1b\x0c\x1b8Ag\x1b;Ag");
    assert_eq!(
        terminal
            .pages()
            .current()
            .runs_from(0)
            .map(|(pen, run)| (pen.text.width, run.len()))
            .collect::<Vec<_>>(),
        [(56, 2), (31, 2)]
    );
}

#[test]
fn a_prompt_moves_to_the_text_screen_as_soon_as_the_program_waits() {
    let mut prompting = terminal(&format!("\x1b\x0c{LINE}\x1d l @\x1fgnuplot> "));
    prompting.stream_paused(Pause::Prompt);
    assert_eq!(layout(&prompting), "P0/gnuplot>");
    for still_drawing in
        [format!("{LINE}\x1d)l @\x1fa label"), format!("\x1b\x0c{}", "A> \r\nA> ".repeat(40))]
    {
        let mut terminal = terminal(&still_drawing);
        terminal.stream_paused(Pause::Prompt);
        assert!(terminal.is_in_tek_mode());
    }
}

#[test]
fn a_shell_prompt_that_erases_below_itself_does_not_damage_the_plot() {
    let terminal = terminal(&format!("{LINE}\x1d7l @\x1f\r\x1b[J% \x1b[K\x1b[?2004h"));
    assert_eq!((layout(&terminal).as_str(), elements(&terminal).len()), ("P0/%", 1));
}

#[test]
fn the_crosshair_report_ends_as_the_program_expects() {
    let answered = |config, stream| {
        let mut terminal = configured(config, stream);
        terminal.move_crosshair(Point::new(2000, 1200));
        terminal.answer_with_key(b'k');
        replies(&mut terminal)
    };
    let default = Config::default();
    assert_eq!(answered(default.clone(), "\x1b[?38h\x1b\x1f\r\x1b\x0c\x1b\x1a"), "k/4),");
    for others in ["\x1b[?38;h\x1b\x1a", "\x1b\x0c\x1b\x1a\x1f", "\x1d\x1f\x1b\"4g"] {
        assert_eq!(answered(default.clone(), others), "k/4),\\r");
    }
    assert_eq!(
        answered(Config { terminator: Terminator::CrEot, ..default.clone() }, "\x1b[?38h\x1b\x1a"),
        "k/4),\\r\\x04"
    );
    assert_eq!(
        answered(Config { terminator: Terminator::None, ..default.clone() }, "\x1b\x0c\x1b\x1a"),
        "k/4),"
    );
}

#[test]
fn a_button_is_reported_in_the_programs_own_way() {
    for (mut terminal, key) in [
        (hybrid("\x1b[?38h\x1b\x1a"), "\\xf2"),
        (hybrid("\x1b\x0c\x1b\x1a"), " "),
        (kermit("\x1b\x0c\x1b\x1a"), "\\r"),
    ] {
        terminal.answer_with_button(Button::Right, false);
        assert!(replies(&mut terminal).starts_with(key));
    }
}

#[test]
fn the_echo_of_a_report_is_not_drawn() {
    let mut terminal = hybrid("\x1b\x0c\x1b\x1a");
    terminal.answer_with_key(b'k');
    terminal.feed_unattended(b"k0 ,&\x1fa");
    assert_eq!(elements(&terminal), [Element::Glyph(Point::CENTRE, 'a')]);
}

#[test]
fn the_crosshair_starts_at_the_beam_on_request_and_goes_with_the_page() {
    assert_eq!(
        hybrid("\x1d)l/T\x1b/f\x1b\x1a\r\n").marker(),
        Some(Marker::Crosshair(Point::new(2000, 1200)))
    );
    assert_eq!(
        [
            hybrid("\x1b\x0c\x1b\x1a\x1b\x0c").crosshair(),
            hybrid("\x1b\x0c\x1b\x1a\x18").crosshair()
        ],
        [None; 2]
    );
}

#[test]
fn kermits_reports_are_as_its_manual_gives_them() {
    for emulation in [Emulation::Vt320, Emulation::Kermit] {
        let answer =
            |query: &str| replies(&mut emulating(emulation, &format!("\x1b\x0c\x1d)l/T{query}")));
        assert_eq!(answer("\x1b\x05\x1f\x1b\x05"), " /4),\\r$/4),\\r");
        assert_eq!(answer("\x1bZ"), "\\x1b[?63;1;2;4;8;9;15c");
        assert_eq!(answer("\x1b[?256n"), "\\x1b[?256;480;640;16n");
        let palette = answer("\x1bPq#3;2;80;0;80\x1b\\\x1b[32m\x1b[2;2$u");
        assert!(
            palette.starts_with(
                "\\x1bP2$s0;0;0/0;0;80/80;0;0/80;0;80/80;0;80/0;80;80/80;80;0/0;40;0/20;20;20/"
            ),
            "{palette}"
        );
        assert_eq!(palette.matches('/').count(), 15);
    }
}

#[test]
fn ansi_rows_and_columns_are_scaled_to_the_page() {
    let glyph = |stream: &str| elements(&kermit(&format!("\x1b\x0c{stream}x"))).pop().unwrap();
    let at = |x, y| Element::Glyph(Point::new(x, y), 'x');
    assert_eq!(glyph("\x1b[13;41H"), at(2048, 3068 - 1560));
    assert_eq!(glyph("\x1b[13;41f\x1b[2A\x1b[5C\x1b[D"), at(2253, 3068 - 1300));
    assert_eq!(glyph("\x1b[41G\x1b[3E\x1b[F\x1b[10a\x1b[e"), at(512, 3068 - 390));
    assert_eq!(glyph("\x1b[99B\x1b[999C\x1b[2d"), at(4045, 3068 - 130));
}

#[test]
fn ansi_editing_gives_the_page_that_typing_the_result_would() {
    for (edited, typed) in [
        ("abcdef\r\x1b[2C\x1b[K", "ab"),
        ("abcdef\r\x1b[2C\x1b[1K", "   def"),
        ("abcdef\r\x1b[2C\x1b[2X", "ab  ef"),
        ("abcdef\r\x1b[2C\x1b[2P", "abef"),
        ("abcdef\r\x1b[2C\x1b[2@X", "abX cdef"),
        ("ab\r\ncd\r\nef\x0b\x08\x1b[J", "ab\r\nc"),
        ("ab\r\ncd\r\nef\x0b\r\x1b[1J", "\r\n d\r\nef"),
        ("ab\x1b[2Jc", "  c"),
        ("\x1b/9habc\x08\x7f", "a"),
    ] {
        for emulation in [Emulation::Kermit, Emulation::Vt320] {
            let edited = if emulation == Emulation::Kermit {
                edited.to_owned()
            } else {
                edited.replace('\x7f', "\x08")
            };
            let [one, other] = [&edited[..], typed]
                .map(|text| dots(&emulating(emulation, &format!("\x1b\x0c{text}"))));
            assert!(one == other, "{emulation:?} {edited:?}");
        }
    }
}

#[test]
fn sixel_on_a_page_starts_at_the_beams_cell_and_keeps_its_palette() {
    let define = "\x1bP9;1q#1;2;100;0;0\x1b\\";
    let block = "\x1d)l/T\x1f\x1bP9;1q#1!8~\x1b\\";
    let red = dots(&hybrid(&format!("\x1b\x0c{define}{block}")));
    assert_eq!(
        [(312, 288), (319, 293), (311, 288), (312, 294)].map(|(x, y)| color(&red, x, y)),
        [0xff0000, 0xff0000, 0, 0]
    );
    let recoloured = dots(&hybrid(&format!("\x1b\x0c{define}{block}\x1bPq#1;2;0;100;0\x1b\\")));
    assert_eq!(color(&recoloured, 312, 288), 0x00ff00);
}

#[test]
fn kermit_enters_tek_mode_for_sixel_and_ors_its_colours() {
    let terminal = kermit(
        "\x1bP;1q\"5;1;9;9#1;2;40;0;0#2;2;0;40;0#1~~~$#2?~~$#0??~\x1b\\\x1b[H\x1bP;1q#3;2;0;0;40~\x1b\\",
    );
    assert!(terminal.is_in_tek_mode());
    let bitmap = dots(&terminal);
    assert_eq!([0, 1, 2].map(|x| color(&bitmap, x, 5)), [0xaa00aa, 0xaaaa00, 0]);
    assert_eq!(color(&bitmap, 0, 6), 0);
}

#[test]
fn kermit_takes_sgr_in_the_middle_of_sixel_and_draws_off_dots_unless_told_not_to() {
    let bitmap = dots(&kermit("\x1bP;1q~\x1b[1;31m~\x1b\\"));
    assert_eq!([0, 1].map(|x| color(&bitmap, x, 0)), [0xaaaaaa, 0xff5555]);
    let over_a_fill = |selector| {
        color(
            &dots(&kermit(&format!("\x1b\x0c\x1b/0;0;1023;779;1y\x1bP;{selector}q?\x1b\\"))),
            0,
            0,
        )
    };
    assert_eq!([0, 1].map(over_a_fill), [0, 0xaaaaaa]);
}

#[test]
fn kermit_reports_its_graphics_screen_from_text_mode_too() {
    let (stream, queries) = ("\x1bPq#1;2;80;0;0\x1b\\", "\x1b[?256n\x1b[2;2$u");
    let mut in_text = kermit(&format!("{stream}\x18{queries}"));
    assert!(!in_text.is_in_tek_mode());
    let answer = replies(&mut in_text);
    assert!(answer.starts_with("\\x1b[?256;480;640;16n\\x1bP2$s0;0;0/80;0;0/80;0;0/"), "{answer}");
    assert_eq!(replies(&mut hybrid("\x1b[?256n")), "");
}

#[test]
fn after_sixel_kermit_draws_with_register_7_and_erases_with_register_0() {
    let colors = "\x1bP;1q#7;2;80;0;0#0;2;0;0;40\x1b\\";
    let bitmap = dots(&kermit(&format!("{colors}\x1b/0;0;1023;779;1y\x1b[2K")));
    assert_eq!([color(&bitmap, 300, 300), color(&bitmap, 300, 3)], [0xff5555, 0x0000aa]);
    let pen = *kermit("\x1bP;1q#1;2;80;0;0~\x1b\\").tek.decoder.pen();
    assert_eq!((pen.ink, pen.eraser), (Ink::Foreground, Ink::Paper));
}

#[test]
fn the_chosen_colours_are_in_registers_7_and_0_and_bold_brightens_them() {
    let green_on_blue = |stream| {
        let [ink, paper] = [2, 4].map(|bits| Ink::Rgb(Rgb::from_ega(bits)));
        let config = Config {
            emulation: Emulation::Kermit,
            ink,
            background: Some(paper),
            ..Config::default()
        };
        dots(&configured(config, stream))
    };
    let bitmap = green_on_blue("\x1bPq@\x1b\\");
    assert_eq!([0, 1].map(|y| color(&bitmap, 0, y)), [0x00aa00, 0x0000aa]);
    assert_eq!(color(&green_on_blue("\x1b\x0c\x1b[1m\x1b/0;0;1023;779;1y"), 9, 9), 0x55ff55);
}

#[test]
fn kermit_waits_for_a_key_at_the_foot_of_its_screen() {
    let stream = format!("\x1b\x0c{}rest", "x\r\n".repeat(60));
    let (mut terminal, mut input) = (kermit(""), stream.as_bytes());
    terminal.feed(&mut input);
    assert!(terminal.awaits_key() && input == b"rest");
    assert!(matches!(elements(&terminal).last(), Some(Element::Glyph(Point { y: 0, .. }, '>'))));
    terminal.continue_on_new_page();
    terminal.feed(&mut input);
    assert_eq!(elements(&terminal).len(), 4);
}

#[test]
fn a_storage_tube_terminal_never_leaves_tek_mode() {
    for emulation in [Emulation::Tek4010, Emulation::Tek4014] {
        let mut terminal =
            emulating(emulation, "a\x18\x1b\x03\x1b[?38l\x1b[?2004h\x1b]0;t\x07\x1b%!1\x0c");
        terminal.key_typed(b"", Some(Pause::Long));
        terminal.toggle_tek_mode();
        terminal.feed_unattended(b"b");
        assert_eq!(elements(&terminal).len(), 2);
    }
}

#[test]
fn a_page_that_covered_the_screen_is_left_among_the_text_at_the_end() {
    for (view, before) in [(View::Full, ""), (View::Inline, "\x1b[?1049h")] {
        let mut terminal = configured(
            Config { view: Some(view), ..Config::default() },
            &format!("a{before}{LINE}\x18"),
        );
        assert!(
            terminal.take_events().contains(&crate::terminal::Event::CoverRequested)
                && !layout(&terminal).contains('P')
        );
        terminal.close();
        assert_eq!(layout(&terminal), "a/P0");
    }
}
