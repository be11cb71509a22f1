//! The painter's output is replayed into avt, an independent emulator, which plays the host.

use proptest::prelude::*;

use super::Painter;
use crate::graphics::tek::encode_address;
use crate::host::capabilities::{Capabilities, Graphics, Narrowing, Transport};
use crate::host::protocols::sixel::SixelLimits;
use crate::host::{ColorDepth, Overlay, Urgency};
use crate::picture::{Drawing, Ink, Point, Theme};
use crate::scene::Scene;
use crate::terminal::tests::{LINE, RED_BLOCK, seeded};
use crate::terminal::{Config, Terminal};
use crate::vt::{Attributes, Col, Color, Content, Line, Position, Row, Screen, Size, Underline};

struct Rig {
    terminal: Terminal,
    painter: Painter,
    host: avt::Terminal,
    /// The text of every line that has left our screen. avt keeps a cleared screen too.
    history: Vec<String>,
}

impl Rig {
    /// `earlier` is on the host before we start. `knows_cursor` says whether it told us where.
    fn new(size: Size, graphics: Graphics, earlier: &str, knows_cursor: bool) -> Self {
        let capabilities = Capabilities {
            keeps_erased_wraps: true,
            has_known_letters: false,
            questions_images: false,
            reports_theme: false,
            graphics,
            cell: Screen::STANDARD_CELL,
            theme: Theme::DARK,
            host_colors: Some(Theme::DARK),
            true_color: true,
            cols: size.cols,
            transport: Transport::Direct,
            misplaces_saved_cursor: false,
            strands_placements: false,
            narrowing: Narrowing::Rewraps,
            may_lack_alternate_screen: false,
            depth: ColorDepth::Direct,
            has_double_lines: false,
            has_few_blocks: false,
            has_underline_styles: true,
            kitty_keyboard: false,
            pixel_mouse: false,
            sixel_limits: SixelLimits::default(),
        };
        let mut host = avt::Terminal::with_scrollback(size.cols, size.rows, None).unwrap();
        host.feed(earlier);
        let cursor = Position { row: Row(host.cursor().row), col: Col(host.cursor().col) };
        let (mut terminal, mut painter) =
            (Terminal::new(size, Config::default()), Painter::new(size, capabilities));
        terminal.screen_mut().inherit(if knows_cursor { cursor } else { Position::default() });
        painter.adopt(terminal.screen(), size, None);
        Self { terminal, painter, host, history: Vec::new() }
    }

    /// Feeds `text`, paints one frame and returns it.
    fn frame(&mut self, text: &str) -> String {
        let (mut input, mut frames) = (text.as_bytes(), String::new());
        while !input.is_empty() {
            self.terminal.feed(&mut input);
            for change in self.terminal.screen().scrollback_changes() {
                let texts: Vec<_> = change.lines().iter().map(|line| self.text(line)).collect();
                self.history.extend(texts);
            }
            let (frame, painted) = self.painter.paint(
                &Scene::of(&self.terminal),
                &Overlay::default(),
                &[],
                Urgency::Flush,
            );
            self.terminal.acknowledge(painted);
            frames += &String::from_utf8(frame).unwrap();
        }
        self.host.feed(frames.as_str());
        frames
    }

    fn text(&self, line: &Line) -> String {
        line.text(self.terminal.screen().symbols()).trim_end().to_owned()
    }

    /// The host's history and screen.
    fn host_lines(&self) -> Vec<String> {
        self.host.screen().all_rows().map(|line| line.text().trim_end().to_owned()).collect()
    }

    fn host_text(&self) -> String {
        self.host_lines().join("/").trim_end_matches('/').to_owned()
    }
}

fn text_rig() -> Rig {
    Rig::new(Size::new(10, 4), Graphics::Braille, "", true)
}

#[test]
fn what_was_on_the_host_stays_and_scrolls_into_its_history() {
    for knows_cursor in [true, false] {
        let mut rig =
            Rig::new(Size::new(10, 4), Graphics::Braille, "old 1\r\nold 2\r\n", knows_cursor);
        rig.frame("a\r\nb");
        assert_eq!(rig.host_text(), "old 1/old 2/a/b");
        rig.frame("\r\nc\r\nd\r\ne\r\nf\x1b[Ax");
        assert_eq!(rig.host_text(), "old 1/old 2/a/b/c/d/ex/f");
    }
}

#[test]
fn erasing_also_removes_what_was_on_the_host() {
    let mut rig = Rig::new(Size::new(10, 4), Graphics::Braille, "old 1\r\nold 2\r\n", true);
    rig.frame("\x1b[1;2Hx\x1b[2;3H\x1b[K");
    assert_eq!(rig.host_text(), "oxd 1/ol");
}

