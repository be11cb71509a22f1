//! What real programs and old files send, and what one may leave for the next.

use super::*;
use crate::picture::{Figure, Pen};

fn pens(terminal: &Terminal) -> Vec<Pen> {
    terminal.pages().current().runs_from(0).map(|(pen, _)| pen).collect()
}

fn inks(terminal: &Terminal) -> Vec<Ink> {
    pens(terminal).iter().map(|pen| terminal.pages().current().resolve(pen.ink)).collect()
}

#[test]
fn a_point_plot_needs_no_other_way_in() {
    for plot in ["\x1c)l/T*l0T", "\x1f\x1f\x1c)l/TU", "\x1b\x1cn)l/Tn*l0T", "\x1b\x1czTzU"] {
        let terminal = terminal(&format!("a{plot}\x18b"));
        assert_eq!(layout(&terminal), "a/P0/b", "{plot:?}");
        assert!(matches!(elements(&terminal)[..], [Element::Dot(_), Element::Dot(_)]), "{plot:?}");
    }
    assert_eq!(layout(&terminal("name\x1cvalue\x1c12\x1c\r\nend")), "namevalue12/end");
}

#[test]
fn a_colour_may_be_chosen_between_can_and_the_next_gs() {
    let terminal =
        terminal(&format!("\x1d\x1b\x0c\x18\x1bML2{LINE}\x18\x1b/1d{LINE}\x18\r\n\x1bMx"));
    assert_eq!(inks(&terminal), [Ink::Indexed(1); 2]);
    assert_eq!(layout(&terminal), "P0/x");
}

#[test]
fn the_next_plot_starts_with_the_default_colours() {
    let programs = [
        format!("\x1b%!0\x1b\x0c\x1bML2{LINE}\x1b%!1"),
        format!("\x1b[?38h\x1b\x0c\x1b[47m\x1b[31m{LINE}\x1b[?38l"),
        format!("\x1b\x0c\x1bTG14000F4\x1bML0\x1b/1d{LINE}\x18"),
    ];
    for (program, between) in
        programs.iter().flat_map(|one| ["", "$ ", "\x1bc"].map(|two| (one, two)))
    {
        let terminal = terminal(&format!("{program}{between}\x1b\x0c{LINE}"));
        assert_eq!(pens(&terminal), [Pen::default()], "{program:?} {between:?}");
        assert_eq!(terminal.pages().current().background(), None, "{program:?} {between:?}");
    }
}

#[test]
fn a_colour_map_lasts_until_a_prompt_or_a_reset() {
    let ink_after = |between: &str| {
        let (red_as_1, plot) = ("\x1bTG141F400", format!("\x1d\x1b\x0c\x18\x1bML1{LINE}\x18"));
        inks(&terminal(&format!("\x1b\x0c{red_as_1}{plot}{between}{plot}")))[0]
    };
    assert_eq!(ink_after("Type RETURN for the next page\r\n"), Ink::Rgb(Rgb(255, 0, 0)));
    for between in ["\x1b[?2004h$ ", "\x1b]133;A\x07", "\x1b[!p", "\x1bc"] {
        assert_eq!(ink_after(between), Ink::Foreground, "{between:?}");
    }
}

#[test]
fn a_colour_that_is_chosen_before_the_page_is_cleared_stays() {
    let terminal = terminal(&format!("{LINE}\x18$ \x1b[?38h\x1b[31m\x1b\x0c{LINE}"));
    assert_eq!(inks(&terminal), [Ink::Indexed(1)]);
}

#[test]
fn a_prompt_is_found_although_the_last_program_left_an_extra_byte() {
    let mut terminal = terminal(&format!("\x1d c` A\x1f{LINE}\x1d l @\x1fgnuplot> "));
    terminal.stream_paused(Pause::Prompt);
    assert_eq!(layout(&terminal), "P0/gnuplot>");
}

#[test]
fn a_page_of_nothing_but_talk_is_text_and_leaves_the_plot_before_it() {
    let mut terminal = Terminal::new(Size::new(20, 30), Config::default());
    terminal.feed_unattended(format!("\x1b\x0c{LINE}\x1f\x1b\x0cready\r\nnext> ").as_bytes());
    terminal.stream_paused(Pause::Prompt);
    assert_eq!(layout(&terminal), "P0/ready/next>");

    let mut heading = super::terminal("\x1b\x0cA heading\r\n");
    heading.stream_paused(Pause::Prompt);
    assert_eq!(layout(&heading), "P0");
}

