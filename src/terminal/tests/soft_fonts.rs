//! DECDLD, on hosts with pixels and without.

use super::*;
use crate::vt::{Col, HostTraits};

/// Glyphs of 10x20: the left half, and a full cell.
const LEFT: &str = "~~~~~/~~~~~/~~~~~/BBBBB";
const FULL: &str = "~~~~~~~~~~/~~~~~~~~~~/~~~~~~~~~~/BBBBBBBBBB";
const INK: Pixel = Pixel::opaque(Theme::DARK.ink);
const PAPER: Pixel = Pixel::opaque(Theme::DARK.paper);

fn font(first: u8, erase: u8, glyphs: &str) -> String {
    format!("\x1bP0;{first};{erase};10;0;2;20;0{{ @{glyphs}\x1b\\")
}

fn with_pixels(stream: &str) -> Terminal {
    let mut terminal = terminal("");
    terminal.set_host_traits(HostTraits { has_pixels: true, ..HostTraits::default() });
    terminal.feed_unattended(stream.as_bytes());
    terminal
}

#[test]
fn a_glyph_reads_as_the_nearest_block_or_braille_character() {
    let glyphs = font(1, 0, &format!("{LEFT};{FULL};~/~/~/B;?"));
    for (first, second) in [(&glyphs[..], "\x1b) @"), ("\x1b) @", &glyphs)] {
        assert_eq!(
            layout(&terminal(&format!("{first}{second}\x0e!\"#$% !\x1b[2b\x0f!"))),
            "▌█⡇ ␦ ▌▌▌!"
        );
    }
    assert_eq!(layout(&terminal("\x1b( @unloaded")), "unloaded");
}

#[test]
fn reloading_changes_the_screen_and_only_a_hard_reset_unloads() {
    let start = font(1, 0, &format!("{LEFT};{LEFT}")) + "\x1b( @!\"";
    let after = |more: &str| layout(&terminal(&format!("{start}{more}")));
    assert_eq!(after(&font(2, 1, FULL)), "▌█");
    assert_eq!(after(&font(2, 0, FULL)), "␦█");
    assert_eq!(after("\x1b[!p!\x1b( @!"), "▌▌!▌");
    assert_eq!(after("\x1bc\x1b( @!"), "!");
    assert_eq!(
        after(&format!("\x1bP0;1;3{{ @{FULL}\x1b\\")),
        "▌▌",
        "an invalid value voids the string"
    );
    assert_eq!(
        after("\x1bP0;1;0;6;2;2;20{ @~~~~~~/~~~~~~/~~~~~~/BBBBBB\x1b\\!"),
        "▌▌▌",
        "one for 132 columns"
    );
}

#[test]
fn a_font_hides_the_built_in_set_of_its_name_until_it_is_erased() {
    let load = format!("\x1bP0;65;0;10;0;2;20;0{{B{FULL}\x1b\\");
    assert_eq!(layout(&terminal(&format!("{load}a\x1bP0;0;2{{B\x1b\\a"))), "␦a");
}

#[test]
fn a_font_of_no_stated_size_gets_the_first_cell_that_holds_it() {
    for (glyph, cell) in [
        ("~~~~~~~~/NNNNNNNN", (10, 10)),
        ("~~~~~~~~~~~~~~~/~", (15, 12)),
        ("~/~/N", (10, 16)),
        ("~/?/?/?", (10, 20)),
        ("~/~/~/~/~", (12, 30)),
        ("~/~/~/~/~/B", (1, 32)),
    ] {
        let terminal = terminal(&format!("\x1bP0;1{{ @{glyph}\x1b\\\x1b( @!"));
        let content = terminal.screen.lines().next().unwrap().cell(Col(0)).content;
        assert_eq!(
            terminal.screen.soft_glyph(content).unwrap().cell(),
            PixelSize::new(cell.0, cell.1)
        );
    }
}

#[test]
fn pixels_follow_their_cells_and_are_no_pictures_of_the_users() {
    let mut terminal =
        with_pixels(&(font(1, 0, &format!("{LEFT};{FULL}")) + "\x1b) @\x0e\"!\x0fx"));
    let row = |terminal: &Terminal, y| [9, 10, 14, 15, 20, 25].map(|x| pixel(terminal, x, y));
    assert_eq!(row(&terminal, 19), [INK, INK, INK, PAPER, Pixel::CLEAR, Pixel::CLEAR]);
    terminal.feed_unattended(b"\r\x1b[L\n\x1b[@");
    assert_eq!(row(&terminal, 20), [Pixel::CLEAR, INK, INK, INK, INK, PAPER]);
    terminal.feed_unattended(b"\x1b#6\x1b[31m\x0e!");
    assert_eq!(
        row(&terminal, 20),
        [Pixel::opaque(Rgb::from_xterm_index(1)), PAPER, PAPER, PAPER, INK, INK]
    );
    terminal.feed_unattended(b"\x1b[2K");
    assert_eq!((layout(&terminal), terminal.pictures.latest()), (String::new(), None));
}
