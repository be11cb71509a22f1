use super::*;
use crate::picture::{Dash, Element, Page, Pen, Point, TextSize};

fn draw(bytes: &[u8]) -> Vec<(Pen, Element)> {
    let (mut decoder, mut page, mut input) = (Decoder::default(), Page::default(), bytes);
    while decoder.feed(&mut input, &mut page).is_some() {}
    page.runs_from(0)
        .flat_map(|(pen, run)| run.iter().map(move |&element| (pen, element)))
        .collect()
}

fn elements(bytes: &[u8]) -> Vec<Element> {
    draw(bytes).into_iter().map(|(_, element)| element).collect()
}

/// A point in 10-bit units.
fn at(x: u16, y: u16) -> Point {
    Point::new(4 * x, 4 * y)
}

#[test]
fn the_first_address_after_gs_moves_and_the_rest_draw() {
    assert_eq!(elements(b"\x1d)l/T*l0T"), [Element::Line(at(500, 300), at(532, 332))]);
}

#[test]
fn a_short_address_keeps_the_bytes_it_leaves_out() {
    let end = |short: &str| match elements(format!("\x1d)l/T{short}").as_bytes())[..] {
        [Element::Line(_, end)] => end,
        ref other => panic!("{other:?}"),
    };
    assert_eq!(end("U"), at(501, 300));
    assert_eq!(end("mT"), at(500, 301));
    assert_eq!(end("*T"), at(500, 332));
    assert_eq!(end("l0T"), at(532, 300));
    assert_eq!(end("\x7fT"), at(500, 319));
}

#[test]
fn the_extra_byte_gives_twelve_bits_and_persists() {
    let point = Point::new(1001, 2003);
    let bytes = [b"\x1c", &encode_address(point)[..], b"["].concat();
    assert_eq!(elements(&bytes), [Element::Dot(point), Element::Dot(Point::new(1005, 2003))]);
}

#[test]
fn padding_inside_an_address_is_ignored() {
    assert_eq!(elements(b"\x1c)\0l\x16/\x11T"), [Element::Dot(at(500, 300))]);
}

#[test]
fn a_truncated_address_is_dropped_at_the_next_gs() {
    assert_eq!(elements(b"\x1d)l\x1d)l/T*l0T"), elements(b"\x1d)l/T*l0T"));
}

#[test]
fn incremental_plot_steps_one_twelve_bit_unit() {
    let (from, to) = (Point::new(2002, 1202), Point::new(2001, 1201));
    assert_eq!(elements(b"\x1d)l/T\x1e EEPJ"), [Element::Line(from, to)]);
}

#[test]
fn bel_after_gs_draws_the_first_vector() {
    assert_eq!(elements(b"\x1d)l/T\x1d\x07*l0T"), elements(b"\x1d)l/T*l0T"));
}

#[test]
fn line_styles_apply_from_the_next_vector_on() {
    let pens: Vec<_> =
        draw(b"\x1d)l/TU\x1baV\x1bhW").into_iter().map(|(pen, _)| (pen.dash, pen.wide)).collect();
    assert_eq!(pens, [(Dash::SOLID, false), (Dash(0x1111), false), (Dash::SOLID, true)]);
}

#[test]
fn the_four_character_sizes_fit_74_81_121_and_133_to_a_line() {
    for (selector, count) in [('8', 74), ('9', 81), (':', 121), (';', 133)] {
        let glyphs = elements(format!("\x1b{selector}{}", "x".repeat(200)).as_bytes());
        let second_line =
            glyphs.iter().skip(1).position(|g| matches!(g, Element::Glyph(Point { x: 0, .. }, _)));
        assert_eq!(second_line, Some(count - 1));
    }
}

#[test]
fn text_starts_at_the_beam_and_controls_move_it_by_cells() {
    let TextSize { width, height } = TextSize::STANDARD[0];
    let glyph = |x, y, character| Element::Glyph(Point::new(x, y), character);
    assert_eq!(
        elements(b"\x1d)l/T\x1fa\tb\x08\x0bc\r\nd\x7f"),
        [
            glyph(2000, 1200, 'a'),
            glyph(2000 + 2 * width, 1200, 'b'),
            glyph(2000 + 2 * width, 1200 + height, 'c'),
            glyph(0, 1200, 'd'),
        ]
    );
}

#[test]
fn text_goes_on_at_the_second_margin_after_35_lines() {
    let glyphs = elements("A\r\n".repeat(40).as_bytes());
    let Element::Glyph(first, _) = glyphs[0] else { panic!() };
    assert!(matches!(glyphs[34], Element::Glyph(Point { x: 0, .. }, _)));
    assert_eq!(glyphs[35], Element::Glyph(Point::new(2048, first.y), 'A'));
}

#[test]
fn short_addresses_are_plausible_only_on_request() {
    assert_eq!(judge_address(b")l/T", false), Plausibility::Address);
    assert_eq!(judge_address(b")al/", false), Plausibility::Unfinished);
    assert_eq!(judge_address(b"lT", false), Plausibility::NotAnAddress);
    assert_eq!(judge_address(b"lT", true), Plausibility::Address);
    assert_eq!(judge_address(b"def", true), Plausibility::NotAnAddress);
}
