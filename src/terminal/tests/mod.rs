mod interruptions;
mod iterm2;
mod junk;
mod kitty;
mod parcels;
mod programs;
mod regis;
mod soft_fonts;
mod trust;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::picture::{Element, Ink, Pixel, Rgb, Theme};
use crate::scene::{Compositor, PixelGrid, Scene, StripRule};
use crate::vt::{Line, ScrollbackChange, Slice};

/// A line from (500, 300) to (532, 332).
pub const LINE: &str = "\x1d)l/T*l0T";
/// 20 by 30 red pixels.
pub const RED_BLOCK: &str = "\x1bP9q#1;2;100;0;0!20~-!20~-!20~-!20~-!20~\x1b\\";

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(4014),
        failure_persistence: None,
        ..Default::default()
    }
}

pub fn terminal(stream: &str) -> Terminal {
    let mut terminal = Terminal::new(Size::new(20, 8), Config::default());
    terminal.feed_unattended(stream.as_bytes());
    terminal
}

impl Terminal {
    /// Drops the other events.
    pub fn take_replies(&mut self) -> Vec<u8> {
        let bytes = |event| if let Event::Reply(bytes) = event { bytes } else { Vec::new() };
        self.take_events().into_iter().flat_map(bytes).collect()
    }
}

/// Feeds all of `stream`, and returns what is typed back.
fn replies_to(terminal: &mut Terminal, mut stream: &[u8]) -> Vec<u8> {
    let mut replies = Vec::new();
    while !stream.is_empty() {
        terminal.feed(&mut stream);
        terminal.continue_on_new_page();
        terminal.acknowledge(Painted::ALL);
        replies.extend(terminal.take_replies());
    }
    replies
}

/// The lines joined by `/`. A line of page n reads `Pn`, and one with pixels starts with `#`.
pub fn layout(terminal: &Terminal) -> String {
    let line = |line: &Line| {
        let name = |slice: &Slice| match slice.placement.frame() {
            Some(_) => {
                let earlier =
                    terminal.pictures.listed().filter(|&(id, _)| id < slice.placement.picture);
                format!("P{}", earlier.filter_map(|(_, picture)| picture.as_drawing()).count())
            }
            None => "#".to_owned(),
        };
        let mut names: Vec<_> = line.all_slices().iter().map(name).collect();
        names.dedup();
        let picture = names.concat();
        picture + line.text(terminal.screen.symbols()).trim_end()
    };
    let mut lines: Vec<_> = terminal.screen.lines().map(line).collect();
    lines.dedup_by(|a, b| a == b && a.starts_with('P'));
    lines.join("/").trim_end_matches('/').to_owned()
}

pub fn elements(terminal: &Terminal) -> Vec<Element> {
    terminal.pages().current().runs_from(0).flat_map(|(_, run)| run.to_vec()).collect()
}

/// What the pictures alone show at a point of the screen.
pub fn pixel(terminal: &Terminal, x: usize, y: usize) -> Pixel {
    let (cell, lines) = (terminal.screen.cell_size(), Vec::from_iter(terminal.screen.lines()));
    let grid = PixelGrid::pixels(cell, terminal.screen.size().cols);
    let Some(strip) = StripRule::new(grid).leading(&lines[y / cell.height..]) else {
        return Pixel::CLEAR;
    };
    let bitmap = Compositor::new(Theme::DARK).compose(&strip, &Scene::of(terminal), grid);
    x.checked_sub(strip.cols.start.0 * cell.width)
        .map_or(Pixel::CLEAR, |x| bitmap.get(x, y % cell.height))
}

#[test]
fn every_way_in_and_every_way_out() {
    for way_in in ["\x1b\x0c", "\x1b[?38h", "\x1b[?38;h", "\x1b1", ""] {
        for way_out in
            ["\x1b[?38l", "\x1b\x03", "\x1b\x18", "\x18", "\x1a", "\x1b[?2004h", "\x1b]0;t\x07"]
        {
            let terminal = terminal(&format!("a{way_in}{LINE}\x1f{way_out}b"));
            assert_eq!(layout(&terminal), "a/P0/b", "{way_in:?} {way_out:?}");
            assert_eq!(elements(&terminal).len(), 1);
        }
    }
}