#[test]
fn xgterms_messages_are_swallowed_and_its_colours_widths_and_areas_drawn() {
    let opening = "\x1d\x19server # A script\r\n  {with} $lines\r\n\x1d\x1bsre[\x1bPreset\x1b\\]\x1d\x1bssz[R]\x1f";
    let plot = format!(
        "\x1d\x1b\x0c\x1brir\x1b/nc[9]\x1e ` @ `?_8k?_\x1b/nw[3]\x1b/nc[5]{LINE}\x1b/2c\x1b/0w{LINE}"
    );
    let pixels = "\x1brwr[0;0;0;0;2;2;8]abcd\x1d";
    for stream in [format!("{opening}{plot}{pixels}"), plot] {
        let terminal = terminal(&format!("{stream}\x18ecl>"));
        assert_eq!(layout(&terminal), "P0/ecl>");
        let looks: Vec<_> = pens(&terminal).iter().map(|pen| (pen.ink, pen.weight)).collect();
        assert_eq!(looks, [(Ink::Backdrop, 1), (Ink::Indexed(6), 3), (Ink::Indexed(1), 1)]);
        assert_eq!(elements(&terminal).len(), 3);
        assert!(
            matches!(terminal.pages().current().figure(0), Some(Figure::Panel(sides)) if sides[0].len() == 3)
        );
    }
}

#[test]
fn xgterms_cursor_is_reported_in_16_bytes_and_its_status_line_is_one_line() {
    let mut terminal = terminal(&format!("{LINE}\x1d\x1b/\x1a"));
    terminal.move_crosshair(Point::new(4095, 0));
    terminal.answer_with_key(b'k');
    assert_eq!(terminal.take_replies(), b"k??      ???   \r");
    terminal.feed_unattended(b"\x1b\rthe first\x1d\x1f\x1b\rnext\x1d\x1f\x18ecl>");
    assert_eq!(layout(&terminal), "P0/next/ecl>");
}

#[test]
fn a_4014s_write_through_styles_are_not_taken_for_xgterms_commands() {
    for style in ["\x1br", "\x1bs"] {
        let terminal = terminal(&format!("\x1d)l/T{style}r/Ui0T"));
        assert_eq!((elements(&terminal).len(), terminal.pages().write_through().len()), (0, 2));
    }
}

#[test]
fn an_image_goes_below_the_one_before_and_a_query_does_not_pin_the_prompt_to_it() {
    let terminal = terminal(&format!("{RED_BLOCK}{RED_BLOCK}\x1b[c\x1b\\\x1b[m\x1b[?2004h$"));
    assert_eq!(layout(&terminal), "#/#/#/#/$");
}

#[test]
fn sixel_pixels_are_square_unless_the_image_or_the_emulation_says_otherwise() {
    let height = |emulation, header: &str| {
        let mut terminal = Terminal::new(Size::STANDARD, Config { emulation, ..Config::default() });
        terminal.feed_unattended(format!("\x1bP{header};1q~\x1b\\").as_bytes());
        (0..40).filter(|&y| !pixel(&terminal, 0, y).is_clear()).count()
    };
    assert_eq!(["", "0", "1", "3"].map(|header| height(Emulation::Vt320, header)), [6, 6, 12, 18]);
    assert_eq!(height(Emulation::Vt340, ""), 12);
}

#[test]
fn a_4105s_colour_map_recolours_the_page_but_not_the_one_before() {
    let (red, green) = ("\x1bTG142F400", "\x1bTG1420F40");
    let plot = format!("\x1b\x0c{red}\x1bML2{LINE}");
    assert_eq!(inks(&terminal(&format!("{plot}{green}"))), [Ink::Rgb(Rgb(0, 255, 0))]);
    let terminal = terminal(&format!("{plot}{green}\x1b\x0c{LINE}"));
    let pages = terminal.pictures.listed().filter_map(|(_, picture)| picture.as_drawing());
    let inks: Vec<_> = pages.map(|page| page.resolve(Ink::Entry(2))).collect();
    assert_eq!(inks, [Rgb(255, 0, 0), Rgb(0, 255, 0)].map(Ink::Rgb));
}

#[test]
fn apl_lasts_through_a_new_page_and_its_overstrikes_become_one_character() {
    let mut terminal = terminal("\x1b\x0c\x1b\x0e\x1b\x0ca[RI5 O\x08? +\x08L\x1b\x0f RI");
    assert_eq!(elements(&terminal).len(), 11);
    terminal.take_text_off_page();
    assert_eq!(layout(&terminal), "A←⍴⍳5 ⍉ ⌹ RI");
}
