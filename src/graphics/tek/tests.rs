use super::address::judge_address;
use super::*;
use crate::picture::{
    Dash, Drawing, Element, Figure, Ink, Operation, Pattern, Pen, Point, Rgb, TextSize,
};

/// What is drawn and what is asked for, the same whether the bytes come at once or one by one.
fn run(options: Options, bytes: &[u8]) -> (Surface, Vec<Event>) {
    let [whole, bytewise] = [usize::MAX, 1].map(|chunk| {
        let (mut decoder, mut surface, mut events) =
            (Decoder::new(options), Surface::default(), Vec::new());
        for mut input in bytes.chunks(chunk) {
            events.extend(std::iter::from_fn(|| decoder.feed(&mut input, &mut surface)));
        }
        (surface, events)
    });
    assert_eq!(whole, bytewise);
    whole
}

fn marks(page: &Drawing) -> Vec<(Pen, Element)> {
    page.runs_from(0)
        .flat_map(|(pen, run)| {
            run.iter().map(move |&element| (Pen { ink: page.resolve(pen.ink), ..pen }, element))
        })
        .collect()
}

fn draw_as(dialect: Dialect, bytes: &[u8]) -> Vec<(Pen, Element)> {
    marks(&run(Options { dialect, ..Options::default() }, bytes).0.page)
}

fn draw(bytes: &[u8]) -> Vec<(Pen, Element)> {
    draw_as(Dialect::Hybrid, bytes)
}

fn pens<T>(bytes: &[u8], field: fn(Pen) -> T) -> Vec<T> {
    draw(bytes).into_iter().map(|(pen, _)| field(pen)).collect()
}

fn text(marks: Vec<(Pen, Element)>) -> String {
    let character = |(_, element)| {
        if let Element::Glyph(_, character) = element { Some(character) } else { None }
    };
    marks.into_iter().filter_map(character).collect()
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
    let pens: Vec<_> = draw(b"\x1d)l/TU\x1baV\x1bhW")
        .into_iter()
        .map(|(pen, _)| (pen.dash, pen.weight == 2))
        .collect();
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
    assert_eq!(judge_address(b")l/T", false), Verdict::Picture);
    assert_eq!(judge_address(b")al/", false), Verdict::Undecided);
    assert_eq!(judge_address(b"lT", false), Verdict::Text);
    assert_eq!(judge_address(b"lT", true), Verdict::Picture);
    assert_eq!(judge_address(b"def", true), Verdict::Text);
}

#[test]
fn esc_question_mark_stands_for_del() {
    assert_eq!(elements(b"\x1c)\x1b?/T"), [Element::Dot(at(500, 319))]);
}

#[test]
fn user_line_patterns_and_pixel_operations_are_set_by_hds_sequences() {
    assert_eq!(pens(b"\x1b/255a\x1b/3c\x1d)l/T\x1bxU\x1bzV", |pen| pen.dash), [Dash(255), Dash(3)]);
    let operations = pens(b"\x1d)l/T\x1b/1dU\x1b/2dV\x1b/3dW\x1b/dX\x1b/9dY", |pen| pen.operation);
    use Operation::*;
    assert_eq!(operations, [Erase, Xor, Overwrite, Draw, Draw]);
}

#[test]
fn a_rectangle_takes_width_then_height_and_leaves_the_beam() {
    let marks = elements(b"\x1d)l/T\x1b/10;20;300;40;1z\x1fa");
    assert_eq!(marks[0], Element::Rectangle(at(10, 20), at(310, 60)));
    assert_eq!(marks[1], Element::Line(at(10, 20), at(310, 20)));
    assert_eq!(marks[5..], [Element::Glyph(at(500, 300), 'a')]);
    assert_eq!((elements(b"\x1b/1;1;9;9x").len(), elements(b"\x1b/1;1;9;9;2y").len()), (4, 1));
}

#[test]
fn there_are_fourteen_fill_patterns_and_a_letter_picks_the_default() {
    let fill = |setup: &str, number| {
        pens(format!("\x1b/1;2C\x1b/3D{setup}\x1b/0;0;9;9;{number}y").as_bytes(), |pen| pen.fill)[0]
    };
    let all: Vec<_> = (1..=14).map(|number| fill("", number)).collect();
    assert!(all.iter().enumerate().all(|(index, pattern)| !all[..index].contains(pattern)));
    assert_eq!(all[12..], [Pattern([1, 2, 0, 0, 0, 0, 0, 0]), Pattern([3, 0, 0, 0, 0, 0, 0, 0])]);
    for (letter, pattern) in ('@'..='M').zip(&all) {
        assert_eq!(fill(&format!("\x1b{letter}"), 0), *pattern);
    }
    assert_eq!(fill("\x1bA\x1bML2", 0), all[1]);
}