#[test]
fn esc_2_leaves_only_where_it_cannot_be_a_character_size() {
    assert_eq!(layout(&terminal(&format!("\x1b1{LINE}\x1f\x1b2b"))), "P0/b");
    assert_eq!(layout(&terminal(&format!("\x1b[?38h{LINE}\x1f\x1b2b"))), "P0");
}

#[test]
fn a_gs_without_an_address_is_only_a_stray_control() {
    assert_eq!(layout(&terminal("x\x1d\0y\x1d ab cd\x1dAB")), "xy ab cdAB");
    let mut cut_short = terminal("x\x1d a");
    cut_short.finish();
    assert_eq!(layout(&cut_short), "x a");
}

#[test]
fn a_program_that_has_drawn_may_come_back_with_a_short_address() {
    let terminal = terminal(&format!("\x1d\x1b\x0c\x18{LINE}\x18\x1dUV\x18"));
    assert_eq!((layout(&terminal).as_str(), elements(&terminal).len()), ("P0", 2));
}

#[test]
fn leaving_and_coming_back_draws_on_the_same_picture() {
    let terminal = terminal("\x1b[?38h\x1d$d$D8d8D\x1f\x1b\x03\x1b[?38h\x1d$d8D8d$D\x1f\x1b\x03");
    assert_eq!((layout(&terminal).as_str(), elements(&terminal).len()), ("P0", 2));
}

#[test]
fn a_new_page_takes_the_old_ones_place_unless_text_came_between() {
    let mut terminal = Terminal::new(Size::new(20, 30), Config::default());
    terminal.feed_unattended(format!("\x1b\x0c{LINE}\x1b\x0c{LINE}\x18").as_bytes());
    assert_eq!(layout(&terminal), "P1");
    terminal.feed_unattended(format!("next\x1b\x0c{LINE}\x1b\x0c\x18").as_bytes());
    assert_eq!(layout(&terminal), "P1/next/P2");
}

#[test]
fn a_blank_page_takes_no_room() {
    assert_eq!(layout(&terminal("a\x1b\x0c\x1d)l/T\x1f \x18b")), "ab");
}

#[test]
fn a_page_that_scrolled_away_is_placed_again_when_it_is_drawn_on() {
    let terminal = terminal(&format!("{LINE}\x18{}x{LINE}\x18y", "\n".repeat(4)));
    assert_eq!(layout(&terminal), "x/P0/y");
}

#[test]
fn a_prompt_at_the_left_margin_moves_to_the_text_screen_when_the_user_types() {
    let mut terminal = terminal(&format!("\x1b\x0c{LINE}\x1d l @\x1foops\r\ngnuplot> "));
    terminal.key_typed(b"p", None);
    terminal.feed_unattended(b"p");
    assert_eq!(layout(&terminal), "P0/oops/gnuplot> p");
    assert_eq!(elements(&terminal).len(), 1);
}

#[test]
fn labels_and_captions_stay_on_the_page_when_the_user_types() {
    let mut terminal = terminal(&format!("{LINE}\x1fx\r\nFig\r\n$ "));
    terminal.key_typed(b"", None);
    assert_eq!((layout(&terminal).as_str(), elements(&terminal).len()), ("P0/$", 5));
}

#[test]
fn a_page_with_nothing_but_a_prompt_gives_its_room_back() {
    let mut terminal = terminal("a\r\n\x1b\x0c$ ");
    terminal.key_typed(b"", None);
    assert_eq!(layout(&terminal), "a/$");
}

#[test]
fn sgr_colours_strokes_and_a_blank_page() {
    let terminal = terminal(&format!("\x1b[?38h\x1b[1;47m\x1b\x0c\x1b[0;31m{LINE}\x1b[44m"));
    let page = terminal.pages().current();
    assert_eq!(page.background(), Some(Ink::Indexed(7)));
    assert_eq!(page.runs_from(0).next().unwrap().0.ink, Ink::Indexed(1));
}