#[test]
fn the_echo_of_a_key_is_that_key_and_nothing_else() {
    let mut rig = text_rig();
    rig.frame("$ l");
    assert_eq!(rig.frame("s"), "s");
}

#[test]
fn a_host_without_underline_styles_gets_no_underline_colour() {
    let (mut rig, curly) = (text_rig(), "\x1b[4:3;58;5;1mx");
    assert!(rig.frame(curly).contains("\x1b[0;4:3;58:5:1mx"));
    rig.painter.set_capabilities(Capabilities {
        has_few_blocks: false,
        has_underline_styles: false,
        ..rig.painter.capabilities()
    });
    assert!(rig.frame(curly).contains("\x1b[0;4mx"));
}

#[test]
fn dos_is_black_between_its_characters_on_a_light_host() {
    let mut rig = text_rig();
    rig.terminal.change_emulation(crate::terminal::Emulation::Ansi);
    rig.painter
        .set_capabilities(Capabilities { theme: Theme::LIGHT, ..rig.painter.capabilities() });
    rig.frame("a\x1b[3Cb");
    let row = rig.host.screen().visible_rows().next().unwrap();
    let black = Color::direct(crate::picture::Rgb::BLACK);
    assert!(row.cells().iter().all(|cell| host_color(cell.pen().background()) == black));
    let below = rig.host.screen().visible_rows().nth(1).unwrap();
    assert!(below.cells().iter().all(|cell| cell.pen().background().is_none()));
}

#[test]
fn soft_wraps_reach_the_host_as_soft_wraps() {
    let long = "0123456789abcdefghi漢字 and more than fills the whole screen";
    for pieces in [vec![long], long.split_inclusive(|_| true).collect()] {
        let mut rig = text_rig();
        pieces.into_iter().for_each(|piece| drop(rig.frame(piece)));
        rig.frame("\r\n0123456789\r\nend");
        let joined: Vec<_> =
            rig.host.screen().text().iter().map(|line| line.replace("i 漢", "i漢")).collect();
        assert_eq!(joined, [long, "0123456789", "end"]);
    }
}

#[test]
fn modes_follow_the_child_and_are_undone_at_the_end() {
    let mut rig = text_rig();
    let frame = rig.frame("\x1b[?1049h\x1b[?1002;1006;2004h\x1b[?25l\x1b=\x1b[5 q");
    let restored = String::from_utf8(rig.painter.restore()).unwrap();
    for (on, off) in [
        ("[?1049h", "[?1049l"),
        ("[?1002h", "[?1002l"),
        ("[?2004h", "[?2004l"),
        ("[?25l", "[?25h"),
        ("\x1b=", "\x1b>"),
        ("[5 q", "[0 q"),
    ] {
        assert!(frame.contains(on) && restored.contains(off), "{on:?}");
    }
}

#[test]
fn a_braille_page_has_its_labels_as_characters() {
    let mut rig = Rig::new(Size::new(60, 20), Graphics::Braille, "", true);
    rig.frame(&format!("{LINE}\x1d2`2@\x1fpeak at 3.5\x18after"));
    let text = rig.host_text();
    assert!(text.contains("peak at 3.5") && text.ends_with("/after"), "{text}");
    assert!(text.contains(|c| ('\u{2801}'..='\u{28ff}').contains(&c)), "{text}");
}

#[test]
fn each_entry_of_a_crowded_key_has_its_own_sample_in_braille() {
    let address = |x, y| String::from_utf8(encode_address(Point::new(x, y)).into()).unwrap();
    let entry = |(index, name): (u16, &str)| {
        let y = 2900 - 100 * index;
        let (label, left, right) = (address(3000, y), address(3200, y + 40), address(3600, y + 40));
        format!("\x1b[m\x1d{label}\x1f{name}\x1b[3{}m\x1d{left}{right}", index + 1)
    };
    let names = ["aa", "bb", "cc", "dd", "ee", "ff"];
    let mut rig = Rig::new(Size::new(80, 24), Graphics::Braille, "", true);
    rig.frame(&format!("\x1b\x0c{}\x18", (0..).zip(names).map(entry).collect::<String>()));
    for (index, name) in (1..).zip(names) {
        let row = rig.host.screen().visible_rows().find(|row| row.text().contains(name)).unwrap();
        let mut colors: Vec<_> =
            row.cells().iter().filter_map(|cell| cell.pen().foreground()).collect();
        colors.dedup();
        let ink = Theme::DARK.color(&Drawing::default(), Ink::Indexed(index));
        assert_eq!(
            colors.into_iter().map(|color| host_color(Some(color))).collect::<Vec<_>>(),
            [Color::direct(ink)],
            "{name}"
        );
    }
}