#[test]
fn spaces_and_backspaces_erase_only_when_made_destructive() {
    let erasures = |bytes: &[u8]| {
        pens(bytes, |pen| pen.operation).iter().filter(|&&op| op == Operation::Erase).count()
    };
    assert_eq!(erasures(b"a \x08"), 0);
    assert_eq!(erasures(b"\x1b/2ha \x08"), 1);
    assert_eq!(erasures(b"\x1b/2;9ha \x08\x1b/9l\x08"), 2);
    let opaque = run(Options { opaque_text: true, ..Options::default() }, b"a\x08b").0;
    assert_eq!(opaque.page.len(), 4);
}

#[test]
fn special_points_take_their_brightness_from_the_byte_before() {
    let marks = draw(b"\x1b\x1cw)l/T@UpV7W");
    assert_eq!(
        marks.iter().map(|mark| mark.1).collect::<Vec<_>>(),
        [500, 501, 502, 503].map(|x| Element::Dot(at(x, 300)))
    );
    let looks: Vec<_> = marks.iter().map(|(pen, _)| (pen.ink, pen.weight == 2)).collect();
    assert_eq!(
        looks,
        [
            (Ink::Shade(255), false),
            (Ink::Shade(30), false),
            (Ink::Shade(196), false),
            (Ink::Shade(255), true)
        ]
    );
}

#[test]
fn write_through_is_shown_but_not_stored() {
    let (surface, _) = run(Options::default(), b"\x1bp\x1d)l/TU\x1b`V");
    assert_eq!((surface.write_through.len(), surface.page.len()), (1, 1));
}

#[test]
fn every_kind_of_parity_gives_the_plain_streams_picture() {
    let plain = b"\x1b9\x1d)l/T*l0T\x1fLabel 1\r\nnext\x1ba\x1d)l/TU\x1c*l0T";
    let marks: [fn(u8) -> bool; 3] =
        [|byte| byte.count_ones() % 2 == 1, |byte| byte.count_ones() % 2 == 0, |_| true];
    for is_marked in marks {
        let marked: Vec<_> =
            plain.iter().map(|&byte| byte | u8::from(is_marked(byte)) << 7).collect();
        assert_eq!(draw(&marked), draw(plain));
    }
}

#[test]
fn labels_may_be_utf8_or_latin1_and_a_setting_overrides_the_guess() {
    assert_eq!(text(draw("\x1d)l/T\x1fλ=5µm±1°".as_bytes())), "λ=5µm±1°");
    assert_eq!(text(draw(b"\x1d)l/T\x1f20\xb0C \xe9t\xe9.")), "20°Cété.");
    let forced = run(
        Options { high_bit: HighBit::Parity, ..Options::default() },
        "\x1d)l/T\x1fµ".as_bytes(),
    )
    .0;
    assert_eq!(text(marks(&forced.page)), "B5");
}

#[test]
fn c1_controls_are_esc_and_a_letter() {
    for dialect in [Dialect::Hybrid, Dialect::Kermit] {
        let events = |bytes: &[u8]| {
            run(
                Options { dialect, high_bit: HighBit::C1, ..Options::default() },
                &[b"\x1d)l/T", bytes].concat(),
            )
            .1
        };
        assert_eq!(
            [events(b"\x9b1"), events(b"\x90q"), events(b"\x9a")].concat(),
            [Event::Ansi(b'['), Event::Ansi(b'P'), Event::Answer(b"\x1b[?63;1;2;4;8;9;15c")]
        );
    }
    assert_eq!(text(draw_as(Dialect::Kermit, b"\xc1\xe2")), "Ab");
}

#[test]
fn the_dialects_differ_where_their_terminals_do() {
    let last = |dialect, bytes: &[u8]| draw_as(dialect, bytes).pop().unwrap();
    assert_eq!(last(Dialect::Kermit, b"\x1bb\x1d)l/TU").0.dash, Dash(0xf0f0));
    assert_eq!(
        last(Dialect::Kermit, b"\x1d)l/T\x1ePA").1,
        Element::Line(at(500, 300), at(501, 300))
    );
    assert_eq!(last(Dialect::Tek4010, b"\x1c)ol/T").1, Element::Dot(at(500, 300)));
    assert_eq!(
        last(Dialect::Tek4014, b"\x1d)l/T\nU").1,
        Element::Line(Point::new(2000, 1112), at(501, 300))
    );
    assert_eq!(text(draw(b"\x1d)l/T\nU")), "U");
    assert_eq!(
        run(
            Options { dialect: Dialect::Tek4014, ..Options::default() },
            b"\x0c\x18\x1a\x1b\x03\x1b2"
        )
        .1,
        []
    );
    assert_eq!(text(draw_as(Dialect::Tek4014, b"a\x1b\x18echo\rb")), "ab");
}