#[test]
fn an_image_lies_at_the_cursor_which_ends_on_its_last_line() {
    let terminal = terminal(&format!("abc{RED_BLOCK}\r\nd"));
    assert_eq!(layout(&terminal), "#abc/#/d");
    let red = Pixel::opaque(Rgb(255, 0, 0));
    assert_eq!([(30, 0), (49, 29)].map(|(x, y)| pixel(&terminal, x, y)), [red; 2]);
    assert_eq!(
        [(29, 0), (50, 0), (30, 30)].map(|(x, y)| pixel(&terminal, x, y)),
        [Pixel::CLEAR; 3]
    );
}

#[test]
fn text_and_erasing_take_pixels_out_of_their_cells() {
    let terminal = terminal(&format!("{RED_BLOCK}\x1b[Hx\x1b[2H\x1b[K"));
    assert_eq!(layout(&terminal), "#x");
    assert_eq!([5, 15].map(|x| pixel(&terminal, x, 5).is_clear()), [true, false]);
}

#[test]
fn a_shell_prompt_comes_below_an_image() {
    assert_eq!(layout(&terminal(&format!("{RED_BLOCK}\x1b[?2004h$"))), "#/#/$");
}

#[test]
fn text_comes_below_an_image_that_ends_with_a_graphics_newline() {
    assert_eq!(layout(&terminal("\x1bP9q~-\x1b\\text")), "#/text");
    assert_eq!(layout(&terminal("\x1bP9q~-\x1b\\\r\ntext")), "#/text");
}

#[test]
fn an_image_cut_short_shows_what_arrived() {
    assert_eq!(layout(&terminal("\x1bP9q!30~-!30~\x1b[3Htext")), "#//text");
}

#[test]
fn an_image_goes_on_where_a_resize_has_moved_it() {
    let (start, rest) = RED_BLOCK.split_at(RED_BLOCK.find('-').unwrap() + 1);
    let mut terminal = terminal(&format!("{}above\r\n{start}", "\n".repeat(5)));
    terminal.resize(Size::new(20, 4), Screen::STANDARD_CELL, Overflow::Scrolls);
    terminal.feed_unattended(format!("{rest}\r\nbelow").as_bytes());
    assert_eq!(layout(&terminal), "above/#/#/below");
    assert!(!pixel(&terminal, 0, 20).is_clear() && !pixel(&terminal, 0, 49).is_clear());
}

#[test]
fn the_oldest_images_make_way_when_the_store_is_full() {
    let mut terminal = Terminal::new(Size::new(800, 2), Config::default());
    let image = format!("\x1bP9q{}\x1b\\\r\n", "!8000~-".repeat(100));
    terminal.feed_unattended(image.repeat(16).as_bytes());
    let store = terminal.pictures();
    assert!(store.memory_used() <= Store::MAX_BYTES && store.forgotten() > 0);
    assert_eq!(store.listed().count() + store.forgotten(), 16);
    assert_eq!(terminal.exceeded_limits(), []);
}

#[test]
fn a_limit_is_reported_once() {
    let mut terminal = terminal("");
    for expected in [vec![Event::LimitExceeded(Limit::SixelSize)], vec![]] {
        terminal.feed(&mut &b"\x1bPq\"1;1;9000;9000~\x1b\\ok"[..]);
        assert_eq!(terminal.take_events(), expected);
    }
    assert_eq!(layout(&terminal), "okok");
}

