//! Binary files that are printed by accident.

use super::*;
use crate::export::screen_text;

/// Every byte value, in an order that depends on `seed`.
fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut state = seed;
    let next = |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 56) as u8
    };
    (0..length).map(next).collect()
}

/// The start of a program, then sequences among its strings, and one long text.
fn program() -> Vec<u8> {
    let header = b"\x7fELF\x02\x01\x01\0\0\0\0\x03\0>\0\x01\0\0\0\x06\0\x04\0";
    let strings =
        b"\x1b[?38h\0\x1b\x0c\0\x1b[6n\0\x1b(0\0\x1b[?1049h\0\x1bPq~~\0\x1b[5i\0\x1b[8m\0";
    let text = [b"\x1d", "Usage: a long help text. ".repeat(40).as_bytes(), b"\0"].concat();
    [&header[..], strings, &text, b"\x1d\x1fjunk\x1b\x05\0\x1b_"].concat()
}

/// Returns the terminal, and what it has typed back.
fn printed(junk: &[u8]) -> (Terminal, Vec<u8>) {
    let mut terminal = Terminal::new(Size::STANDARD, Config::default());
    let replies = replies_to(&mut terminal, junk);
    (terminal, replies)
}

#[test]
fn junk_types_nothing_draws_nothing_and_leaves_the_prompt_readable() {
    let files = (0..40).map(|seed| noise(seed, 100_000)).chain([program()]);
    for (index, junk) in files.enumerate() {
        let (mut terminal, replies) = printed(&[&junk[..], b"\0\r\nuser$ "].concat());
        terminal.stream_paused(Pause::Brief);
        assert_eq!(replies, b"", "file {index}");
        assert!(
            terminal.pages().last_drawn_id().is_none() && !terminal.has_had_image,
            "file {index}"
        );
        assert!(screen_text(terminal.screen()).contains("\nuser$\n"), "file {index}");
        assert!(terminal.expects_text() && !terminal.screen.is_alternate(), "file {index}");
    }
}

#[test]
fn the_sequences_of_the_prompt_after_junk_are_obeyed_once_the_shell_waits() {
    let (mut terminal, _) =
        printed(&[&noise(1, 5000), "\0\r\n\x1b[?2004h\x1b[1m❯ ".as_bytes()].concat());
    assert!(terminal.heeds_pauses());
    terminal.stream_paused(Pause::Brief);
    assert!(terminal.screen.is_set(Mode::BracketedPaste));
    assert!(screen_text(terminal.screen()).contains("\n❯\n"));
}

#[test]
fn a_plot_straight_after_junk_is_drawn() {
    let plot = format!("\0\x1b\x0c{}", LINE.repeat(50));
    let (terminal, _) = printed(&[&noise(2, 5000), plot.as_bytes()].concat());
    assert_eq!(elements(&terminal).len(), 50);
}

#[test]
fn junk_after_a_plot_that_never_left_tek_mode_adds_nothing_to_it() {
    let (terminal, _) = printed(
        &[format!("\x1b\x0c{LINE}\x1f\x01").as_bytes(), &program(), &noise(3, 5000)].concat(),
    );
    assert_eq!(elements(&terminal).len(), 1);
}

#[test]
fn what_the_first_bytes_of_junk_did_is_taken_back() {
    let (mut terminal, _) = printed(b"\xff\x1b(0\x1b\x0cab\x01\x02\x03\x04\x06");
    terminal.stream_paused(Pause::Prompt);
    terminal.feed_unattended(b"text");
    assert_eq!(layout(&terminal), "\u{fffd}text");
}

#[test]
fn odd_but_sound_streams_are_not_junk() {
    let with_even_parity = |byte: u8| byte | ((byte.count_ones() % 2) as u8) << 7;
    let padded = format!("\x01\0\0\x1b\x0c\0\0\x16\x16{}", format!("{LINE}\0\x01").repeat(30));
    let padded: Vec<u8> = padded.bytes().map(with_even_parity).collect();
    let (terminal, _) = printed(&[b"\x1b\x0c", &padded[..]].concat());
    assert_eq!(elements(&terminal).len(), 30);

    for sound in [
        &b"\x01\x1b[1m\x02caf\xe9\x01\x1b[0m\x02\0"[..],
        b"\x1b[1;31m\xdb\xdb\xdc\xdf\x03\x1b[32m\xb0\xb1\xb2\xdb\x04\x1b[0m\x10",
    ] {
        let (terminal, replies) = printed(&[&sound.repeat(20), &b"\x1b[5n"[..]].concat());
        assert!(replies == b"\x1b[0n" && matches!(terminal.route, Route::Text), "{sound:?}");
    }
}

#[test]
fn art_is_obeyed_after_the_binary_record_of_the_piece_before() {
    let art = b"\x1b[1;31m\xdb\xdb\xdc\xdf\x1b[2C\xb0\xb1\r\n".repeat(30);
    let (terminal, _) = printed(&[&art[..], b"\x1aSAUCE00\x12\x19\0\0\x01\x01P\0", &art].concat());
    assert!(matches!(terminal.route, Route::Text));
    assert!(!screen_text(terminal.screen()).contains('m'));
}

#[test]
fn a_lone_9ah_asks_nothing_unless_the_child_chose_8_bit_controls() {
    assert_eq!(printed(b"\x1b~x\x9ax").1, b"");
    assert_eq!(printed(b"\x1b\x0cab cd\x9ax").1, b"");
    assert!(printed(b"\x1b Gx\x9ax").1.starts_with(b"\x9b?63"));
}