#[test]
fn kermits_screen_holds_80_by_60_characters() {
    let options = Options { dialect: Dialect::Kermit, ..Options::default() };
    assert_eq!(run(options, &[b'x'; 80 * 60 - 1]).1, []);
    assert_eq!(run(options, &[b'x'; 80 * 60]).1, [Event::More]);
}

#[test]
fn gnuplots_4100_commands_draw_and_label() {
    let marks =
        draw(b"\x1b%%!0\x1bMCB7C;\x1bMT3\x1bML2\x1bMV1\x1bLF)l/T\x1bLG*l0T\x1bMRE:0\x1bLT3a b");
    assert_eq!(
        (marks[0].0.ink, marks[0].0.dash, marks[0].1),
        (Ink::Indexed(1), Dash(0x1111), Element::Line(at(500, 300), at(532, 332)))
    );
    assert_eq!((marks[1].0.ink, marks[1].0.angle), (Ink::Indexed(2), 90));
    assert_eq!(
        [marks[1].1, marks[2].1],
        [Element::Glyph(at(532, 332), 'a'), Element::Glyph(Point::new(2128, 1328 + 102), 'b')]
    );
}

#[test]
fn markers_are_drawn_around_their_point() {
    assert_eq!(
        elements(b"\x1bMM1\x1bLH)l/T")[0],
        Element::Line(Point::new(1986, 1200), Point::new(2014, 1200))
    );
    assert_eq!(elements(b"\x1bMM6\x1bLH)l/T").len(), 4);
}

#[test]
fn a_panel_takes_its_corners_from_moves_and_draws_alike() {
    let (surface, _) = run(Options::default(), b"\x1bMP\"\x1bLP)l/T0\x1d*l0T)l0T\x1bLE\x1d)l/TU");
    let outline = vec![at(500, 300), at(532, 332), at(532, 300)];
    assert_eq!(surface.page.figure(0), Some(&Figure::Panel(vec![outline])));
    assert_eq!(
        marks(&surface.page).iter().map(|mark| mark.0.ink).collect::<Vec<_>>(),
        [Ink::Indexed(1), Ink::Foreground]
    );
}

#[test]
fn the_colour_map_is_hls_unless_the_program_says_or_shows_otherwise() {
    let red = |setup: &str| {
        pens(format!("{setup}\x1bML5\x1c)l/T").as_bytes(), |pen| pen.ink)
            == [Ink::Rgb(Rgb(255, 0, 0))]
    };
    assert!(red("\x1bTG145G8C2F4"), "HLS 120, 50, 100");
    assert!(red("\x1bTM111\x1bTG145F400"), "PLplot");
    assert!(red("\x1bTG145F400"), "PGPLOT /TK4100");
    assert!(red("\x1bTG145O?00"), "PGPLOT /GTERM");
}

#[test]
fn unknown_4100_commands_are_never_printed() {
    let (surface, events) =
        run(Options::default(), b"\x1b%!0\x1bRW `` @8kk?_\x1bKXa1b2\x1fok\x1bNU1\x1b%!1");
    assert_eq!((text(marks(&surface.page)), events), ("ok".to_owned(), vec![Event::Leave]));
}

#[test]
fn files_for_a_storage_tube_are_known_by_their_start() {
    assert!(
        [&b"\x1c)l/T"[..], b"\0\0\x1b9\x1f\x1d", b"\x9b\x8c"].into_iter().all(starts_as_graphics)
    );
    assert!(
        ![&b"text\x1d)l/T"[..], b"\x1b8text", b"\x1b[?38h", b""]
            .into_iter()
            .any(starts_as_graphics)
    );
}

#[test]
fn an_ards_sets_points_and_draws_long_short_invisible_and_dotted_vectors() {
    let marks = draw_as(Dialect::Ards, b"\x1d@@@@\x1eHC@@@`I@@@IC\x1f@D\x1e@@@`\x1cA");
    let line = |from: (i16, i16), to: (i16, i16)| {
        let [from, to] = [from, to].map(|(x, y)| {
            Point::on_page(2048.0 + 2.205 * f32::from(x), 1560.0 + 2.205 * f32::from(y))
        });
        Element::Line(from, to)
    };
    let lines =
        [line((0, 0), (100, 0)), line((100, -4), (100, -104)), line((100, -104), (100, -102))];
    assert_eq!(Vec::from_iter(marks[..3].iter().map(|mark| mark.1)), lines);
    assert_eq!([marks[2].0.dash, marks[3].0.dash], [Dash::SOLID, Dash(0x1111)]);
    assert_eq!(text(marks), "A");
}