/// Streams that mix whole sequences of every kind with their fragments and with noise.
pub fn any_stream() -> impl Strategy<Value = Vec<u8>> {
    const PIECES: &[&str] = &[
        "\x1b\x0c",
        "\x1b[?38h",
        "\x1b[?38l",
        "\x1b1",
        "\x1b2",
        "\x1b\x03",
        "\x18",
        "\x1d",
        "\x1f",
        "\x1c",
        "\x1e",
        LINE,
        ")l/T",
        "\x1ba",
        "\x1b9",
        "\x1b/1d",
        RED_BLOCK,
        "\x1bP0;1q",
        "\"1;1;30;50",
        "#2!9~",
        "-",
        "$",
        "\x1b\\",
        "\r\n",
        "\n",
        "\x08",
        "\t",
        "é",
        "漢字",
        "e\u{301}",
        "🙂",
        "\x1b[",
        "\x1b]0;t",
        "\x07",
        "\x1b[?1049h",
        "\x1b[?1049l",
        "\x1b[?69h",
        "\x1b[?6h",
        "\x1b[?7l",
        "\x1b[?45h",
        "\x1b[4h",
        "\x1b#6",
        "\x1b#8",
        "\x1bM",
        "\x1b7",
        "\x1b8",
        "\x1bc",
        "\x1b(0",
        "\x1b[6n",
        "\x1b[1\"q",
        "\x1b[?J",
        "\x1b[?40h",
        "\x1b[?3l",
        "\x1b[?2l",
        "\x1b<",
        "\x1bY",
        "\x1bx1",
        "\x1b[2$~",
        "\x1b[1$}",
        "\x1b[$}",
        "\x1b[5i",
        "\x1b[4i",
        "\x1b[3*|",
        "\x1bV",
        "\x1b6",
        "\x1b9",
        "\x1b G",
        "\x1b~",
        "\x1b[?2027h",
        "❤\u{fe0f}",
        "\u{200d}",
        "\x1b]133;A\x07",
        "\x1b/0;0;500;500;3z",
        "\x1b/2d",
        "\x1b\x1a",
        "\x1b\x05",
        "\x1b\x1c",
        "\x1bp",
        "\x1b%!0",
        "\x1bLP",
        "\x1bLE",
        "\x1bLT3",
        "\x1bTG14",
        "\x1bMC",
        "\x1bMRE:0",
        "\x1d\x19",
        "\x1b/nc[5]",
        "\x1brir",
        "\x1b[U",
        "\x1b[V",
        "\x1b[?64l",
        "\x1b[1;1;3;3;1;2;2;2$v",
        "\x1b[0;4;2V",
        "\x1b[0;0;0V",
        "\x1b[1'z\x1b['|",
        "\x1b\r",
        "\x01\x02\x03\x04",
    ];
    let piece = prop_oneof![
               8 => prop::sample::select(PIECES).prop_map(|piece| piece.as_bytes().to_vec()),
               3 => "\x1b\\[[0-9]{0,2}(;[0-9]{1,2}){0,4}[$' ]?[@-~]".prop_map(String::into_bytes),
               2 => "[ -~]{1,30}".prop_map(String::into_bytes),
       2 => any_image().prop_map(String::into_bytes),
    2 => any_regis().prop_map(String::into_bytes),
    1 => ANY_SOFT_FONT.prop_map(String::into_bytes),
               1 => prop::collection::vec(any::<u8>(), 1..5),
           ];
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
}

const ANY_SOFT_FONT: &str = "\x1bP[0-2];[0-3];[0-2];(0|4|10);0;[02];(0|20);[01]\\{( @|B)([?-~]{1,9}[/;]){0,5}\x1b\\\\(\x1b[(-] @)?!\"#";

fn any_regis() -> impl Strategy<Value = String> {
    let commands = prop_oneof![
        4 => "[PVVC](\\[[+-]?[0-9]{0,3},[+-]?[0-9]{0,3}\\]|[0-7]|\\([BSEC]\\)|\\(A-?[0-9]{2}\\)){1,4}",
        2 => "W\\(([IFPMNS][0-9]|[VRCE],|S'x'){1,3}\\)",
        1 => "F\\(V\\[\\+90\\]\\[,\\+90\\]C?\\[-40\\]\\)?",
        1 => "S(\\((E|I[0-9]|P[01]|M[0-9]\\([RGB]\\)|A\\[0,99\\]\\[99,0\\])\\)|[0-7])",
        1 => "T(\\([SDIA][0-9]{1,2}\\))?'[a-zé]{0,3}'|L'a'[0-9A-F]{4};",
        1 => "@(:[AB]|;|[AB])|R\\((P|E|L|I[01]|M\\([A=]\\))\\)|[;()\"]",
    ];
    ("[01]", prop::collection::vec(commands, 0..9), "(\x1b\\\\)?")
        .prop_map(|(mode, commands, end)| format!("\x1bP{mode}p{}{end}", commands.concat()))
}