#[test]
fn a_picture_is_sent_once_even_if_it_scrolls_away_within_the_frame() {
    for (graphics, introducer) in
        [(Graphics::Kitty, "a=t"), (Graphics::Sixel, "\x1bP"), (Graphics::Iterm2, "1337")]
    {
        let mut rig = Rig::new(Size::new(40, 12), graphics, &"old\r\n".repeat(20), true);
        let first = rig.frame(&format!("{LINE}\x18{}{RED_BLOCK}\r\n", "text\r\n".repeat(30)));
        assert_eq!(first.matches(introducer).count(), 2, "{graphics:?}");
        assert!(!rig.frame(&"more\r\n".repeat(30)).contains(introducer));
    }
}

#[test]
fn a_kitty_image_is_deleted_from_a_line_that_is_erased() {
    let mut rig = Rig::new(Size::new(40, 12), Graphics::Kitty, "", true);
    assert_eq!(rig.frame(RED_BLOCK).matches("a=p").count(), 2);
    let frame = rig.frame("\x1b[2K");
    assert!(
        frame.contains("a=d,d=I") && frame.contains("p=2") && !frame.contains("a=t"),
        "{frame:?}"
    );
}

fn any_text_piece() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "\r\n",
        "\r\n",
        "\n",
        "\r",
        "\x08",
        "\t",
        "漢字",
        "é",
        "─",
        "\x1bM",
        "\x1b7",
        "\x1b8",
        "\x1b[?1049h",
        "\x1b[?1049l",
        "\x1b[?7l",
        "\x1b[?7h",
        "\x1b[4h",
        "\x1b[4l",
        "\x1b[m",
        "\x1b[r",
        "\x1b[2J",
        "\x1b[?69h\x1b[3;7s",
        "\x1b[?69l",
        "\x1b[38;5;200m",
        "\x1b[48;2;1;2;3m",
        "\x1b[?25l",
        "\x1b[?25h",
    ];
    prop_oneof![
        4 => prop::sample::select(PIECES).prop_map(str::to_owned),
        3 => "[a-z ]{1,25}",
        2 => "\x1b\\[[0-9]?(;[0-9])?[@A-HKLMPSTXbdr]",
        1 => "\x1b\\[[01]J",
        1 => "\x1b\\[(1|3|4|7|9|22|27|3[1-4]|4[1-4]|9[1-4]|39|49)m",
    ]
}

fn host_color(color: Option<avt::Color>) -> Color {
    match color {
        None => Color::DEFAULT,
        Some(avt::Color::Indexed(index)) => Color::indexed(index),
        Some(avt::Color::RGB(rgb)) => Color::direct(crate::picture::Rgb(rgb.r, rgb.g, rgb.b)),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn an_independent_emulator_shows_our_screen_and_history(
        frames in prop::collection::vec(prop::collection::vec(any_text_piece(), 1..12), 1..10),
    ) {
        let mut rig = text_rig();
        for pieces in frames {
            rig.frame(&pieces.concat());
            let screen = rig.terminal.screen();
            for (ours, theirs) in screen.lines().zip(rig.host.screen().visible_rows()) {
                prop_assert_eq!(rig.text(ours), theirs.text().trim_end().to_owned());
                for (col, cell) in theirs.cells().iter().enumerate() {
                    let (ours, pen) = (ours.cell(Col(col)), cell.pen());
                    let has = |attribute| ours.style.attributes.contains(attribute);
                    if ours.content != Content::WIDE_TAIL {
                        prop_assert_eq!(
                            (ours.style.foreground, ours.style.background, has(Attributes::BOLD), has(Attributes::INVERSE)),
                            (host_color(pen.foreground()), host_color(pen.background()), pen.is_bold(), pen.is_inverse())
                        );
                        prop_assert_eq!(ours.style.attributes.underline() != Underline::None, pen.is_underline());
                    }
                }
            }
            let cursor = rig.host.cursor();
            prop_assert_eq!(screen.cursor(), Position { row: Row(cursor.row), col: Col(cursor.col) });
            prop_assert_eq!(screen.is_set(crate::vt::Mode::CursorVisible), cursor.visible);
        }
        rig.frame("\x1b[?1049l");
        let written = |lines: &[String]| lines.iter().filter(|line| !line.is_empty()).cloned().collect::<Vec<_>>();
        let lines = rig.host_lines();
        prop_assert_eq!(written(&lines[..lines.len() - 4]), written(&rig.history));
    }
}