/// Commands of the Kitty and iTerm2 protocols, most of which have an effect.
fn any_image() -> impl Strategy<Value = String> {
    const KEYS: &str = "(,[iiipcrxywhXYUCmqPQ]=[0-2]|,[crz]=9|,z=-1|,z=-2000000000|,[HV]=-?1){0,5}";
    let file = || {
        (1..30usize, 1..50usize)
            .prop_map(|(width, height)| kitty::base64(kitty::png(kitty::RED, width, height)))
    };
    prop_oneof![
        2 => (KEYS, file()).prop_map(|(keys, file)| format!("\x1b_Ga=T,f=100{keys};{file}\x1b\\")),
        3 => ("a=([TTtfqpac]|d,d=[aAiIcpxyzf])", KEYS).prop_map(|(action, keys)| format!("\x1b_G{action},s=2,v=1{keys};/wAA/wD/AIA=\x1b\\")),
        1 => "\x1b\\[3[12]m(\u{10eeee}[\u{305}\u{30d}]{0,2}){1,4}",
        1 => ("(;(width|height)=[0-9]{1,2}(px|%)?|;doNotMoveCursor=1){0,2}", file())
            .prop_map(|(keys, file)| format!("\x1b]1337;File=inline=1{keys}:{file}\x07")),
    ]
}

pub fn any_config() -> impl Strategy<Value = Config> {
    let emulations = prop_oneof![4 => Just(Emulation::Vt320), 1 => Just(Emulation::Kermit), 1 => Just(Emulation::Tek4014), 1 => Just(Emulation::H19), 2 => Just(Emulation::Vt520), 2 => Just(Emulation::Vt340)];
    emulations.prop_map(|emulation| Config { emulation, ..Config::default() })
}

/// Everything that can be observed after feeding `stream` in chunks.
fn outcome(
    config: Config,
    stream: &[u8],
    chunk_size: usize,
) -> impl PartialEq + std::fmt::Debug + use<> {
    let observe = |line: &Line| {
        let look = |slice: &Slice| {
            (slice.placement.picture, slice.placement.fit, slice.row, slice.extent())
        };
        let picture: Vec<_> = line.all_slices().iter().map(look).collect();
        (line.cells().to_vec(), line.wrapped, line.size, picture)
    };
    let (mut terminal, mut lines, mut replies) =
        (Terminal::new(Size::new(12, 6), config), Vec::new(), Vec::new());
    for mut chunk in stream.chunks(chunk_size) {
        while !chunk.is_empty() {
            terminal.feed(&mut chunk);
            terminal.continue_on_new_page();
            for change in terminal.screen.scrollback_changes() {
                if let ScrollbackChange::Scrolled(line) = change {
                    lines.push(observe(line));
                }
            }
            terminal.acknowledge(Painted::ALL);
            replies.extend(terminal.take_replies());
        }
    }
    terminal.finish();
    lines.extend(terminal.screen.lines().map(observe));
    (lines, replies, terminal.screen.cursor(), terminal.pictures)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_split_of_a_stream_gives_the_same_result(config in any_config(), stream in any_stream(), chunk in 1..9usize) {
        let whole = outcome(config.clone(), &stream, usize::MAX);
        prop_assert_eq!(&whole, &outcome(config.clone(), &stream, 1));
        prop_assert_eq!(&whole, &outcome(config.clone(), &stream, chunk));
    }

    #[test]
    fn the_screen_stays_well_formed_through_any_stream_and_size(
        config in any_config(),
        steps in prop::collection::vec((any_stream(), 1..14usize, 1..7usize), 1..4),
    ) {
        let mut terminal = Terminal::new(Size::new(12, 6), config);
        for (stream, cols, rows) in steps {
            terminal.resize(Size::new(cols, rows), Screen::STANDARD_CELL, Overflow::Scrolls);
            terminal.feed_unattended(&stream);
            crate::export::draw_screen(&crate::scene::Scene::of(&terminal), crate::picture::Theme::DARK);
            terminal.key_typed(b"", Some(Pause::Long));
            crate::harness::invariants::check_screen(terminal.screen());
        }
    }
}

#[test]
fn typing_ends_a_control_string_that_was_never_finished() {
    for unfinished in ["\x1b]0;x", "\x1bX", "\x1b\x0c\x1b]0;x", "\x1b[5i"] {
        let mut terminal = terminal(unfinished);
        terminal.key_typed(b"ok", Some(Pause::Long));
        terminal.feed_unattended(b"ok");
        assert_eq!(layout(&terminal), "ok");
    }
}
